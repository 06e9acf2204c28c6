package diagnose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func TestHistoricalFollowsItsDefinition(t *testing.T) {
	profits := make([]float64, 100)
	for i := range profits {
		profits[i] = float64(i - 100) // losses of 100 down to 1
	}
	valueAtRisk, es := historical(profits, 0.95)
	near(t, "VaR", valueAtRisk, 95, 0)
	near(t, "ES", es, 98, 1e-12)
}

// The twin draws and sorts whole resamples. The second case has a tail long enough for the normal limit.
func TestIntervalsMatchWholeResamples(t *testing.T) {
	for n, confidence := range map[int]float64{500: 0.975, 6000: 0.6} {
		rng := numeric.Stream(6)
		profits := sorted(series(n, fatTailed)(rng))
		vars, shortfalls := make([]float64, 2000), make([]float64, 2000)
		for draw := range vars {
			counts, resample := make([]int, n), make([]float64, 0, n)
			for range n {
				counts[rng.IntN(n)]++
			}
			for i, count := range counts {
				for range count {
					resample = append(resample, profits[i])
				}
			}
			vars[draw], shortfalls[draw] = historical(resample, confidence)
		}
		got := BootstrapRisk(profits, []float64{confidence}, rng)[0]
		for fast, plain := range map[Interval]Interval{got.VaRInterval: Percentiles(vars), got.ESInterval: Percentiles(shortfalls)} {
			if math.Abs(fast.Low-plain.Low)+math.Abs(fast.High-plain.High) > 0.08*(plain.High-plain.Low) {
				t.Errorf("n = %d: %v, but whole resamples give %v", n, fast, plain)
			}
		}
	}
}

func TestIntervalsCoverTheTrueFigures(t *testing.T) {
	const trials = 250
	rng, truth := numeric.Stream(7), law.RiskOf(law.Normal{}, 0.95)
	var varHeld, esHeld float64
	for range trials {
		got := BootstrapRisk(series(1000, gaussian)(rng), []float64{0.95}, rng)[0]
		if got.VaRInterval.Holds(truth.VaR) {
			varHeld++
		}
		if got.ESInterval.Holds(truth.ES) {
			esHeld++
		}
	}
	t.Logf("coverage: VaR %.3f, ES %.3f", varHeld/trials, esHeld/trials)
	near(t, "coverage of VaR", varHeld/trials, 0.95, 0.045)
	near(t, "coverage of ES", esHeld/trials, 0.95, 0.045)
}

func TestAnIntervalIgnoresTheOtherConfidences(t *testing.T) {
	profits := wiggle()
	alone := BootstrapRisk(profits, []float64{0.99}, numeric.Stream(1))
	among := BootstrapRisk(profits, []float64{0.95, 0.99}, numeric.Stream(1))
	if alone[0] != among[1] {
		t.Errorf("%v alone, %v among others", alone[0], among[1])
	}
}

func TestWorstStretchMatchesASearchOfEveryRun(t *testing.T) {
	profits := series(900, clustered)(numeric.Stream(8))
	highest := math.Inf(-1)
	for start := 0; start+StretchLength <= len(profits); start++ {
		_, es := historical(sorted(profits[start:start+StretchLength]), 0.975)
		highest = max(highest, es)
	}
	worst, _ := WorstStretch(profits, StretchLength)
	run := sorted(profits[worst.Start : worst.Start+StretchLength])
	_, es := historical(run, 0.975)
	near(t, "ES", worst.ES, highest, 0)
	near(t, "ES of the run named", es, highest, 0)
	near(t, "VaR", worst.VaR, -run[2], 0)
	if _, ok := WorstStretch(profits[:StretchLength-1], StretchLength); ok {
		t.Error("a short history has a stretch")
	}
}

func TestWorstDays(t *testing.T) {
	if got := WorstDays([]float64{3, -2, 0, -5, -2, 1, -2}, 3); !slices.Equal(got, []int{3, 1, 4}) {
		t.Errorf("worst days %v", got)
	}
}

func TestPlots(t *testing.T) {
	x := series(20_000, gaussian)(numeric.Stream(9))
	centres, densities := Histogram(x)
	near(t, "area", floats.Sum(densities)/float64(len(densities))*float64(len(centres))*(centres[1]-centres[0]), 1, 1e-9)
	for i, centre := range centres {
		if math.Abs(densities[i]-law.Normal{}.Density(centre)) > 0.05 {
			t.Errorf("the bar at %g is %g high", centre, densities[i])
		}
	}
	expected, observed := QQ(x, law.Normal{})
	if len(observed) > 700 || observed[0] != slices.Min(x) || observed[len(observed)-1] != slices.Max(x) {
		t.Errorf("%d points from %g to %g", len(observed), observed[0], observed[len(observed)-1])
	}
	near(t, "first quantile", expected[0], -4.055626981, 1e-9)
}

func BenchmarkBootstrapRisk(b *testing.B) {
	rng := numeric.Stream(1)
	profits := series(1000, fatTailed)(rng)
	for b.Loop() {
		BootstrapRisk(profits, []float64{0.95, 0.975, 0.99}, rng)
	}
}

func TestAHistogramsBarsLieEvenlyOverTheSample(t *testing.T) {
	centres, _ := Histogram([]float64{1, 2, 3, 4, 5, 6, 7, 8, 9})
	near(t, "middle", centres[0]+centres[len(centres)-1], 10, 1e-12)
}

func TestARefitKeepsTheMeanOfTheProfits(t *testing.T) {
	profits := make([]float64, 400)
	numeric.FillNormal(numeric.Stream(1), profits)
	floats.AddConst(10, profits)
	spec := model.Spec{Filter: filter.Spec{Mean: filter.ConstantMean, Volatility: filter.ConstantVolatility}}
	fit, _ := model.NewSeries(profits, spec).Detail(model.Normal)
	near(t, "median", NewRefitter(model.Normal, &fit, profits, spec).Draw(numeric.Stream(2)).Quantile(0.5), 10, 0.03)
}
