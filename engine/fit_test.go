package engine

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// knownGARCH simulates ω = 0.05, α = 0.1, β = 0.85 with no mean, and also returns the next day's true law.
func knownGARCH(n int, shock law.Law, seed int64) (History, law.Law) {
	rng, values, variance := numeric.Stream(seed), make([]float64, n), 1.0
	for t := range values {
		values[t] = math.Sqrt(variance) * shock.Draw(rng)
		variance = 0.05 + 0.1*values[t]*values[t] + 0.85*variance
	}
	return History{Data: &Table{Series: []Series{{Name: "x", Kind: "pnl", Values: values}}}}, law.Scale(shock, 0, math.Sqrt(variance))
}

func TestFitRecoversAKnownModel(t *testing.T) {
	history, _ := knownGARCH(4000, law.NewStudentT(5), 1)
	result := must(t, Fit, FitRequest{History: history, Model: "skew-t"})
	for name, truth := range map[string]float64{"mu": 0, "phi": 0, "omega": 0.05, "alpha": 0.1, "beta": 0.85, "nu": 5, "skew": 1} {
		lawtest.Near(t, name, result.Params[name], truth, 3*result.StdErrors[name])
	}
	lawtest.Near(t, "AIC", *result.AIC, 14-2**result.LogLikelihood, 1e-9)
	lawtest.Near(t, "BIC", *result.BIC, 7*math.Log(4000)-2**result.LogLikelihood, 1e-9)
	rejected := map[string]bool{}
	for _, test := range result.LikelihoodRatios {
		rejected[test.Against] = test.Rejected
	}
	if want := map[string]bool{
		"the normal law": true, "the symmetric Student t": false, "constant volatility": true, "a constant mean": false,
	}; !reflect.DeepEqual(rejected, want) {
		t.Errorf("likelihood ratios reject %v", rejected)
	}
	if tests := result.Tests; !tests.JarqueBera.Rejected || tests.ArchLM.Rejected || tests.Hellinger.Rejected {
		t.Errorf("the true model's diagnostics: %+v", tests)
	}
	wrong := must(t, Fit, FitRequest{History: history, Model: "plain-normal"})
	if !wrong.Tests.ArchLM.Rejected || !wrong.Tests.Hellinger.Rejected {
		t.Errorf("a wrong model's diagnostics: %+v", wrong.Tests)
	}
}

func TestFitAgreesWithRiskForEveryModel(t *testing.T) {
	history, _ := knownGARCH(600, law.NewStudentT(8), 2)
	for _, name := range model.Names(model.Catalogue(), false) {
		fit := must(t, Fit, FitRequest{History: history, Model: name})
		risk, err := Risk(t.Context(), RiskRequest{History: history, Forecasting: Forecasting{Models: []string{name}}})
		if err != nil {
			t.Fatal(err)
		}
		for i, row := range risk.Rows {
			if *fit.Rows[i].VaR != *row.VaR || *fit.Rows[i].ES != *row.ES {
				t.Errorf("%s: fit and risk differ at %g", name, row.Confidence)
			}
		}
		if (fit.LogLikelihood == nil || len(fit.StdErrors) < len(fit.Params)) && fit.Reason == "" {
			t.Errorf("%s lacks a figure and a reason", name)
		}
		if name == model.EVT {
			chosen := slices.IndexFunc(fit.Thresholds, func(row ThresholdRow) bool { return row.TailShare == 0.1 })
			lawtest.Near(t, "the threshold plot at the default share", fit.Thresholds[chosen].VaR[2], *risk.Rows[2].VaR, 1e-12)
		}
	}
}

func TestFitWithNoLawGivesAReason(t *testing.T) {
	history, _ := knownGARCH(500, law.Normal{}, 3)
	history.Data.Series[0].Values[200] = -40
	result := must(t, Fit, FitRequest{History: history, Model: "cornish-fisher", Fitting: Fitting{Volatility: "constant"}, Bootstrap: 100})
	if result.Rows[0].VaR != nil || !strings.Contains(result.Rows[0].Reason, "monotone") || len(result.Params) > 0 {
		t.Errorf("got %+v", result)
	}
}

func TestComparisonFindsTheTrueModel(t *testing.T) {
	history, _ := knownGARCH(1500, law.NewStudentT(5), 4)
	result := must(t, Fit, FitRequest{History: history, Model: "student-t", Compare: true})
	best := slices.MinFunc(slices.DeleteFunc(slices.Clone(result.Comparison), func(row ComparisonRow) bool { return row.BIC == nil }),
		func(a, b ComparisonRow) int { return int(math.Copysign(1, *a.BIC-*b.BIC)) })
	if best.Mean != "zero" || best.Volatility != "garch" || best.Model != "student-t" {
		t.Errorf("lowest BIC: %+v", best)
	}
	own := slices.IndexFunc(result.Comparison, func(row ComparisonRow) bool {
		return row.Mean == "ar1" && row.Volatility == "garch" && row.Model == "student-t"
	})
	if *result.Comparison[own].AIC != *result.AIC || *result.Comparison[0].AIC > *result.AIC {
		t.Errorf("AIC %g, but the table has %g and opens with %g", *result.AIC, *result.Comparison[own].AIC, *result.Comparison[0].AIC)
	}
}

func TestAICChargesForRestandardising(t *testing.T) {
	history, _ := knownGARCH(500, law.NewStudentT(8), 8)
	result := must(t, Fit, FitRequest{History: history, Model: "gc-ml", Fitting: Fitting{Mean: "zero", Volatility: "ewma"}})
	// The filter fits nothing; the law takes a location, a scale, d3 and d4.
	lawtest.Near(t, "AIC", *result.AIC, 8-2**result.LogLikelihood, 1e-9)
	lawtest.Near(t, "degrees of freedom", float64(result.LikelihoodRatios[0].Freedom), 4, 0)
}

// For a normal sample, the VaR's standard error is σ√((1 + z²/2)/n).
func TestBandMatchesTheoryForANormalSample(t *testing.T) {
	rng, values := numeric.Stream(5), make([]float64, 2000)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	history := History{Data: &Table{Series: []Series{{Name: "x", Kind: "pnl", Values: values}}}}
	band := must(t, Fit, FitRequest{History: history, Model: "plain-normal", Bootstrap: 2000}).Rows[2].VaRBand
	lawtest.Near(t, "width", band[1]-band[0], 2*1.96*math.Sqrt((1+2.326*2.326/2)/2000), 0.015)
}

func TestBandCoversTheTrueForecast(t *testing.T) {
	const trials = 25
	held := 0
	for seed := range int64(trials) {
		history, truth := knownGARCH(800, law.Normal{}, seed)
		request := FitRequest{History: history, Model: "normal", Fitting: Fitting{Mean: "constant"}, Bootstrap: 100}
		if band, want := must(t, Fit, request).Rows[2].VaRBand, law.RiskOf(truth, 0.99).VaR; band[0] <= want && want <= band[1] {
			held++
		}
	}
	t.Logf("the band held the true VaR in %d of %d histories", held, trials)
	if held < 21 {
		t.Fail()
	}
}

func TestFitDoesNotDependOnWhoRunsAUnit(t *testing.T) {
	history, _ := knownGARCH(300, law.NewStudentT(6), 6)
	request := FitRequest{History: history, Bootstrap: 120}
	gatherer, err := planFit(request)
	if err != nil {
		t.Fatal(err)
	}
	for unit := gatherer.Units - 1; unit >= 0; unit-- {
		worker, _ := planFit(request)
		part, _ := worker.Run(unit)
		gatherer.Add(unit, part)
	}
	spread, _ := gatherer.Finish()
	if alone := must(t, Fit, request); alone.Rows[0].VaRBand == nil || !reflect.DeepEqual(alone.Rows, spread.Rows) {
		t.Errorf("bands %v alone, %v spread", alone.Rows[0].VaRBand, spread.Rows[0].VaRBand)
	}
}

func TestFitRefusesBadRequests(t *testing.T) {
	history, _ := knownGARCH(300, law.Normal{}, 7)
	for _, c := range []struct {
		request FitRequest
		code    fault.Code
		field   string
	}{
		{FitRequest{Model: "student"}, fault.BadRequest, "model"},
		{FitRequest{Bootstrap: 5}, fault.BadRequest, "bootstrap"},
		{FitRequest{Bootstrap: 10_000 + 1}, fault.TooLarge, "bootstrap"},
		{FitRequest{Bootstrap: 100, Fitting: Fitting{Volatility: "ewma"}}, fault.BadRequest, "bootstrap"},
		{FitRequest{Scoring: Scoring{KappaOrder: 21}}, fault.TooLarge, "kappaOrder"},
	} {
		c.request.History = history
		if _, err := Fit(t.Context(), c.request); err == nil || fault.From(err).Code != c.code || fault.From(err).Field != c.field {
			t.Errorf("want %s for %s, got %v", c.code, c.field, err)
		}
	}
}
