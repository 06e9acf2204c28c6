package engine

import (
	"cmp"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
)

func TestMultivariateModelsTakeASingleHolding(t *testing.T) {
	twins := map[string]string{"mv-normal": "normal", "mgc": "gc-mm"}
	for _, fitting := range []Fitting{{}, {Correlation: "dcc"}, {Estimation: "joint"}} {
		for _, info := range multivariate.Catalogue() {
			name := info.Name
			request := threeHoldings(name, cmp.Or(twins[name], name))
			request.Weights, request.Fitting, request.StandAlone = map[string]float64{"a": 1, "b": 0}, fitting, true
			rows := portfolioRisk(t, request).Rows
			if rows[0].VaR == nil {
				t.Fatalf("%s under %+v: %s", name, fitting, rows[0].Reason)
			}
			lawtest.Near(t, name+" contribution", *rows[0].Contributions[0].ES, *rows[0].ES, 1e-9)
			if twins[name] != "" {
				lawtest.Near(t, name, *rows[0].VaR, *rows[1].VaR, 1e-6)
			}
			if _, err := Fit(t.Context(), FitRequest{History: request.History, Holding: request.Holding, Fitting: fitting, Model: name, Paths: 500}); err != nil {
				t.Errorf("fit of %s under %+v: %v", name, fitting, err)
			}
		}
	}
}

func TestEstimationMayNameTheMargin(t *testing.T) {
	request := threeHoldings("mgc")
	request.Estimation = "ml"
	want := portfolioRisk(t, request).Rows[0].VaR
	request.Estimation = "gc-ml"
	lawtest.Near(t, "VaR", *portfolioRisk(t, request).Rows[0].VaR, *want, 0)
}

func TestABookRefusesMovesTooExtremeToSquare(t *testing.T) {
	for _, scale := range []float64{1e-200, 1e200} {
		data := stormyReturns(100, "a")
		data.Series[0].Kind = "pnl"
		for i := range data.Series[0].Values {
			data.Series[0].Values[i] *= scale
		}
		greeks := &Greeks{Factors: []string{"a"}, Delta: []float64{1}}
		_, err := BookRisk(t.Context(), BookRiskRequest{History: History{Data: data}, OptionBook: OptionBook{Greeks: greeks}})
		if err == nil || fault.From(err).Code != fault.BadRequest {
			t.Errorf("scale %g: %v", scale, err)
		}
	}
}

func TestAMultivariateModelFarFromThePortfoliosHistoryIsDoubted(t *testing.T) {
	request := threeHoldings("mv-normal")
	request.Volatility = "constant"
	if warnsOf(portfolioRisk(t, request), "implausible-figure") {
		t.Error("ordinary data is doubted")
	}
	request.Data.Series[0].Values[100] = 3 // one wild gain swells the deviation, and leaves the losses as they were
	if result := portfolioRisk(t, request); !warnsOf(result, "implausible-figure") {
		t.Errorf("no doubt of a VaR of %g", *result.Rows[0].VaR)
	}
}

func TestUndatedHorizonsAreNotPeriodsOfPeriods(t *testing.T) {
	result := backtested(t, BacktestRequest{
		History: History{Data: tableOf("prices", walk(200, 1))}, Window: 100,
		Forecasting: Forecasting{Models: []string{"plain-normal"}, Horizon: 10, Paths: 100},
	})
	if summary := result.Rows[0].Summary; !strings.Contains(summary, " spans of 10 periods") {
		t.Error(summary)
	}
}

func TestAPriceThatStandsStillIsFlaggedOnlyWhereItIsUsed(t *testing.T) {
	prices := walk(400, 1)
	for i := 51; i < 65; i++ {
		prices[i] = prices[50]
	}
	for request, want := range map[string]bool{`{"models": ["normal"]}`: true, `{"models": ["normal"], "last": 300}`: false} {
		if got := warnsOf(mustRiskOf(t, tableOf("prices", prices), request), "stale-prices"); got != want {
			t.Errorf("%s: stale-prices is %v", request, got)
		}
	}
}
