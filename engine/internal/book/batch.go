package book

import (
	"math"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Repricing takes a logarithm and two normal probabilities for each option and path. In WebAssembly the math
// package's versions would be most of a simulation's time, so these work on whole slices, with no call in their loops.

const (
	cdfReach = 8.5
	cdfSteps = 32 // cells per unit
)

// cdfCells holds Taylor series of Φ about the centre of each cell, in the distance from it counted in cells.
var cdfCells = sync.OnceValue(func() [][6]float64 {
	cells := make([][6]float64, 2*cdfReach*cdfSteps+1)
	for i := range cells {
		normalDerivatives(cells[i][:], float64(i)/cdfSteps-cdfReach)
		scale := 1.0
		for k := 1; k < len(cells[i]); k++ {
			scale /= cdfSteps * float64(k)
			cells[i][k] *= scale
		}
	}
	cells[0], cells[len(cells)-1] = [6]float64{0}, [6]float64{1}
	return cells
})

// normalDerivatives fills out with Φ(x) and its derivatives, by the Hermite recurrence.
func normalDerivatives(out []float64, x float64) {
	out[0], out[1] = law.Normal{}.CDF(x), law.Normal{}.Density(x)
	for k := 2; k < len(out); k++ {
		out[k] = -x*out[k-1] - float64(k-2)*out[k-2]
	}
}

// normalCDFs replaces each x by Φ(x), to 1e-13.
func normalCDFs(xs []float64) {
	cells := cdfCells()
	for i, x := range xs {
		if !(x > -cdfReach) {
			x = -cdfReach
		} else if x > cdfReach {
			x = cdfReach
		}
		place := (x + cdfReach) * cdfSteps
		cell := int(place + 0.5)
		d, c := place-float64(cell), &cells[cell]
		d2 := d * d
		xs[i] = c[0] + d*c[1] + d2*(c[2]+d*c[3]+d2*(c[4]+d*c[5]))
	}
}

// logRatios writes log(x/base) for each x: near base by the series of 2·atanh, to 1e-15.
func logRatios(out, xs []float64, base float64) {
	out = out[:len(xs)]
	for i, x := range xs {
		s := (x - base) / (x + base)
		s2 := s * s
		if s2 > 0.01 {
			out[i] = math.Log(x / base)
			continue
		}
		s4 := s2 * s2
		out[i] = s * (2 + s2*(2.0/3) + s4*(2.0/5+s2*(2.0/7)+s4*(2.0/9+s2*(2.0/11)+s4*(2.0/13))))
	}
}
