package filter

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"pgregory.net/rapid"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

var truth = Params{Mu: 0.05, Phi: 0.5, Theta: -0.2, Omega: 0.04, Alpha: 0.04, Gamma: 0.1, Beta: 0.87, Nu: 6, Skew: 0.85}

func simulate(p Params, shock Shock, n int, seed int64) []float64 {
	return history(Spec{Volatility: GJR, Shock: shock}, p, p[Omega]/(1-persistence(&p)), n, seed)
}

func history(spec Spec, p Params, firstVariance float64, n int, seed int64) []float64 {
	rng, l := numeric.Stream(seed), spec.Shock.Law(&p)
	series := make([]float64, n)
	for t := range series {
		series[t] = l.Draw(rng)
	}
	spec.With(p).History(State{p[Mu], firstVariance}, series)
	return series
}

func everySpec(do func(name string, spec Spec)) {
	for _, mean := range []string{ZeroMean, ConstantMean, AR1, ARMA11} {
		for _, volatility := range Volatilities() {
			for _, shock := range []Shock{Gaussian, Student, SkewStudent} {
				do(fmt.Sprint(mean, "/", volatility, "/", shock), Spec{mean, volatility, DefaultDecay, shock})
			}
		}
	}
}

// Property tests are seeded; -rapid.seed tries other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

// inside draws coordinates from the part of a box where a recursion is calm.
func inside(t *rapid.T, b *box) (x []float64) {
	low := Params{-0.2, -0.95, -0.95, 0.01, 0.01, 0.02, 0.1, 0.5, 0.02, -0.5}
	high := Params{0.2, 0.95, 0.95, 0.1, 0.05, 0.2, 0.99, 3, 0.25, 0.5}
	for _, p := range b.free {
		x = append(x, low[p]+(high[p]-low[p])*float64(rapid.IntRange(0, 997).Draw(t, p.String()))/997)
	}
	return x
}

func TestTheLikelihoodAgreesWithItsPlainTwinAndWithDifferences(t *testing.T) {
	whole := simulate(truth, SkewStudent, 300, 1)
	var specs []Spec
	everySpec(func(_ string, spec Spec) { specs = append(specs, spec) })
	rapid.Check(t, func(r *rapid.T) {
		series := whole[:rapid.IntRange(30, len(whole)).Draw(r, "days")]
		for _, spec := range specs[rapid.IntRange(0, 5).Draw(r, "part")*len(specs)/6:][:len(specs)/6] {
			name, f := fmt.Sprint(spec, len(series)), NewFitter(spec)
			f.likelihood.load(series, 0, 1)
			f.likelihood.trace.rounding *= 40 // so that many days are rounded
			x := inside(r, &f.box)
			got, want := make([]float64, len(x)), make([]float64, len(x))
			numeric.Differenced(func(x []float64) float64 { return f.loss(x, got) }, f.box.lower, f.box.upper)(x, want)
			loss := f.loss(x, got)
			for i, p := range f.box.free {
				lawtest.Near(t, name+" slope in "+p.String(), got[i], want[i], 1e-5*(math.Abs(loss)+math.Abs(want[i])))
			}
			f.likelihood.trace.rounding, f.last.made = 0, false
			loss = f.loss(x, got)
			twin := spec.With(f.last.params)
			next := twin.Run(series).Next
			lawtest.Near(t, name+" value", loss, -floats.Sum(twin.LogDensities(series, spec.Shock)), 1e-11*math.Abs(loss))
			lawtest.Near(t, name+" next mean", f.likelihood.next.Mean, next.Mean, 1e-11)
			lawtest.Near(t, name+" next variance", f.likelihood.next.Variance/next.Variance, 1, 1e-11)
			for i, back := range f.box.coordinates(f.last.params) {
				lawtest.Near(t, name+" coordinate", back, x[i], 1e-12)
			}
		}
	})
}

func TestEvaluationDoesNotAllocate(t *testing.T) {
	series := simulate(truth, Gaussian, 201, 1)
	everySpec(func(name string, spec Spec) {
		f := NewFitter(spec)
		f.likelihood.load(series, 0, 1)
		x := f.box.coordinates(f.firstStart())
		gradient := slices.Clone(x)
		if allocations := testing.AllocsPerRun(5, func() { f.last.made = false; f.loss(x, gradient) }); allocations != 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	})
}

func TestFitRecoversKnownParameters(t *testing.T) {
	spec := Spec{ARMA11, GJR, 0, SkewStudent}
	series := simulate(truth, SkewStudent, 6000, 2)
	fit, err := NewFitter(spec).Fit(series)
	if err != nil {
		t.Fatal(err)
	}
	plain, robust, ok := StandardErrors(spec, fit.Filter, series)
	if !ok {
		t.Fatal("no standard errors")
	}
	for _, p := range spec.Free() {
		lawtest.Near(t, p.String(), fit.Params[p], truth[p], 3*plain[p])
		lawtest.Near(t, "robust error of a true model's "+p.String(), robust[p], plain[p], 0.25*plain[p])
	}
}

func TestStandardErrorsOfAMeanAndVariance(t *testing.T) {
	spec := Spec{Mean: ConstantMean, Volatility: ConstantVolatility}
	series := simulate(Params{Mu: 3, Omega: 1e-4, Nu: 8}, Student, 500, 3)
	fit, _ := NewFitter(spec).Fit(series)
	plain, robust, _ := StandardErrors(spec, fit.Filter, series)
	variance, fourth := fit.Params[Omega], 0.0
	for _, x := range series {
		fourth += math.Pow(x-fit.Params[Mu], 4) / 500
	}
	lawtest.Near(t, "error of the mean", plain[Mu]/math.Sqrt(variance/500), 1, 1e-5)
	lawtest.Near(t, "error of the variance", plain[Omega]/(variance*math.Sqrt(2.0/500)), 1, 1e-5)
	lawtest.Near(t, "robust error of the variance", robust[Omega]/math.Sqrt((fourth-variance*variance)/500), 1, 1e-5)
}

func TestFitMatchesAGeneralOptimiserOnTheTwin(t *testing.T) {
	spec := Spec{AR1, GARCH, 0, Student}
	series := simulate(Params{Phi: 0.1, Omega: 0.05, Alpha: 0.15, Beta: 0.8, Nu: 5}, Student, 400, 4)
	fit, err := NewFitter(spec).Fit(series)
	if err != nil {
		t.Fatal(err)
	}
	other, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 {
		p := Params{Mu: x[0], Phi: x[1], Omega: math.Abs(x[2]), Alpha: math.Abs(x[3]), Beta: math.Abs(x[4]), Nu: 2 + math.Abs(x[5])}
		return -floats.Sum(spec.With(p).LogDensities(series, Student))
	}}, []float64{0, 0.1, 0.05, 0.15, 0.8, 3}, nil, &optimize.NelderMead{})
	if err != nil {
		t.Fatal(err)
	}
	lawtest.Near(t, "log-likelihood", fit.LogLikelihood, -other.F, 1e-6)
}

func TestFitScalesWithTheDataAndAgreesWithItsOwnPath(t *testing.T) {
	series := simulate(truth, SkewStudent, 400, 5)
	everySpec(func(name string, spec Spec) {
		base, err := NewFitter(spec).Fit(series)
		if err != nil {
			t.Fatal(name, err)
		}
		next := base.Run(series).Next
		lawtest.Near(t, name+" next mean", base.Next.Mean, next.Mean, 1e-10)
		lawtest.Near(t, name+" next variance", base.Next.Variance, next.Variance, 1e-10)
		lawtest.Near(t, name+" likelihood", base.LogLikelihood, floats.Sum(base.LogDensities(series, spec.Shock)), 1e-8)
		for _, factor := range []float64{1e-6, 1e6} {
			scaled, _ := NewFitter(spec).Fit(floats.ScaleTo(make([]float64, len(series)), factor, series))
			lawtest.Near(t, name+" scaled variance", scaled.Next.Variance/(factor*factor), base.Next.Variance, 1e-6)
		}
	})
}

func TestWarmRefitsKeepUpWithColdFits(t *testing.T) {
	series := simulate(Params{Omega: 0.02, Alpha: 0.06, Beta: 0.92, Nu: 6}, Student, 700, 6)
	for _, mean := range []string{AR1, ARMA11} {
		spec := Spec{Mean: mean, Volatility: GARCH}
		warm, short := NewFitter(spec), 0
		for day := range 200 {
			got, _ := warm.Fit(series[day : day+500])
			if want, _ := NewFitter(spec).Fit(series[day : day+500]); got.LogLikelihood < want.LogLikelihood-0.01 {
				short++
			}
		}
		if short >= 4 {
			t.Errorf("%s: %d of 200 windows fell short", mean, short)
		}
	}
}

func TestAFitOnABoundNamesIt(t *testing.T) {
	series := simulate(Params{Omega: 1}, Gaussian, 1000, 7)
	for i := range series {
		series[i] = math.Tanh(series[i]) // thinner tails than any t
	}
	fit, err := NewFitter(Spec{ConstantMean, ConstantVolatility, 0, Student}).Fit(series)
	if names := fit.Bounds; err != nil || !slices.Equal(names, Bounds{"nu = 200"}) {
		t.Errorf("got %v, %v", names, err)
	}
}
