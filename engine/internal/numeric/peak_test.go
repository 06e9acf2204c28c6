package numeric

import (
	"math"
	"testing"
)

func TestPeak(t *testing.T) {
	calls := 0
	at, _ := Peak(func(x float64) float64 { calls++; return math.Log(x) - x/3 }, 0.1, 1, 10, 1e-7)
	if math.Abs(at-3) > 1e-6 || calls > 20 {
		t.Errorf("found %v in %d calls, want 3 in at most 20", at, calls)
	}
	if at, value := Peak(math.Sqrt, 1, 2, 4, 1e-6); at != 4 || value != 2 {
		t.Errorf("a rising function peaks at %v with %v, want its end", at, value)
	}
}
