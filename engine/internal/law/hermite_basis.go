package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// MaxOrder is the highest order of a fitted Hermite law.
const MaxOrder = numeric.MaxDegree

// powers holds, in row s, the coefficients of hₛ = Heₛ/√s! on 1, x, x², ….
var powers = func() (rows [MaxOrder + 1][MaxOrder + 1]float64) {
	rows[0][0], rows[1][1] = 1, 1
	for s := 2; s <= MaxOrder; s++ {
		for k := range s {
			rows[s][k+1] += rows[s-1][k] / math.Sqrt(float64(s))
			rows[s][k] -= rows[s-2][k] * math.Sqrt(float64(s-1)/float64(s))
		}
	}
	return rows
}()

// inPowers writes Σ cₛhₛ in powers of x.
func inPowers(c []float64) (p [MaxOrder + 1]float64) {
	for s, coefficient := range c {
		for k := s % 2; k <= s; k += 2 {
			p[k] += coefficient * powers[s][k]
		}
	}
	return p
}

// tilted returns the law whose density is proportional to p(x)φ(x).
func tilted(p numeric.Polynomial) Hermite {
	c := append([]float64(nil), p...)
	for s := len(c) - 1; s >= 0; s-- {
		c[s] /= powers[s][s]
		for k := range s {
			c[k] -= c[s] * powers[s][k]
		}
	}
	for s := len(c) - 1; s >= 0; s-- {
		c[s] /= c[0]
	}
	return Hermite{c}
}

// chartEdge splits the real line into two bounded charts: x = edge·t and x = edge/t, each for |t| ≤ 1.
const chartEdge = 3.0

// spot is a point of the real line, infinity included.
type spot struct {
	t     float64
	outer bool
}

// basis is each hₛ at the spot, in the scale that its chart has for a degree.
func (at spot) basis(degree int) (h [MaxOrder + 1]float64) {
	x, one := chartEdge*at.t, 1.0 // x/one, so that infinity has a value
	if at.outer {
		x, one = chartEdge, at.t
	}
	h[0], h[1] = 1, x
	for s := 2; s <= degree; s++ {
		h[s] = (x*h[s-1] - math.Sqrt(float64(s-1))*one*one*h[s-2]) / math.Sqrt(float64(s))
	}
	for s, scale := degree, 1.0; s >= 0; s, scale = s-1, scale*one {
		h[s] *= scale
	}
	return h
}

// charts returns p(edge·t) and t^degree·p(edge/t). For an even degree both have the sign of p.
func charts(p [MaxOrder + 1]float64, degree int) (inner, outer [MaxOrder + 1]float64) {
	scale := 1.0
	for k := 0; k <= degree; k++ {
		inner[k] = p[k] * scale
		outer[degree-k] = inner[k]
		scale *= chartEdge
	}
	return inner, outer
}

// lowest returns the least value over both charts of Σ cₛhₛ, whose degree must be even; zero if none is negative.
func lowest(c []float64) (least float64, at spot) {
	inner, outer := charts(inPowers(c), len(c)-1)
	for i, chart := range [...]numeric.Polynomial{inner[:len(c)], outer[:len(c)]} {
		if chart.PlainlyPositive() {
			continue
		}
		if value, t := chart.Minimum(-1, 1); !(value >= least) {
			least, at = value, spot{t, i == 1}
		}
	}
	return least, at
}

// IsDensity reports whether the polynomial is nowhere negative. The order must not exceed MaxOrder.
func (h Hermite) IsDensity() bool {
	c := h.c
	for c[len(c)-1] == 0 {
		c = c[:len(c)-1]
	}
	if len(c)%2 == 0 || c[len(c)-1] < 0 {
		return false
	}
	least, _ := lowest(c)
	return least > -1e-12
}

// Floor is the least value of Σ dₛHeₛ on the real line; −Inf where it has none. The order must not exceed MaxOrder.
func (h Hermite) Floor() float64 {
	p := inPowers(h.c)
	degree := h.Order()
	for degree > 0 && p[degree] == 0 {
		degree--
	}
	if degree%2 == 1 || p[degree] < 0 {
		return math.Inf(-1)
	}
	bound := 0.0 // Fujiwara's, on the zeros of the derivative
	for k := 1; k < degree; k++ {
		bound = max(bound, 2*math.Pow(math.Abs(p[k]/p[degree]), 1/float64(degree-k)))
	}
	least, _ := numeric.Polynomial(p[:degree+1]).Minimum(-bound, bound)
	return least
}
