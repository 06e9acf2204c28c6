package linear

import (
	"math"
	"slices"
	"testing"
)

func TestRowKernelsMatchPlainLoopsAtEveryLength(t *testing.T) {
	for n := range 27 {
		rows := random(3, n)
		x, y, start := rows[0], rows[1], rows[2]
		scaled, products, rescaled, filled := slices.Clone(start), slices.Clone(start), make([]float64, n), make([]float64, n)
		AddScaled(scaled, 0.3, x)
		AddScaledProducts(products, 0.3, x, y)
		Rescale(rescaled, x, 0.7, 3)
		Fill(filled, 5)
		dot := 0.0
		for i := range n {
			dot += x[i] * y[i]
			got := []float64{scaled[i], products[i], rescaled[i], filled[i]}
			for k, want := range []float64{start[i] + 0.3*x[i], start[i] + 0.3*x[i]*y[i], (x[i] - 0.7) * 3, 5} {
				if !(math.Abs(got[k]-want) < 1e-14) {
					t.Errorf("kernel %d, place %d of %d: got %v, want %v", k, i, n, got[k], want)
				}
			}
		}
		if got := Dot(x, y); !(math.Abs(got-dot) < 1e-13) {
			t.Errorf("Dot of %d: got %v, want %v", n, got, dot)
		}
	}
}
