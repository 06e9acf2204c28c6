package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

var (
	he2 = numeric.Polynomial{-1, 0, 1, 0, 0}
	he4 = numeric.Polynomial{3, 0, -6, 0, 1}

	he2Squared, he4Squared = he2.Times(he2), he4.Times(he4)
)

// Squared is the standardised law with density ∝ (1 + d₃He₃ + d₄He₄)²φ.
func Squared(d3, d4 float64) Scaled {
	root := numeric.Polynomial{1 + 3*d4, -3 * d3, -6 * d4, d3, d4}
	return tilted(root.Times(root)).Standardised()
}

// Positive is the standardised law with density ∝ (1 + d₂²He₂² + d₄²He₄²)φ.
func Positive(d2, d4 float64) Scaled {
	p := make(numeric.Polynomial, MaxOrder+1)
	for k := range p {
		p[k] = d2*d2*he2Squared[k] + d4*d4*he4Squared[k]
	}
	p[0]++
	return tilted(p).Standardised()
}

// FitSquared estimates Squared on standardised values. Its likelihood has a maximum between every pair of zeros
// of the density, so the start, half the Gram-Charlier estimates, is part of the definition.
func FitSquared(z []float64, gramCharlier Hermite) (d3, d4 float64, err error) {
	start := []float64{gramCharlier.D(3) / 2, gramCharlier.D(4) / 2}
	const reach3, reach4, rounds = 0.015, 0.005, 40
	search, ok := fitSquaredNear(z, start, 2, 2)
	if ok && math.Abs(search.X[0]-start[0]) < 2*reach3 && math.Abs(search.X[1]-start[1]) < 2*reach4 {
		return search.X[0], search.X[1], nil
	}
	// An outlier can throw the first step far past the nearby maximum, so walk from the start as well.
	for range rounds {
		near, converged := fitSquaredNear(z, start, reach3, reach4)
		if !converged {
			break
		}
		if math.Abs(near.X[0]-start[0]) < 0.99*reach3 && math.Abs(near.X[1]-start[1]) < 0.99*reach4 {
			if !ok || near.Value < search.Value {
				search, ok = near, true
			}
			break
		}
		start = near.X
	}
	if !ok {
		return 0, 0, ErrNotConverged
	}
	return search.X[0], search.X[1], nil
}

// fitSquaredNear searches within the given distances of the start.
func fitSquaredNear(z, start []float64, reach3, reach4 float64) (*numeric.Search, bool) {
	lower, upper := []float64{start[0] - reach3, start[1] - reach4}, []float64{start[0] + reach3, start[1] + reach4}
	return fitTilt(z, start, lower, upper, [2]float64{24, 96}, func(x []float64) Scaled { return Squared(x[0], x[1]) })
}

// FitPositive estimates Positive on standardised values. It searches in the squares, because zero is always
// a stationary point in d, and from a start with each term leading.
func FitPositive(z []float64) (d2, d4 float64, err error) {
	least, err := math.Inf(1), ErrNotConverged
	for _, start := range [][]float64{{0, 5e-4}, {0.03, 1e-5}} {
		search, ok := fitTilt(z, start, []float64{0, 0}, []float64{100, 100}, [2]float64{20, 2e4},
			func(x []float64) Scaled { return Positive(math.Sqrt(x[0]), math.Sqrt(x[1])) })
		if ok && search.Value < least {
			least, d2, d4, err = search.Value, math.Sqrt(search.X[0]), math.Sqrt(search.X[1]), nil
		}
	}
	return d2, d4, err
}

// fitTilt fits a two-parameter family of standardised Hermite laws; information is its rough curvature per value.
func fitTilt(z, start, lower, upper []float64, information [2]float64, family func([]float64) Scaled) (*numeric.Search, bool) {
	n := float64(len(z))
	raw := make([]float64, len(z))
	loss := func(x []float64) float64 {
		l := family(x)
		mean, deviation := -l.Location/l.Scale, 1/l.Scale
		for i, v := range z {
			raw[i] = mean + deviation*v
		}
		// The values are standardised, so Σ raw² = n(mean² + deviation²).
		return n*((mean*mean+deviation*deviation-1)/2-math.Log(deviation)) - logTilt(raw, l.Base.(Hermite).c)
	}
	search := numeric.NewSearch(start, lower, upper)
	search.Curvature[0][0], search.Curvature[1][1] = n*information[0], n*information[1]
	return search, search.Minimize(numeric.Differenced(loss, lower, upper), 1e-9)
}
