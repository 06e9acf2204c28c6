package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// Repricing takes two normal probabilities for each option and path. In WebAssembly the math
// package's versions would be most of a simulation's time, and even a branch is dear, so these are inlined and have none.

const (
	cdfReach = 7.9375
	cdfSteps = 32 // cells per unit
	cdfZero  = 255
)

// cdfCell holds six terms of the Taylor series of Φ about its centre, in the distance from that counted in cells.
type cdfCell [3]vector.Pair

var cdfCells = func() (cells [512]cdfCell) {
	for i := range cells {
		x := float64(i-cdfZero) / cdfSteps
		terms := [6]float64{(1 + math.Copysign(1, x)) / 2}
		if math.Abs(x) < cdfReach {
			NormalDerivatives(terms[:], x)
		}
		scale := 1.0
		for k := 1; k < len(terms); k++ {
			scale /= cdfSteps * float64(k)
			terms[k] *= scale
		}
		cells[i] = cdfCell(vector.Pairs(terms[:]))
	}
	return cells
}()

// NormalDerivatives fills out with Φ(x) and its derivatives, by the Hermite recurrence.
func NormalDerivatives(out []float64, x float64) {
	out[0], out[1] = Normal{}.CDF(x), Normal{}.Density(x)
	for k := 2; k < len(out); k++ {
		out[k] = -x*out[k-1] - float64(k-2)*out[k-2]
	}
}

var ofCDF = struct{ reach, halfSteps, rounder vector.Pair }{vector.Both(cdfReach), vector.Both(cdfSteps / 2), vector.Both(vector.Rounder + cdfZero)}

// normalCells returns the cell of each lane, and its distance from the centre. The absolute values clamp it.
func normalCells(x vector.Pair) (first, second *cdfCell, d vector.Pair) {
	c := &ofCDF
	place := x.Add(c.reach).Abs().Sub(x.Sub(c.reach).Abs()).Mul(c.halfSteps)
	rounded := place.Add(c.rounder)
	a, b := vector.Bits(rounded)
	return &cdfCells[a&511], &cdfCells[b&511], place.Sub(rounded.Sub(c.rounder))
}

// NormalCDFs is Φ of each lane, to 1e-13, for lanes under 1e13 in size. A cell's even and odd terms are summed side by side.
func NormalCDFs(x vector.Pair) vector.Pair {
	a, b, d := normalCells(x)
	squares := d.Mul(d)
	u, v := vector.Firsts(squares, squares), vector.Seconds(squares, squares)
	p, q := a[2].Mul(u).Add(a[1]).Mul(u).Add(a[0]), b[2].Mul(v).Add(b[1]).Mul(v).Add(b[0])
	return vector.Firsts(p, q).Add(d.Mul(vector.Seconds(p, q)))
}

// QuickNormalDensity is φ(x), to 1e-10.
func QuickNormalDensity(x float64) float64 {
	c, _, d := normalCells(vector.Both(x))
	one := vector.Both(1)
	later := c[2].Mul(vector.Of(4, 5)).Mul(d).Mul(d).Add(c[1].Mul(vector.Of(2, 3))).Mul(d).Mul(vector.Firsts(one, d))
	_, first := vector.Lanes(c[0])
	return cdfSteps * (first + vector.Sum(later))
}
