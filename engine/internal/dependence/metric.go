// Package dependence holds the joint laws of standardised residuals: the multivariate t, the additive
// Gram-Charlier density, copulas and dynamic correlation. A sample is a matrix with one row for each asset.
package dependence

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// metric measures days against a correlation matrix R = L·Lᵀ.
type metric struct {
	root, whiten linear.Matrix // L and L⁻¹
	logRoot      float64       // log |L|
}

// newMetric repairs a matrix that rounding has left short of positive definite.
func newMetric(r linear.Matrix) metric { return metricOfRoot(root(r)) }

func root(r linear.Matrix) linear.Matrix {
	l, rank := linear.Root(r, 0)
	if rank < len(r) {
		sound, _ := linear.Repair(r)
		l, _ = linear.Root(sound, 0)
	}
	return l
}

func metricOfRoot(l linear.Matrix) metric {
	m := metric{root: l, whiten: linear.InvertLower(l)}
	for i, row := range l {
		m.logRoot += math.Log(row[i])
	}
	return m
}

// inverse is R⁻¹.
func (m metric) inverse() linear.Matrix { return linear.Gram(m.whiten.Transpose()) }

// distances returns zₜ′R⁻¹zₜ for each day.
func (m metric) distances(z linear.Matrix) []float64 {
	white := linear.LowerProduct(m.whiten, z)
	return columnDots(white, white)
}

func columnDots(a, b linear.Matrix) []float64 {
	sums := make([]float64, a.Columns())
	for i, row := range a {
		linear.AddProducts(sums, row, b[i])
	}
	return sums
}

// weightedGram returns Σ wₜ·zₜ·zₜ′.
func weightedGram(z linear.Matrix, weights []float64) linear.Matrix {
	weighted := linear.New(len(z), len(weights))
	for i, row := range z {
		linear.AddProducts(weighted[i], weights, row)
	}
	return linear.Cross(weighted, z)
}

// distinct narrows a sample whose correlation matrix is singular to assets that do not repeat one another,
// and to no more than a quarter as many as there are days. A t's margins share its ν, so these still tell it.
func distinct(z, r linear.Matrix) (kept, correlation linear.Matrix) {
	const leastNewVariance = 1e-4
	var indices []int
	lower, _ := linear.Root(r, leastNewVariance)
	for i := 0; i < len(z) && 4*len(kept) < z.Columns(); i++ {
		if lower[i][i] > 0 {
			indices, kept = append(indices, i), append(kept, z[i])
		}
	}
	return kept, r.Among(indices)
}

// A correlation matrix has one free coordinate for each pair: row i of L is (sinh x₁, …, sinh xᵢ₋₁, 1), scaled to
// unit length. Any coordinates give a positive definite matrix, and for two assets x is Fisher's z.
const coordinateBound = 10

// Pairs is the number of correlations between n assets.
func Pairs(n int) int { return n * (n - 1) / 2 }

func coordinatesOf(r linear.Matrix) (x []float64) {
	for i, row := range root(r) {
		for _, l := range row[:i] {
			x = append(x, math.Asinh(l/row[i]))
		}
	}
	return x
}

func metricAt(x []float64, n int) metric {
	l := linear.Identity(n)
	for i, row := range l {
		for j := range i {
			row[j] = math.Sinh(x[Pairs(i)+j])
		}
		norm := math.Sqrt(linear.Dot(row, row))
		for j := range i + 1 {
			row[j] /= norm
		}
	}
	return metricOfRoot(l)
}

func (m metric) correlation() linear.Matrix { return linear.UnitDiagonal(linear.Gram(m.root)) }

// coordinateSlopes fills in the gradient of a likelihood whose slope in R is ½(Σ wₜ·pₜ·pₜ′ − count·R⁻¹),
// where the pulls pₜ are R⁻¹zₜ.
func (m metric) coordinateSlopes(gradient, x []float64, pulls linear.Matrix, weights []float64, count float64) {
	slope := weightedGram(pulls, weights)
	for i, row := range m.inverse() {
		linear.AddScaled(slope[i], -count, row)
	}
	for i, inRoot := range linear.Product(slope, m.root) {
		row := m.root[i]
		along := linear.Dot(inRoot, row)
		for j := range i {
			k := Pairs(i) + j
			gradient[k] = (inRoot[j] - along*row[j]) * row[i] * math.Cosh(x[k])
		}
	}
}
