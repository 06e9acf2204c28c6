package numeric

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

func TestGaussLegendreAgreesWithGonum(t *testing.T) {
	for _, n := range []int{2, 7, 16, 64, 200} {
		got, want := make([]float64, 2*n), make([]float64, 2*n)
		GaussLegendre(got[:n], got[n:])
		quad.Legendre{}.FixedLocations(want[:n], want[n:], 0, 1)
		if !floats.EqualApprox(got, want, 1e-15) {
			t.Errorf("%d nodes: got %v, want %v", n, got, want)
		}
	}
}
