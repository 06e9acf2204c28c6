package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func TestQuantileRulesMoveTheVaRAlone(t *testing.T) {
	var profits []float64
	for i := range 200 {
		profits = append(profits, float64(i*77%200)-150) // −150 to 49, each once
	}
	for rule, want := range map[string][2]float64{"lower": {148, 145}, "upper": {149, 146}, "interpolated": {148.01, 145.025}} {
		rows := mustRiskOf(t, tableOf("pnl", profits), `{"models": ["plain-historical"], "confidences": [0.99, 0.975], "quantile": "`+rule+`"}`).Rows
		lawtest.Near(t, rule, *rows[0].VaR, want[0], 1e-9)
		lawtest.Near(t, rule, *rows[1].VaR, want[1], 1e-9)
		lawtest.Near(t, "ES", *rows[0].ES, 149.5, 1e-9)
	}
}

func TestAGearedHoldingLosesAtMostItsOwnSize(t *testing.T) {
	data, settings := tableOf("prices", walk(400, 2)), `"models": ["normal", "blend"], "confidences": [0.99], "horizon": 60, "paths": 2000}`
	plain := mustRiskOf(t, data, `{`+settings).Rows
	for i, row := range mustRiskOf(t, data, `{"weights": {"x": 20}, `+settings).Rows {
		lawtest.Near(t, row.Model, *row.VaR, 20**plain[i].VaR, 1e-4)
	}
}

// A put that expires tomorrow protects only the first of ten days, so nine days' risk is left.
func TestAnOptionSettlesOnItsExpiryDay(t *testing.T) {
	request := BookRiskRequest{
		History:     History{Data: bookHistory(1, 1000, 9)},
		Forecasting: Forecasting{Models: []string{"full-mc", "historical", "mv-t", "blend"}, Confidences: []float64{0.95}, Horizon: 9, Paths: 20_000},
		OptionBook:  OptionBook{Book: []Position{{Underlying: "s0", Type: "stock", Quantity: 1}}},
	}
	nine := must(t, BookRisk, request).Rows
	request.Horizon, request.Book = 10, append(request.Book, Position{Underlying: "s0", Type: "put", Quantity: 1, Strike: 150, Expiry: "2024-07-01", Vol: 0.2})
	for i, row := range must(t, BookRisk, request).Rows {
		lawtest.Near(t, row.Model, *row.VaR, *nine[i].VaR, 0.035**nine[i].VaR)
		lawtest.Near(t, "the parts", floats.Sum(row.Contributions), *row.ES, 1e-9)
	}
}

func TestAnOptionValuedOnFridayHasExpiredByMonday(t *testing.T) {
	result := must(t, BookRisk, BookRiskRequest{
		History: History{Data: bookHistory(1, 300, 9)}, Forecasting: Forecasting{Models: []string{"historical"}, Confidences: []float64{0.99}},
		OptionBook: OptionBook{Book: []Position{{Underlying: "s0", Type: "put", Quantity: 1, Strike: 100, Expiry: "2024-07-01", Vol: 0.2}}},
	})
	lawtest.Near(t, "the whole premium", *result.Rows[0].VaR, blackScholesPut(100, 100, 0.2, 3.0/365), 1e-9)
}

func TestADayOfDataWithWeekendsIsACalendarDay(t *testing.T) {
	greeks := OptionBook{Greeks: &Greeks{Factors: []string{"a"}, Delta: []float64{1}, Theta: 365}}
	result := must(t, BookRisk, BookRiskRequest{History: History{Data: stormyReturns(100, "a")}, OptionBook: greeks, Forecasting: Forecasting{Paths: 1000}})
	lawtest.Near(t, "decay", result.Decay, 1, 1e-12)
	if !result.warns("implausible-figure") {
		t.Errorf("a VaR of %g is not doubted", *result.Rows[0].VaR)
	}
}

func TestAZeroMeanBuildsNoDriftAndAnotherIsOwnedUpTo(t *testing.T) {
	profits := stormyReturns(500, "a").Series[0].Values
	floats.AddConst(0.004-stat.Mean(profits, nil), profits)
	const settings = `"models": ["historical"], "confidences": [0.95], "horizon": 100, "paths": 20000, "volatility": "constant"}`
	zero, fitted := mustRiskOf(t, tableOf("pnl", profits), `{"mean": "zero", `+settings), mustRiskOf(t, tableOf("pnl", profits), `{`+settings)
	lawtest.Near(t, "VaR", *zero.Rows[0].VaR, 16.45*stat.PopStdDev(profits, nil), 0.005)
	if warnsOf(zero, "large-drift") || !warnsOf(fitted, "large-drift") || !warnsOf(zero, "long-horizon") {
		t.Errorf("with a zero mean %v, and with another %v", zero.Warnings, fitted.Warnings)
	}
}

func TestBasisPointsAreConvertedOrAskedAbout(t *testing.T) {
	levels, rest := walk(300, 3), `"dv01": 1000, "models": ["plain-normal"], "confidences": [0.99]}`
	want := *mustRiskOf(t, tableOf("rates", linear.Scaled(levels, 0.01)), `{`+rest).Rows[0].VaRAmount
	data := tableOf("rates", levels)
	if _, err := riskOf(data, `{`+rest); err == nil || fault.From(err).Code != fault.Ambiguous {
		t.Errorf("by size alone: %v", err)
	}
	lawtest.Near(t, "as told", *mustRiskOf(t, data, `{"kind": "basis-points", `+rest).Rows[0].VaRAmount, want, 1e-6)
	lawtest.Near(t, "as percent", *mustRiskOf(t, data, `{"kind": "percent-rates", `+rest).Rows[0].VaRAmount, 100*want, 1e-4)
	for _, kind := range []string{"", "rates"} {
		data.Series[0].Name, data.Series[0].Kind = "Spread (bp)", kind
		lawtest.Near(t, "by name", *mustRiskOf(t, data, `{`+rest).Rows[0].VaRAmount, want, 1e-6)
	}
	if data.Series[0].Name, data.Series[0].Kind = "BP", ""; mustRiskOf(t, data, `{}`).Unit != "fraction" {
		t.Error("the stock BP is taken for a rate")
	}
}

func TestSharesValuedInThePastAreWarnedOf(t *testing.T) {
	for to, want := range map[string]bool{"2024-05-31": true, bookToday: false} {
		if result := mustRiskOf(t, bookHistory(1, 300, 1), `{"weights": {"s0": 10}, "units": "shares", "models": ["blend"], "to": "`+to+`"}`); warnsOf(result, "past-prices") != want {
			t.Errorf("to %s: %v", to, result.Warnings)
		}
	}
}

func TestOverlappingOutcomesGetNoVerdictOfClustering(t *testing.T) {
	rng, days := numeric.Stream(2), make([]float64, 3009)
	numeric.FillNormal(rng, days)
	var sums []float64
	for i := range 3000 {
		sums = append(sums, floats.Sum(days[i:i+10]))
	}
	data := &Table{Series: []Series{{Name: "pnl", Values: sums}, {Name: "VaR 97.5%", Values: slices.Repeat([]float64{1.96 * math.Sqrt(10)}, 3000)}}}
	result := must(t, Assess, AssessRequest{Data: data, Outcome: "pnl", VaR: "VaR 97.5%"})
	if row := result.Rows[0]; row.Verdict != "pass" || row.Confidence != 0.975 || len(result.Warnings) != 1 || result.Warnings[0].Code != "overlapping-outcomes" {
		t.Errorf("got %s at %g, with %v", row.Verdict, row.Confidence, result.Warnings)
	}
}

// Rockafellar and Uryasev's programme: the least of v + Σuₜ/np, under uₜ ≥ lossₜ − v.
func TestLeastESMatchesALinearProgramme(t *testing.T) {
	const days, assets = 100, 8
	data := stormyReturns(days, strings.Split("a b c d e f g h", " ")...)
	costs, a, b := make([]float64, assets+1+2*days), mat.NewDense(days+1, assets+1+2*days, nil), make([]float64, days+1)
	costs[assets], b[days] = 1, 1
	for day := range days {
		for i, series := range data.Series {
			a.Set(day, i, series.Values[day])
			a.Set(days, i, 1)
		}
		a.Set(day, assets, 1)
		a.Set(day, assets+1+day, 1)
		a.Set(day, assets+1+days+day, -1)
		costs[assets+1+day] = 1 / (0.05 * days)
	}
	want, _, err := lp.Simplex(costs, a, b, 1e-12, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := must(t, Optimize, OptimizeRequest{History: History{Data: data}, Model: "plain-historical", Confidence: 0.95})
	lawtest.Near(t, "ES", *got.ES, want, 2e-4*want)
}
