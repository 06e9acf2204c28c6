package law_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"pgregory.net/rapid"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func standardSample(l law.Law, n int, seed int64) []float64 {
	z, _, _ := numeric.Standardise(sampleOf(l, n, seed))
	return z
}

func gainOver(l law.Law, z []float64) (gain float64) {
	for _, x := range z {
		gain += math.Log(l.Density(x) / law.Normal{}.Density(x))
	}
	return gain
}

func TestKurtosisAloneIsADensityFromZeroToFour(t *testing.T) {
	for excess, want := range map[float64]bool{-0.01: false, 0: true, 2: true, 4: true, 4.001: false} {
		if kurtotic(excess).IsDensity() != want {
			t.Errorf("excess kurtosis %v: want %v", excess, want)
		}
	}
	if law.NewHermite([]float64{3: 1e-9}).IsDensity() {
		t.Error("an odd order passed as a density")
	}
}

// Jondeau and Rockinger, "Gram-Charlier densities": the largest skewness is 1.0493, at an excess kurtosis of √6.
func TestWidestSkewnessOfOrderFour(t *testing.T) {
	for skewness, want := range map[float64]bool{1.049: true, 1.050: false} {
		if law.NewHermite([]float64{3: skewness / 6, 4: math.Sqrt(6) / 24}).IsDensity() != want {
			t.Errorf("skewness %v: want %v", skewness, want)
		}
	}
}

func TestHermiteSumIsTheConvolution(t *testing.T) {
	a, b := law.NewHermite([]float64{3: -0.08, 4: 0.07}), kurtotic(3)
	sum := law.HermiteSum([]law.Hermite{a, b}, []float64{-0.7, 1.5})
	for _, y := range []float64{-5, -1, 0.3, 4} {
		want := 0.0
		for x := -12.0; x < 12; x += 0.01 {
			want += 0.01 * a.Density(x) * b.CDF((y+0.7*x)/1.5)
		}
		lawtest.Near(t, "CDF", sum.CDF(y), want, 1e-11)
	}
}

func TestHermiteFitRecoversItsCoefficients(t *testing.T) {
	truth := law.NewHermite([]float64{3: -0.04, 4: 0.06})
	z := sampleOf(truth, 20000, 2)
	fit, err := law.NewHermiteFitter(3, 4).Fit(z)
	if err != nil || fit.Constrained {
		t.Fatal(err, fit.Constrained)
	}
	byMoments, factor := law.HermiteByMoments(z, 4)
	lawtest.Near(t, "factor", factor, 1, 0)
	lawtest.Near(t, "gain", fit.Gain, gainOver(fit.Law, z), 1e-7)
	for s := 3; s <= 4; s++ {
		lawtest.Near(t, "by likelihood", fit.Law.D(s), truth.D(s), 0.008)
		lawtest.Near(t, "by moments", byMoments.D(s), truth.D(s), 0.012)
	}
}

// A concave objective is at its maximum over a convex set if no move toward another member improves it.
func TestHermiteFitIsADensityThatNoOtherBeats(t *testing.T) {
	sources := []law.Law{law.Normal{}, law.NewStudentT(2.3), law.NewSkewT(4, 0.5), law.NewEmpirical([]float64{-1, 0, 0, 0, 3})}
	termSets := [][]int{{3, 4}, {3, 4, 5, 6}, {3, 4, 5, 6, 7, 8}, {2, 4, 6, 8}}
	rapid.Check(t, func(rt *rapid.T) {
		seed, terms := rapid.Int64().Draw(rt, "seed"), rapid.SampledFrom(termSets).Draw(rt, "terms")
		z := standardSample(sources[rapid.IntRange(0, 3).Draw(rt, "source")], rapid.IntRange(40, 300).Draw(rt, "n"), seed)
		fit, err := law.NewHermiteFitter(terms...).Fit(z)
		if err != nil || !fit.Law.IsDensity() {
			rt.Fatalf("error %v, density %v", err, fit.Law.IsDensity())
		}
		for other := range int64(4) {
			rival, err := law.NewHermiteFitter(terms...).Fit(standardSample(sources[other%3], 100, seed+other))
			if err != nil {
				rt.Fatal(err)
			}
			d := make([]float64, law.MaxOrder+1)
			for s := range d {
				d[s] = 0.99*fit.Law.D(s) + 0.01*rival.Law.D(s)
			}
			if gain := gainOver(law.NewHermite(d), z); gain > fit.Gain+1e-4 {
				rt.Fatalf("a neighbour gains %v, the fit %v", gain, fit.Gain)
			}
		}
	})
}

func TestMomentEstimatesShrinkOntoTheEdge(t *testing.T) {
	h, factor := law.HermiteByMoments(standardSample(law.NewStudentT(2.5), 3000, 3), 8)
	if h.Order() != 4 || factor <= 0 || factor >= 1 {
		t.Fatalf("order %d, factor %v", h.Order(), factor)
	}
	lawtest.Near(t, "least value of the polynomial", h.Floor(), 0, 1e-12)
	thin, factor := law.HermiteByMoments([]float64{-1, 1, -1, 1}, 4)
	lawtest.Near(t, "factor and kurtosis of a thin-tailed sample", factor+math.Abs(thin.D(4)), 0, 0)
}

func TestPositiveFormsRecoverTheirParameters(t *testing.T) {
	z := standardSample(law.Squared(-0.02, 0.03), 8000, 4)
	start, _ := law.NewHermiteFitter(3, 4).Fit(z)
	d3, d4, err := law.FitSquared(z, start.Law)
	if err != nil {
		t.Fatal(err)
	}
	lawtest.Near(t, "d3", d3, -0.02, 0.008)
	lawtest.Near(t, "d4", d4, 0.03, 0.005)
	d2, d4, err := law.FitPositive(standardSample(law.Positive(0, 0.03), 8000, 5))
	if err != nil {
		t.Fatal(err)
	}
	lawtest.Near(t, "d2 squared", d2*d2, 0, 0.03)
	lawtest.Near(t, "d4", d4, 0.03, 0.006)
}

func TestParetoFitMatchesAGeneralOptimiser(t *testing.T) {
	for _, source := range []law.Law{law.NewStudentT(2.5), law.NewStudentT(30), law.Normal{}} {
		sample := law.NewEmpirical(sampleOf(source, 2000, 6))
		tail, err := law.FitParetoTail(sample, 200)
		if err != nil {
			t.Fatal(err)
		}
		other, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) (loss float64) {
			for _, v := range sample.Smallest(200) {
				loss += x[1] + (1+1/x[0])*math.Log(max(1+x[0]*(-v-tail.Threshold)/math.Exp(x[1]), 0))
			}
			if !numeric.Finite(loss) {
				return 1e9
			}
			return loss
		}}, []float64{0.1, 0}, nil, &optimize.NelderMead{})
		if err != nil {
			t.Fatal(err)
		}
		lawtest.Near(t, "xi", tail.Xi, other.X[0], 1e-5)
		lawtest.Near(t, "scale", tail.Scale, math.Exp(other.X[1]), 1e-5)
	}
}

func TestParetoTailAtItsLimits(t *testing.T) {
	fit := func(quantile func(u float64) float64) (*law.ParetoTail, error) {
		profits := make([]float64, 1000)
		for i := range profits {
			profits[i] = -quantile((float64(i) + 0.5) / 1000)
		}
		return law.FitParetoTail(law.NewEmpirical(profits), 100)
	}
	uniform, _ := fit(func(u float64) float64 { return u })
	lawtest.Near(t, "xi of a capped loss", uniform.Xi, law.LeastXi, 0)

	wild, _ := fit(func(u float64) float64 { return math.Pow(u, -1.5) })
	if risk := law.RiskOf(wild, 0.99); !math.IsNaN(risk.ES) || risk.Reason == "" || !(risk.VaR > 0) {
		t.Errorf("a tail with no mean gave %+v", risk)
	}
	if _, err := fit(func(u float64) float64 { return max(u, 0.5) - u*math.Floor(2*u) }); err == nil {
		t.Error("equal losses were fitted")
	}
	for _, xi := range []float64{0, 1e-13, -1e-13} {
		uniform.Xi = xi
		risk := law.RiskOf(uniform, 0.99)
		lawtest.Near(t, "exponential VaR", risk.VaR, uniform.Threshold+uniform.Scale*math.Ln10, 1e-12)
		lawtest.Near(t, "exponential ES", risk.ES, risk.VaR+uniform.Scale, 1e-12)
	}
}

func TestCornishFisherKnowsItsDomain(t *testing.T) {
	for moments, want := range map[[2]float64]bool{{0, 0}: true, {0, 7.9}: true, {0, 8.1}: false, {0, -0.1}: false, {1, 1}: false, {1, 4}: true} {
		if _, monotone := law.NewCornishFisher(moments[0], moments[1]); monotone != want {
			t.Errorf("%v: want %v", moments, want)
		}
	}
}

func TestAnOutlierDoesNotThrowTheSquaredFitFromItsStart(t *testing.T) {
	for seed := range int64(40) {
		z, _, _ := numeric.Standardise(append(sampleOf(law.NewStudentT(5), 700, seed), -16-float64(seed)/2, 6, -5))
		start, _ := law.NewHermiteFitter(3, 4).Fit(z)
		d3, d4, err := law.FitSquared(z, start.Law)
		if err != nil {
			t.Fatal(seed, err)
		}
		nearby := math.Inf(-1)
		for _, share := range []float64{0.1, 0.2, 0.3, 0.4, 0.5} {
			nearby = max(nearby, gainOver(law.Squared(share*start.Law.D(3), share*start.Law.D(4)), z))
		}
		if got := gainOver(law.Squared(d3, d4), z); got < nearby-1 {
			t.Errorf("seed %d: (%.4f, %.4f) gains %.1f, and a point on the way %.1f", seed, d3, d4, got, nearby)
		}
	}
}
