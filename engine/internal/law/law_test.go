package law_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Property tests are seeded; -rapid.seed tries other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

func sampleOf(l law.Law, n int, seed int64) []float64 {
	rng := numeric.Stream(seed)
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = l.Draw(rng)
	}
	return xs
}

func kurtotic(excess float64) law.Hermite { return law.NewHermite([]float64{4: excess / 24}) }

func TestEveryLawIsConsistent(t *testing.T) {
	cornishFisher, _ := law.NewCornishFisher(-0.4, 2.5)
	for name, l := range map[string]law.Law{
		"normal":           law.Normal{},
		"scaled":           law.Scale(law.Normal{}, 3, 1e-4),
		"t(2.5)":           law.NewStudentT(2.5),
		"t(200)":           law.NewStudentT(200),
		"left skew-t":      law.NewSkewT(5, 0.8),
		"right skew-t":     law.NewSkewT(8, 1.3),
		"gram-charlier":    law.NewHermite([]float64{3: -0.05, 4: 0.05}),
		"bimodal":          kurtotic(3.5),
		"edgeworth-sargan": law.NewHermite([]float64{2: 0.168, 4: 0.107, 6: 0.018, 8: 0.0017}),
		"sum":              law.HermiteSum([]law.Hermite{kurtotic(4), kurtotic(1), law.NewHermite([]float64{3: 0.1, 4: 0.1})}, []float64{1, 2, -3}),
		"squared":          law.Squared(-0.02, 0.03),
		"positive":         law.Positive(0.1, 0.02),
		"cornish-fisher":   cornishFisher,
	} {
		t.Run(name, func(t *testing.T) { lawtest.Check(t, l) })
	}
	sample := law.NewEmpirical(sampleOf(law.NewStudentT(5), 777, 1))
	tail, err := law.FitParetoTail(sample, 77)
	if err != nil {
		t.Fatal(err)
	}
	t.Run("empirical", func(t *testing.T) { lawtest.CheckStepped(t, sample, 1.0/777) })
	t.Run("pareto tail", func(t *testing.T) { lawtest.CheckStepped(t, tail, 1.0/777) })
}

func TestStandardisedLawsHaveZeroMeanAndUnitVariance(t *testing.T) {
	for _, l := range []law.Law{law.NewStudentT(7), law.NewSkewT(7, 0.7), law.Squared(0.05, 0.04), law.Positive(0.2, 0.03)} {
		var mean, square float64
		for x := -200.0; x < 200; x += 0.01 {
			mean += x * l.Density(x) * 0.01
			square += x * x * l.Density(x) * 0.01
		}
		lawtest.Near(t, "mean", mean, 0, 1e-6)
		lawtest.Near(t, "variance", square, 1, 1e-6)
	}
}

func TestStudentQuantileAgreesWithGonum(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		nu := rapid.Float64Range(2.01, 500).Draw(rt, "nu")
		p := math.Pow(10, rapid.Float64Range(-12, -0.31).Draw(rt, "exponent"))
		// gonum's own quantile is good to only nine digits this far out, so its CDF is the judge.
		got := distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}.CDF(law.NewStudentT(nu).Quantile(p))
		if math.Abs(got/p-1) > 1e-10 {
			rt.Fatalf("got %v, want %v", got, p)
		}
	})
}

func TestHistoricalFiguresFollowTheirDefinition(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		n := rapid.IntRange(1, 600).Draw(rt, "n")
		grain := rapid.SampledFrom([]float64{1e-9, 0.1, 2}).Draw(rt, "grain")
		xs := sampleOf(law.Normal{}, n, int64(n))
		losses := make([]float64, n)
		for i := range xs {
			xs[i] = math.Round(xs[i]/grain) * grain
			losses[i] = -xs[i]
		}
		slices.Sort(losses)
		sample := law.NewEmpirical(xs)
		for _, perMille := range []int{990, 900, 975, 550} {
			wantVaR := losses[(perMille*n+999)/1000-1]
			wantES := wantVaR
			for _, loss := range losses {
				wantES += max(loss-wantVaR, 0) * 1000 / float64(n*(1000-perMille))
			}
			if got := law.RiskOf(sample, float64(perMille)/1000); got.VaR != wantVaR || math.Abs(got.ES-wantES) > 1e-9 {
				rt.Fatalf("at %d‰ got %+v, want %v and %v", perMille, got, wantVaR, wantES)
			}
		}
	})
}

func TestLookupFollowsTheQuantiles(t *testing.T) {
	l := law.NewStudentT(4)
	table := law.NewLookup(l, 256)
	for score := -6.5; score < 6.5; score += 0.0371 {
		want := l.Quantile(law.Normal{}.CDF(score))
		lawtest.Near(t, "quantile", table.AtScore(score), want, 4e-4*math.Abs(want)+1e-5)
	}
}

func TestSimulatedErrorsMatchTheSpreadOfRepeats(t *testing.T) {
	var vars, shortfalls []float64
	var varError, esError float64
	const repeats = 150
	for seed := range int64(repeats) {
		paths := law.NewSimulated(sampleOf(law.Normal{}, 4000, seed))
		risk := law.RiskOf(paths, 0.975)
		ofVaR, ofES := paths.StandardErrors(0.975)
		vars, shortfalls = append(vars, risk.VaR), append(shortfalls, risk.ES)
		varError, esError = varError+ofVaR/repeats, esError+ofES/repeats
	}
	_, spread := numeric.MeanDeviation(vars)
	lawtest.Near(t, "error of VaR", varError, spread, 0.15*spread)
	_, spread = numeric.MeanDeviation(shortfalls)
	lawtest.Near(t, "error of ES", esError, spread, 0.15*spread)
}

func TestSamplersFollowTheirLaws(t *testing.T) {
	sample := law.NewEmpirical(sampleOf(law.NewStudentT(4), 1000, 1))
	tail, _ := law.FitParetoTail(sample, 100)
	for _, l := range []law.Law{law.Normal{}, law.Scale(law.NewSkewT(4, 0.8), 1, 2), sample, tail} {
		draws := make([]float64, 50000)
		law.Sampler(l, len(draws))(numeric.Stream(2), draws)
		drawn := law.NewEmpirical(draws)
		for _, p := range []float64{0.001, 0.01, 0.1, 0.5, 0.95} {
			x := l.Quantile(p)
			lawtest.Near(t, "share of draws", drawn.CDF(x), l.CDF(x), 4*math.Sqrt(l.CDF(x)*(1-p)/50000))
		}
	}
}
