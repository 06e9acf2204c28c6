package backtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
)

// withExceptions is n days with a VaR of 2 and a loss of 3 on the given ones.
func withExceptions(n int, confidence float64, days ...int) Supplied {
	s := Supplied{Step: "day", Confidence: confidence, Outcomes: make([]float64, n), VaR: slices.Repeat([]float64{2}, n)}
	for _, day := range days {
		s.Outcomes[day] = -3
	}
	return s
}

func apart(exceptions int) (days []int) {
	for i := range exceptions {
		days = append(days, 3+10*i)
	}
	return days
}

func assessed(s Supplied) Row {
	report, _ := Assess(s, 1)
	return report.Rows[0]
}

func near(t *testing.T, what string, got *float64, want, tolerance float64) {
	t.Helper()
	if got == nil || !(math.Abs(*got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v", what, valueOr(got, math.NaN()), want)
	}
}

func TestPublishedStatistics(t *testing.T) {
	// Date and Bustreo, Tables 11 and 12.
	for exceptions, want := range map[int]float64{10: 12.9555, 5: 1.9568, 4: 0.7691} {
		near(t, "Kupiec", assessed(withExceptions(250, 0.99, apart(exceptions)...)).Tests.Kupiec.Statistic, want, 1e-4)
	}
	twoPairs := assessed(withExceptions(251, 0.95, append(apart(13), 4, 14)...))
	near(t, "independence", twoPairs.Tests.Independence.Statistic, 1.1758, 1e-4)

	// The paper on sums of Gram-Charlier variables, Table 6.
	sums := assessed(withExceptions(480, 0.975, apart(16)...)).Tests
	near(t, "Kupiec's p", sums.Kupiec.P, 0.2654, 1e-4)
	near(t, "two-sided binomial", sums.Binomial.P, 0.2396, 1e-4)

	// Mora Valencia, Table II.9.
	for exceptions, want := range map[int]float64{26: 0.0332, 13: 0.1685} {
		near(t, "one-sided binomial", assessed(withExceptions(1750, 0.99, apart(exceptions)...)).Tests.Binomial.OneSided, want, 2e-4)
	}
}

func TestKupiecAcceptsThePublishedRegions(t *testing.T) {
	// Date and Bustreo, Table 9.
	for _, region := range []struct {
		confidence   float64
		n, low, high int
	}{{0.95, 250, 7, 19}, {0.95, 500, 17, 35}, {0.95, 1000, 38, 64}, {0.99, 250, 1, 6}, {0.99, 500, 2, 9}, {0.99, 1000, 5, 16}} {
		for _, x := range []int{region.low - 1, region.low, region.high, region.high + 1} {
			rejected := rejects(assessed(withExceptions(region.n, region.confidence, apart(x)...)).Tests.Kupiec)
			if rejected != (x < region.low || x > region.high) {
				t.Errorf("%+v with %d exceptions: rejected is %v", region, x, rejected)
			}
		}
	}
}

func TestBaselZones(t *testing.T) {
	for exceptions, want := range map[int]string{0: "green", 4: "green", 5: "yellow", 9: "yellow", 10: "red", 250: "red"} {
		if got := zone(exceptions, 250, 0.01); got != want {
			t.Errorf("%d exceptions in 250 days: %s, want %s", exceptions, got, want)
		}
	}
}

func TestRegulatoryLightTakesTheNewest250Days(t *testing.T) {
	report, _ := Assess(withExceptions(400, 0.99, 1, 2, 3, 149, 150, 200, 250, 300, 399), 1)
	if want := []Light{{Days: 250, Exceptions: 5, Zone: "yellow"}}; !slices.Equal(report.Regulatory, want) {
		t.Errorf("got %+v", report.Regulatory)
	}
	if report, _ = Assess(withExceptions(400, 0.95), 1); len(report.Regulatory) != 0 {
		t.Errorf("a 95%% VaR got a 99%% light: %+v", report.Regulatory)
	}
}

func TestNoException(t *testing.T) {
	s := withExceptions(250, 0.99)
	s.ES, s.Outcomes[7] = s.VaR, -2 // a loss equal to the VaR is no exception
	tests := assessed(s).Tests
	near(t, "conditional coverage", tests.ConditionalCoverage.Statistic, -500*math.Log(0.99), 1e-9)
	near(t, "z2", tests.Z2.Statistic, -1, 0)
	for _, test := range []Test{tests.Independence, tests.Z1} {
		if test.Statistic != nil || test.Reason == "" {
			t.Errorf("want null with a reason, got %+v", test)
		}
	}
}

func TestScoresByHand(t *testing.T) {
	row := assessed(Supplied{Confidence: 0.9, Outcomes: []float64{-5, 1}, VaR: []float64{2, 3}, ES: []float64{4, 6}})
	near(t, "ablf", row.Losses.ABLF, 0.5, 1e-12)
	near(t, "aqlf", row.Losses.AQLF, 5, 1e-12)
	near(t, "ul", row.Losses.UL, 1.5, 1e-12)
	near(t, "pinball", row.Losses.Pinball, (0.9*3+0.1*4)/2, 1e-12)
	near(t, "fz0", row.Losses.FZ0, (7.5+0.5+math.Log(4)-1+0.5+math.Log(6)-1)/2, 1e-12)
	near(t, "z1", row.Tests.Z1.Statistic, 0.25, 1e-12)
	near(t, "z2", row.Tests.Z2.Statistic, 1.25/0.2-1, 1e-12)

	row = assessed(Supplied{Confidence: 0.9, Outcomes: []float64{-5, 1}, VaR: []float64{2, -3}, ES: []float64{4, 0}})
	if row.Losses.FZ0 != nil || row.Losses.Reason == "" || row.Losses.Pinball == nil {
		t.Errorf("with an ES of zero: %+v", row.Losses)
	}
}

// The expected figures are from NumPy's least squares and SciPy's chi-square on the same series.
func TestDynamicQuantileMatchesLeastSquares(t *testing.T) {
	s := withExceptions(300, 0.95, append(apart(14), 4, 15, 26, 200, 201)...)
	test := assessed(s).Tests.DynamicQuantile
	near(t, "p with a constant VaR", test.P, 0.6715723254, 1e-9)
	for day := range s.VaR {
		s.VaR[day] += math.Sin(float64(day)/20) / 2
	}
	test = assessed(s).Tests.DynamicQuantile
	near(t, "statistic", test.Statistic, 3.383592362, 1e-8)
	near(t, "p", test.P, 0.7593872488, 1e-9)
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		supplied      Supplied
		verdict, says string
	}{
		{withExceptions(1000, 0.99, apart(10)...), pass, "10 times in 1,000 days, against 10 expected"},
		{withExceptions(1000, 0.99, apart(25)...), tooMany, "understates"},
		{withExceptions(1000, 0.99, 5), tooFew, "once"},
		{withExceptions(1000, 0.99, 1, 2, 3, 4, 5, 500, 501, 502, 503, 504), clustered, "clusters"},
		{withExceptions(249, 0.99, apart(20)...), "", "too short"},
	} {
		if row := assessed(c.supplied); row.Verdict != c.verdict || !strings.Contains(row.Summary, c.says) {
			t.Errorf("got %q, %q; want %q, saying %q", row.Verdict, row.Summary, c.verdict, c.says)
		}
	}
}

// For twelve differences there are two lags, with the weights 2/3 and 1/3. Worked by hand: the deviations from
// the mean of 1 are 1, 1, 1, −1, −1, −1 twice over, whose sums of products at lags 0, 1 and 2 are 12, 5 and −2.
func TestDieboldMarianoHasBartlettWeights(t *testing.T) {
	got := dieboldMariano([]float64{2, 2, 2, 0, 0, 0, 2, 2, 2, 0, 0, 0}, make([]float64, 12))
	lawtest.Near(t, "statistic", *got.Statistic, 12/math.Sqrt(12+2*(2.0/3*5-1.0/3*2)), 1e-12)
}

func TestAnESIsTooLowOnlyIfItIsClearlyAndSurelySo(t *testing.T) {
	for z1, want := range map[[2]float64]string{{0.11, 0.01}: tooLow, {0.1, 0.001}: pass, {0.5, 0.011}: pass} {
		if got := esVerdict(Test{Statistic: &z1[0], P: &z1[1]}, 0); got != want {
			t.Errorf("z1 and p of %v give %s", z1, got)
		}
	}
}

// At p = 0.25 these ranks give H = 0.8, 0.2, 0 and 0, whose variance under a right law is 1/12 − 1/64.
func TestDuEscancianosStatisticByHand(t *testing.T) {
	got, _ := sample{p: 0.25, ranks: []float64{0.05, 0.2, 0.6, 0.9}}.duEscanciano()
	near(t, "statistic", got.Statistic, 2*(0.25-0.125)/math.Sqrt(1.0/12-1.0/64), 1e-12)
}
