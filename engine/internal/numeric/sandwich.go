package numeric

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// Sandwich returns the standard errors of a maximum-likelihood estimate: the roots of the diagonals of H⁻¹ and of
// H⁻¹(Σ scoreₜscoreₜ′)H⁻¹. It takes the lower triangle of H, the Hessian of the negated log-likelihood,
// and one row of scores per parameter. It reports false if H is not positive definite.
// The errors are those of the functions of the estimate whose slopes are the rows of the Jacobian; NaN where those are.
func Sandwich(hessian []float64, scores, jacobian [][]float64) (plain, robust []float64, ok bool) {
	n := len(scores)
	if linear.Cholesky(hessian, n, 0) < n {
		return nil, nil, false
	}
	for _, slopes := range jacobian {
		column := slices.Clone(slopes)
		linear.SolveLower(hessian, column)
		linear.SolveUpper(hessian, column)
		squares := 0.0
		for t := range scores[0] {
			influence := 0.0
			for j, weight := range column {
				influence += weight * scores[j][t]
			}
			squares += influence * influence
		}
		variance := linear.Dot(slopes, column)
		if !Finite(variance+squares) && Finite(linear.Dot(slopes, slopes)) {
			return nil, nil, false
		}
		plain, robust = append(plain, math.Sqrt(variance)), append(robust, math.Sqrt(squares))
	}
	return plain, robust, true
}

// LikelihoodErrors is Sandwich with the derivatives taken by differences, from each observation's term of the
// log-likelihood. The steps should be small beside each parameter's standard error.
func LikelihoodErrors(terms func(x []float64) []float64, at, steps []float64) (plain, robust []float64, ok bool) {
	n := len(at)
	moved := func(i int, di float64, j int, dj float64) []float64 {
		x := append([]float64(nil), at...)
		x[i] += di * steps[i]
		x[j] += dj * steps[j]
		return terms(x)
	}
	hessian, scores := make([]float64, n*n), make([][]float64, n)
	for i := range n {
		scores[i] = moved(i, 1, i, 0)
		for t, below := range moved(i, -1, i, 0) {
			scores[i][t] = (scores[i][t] - below) / (2 * steps[i])
		}
		for j := range i + 1 {
			a, b, c, d := moved(i, 1, j, 1), moved(i, 1, j, -1), moved(i, -1, j, 1), moved(i, -1, j, -1)
			for t := range a {
				hessian[i*n+j] -= (a[t] - b[t] - c[t] + d[t]) / (4 * steps[i] * steps[j])
			}
		}
	}
	return Sandwich(hessian, scores, linear.Identity(n))
}
