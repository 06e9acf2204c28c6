package numeric

import "math"

// Cholesky factors the n × n row-major matrix a as LL′ in place, using only its lower triangle,
// and reports whether it is positive definite. The fitters solve a system of under ten unknowns
// at every step, where gonum's allocations would cost more than the arithmetic.
func Cholesky(a []float64, n int) bool {
	for i := range n {
		row := a[i*n : i*n+i+1]
		for j := range row {
			sum := row[j]
			for k, above := range a[j*n : j*n+j] {
				sum -= row[k] * above
			}
			switch {
			case j < i:
				row[j] = sum / a[j*n+j]
			case sum > 0:
				row[j] = math.Sqrt(sum)
			default:
				return false
			}
		}
	}
	return true
}

// SolveLower replaces x by L⁻¹x.
func SolveLower(l, x []float64) {
	n := len(x)
	for i := range x {
		sum := x[i]
		for k, v := range l[i*n : i*n+i] {
			sum -= v * x[k]
		}
		x[i] = sum / l[i*n+i]
	}
}

// SolveUpper replaces x by L′⁻¹x.
func SolveUpper(l, x []float64) {
	n := len(x)
	for i := n - 1; i >= 0; i-- {
		x[i] /= l[i*n+i]
		for k, v := range l[i*n : i*n+i] {
			x[k] -= v * x[i]
		}
	}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
