// Package filter fits the conditional mean and volatility of a series:
//
//	rₜ − μ = ϕ(rₜ₋₁ − μ) + θεₜ₋₁ + εₜ,   εₜ = σₜzₜ
//
// from r₀ = μ and ε₀ = 0. The recursion for σₜ is that of a volatility model, and each of those has a file.
package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// The mean filters.
const (
	ZeroMean     = "zero"
	ConstantMean = "constant"
	AR1          = "ar1"
	ARMA11       = "arma11"
)

// Shock is the law of z that the likelihood assumes.
type Shock int

// The shocks.
const (
	Gaussian Shock = iota
	Student
	SkewStudent
)

// Spec names a filter.
type Spec struct {
	Mean, Volatility string
	Decay            float64 // β of EWMA
	Shock            Shock
}

// MinObservations is the shortest series that the filter is fitted to.
func (s Spec) MinObservations() int {
	if s.Model().reacts {
		return 100
	}
	return 30
}

// Static reports whether every day has the same mean and volatility.
func (s Spec) Static() bool {
	return s.Volatility == ConstantVolatility && (s.Mean == ZeroMean || s.Mean == ConstantMean)
}

// Param is the place of a parameter in Params.
type Param int

// The parameters. Omega to Delta belong to the volatility model, and Nu and Skew to the shock.
const (
	Mu Param = iota
	Phi
	Theta
	Omega
	Alpha
	Gamma
	Beta
	Delta
	Nu
	Skew
	paramCount
)

var paramNames = [paramCount]string{"mu", "phi", "theta", "omega", "alpha", "gamma", "beta", "delta", "nu", "skew"}

func (p Param) String() string { return paramNames[p] }

// Params holds a value for each Param; those that a Spec lacks are zero.
type Params [paramCount]float64

// Free lists the parameters that are estimated.
func (s Spec) Free() []Param { return newBox(s).free }

// Law is the law of z.
func (s Shock) Law(p *Params) law.Law {
	switch s {
	case Student:
		return law.NewStudentT(p[Nu])
	case SkewStudent:
		return law.NewSkewT(p[Nu], p[Skew])
	default:
		return law.Normal{}
	}
}

// Filter is a volatility model with its parameters and those of the mean.
type Filter struct {
	// Params are in the form that the recursion takes. Users are shown the Estimates.
	Params     Params
	volatility volatility
}

// With returns the filter that has these parameters.
func (s Spec) With(p Params) Filter { return Filter{p, s.volatility()} }

// Estimates returns the parameters in the form in which the model is published.
func (f Filter) Estimates() Params { return f.volatility.published(f.Params) }

// Times returns the filter that does for a series times scale what f does for the series.
func (f Filter) Times(scale float64) Filter {
	f.Params[Mu] *= scale
	f.Params[Omega] = f.volatility.scaledOmega(f.Params, scale)
	return f
}

// Forgets reports whether an error in the variance fades over a run with these residuals. Where it does not,
// the last variance depends on the first, which is only a guess.
func (f Filter) Forgets(residuals []float64) bool {
	model, mayNot := f.volatility.(interface {
		forgets(p Params, z []float64) bool
	})
	return !mayNot || model.forgets(f.Params, residuals)
}

// State is what the filter expects of the next change.
type State struct {
	Mean, Variance float64
}

// Path is a filter's run over a series.
type Path struct {
	// Deviations are σₜ and Residuals zₜ, so that the mean of day t is rₜ − σₜzₜ.
	Deviations, Residuals []float64
	// Next is the state for the day after the last.
	Next State
}

// Run filters a series.
func (f Filter) Run(series []float64) Path {
	return f.RunInto(make([]float64, 2*len(series)), series)
}

// RunInto is Run with the room for the path given: twice the series' length.
func (f Filter) RunInto(room, series []float64) Path {
	n := len(series)
	t := &trace{params: f.Params, shocks: room[:n:n], variances: room[n : 2*n : 2*n]}
	next := t.forward(f.volatility, series)
	standardise(t.shocks, t.variances)
	return Path{Deviations: t.variances, Residuals: t.shocks, Next: next}
}

// standardise turns ε into z, and σ² into σ.
func standardise(shocks, variances []float64) {
	deviations := vector.Pairs(variances)
	residuals := vector.Pairs(shocks)[:len(deviations)]
	for t, variance := range deviations {
		deviation := variance.Sqrt()
		deviations[t], residuals[t] = deviation, residuals[t].Div(deviation)
	}
	if last := len(shocks) - 1; last%2 == 0 {
		variances[last] = math.Sqrt(variances[last])
		shocks[last] /= variances[last]
	}
}

// LogDensities returns each day's term of the log-likelihood. It is the plain twin of the fitter's loops.
func (f Filter) LogDensities(series []float64, shock Shock) []float64 {
	path, l := f.Run(series), shock.Law(&f.Params)
	terms := path.Residuals
	for t, z := range terms {
		terms[t] = l.LogDensity(z) - math.Log(path.Deviations[t])
	}
	return terms
}
