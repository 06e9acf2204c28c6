package numeric

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// MaxDegree is the highest degree whose extremes can be found, which lets that work stay on the stack.
const MaxDegree = 8

// Polynomial holds coefficients from the constant term up.
type Polynomial []float64

// At evaluates the polynomial.
func (p Polynomial) At(x float64) float64 {
	sum := 0.0
	for i := len(p) - 1; i >= 0; i-- {
		sum = sum*x + p[i]
	}
	return sum
}

// WithSlope evaluates the polynomial and its derivative.
func (p Polynomial) WithSlope(x float64) (value, slope float64) {
	for i := len(p) - 1; i >= 0; i-- {
		slope = slope*x + value
		value = value*x + p[i]
	}
	return value, slope
}

// Times returns the product of two polynomials.
func (p Polynomial) Times(q Polynomial) Polynomial {
	product := make(Polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] += a * b
		}
	}
	return product
}

// Octics holds a polynomial of up to MaxDegree in each lane.
type Octics [MaxDegree + 1]vector.Pair

// Low sums the terms up to x³, each lane at its own x. The whole sum would be too long to be inlined into a loop.
func (p *Octics) Low(x, square vector.Pair) vector.Pair {
	return p[1].Mul(x).Add(p[0]).Add(p[3].Mul(x).Add(p[2]).Mul(square))
}

// High sums the rest.
func (p *Octics) High(x, square vector.Pair) vector.Pair {
	return p[8].Mul(square).Add(p[7].Mul(x).Add(p[6])).Mul(square).Add(p[5].Mul(x).Add(p[4])).Mul(square.Mul(square))
}

// differentiate replaces both polynomials by their derivatives.
func (p *Octics) differentiate() {
	p[0], p[1], p[2], p[3] = p[1], p[2].Mul(vector.Both(2)), p[3].Mul(vector.Both(3)), p[4].Mul(vector.Both(4))
	p[4], p[5], p[6], p[7] = p[5].Mul(vector.Both(5)), p[6].Mul(vector.Both(6)), p[7].Mul(vector.Both(7)), p[8].Mul(vector.Both(8))
	p[8] = vector.Both(0)
}

// withSlope evaluates a polynomial whose derivative is in the second lane.
func (p *Octics) withSlope(at float64) (value, slope float64) {
	x, square := vector.Both(at), vector.Both(at*at)
	return vector.Lanes(p.Low(x, square).Add(p.High(x, square)))
}

// Minimum returns the least value on [low, high], and where it is taken.
// The zeros of each derivative separate those of the one before, so none is missed.
func (p Polynomial) Minimum(low, high float64) (value, at float64) {
	var derivatives [MaxDegree]Octics
	for i, above := len(p)-1, 0.0; i >= 0; i, above = i-1, p[i] {
		derivatives[0][i] = vector.Of(p[i], float64(i+1)*above)
	}
	for k := 1; k < len(p)-1; k++ {
		derivatives[k] = derivatives[k-1]
		derivatives[k].differentiate()
	}
	var zeros [MaxDegree + 1]float64
	count := 0
	for k := len(p) - 2; k >= 1; k-- {
		zeros[count] = high
		count = derivatives[k].zerosUpTo(zeros[:count+1], low)
	}
	zeros[count], at = high, low
	value, _ = derivatives[0].withSlope(low)
	for _, x := range zeros[:count+1] {
		if v, _ := derivatives[0].withSlope(x); v < value {
			value, at = v, x
		}
	}
	return p.At(at), at
}

// PlainlyPositive reports whether every Bernstein coefficient on [0, 1] and on [−1, 0] is positive.
// If so the polynomial is too, which this shows in a small part of the time that Minimum takes.
func (p Polynomial) PlainlyPositive() bool {
	var b Octics
	sides := vector.Both(1)
	for k, binomial := range (&[...]float64{1, 8, 28, 56, 70, 56, 28, 8, 1})[:len(p)] {
		b[k], sides = sides.Mul(vector.Both(p[k]/binomial)), sides.Mul(vector.Of(1, -1))
	}
	for range b {
		if above, below := vector.Lanes(b[0]); !(above > 0 && below > 0) {
			return false
		}
		b[0], b[1], b[2], b[3] = b[0].Add(b[1]), b[1].Add(b[2]), b[2].Add(b[3]), b[3].Add(b[4])
		b[4], b[5], b[6], b[7] = b[4].Add(b[5]), b[5].Add(b[6]), b[6].Add(b[7]), b[7].Add(b[8])
	}
	return true
}

// zerosUpTo replaces the ends of the stretches on which the polynomial is monotone by its zeros, and counts those.
func (p *Octics) zerosUpTo(ends []float64, left float64) (found int) {
	atLeft, _ := p.withSlope(left)
	for _, right := range ends {
		atRight, _ := p.withSlope(right)
		if (atLeft < 0) != (atRight < 0) {
			ends[found] = p.zeroBetween(left, right, atLeft < 0)
			found++
		}
		left, atLeft = right, atRight
	}
	return found
}

// zeroBetween is Newton's method inside such a stretch.
func (p *Octics) zeroBetween(left, right float64, rising bool) float64 {
	x := (left + right) / 2
	for range rootIterations {
		at, square := vector.Both(x), vector.Both(x*x)
		value, slope := vector.Lanes(p.Low(at, square).Add(p.High(at, square)))
		if (value < 0) == rising {
			left = x
		} else {
			right = x
		}
		next := x - value/slope
		if !(next >= left && next <= right) {
			next = (left + right) / 2
		}
		if math.Abs(next-x) < 1e-8*(1+math.Abs(x)) {
			return next
		}
		x = next
	}
	return x
}
