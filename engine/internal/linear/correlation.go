package linear

import "math"

// eigenvalueFloor is the least eigenvalue that a correlation matrix keeps without repair.
const eigenvalueFloor = 1e-8

// Covariance returns the sample covariance of the rows, with divisor n − 1.
func Covariance(series Matrix) Matrix {
	n := float64(series.Columns())
	scale := 1 / math.Sqrt(n-1)
	centred := New(len(series), series.Columns())
	for i, row := range series {
		sum := 0.0
		for _, x := range row {
			sum += x - row[0] // so that a constant row centres to exact zeros
		}
		Rescale(centred[i], row, row[0]+sum/n, scale)
	}
	return Gram(centred)
}

// Correlation returns the sample correlation of the rows. A constant row is correlated with nothing.
func Correlation(series Matrix) Matrix { return UnitDiagonal(Covariance(series)) }

// UnitDiagonal rescales a covariance matrix, in place, to its correlations, and returns it.
func UnitDiagonal(m Matrix) Matrix {
	scales := make([]float64, len(m))
	for i := range m {
		if m[i][i] > 0 {
			scales[i] = 1 / math.Sqrt(m[i][i])
		}
	}
	for i, row := range m {
		for j := range row {
			row[j] *= scales[i] * scales[j]
			if math.Abs(row[j]) > 1 {
				row[j] = math.Copysign(1, row[j])
			}
		}
		row[i] = 1
	}
	return m
}

// Repair returns a correlation matrix as it is if it is positive definite. Otherwise it returns a copy
// with the eigenvalues floored at 1e-8 and the unit diagonal restored, which Cholesky can factor.
func Repair(r Matrix) (sound Matrix, repaired bool) {
	shifted := r.Clone()
	for i, row := range shifted {
		row[i] -= eigenvalueFloor
	}
	if _, rank := Root(shifted, 0); rank == len(r) {
		return r, false
	}
	spectrum := Eigen(r)
	for k, value := range spectrum.Values {
		spectrum.Values[k] = max(value, eigenvalueFloor)
	}
	return UnitDiagonal(spectrum.Power(1)), true
}
