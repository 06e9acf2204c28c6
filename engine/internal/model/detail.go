package model

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Detail is the inside of a model's fit to the current window. It stays valid until the next Advance.
type Detail struct {
	Spec filter.Spec
	Fit  filter.Fit
	// Path holds each day's deviation and residual. The caller must not change them.
	Path filter.Path
	// Shock is the law of z.
	Shock law.Law
	// Params are the estimated parameters: the filter's, then the law's.
	Params []Param
	// Failed says that these are the last good parameters, not this window's.
	Failed bool

	shape  shape
	window []float64
}

// Detail returns the fit behind a model's forecast. Where there is none, it reports false and Forecast says why.
func (s *Series) Detail(name string) (Detail, bool) {
	st := s.stageOf(name)
	kept := s.shapeOf(indexOf(name), st)
	if kept.law == nil {
		return Detail{}, false
	}
	return Detail{
		Spec: st.spec, Fit: st.fit, Path: *st.path(), Shock: kept.law, Params: st.named(kept.params),
		Failed: kept.err != nil, shape: kept.shape, window: st.window,
	}, true
}

// LogLikelihood is Σ log(f(zₜ)/σₜ). It is NaN for a law with steps, which has no density.
func (d *Detail) LogLikelihood() float64 {
	if d.shape.stepped {
		return math.NaN()
	}
	sum := 0.0
	for t, term := range logDensities(d.Shock, d.Path.Residuals) {
		sum += term - math.Log(d.Path.Deviations[t])
	}
	return sum
}

// StandardErrors returns, in the order of Params, the errors from the inverse Hessian and from the sandwich.
// Those of a law fitted to the residuals take the filter as given. One that does not exist is NaN.
func (d *Detail) StandardErrors() (plain, robust []float64) {
	plain, robust = make([]float64, len(d.Params)), make([]float64, len(d.Params))
	for i := range plain {
		plain[i], robust[i] = math.NaN(), math.NaN()
	}
	free := d.Spec.Free()
	if ofHessian, ofSandwich, ok := filter.StandardErrors(d.Spec, d.Fit.Filter, d.window); ok {
		for i, p := range free {
			plain[i], robust[i] = ofHessian[p], ofSandwich[p]
		}
	}
	if d.shape.errors != nil {
		if ofHessian, ofSandwich, ok := d.shape.errors(); ok {
			copy(plain[len(free):], ofHessian)
			copy(robust[len(free):], ofSandwich)
		}
	}
	return plain, robust
}
