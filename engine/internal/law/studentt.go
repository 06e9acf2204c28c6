package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// StudentT is Student's law scaled to unit variance: f(x) ∝ (1 + x²/(ν − 2))^(−(ν+1)/2).
type StudentT struct {
	nu, peak float64
}

// NewStudentT needs ν > 2.
func NewStudentT(nu float64) StudentT { return StudentT{nu: nu, peak: math.Exp(StudentLogPeak(nu))} }

// StudentLogPeak is the logarithm of the density at zero.
func StudentLogPeak(nu float64) float64 {
	if nu > 1e4 { // the two log-gammas would cancel
		return math.Log(normalPeak) - 1/(4*nu) - math.Log1p(-2/nu)/2
	}
	upper, _ := math.Lgamma((nu + 1) / 2)
	lower, _ := math.Lgamma(nu / 2)
	return upper - lower - math.Log(math.Pi*(nu-2))/2
}

// Density implements Law.
func (t StudentT) Density(x float64) float64 {
	return t.peak * math.Exp(-(t.nu+1)/2*math.Log1p(x*x/(t.nu-2)))
}

// LogDensity implements Law.
func (t StudentT) LogDensity(x float64) float64 {
	return math.Log(t.peak) - (t.nu+1)/2*math.Log1p(x*x/(t.nu-2))
}

// CDF implements Law.
func (t StudentT) CDF(x float64) float64 {
	if x > 0 {
		return 1 - t.CDF(-x)
	}
	share := x * x / (t.nu - 2 + x*x)
	switch {
	case math.IsNaN(x):
		return x
	case x > -1:
		return (1 - mathext.RegIncBeta(0.5, t.nu/2, share)) / 2
	default:
		return mathext.RegIncBeta(t.nu/2, 0.5, (t.nu-2)/(t.nu-2+x*x)) / 2
	}
}

// Quantile polishes Hill's approximation by Halley's method, usually in one step; gonum's takes 9 µs in WebAssembly.
func (t StudentT) Quantile(p float64) float64 {
	switch {
	case p > 0.5:
		return -t.Quantile(1 - p)
	case p == 0.5:
		return 0
	case p <= 0:
		return math.Inf(-1)
	}
	x := -hill(2*p, t.nu) * math.Sqrt((t.nu-2)/t.nu)
	for range 20 {
		step := (p - t.CDF(x)) / t.Density(x)
		if !numeric.Finite(step) {
			break
		}
		x += step / (1 - step*x*(t.nu+1)/(2*(t.nu-2+x*x)))
		if math.Abs(step) < 1e-5*math.Abs(x) {
			break
		}
	}
	return x
}

// hill approximates the classical t beyond which both tails hold p (Hill, "Algorithm 396: Student's t-quantiles").
func hill(p, nu float64) float64 {
	a := 1 / (nu - 0.5)
	b := 48 / (a * a)
	c := ((20700*a/b-98)*a-16)*a + 96.36
	d := ((94.5/(b+c)-3)/b + 1) * math.Sqrt(a*math.Pi/2) * nu
	y := math.Exp(2 / nu * math.Log(d*p))
	if y <= 0.05+a {
		series := (1/(((nu+6)/(nu*y)-0.089*d-0.822)*(nu+2)*3)+0.5/(nu+4))*y - 1
		return math.Sqrt(nu * (series*(nu+1)/(nu+2) + 1/y))
	}
	x := Normal{}.Quantile(p / 2)
	if nu < 5 {
		c += 0.3 * (nu - 4.5) * (x + 0.6)
	}
	c += (((0.05*d*x-5)*x-7)*x-2)*x + b
	square := x * x
	y = (((((0.4*square+6.3)*square+36)*square+94.5)/c-square-3)/b + 1) * x
	return math.Sqrt(nu * math.Expm1(a*y*y))
}

// Shortfall is xF(x) + f(x)(ν − 2 + x²)/(ν − 1).
func (t StudentT) Shortfall(x float64) float64 {
	return x*t.CDF(x) + t.Density(x)*(t.nu-2+x*x)/(t.nu-1)
}

// Draw uses Bailey's polar method.
func (t StudentT) Draw(rng *rand.Rand) float64 {
	for {
		u, v := 2*rng.Float64()-1, 2*rng.Float64()-1
		if w := u*u + v*v; w > 0 && w < 1 {
			return u * math.Sqrt((t.nu-2)*math.Expm1(-2/t.nu*math.Log(w))/w)
		}
	}
}

// TailIndex implements HeavyTailed.
func (t StudentT) TailIndex() (lower, upper float64) { return t.nu, t.nu }

// MeanAbsolute is E|X|.
func (t StudentT) MeanAbsolute() float64 { return 2 * t.peak * (t.nu - 2) / (t.nu - 1) }
