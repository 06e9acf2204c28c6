package numeric

import "math"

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

// Minimum returns the least value on [low, high], and where it is taken.
// The zeros of each derivative separate those of the one before, so none is missed.
func (p Polynomial) Minimum(low, high float64) (value, at float64) {
	var derivatives [MaxDegree + 1][MaxDegree + 1]float64
	copy(derivatives[0][:], p)
	for k := 1; k < len(p); k++ {
		for i := range len(p) - k {
			derivatives[k][i] = float64(i+1) * derivatives[k-1][i+1]
		}
	}
	var zeros [MaxDegree + 1]float64
	count := 0
	for k := len(p) - 2; k >= 1; k-- {
		derivative := Polynomial(derivatives[k][:len(p)-k])
		zeros[count] = high
		found := 0
		left, atLeft := low, derivative.At(low)
		for _, right := range zeros[:count+1] {
			atRight := derivative.At(right)
			if (atLeft < 0) != (atRight < 0) {
				zeros[found] = derivative.zeroBetween(left, right, atLeft < 0)
				found++
			}
			left, atLeft = right, atRight
		}
		count = found
	}
	zeros[count] = high
	value, at = p.At(low), low
	for _, x := range zeros[:count+1] {
		if v := p.At(x); v < value {
			value, at = v, x
		}
	}
	return value, at
}

// zeroBetween is Newton's method inside a bracket on which the polynomial is monotone.
func (p Polynomial) zeroBetween(left, right float64, rising bool) float64 {
	x := (left + right) / 2
	for range rootIterations {
		value, slope := p.WithSlope(x)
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
