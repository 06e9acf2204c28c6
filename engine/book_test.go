package engine

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const bookToday = "2024-06-28"

// bookHistory simulates prices s0, s1, ... that end at 100 on bookToday. Their returns have a deviation of 1.5%
// and t laws of 4 to 10 degrees, joined by one normal factor with random loadings.
func bookHistory(stocks, changes int, seed int64) *Table {
	rng := numeric.Stream(seed)
	last, _ := table.ParseDay(bookToday)
	data, market := &Table{}, make([]float64, changes+1)
	for t := range market {
		back := changes - t // bookToday is a Friday
		data.Dates, market[t] = append(data.Dates, table.FormatDay(last-back-back/5*2)), rng.NormFloat64()
	}
	for i := range stocks {
		margin, loading := law.NewLookup(law.NewStudentT(float64(4+i%7)), 128), 0.1+0.7*rng.Float64()
		prices := slices.Repeat([]float64{100}, changes+1)
		for t := changes; t > 0; t-- {
			prices[t-1] = prices[t] / (1 + 0.015*margin.AtScore(loading*market[t]+math.Sqrt(1-loading*loading)*rng.NormFloat64()))
		}
		data.Series = append(data.Series, Series{Name: fmt.Sprint("s", i), Kind: table.Prices, Values: prices})
	}
	return data
}

// mixedBook holds a stock, a long call and a short put whose volatility moves with the series "vol".
func mixedBook() BookRiskRequest {
	data := bookHistory(2, 400, 1)
	vol := Series{Name: "vol"}
	for t, price := range data.Series[0].Values {
		vol.Values = append(vol.Values, 25-30*math.Log(price/100)+0.4*math.Sin(float64(t*t)))
	}
	data.Series = append(data.Series, vol)
	return BookRiskRequest{History: History{Data: data}, Forecasting: Forecasting{Paths: 20_000}, OptionBook: OptionBook{Rate: 0.03, Book: []Position{
		{Underlying: "s1", Type: "stock", Quantity: 300},
		{Underlying: "s1", Type: "call", Quantity: 2, Multiplier: 100, Strike: 105, Expiry: "2024-12-20", Vol: 0.3, Yield: 0.02},
		{Underlying: "s0", Type: "put", Quantity: -500, Strike: 95, Expiry: "2024-08-16", Vol: 0.25, VolSeries: "vol"},
	}}}
}

func (r *BookRiskResult) warns(code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w Warning) bool { return w.Code == code })
}

func TestBookOfOneStockHasItsClosedForms(t *testing.T) {
	data := bookHistory(1, 509, 2)
	prices := data.Series[0].Values
	for _, horizon := range []int{1, 10} {
		result := must(t, BookRisk, BookRiskRequest{
			History: History{Data: data}, OptionBook: OptionBook{Book: []Position{{Underlying: "S0", Type: "Stock", Quantity: -3}}},
			Forecasting: Forecasting{Horizon: horizon, Models: []string{"delta-normal", "historical"}},
		})
		var returns, losses []float64
		for i := 1; i < len(prices); i++ {
			returns = append(returns, prices[i]/prices[i-1]-1)
			if i >= horizon {
				losses = append(losses, 300*(prices[i]/prices[i-horizon]-1))
			}
		}
		slices.Sort(losses)
		_, deviation := numeric.MeanDeviation(returns)
		lawtest.Near(t, "value", *result.Value, -300, 1e-12)
		lawtest.Near(t, "normal VaR", *result.row("delta-normal", 0.99).VaR, 2.3263478740408*300*deviation*math.Sqrt(float64(horizon)*509/508), 1e-7)
		lawtest.Near(t, "historical VaR", *result.row("historical", 0.99).VaR, losses[len(losses)-6], 1e-9)
	}
}

func TestBookContributionsAddUpAndAgree(t *testing.T) {
	request := mixedBook()
	request.Paths = 100_000
	result := must(t, BookRisk, request)
	for _, row := range result.Rows {
		sum := 0.0
		for _, part := range row.Contributions {
			sum += part
		}
		lawtest.Near(t, row.Model+" contributions", sum / *row.ES, 1, 1e-8)
	}
	exact, simulated := result.row("delta-gamma-normal", 0.95), result.row("delta-gamma-normal-mc", 0.95)
	lawtest.Near(t, "simulated ES", *simulated.ES, *exact.ES, 3**simulated.ESError)
	for i, part := range exact.Contributions {
		lawtest.Near(t, "simulated contribution", simulated.Contributions[i], part, 0.015**exact.ES)
	}
	if gap := *result.row("partial-mc", 0.95).VaRGap; math.Abs(gap) > 0.01 {
		t.Errorf("with vega, vanna and volga the quadratic is %g from full revaluation", gap)
	}
}

func TestBookIntervalsCoverTheTrueVaR(t *testing.T) {
	request := mixedBook()
	request.Models, request.Confidences, request.Paths = []string{"delta-gamma-normal", "delta-gamma-normal-mc"}, []float64{0.95}, 1000
	covered := 0
	for request.Seed = 1; request.Seed <= 150; request.Seed++ {
		if rows := must(t, BookRisk, request).Rows; *rows[1].VaRLow <= *rows[0].VaR && *rows[0].VaR <= *rows[1].VaRHigh {
			covered++
		}
	}
	if covered < 135 || covered == 150 {
		t.Errorf("%d of 150 intervals hold the true VaR", covered)
	}
}

func TestBookUnitsRunInAnyOrder(t *testing.T) {
	request := mixedBook()
	request.Paths = 300_000
	collector, _ := planBookRisk(request)
	if collector.Units < 2 {
		t.Fatal("the simulation is not cut up")
	}
	for unit := collector.Units - 1; unit >= 0; unit-- {
		worker, _ := planBookRisk(request)
		part, _ := worker.Run(unit)
		collector.Add(unit, part)
	}
	if spread, _ := collector.Finish(); !reflect.DeepEqual(spread.Rows, must(t, BookRisk, request).Rows) {
		t.Error("the rows depend on who ran the units")
	}
}

func TestBookGreeksStandInForThePositions(t *testing.T) {
	request := mixedBook()
	request.Book[2].VolSeries = ""
	full := must(t, BookRisk, request)
	request.Book, request.Greeks = nil, &full.Greeks
	result := must(t, BookRisk, request)
	for _, model := range []string{"delta-gamma-normal", "delta-gamma-q", "partial-mc"} {
		row := result.row(model, 0.99)
		lawtest.Near(t, model, *row.ES, *full.row(model, 0.99).ES, 1e-8)
		lawtest.Near(t, "factors and time", row.Contributions[0]+row.Contributions[1]+row.Contributions[2], *row.ES, 1e-5)
	}
	if row := result.row("full-mc", 0.99); row.VaR != nil || row.Reason == "" || result.Reference != "partial-mc" || result.Value != nil {
		t.Errorf("without positions, full-mc gives %+v and %s leads", row, result.Lead)
	}
}

func TestBookScalesWithItsPrices(t *testing.T) {
	base := must(t, BookRisk, mixedBook())
	for _, scale := range []float64{1e-6, 1e6} {
		request := mixedBook()
		for i := range request.Book {
			request.Book[i].Strike *= scale
		}
		request.Spots = map[string]float64{"s0": 100 * scale, "s1": 100 * scale}
		result := must(t, BookRisk, request)
		for i, row := range result.Rows {
			lawtest.Near(t, row.Model, *row.ES/scale / *base.Rows[i].ES, 1, 1e-8)
		}
		if !result.warns("spot-mismatch") || base.warns("spot-mismatch") {
			t.Error("spot-mismatch does not follow the spots")
		}
	}
}

func TestAwkwardBooksGiveFigures(t *testing.T) {
	wide := BookRiskRequest{History: History{Data: bookHistory(45, 30, 3)}, Forecasting: Forecasting{Paths: 2000}}
	for _, series := range wide.Data.Series {
		wide.Book = append(wide.Book, Position{Underlying: series.Name, Type: "put", Quantity: -1, Strike: 100, Expiry: "2024-07-30", Vol: 0.2})
	}
	hedged, flat, expiring := mixedBook(), mixedBook(), mixedBook()
	hedged.Book, hedged.Greeks = nil, &Greeks{Factors: []string{"s0"}, Delta: []float64{0}, Gamma: [][]float64{{3}}, Theta: -50}
	flat.Book = []Position{{Underlying: "s0", Type: "stock", Quantity: 1}, {Underlying: "s0", Type: "stock", Quantity: -1}}
	expiring.Horizon, expiring.Book = 20, []Position{{Underlying: "s0", Type: "call", Quantity: 1, Strike: 100, Expiry: "2024-07-01", Price: 0.9}}
	for name, request := range map[string]BookRiskRequest{"wide": wide, "hedged": hedged, "flat": flat, "expiring": expiring} {
		request.Charts = true
		result := must(t, BookRisk, request)
		for _, row := range result.Rows {
			if row.Reason == "" && (row.ES == nil || *row.ES < *row.VaR || slices.ContainsFunc(row.Contributions, math.IsNaN)) {
				t.Errorf("%s: %+v", name, row)
			}
		}
		if name == "expiring" {
			lawtest.Near(t, "the most that a call can lose", *result.row("full-mc", 0.99).ES, 0.9, 1e-9)
		}
	}
}

func TestBookChartsAgreeWithTheFigures(t *testing.T) {
	request := mixedBook()
	request.Charts = true
	result := must(t, BookRisk, request)
	charts := result.Charts
	for name, density := range charts.Densities {
		mass := 0.0
		for _, height := range density {
			mass += height * (charts.Profit[1] - charts.Profit[0])
		}
		lawtest.Near(t, name+" mass", mass, 1, 0.004)
	}
	all := charts.Profiles[0]
	still := len(all.Moves) / 2
	lawtest.Near(t, "time decay, to first order", all.Exact[still]/(result.Greeks.Theta/252), 1, 1.0/35) // one day of 35
	lawtest.Near(t, "a small move", all.Quadratic[still+5], all.Exact[still+5], 0.01*math.Abs(all.Exact[still+5]))
	unmoved, calm := slices.Index(all.StressMoves, 0), slices.Index(all.StressVols, 0)
	lawtest.Near(t, "no stress", all.Stress[calm][unmoved], all.Exact[still], 1e-9)
	vega := result.Positions[1].Vega + result.Positions[2].Vega
	lawtest.Near(t, "five points", all.Stress[slices.Index(all.StressVols, 5)][unmoved]-all.Exact[still], 5*vega, 20)
}

func TestBookTakesOnePortfolioAndItsSpotFromAnother(t *testing.T) {
	request := mixedBook()
	request.Book[0].Portfolio, request.Book[0].Price = "cash", 102
	request.Book[1].Portfolio, request.Book[2].Portfolio, request.Portfolio = "options", "options", "options"
	if result := must(t, BookRisk, request); len(result.Positions) != 2 || result.Positions[0].Line != 2 || *result.Factors[0].Spot != 102 {
		t.Errorf("got %+v at %+v", result.Positions, result.Factors)
	}
}

func TestBookErrorsNameTheirCause(t *testing.T) {
	greeks := func(g Greeks) func(*BookRiskRequest) {
		return func(r *BookRiskRequest) { r.Book, r.Greeks = nil, &g }
	}
	two := []string{"s0", "s1"}
	for _, c := range []struct {
		spoil func(*BookRiskRequest)
		code  fault.Code
		words string
	}{
		{func(r *BookRiskRequest) { r.Book[2].Expiry = bookToday }, fault.BadRequest, "Position 3 (-500 s0 95 put 2024-06-28) has expired"},
		{func(r *BookRiskRequest) { r.Book[0].Underlying = "s11" }, fault.BadRequest, `Position 1 (300 s11 stock) has the underlying "s11"`},
		{func(r *BookRiskRequest) { r.Book[2].VolSeries = "vix" }, fault.BadRequest, `volatility series "vix"`},
		{func(r *BookRiskRequest) { r.Book[1].Vol = 25 }, fault.BadRequest, "0.25 for 25%"},
		{func(r *BookRiskRequest) { r.Book[1].Vol = 0 }, fault.BadRequest, "neither a vol nor a price"},
		{func(r *BookRiskRequest) { r.Book[1].Vol, r.Book[1].Price = 0, 120 }, fault.BadRequest, "no-arbitrage bounds"},
		{func(r *BookRiskRequest) { r.Book[1].Type = "swap" }, fault.BadRequest, `the type "swap"`},
		{func(r *BookRiskRequest) { r.Book[1].Quantity = math.NaN() }, fault.BadRequest, "not finite"},
		{func(r *BookRiskRequest) { r.Book[1].Portfolio = "other" }, fault.Ambiguous, "2 portfolios"},
		{func(r *BookRiskRequest) { r.Book = []Position{} }, fault.BadRequest, "empty"},
		{func(r *BookRiskRequest) { r.Rate = 5 }, fault.BadRequest, "0.05 for 5%"},
		{func(r *BookRiskRequest) { r.Horizon = 21 }, fault.TooLarge, "limit for a book is 20"},
		{func(r *BookRiskRequest) { r.Last = 20 }, fault.TooFewObservations, "at least 30"},
		{func(r *BookRiskRequest) { r.Data.Dates = nil }, fault.BadRequest, "needs a valuation date"},
		{func(r *BookRiskRequest) { r.Spots = map[string]float64{"s0": 0} }, fault.NonPositivePrice, "s0"},
		{func(r *BookRiskRequest) { r.Models = []string{"full-mcc"} }, fault.BadRequest, `"full-mc"`},
		{greeks(Greeks{Factors: two, Delta: []float64{1}}), fault.BadRequest, "one delta for each factor"},
		{greeks(Greeks{Factors: two, Delta: []float64{1, 1}, Gamma: [][]float64{{1, 2}, {3, 1}}}), fault.BadRequest, "2 for s0 with s1"},
	} {
		request := mixedBook()
		c.spoil(&request)
		if _, err := BookRisk(t.Context(), request); err == nil || fault.From(err).Code != c.code || !strings.Contains(err.Error(), c.words) {
			t.Errorf("want %s with %q, got %v", c.code, c.words, err)
		}
	}
}

func (r *BookRiskResult) row(model string, confidence float64) BookRow {
	return r.Rows[slices.IndexFunc(r.Rows, func(row BookRow) bool { return row.Model == model && row.Confidence == confidence })]
}
