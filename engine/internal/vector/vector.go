// Package vector works on two numbers at a time. It alone imports Go's experimental SIMD API, which WebAssembly builds
// under GOEXPERIMENT=simd use. Every other build gets scalar twins, so a loop written on Pairs runs anywhere.
//
// The methods of a Pair are those of its twin in scalar.go. Each rounds as the same operation on a float64 does.
package vector

import "unsafe"

// Pairs views a slice as pairs of neighbours, in the same memory. The last of an odd number is left out.
func Pairs(xs []float64) []Pair {
	return unsafe.Slice((*Pair)(unsafe.Pointer(unsafe.SliceData(xs))), len(xs)>>1)
}

// Sum adds the two lanes.
func Sum(p Pair) float64 {
	first, second := Lanes(p)
	return first + second
}

// Exps replaces each x by eˣ, to 5e-16 of itself. An x beyond ±708 counts as that bound.
func Exps(xs []float64) {
	exps(Pairs(xs))
	if last := len(xs) - 1; last%2 == 0 {
		odd := [1]Pair{Both(xs[last])}
		exps(odd[:])
		xs[last], _ = Lanes(odd[0])
	}
}

// Logs replaces each x by its logarithm, to 5e-16 of itself.
// Zero, and what is under 2⁻¹⁰²², counts as that. A negative or infinite x gives NaN.
func Logs(xs []float64) {
	logs(Pairs(xs))
	if last := len(xs) - 1; last%2 == 0 {
		odd := [1]Pair{Both(xs[last])}
		logs(odd[:])
		xs[last], _ = Lanes(odd[0])
	}
}

const (
	mostExponent = 708
	leastNormal  = 0x1p-1022
)
