//go:build wasm && goexperiment.simd

package vector

import (
	"math"
	"simd/archsimd"
)

// Pair is two lanes.
type Pair = archsimd.Float64x2

// Of returns the pair of two numbers.
func Of(first, second float64) Pair { return archsimd.BroadcastFloat64x2(first).SetElem(1, second) }

// Both has x in each lane.
func Both(x float64) Pair { return archsimd.BroadcastFloat64x2(x) }

// Lanes returns the two numbers.
func Lanes(p Pair) (first, second float64) { return p.GetElem(0), p.GetElem(1) }

// Firsts has the first lanes of p and q.
func Firsts(p, q Pair) Pair { return p.SetElem(1, q.GetElem(0)) }

// Seconds has the second lanes of p and q.
func Seconds(p, q Pair) Pair { return q.SetElem(0, p.GetElem(1)) }

// Bits returns those of each lane.
func Bits(p Pair) (first, second uint64) { return p.ToBits().GetElem(0), p.ToBits().GetElem(1) }

// IfLess has, lane by lane, then where p < q and otherwise elsewhere.
func IfLess(p, q, then, otherwise Pair) Pair { return then.IfElse(p.Less(q), otherwise) }

const (
	// ln2High is short enough for its product with any exponent to be exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
)

// The constants are read from memory: there are more of them than registers, and WebAssembly would build each anew.
var ofExp = struct {
	least, most, log2e, rounder, ln2High, ln2Low, two Pair
	even                                              [4]Pair
	odd                                               [3]Pair
}{
	Both(-mostExponent), Both(mostExponent), Both(math.Log2E), Both(Rounder), Both(ln2High), Both(ln2Low), Both(2),
	[4]Pair{Both(1), Both(5.0 / 44), Both(1.0 / 792), Both(1.0 / 665280)},
	[3]Pair{Both(1.0 / 2), Both(1.0 / 66), Both(1.0 / 15840)},
}

// exps takes eˣ = 2ᵏeʳ, with |r| ≤ ½log 2, and eʳ from the Padé form of degree 6: (even + odd)/(even − odd).
func exps(pairs []Pair) {
	c := &ofExp
	for i, x := range pairs {
		x = c.least.IfElse(x.Less(c.least), c.most.IfElse(x.Greater(c.most), x))
		shifted := x.Mul(c.log2e).Add(c.rounder)
		k := shifted.Sub(c.rounder)
		r := x.Sub(k.Mul(c.ln2High)).Sub(k.Mul(c.ln2Low))
		square := r.Mul(r)
		even := c.even[3].Mul(square).Add(c.even[2]).Mul(square).Add(c.even[1]).Mul(square).Add(c.even[0])
		odd := c.odd[2].Mul(square).Add(c.odd[1]).Mul(square).Add(c.odd[0]).Mul(r)
		power := shifted.ToBits().ShiftAllLeft(mantissaBits).Add(c.even[0].ToBits()).BitsToFloat64()
		pairs[i] = c.two.Mul(odd).Div(even.Sub(odd)).Add(c.even[0]).Mul(power)
	}
}

var ofLog = struct {
	zero, least, nan, one, rootHalf, whole, wholeBias, ln2 Pair
	series                                                 [10]Pair
}{
	Both(0), Both(leastNormal), Both(math.NaN()), Both(1), Both(math.Sqrt2 / 2), Both(1 << mantissaBits), Both(1<<mantissaBits + 1023), Both(math.Ln2),
	[10]Pair{Both(2), Both(2.0 / 3), Both(2.0 / 5), Both(2.0 / 7), Both(2.0 / 9), Both(2.0 / 11), Both(2.0 / 13), Both(2.0 / 15), Both(2.0 / 17), Both(2.0 / 19)},
}

// logs takes x = 2ᵏm, with √½ ≤ m < √2, and log m = 2(s + s³/3 + s⁵/5 + …) for s = (m − 1)/(m + 1).
func logs(pairs []Pair) {
	c := &ofLog
	for i, x := range pairs {
		invalid := c.nan.IfElse(x.Less(c.zero), x.Sub(x))
		bits := c.least.IfElse(x.Less(c.least), x).ToBits()
		biased := bits.Add(c.one.ToBits()).Sub(c.rootHalf.ToBits()).ShiftAllRight(mantissaBits)
		m := bits.Add(c.one.ToBits()).Sub(biased.ShiftAllLeft(mantissaBits)).BitsToFloat64()
		k := biased.Or(c.whole.ToBits()).BitsToFloat64().Sub(c.wholeBias)
		s := m.Sub(c.one).Div(m.Add(c.one))
		s2, a := s.Mul(s), &c.series
		s4 := s2.Mul(s2)
		low := a[8].Mul(s4).Add(a[6]).Mul(s4).Add(a[4]).Mul(s4).Add(a[2]).Mul(s4)
		high := a[9].Mul(s4).Add(a[7]).Mul(s4).Add(a[5]).Mul(s4).Add(a[3]).Mul(s4).Add(a[1]).Mul(s2)
		pairs[i] = low.Add(high).Mul(s).Add(a[0].Mul(s)).Add(k.Mul(c.ln2).Add(invalid))
	}
}
