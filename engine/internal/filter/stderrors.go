package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// StandardErrors returns, for the free parameters at their maximum, the errors from the inverse Hessian
// and from the sandwich of Bollerslev and Wooldridge. It reports false if the Hessian is not positive definite.
func StandardErrors(spec Spec, fitted Params, series []float64) (plain, robust Params, ok bool) {
	_, scale := numeric.MeanDeviation(series)
	units := Params{scale, 1, 1, scale * scale, 1, 1, 1, 1, 1}
	l := likelihood{spec: spec}
	l.load(series, 0, scale)
	standard := make([]float64, len(series))
	for t := range standard {
		standard[t] = l.days[t].value
	}
	for p := range fitted {
		fitted[p] /= units[p]
	}

	free := spec.Free()
	n := len(free)
	hessian, scores := make([]float64, n*n), make([][]float64, n)
	for i, p := range free {
		step := 1e-5 * math.Abs(fitted[p])
		if p != Omega {
			step = max(step, 1e-6)
		}
		above, below := fitted, fitted
		above[p] += step
		below[p] -= step
		var rise, fall Params
		l.evaluate(&above, &rise)
		l.evaluate(&below, &fall)
		for j, q := range free {
			hessian[max(i, j)*n+min(i, j)] += (rise[q] - fall[q]) / (4 * step)
		}
		hessian[i*n+i] *= 2
		scores[i] = above.LogDensities(standard, spec.Shock)
		for t, term := range below.LogDensities(standard, spec.Shock) {
			scores[i][t] = (scores[i][t] - term) / (2 * step)
		}
	}
	ofHessian, ofSandwich, ok := numeric.Sandwich(hessian, scores)
	for i := range ofHessian {
		p := free[i]
		plain[p], robust[p] = units[p]*ofHessian[i], units[p]*ofSandwich[i]
	}
	return plain, robust, ok
}
