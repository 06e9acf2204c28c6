package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// StandardErrors returns, for the Estimates of the free parameters at their maximum, the errors from the inverse Hessian
// and from the sandwich of Bollerslev and Wooldridge. It reports false if the Hessian is not positive definite.
// An error is NaN where its estimate is no smooth function of the fit.
func StandardErrors(spec Spec, fitted Filter, series []float64) (plain, robust Params, ok bool) {
	_, scale := numeric.MeanDeviation(series)
	l := newLikelihood(spec)
	l.load(series, 0, scale)
	fitted = fitted.Times(1 / scale)

	b := newBox(spec)
	n := len(b.free)
	hessian, scores, jacobian := make([]float64, n*n), make([][]float64, n), make([][]float64, n)
	for i, p := range b.free {
		step := 1e-5 * math.Abs(fitted.Params[p])
		switch {
		case p < Omega && spec.Model().kinked: // about half a standard error, which spans many kinks
			step = 0.5 / math.Sqrt(float64(len(series)))
		case p != Omega || b.lower[i] < 0:
			step = max(step, 1e-6)
		}
		above, below := fitted, fitted
		above.Params[p] += step
		below.Params[p] -= step
		var rise, fall Params
		l.evaluate(&above.Params, &rise)
		l.evaluate(&below.Params, &fall)
		high, low := above.Times(scale).Estimates(), below.Times(scale).Estimates()
		for j, q := range b.free {
			hessian[max(i, j)*n+min(i, j)] += (rise[q] - fall[q]) / (4 * step)
			jacobian[j] = append(jacobian[j], (high[q]-low[q])/(2*step))
		}
		hessian[i*n+i] *= 2
		scores[i] = above.LogDensities(l.values, spec.Shock)
		for t, term := range below.LogDensities(l.values, spec.Shock) {
			scores[i][t] = (scores[i][t] - term) / (2 * step)
		}
	}
	ofHessian, ofSandwich, ok := numeric.Sandwich(hessian, scores, jacobian)
	for i := range ofHessian {
		plain[b.free[i]], robust[b.free[i]] = ofHessian[i], ofSandwich[i]
	}
	return plain, robust, ok
}
