package numeric

import (
	"math"
	"math/rand/v2"
)

// The ziggurat covers exp(−x²/2) with 256 layers of one area (Marsaglia and Tsang, "The ziggurat method for
// generating random variables"). Layer k reaches out to edges[k]; layer 0 stands for the base and the tail.
const (
	zigguratTail = 3.6541528853610088
	zigguratArea = 0.00492867323399
)

var edges, heights = func() (edges, heights [257]float64) {
	heights[1] = math.Exp(-zigguratTail * zigguratTail / 2)
	edges[0], edges[1], heights[256] = zigguratArea/heights[1], zigguratTail, 1
	for k := 2; k < 256; k++ {
		heights[k] = heights[k-1] + zigguratArea/edges[k-1]
		edges[k] = math.Sqrt(-2 * math.Log(heights[k]))
	}
	return edges, heights
}()

// FillNormal fills a slice with standard normal draws. In WebAssembly rng.NormFloat64 spends most of its time
// in calls and 128-bit products, so this runs SplitMix64 in line, from one seed that rng gives.
func FillNormal(rng *rand.Rand, into []float64) {
	state := rng.Uint64()
	for {
		filled, layer := fillPlain(into, state)
		if filled == len(into) {
			return
		}
		state += uint64(filled+1) * splitMixStep
		if into = into[filled:]; overhang(rng, layer, &into[0]) {
			into = into[1:]
		}
	}
}

// fillPlain stops at the first draw that is not plainly under the curve, and returns its place and layer.
//
//go:noinline
func fillPlain(into []float64, state uint64) (filled, layer int) {
	for i := range into {
		bits := mix(state)
		state += splitMixStep
		layer := int(bits & 255)
		x := float64(int64(bits)>>11) * 0x1p-52 * edges[layer]
		if into[i] = x; math.Abs(x) >= edges[layer+1] {
			return i, layer
		}
	}
	return len(into), 0
}

// overhang settles the one draw in seventy that fillPlain leaves, and reports whether it stands.
func overhang(rng *rand.Rand, layer int, draw *float64) bool {
	x := *draw
	if layer > 0 {
		return heights[layer]+rng.Float64()*(heights[layer+1]-heights[layer]) < math.Exp(-x*x/2)
	}
	for {
		if beyond := rng.ExpFloat64() / zigguratTail; 2*rng.ExpFloat64() > beyond*beyond {
			*draw = math.Copysign(zigguratTail+beyond, x)
			return true
		}
	}
}
