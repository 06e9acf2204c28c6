package law

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// hermiteReach is where φ underflows; beyond it the polynomial could overflow.
const hermiteReach = 38.0

// Hermite has the density φ(x)Σ dₛHeₛ(x) with d₀ = 1: Gram-Charlier, Edgeworth-Sargan, their positive forms, and sums.
type Hermite struct {
	// c holds cₛ = dₛ√s!, the coefficients on hₛ = Heₛ/√s!, which stay in range at any order.
	c []float64
}

// NewHermite takes dₛ at index s; d[0] is read as 1. See IsDensity.
func NewHermite(d []float64) Hermite {
	c := make([]float64, max(len(d), 1))
	c[0] = 1
	norm := 1.0
	for s := 1; s < len(d); s++ {
		norm *= math.Sqrt(float64(s))
		c[s] = d[s] * norm
	}
	return Hermite{c}
}

// Order is the highest s that has a coefficient.
func (h Hermite) Order() int { return len(h.c) - 1 }

// D returns dₛ.
func (h Hermite) D(s int) float64 {
	if s >= len(h.c) {
		return 0
	}
	d := h.c[s]
	for k := 2; k <= s; k++ {
		d /= math.Sqrt(float64(k))
	}
	return d
}

// Normalised returns cₛ = dₛ√s!, the coefficients on Heₛ/√s!. The caller must not change them.
func (h Hermite) Normalised() []float64 { return h.c }

// series returns Σ dₛHeₛ, Σ dₛHeₛ₋₁ and Σ dₛHeₛ₋₂ at x, by hₛ = (x·hₛ₋₁ − √(s−1)·hₛ₋₂)/√s.
func (h Hermite) series(x float64) (same, lessOne, lessTwo float64) {
	if math.Abs(x) > hermiteReach {
		return 0, 0, 0
	}
	same = 1
	current, previous, lastRoot, lastInverse := 1.0, 0.0, 0.0, 0.0
	for s := 1; s < len(h.c); s++ {
		root := math.Sqrt(float64(s))
		inverse := 1 / root
		lessOne += h.c[s] * current * inverse
		lessTwo += h.c[s] * previous * inverse * lastInverse
		current, previous = (x*current-lastRoot*previous)*inverse, current
		same += h.c[s] * current
		lastRoot, lastInverse = root, inverse
	}
	return same, lessOne, lessTwo
}

// Density implements Law. It is negative in places if the coefficients are not those of a density.
func (h Hermite) Density(x float64) float64 {
	same, _, _ := h.series(x)
	return same * Normal{}.Density(x)
}

// LogDensity implements Law.
func (h Hermite) LogDensity(x float64) float64 {
	if h.Order() > MaxOrder {
		return math.Log(h.Density(x))
	}
	return logTilt([]float64{x}, h.c) + Normal{}.LogDensity(x)
}

// CDF is Φ(x) − φ(x)Σ dₛHeₛ₋₁(x).
func (h Hermite) CDF(x float64) float64 {
	_, lessOne, _ := h.series(x)
	return Normal{}.CDF(x) - Normal{}.Density(x)*lessOne
}

// Shortfall is the integral of the CDF: (x − d₁)Φ(x) + φ(x)(1 + Σ dₛHeₛ₋₂(x)).
func (h Hermite) Shortfall(x float64) float64 {
	_, _, lessTwo := h.series(x)
	return (x-h.D(1))*Normal{}.CDF(x) + Normal{}.Density(x)*(1+lessTwo)
}

// Quantile inverts the logarithm of the nearer tail's mass, which is close to linear.
func (h Hermite) Quantile(p float64) float64 {
	guess := Normal{}.Quantile(p)
	if !numeric.Finite(guess) {
		return guess
	}
	side := 1.0
	if p > 0.5 {
		side, p = -1, 1-p
	}
	logMass := func(x float64) (value, slope float64) {
		same, lessOne, _ := h.series(side * x)
		bell := Normal{}.Density(x)
		mass := Normal{}.CDF(x) - side*bell*lessOne
		if mass <= 0 {
			return math.Inf(-1), 0
		}
		return math.Log(mass), bell * same / mass
	}
	return side * numeric.Invert(logMass, math.Log(p), side*guess, 1)
}

// Draw implements Law.
func (h Hermite) Draw(rng *rand.Rand) float64 { return h.Quantile(openUniform(rng)) }

// Standardised shifts and scales the law to zero mean and unit variance.
func (h Hermite) Standardised() Scaled {
	mean := h.D(1)
	deviation := math.Sqrt(1 + 2*h.D(2) - mean*mean)
	return Scale(h, -mean/deviation, 1/deviation)
}

// HermiteSum is the law of Σ lᵢXᵢ for independent Xᵢ, not all lᵢ being zero. It has the scale ‖l‖ and
// the coefficients of Π Dᵢ(t·lᵢ/‖l‖), where Dᵢ(t) = Σ dᵢₛtˢ.
func HermiteSum(terms []Hermite, l []float64) Scaled {
	norm := 0.0
	for _, weight := range l {
		norm = math.Hypot(norm, weight)
	}
	sum := []float64{1}
	for i, term := range terms {
		sum = convolve(sum, term.c, l[i]/norm)
	}
	return Scale(Hermite{sum}, 0, norm)
}

// convolve multiplies two series in the normalised basis, where a product of terms s and t carries √C(s+t, t).
// It drops trailing coefficients that could not move a figure.
func convolve(a, b []float64, weight float64) []float64 {
	product := make([]float64, len(a)+len(b)-1)
	for s, first := range a {
		factor := first
		for t := 0; t < len(b) && factor != 0; t++ {
			product[s+t] += factor * b[t]
			factor *= weight * math.Sqrt(float64(s+t+1)/float64(t+1))
		}
	}
	for math.Abs(product[len(product)-1]) < 1e-22 {
		product = product[:len(product)-1]
	}
	return product
}
