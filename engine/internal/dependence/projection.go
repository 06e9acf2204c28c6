package dependence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Projection is the exact law of a′z under the additive density: N(0, a′Ra) plus a Hermite series at the scale ‖a‖.
// Its density may be negative in places; it has no quantile where that makes the CDF fall among the losses.
type Projection struct {
	loadings, pulled []float64 // a and Ra
	deviation, norm  float64
	q                []series
	c                series
	order            int
	grid, levels     []float64 // the CDF, on a grid fine enough for both scales
}

// Project returns the law of a′z for an additive shape. The loadings must not all be zero.
func (s Shape) Project(loadings []float64) *Projection {
	p := &Projection{loadings: loadings, pulled: s.R.Combine(loadings), norm: math.Sqrt(linear.Dot(loadings, loadings))}
	p.deviation = math.Sqrt(linear.Dot(loadings, p.pulled))
	p.q, p.order = excesses(s.Margins)
	for i, a := range loadings {
		power := 1.0
		for k := 1; k <= p.order; k++ {
			power *= a / p.norm
			p.c[k] += p.q[i][k] * power
		}
	}
	const reach, steps, underflow = 9, 72, 40
	widest := underflow * max(p.deviation, p.norm)
	p.grid = []float64{-widest, widest}
	for k := -steps; k <= steps; k++ {
		x := reach * float64(k) / steps
		p.grid = append(p.grid, x*p.deviation, x*p.norm)
	}
	slices.Sort(p.grid)
	for _, y := range p.grid {
		p.levels = append(p.levels, p.CDF(y))
	}
	return p
}

// terms returns what a series at the scale ‖a‖ adds to the density, the CDF and the shortfall at y.
func (p *Projection) terms(c *series, y float64) (density, cdf, shortfall float64) {
	bell := law.Normal{}.Density(y / p.norm)
	if bell == 0 {
		return 0, 0, 0
	}
	same, lessOne, lessTwo := c.at(y/p.norm, p.order+2)
	return bell * same / p.norm, -bell * lessOne, bell * lessTwo * p.norm
}

// Density implements law.Law.
func (p *Projection) Density(y float64) float64 {
	density, _, _ := p.terms(&p.c, y)
	return law.Normal{}.Density(y/p.deviation)/p.deviation + density
}

// LogDensity implements law.Law.
func (p *Projection) LogDensity(x float64) float64 { return math.Log(p.Density(x)) }

// CDF implements law.Law.
func (p *Projection) CDF(y float64) float64 {
	_, cdf, _ := p.terms(&p.c, y)
	return law.Normal{}.CDF(y/p.deviation) + cdf
}

// Shortfall implements law.Law.
func (p *Projection) Shortfall(y float64) float64 {
	_, _, shortfall := p.terms(&p.c, y)
	return p.deviation*law.Normal{}.Shortfall(y/p.deviation) + shortfall
}

// Quantile is NaN if the CDF falls anywhere on the side of the losses, or anywhere below the share.
func (p *Projection) Quantile(share float64) float64 {
	const negligible = 1e-9
	highest := 0.0
	for k, level := range p.levels {
		if level < highest-negligible && (p.grid[k] <= 0 || level < share) {
			return math.NaN()
		}
		highest = max(highest, level)
	}
	return p.firstCrossing(share)
}

func (p *Projection) firstCrossing(share float64) float64 {
	k := slices.IndexFunc(p.levels, func(level float64) bool { return level >= share })
	if k <= 0 {
		return math.Inf(-1 - 2*k)
	}
	return numeric.Root(func(y float64) float64 { return p.CDF(y) - share }, p.grid[k-1], p.grid[k], 1e-14*p.deviation)
}

// Draw inverts the running maximum of the CDF.
func (p *Projection) Draw(rng *rand.Rand) float64 {
	return p.firstCrossing((float64(rng.Uint32()) + 0.5) / (1 << 32))
}

// Limitation implements law.Limited.
func (p *Projection) Limitation() string {
	return "With these weights and correlations the additive density is negative in the loss tail, so it gives no figure. " +
		"Use gc-sum or a copula."
}

// Slopes returns the derivatives of VaR and ES in each loading: those of the CDF over the density, and those of
// the shortfall over the tail's mass. The law's transform is exp(a′Ra·t²/2) + exp(‖a‖²t²/2)·Σdᵢₛ(aᵢt)ˢ,
// and a factor tˢ in its derivative is a term Heₛ in the density's.
func (p *Projection) Slopes(confidence float64) (ofVaR, ofES []float64) {
	tail := 1 - confidence
	y := p.Quantile(tail)
	bell, density := law.Normal{}.Density(y/p.deviation), p.Density(y)
	for i, a := range p.loadings {
		var slope series
		u, power := a/p.norm, 1.0
		for s := 2; s <= p.order; s++ {
			power *= u
			slope[s] += float64(s) * p.q[i][s] * power / p.norm
			slope[s+2] += u * p.c[s] / p.norm
		}
		_, cdf, shortfall := p.terms(&slope, y)
		widening := bell * p.pulled[i] / p.deviation
		ofVaR = append(ofVaR, (cdf-widening*y/(p.deviation*p.deviation))/density)
		ofES = append(ofES, (shortfall+widening)/tail)
	}
	return ofVaR, ofES
}
