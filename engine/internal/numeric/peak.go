package numeric

import "math"

// Peak finds the maximum of f between low and high to within tolerance, starting from guess (Brent's method).
// A maximum at an end is returned exactly there.
func Peak(f func(float64) float64, low, guess, high, tolerance float64) (at, value float64) {
	const golden = 0.3819660112501051
	a, b := low, high
	x, fx := guess, f(guess)
	w, fw, v, fv := x, fx, x, fx // the second and third best points
	var step, previous float64
	for max(x-a, b-x) > 2*tolerance {
		r, q := (x-w)*(fx-fv), (x-v)*(fx-fw)
		vertex := ((x-w)*r - (x-v)*q) / (2 * (q - r))
		wider := b - x
		if x-a > wider {
			wider = a - x
		}
		switch {
		case !(math.Abs(vertex) < math.Abs(previous)/2 && x+vertex > a && x+vertex < b):
			previous, step = wider, golden*wider
		case min(x+vertex-a, b-x-vertex) < 2*tolerance:
			previous, step = step, math.Copysign(tolerance, wider)
		default:
			previous, step = step, vertex
		}
		u := x + math.Copysign(max(math.Abs(step), tolerance), step)
		fu := f(u)
		worse := u
		switch {
		case fu >= fx:
			worse, v, fv, w, fw, x, fx = x, w, fw, x, fx, u, fu
		case fu >= fw || w == x:
			v, fv, w, fw = w, fw, u, fu
		case fu >= fv || v == x || v == w:
			v, fv = u, fu
		}
		if worse < x {
			a = worse
		} else {
			b = worse
		}
	}
	for _, end := range []float64{low, high} {
		if math.Abs(x-end) <= 2*tolerance {
			return end, f(end)
		}
	}
	return x, fx
}
