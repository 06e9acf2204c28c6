package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

func bookBacktest(t *testing.T, of BookRiskRequest, days int) *BacktestResult {
	t.Helper()
	result, err := Backtest(t.Context(), BacktestRequest{
		History: of.History, OptionBook: of.OptionBook, Forecasting: of.Forecasting, Window: 250, Days: days,
	})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The last forecast must be what bookRisk would have said the day before, of the book struck at that day's spots.
func TestBookBacktestRestrikesAndRevalues(t *testing.T) {
	request := mixedBook()
	request.Confidences, request.Paths = []float64{0.99}, 5000
	result := bookBacktest(t, request, 3)

	last := len(request.Data.Dates) - 1
	eve := mixedBook()
	eve.Forecasting, eve.To, eve.Last, eve.AsOf = request.Forecasting, request.Data.Dates[last-1], 250, bookToday
	eve.Book[1].Strike *= eve.Data.Series[1].Values[last-1] / 100
	eve.Book[2].Strike *= eve.Data.Series[0].Values[last-1] / 100
	eve.AssumeVol = new(false)
	before := must(t, BookRisk, eve)
	for i, row := range before.Rows {
		tolerance := 1e-9
		if row.VaRLow != nil {
			tolerance = *row.VaRHigh - *row.VaRLow // the draws differ
		} else if row.Model == "blend" {
			tolerance = 0.003 * *row.VaR // a refit starts from the day before
		}
		lawtest.Near(t, row.Model, result.Forecasts.Lines[i].VaR[2], *row.VaR, tolerance)
	}

	// Valued a calendar day on, the book has lost 1/365 of a year where the backtest takes 1/252.
	after, vol := eve, eve.Data.Series[2].Values
	after.To, after.AsOf, after.Models = "", "2024-06-29", []string{"delta-normal"}
	after.Book[2].Vol += (vol[last] - vol[last-1]) / 100
	today := must(t, BookRisk, after)
	lawtest.Near(t, "outcome", result.Forecasts.Outcomes[2], *today.Value-*before.Value+today.Greeks.Theta*(1.0/252-1.0/365), 0.05)
	if !strings.Contains(result.Notes[0], "moneyness") {
		t.Errorf("the notes are %q", result.Notes)
	}
}

func TestBookBacktestSeesNoLaterMove(t *testing.T) {
	request := mixedBook()
	request.Paths = 1000
	base := bookBacktest(t, request, 10)
	prices := request.Data.Series[0].Values
	prices[len(prices)-4] *= 0.8
	for i, line := range bookBacktest(t, request, 10).Forecasts.Lines {
		if old := base.Forecasts.Lines[i].VaR; !slices.Equal(line.VaR[:7], old[:7]) || line.VaR[7] == old[7] {
			t.Errorf("%s: %v became %v", line.Model, old, line.VaR)
		}
	}
}

func TestBacktestOfDailyGreeks(t *testing.T) {
	data := bookHistory(1, 400, 4)
	prices, delta, profit := data.Series[0].Values, wire.Gaps(401), wire.Gaps(401)
	for row := 300; row < 390; row++ {
		delta[row] = float64(row % 7)
		profit[row+1] = delta[row] * (prices[row+1] - prices[row])
	}
	data.Series = append(data.Series, Series{Name: "delta", Values: delta}, Series{Name: "profit", Values: profit})
	request := BookRiskRequest{History: History{Data: data}, Forecasting: Forecasting{Models: []string{"delta-normal"}, Confidences: []float64{0.95}}}
	request.DailyGreeks = &DailyGreeks{Factors: []string{"s0"}, Delta: []string{"delta"}, Outcome: "profit"}

	forecasts := bookBacktest(t, request, 0).Forecasts
	if !slices.Equal(forecasts.Dates, data.Dates[301:391]) || !slices.Equal([]float64(forecasts.Outcomes), profit[301:391]) {
		t.Fatalf("tested %v", forecasts.Dates)
	}
	request.To, request.Last = data.Dates[389], 250
	lawtest.Near(t, "the last forecast", forecasts.Lines[0].VaR[89], *must(t, BookRisk, request).Rows[0].VaR, 1e-12)

	profit[350] = math.NaN()
	_, err := Backtest(t.Context(), BacktestRequest{History: History{Data: data}, OptionBook: request.OptionBook, Window: 250})
	if err == nil || !strings.Contains(err.Error(), data.Dates[350]) {
		t.Errorf("a hole in the record gives %v", err)
	}
}

func BenchmarkBookBacktest(b *testing.B) {
	of := mixedBook()
	for b.Loop() {
		request := BacktestRequest{History: of.History, OptionBook: of.OptionBook, Forecasting: Forecasting{Paths: 2000}, Window: 250}
		if _, err := Backtest(b.Context(), request); err != nil {
			b.Fatal(err)
		}
	}
}
