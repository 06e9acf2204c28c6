package linear

import (
	"cmp"
	"math"
	"slices"
)

// Spectrum is the eigendecomposition of a symmetric matrix.
type Spectrum struct {
	Values  []float64 // ascending
	Vectors Matrix    // row k is the unit eigenvector of Values[k]
}

// Eigen decomposes a finite symmetric matrix by Householder reduction and the implicit QL method.
func Eigen(m Matrix) Spectrum {
	work := m.Clone()
	unit := normalise(work)
	diagonal, off := tridiagonalise(work)
	vectors := accumulate(work)
	diagonalise(diagonal, off, vectors)
	order := make([]int, len(m))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(diagonal[i], diagonal[j]) })
	s := Spectrum{Values: make([]float64, len(m)), Vectors: make(Matrix, len(m))}
	for k, i := range order {
		s.Values[k], s.Vectors[k] = diagonal[i]*unit, vectors[i]
	}
	return s
}

// Power returns the symmetric matrix with the eigenvalues raised to p; those at or below zero are left out.
// Powers of ½ and −½ are the symmetric roots.
func (s Spectrum) Power(p float64) Matrix {
	half := New(len(s.Values), len(s.Values))
	for k, value := range s.Values {
		if value > 0 {
			scale := math.Pow(value, p/2)
			for i, x := range s.Vectors[k] {
				half[i][k] = scale * x
			}
		}
	}
	return Gram(half)
}

// normalise divides m by its largest entry, which it returns, so that no square overflows or vanishes.
func normalise(m Matrix) float64 {
	largest := math.SmallestNonzeroFloat64
	for _, row := range m {
		for _, x := range row {
			if math.Abs(x) > largest {
				largest = math.Abs(x)
			}
		}
	}
	for _, row := range m {
		for j := range row {
			row[j] /= largest
		}
	}
	return largest
}

// negligible is rounding error, for a matrix whose largest entry is 1.
const negligible = 0x1p-53

// tridiagonalise works on the lower triangle, from the last row up. off[i] links i and i + 1.
// Row i is left holding the vector u of its reflection I − u·uᵀ.
func tridiagonalise(m Matrix) (diagonal, off []float64) {
	n := len(m)
	diagonal, off = make([]float64, n), make([]float64, n)
	image := make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		diagonal[i] = m[i][i]
		u := m[i][:i]
		norm := math.Sqrt(Dot(u, u))
		if norm < negligible {
			clear(u)
			continue
		}
		off[i-1] = -math.Copysign(norm, u[i-1])
		scale := 1 / math.Sqrt(norm*(norm+math.Abs(u[i-1])))
		u[i-1] -= off[i-1]
		for j := range u {
			u[j] *= scale
		}
		reflect(m[:i], u, image[:i])
	}
	return diagonal, off
}

// reflect replaces m by H·m·H for H = I − u·uᵀ, as m − u·qᵀ − q·uᵀ with q = m·u − (uᵀm·u/2)·u.
func reflect(m Matrix, u, q []float64) {
	for j, row := range m {
		q[j] = Dot(row[:j+1], u)
		AddScaled(q[:j], u[j], row)
	}
	AddScaled(q, -Dot(q, u)/2, u)
	for j, row := range m {
		AddScaled(row[:j+1], -u[j], q)
		AddScaled(row[:j+1], -q[j], u)
	}
}

// accumulate multiplies the reflections out, into a basis by rows.
func accumulate(reflections Matrix) Matrix {
	basis := Identity(len(reflections))
	for i, u := range reflections {
		for _, row := range basis[:i] {
			AddScaled(row[:i], -Dot(row[:i], u), u)
		}
	}
	return basis
}

// diagonalise drives off to zero, and turns the basis along with it.
func diagonalise(diagonal, off []float64, basis Matrix) {
	const sweepLimit = 60 // three are usual; the limit only stops a NaN
	for low := range diagonal {
		for range sweepLimit {
			high := low
			for high < len(off)-1 && math.Abs(off[high]) > negligible*(1+math.Abs(diagonal[high])+math.Abs(diagonal[high+1])) {
				high++
			}
			if high == low {
				break
			}
			chase(diagonal[low:high+1], off[low:high+1], basis[low:high+1])
		}
	}
}

// chase makes one QL step with Wilkinson's shift on a block with no zero link.
func chase(d, e []float64, basis Matrix) {
	last := len(d) - 1
	g := (d[1] - d[0]) / (2 * e[0])
	g = d[last] - d[0] + e[0]/(g+math.Copysign(math.Sqrt(g*g+1), g))
	sine, cosine, shift := 1.0, 1.0, 0.0
	for i := last - 1; i >= 0; i-- {
		f, b := sine*e[i], cosine*e[i]
		r := math.Sqrt(f*f + g*g)
		e[i+1] = r
		if r == 0 {
			d[i+1] -= shift
			e[last] = 0
			return
		}
		sine, cosine = f/r, g/r
		g = d[i+1] - shift
		r = (d[i]-g)*sine + 2*cosine*b
		shift = sine * r
		d[i+1] = g + shift
		g = cosine*r - b
		rotate(basis[i], basis[i+1], cosine, sine)
	}
	d[0] -= shift
	e[0], e[last] = g, 0
}

func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	k := 0
	for ; k < len(x)-1; k += 2 {
		x[k], y[k] = c*x[k]-s*y[k], s*x[k]+c*y[k]
		x[k+1], y[k+1] = c*x[k+1]-s*y[k+1], s*x[k+1]+c*y[k+1]
	}
	if k < len(x) {
		x[k], y[k] = c*x[k]-s*y[k], s*x[k]+c*y[k]
	}
}
