package backtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// logistic is a fat-tailed law of unit variance whose figures are all closed forms, which keeps these tests quick.
type logistic struct{ law.Normal }

const logisticScale = 0.5513288954217921 // √3/π

func (logistic) CDF(x float64) float64      { return 1 / (1 + math.Exp(-x/logisticScale)) }
func (logistic) Quantile(p float64) float64 { return logisticScale * math.Log(p/(1-p)) }
func (logistic) Shortfall(x float64) float64 {
	return logisticScale * math.Log1p(math.Exp(x/logisticScale))
}

// market is logistic noise whose volatility jumps between calm and storm, with a right model and several wrong ones.
func market(seed int64, days int, names ...string) Subject {
	rng := numeric.Stream(seed)
	changes, sigma := make([]float64, 30+days), make([]float64, 30+days)
	level := 1.0
	for t := range changes {
		if level > 1 && rng.Float64() < 0.08 || level == 1 && rng.Float64() < 0.012 {
			level = 6 - level
		}
		sigma[t], changes[t] = level, level*logistic{}.Quantile(rng.Float64())
	}
	return subjectOf(changes, func(s *scripted, name string) model.Forecast {
		base, scale := law.Law(logistic{}), sigma[s.to]
		switch name {
		case "narrow":
			scale *= 0.75
		case "thin": // the right 95% VaR, and too little beyond it
			base, scale = law.Normal{}, scale*base.Quantile(0.05)/law.Normal{}.Quantile(0.05)
		case "static":
			scale = 1.6
		}
		return model.Forecast{Law: law.Scale(base, 0, scale)}
	}, names...)
}

func TestSizeAndPower(t *testing.T) {
	const histories = 200
	models := []string{"right", "narrow", "thin", "static"}
	tests := map[string]struct {
		pick   func(Tests) Test
		misfit string
	}{
		"binomial":                {func(t Tests) Test { return t.Binomial }, "narrow"},
		"kupiec":                  {func(t Tests) Test { return t.Kupiec }, "narrow"},
		"independence":            {func(t Tests) Test { return t.Independence }, "static"},
		"conditionalCoverage":     {func(t Tests) Test { return t.ConditionalCoverage }, "static"},
		"dynamicQuantile":         {func(t Tests) Test { return t.DynamicQuantile }, "static"},
		"z1":                      {func(t Tests) Test { return t.Z1 }, "thin"},
		"z2":                      {func(t Tests) Test { return t.Z2 }, "narrow"},
		"duEscanciano":            {func(t Tests) Test { return t.DuEscanciano }, "narrow"},
		"duEscancianoConditional": {func(t Tests) Test { return t.DuEscancianoConditional }, "static"},
	}
	rates := map[[2]string]float64{}
	for seed := range int64(histories) {
		report, _ := completed(t, market(seed, 1000, models...), Options{Window: 30, Confidences: []float64{0.95}, Seed: seed})
		for _, row := range report.Rows {
			for name, test := range tests {
				rates[[2]string{name, row.Model}] += float64(indicator(rejects(test.pick(row.Tests)))) / histories
			}
		}
	}
	for name, test := range tests {
		size, power := rates[[2]string{name, "right"}], rates[[2]string{name, test.misfit}]
		t.Logf("%s: size %.3f, power %.3f", name, size, power)
		if size < 0.01 || size > 0.10 || power < 0.6 { // 5% ± three standard errors
			t.Errorf("%s rejects %.3f of right models and %.3f of %s ones", name, size, power, test.misfit)
		}
	}
}

func TestDieboldMarianoSizeAndPower(t *testing.T) {
	const histories = 400
	var size, power float64
	for seed := range int64(histories) {
		rng := numeric.Stream(seed)
		a, b, worse := make([]float64, 1000), make([]float64, 1000), make([]float64, 1000)
		for day := 1; day < len(a); day++ {
			a[day], b[day] = 0.3*a[day-1]+rng.NormFloat64(), 0.3*b[day-1]+rng.NormFloat64()
			worse[day] = a[day] + 0.25
		}
		size += float64(indicator(rejects(dieboldMariano(a, b)))) / histories
		test := dieboldMariano(worse, b)
		power += float64(indicator(rejects(test) && *test.Statistic > 0)) / histories
	}
	if size < 0.02 || size > 0.09 || power < 0.9 {
		t.Errorf("size %.3f, power %.3f", size, power)
	}
}

// The interpolated tail must give Z1 the null that exact quantiles would, which has mean 1 and a known second moment.
func TestSimulatedTailsHaveTheLawsMoments(t *testing.T) {
	const days = 400
	g := newGrid([]float64{0.9, 0.975, 0.999})
	for _, l := range []law.Law{law.Normal{}, logistic{}, law.NewStudentT(6)} {
		tracks := newLedger(g, make([]model.Info, 1), days).tracks
		for day := range days {
			tracks[0].record(day, model.Forecast{Law: l}, 0)
		}
		for c, confidence := range g.confidences[:2] {
			p, es := 1-confidence, law.RiskOf(l, confidence).ES
			variance := 0.0
			for depth := 0.005; depth < 20; depth += 0.01 {
				variance += math.Pow(l.Quantile(p*math.Exp(-depth))/es+1, 2) * math.Exp(-depth) * 0.01
			}
			var exceptions, ratios, squares float64
			for _, path := range simulateNull(g, c, tracks, 1)[0] {
				exceptions, ratios = exceptions+path.exceptions, ratios+path.ratios
				squares += (path.ratios - path.exceptions) * (path.ratios - path.exceptions)
			}
			near(t, "exception rate over p", wire.Figure(exceptions/(days*nullPaths*p)), 1, 0.03)
			near(t, "mean of loss/ES", wire.Figure(ratios/exceptions), 1, 0.01)
			near(t, "its deviation over the exact one", wire.Figure(math.Sqrt(squares/exceptions/variance)), 1, 0.08)
		}
	}
}

// contestant has a verdict, and daily scores of that mean with noise of its own; a NaN mean leaves it with no fz0.
func contestant(name, verdict string, coverage, meanScore float64) entry {
	e := entry{Row: &Row{Model: name, Label: name, Verdict: verdict, Days: 1000}}
	e.Tests.ConditionalCoverage = chiSquare(coverage, 2)
	for day := range e.Days {
		noise := math.Sin(float64(day * len(name)))
		e.pinball = append(e.pinball, coverage+noise)
		if !math.IsNaN(meanScore) {
			e.fz0 = append(e.fz0, meanScore+noise)
		}
	}
	return e
}

func TestRecommendation(t *testing.T) {
	patchy := contestant("patchy", pass, 1, -9)
	patchy.Missing = 100
	thin := contestant("lead", pass, 1, -1)
	thin.ESVerdict, thin.Tests.Z1.Statistic = tooLow, new(0.25)
	for _, c := range []struct {
		entries            []entry
		order, basis, says string
		alike              []string
	}{
		{
			[]entry{contestant("lead", pass, 1, 0), contestant("bad", tooMany, 9, -1), contestant("close", pass, 1, -0.005), contestant("farther", pass, 1, 1)},
			"lead close farther bad", byDefault, "It is the default", []string{"close"},
		},
		{
			[]entry{contestant("lead", tooMany, 9, -1), contestant("two", pass, 1, 1), contestant("first", pass, 1, 0)},
			"first two lead", byScore, "rejected for too many exceptions", nil,
		},
		{[]entry{contestant("lead", pass, 1, 0), contestant("rival", pass, 1, -1)}, "rival lead", byScore, "clearly better (p < 0.001)", nil},
		{[]entry{contestant("lead", tooFew, 9, 0), contestant("bad", clustered, 7, 1)}, "bad lead", LeastBad, "rejected every model", nil},
		{[]entry{contestant("lead", pass, 3, math.NaN()), contestant("rival", pass, 1, 0)}, "rival lead", byScore, "pinball", nil},
		{[]entry{contestant("two", pass, 1, 1), contestant("first", pass, 1, 0)}, "first two", byScore, "best joint", nil},
		{[]entry{thin, contestant("bad", tooMany, 9, -2), contestant("sound", pass, 1, 0)}, "sound lead bad", byScore, "rejected for its ES", nil},
		{[]entry{thin, contestant("bad", tooMany, 9, -2)}, "lead bad", LeastBad, "ES is too low: the exceptions averaged 25% more", nil},
		{[]entry{contestant("lead", pass, 1, 0), patchy}, "lead", byDefault, "It is the default", nil},
	} {
		got := judge{lead: func(float64) string { return "lead" }}.recommend(c.entries, 0.99)
		order := make([]string, len(c.entries)+1)
		for _, e := range c.entries {
			order[e.Place] = e.Model
			if e.Row == thin.Row && e.Rank != 1 {
				t.Errorf("a low ES moved the rank to %d", e.Rank)
			}
		}
		if strings.TrimSpace(strings.Join(order[1:], " ")) != c.order || got.Model != order[1] || got.Basis != c.basis ||
			!strings.Contains(got.Reason, c.says) || !slices.Equal(got.Indistinguishable, c.alike) {
			t.Errorf("want %s: got %v, %+v", c.order, order, got)
		}
	}
}

func TestUnder250DaysThereAreStatisticsButNoRecommendation(t *testing.T) {
	report, warnings := completed(t, market(3, 249, "right"), Options{Window: 30})
	if report.Recommended != nil || report.Rows[0].Tests.Kupiec.P == nil || warnings[0].Code != "short-backtest" {
		t.Errorf("got %+v, %+v", report.Recommended, warnings)
	}
	if report, _ = completed(t, market(3, 250, "right"), Options{Window: 30}); len(report.Recommended) != 1 {
		t.Errorf("250 days gave %+v", report.Recommended)
	}
}
