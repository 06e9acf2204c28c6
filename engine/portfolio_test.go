package engine

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
)

func threeHoldings(models ...string) RiskRequest {
	return RiskRequest{
		History:     History{Data: stormyReturns(400, "a", "b", "c")},
		Holding:     Holding{Weights: map[string]float64{"a": 0.7, "b": -0.2, "c": 0.5}, Value: 1e6},
		Forecasting: Forecasting{Models: models, Confidences: []float64{0.99}, Paths: 4000},
	}
}

func portfolioRisk(t *testing.T, request RiskRequest) *RiskResult {
	t.Helper()
	result, err := Risk(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestStandAloneRisksAreThoseOfEachSeries(t *testing.T) {
	request := threeHoldings("mv-normal", "normal", "plain-historical")
	request.StandAlone = true
	result := portfolioRisk(t, request)
	for _, row := range result.Rows {
		total := 0.0
		for _, alone := range row.StandAlone {
			single := threeHoldings(strings.TrimPrefix(row.Model, "mv-"))
			single.Holding = Holding{Series: []string{alone.Series}, Value: 1e6 * request.Weights[alone.Series]}
			lawtest.Near(t, row.Model+" "+alone.Series, *alone.ESAmount, *portfolioRisk(t, single).Rows[0].ESAmount, 0.01)
			total += *alone.ESAmount
		}
		lawtest.Near(t, row.Model+" benefit", *row.Diversification.ESAmount, total-*row.ESAmount, 1e-6)
		if row.Approximate != (row.Model == "normal") {
			t.Errorf("%s: approximate is %v", row.Model, row.Approximate)
		}
	}
	if len(result.Portfolio.Correlations) != 3 {
		t.Errorf("correlations: %v", result.Portfolio.Correlations)
	}
}

func TestAShortPortfolioIsOneOfNegatedWeights(t *testing.T) {
	short, negated := threeHoldings("mv-t", "gc-sum", "mgc"), threeHoldings("mv-t", "gc-sum", "mgc")
	short.Value = -1e6
	for name := range negated.Weights {
		negated.Weights[name] *= -1
	}
	want := portfolioRisk(t, negated).Rows
	for i, row := range portfolioRisk(t, short).Rows {
		lawtest.Near(t, row.Model, *row.ESAmount, *want[i].ESAmount, 0.1)
	}
}

func TestPortfolioLimits(t *testing.T) {
	var names []string
	for i := range 400 {
		names = append(names, strconv.Itoa(i))
	}
	wide := RiskRequest{History: History{Data: stormyReturns(100, names...)}, Holding: Holding{Series: names}}
	wide.Models = []string{"copula-t"}
	if p, err := plan.New(plan.Request{History: wide.History, Holding: wide.Holding, Forecasting: wide.Forecasting}); err != nil || p.Request.Paths != 62_500 {
		t.Errorf("the default paths were not cut to 62,500: %v", err)
	}
	for field, change := range map[string]func(*RiskRequest){
		"paths":      func(r *RiskRequest) { r.Paths = 70_000 },
		"estimation": func(r *RiskRequest) { r.Estimation = "joint" },
		"horizon":    func(r *RiskRequest) { r.Correlation, r.Horizon = "dcc", 200 },
	} {
		request := wide
		change(&request)
		if _, err := planRisk(request); err == nil || fault.From(err).Code != fault.TooLarge || fault.From(err).Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestFitOfACopulaDescribesEachAsset(t *testing.T) {
	request := threeHoldings()
	result := must(t, Fit, FitRequest{History: request.History, Holding: Holding{Series: []string{"c", "a"}}, Model: "copula-t"})
	if _, ok := result.Params["rho"]; !ok || len(result.LikelihoodRatios) != 1 {
		t.Errorf("params %v, tests %v", result.Params, result.LikelihoodRatios)
	}
	lawtest.Near(t, "AIC of two parameters", *result.AIC, 4-2**result.LogLikelihood, 1e-9)
	for _, asset := range result.Portfolio.Assets {
		alone := must(t, Fit, FitRequest{History: request.History, Holding: Holding{Series: []string{asset.Series}}, Model: "student-t"})
		lawtest.Near(t, "a margin's ν", asset.Params["nu"], alone.Params["nu"], 0)
		if len(asset.Observed) != 400 || len(asset.Simulated) != 400 {
			t.Errorf("%d ranks and %d draws", len(asset.Observed), len(asset.Simulated))
		}
	}
}

func TestOptimizeAgreesWithRisk(t *testing.T) {
	request := threeHoldings("mv-t")
	request.Weights = map[string]float64{"a": 2, "b": 0, "c": 2}
	result, err := Optimize(t.Context(), OptimizeRequest{History: request.History, Holding: request.Holding, Sweep: "b"})
	if err != nil {
		t.Fatal(err)
	}
	if result.Current.Weights["a"] != 0.5 || result.Current.Weights["b"] != 0 || result.Weights["b"] <= 0 {
		t.Errorf("from %v to %v", result.Current.Weights, result.Weights)
	}
	lawtest.Near(t, "the sweep's start", result.Sweep.ES[0], *result.Current.ES, 1e-12)
	if least := slices.Min(result.Sweep.ES); math.IsNaN(least) || least < *result.ES {
		t.Errorf("the sweep reaches %v, under the optimum's %v", least, *result.ES)
	}
	request.Weights = result.Weights
	lawtest.Near(t, "ES", *portfolioRisk(t, request).Rows[0].ESAmount, *result.ESAmount, 1e-6)
}

func TestOptimizeRefusesBadRequests(t *testing.T) {
	history := threeHoldings().History
	for field, request := range map[string]OptimizeRequest{
		"series": {Holding: Holding{Series: []string{"a"}}}, "measure": {Measure: "cvar"}, "sweep": {Sweep: "d"},
		"confidence": {Confidence: 99}, "model": {Model: "mv"}, "weights": {Holding: Holding{Weights: map[string]float64{"a": 1, "d": 0}}},
	} {
		request.History = history
		if _, err := Optimize(t.Context(), request); err == nil || fault.From(err).Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestAJointFitIsNotLabelledThreeStep(t *testing.T) {
	request := threeHoldings("snp")
	for estimation, want := range map[string]string{"moments": "GARCH, SNP, three-step", "joint": "GARCH, SNP, joint"} {
		request.Estimation = estimation
		if got := must(t, Risk, request).Rows[0].Label; got != want {
			t.Errorf("%s: got %q", estimation, got)
		}
	}
}
