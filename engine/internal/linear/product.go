package linear

import (
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// panelCells is how many numbers of the second factor are swept at a time, so that they stay in the cache.
const panelCells = 1 << 16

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

// A tile is 4 × 4 cells, as many sums as stay in registers. Each cell is summed in the order of its terms,
// so it does not depend on the cells around it.
const tileSize = 4

// panel holds a tile's rows of one factor side by side.
type panel [][2]vector.Pair

// rooms spares the collector the panels of each block of scenarios.
var rooms = sync.Pool{New: func() any { return new([]float64) }}

// sweep covers out with tiles. One that hangs over the edge repeats the last row.
func sweep(out, a, b Matrix, skip shape) {
	inner := a.Columns()
	width := (min(panelCells/max(inner, 1), len(b))/tileSize + 1) * tileSize
	room := rooms.Get().(*[]float64)
	defer rooms.Put(room)
	size := (width+tileSize)*inner + tileSize*width
	*room = slices.Grow((*room)[:0], size)[:size]
	sums, panels := (*room)[:tileSize*width], panel(vector.Fours((*room)[tileSize*width:]))
	ofA, ofB := panels[:inner], panels[inner:]
	for from := 0; from < len(b); from += width {
		end := min(from+width, len(b))
		for j := from; j < end; j += tileSize {
			ofB[(j-from)/tileSize*inner:][:inner].pack(b[j:end])
		}
		for i := 0; i < len(a); i += tileSize {
			below, to, terms := min(i+tileSize, len(a)), end, inner
			switch skip {
			case lowerResult:
				to = max(min(to, below), from)
			case lowerFactor:
				terms = below
			case fullRows:
			}
			ofA[:terms].pack(a[i:below])
			for t := 0; t*tileSize < to-from; t++ {
				ofA[:terms].tile(ofB[t*inner:][:terms], vector.Fours(sums)[t:], width/tileSize)
			}
			for r, row := range out[i:below] {
				copy(row[from:to], sums[r*width:])
			}
		}
	}
}

func (p panel) pack(rows Matrix) {
	last := len(rows) - 1
	p.interleave(rows[0], rows[min(1, last)], rows[min(2, last)], rows[min(3, last)])
}

//go:noinline
func (p panel) interleave(a, b, c, d []float64) {
	a, b, c, d = a[:len(p)], b[:len(p)], c[:len(p)], d[:len(p)]
	for k := range p {
		p[k][0], p[k][1] = vector.Of(a[k], b[k]), vector.Of(c[k], d[k])
	}
}

// tile writes the products of its four rows with another's four, as rows that are a stride apart.
func (p panel) tile(q panel, out [][2]vector.Pair, stride int) {
	late := p[:cap(p)][:len(q)]
	var ax, ay, bx, by, cx, cy, dx, dy vector.Pair
	for k := range p {
		x, y := q[k][0], q[k][1]
		a, b := vector.Lanes(p[k][0])
		ax, ay = ax.Add(vector.Both(a).Mul(x)), ay.Add(vector.Both(a).Mul(y))
		bx, by = bx.Add(vector.Both(b).Mul(x)), by.Add(vector.Both(b).Mul(y))
		cd := late[k][1]
		c, d := vector.Lanes(cd)
		cx, cy = cx.Add(vector.Both(c).Mul(x)), cy.Add(vector.Both(c).Mul(y))
		dx, dy = dx.Add(vector.Both(d).Mul(x)), dy.Add(vector.Both(d).Mul(y))
	}
	a, b, c, d := &out[0], &out[stride], &out[2*stride], &out[3*stride]
	a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1] = ax, ay, bx, by, cx, cy, dx, dy
}
