package book

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Repricing takes a logarithm and two normal probabilities for each option and path. In WebAssembly the math
// package's versions would be most of a simulation's time, and even a branch is dear, so these can be inlined and have none.

const (
	cdfReach = 7.9375
	cdfSteps = 32 // cells per unit
	cdfZero  = 255
)

// cdfCells holds Taylor series of Φ about the centre of each cell, in the distance from it counted in cells.
var cdfCells = func() (cells [512][6]float64) {
	for i := range cells {
		x := float64(i-cdfZero) / cdfSteps
		if math.Abs(x) >= cdfReach {
			cells[i][0] = (1 + math.Copysign(1, x)) / 2
			continue
		}
		normalDerivatives(cells[i][:], x)
		scale := 1.0
		for k := 1; k < len(cells[i]); k++ {
			scale /= cdfSteps * float64(k)
			cells[i][k] *= scale
		}
	}
	return cells
}()

// normalDerivatives fills out with Φ(x) and its derivatives, by the Hermite recurrence.
func normalDerivatives(out []float64, x float64) {
	out[0], out[1] = law.Normal{}.CDF(x), law.Normal{}.Density(x)
	for k := 2; k < len(out); k++ {
		out[k] = -x*out[k-1] - float64(k-2)*out[k-2]
	}
}

// cdfCell returns the cell of an x under 1e13 in size, and its distance from the centre. The absolute values clamp it.
func cdfCell(x float64) (*[6]float64, float64) {
	place := (math.Abs(x+cdfReach) - math.Abs(x-cdfReach)) * (cdfSteps / 2)
	centre := math.Floor(place + 0.5)
	return &cdfCells[(int(centre)+cdfZero)&511], place - centre
}

// cdfIn(cdfCell(x)) is Φ(x), to 1e-13.
func cdfIn(c *[6]float64, d float64) float64 {
	d2 := d * d
	return c[0] + d*c[1] + d2*(c[2]+d*c[3]+d2*(c[4]+d*c[5]))
}

// densityIn(cdfCell(x)) is φ(x), to 1e-10.
func densityIn(c *[6]float64, d float64) float64 {
	return cdfSteps * (c[1] + d*(2*c[2]+d*(3*c[3]+d*(4*c[4]+d*5*c[5]))))
}

// logRatios writes log(x/base) for each x: near base by the series of 2·atanh, to 1e-15. It stays finite at zero.
func logRatios(out, xs []float64, base float64) {
	for i := logRatiosNear(out, xs, base, 0); i < len(xs); i = logRatiosNear(out, xs, base, i+1) {
		out[i] = math.Log(xs[i]/base + 1e-300)
	}
}

// logRatiosNear works on from one x until it meets one that is far from base, and returns its place.
//
//go:noinline
func logRatiosNear(out, xs []float64, base float64, from int) int {
	xs = xs[from:]
	out = out[from:][:len(xs)]
	for i, x := range xs {
		s := (x - base) / (x + base)
		s2 := s * s
		if s2 > 0.01 {
			return from + i
		}
		s4 := s2 * s2
		out[i] = s * (2 + s2*(2.0/3) + s4*(2.0/5+s2*(2.0/7)+s4*(2.0/9+s2*(2.0/11)+s4*(2.0/13))))
	}
	return from + len(xs)
}
