package numeric

import "math"

const rootIterations = 200

// Root finds a zero of f between a and b, where f has opposite signs, to within tolerance (Brent's method).
func Root(f func(float64) float64, a, b, tolerance float64) float64 {
	fa, fb := f(a), f(b)
	c, fc := a, fa
	step, previous := b-a, b-a
	for range rootIterations {
		if (fb > 0) == (fc > 0) {
			c, fc, step, previous = a, fa, b-a, b-a
		}
		if math.Abs(fc) < math.Abs(fb) {
			a, b, c, fa, fb, fc = b, c, b, fb, fc, fb
		}
		least, half := 4e-16*math.Abs(b)+tolerance/2, (c-b)/2
		if math.Abs(half) <= least || fb == 0 {
			break
		}
		guess := -fb * (b - a) / (fb - fa)
		if a != c { // inverse quadratic interpolation
			guess = (a-b)*fb*fc/((fa-fb)*(fa-fc)) + (c-b)*fa*fb/((fc-fa)*(fc-fb))
		}
		if share := guess / half; share > 0 && share < 1.5 && math.Abs(guess) < math.Abs(previous)/2 {
			previous, step = step, guess
		} else {
			previous, step = half, half
		}
		a, fa = b, fb
		b += math.Copysign(max(math.Abs(step), least), half)
		fb = f(b)
	}
	return b
}

// Invert solves f(x) = target for an increasing f that also gives its slope, starting from guess.
// Newton's steps are kept inside the bracket found so far; until there is one, they are held to a reach that doubles.
func Invert(f func(x float64) (value, slope float64), target, guess, reach float64) float64 {
	low, high := math.Inf(-1), math.Inf(1)
	x, scale, last := guess, reach, math.Inf(1)
	for range rootIterations {
		value, slope := f(x)
		if value == target {
			break
		}
		if value < target {
			low = x
		} else {
			high = x
		}
		step := (target - value) / slope
		size := scale + math.Abs(x)
		if slope > 0 && math.Abs(step) < 1e-10*size {
			return x + step
		}
		open := math.IsInf(high-low, 0)
		if open && (slope <= 0 || !(math.Abs(step) < reach)) {
			step = math.Copysign(reach, target-value)
			reach *= 2
		} else if !open && (!(x+step > low && x+step < high) || math.Abs(step) > last/2) {
			step = (low+high)/2 - x
		}
		x += step
		if last = math.Abs(step); last < 1e-15*size {
			break
		}
	}
	return x
}
