package vector

import (
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// These tests hold either build to plain float64 arithmetic, and so the vector kernels to their scalar twins.

// Property tests are seeded; -rapid.seed tries other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestEachLaneRoundsAsAFloatDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64(), 4, 4).Draw(t, "numbers")
		p, q := Of(x[0], x[1]), Pairs(x)[1]
		for name, c := range map[string]struct {
			got  Pair
			want func(a, b float64) float64
		}{
			"Add":   {p.Add(q), func(a, b float64) float64 { return a + b }},
			"Sub":   {p.Sub(q), func(a, b float64) float64 { return a - b }},
			"Mul":   {p.Mul(q), func(a, b float64) float64 { return a * b }},
			"Div":   {p.Div(q), func(a, b float64) float64 { return a / b }},
			"Abs":   {p.Abs(), func(a, _ float64) float64 { return math.Abs(a) }},
			"Sqrt":  {p.Sqrt(), func(a, _ float64) float64 { return math.Sqrt(a) }},
			"Floor": {p.Floor(), func(a, _ float64) float64 { return math.Floor(a) }},
			"Max":   {Max(p, q), math.Max},
			"Min":   {Min(p, q), math.Min},
			"Both":  {Both(Sum(p)), func(_, _ float64) float64 { return x[0] + x[1] }},
		} {
			if first, second := Lanes(c.got); !same(first, c.want(x[0], x[2])) || !same(second, c.want(x[1], x[3])) {
				t.Errorf("%s gives %v and %v", name, first, second)
			}
		}
	})
}

func TestPairsShareTheMemoryAndLeaveOutAnOddOne(t *testing.T) {
	xs := []float64{1, 2, 3, 4, 5}
	for i := range Pairs(xs) {
		Pairs(xs)[i] = Of(0, 9)
	}
	if !slices.Equal(xs, []float64{0, 9, 0, 9, 5}) || len(Pairs(nil)) != 0 {
		t.Errorf("got %v", xs)
	}
}

func holdTo(t *testing.T, kernel func([]float64), plain func(float64) float64, xs []float64) {
	t.Helper()
	got := slices.Clone(xs)
	kernel(got)
	for i, x := range xs {
		if want := plain(x); !same(got[i], want) && !(math.Abs(got[i]-want) <= 5e-16*math.Abs(want)) {
			t.Fatalf("at %v: got %v, want %v", x, got[i], want)
		}
	}
}

func TestExpsAndLogsAgreeWithTheMathPackage(t *testing.T) {
	var exponents, positives []float64
	for i := -20_000; i <= 20_000; i++ {
		share := float64(i) / 20_000
		x := mostExponent * share * share * share
		exponents, positives = append(exponents, x), append(positives, math.Exp(x))
	}
	holdTo(t, Exps, math.Exp, exponents)
	holdTo(t, Logs, math.Log, positives)
	holdTo(t, Logs, math.Log, []float64{math.MaxFloat64, leastNormal, 1, math.Sqrt2, math.Sqrt2 / 2})
}

func TestExpsAndLogsOutsideTheirRange(t *testing.T) {
	constant := func(y float64) func(float64) float64 { return func(float64) float64 { return y } }
	holdTo(t, Exps, constant(math.Exp(mostExponent)), []float64{709, 1e300, math.Inf(1)})
	holdTo(t, Exps, constant(math.Exp(-mostExponent)), []float64{-709, -1e300, math.Inf(-1)})
	holdTo(t, Exps, constant(math.NaN()), []float64{math.NaN()})
	holdTo(t, Logs, constant(math.Log(leastNormal)), []float64{0, math.Copysign(0, -1), 1e-320})
	holdTo(t, Logs, constant(math.NaN()), []float64{-1, -1e-320, math.Inf(1), math.Inf(-1), math.NaN()})
	holdTo(t, Logs, constant(0), nil)
}
