package numeric

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// LogProduct sums logarithms by multiplying their arguments and taking one logarithm at the end,
// which in WebAssembly is several times as fast. Each factor must lie within 1e±150.
type LogProduct struct {
	mantissa float64
	shifts   int
}

// NewLogProduct returns an empty sum.
func NewLogProduct() LogProduct { return LogProduct{mantissa: 1} }

// Times returns the sum with log x added. It is small enough to be inlined, so hot loops stay free of calls.
func (p LogProduct) Times(x float64) LogProduct {
	p.mantissa *= x
	if p.mantissa > 0x1p500 {
		return LogProduct{p.mantissa * 0x1p-500, p.shifts + 1}
	}
	if p.mantissa < 0x1p-500 {
		return LogProduct{p.mantissa * 0x1p500, p.shifts - 1}
	}
	return p
}

// Log returns the sum.
func (p LogProduct) Log() float64 { return math.Log(p.mantissa) + float64(p.shifts)*500*math.Ln2 }

// MeanDeviation returns the mean and the deviation with divisor n, in one pass. Equal values give exactly zero.
func MeanDeviation(xs []float64) (mean, deviation float64) {
	origin := xs[0]
	sum, squares := shiftedSums(vector.Eights(xs), vector.Both(origin))
	for _, x := range xs[len(xs)&^7:] {
		x -= origin
		sum += x
		squares += x * x
	}
	n := float64(len(xs))
	return origin + sum/n, math.Sqrt(max(squares-sum*sum/n, 0) / n)
}

//go:noinline
func shiftedSums(xs []vector.Eight, origin vector.Pair) (sum, squares float64) {
	var first, second vector.Pair
	for i := range xs {
		a, b, c, d := xs[i][0].Sub(origin), xs[i][1].Sub(origin), xs[i][2].Sub(origin), xs[i][3].Sub(origin)
		first, second = first.Add(a.Add(b).Add(c.Add(d))), second.Add(a.Mul(a).Add(b.Mul(b)).Add(c.Mul(c).Add(d.Mul(d))))
	}
	return vector.Sum(first), vector.Sum(second)
}

// Standardise returns (x − mean)/deviation, with divisor n.
func Standardise(xs []float64) (z []float64, mean, deviation float64) {
	z = make([]float64, len(xs))
	mean, deviation = StandardiseInto(z, xs)
	return z, mean, deviation
}

// StandardiseInto is Standardise with the room for its answer given.
func StandardiseInto(z, xs []float64) (mean, deviation float64) {
	mean, deviation = MeanDeviation(xs)
	linear.Rescale(z, xs, mean, 1/deviation)
	return mean, deviation
}

// Extremes returns the least and the greatest value. slices.Min and slices.Max make a call for each in WebAssembly.
func Extremes(xs []float64) (low, high float64) {
	low, high = extremesOfEights(vector.Eights(xs), vector.Both(xs[0]))
	for _, x := range xs[len(xs)&^7:] {
		if x < low {
			low = x
		} else if x > high {
			high = x
		}
	}
	return low, high
}

//go:noinline
func extremesOfEights(xs []vector.Eight, first vector.Pair) (low, high float64) {
	lows, highs := first, first
	for i := range xs {
		x := &xs[i]
		lows = vector.Min(vector.Min(vector.Min(vector.Min(lows, x[0]), x[1]), x[2]), x[3])
		highs = vector.Max(vector.Max(vector.Max(vector.Max(highs, x[0]), x[1]), x[2]), x[3])
	}
	return vector.Least(lows), vector.Greatest(highs)
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }
