package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

const (
	// normalSize is √(2/π), the mean |z| of a normal. It serves under every law, since ω takes up the difference.
	normalSize = math.Sqrt2 / math.SqrtPi
	// logReach holds σ² within 1e±10 of mean(ε²), so that no parameters make a run overflow.
	logReach = 23
	// largestNews holds down the z that moves a simulated variance. Under a t law eᶻ has no mean, and nor would the losses.
	largestNews = 10
)

// egarch is Nelson's model, in which α is the effect of a shock's sign and γ that of its size:
//
//	log σ²′ = ω + αz + γ(|z| − √(2/π)) + β·log σ²,   σ₁² = mean(ε²)
type egarch struct{ ownCoordinates }

func (egarch) limits() []limit {
	return []limit{
		{param: Omega, lower: math.Inf(-1), upper: math.Inf(1)}, {Alpha, -2, 2, "alpha = -2", "alpha = 2"},
		{Gamma, 0, 2, "gamma = 0", "gamma = 2"}, {Beta, 0, 1, "beta = 0", "beta = 1"},
	}
}

func (egarch) start(p Params, alpha, beta float64) Params {
	p[Omega], p[Alpha], p[Gamma], p[Beta] = 0, 0, 2*alpha, alpha+beta
	return p
}

func (egarch) reaction(p Params) float64 { return (math.Abs(p[Alpha]) + p[Gamma]) / 2 }
func (egarch) published(p Params) Params { return p }

func (egarch) scaledOmega(p Params, scale float64) float64 {
	return p[Omega] + (1-p[Beta])*2*math.Log(scale)
}

// size is |z| with its slope.
func size(z, rounding float64) (value, slope float64) {
	if math.Abs(z) >= rounding {
		return math.Abs(z), math.Copysign(1, z)
	}
	value, slope = rounded(math.Abs(z)/rounding, 1)
	return rounding * value, math.Copysign(slope, z)
}

func (egarch) run(t *trace) float64 {
	p, logs, inverses := &t.params, t.row(0, 2), t.row(1, 2)
	level, first := p[Omega]-p[Gamma]*normalSize, math.Log(t.meanSquare)
	logVariance := first
	for day, e := range t.shocks {
		inverse := math.Exp(-logVariance / 2)
		logs[day], inverses[day], t.variances[day] = logVariance, inverse, 1/(inverse*inverse)
		z := e * inverse
		news, _ := size(z, t.rounding)
		logVariance = level + p[Alpha]*z + p[Gamma]*news + p[Beta]*logVariance
		if math.Abs(logVariance-first) > logReach {
			logVariance = first + math.Copysign(logReach, logVariance-first)
		}
	}
	return math.Exp(logVariance)
}

func (egarch) back(t *trace, slopes *Params) {
	p, logs, inverses := &t.params, t.row(0, 2), t.row(1, 2)
	var later, byOmega, byAlpha, byGamma, byBeta, byFirst float64 // later is the slope in the next day's log σ²
	for day := len(logs) - 1; day >= 0; day-- {
		z := t.shocks[day] * inverses[day]
		news, slope := size(z, t.rounding)
		byOmega, byAlpha, byGamma, byBeta = byOmega+later, byAlpha+later*z, byGamma+later*(news-normalSize), byBeta+later*logs[day]
		byZ := later * (p[Alpha] + p[Gamma]*slope)
		t.byShock[day] += byZ * inverses[day]
		later = t.byVariance[day]*t.variances[day] + p[Beta]*later - byZ*z/2
		if day == 0 || math.Abs(logs[day]-logs[0]) > logReach-1e-9 { // it follows from mean(ε²) alone
			byFirst, later = byFirst+later, 0
		}
	}
	linear.AddScaled(t.byShock, 2*byFirst/(t.meanSquare*float64(len(logs))), t.shocks)
	slopes[Omega], slopes[Alpha], slopes[Gamma], slopes[Beta] = byOmega, byAlpha, byGamma, byBeta
}

// forgets holds the product of each day's ∂log σ²′/∂log σ² to at most one in size: the filter is then invertible.
func (egarch) forgets(p Params, residuals []float64) bool {
	growth := 0.0
	for _, z := range residuals {
		growth += math.Log(math.Abs(p[Beta] - (p[Alpha]*z+p[Gamma]*math.Abs(z))/2))
	}
	return growth <= 0
}

func (egarch) step(p *Params, variances, z, _ []float64) {
	level, alpha, gamma, beta := p[Omega]-p[Gamma]*normalSize, p[Alpha], p[Gamma], p[Beta]
	vector.Logs(variances)
	for path, z := range z[:len(variances)] {
		if math.Abs(z) > largestNews {
			z = math.Copysign(largestNews, z)
		}
		variances[path] = level + alpha*z + gamma*math.Abs(z) + beta*variances[path]
	}
	vector.Exps(variances)
}
