package numeric

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

func TestFillNormalFollowsTheNormalLaw(t *testing.T) {
	draws := make([]float64, 2_000_000)
	FillNormal(Stream(1), draws)
	n := float64(len(draws))
	for _, x := range []float64{-4.2, -3.7, -3, -2.33, -1, -0.1, 0, 0.2, 1.5, 3.3, 3.9} {
		below := 0.0
		for _, draw := range draws {
			if draw <= x {
				below++
			}
		}
		if p := math.Erfc(-x/math.Sqrt2) / 2; math.Abs(below-n*p) > 3.5*math.Sqrt(n*p*(1-p)) {
			t.Errorf("%v draws are at most %v, want about %.0f", below, x, n*p)
		}
	}
	if linked := linear.Dot(draws[1:], draws) / math.Sqrt(n); math.Abs(linked) > 3.5 {
		t.Errorf("neighbouring draws are correlated by %.1f standard errors", linked)
	}
}
