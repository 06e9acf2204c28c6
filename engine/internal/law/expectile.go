package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Expectile returns the e at which p·E[(X − e)₊] = (1 − p)·E[(e − X)₊], for 0 < p ≤ ½; NaN if the law has no mean.
// The gap (1 − 2p)·Shortfall(e) + p(e − mean) is convex and rises, so Newton's steps close in from above.
func Expectile(l Law, p float64) float64 {
	mean := Mean(l)
	if !numeric.Finite(mean) {
		return math.NaN()
	}
	e := mean
	for range 100 {
		step := ((1-2*p)*l.Shortfall(e) + p*(e-mean)) / ((1-2*p)*l.CDF(e) + p)
		e -= step
		if !(math.Abs(step) > 1e-12*(mean-e)) {
			break
		}
	}
	return e
}
