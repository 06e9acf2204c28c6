package linear

// panelCells is how many numbers of the second factor are swept at a time, so that they stay in the cache.
const panelCells = 1 << 15

// fewRows is the inner size up to which adding whole rows beats transposing for the tiles.
const fewRows = 6

// Product returns a·b.
func Product(a, b Matrix) Matrix { return product(a, b, fullRows) }

// LowerProduct returns l·b for a lower triangular l, in half the time of Product.
func LowerProduct(l, b Matrix) Matrix { return product(l, b, lowerFactor) }

func product(a, b Matrix, skip shape) Matrix {
	if len(b) > fewRows {
		out := New(len(a), b.Columns())
		sweep(out, a, b.Transpose(), skip)
		return out
	}
	out := make(Matrix, len(a))
	for i, row := range a {
		out[i] = b.Combine(row)
	}
	return out
}

// Cross returns a·bᵀ: the dot product of each row of a with each row of b.
func Cross(a, b Matrix) Matrix {
	out := New(len(a), len(b))
	CrossInto(out, a, b)
	return out
}

// CrossInto writes a·bᵀ into out, which must not overlap a or b.
func CrossInto(out, a, b Matrix) { sweep(out, a, b, fullRows) }

// LowerCrossInto writes l·bᵀ into out for a lower triangular l, in half the time of CrossInto.
// With a Cholesky factor and one row of b for each path, out has one row of correlated draws for each variable.
func LowerCrossInto(out, l, b Matrix) { sweep(out, l, b, lowerFactor) }

// Gram returns a·aᵀ.
func Gram(a Matrix) Matrix {
	out := New(len(a), len(a))
	sweep(out, a, a, lowerResult)
	return Mirror(out)
}

// Mirror copies the lower triangle of m onto the upper, and returns m.
func Mirror(m Matrix) Matrix {
	for i, row := range m {
		for j := range i {
			m[j][i] = row[j]
		}
	}
	return m
}

// shape says which part of a product can be skipped.
type shape int

const (
	fullRows shape = iota
	lowerFactor
	lowerResult
)

// sweep covers out with tiles of 4 × 2 cells. A tile that hangs over the edge repeats the last row.
func sweep(out, a, b Matrix, skip shape) {
	panel := max(panelCells/max(a.Columns(), 1), 2) &^ 1
	last := len(a) - 1
	for from := 0; from < len(b); from += panel {
		for i := 0; i <= last; i += 4 {
			i1, i2, i3 := min(i+1, last), min(i+2, last), min(i+3, last)
			to, first := min(from+panel, len(b)), a[i]
			switch skip {
			case lowerResult:
				to = min(to, i3+1)
			case lowerFactor:
				first = first[:i3+1]
			case fullRows:
			}
			for j := from; j < to; j += 2 {
				j1 := min(j+1, to-1)
				out[i][j], out[i1][j], out[i2][j], out[i3][j], out[i][j1], out[i1][j1], out[i2][j1], out[i3][j1] =
					tile(first, a[i1], a[i2], a[i3], b[j], b[j1])
			}
		}
	}
}

// tile makes eight dot products from six rows, which is as many sums as stay in registers.
func tile(a, b, c, d, x, y []float64) (ax, bx, cx, dx, ay, by, cy, dy float64) {
	n := len(a)
	b, c, d, x, y = b[:n], c[:n], d[:n], x[:n], y[:n]
	k := 0
	for ; k < n-1; k += 2 {
		u, v := x[k], y[k]
		ax, ay = ax+a[k]*u, ay+a[k]*v
		bx, by = bx+b[k]*u, by+b[k]*v
		cx, cy = cx+c[k]*u, cy+c[k]*v
		dx, dy = dx+d[k]*u, dy+d[k]*v
		u, v = x[k+1], y[k+1]
		ax, ay = ax+a[k+1]*u, ay+a[k+1]*v
		bx, by = bx+b[k+1]*u, by+b[k+1]*v
		cx, cy = cx+c[k+1]*u, cy+c[k+1]*v
		dx, dy = dx+d[k+1]*u, dy+d[k+1]*v
	}
	if k < n {
		u, v := x[k], y[k]
		return ax + a[k]*u, bx + b[k]*u, cx + c[k]*u, dx + d[k]*u, ay + a[k]*v, by + b[k]*v, cy + c[k]*v, dy + d[k]*v
	}
	return ax, bx, cx, dx, ay, by, cy, dy
}
