package law

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// CornishFisher is the law of g(Z) for a standard normal Z, where with skewness S and excess kurtosis K
// g(z) = z + (z² − 1)S/6 + (z³ − 3z)K/24 − (2z³ − 5z)S²/36.
type CornishFisher struct {
	g numeric.Polynomial
}

// NewCornishFisher also reports whether g rises everywhere; if not, it is no quantile function and there is no law.
func NewCornishFisher(skewness, excessKurtosis float64) (CornishFisher, bool) {
	s, k := skewness, excessKurtosis
	g := numeric.Polynomial{-s / 6, 1 - k/8 + 5*s*s/36, s / 6, k/24 - s*s/18}
	return CornishFisher{g}, g[3] >= 0 && g[1] > 0 && g[2]*g[2] <= 3*g[1]*g[3]
}

func (c CornishFisher) score(x float64) float64 { return numeric.Invert(c.g.WithSlope, x, 0, 4) }

// Density implements Law.
func (c CornishFisher) Density(x float64) float64 {
	z := c.score(x)
	_, slope := c.g.WithSlope(z)
	return Normal{}.Density(z) / slope
}

// LogDensity implements Law.
func (c CornishFisher) LogDensity(x float64) float64 { return math.Log(c.Density(x)) }

// CDF implements Law.
func (c CornishFisher) CDF(x float64) float64 { return Normal{}.CDF(c.score(x)) }

// Quantile implements Law.
func (c CornishFisher) Quantile(p float64) float64 { return c.g.At(Normal{}.Quantile(p)) }

// Shortfall is xΦ(z) + φ(z)(g₁ + g₂z + g₃(z² + 2)) at the z where g(z) = x.
func (c CornishFisher) Shortfall(x float64) float64 {
	z := c.score(x)
	return x*Normal{}.CDF(z) + Normal{}.Density(z)*(c.g[1]+c.g[2]*z+c.g[3]*(z*z+2))
}

// Draw implements Law.
func (c CornishFisher) Draw(rng *rand.Rand) float64 { return c.g.At(rng.NormFloat64()) }
