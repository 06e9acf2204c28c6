// Package numeric holds the numerical tools that gonum lacks.
package numeric

import "math/rand/v2"

// Stream returns the generator for a seed and a path of labels, such as a day and a batch.
// Work that takes its own stream gives the same draws on any worker and in any order.
func Stream(seed int64, labels ...int) *rand.Rand {
	state := mix(uint64(seed))
	for _, label := range labels {
		state = mix(state ^ mix(uint64(label)))
	}
	return rand.New(rand.NewPCG(state, mix(state)))
}

// mix is the SplitMix64 step, which sends neighbouring integers far apart.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
