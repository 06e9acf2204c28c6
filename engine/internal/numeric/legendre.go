package numeric

import "math"

// GaussLegendre fills in the nodes and weights of the Gauss-Legendre rule of their length on [0, 1], largest node
// first. gonum's rule carries tables that add 70 KB to the gzipped wasm; Newton's method needs none.
func GaussLegendre(nodes, weights []float64) {
	const newtonSteps = 5 // from three digits, each step doubles them
	n := len(nodes)
	for i := range nodes {
		x := math.Cos(math.Pi * (float64(i) + 0.75) / (float64(n) + 0.5))
		for range newtonSteps {
			value, slope := legendre(n, x)
			x -= value / slope
		}
		_, slope := legendre(n, x)
		nodes[i], weights[i] = (1+x)/2, 1/((1-x*x)*slope*slope)
	}
}

// legendre returns Pₙ(x) and its derivative, from kPₖ = (2k − 1)xPₖ₋₁ − (k − 1)Pₖ₋₂.
func legendre(n int, x float64) (value, slope float64) {
	value, before := 1.0, 0.0
	for k := 1.0; k <= float64(n); k++ {
		value, before = ((2*k-1)*x*value-(k-1)*before)/k, value
	}
	return value, float64(n) * (x*value - before) / (x*x - 1)
}
