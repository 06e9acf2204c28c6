package law

import (
	"math"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// stepped is a law with atoms, on which quadrature would be inexact.
type stepped interface {
	tailMean(p float64, g func(float64) float64) float64
}

// TailMean is the mean of g(X) over the worst share p of outcomes: (1/p)∫₀ᵖ g(q(u))du.
func TailMean(l Law, p float64, g func(x float64) float64) float64 {
	switch l := l.(type) {
	case Scaled:
		return TailMean(l.Base, p, func(z float64) float64 { return g(l.Location + l.Scale*z) })
	case stepped:
		return l.tailMean(p, g)
	default:
		return smoothTailMean(l, p, g)
	}
}

var legendre = sync.OnceValues(func() (nodes, weights []float64) {
	nodes, weights = make([]float64, 8), make([]float64, 8)
	numeric.GaussLegendre(nodes, weights)
	return nodes, weights
})

// smoothTailMean puts u = p·e^(−s), which turns the pole at u = 0 into a decay, and widens its panels as s grows.
// A panel is halved where the quantile is steep, as it is between two modes.
func smoothTailMean(l Law, p float64, g func(float64) float64) float64 {
	nodes, weights := legendre()
	panel := func(start, width float64) (sum float64) {
		for i, node := range nodes {
			share := math.Exp(-(start + width*node))
			sum += width * weights[i] * share * g(l.Quantile(p*share))
		}
		return sum
	}
	tolerance := 1e-10 * (math.Abs(g(l.Quantile(p))) + math.Abs(g(l.Quantile(p/10))))
	var refine func(start, width, whole float64) float64
	refine = func(start, width, whole float64) float64 {
		left, right := panel(start, width/2), panel(start+width/2, width/2)
		if width < 0.01 || !(math.Abs(left+right-whole) > tolerance) {
			return left + right
		}
		return refine(start, width/2, left) + refine(start+width/2, width/2, right)
	}
	sum := 0.0
	for start, width := 0.0, 1.0; start < 50; start, width = start+width, 2*width {
		sum += refine(start, width, panel(start, width))
	}
	return sum
}
