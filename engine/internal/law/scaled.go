package law

import (
	"math"
	"math/rand/v2"
)

// Scaled is the law of Location + Scale·Z, with Z drawn from Base and Scale > 0.
type Scaled struct {
	Base            Law
	Location, Scale float64
}

// Scale returns the law of location + scale·Z. Scalings are merged, so Base is never itself Scaled.
func Scale(base Law, location, scale float64) Scaled {
	if inner, ok := base.(Scaled); ok {
		return Scaled{Base: inner.Base, Location: location + scale*inner.Location, Scale: scale * inner.Scale}
	}
	return Scaled{Base: base, Location: location, Scale: scale}
}

func (s Scaled) standard(x float64) float64 { return (x - s.Location) / s.Scale }

// Density implements Law.
func (s Scaled) Density(x float64) float64 { return s.Base.Density(s.standard(x)) / s.Scale }

// LogDensity implements Law.
func (s Scaled) LogDensity(x float64) float64 {
	return s.Base.LogDensity(s.standard(x)) - math.Log(s.Scale)
}

// CDF implements Law.
func (s Scaled) CDF(x float64) float64 { return s.Base.CDF(s.standard(x)) }

// Quantile implements Law.
func (s Scaled) Quantile(p float64) float64 { return s.Location + s.Scale*s.Base.Quantile(p) }

// Shortfall implements Law.
func (s Scaled) Shortfall(x float64) float64 { return s.Scale * s.Base.Shortfall(s.standard(x)) }

// Draw implements Law.
func (s Scaled) Draw(rng *rand.Rand) float64 { return s.Location + s.Scale*s.Base.Draw(rng) }

// Limitation implements Limited.
func (s Scaled) Limitation() string { return limitation(s.Base) }

// TailIndex implements HeavyTailed.
func (s Scaled) TailIndex() (lower, upper float64) { return TailIndex(s.Base) }
