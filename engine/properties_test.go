package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

func everyWeightedModel() []string {
	return append(model.Names(slices.Concat(model.Catalogue(), multivariate.Catalogue()), false), "blend")
}

func everyBookModel() []string {
	return append(model.Names(valuation.Methods(true), false), "mv-normal", "mv-t", "gc-sum", "copula-t", "blend")
}

func sameAmount(t *testing.T, what string, got, want *float64, factor, tolerance float64) {
	t.Helper()
	if (got == nil) != (want == nil) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	} else if got != nil {
		lawtest.Near(t, what, *got, factor**want, tolerance*math.Abs(factor**want))
	}
}

func TestDoublingEveryPositionDoublesTheMoney(t *testing.T) {
	for _, horizon := range []int{1, 3} {
		forecasting := Forecasting{Models: everyWeightedModel(), Confidences: []float64{0.99}, Horizon: horizon, Paths: 1000}
		held := func(k float64) []RiskRow {
			holding := Holding{Weights: map[string]float64{"s0": 700 * k, "s1": -300 * k}, Units: "money"}
			return must(t, Risk, RiskRequest{History: History{Data: bookHistory(2, 300, 8)}, Holding: holding, Forecasting: forecasting}).Rows
		}
		single := held(1)
		for i, row := range held(2) {
			sameAmount(t, row.Model, row.ESAmount, single[i].ESAmount, 2, 1e-9)
		}
		book := mixedBook()
		book.Forecasting, book.Models = forecasting, everyBookModel()
		before := must(t, BookRisk, book).Rows
		for i := range book.Book {
			book.Book[i].Quantity *= 2
		}
		for i, row := range must(t, BookRisk, book).Rows {
			sameAmount(t, row.Model, row.ES, before[i].ES, 2, 1e-9)
		}
	}
}

// The same amounts are written as weights on a net value of 30 and of 3,000.
func TestAHedgedPairsFigureDoesNotDependOnItsNetValue(t *testing.T) {
	for _, changes := range []string{"simple", "log"} {
		on := func(value float64) []RiskRow {
			return must(t, Risk, RiskRequest{
				History:     History{Data: bookHistory(2, 300, 8), Changes: changes},
				Holding:     Holding{Weights: map[string]float64{"s0": 1030 / value, "s1": -1000 / value}, Value: value},
				Forecasting: Forecasting{Models: everyWeightedModel(), Confidences: []float64{0.99}, Horizon: 10, Paths: 1000},
			}).Rows
		}
		wide := on(3000)
		for i, row := range on(30) {
			if sameAmount(t, row.Model, row.VaRAmount, wide[i].VaRAmount, 1, 1e-4); row.VaR != nil && *row.VaRAmount < 90 {
				t.Errorf("%s: %g is held down by the net value", row.Model, *row.VaRAmount)
			}
		}
	}
}

func TestNoForecastLooksAhead(t *testing.T) {
	weights := BacktestRequest{Holding: Holding{Series: []string{"s0", "s1"}}, Forecasting: Forecasting{Models: everyWeightedModel()}}
	book := BacktestRequest{OptionBook: mixedBook().OptionBook, Forecasting: Forecasting{Models: everyBookModel()}}
	for _, request := range []BacktestRequest{weights, book} {
		request.History, request.Window, request.Days, request.Paths, request.Confidences = mixedBook().History, 150, 5, 500, []float64{0.95}
		base := must(t, Backtest, request).Forecasts.Lines
		for _, series := range request.Data.Series {
			series.Values[len(series.Values)-3] *= 0.8
		}
		for i, line := range must(t, Backtest, request).Forecasts.Lines {
			if !sameFigures(line.VaR[:3], base[i].VaR[:3]) || line.VaR[3] == base[i].VaR[3] {
				t.Errorf("%s: %v became %v", line.Model, base[i].VaR, line.VaR)
			}
		}
	}
}
