package law

import (
	"math"
	"testing"
)

// Table 1 of Date and Bustreo, whose ranks are rounded a little differently.
func TestIntervalRanksMatchThePaper(t *testing.T) {
	for n, ranks := range map[int][4]int{
		500: {15, 35, 1, 10}, 1000: {37, 64, 4, 17}, 10_000: {457, 544, 81, 120},
		50_000: {2404, 2597, 456, 545}, 100_000: {4865, 5136, 938, 1063},
	} {
		for i, p := range []float64{0.05, 0.01} {
			worst, mildest := intervalRanks(n, p)
			if math.Abs(float64(worst-ranks[2*i])) > 1 || math.Abs(float64(mildest-ranks[2*i+1])) > 1 {
				t.Errorf("%d paths at %g: ranks %d and %d, want %v", n, p, worst, mildest, ranks)
			}
		}
	}
}
