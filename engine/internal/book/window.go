package book

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// window holds what is estimated from a stretch of the factors' changes, each part on first use.
// It is in the units of the changes, so it can serve a later day at other levels.
type window struct {
	changes linear.Matrix

	normal, transformed *gaussian
	kernels             []kernel
	scores              linear.Matrix
	slopes              []float64
	inverses            []*inverse
}

func newWindow(factors []Factor, from, to int) *window {
	w := &window{changes: make(linear.Matrix, len(factors))}
	for i, f := range factors {
		w.changes[i] = f.Changes[from:to]
	}
	return w
}

// normalLaw has the sample's covariance.
func (w *window) normalLaw() *gaussian {
	if w.normal == nil {
		covariance := linear.Covariance(w.changes)
		deviations := make([]float64, len(covariance))
		for i := range deviations {
			deviations[i] = math.Sqrt(covariance[i][i])
		}
		w.normal = newGaussian(linear.UnitDiagonal(covariance), deviations)
	}
	return w.normal
}

// transformedLaw has the correlation of the normal scores, and the mean slopes for deviations.
func (w *window) transformedLaw() *gaussian {
	if w.transformed == nil {
		w.estimateMargins()
		w.transformed = newGaussian(linear.Correlation(w.scores), w.slopes)
	}
	return w.transformed
}

func (w *window) estimateMargins() {
	if w.kernels != nil {
		return
	}
	w.scores = linear.New(len(w.changes), w.changes.Columns())
	for i, sample := range w.changes {
		w.kernels = append(w.kernels, newKernel(sample))
		w.slopes = append(w.slopes, w.kernels[i].transform(w.scores[i], sample))
	}
}

func (w *window) inverseMargins() []*inverse {
	if w.inverses == nil {
		w.estimateMargins()
		for i := range w.kernels {
			w.inverses = append(w.inverses, w.kernels[i].inverse())
		}
	}
	return w.inverses
}

// gaussian is a normal law of the factors with zero mean. Its correlation may be singular.
type gaussian struct {
	deviations []float64
	// lower·lowerᵀ is the correlation of the factors taken in this order. Its columns from rank on are zero.
	lower linear.Matrix
	order []int
	rank  int
}

// newGaussian factors the correlation by Cholesky's method with pivoting, which stops at the rank:
// repeated factors, or more factors than days, need no repair.
func newGaussian(correlation linear.Matrix, deviations []float64) *gaussian {
	const unexplainedFloor = 1e-13
	n := len(correlation)
	g := &gaussian{deviations: deviations, lower: linear.New(n, n), order: make([]int, n)}
	unexplained := make([]float64, n)
	for i := range n {
		g.order[i], unexplained[i] = i, 1
	}
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if unexplained[g.order[i]] > unexplained[g.order[pivot]] {
				pivot = i
			}
		}
		if unexplained[g.order[pivot]] < unexplainedFloor {
			break
		}
		g.order[k], g.order[pivot] = g.order[pivot], g.order[k]
		g.lower[k], g.lower[pivot] = g.lower[pivot], g.lower[k]
		g.lower[k][k] = math.Sqrt(unexplained[g.order[k]])
		for i := k + 1; i < n; i++ {
			cell := (correlation[g.order[i]][g.order[k]] - linear.Dot(g.lower[i][:k], g.lower[k])) / g.lower[k][k]
			g.lower[i][k] = cell
			unexplained[g.order[i]] -= cell * cell
		}
		g.rank++
	}
	return g
}

// correlate turns independent draws, a row for each path, into standard normal scores, a row for each factor.
func (g *gaussian) correlate(scores, draws linear.Matrix) {
	ordered := make(linear.Matrix, len(scores))
	for k, factor := range g.order {
		ordered[k] = scores[factor]
	}
	linear.LowerCrossInto(ordered, g.lower, draws)
}

// loadings returns the matrix that takes rank independent draws to the factors' moves, each multiplied by its scale.
func (g *gaussian) loadings(scales []float64) linear.Matrix {
	m := linear.New(len(g.order), g.rank)
	for k, factor := range g.order {
		linear.AddScaled(m[factor], scales[factor]*g.deviations[factor], g.lower[k])
	}
	return m
}
