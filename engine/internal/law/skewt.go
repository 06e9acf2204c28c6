package law

import (
	"math"
	"math/rand/v2"
)

// SkewT is the law of Fernández and Steel, with zero mean and unit variance: X = (Y − mean)/deviation,
// where Y has density g·f(yξ) below zero and g·f(y/ξ) above, f being StudentT's and g = 2/(ξ + 1/ξ).
type SkewT struct {
	t                   StudentT
	xi, mean, deviation float64
}

// NewSkewT needs ν > 2 and skew > 0; a skew of 1 is symmetric.
func NewSkewT(nu, skew float64) SkewT {
	t := NewStudentT(nu)
	mean := t.MeanAbsolute() * (skew - 1/skew)
	return SkewT{t: t, xi: skew, mean: mean, deviation: math.Sqrt(skew*skew + 1/(skew*skew) - 1 - mean*mean)}
}

func (s SkewT) raw(x float64) float64 { return s.mean + s.deviation*x }

// below is P(Y < 0).
func (s SkewT) below() float64 { return 1 / (1 + s.xi*s.xi) }

// Density implements Law.
func (s SkewT) Density(x float64) float64 {
	y := s.raw(x)
	if y < 0 {
		y *= s.xi
	} else {
		y /= s.xi
	}
	return 2 * s.xi * s.below() * s.deviation * s.t.Density(y)
}

// LogDensity implements Law.
func (s SkewT) LogDensity(x float64) float64 { return math.Log(s.Density(x)) }

// CDF implements Law.
func (s SkewT) CDF(x float64) float64 {
	y := s.raw(x)
	if y < 0 {
		return 2 * s.below() * s.t.CDF(y*s.xi)
	}
	return 1 - 2*(1-s.below())*s.t.CDF(-y/s.xi)
}

// Quantile implements Law.
func (s SkewT) Quantile(p float64) float64 {
	if p < s.below() {
		return (s.t.Quantile(p/(2*s.below()))/s.xi - s.mean) / s.deviation
	}
	return (-s.xi*s.t.Quantile((1-p)/(2*(1-s.below()))) - s.mean) / s.deviation
}

// Shortfall implements Law.
func (s SkewT) Shortfall(x float64) float64 {
	y := s.raw(x)
	if y < 0 {
		return 2 * s.below() / s.xi * s.t.Shortfall(y*s.xi) / s.deviation
	}
	return x + 2*(1-s.below())*s.xi*s.t.Shortfall(-y/s.xi)/s.deviation
}

// Draw implements Law.
func (s SkewT) Draw(rng *rand.Rand) float64 {
	size := math.Abs(s.t.Draw(rng))
	if rng.Float64() < s.below() {
		return (-size/s.xi - s.mean) / s.deviation
	}
	return (size*s.xi - s.mean) / s.deviation
}

// TailIndex implements HeavyTailed.
func (s SkewT) TailIndex() (lower, upper float64) { return s.t.TailIndex() }
