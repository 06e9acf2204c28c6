package numeric

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

// Property tests are seeded; -rapid.seed tries other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.15g, want %.15g", what, got, want)
	}
}

func TestRootsOfKnownFunctions(t *testing.T) {
	near(t, "cube root", Root(func(x float64) float64 { return x*x*x - 2 }, 0, 50, 0), math.Cbrt(2), 1e-15)
	near(t, "step", Root(func(x float64) float64 { return math.Floor(x) - 2.5 }, -9, 9, 1e-12), 3, 1e-11)
	arctangent := func(x float64) (float64, float64) { return math.Atan(x), 1 / (1 + x*x) }
	near(t, "from where Newton diverges", Invert(arctangent, 0.3, 500, 1), math.Tan(0.3), 1e-14)
}

func TestPolynomialMinimumIsNeverAboveAGrid(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p := Polynomial{rapid.Float64Range(-1, 1).Draw(rt, "lead")}
		for _, root := range rapid.SliceOfN(rapid.Float64Range(-1.2, 1.2), 0, MaxDegree).Draw(rt, "roots") {
			p = p.Times(Polynomial{-root, 1})
		}
		value, at := p.Minimum(-1, 1)
		for x := -1.0; x <= 1; x += 0.002 {
			if p.At(x) < value-1e-12 || p.At(at) != value {
				rt.Fatalf("minimum %v at %v, but %v at %v", value, at, p.At(x), x)
			}
		}
		for _, margin := range []float64{-1e-9, 1e-3, 1000} {
			lifted := append(Polynomial{p[0] - value + margin}, p[1:]...)
			if plain := lifted.PlainlyPositive(); plain && margin < 0 || !plain && margin > 1 {
				rt.Fatalf("with a least value of %v, plainly positive is %v", margin, plain)
			}
		}
	})
}

func rosenbrock(x, gradient []float64) float64 {
	a, b := 1-x[0], x[1]-x[0]*x[0]
	gradient[0], gradient[1] = -2*a-400*b*x[0], 200*b
	return a*a + 100*b*b
}

func TestSearchFindsFreeAndBoundMinima(t *testing.T) {
	for _, limit := range []float64{5, 0.5} {
		s := NewSearch([]float64{-1.2, 1}, []float64{-5, -5}, []float64{limit, 5})
		if !s.Minimize(rosenbrock, 1e-16) {
			t.Fatal("no convergence")
		}
		x := min(limit, 1)
		near(t, "x", s.X[0], x, 1e-6)
		near(t, "y", s.X[1], x*x, 1e-6)
	}
}

// A convex function is least in a box where each slope is zero, or presses on a bound.
func TestSearchMeetsTheConditionsOfAMinimumAtEverySize(t *testing.T) {
	for n := 1; n <= 20; n++ {
		centre := make([]float64, n)
		FillNormal(Stream(1, n), centre)
		chain := func(x, gradient []float64) (sum float64) {
			clear(gradient)
			for i := range x {
				next := (i + 1) % n
				away, apart := x[i]-centre[i], x[i]-x[next]
				sum += math.Cosh(away) + 0.3*apart*apart
				gradient[i] += math.Sinh(away) + 0.6*apart
				gradient[next] -= 0.6 * apart
			}
			return sum
		}
		s := NewSearch(make([]float64, n), slices.Repeat([]float64{-0.5}, n), slices.Repeat([]float64{0.5}, n))
		if !s.Minimize(chain, 1e-13) {
			t.Fatalf("no minimum of %d unknowns", n)
		}
		slopes := make([]float64, n)
		chain(s.X, slopes)
		for i, x := range s.X {
			near(t, "a step down the slope", min(max(x-slopes[i], -0.5), 0.5), x, 1e-5)
		}
	}
}

func TestSortSmallestAgreesWithAWholeSort(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		xs := make([]float64, rapid.IntRange(1, 700).Draw(rt, "length"))
		FillNormal(Stream(3, len(xs)), xs)
		grain, trend := rapid.SampledFrom([]float64{0, 1, 1e9}).Draw(rt, "grain"), rapid.SampledFrom([]float64{0, 9, -9}).Draw(rt, "trend")
		for i, x := range xs {
			xs[i] = math.Round(x*grain) + trend*float64(i)
		}
		want, count := slices.Sorted(slices.Values(xs)), rapid.IntRange(1, len(xs)).Draw(rt, "count")
		sorted := SortSmallest(xs, count)
		if sorted < count || !slices.Equal(xs[:sorted], want[:sorted]) || !slices.Equal(slices.Sorted(slices.Values(xs)), want) {
			rt.Fatalf("sorted %d of %v", sorted, xs)
		}
	})
}

func TestSummariesMatchTheLibrariesAtEveryLength(t *testing.T) {
	for n := 1; n <= 27; n++ {
		xs := make([]float64, n)
		FillNormal(Stream(2, n), xs)
		mean, deviation := MeanDeviation(xs)
		low, high := Extremes(xs)
		near(t, "mean", mean, stat.Mean(xs, nil), 1e-14)
		near(t, "deviation", deviation, stat.PopStdDev(xs, nil), 1e-14)
		near(t, "least", low, slices.Min(xs), 0)
		near(t, "greatest", high, slices.Max(xs), 0)
	}
}

func TestSearchDoesNotClaimAMinimumThatIsNotThere(t *testing.T) {
	free := []float64{math.Inf(1)}
	for name, f := range map[string]Objective{
		"undefined":      func(_, _ []float64) float64 { return math.NaN() },
		"wrong gradient": func(x, g []float64) float64 { g[0] = -1; return x[0] },
	} {
		if NewSearch([]float64{1}, []float64{0}, free).Minimize(f, 1e-9) {
			t.Errorf("%s: reported convergence", name)
		}
	}
}

func TestProjectionOntoADiscByTangents(t *testing.T) {
	p := Projection{At: Point{3, 4}}
	p.Require(Point{-1, 0}, 2, 0) // a tangent that will have to be dropped
	for label := 1; math.Hypot(p.At[0], p.At[1]) > 1+1e-12; label++ {
		radius := math.Hypot(p.At[0], p.At[1])
		if label > 100 || !p.Require(Point{-p.At[0] / radius, -p.At[1] / radius}, radius-1, label) {
			t.Fatal("no convergence")
		}
	}
	near(t, "x", p.At[0], 0.6, 1e-5)
	near(t, "y", p.At[1], 0.8, 1e-5)
}

func TestLogProductSurvivesOverflowAndUnderflow(t *testing.T) {
	for _, factor := range []float64{1e140, 1e-140, 3} {
		sum := NewLogProduct()
		for range 1000 {
			sum = sum.Times(factor)
		}
		near(t, "sum", sum.Log(), 1000*math.Log(factor), 1e-9)
	}
}

// The expected values are the reference implementation's, from the state 1, 2, 3, 4.
func TestGeneratorMatchesItsPublishedSequence(t *testing.T) {
	source := Xoshiro{1, 2, 3, 4}
	for _, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386} {
		if got := source.Uint64(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
