package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
)

func TestAStockBookEqualsTheSameWeights(t *testing.T) {
	history := History{Data: bookHistory(3, 400, 3)}
	shares := map[string]float64{"s0": 700, "s1": -200, "s2": 500}
	var book []Position
	for _, name := range []string{"s2", "s0", "s1"} {
		book = append(book, Position{Underlying: name, Type: "stock", Quantity: shares[name]})
	}
	for i, horizon := range []int{1, 5, 5} {
		history.Changes = []string{"", "", "log"}[i]
		forecasting := Forecasting{Models: append(model.Names(multivariate.Catalogue(), false), "blend"), Horizon: horizon, Paths: 4000, Confidences: []float64{0.99}}
		asBook := must(t, BookRisk, BookRiskRequest{History: history, OptionBook: OptionBook{Book: book}, Forecasting: forecasting})
		for i, want := range must(t, Risk, RiskRequest{History: history, Holding: Holding{Weights: shares, Units: "shares"}, Forecasting: forecasting}).Rows {
			got := asBook.Rows[i]
			if want.VaR == nil && got.VaR == nil && horizon > 1 { // a model of one period
				continue
			}
			lawtest.Near(t, want.Model+" VaR", *got.VaR, *want.VaRAmount, 1e-7**want.VaRAmount)
			lawtest.Near(t, want.Model+" ES", *got.ES, *want.ESAmount, 1e-7**want.ESAmount)
			lawtest.Near(t, want.Model+" share of s2", got.Contributions[0], *want.Contributions[2].ESAmount, 1e-7**want.ESAmount)
		}
	}
}

func blackScholesPut(spot, strike, vol, years float64) float64 {
	spread := vol * math.Sqrt(years)
	d := math.Log(spot/strike)/spread + spread/2
	return strike*distuv.UnitNormal.CDF(spread-d) - spot*distuv.UnitNormal.CDF(-d)
}

// A put's worth falls as its stock rises, so a short put's VaR is its loss at the stock's own VaR.
func TestAPutUnderStudentDrawsIsRepricedAtTheStocksQuantile(t *testing.T) {
	history, forecasting := History{Data: bookHistory(2, 600, 4)}, Forecasting{Models: []string{"mv-t"}, Confidences: []float64{0.99}, Paths: 200_000}
	fall := *must(t, Risk, RiskRequest{History: history, Holding: Holding{Weights: map[string]float64{"s0": 1, "s1": 1e-12}}, Forecasting: forecasting}).Rows[0].VaR
	got := must(t, BookRisk, BookRiskRequest{History: history, Forecasting: forecasting, OptionBook: OptionBook{AssumeVol: new(false), Book: []Position{
		{Underlying: "s0", Type: "put", Quantity: -100, Strike: 98, Expiry: "2024-09-09", Vol: 0.3}, {Underlying: "s1", Type: "stock"},
	}}})
	want := 100 * (blackScholesPut(100*(1-fall), 98, 0.3, 73.0/365-got.Decay/got.Greeks.Theta) - blackScholesPut(100, 98, 0.3, 73.0/365))
	lawtest.Near(t, "VaR", *got.Rows[0].VaR, want, *got.Rows[0].VaRHigh-*got.Rows[0].VaRLow)
}
