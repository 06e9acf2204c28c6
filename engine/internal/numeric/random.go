// Package numeric holds the numerical tools that gonum lacks.
package numeric

import (
	"math/bits"
	"math/rand/v2"
)

// Stream returns the generator for a seed and a path of labels, such as a day and a batch.
// Work that takes its own stream gives the same draws on any worker and in any order.
func Stream(seed int64, labels ...int) *rand.Rand { return rand.New(new(Start(seed, labels...))) }

// Start returns the state that a Stream begins in. A copy of a state gives the same draws again.
func Start(seed int64, labels ...int) Xoshiro {
	state := mix(uint64(seed))
	for _, label := range labels {
		state = mix(state ^ mix(uint64(label)))
	}
	return Xoshiro{mix(state), mix(state + 1), mix(state + 2), mix(state + 3)}
}

// Xoshiro is the xoshiro256++ generator of Blackman and Vigna. The standard library's PCG needs
// a 128-bit product, which WebAssembly has to build from four.
type Xoshiro struct{ a, b, c, d uint64 }

// Uint64 implements rand.Source.
func (x *Xoshiro) Uint64() uint64 {
	a, b, c, d := x.a, x.b, x.c^x.a, x.d^x.b
	out := bits.RotateLeft64(a+x.d, 23) + a
	x.a, x.b, x.c, x.d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
	return out
}

const splitMixStep = 0x9e3779b97f4a7c15

// mix is the SplitMix64 step, which sends neighbouring integers far apart.
func mix(x uint64) uint64 {
	x += splitMixStep
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// PathStream is the SplitMix64 generator, which can jump to any place in its sequence at no cost.
type PathStream struct{ state uint64 }

// Seek goes to the numbers that are set aside for a path: a million, far more than its factors can use.
func (p *PathStream) Seek(key uint64, path int) { p.state = key + uint64(path)<<20*splitMixStep }

// Uint64 implements rand.Source.
func (p *PathStream) Uint64() uint64 {
	p.state += splitMixStep
	return mix(p.state - splitMixStep)
}
