package numeric

import (
	"math"
	"math/rand/v2"
)

// DrawGamma draws a gamma variate of shape ≥ 1, by Marsaglia and Tsang's method.
func DrawGamma(shape float64, rng *rand.Rand) float64 {
	d := shape - 1.0/3
	for {
		z := rng.NormFloat64()
		v := 1 + z/math.Sqrt(9*d)
		v *= v * v
		if u := rng.Float64(); v > 0 && (u < 1-0.0331*z*z*z*z || math.Log(u) < z*z/2+d*(1-v+math.Log(v))) {
			return d * v
		}
	}
}
