package scenario

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// Window holds what is estimated from a stretch of the factors' changes, each part on first use.
// It is in the units of the changes, so it can serve a later day at other levels.
type Window struct {
	Changes linear.Matrix

	normal, transformed *Gaussian
	kernels             []kernel
	scores              linear.Matrix
	slopes              []float64
	inverses            []*inverse
}

// Normal has the sample's covariance.
func (w *Window) Normal() *Gaussian {
	if w.normal == nil {
		covariance := linear.Covariance(w.Changes)
		deviations := make([]float64, len(covariance))
		for i := range deviations {
			deviations[i] = math.Sqrt(covariance[i][i])
		}
		w.normal = &Gaussian{deviations, dependence.RootOf(linear.UnitDiagonal(covariance))}
	}
	return w.normal
}

// Transformed has the correlation of the normal scores, and the mean slopes for deviations.
func (w *Window) Transformed() *Gaussian {
	if w.transformed == nil {
		w.estimateMargins()
		w.transformed = &Gaussian{w.slopes, dependence.RootOf(linear.Correlation(w.scores))}
	}
	return w.transformed
}

func (w *Window) estimateMargins() {
	if w.kernels != nil {
		return
	}
	w.scores = linear.New(len(w.Changes), w.Changes.Columns())
	for i, sample := range w.Changes {
		w.kernels = append(w.kernels, newKernel(sample))
		w.slopes = append(w.slopes, w.kernels[i].transform(w.scores[i], sample))
	}
}

func (w *Window) inverseMargins() []*inverse {
	if w.inverses == nil {
		w.estimateMargins()
		for i := range w.kernels {
			w.inverses = append(w.inverses, w.kernels[i].inverse())
		}
	}
	return w.inverses
}

// Gaussian is a normal law of the factors' changes, with zero mean.
type Gaussian struct {
	Deviations []float64
	root       dependence.Root
}

// Loadings returns the matrix that takes independent draws, no more than are needed, to the changes times their scales.
func (g *Gaussian) Loadings(scales []float64) linear.Matrix {
	m := make(linear.Matrix, len(g.root))
	for i, row := range g.root {
		for j, x := range row {
			if g.root[j][j] > 0 {
				m[i] = append(m[i], scales[i]*g.Deviations[i]*x)
			}
		}
	}
	return m
}

// Margin returns a factor's bandwidth and mean slope.
func (w *Window) Margin(factor int) (bandwidth, slope float64) {
	w.estimateMargins()
	return w.kernels[factor].bandwidth, w.slopes[factor]
}
