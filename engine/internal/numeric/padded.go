package numeric

import "github.com/tailgauge/tailgauge/engine/internal/vector"

// A search's vectors and rows are padded with zeros to a whole number of eights. Most searches have no more unknowns
// than that, so an operation on a row is one turn of a loop, where a turn for each cell took a sixth of a backtest.

// padded is the length of such a row of n numbers.
func padded(n int) int { return (n + 7) &^ 7 }

// lanesOf views a row, with its padding.
func lanesOf(row []float64) []vector.Eight { return vector.Eights(row[:cap(row)]) }

// inner is the inner product of two rows.
func inner(x, y []vector.Eight) float64 {
	sum := x[0].Dot(&y[0])
	for i := 1; i < len(x); i++ {
		sum = sum.Add(x[i].Dot(&y[i]))
	}
	return vector.Sum(sum)
}

// square is a matrix of padded rows, end to end.
type square []float64

// times writes its product with x.
func (m square) times(out, x []float64) {
	rows, xs := vector.Eights(m), lanesOf(x)
	for i := range out {
		row := rows[i*len(xs):]
		sum := xs[0].Dot(&row[0])
		for j := 1; j < len(xs); j++ {
			sum = sum.Add(xs[j].Dot(&row[j]))
		}
		out[i] = vector.Sum(sum)
	}
}

// addOuter adds x·x′/divisor.
func (m square) addOuter(x []float64, divisor float64) {
	rows, xs := vector.Eights(m), lanesOf(x)
	for i, j := 0, 0; len(rows) > 0; rows = rows[1:] {
		rows[0].Add(vector.Both(x[i]/divisor), &xs[j])
		if j++; j == len(xs) {
			i, j = i+1, 0
		}
	}
}

// solve finds the x, zero where it is held, that meets the other rows of m·x = b. It works by elimination, which
// uses up m and b, and reports whether those rows are positive definite.
func (m square) solve(x, b []float64, held []bool) bool {
	rows, xs, stride := vector.Eights(m), lanesOf(x), cap(x)
	for k := range b {
		if held[k] {
			continue
		}
		if !(m[k*stride+k] > 0) {
			return false
		}
		m.eliminate(b, k, stride)
	}
	clear(xs)
	for k := len(b) - 1; k >= 0; k-- {
		if !held[k] {
			x[k] = (b[k] - inner(xs, rows[k*len(xs):])) / m[k*stride+k]
		}
	}
	return true
}

// eliminate takes row k out of those below it.
func (m square) eliminate(b []float64, k, stride int) {
	rows, width, inverse := vector.Eights(m), stride/8, -1/m[k*stride+k]
	for i := k + 1; i < len(b); i++ {
		share := m[i*stride+k] * inverse
		b[i] += share * b[k]
		rows[(i+1)*width-1].Add(vector.Both(share), &rows[(k+1)*width-1])
		for j := k / 8; j < width-1; j++ {
			rows[i*width+j].Add(vector.Both(share), &rows[k*width+j])
		}
	}
}
