package law

import (
	"math"
)

// Repricing takes two normal probabilities for each option and path. In WebAssembly the math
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
		NormalDerivatives(cells[i][:], x)
		scale := 1.0
		for k := 1; k < len(cells[i]); k++ {
			scale /= cdfSteps * float64(k)
			cells[i][k] *= scale
		}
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

// NormalCell returns the cell of an x under 1e13 in size, and its distance from the centre. The absolute values clamp it.
func NormalCell(x float64) (*[6]float64, float64) {
	place := (math.Abs(x+cdfReach) - math.Abs(x-cdfReach)) * (cdfSteps / 2)
	centre := math.Floor(place + 0.5)
	return &cdfCells[(int(centre)+cdfZero)&511], place - centre
}

// CDFIn of NormalCell(x) is Φ(x), to 1e-13.
func CDFIn(c *[6]float64, d float64) float64 {
	d2 := d * d
	return c[0] + d*c[1] + d2*(c[2]+d*c[3]+d2*(c[4]+d*c[5]))
}

// DensityIn of NormalCell(x) is φ(x), to 1e-10.
func DensityIn(c *[6]float64, d float64) float64 {
	return cdfSteps * (c[1] + d*(2*c[2]+d*(3*c[3]+d*(4*c[4]+d*5*c[5]))))
}
