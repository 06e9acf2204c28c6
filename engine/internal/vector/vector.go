// Package vector works on two numbers at a time. It alone imports Go's experimental SIMD API, which WebAssembly builds
// under GOEXPERIMENT=simd use. Every other build gets scalar twins, so a loop written on Pairs runs anywhere.
//
// The methods of a Pair are those of its twin in scalar.go. Each rounds as the same operation on a float64 does.
package vector

import "unsafe"

// Pairs views a slice as pairs of neighbours, in the same memory. The last of an odd number is left out.
func Pairs(xs []float64) []Pair { return *(*[]Pair)(unsafe.Pointer(new(viewOf(xs, 1)))) }

// Fours views it as runs of two pairs.
func Fours(xs []float64) [][2]Pair { return *(*[][2]Pair)(unsafe.Pointer(new(viewOf(xs, 2)))) }

// Eight is a run of four pairs. A turn of a loop costs as much as several operations
// in WebAssembly, so the lightest loops take this many at a time.
type Eight [4]Pair

// Eights views a slice as such runs.
func Eights(xs []float64) []Eight { return *(*[]Eight)(unsafe.Pointer(new(viewOf(xs, 3)))) }

// EightOf views an array as one.
func EightOf(xs *[8]float64) *Eight { return (*Eight)(unsafe.Pointer(xs)) }

// Dot sums the products with q in each lane.
func (p *Eight) Dot(q *Eight) Pair {
	return p[0].Mul(q[0]).Add(p[1].Mul(q[1])).Add(p[2].Mul(q[2]).Add(p[3].Mul(q[3])))
}

// Add adds scale·q.
func (p *Eight) Add(scale Pair, q *Eight) {
	p[0], p[1], p[2], p[3] = p[0].Add(scale.Mul(q[0])), p[1].Add(scale.Mul(q[1])), p[2].Add(scale.Mul(q[2])), p[3].Add(scale.Mul(q[3]))
}

// view is laid out as a slice is. unsafe.Slice would check its length by a call and a division in WebAssembly.
type view struct {
	data             *float64
	length, capacity int
}

func viewOf(xs []float64, shift int) view {
	return view{unsafe.SliceData(xs), len(xs) >> shift, len(xs) >> shift}
}

// Map runs a kernel that changes out over the pairs of three rows, of which x and y may be longer or be out itself.
// The last of an odd number fills both lanes of a pair of its own, so no result depends on a number's place.
// A caller whose kernel is a function literal must not be inlined: nothing would be inlined into the literal's copy.
//
//go:noinline
func Map(out, x, y []float64, kernel func(out, x, y []Pair)) {
	kernel(Pairs(out), Pairs(x[:len(out)]), Pairs(y[:len(out)]))
	if last := len(out) - 1; last%2 == 0 {
		odd := [...]Pair{Both(out[last]), Both(x[last]), Both(y[last])}
		kernel(odd[:1], odd[1:2], odd[2:])
		out[last], _ = Lanes(odd[0])
	}
}

// Sum adds the two lanes.
func Sum(p Pair) float64 {
	first, second := Lanes(p)
	return first + second
}

// Max is the greater in each lane, and p where either is NaN.
func Max(p, q Pair) Pair { return IfLess(p, q, q, p) }

// Min is the lesser in each lane, and p where either is NaN.
func Min(p, q Pair) Pair { return IfLess(q, p, q, p) }

// Least is the lesser of the two lanes.
func Least(p Pair) float64 {
	least, _ := Lanes(Min(p, Seconds(p, p)))
	return least
}

// Greatest is the greater of the two lanes.
func Greatest(p Pair) float64 {
	greatest, _ := Lanes(Max(p, Seconds(p, p)))
	return greatest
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

// Rounder leaves the nearest whole number in the last Bits, when it is added to a number under 2⁵¹ in size.
const Rounder = 3 << (mantissaBits - 1)

const (
	mantissaBits = 52
	mostExponent = 708
	leastNormal  = 0x1p-1022
)
