package linear

import (
	"math"
	"slices"
)

// Cholesky factors the n × n row-major matrix a as L·Lᵀ in place, using only its lower triangle, and returns its rank.
// A row that the earlier ones explain to within floor gets a column of zeros, so a is positive definite if the rank is n.
// The fitters solve a system of under ten unknowns at every step, where gonum's allocations would cost more than the arithmetic.
func Cholesky(a []float64, n int, floor float64) (rank int) {
	for i := range n {
		row := a[i*n : i*n+i+1]
		for j := range row {
			sum := row[j]
			for k, above := range a[j*n : j*n+j] {
				sum -= row[k] * above
			}
			switch pivot := a[j*n+j]; {
			case j < i && pivot > 0:
				row[j] = sum / pivot
			case j == i && sum > floor:
				row[j], rank = math.Sqrt(sum), rank+1
			default:
				row[j] = 0
			}
		}
	}
	return rank
}

// Root returns the Cholesky factor of m as a new matrix, with its rank.
func Root(m Matrix, floor float64) (l Matrix, rank int) {
	n, cells := len(m), slices.Concat(m...)
	rank = Cholesky(cells, n, floor)
	for i := range n {
		l = append(l, cells[i*n:(i+1)*n])
		clear(l[i][i+1:])
	}
	return l, rank
}

// SolveLower replaces x by L⁻¹x, for a lower triangle laid out as Cholesky leaves it.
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

// InvertLower returns the inverse of a lower triangular matrix.
func InvertLower(l Matrix) Matrix {
	inverse := Identity(len(l))
	for i, row := range inverse {
		for k := range i {
			AddScaled(row[:k+1], -l[i][k], inverse[k])
		}
		for j := range i + 1 {
			row[j] /= l[i][i]
		}
	}
	return inverse
}
