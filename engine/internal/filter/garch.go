package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	// DefaultDecay is the EWMA weight of RiskMetrics.
	DefaultDecay = 0.94
	// leastOmega stands for ω > 0, as a share of the series' variance.
	leastOmega = 1e-10
	// ewmaOmega keeps an EWMA variance above zero through any run of unchanged prices.
	ewmaOmega = 1e-18
	// noStick stands in for what is left of a stick that is used up, where any coordinate will do.
	noStick = 1e-300
)

// quadratic is the recursion of GJR and of the models within it, whose likelihoods have the fast form in fused.go:
//
//	σ²′ = ω + (α + γ·[ε < 0])ε² + βσ²,   σ₁² = ω + (α + γ/2 + β)·mean(ε²)
type quadratic struct{}

func (quadratic) fuses() {}

// persistence is the share of a shock to the variance that is left a day later.
func persistence(p *Params) float64 { return p[Alpha] + p[Gamma]/2 + p[Beta] }

// sides writes α + γ·[ε < 0] as even + odd·sign(ε), which needs no branch.
func sides(p *Params) (even, odd float64) { return p[Alpha] + p[Gamma]/2, -p[Gamma] / 2 }

func (quadratic) run(t *trace) float64 {
	p, variances := &t.params, t.variances[:len(t.shocks)]
	even, odd := sides(p)
	omega, beta := p[Omega], p[Beta]
	variance := omega + persistence(p)*t.meanSquare
	for day, e := range t.shocks {
		variances[day] = variance
		variance = omega + (even*e+odd*math.Abs(e))*e + beta*variance
	}
	return variance
}

func (quadratic) back(t *trace, slopes *Params) {
	p := &t.params
	even, odd := sides(p)
	var later, byOmega, byEven, byOdd, byBeta float64
	for day := len(t.shocks) - 1; day >= 0; day-- {
		e := t.shocks[day]
		byOmega, byEven, byOdd, byBeta = byOmega+later, byEven+later*e*e, byOdd+later*e*math.Abs(e), byBeta+later*t.variances[day]
		t.byShock[day] += 2 * later * (even*e + odd*math.Abs(e))
		later = t.byVariance[day] + p[Beta]*later
	}
	linear.AddScaled(t.byShock, 2*later*persistence(p)/float64(len(t.shocks)), t.shocks)
	setQuadraticSlopes(slopes, byOmega, byEven, byOdd, byBeta, later, t.meanSquare)
}

// setQuadraticSlopes joins the slopes through each day's step with that through σ₁².
func setQuadraticSlopes(slopes *Params, byOmega, byEven, byOdd, byBeta, byFirst, meanSquare float64) {
	byEven += byFirst * meanSquare
	slopes[Omega], slopes[Alpha], slopes[Gamma], slopes[Beta] = byOmega+byFirst, byEven, (byEven-byOdd)/2, byBeta+byFirst*meanSquare
}

func (quadratic) step(p *Params, variances, z, _ []float64) {
	even, odd := sides(p)
	omega, beta := p[Omega], p[Beta]
	for path, z := range z[:len(variances)] {
		variances[path] = omega + ((even*z+odd*math.Abs(z))*z+beta)*variances[path]
	}
}

func (quadratic) start(p Params, alpha, beta float64) Params {
	p[Omega], p[Alpha], p[Gamma], p[Beta] = 1-(alpha+beta), alpha, 0, beta
	return p
}

func (quadratic) reaction(p Params) float64                   { return p[Alpha] + p[Gamma]/2 }
func (quadratic) scaledOmega(p Params, scale float64) float64 { return p[Omega] * (scale * scale) }
func (quadratic) published(p Params) Params                   { return p }

var (
	omegaLimit = limit{Omega, leastOmega, math.Inf(1), "omega = 0", ""}
	alphaLimit = stickLimit(Alpha, "alpha = 0")
	betaLimit  = stickLimit(Beta, "beta = 0")
)

func stickLimit(p Param, atZero string) limit { return limit{p, 0, 1, atZero, "persistence = 1"} }

// constant has σ² = ω.
type constant struct {
	quadratic
	ownCoordinates
}

func (constant) limits() []limit { return []limit{omegaLimit} }

// ewma has nothing to estimate.
type ewma struct {
	quadratic
	ownCoordinates
	decay float64
}

func (ewma) limits() []limit    { return nil }
func (e ewma) params(p *Params) { p[Omega], p[Alpha], p[Beta] = ewmaOmega, 1-e.decay, e.decay }

// garch has γ = 0. Its terms break a stick, so that they are non-negative and sum to at most one: α = a, β = b(1 − a).
type garch struct{ quadratic }

func (garch) limits() []limit       { return []limit{omegaLimit, alphaLimit, betaLimit} }
func (garch) params(p *Params)      { p[Beta] *= 1 - p[Alpha] }
func (garch) coordinates(p *Params) { p[Beta] /= max(1-p[Alpha], noStick) }

func (garch) chain(c, _, slopes *Params) {
	slopes[Alpha] -= slopes[Beta] * c[Beta]
	slopes[Beta] *= 1 - c[Alpha]
}

// gjr breaks the stick in three: α/2 = a, (α + γ)/2 = g(1 − a), β = b(1 − a)(1 − g).
type gjr struct{ quadratic }

func (gjr) limits() []limit {
	return []limit{omegaLimit, alphaLimit, stickLimit(Gamma, "alpha + gamma = 0"), betaLimit}
}

func (gjr) params(p *Params) {
	a, g := p[Alpha], p[Gamma]
	p[Alpha], p[Gamma], p[Beta] = 2*a, 2*g*(1-a)-2*a, p[Beta]*(1-a)*(1-g)
}

func (gjr) coordinates(p *Params) {
	a := p[Alpha] / 2
	g := (p[Alpha] + p[Gamma]) / 2 / max(1-a, noStick)
	p[Alpha], p[Gamma], p[Beta] = a, g, p[Beta]/max((1-a)*(1-g), noStick)
}

func (gjr) chain(c, _, slopes *Params) {
	alpha, gamma, beta := slopes[Alpha], slopes[Gamma], slopes[Beta]
	slopes[Alpha] = 2*(alpha-gamma*(1+c[Gamma])) - beta*c[Beta]*(1-c[Gamma])
	slopes[Gamma] = (2*gamma - beta*c[Beta]) * (1 - c[Alpha])
	slopes[Beta] = beta * (1 - c[Alpha]) * (1 - c[Gamma])
}
