package engine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
)

// holding keeps every position, so that the factors and the draws stay, but holds only some of them.
func holding(request BookRiskRequest, keep func(i int, p Position) bool) BookRiskRequest {
	request.Book, request.Splitting, request.Trades = slices.Clone(request.Book), Splitting{Breakdown: new(false)}, nil
	for i, p := range request.Book {
		if !keep(i, p) {
			request.Book[i].Quantity = 0
		}
	}
	return request
}

func TestPartsAreTheFiguresOfSmallerBooks(t *testing.T) {
	for _, c := range []struct {
		model   string
		horizon int
	}{{"blend", 1}, {"blend", 3}, {"historical", 1}, {"full-mc", 1}, {"mv-t", 1}, {"delta-normal", 1}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			request := worldBook(c.model)
			request.Horizon, request.Quantile, request.Splitting = c.horizon, "interpolated", Splitting{GroupBy: "desk", Breakdown: new(true)}
			got := must(t, BookRisk, request)
			for sold, p := range got.Positions {
				rest := must(t, BookRisk, holding(request, func(i int, _ Position) bool { return i != sold }))
				lawtest.Near(t, "ES without "+p.Label, *p.ESWithout, *rest.Rows[1].ES, 1e-6)
			}
			sums := map[float64]float64{}
			for _, g := range got.Groups {
				alone := must(t, BookRisk, holding(request, func(i int, _ Position) bool { return got.Positions[i].Group == g.Name }))
				row := alone.row(c.model, g.Confidence)
				lawtest.Near(t, g.Name+" VaR", *g.VaR, *row.VaR, 1e-6)
				lawtest.Near(t, g.Name+" ES", *g.ES, *row.ES, 1e-6)
				lawtest.Near(t, g.Name+" value", g.Value, *alone.Value, 1e-6)
				sums[g.Confidence] += *g.Contribution
			}
			for _, row := range got.Rows {
				lawtest.Near(t, "the groups' contributions", sums[row.Confidence], *row.ES, 1e-6)
			}
		})
	}
}

func TestAClassIsTheBookWithAllElseStill(t *testing.T) {
	for _, model := range []string{"blend", "delta-normal"} {
		request := worldBook(model)
		request.Breakdown = new(true)
		got := must(t, BookRisk, request)
		of := func(class string) float64 {
			return *got.Classes[slices.IndexFunc(got.Classes, func(c RiskClass) bool { return c.Name == class && c.Confidence == 0.99 })].ES
		}
		request.Book = request.Book[3:4]
		lawtest.Near(t, "rates", of("interest-rate"), *must(t, BookRisk, request).Rows[1].ES, 1e-6)
		request.Book = []Position{{Type: "cash", Quantity: 50_000, Currency: "GBP"}, {Type: "cash", Quantity: 6e6, Currency: "JPY"}}
		lawtest.Near(t, "currencies", of("exchange-rate"), *must(t, BookRisk, request).Rows[1].ES, 1e-6)
		if want := map[string]int{"blend": 8, "delta-normal": 6}[model]; len(got.Classes) != want {
			t.Errorf("%s has %d classes", model, len(got.Classes))
		}
	}
}

func TestTheWorstDayIsTheCrash(t *testing.T) {
	request := worldBook("blend")
	for day := 250; day <= 400; day++ {
		request.Data.Series[1].Values[day] *= 0.8
	}
	days := must(t, BookRisk, request).WorstDays
	if len(days) != 10 || days[0].Date != request.Data.Dates[250] || days[0].Losers[0].Line != 2 ||
		!slices.IsSortedFunc(days, func(a, b ScenarioDay) int { return int(a.Profit - b.Profit) }) {
		t.Errorf("got %+v", days)
	}
}

func TestTradesGiveTheFiguresOfTheLargerBook(t *testing.T) {
	call := Position{Type: "call", Underlying: "s2", Quantity: -8, Multiplier: 100, Strike: 101, Expiry: "2024-09-20", Vol: 0.3}
	for name, c := range map[string]struct {
		held, horizon int
		trade         Position
	}{
		"an option beside others": {6, 1, call}, "the first option": {3, 1, call}, "over a horizon": {6, 4, call},
		"a sale": {6, 1, Position{Type: "stock", Underlying: "s0", Quantity: -1000}}, "cash": {6, 1, Position{Type: "cash", Quantity: 1e6}},
		"a shorter history": {1, 1, Position{Type: "stock", Underlying: "s1", Quantity: 500}},
	} {
		request := worldBook("blend", "historical")
		request.Data, request.Book, request.Horizon, request.KeepScenarios = lateData(50), request.Book[:c.held], c.horizon, true
		before := must(t, BookRisk, request)
		request.Trades = []Position{c.trade}
		got := must(t, BookRisk, request)
		trial := WhatIfRequest{History: request.History, OptionBook: request.OptionBook, Forecasting: request.Forecasting, Trades: request.Trades, Scenarios: before.Scenarios}
		trial.Models = nil
		quick := must(t, WhatIf, trial)
		request.Book, request.Trades = append(slices.Clone(request.Book), c.trade), nil
		for i, want := range must(t, BookRisk, request).Rows {
			rows := []BookRow{got.Rows[i]}
			if want.Model == "blend" {
				rows = append(rows, quick.Rows[i])
			}
			for _, row := range rows {
				lawtest.Near(t, name+" before", *row.ES, *before.Rows[i].ES, 1e-7)
				lawtest.Near(t, name+" VaR", *row.After.VaR, *want.VaR, 1e-7)
				lawtest.Near(t, name+" ES", *row.After.ES, *want.ES, 1e-7)
			}
		}
		if got.warns("trade-dates") != (name == "a shorter history") {
			t.Errorf("%s warns %v", name, got.Warnings)
		}
	}
}

func TestWhatIfTakesOnlyTheBooksOwnScenarios(t *testing.T) {
	request := worldBook("blend")
	request.KeepScenarios = true
	own := must(t, BookRisk, request)
	for _, profits := range own.Scenarios.Profits {
		for i := range profits {
			profits[i] -= 1000
		}
	}
	trial := WhatIfRequest{History: request.History, OptionBook: request.OptionBook, Forecasting: request.Forecasting, Scenarios: own.Scenarios}
	trial.Trades = []Position{{Type: "stock", Underlying: "s1", Quantity: 100, Currency: "GBp"}}
	got := must(t, WhatIf, trial)
	lawtest.Near(t, "from the scenarios", *got.Rows[0].VaR, *own.Rows[0].VaR+1000, 1e-7)
	lawtest.Near(t, "cost", got.Cost, 125, 1e-9)
	trial.Book[0].Quantity++
	lawtest.Near(t, "of another book", *must(t, WhatIf, trial).Rows[0].VaR, *own.Rows[0].VaR, 10)
}

// A put on a stock that never moves loses only with time.
func TestNoTimePassesInAClassOrAWorstDay(t *testing.T) {
	request := worldBook("blend")
	request.Data.Series[1].Values, request.AssumeVol = slices.Repeat([]float64{100}, 401), new(false)
	request.Book = []Position{request.Book[0], {Type: "put", Underlying: "s1", Quantity: 1000, Strike: 100, Expiry: "2024-07-19", Vol: 0.3}}
	got := must(t, BookRisk, request)
	request.Book = request.Book[:1]
	stock := must(t, BookRisk, request)
	lawtest.Near(t, "class", *got.Classes[1].ES, *stock.Rows[1].ES, 1e-8)
	lawtest.Near(t, "worst day", got.WorstDays[0].Profit, stock.WorstDays[0].Profit, 1e-8)
	if got.Decay > -50 {
		t.Errorf("the put decays by only %g", got.Decay)
	}
}

func TestSellingOneOfManyNeedsOnlyTheWorstScenarios(t *testing.T) {
	request := worldBook("blend")
	for i := range 30 {
		p := request.Book[i%6]
		p.Quantity *= float64(i%7-3) / 10
		request.Book = append(request.Book, p)
	}
	request.Book[0].Quantity *= 20 // without it, the worst days are quite other ones
	for sold, p := range must(t, BookRisk, request).Positions {
		rest := must(t, BookRisk, holding(request, func(i int, _ Position) bool { return i != sold }))
		lawtest.Near(t, fmt.Sprint("ES without position ", sold), *p.ESWithout, *rest.Rows[1].ES, 1e-6)
	}
}
