package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// The passes that a Hermite fit makes over its sample, two values at a time.

func inBothLanes(p *[MaxOrder + 1]float64) (both numeric.Octics) {
	for k, coefficient := range p {
		both[k] = vector.Both(coefficient)
	}
	return both
}

// logTilt is Σ log Σ cₛhₛ(z); it is not finite if the polynomial is not positive at every value.
func logTilt(z, c []float64) float64 {
	p := inPowers(c)
	sum, least := tiltOfFours(vector.Fours(z), new(inBothLanes(&p)))
	for _, x := range z[len(z)&^3:] {
		value := numeric.Polynomial(p[:]).At(x)
		sum, least = sum.Times(value), min(least, value)
	}
	if least < 0 {
		return math.Inf(-1)
	}
	return sum.Log()
}

// tiltOfFours also returns the least value, or zero. It takes four to a step, since the sum's range check is what costs.
//
//go:noinline
func tiltOfFours(z [][2]vector.Pair, p *numeric.Octics) (numeric.LogProduct, float64) {
	sum, least := numeric.NewLogProduct(), vector.Both(0)
	for i := range z {
		x, y := z[i][0], z[i][1]
		xx, yy := x.Mul(x), y.Mul(y)
		a, b := p.Low(x, xx).Add(p.High(x, xx)), p.Low(y, yy).Add(p.High(y, yy))
		first, second := vector.Lanes(a.Mul(b))
		sum, least = sum.Times(first*second), vector.Min(vector.Min(least, a), b)
	}
	return sum, vector.Sum(least)
}

// weightedPowers returns Σ xᵏ/p(x)² for k up to twice the degree, nine at a time so that they stay in registers.
func weightedPowers(z []float64, p *[MaxOrder + 1]float64, degree int) (sums [2*MaxOrder + 1]float64) {
	both := inBothLanes(p)
	for first := 0; first < 2*degree; first += 8 {
		var nine, odd [9]vector.Pair
		ninePowers(&nine, vector.Pairs(z), &both, float64(first/8))
		if len(z)%2 == 1 {
			ninePowers(&odd, []vector.Pair{vector.Both(z[len(z)-1])}, &both, float64(first/8))
		}
		for k := range nine {
			sums[first+k] = vector.Sum(nine[k]) + vector.Sum(odd[k])/2
		}
	}
	return sums
}

// ninePowers gives the sums for k from 0 if upper is 0, and from 8 if it is 1.
//
//go:noinline
func ninePowers(sums *[9]vector.Pair, z []vector.Pair, p *numeric.Octics, upper float64) {
	var s0, s1, s2, s3, s4, s5, s6, s7, s8 vector.Pair
	low, high := vector.Both(1-upper), vector.Both(upper)
	for _, x := range z {
		square := x.Mul(x)
		fourth := square.Mul(square)
		root := low.Add(high.Mul(fourth)).Div(p.Low(x, square).Add(p.High(x, square)))
		w := root.Mul(root)
		w1, w4 := w.Mul(x), w.Mul(fourth)
		w5 := w4.Mul(x)
		s0, s1, s2, s3 = s0.Add(w), s1.Add(w1), s2.Add(w.Mul(square)), s3.Add(w1.Mul(square))
		s4, s5, s6, s7, s8 = s4.Add(w4), s5.Add(w5), s6.Add(w4.Mul(square)), s7.Add(w5.Mul(square)), s8.Add(w4.Mul(fourth))
	}
	*sums = [9]vector.Pair{s0, s1, s2, s3, s4, s5, s6, s7, s8}
}
