package law

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func TestHermiteSumsMatchPlainLoopsAtEveryLength(t *testing.T) {
	c := []float64{1, 0, 0, -0.05, 0.15, 0.01, 0.05, 0, 0.04}
	p := inPowers(c)
	for n := 1; n <= 11; n++ {
		z := make([]float64, n)
		numeric.FillNormal(numeric.Stream(1, n), z)
		logs, want := 0.0, [2*MaxOrder + 1]float64{}
		for _, x := range z {
			value := numeric.Polynomial(p[:]).At(x)
			logs += math.Log(value)
			for k := range want {
				want[k] += math.Pow(x, float64(k)) / (value * value)
			}
		}
		if got := logTilt(z, c); !(math.Abs(got-logs) < 1e-13) {
			t.Errorf("logTilt of %d: got %v, want %v", n, got, logs)
		}
		for k, got := range weightedPowers(z, &p, MaxOrder) {
			if !(math.Abs(got-want[k]) < 1e-12*(1+math.Abs(want[k]))) {
				t.Errorf("power %d of %d: got %v, want %v", k, n, got, want[k])
			}
		}
		// 1 + h₄ is negative near √3, and two such values would make a positive product.
		z[0], z[n-1] = 1.7, 1.7
		if got := logTilt(z, []float64{1, 0, 0, 0, 1}); !math.IsInf(got, -1) {
			t.Errorf("logTilt of %d with a negative value: got %v", n, got)
		}
	}
}
