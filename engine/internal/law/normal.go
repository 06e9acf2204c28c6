package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
)

const normalPeak = 1 / (math.Sqrt2 * math.SqrtPi)

// Normal is the standard normal law.
type Normal struct{}

// Density is φ(x).
func (Normal) Density(x float64) float64 { return normalPeak * math.Exp(-x*x/2) }

// LogDensity implements Law.
func (Normal) LogDensity(x float64) float64 { return -(math.Log(2*math.Pi) + x*x) / 2 }

// CDF is Φ(x).
func (Normal) CDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// Quantile is Φ⁻¹(p).
func (Normal) Quantile(p float64) float64 { return mathext.NormalQuantile(min(max(p, 0), 1)) }

// Shortfall is xΦ(x) + φ(x).
func (n Normal) Shortfall(x float64) float64 { return x*n.CDF(x) + n.Density(x) }

// Draw implements Law.
func (Normal) Draw(rng *rand.Rand) float64 { return rng.NormFloat64() }
