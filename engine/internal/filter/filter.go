// Package filter fits the conditional mean and volatility of a series:
//
//	rₜ − μ = ϕ(rₜ₋₁ − μ) + θεₜ₋₁ + εₜ,   εₜ = σₜzₜ,   σₜ² = ω + (α + γ·[εₜ₋₁ < 0])εₜ₋₁² + βσₜ₋₁²
//
// from r₀ = μ, ε₀ = 0 and σ₁² = ω + (α + γ/2 + β)·mean(ε²).
package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// The mean filters.
const (
	ZeroMean     = "zero"
	ConstantMean = "constant"
	AR1          = "ar1"
	ARMA11       = "arma11"
)

// The volatility filters.
const (
	ConstantVolatility = "constant"
	EWMA               = "ewma"
	GARCH              = "garch"
	GJR                = "gjr"
)

// Shock is the law of z that the likelihood assumes.
type Shock int

// The shocks.
const (
	Gaussian Shock = iota
	Student
	SkewStudent
)

// DefaultDecay is the EWMA weight of RiskMetrics.
const DefaultDecay = 0.94

// Spec names a filter.
type Spec struct {
	Mean, Volatility string
	Decay            float64 // β of EWMA
	Shock            Shock
}

// MinObservations is the shortest series that the filter is fitted to.
func (s Spec) MinObservations() int {
	if s.fitsVariance() {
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

// The parameters. Nu and Skew belong to the shock.
const (
	Mu Param = iota
	Phi
	Theta
	Omega
	Alpha
	Gamma
	Beta
	Nu
	Skew
	paramCount
)

func (p Param) String() string {
	return [...]string{"mu", "phi", "theta", "omega", "alpha", "gamma", "beta", "nu", "skew"}[p]
}

// Params holds a value for each Param; those that a Spec lacks are zero.
type Params [paramCount]float64

// Free lists the parameters that are estimated.
func (s Spec) Free() []Param {
	var free []Param
	for p, estimated := range [paramCount]bool{
		Mu: s.Mean != ZeroMean, Phi: s.Mean == AR1 || s.Mean == ARMA11, Theta: s.Mean == ARMA11,
		Omega: s.Volatility != EWMA, Alpha: s.fitsVariance(),
		Gamma: s.Volatility == GJR, Beta: s.fitsVariance(),
		Nu: s.Shock != Gaussian, Skew: s.Shock == SkewStudent,
	} {
		if estimated {
			free = append(free, Param(p))
		}
	}
	return free
}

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

// Persistence is α + γ/2 + β, the share of a shock to the variance that is left a day later.
func (p *Params) Persistence() float64 { return p[Alpha] + p[Gamma]/2 + p[Beta] }

// State is what the filter expects of the next change.
type State struct {
	Mean, Variance float64
}

// Next returns the state after the change s.Mean + shock.
func (p *Params) Next(s State, shock float64) State {
	downside := (shock - math.Abs(shock)) / 2
	return State{
		Mean:     p[Mu] + p[Phi]*(s.Mean+shock-p[Mu]) + p[Theta]*shock,
		Variance: p[Omega] + p[Alpha]*shock*shock + p[Gamma]*downside*downside + p[Beta]*s.Variance,
	}
}

// Path is a filter's run over a series.
type Path struct {
	// Deviations are σₜ and Residuals zₜ, so that the mean of day t is rₜ − σₜzₜ.
	Deviations, Residuals []float64
	// Next is the state for the day after the last.
	Next State
}

// Run filters a series.
func (p *Params) Run(series []float64) Path {
	return p.RunInto(make([]float64, 2*len(series)), series)
}

// RunInto is Run with the room for the path given: twice the series' length.
func (p *Params) RunInto(room, series []float64) Path {
	n := len(series)
	shocks, deviations := room[:n:n], room[n:2*n:2*n]
	mu, phi, theta := p[Mu], p[Phi], p[Theta]
	expected, squares := mu, 0.0
	for t, r := range series {
		shock := r - expected
		shocks[t] = shock
		squares += shock * shock
		expected = mu + phi*(r-mu) + theta*shock
	}
	omega, alpha, gamma, beta := p[Omega], p[Alpha], p[Gamma], p[Beta]
	variance := omega + p.Persistence()*squares/float64(n)
	for t, shock := range shocks {
		deviations[t] = math.Sqrt(variance)
		shocks[t] = shock / deviations[t]
		downside := (shock - math.Abs(shock)) / 2
		variance = omega + alpha*shock*shock + gamma*downside*downside + beta*variance
	}
	return Path{Deviations: deviations, Residuals: shocks, Next: State{expected, variance}}
}

// LogDensities returns each day's term of the log-likelihood. It is the plain twin of the fitter's fused loops.
func (p *Params) LogDensities(series []float64, shock Shock) []float64 {
	path, l := p.Run(series), shock.Law(p)
	terms := path.Residuals
	for t, z := range terms {
		terms[t] = l.LogDensity(z) - math.Log(path.Deviations[t])
	}
	return terms
}
