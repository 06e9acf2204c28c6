package law

import (
	"errors"
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	// clearance is how far above zero each cut holds the polynomial, so that finitely many cuts make it non-negative.
	clearance     = 1e-7
	maxCuts       = 300
	maxNewton     = 200
	coldTolerance = 1e-10
	warmTolerance = 1e-4
)

// ErrNotConverged is the failure of an estimator to reach a maximum.
var ErrNotConverged = errors.New("the likelihood's maximum was not found")

// HermiteFit is a Hermite law fitted by maximum likelihood.
type HermiteFit struct {
	Law Hermite
	// Gain is the log-likelihood less that of the standard normal.
	Gain float64
	// Constrained says that the free maximum would have been negative somewhere.
	Constrained bool
}

// HermiteFitter maximises the likelihood over the coefficients whose polynomial is nowhere negative.
// The objective is concave and that set convex, so the maximum is unique. Each Newton step is projected onto the set
// by cutting planes, a cut being the demand that the polynomial be positive at one spot.
// Later fits start from the last one.
type HermiteFitter struct {
	terms []int
	c     []float64
	cuts  []cut
	warm  bool
}

// cut stands for constant + normal·(free coefficients) ≥ clearance.
type cut struct {
	normal   numeric.Point
	constant float64
}

// NewHermiteFitter frees the coefficients of the given orders, which ascend, hold 4, and end on an even one.
func NewHermiteFitter(terms ...int) *HermiteFitter { return &HermiteFitter{terms: terms} }

// Fit estimates the law of the values as they are.
func (f *HermiteFitter) Fit(z []float64) (HermiteFit, error) {
	if f.warm {
		if fit, err := f.climb(z, warmTolerance); err == nil {
			return fit, nil
		}
	}
	f.c = make([]float64, f.terms[len(f.terms)-1]+1)
	f.c[0], f.c[4], f.cuts = 1, 0.1, nil
	fit, err := f.climb(z, coldTolerance)
	f.warm = err == nil
	return fit, err
}

func (f *HermiteFitter) climb(z []float64, tolerance float64) (HermiteFit, error) {
	gain := logTilt(z, f.c)
	for range maxNewton {
		target, promise, ok := f.newtonTarget(z)
		if !ok || !numeric.Finite(gain) {
			break
		}
		// A target is a density, and so is every point on the way to it.
		next, nextGain := target, logTilt(z, target)
		for length := 0.5; !(nextGain >= gain+min(0.1*length*promise, 0.01)) && length > 1e-9 && promise > tolerance; length /= 2 {
			for s, from := range f.c {
				next[s] = (next[s] + from) / 2
			}
			nextGain = logTilt(z, next)
		}
		stalled, surprise := !(nextGain > gain), nextGain-gain-promise
		if !stalled {
			f.c, gain = next, nextGain
		}
		// Newton's method squares the error, so the step just taken leaves about promise² to gain;
		// less still if the quadratic model foretold it well.
		foretold := promise < 0.1 && surprise*surprise < 0.05*tolerance*promise
		if foretold || promise < 0.1*math.Sqrt(tolerance) || stalled && promise < 1e-3 {
			return HermiteFit{Law: Hermite{f.c}, Gain: gain, Constrained: len(f.cuts) > 0}, nil
		}
		if stalled {
			break
		}
	}
	return HermiteFit{}, ErrNotConverged
}

// newtonTarget maximises the quadratic model of the likelihood over the densities, and returns the gain that it promises.
func (f *HermiteFitter) newtonTarget(z []float64) (target []float64, promise float64, ok bool) {
	n := len(f.terms)
	gradient, factor := f.derivatives(z)
	if linear.Cholesky(factor[:], n, 0) < n {
		return nil, 0, false
	}
	// In y = L′·step the model is a sphere about L⁻¹·gradient, so the constrained step is a projection.
	linear.SolveLower(factor[:], gradient[:n])
	projection := numeric.Projection{At: gradient}
	target = make([]float64, len(f.c))
	for range maxCuts {
		step := projection.At
		linear.SolveUpper(factor[:], step[:n])
		copy(target, f.c)
		var free numeric.Point
		for i, s := range f.terms {
			target[s] += step[i]
			free[i] = target[s]
		}
		index, value := f.worstCut(target, &free)
		if index < 0 {
			f.keepCuts(projection.Binding())
			return target, projection.At.Dot(&gradient) - projection.At.Dot(&projection.At)/2, true
		}
		normal := f.cuts[index].normal
		linear.SolveLower(factor[:], normal[:n])
		if !projection.Require(normal, clearance-value, index) {
			break
		}
	}
	return nil, 0, false
}

// worstCut returns a cut that the coefficients violate, and its value; −1 if they are a density.
// The cuts at hand are tried before the costlier search for a new one.
func (f *HermiteFitter) worstCut(c []float64, free *numeric.Point) (index int, value float64) {
	index = -1
	for i := range f.cuts {
		if v := f.cuts[i].constant + f.cuts[i].normal.Dot(free); v < value {
			index, value = i, v
		}
	}
	if index >= 0 {
		return index, value
	}
	value, at := lowest(c)
	if value >= 0 {
		return -1, 0
	}
	basis := at.basis(len(c) - 1)
	added := cut{constant: basis[0]}
	for i, s := range f.terms {
		added.normal[i] = basis[s]
	}
	f.cuts = append(f.cuts, added)
	return len(f.cuts) - 1, value
}

func (f *HermiteFitter) keepCuts(indices []int) {
	var kept [MaxOrder]cut
	for i, index := range indices {
		kept[i] = f.cuts[index]
	}
	f.cuts = append(f.cuts[:0], kept[:len(indices)]...)
}

// derivatives returns the gradient Σ hₛ/p and the negated Hessian Σ hₛhₜ/p² of the free coefficients.
// Both are combinations of the sums of xᵏ/p², which one pass gives.
func (f *HermiteFitter) derivatives(z []float64) (gradient numeric.Point, hessian [MaxOrder * MaxOrder]float64) {
	p := inPowers(f.c)
	degree, n := len(f.c)-1, len(f.terms)
	sums := weightedPowers(z, &p, degree)
	for i, s := range f.terms {
		var times [MaxOrder + 1]float64 // Σ hₛxᵏ/p²
		for k := 0; k <= degree; k++ {
			for j := s % 2; j <= s; j += 2 {
				times[k] += powers[s][j] * sums[j+k]
			}
			gradient[i] += p[k] * times[k]
		}
		for j, t := range f.terms[:i+1] {
			for k := t % 2; k <= t; k += 2 {
				hessian[i*n+j] += powers[t][k] * times[k]
			}
		}
		// A sample of few distinct values would leave it singular. The ridge shortens steps but moves no maximum.
		hessian[i*n+i] += 1e-10*hessian[i*n+i] + 1e-5*float64(len(z))
	}
	return gradient, hessian
}
