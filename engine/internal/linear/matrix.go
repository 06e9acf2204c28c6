// Package linear holds the dense matrix work of portfolios and books: products, correlations, roots.
//
// gonum's pure-Go kernels are several times slower in WebAssembly, where calls and short loops are dear;
// the package's benchmarks time the two side by side, and its tests hold it to gonum.
package linear

// Matrix is a list of rows of one length. A set of series is a matrix as it stands: one row a series.
type Matrix [][]float64

// New returns a matrix of zeros, in one allocation.
func New(rows, columns int) Matrix {
	cells := make([]float64, rows*columns)
	m := make(Matrix, rows)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// Identity returns the unit matrix.
func Identity(n int) Matrix {
	m := New(n, n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// Columns is the length of a row.
func (m Matrix) Columns() int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

// Clone returns a copy.
func (m Matrix) Clone() Matrix {
	c := New(len(m), m.Columns())
	for i, row := range m {
		copy(c[i], row)
	}
	return c
}

// Transpose returns mᵀ.
func (m Matrix) Transpose() Matrix {
	t := New(m.Columns(), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

// Among returns the rows and columns of a square matrix that have the given indices.
func (m Matrix) Among(indices []int) Matrix {
	part := New(len(indices), len(indices))
	for k, i := range indices {
		for l, j := range indices {
			part[k][l] = m[i][j]
		}
	}
	return part
}

// Apply returns m·x.
func (m Matrix) Apply(x []float64) []float64 {
	y := make([]float64, len(m))
	for i, row := range m {
		y[i] = Dot(row, x)
	}
	return y
}

// Combine returns Σ weights[i]·m[i], which is mᵀ·weights.
func (m Matrix) Combine(weights []float64) []float64 {
	sum := make([]float64, m.Columns())
	for i, row := range m {
		if weights[i] != 0 {
			AddScaled(sum, weights[i], row)
		}
	}
	return sum
}
