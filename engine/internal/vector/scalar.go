//go:build !(wasm && goexperiment.simd)

package vector

import "math"

// Pair is two lanes.
type Pair struct{ first, second float64 }

// Of returns the pair of two numbers.
func Of(first, second float64) Pair { return Pair{first, second} }

// Both has x in each lane.
func Both(x float64) Pair { return Pair{x, x} }

// Lanes returns the two numbers.
func Lanes(p Pair) (first, second float64) { return p.first, p.second }

// Firsts has the first lanes of p and q.
func Firsts(p, q Pair) Pair { return Pair{p.first, q.first} }

// Seconds has the second lanes of p and q.
func Seconds(p, q Pair) Pair { return Pair{p.second, q.second} }

// Bits returns those of each lane.
func Bits(p Pair) (first, second uint64) {
	return math.Float64bits(p.first), math.Float64bits(p.second)
}

// IfLess has, lane by lane, then where p < q and otherwise elsewhere.
func IfLess(p, q, then, otherwise Pair) Pair {
	if p.first < q.first {
		otherwise.first = then.first
	}
	if p.second < q.second {
		otherwise.second = then.second
	}
	return otherwise
}

// Add is p + q.
func (p Pair) Add(q Pair) Pair { return Pair{p.first + q.first, p.second + q.second} }

// Sub is p − q.
func (p Pair) Sub(q Pair) Pair { return Pair{p.first - q.first, p.second - q.second} }

// Mul is p·q.
func (p Pair) Mul(q Pair) Pair { return Pair{p.first * q.first, p.second * q.second} }

// Div is p/q.
func (p Pair) Div(q Pair) Pair { return Pair{p.first / q.first, p.second / q.second} }

// Abs is |p|.
func (p Pair) Abs() Pair { return Pair{math.Abs(p.first), math.Abs(p.second)} }

// Floor rounds down.
func (p Pair) Floor() Pair { return Pair{math.Floor(p.first), math.Floor(p.second)} }

// Sqrt is √p.
func (p Pair) Sqrt() Pair { return Pair{math.Sqrt(p.first), math.Sqrt(p.second)} }

func exps(pairs []Pair) {
	exp := func(x float64) float64 { return math.Exp(min(max(x, -mostExponent), mostExponent)) }
	for i, p := range pairs {
		pairs[i] = Pair{exp(p.first), exp(p.second)}
	}
}

func logs(pairs []Pair) {
	log := func(x float64) float64 {
		if x < 0 || x > math.MaxFloat64 {
			return math.NaN()
		}
		return math.Log(max(x, leastNormal))
	}
	for i, p := range pairs {
		pairs[i] = Pair{log(p.first), log(p.second)}
	}
}
