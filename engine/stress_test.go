package engine

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

func stressOf(book BookRiskRequest, scenarios ...Scenario) StressRequest {
	return StressRequest{History: book.History, OptionBook: book.OptionBook, Scenarios: scenarios}
}

func TestAOneDayReplayIsThatDaysScenarioWithoutDecay(t *testing.T) {
	book := worldBook()
	book.Book = book.Book[:5]
	outcomes := must(t, Backtest, BacktestRequest{History: book.History, OptionBook: book.OptionBook, Forecasting: Forecasting{Models: []string{"historical"}}, Window: 390}).Forecasts
	dates := book.Data.Dates
	request := stressOf(book, Scenario{From: dates[394], To: dates[395]})
	request.Last = 3 * 10 // whatever the window is
	lawtest.Near(t, "profit", *must(t, Stress, request).Rows[0].Profit, outcomes.Outcomes[4], 1e-8)

	prices := book.Data.Series[0].Values
	request.AssumeVol, request.Rate = new(false), 0
	request.Book = []Position{{Type: "put", Underlying: "s0", Quantity: 1, Strike: 98, Expiry: "2024-07-01", Vol: 0.3}}
	want := blackScholesPut(100*prices[395]/prices[394], 98, 0.3, 3.0/365) - blackScholesPut(100, 98, 0.3, 3.0/365)
	lawtest.Near(t, "a put's", *must(t, Stress, request).Rows[0].Profit, want, 1e-10)
}

func TestNoShockGivesNoProfitAndThePartsAddUp(t *testing.T) {
	request := stressOf(worldBook(), Scenario{}, Scenario{Shocks: map[string]float64{"s0": 0, "y2": 0}}, Scenario{Shocks: map[string]float64{"s1": -0.3}, Curves: map[string]float64{"usd": 1}})
	request.Proposed, request.GroupBy = true, "desk"
	got := must(t, Stress, request)
	if len(got.Rows) != 13 || len(got.Unreached) != 11 || got.Rows[2].Moves["y2"] != 1 || got.Rows[2].Moves["y10"] != 1 {
		t.Fatalf("%d rows and %d unreached", len(got.Rows), len(got.Unreached))
	}
	for i, row := range got.Rows {
		if i < 2 {
			lawtest.Near(t, "no shock", *row.Profit, 0, 1e-8)
		}
		for _, parts := range [][]StressPart{row.Classes, row.Groups} {
			sum := 0.0
			for _, part := range parts {
				sum += part.Profit
			}
			lawtest.Near(t, row.Name, sum, *row.Profit, 1e-6)
		}
		lawtest.Near(t, row.Name, floats.Sum(row.Contributions), *row.Profit, 1e-6)
		lawtest.Near(t, row.Name+" share", *row.Share**got.Value, *row.Profit, 1e-6)
		if row.Kind == "stretch" {
			again := must(t, Stress, stressOf(worldBook(), Scenario{From: row.From, To: row.To})).Rows[0]
			lawtest.Near(t, row.Name+" replayed", *again.Profit, *row.Profit, 1e-6)
			lawtest.Near(t, row.Name+" lowest", again.Path.Lowest, slices.Min(row.Path.Profits), 1e-6)
			lawtest.Near(t, row.Name+" path", row.Path.Profits[len(row.Path.Dates)-1], *row.Profit, 1e-6)
		}
	}
}

func TestPredictedMovesAreThoseOfLeastSquares(t *testing.T) {
	data := worldData()
	logs := func(series int) []float64 {
		return changesOf(data.Series[series].Values, func(before, after float64) float64 { return math.Log(after / before) })
	}
	rate := changesOf(data.Series[6].Values, func(before, after float64) float64 { return after - before })
	x := mat.NewDense(3, 400, slices.Concat(slices.Repeat([]float64{1}, 400), logs(0), rate))
	var slopes, fitted mat.VecDense
	if err := slopes.SolveVec(x.T(), mat.NewVecDense(400, logs(1))); err != nil {
		t.Fatal(err)
	}
	fitted.MulVec(x.T(), &slopes)
	want := math.Expm1(slopes.AtVec(1)*math.Log(0.8) + slopes.AtVec(2)*0.5)
	for _, changes := range []string{"simple", "log", "absolute"} {
		row := must(t, Stress, StressRequest{
			History: History{Data: data, Changes: changes}, Holding: Holding{Series: []string{"s1"}, Value: -2000},
			Scenarios: []Scenario{{Shocks: map[string]float64{"S0": -0.2, "y10": 0.5}}},
		}).Rows[0]
		lawtest.Near(t, changes+" move", row.Moves["s1"], want, 1e-12)
		lawtest.Near(t, changes+" profit", *row.Profit, -2000*want, 1e-9)
		lawtest.Near(t, changes+" R²", row.Explained["s1"], stat.RSquaredFrom(fitted.RawVector().Data, logs(1), nil), 1e-12)
	}
}

func TestWorstStretchesDoNotOverlap(t *testing.T) {
	values := make([]float64, 400)
	for day := range values {
		values[day] = 0.001 * float64(1-day%2*2)
	}
	values[100], values[101], values[105], values[300] = -0.1, -0.08, -0.05, -0.2
	rows := must(t, Stress, StressRequest{History: History{Data: tableOf(table.Returns, values)}}).Rows
	for i, want := range []float64{-0.2, -0.1, -0.08, 0.9*0.92*0.95 - 1, -0.2} {
		lawtest.Near(t, rows[i].Name, *rows[i].Profit, want, 0.002)
	}
	blend := must(t, Risk, RiskRequest{History: History{Data: tableOf(table.Returns, values)}, Forecasting: Forecasting{Models: []string{"blend"}, Confidences: []float64{0.99}}})
	lawtest.Near(t, "the mean day beyond the VaR", *rows[len(rows)-1].Profit, -*blend.Rows[0].ES, 1e-12)
}

func TestAReplayFollowsAProxyOrSaysWhyNot(t *testing.T) {
	book := worldBook("historical")
	book.Data, book.Book = lateData(200), []Position{{Type: "stock", Underlying: "s1", Quantity: 1}}
	dates, proxy := book.Data.Dates, book.Data.Series[0].Values
	request := stressOf(book, Scenario{From: dates[10], To: dates[50]}, Scenario{From: dates[300], To: "2024-07-05"}, Scenario{From: dates[300], To: "2024-07-06"})
	if rows := must(t, Stress, request).Rows; rows[0].Profit != nil || !strings.Contains(rows[0].Reason, "s1") || rows[1].Profit == nil || rows[2].Profit != nil {
		t.Errorf("got %+v", rows)
	}
	book.Book[0].Proxy = "s0"
	want := 100 * *must(t, BookRisk, book).Positions[0].Beta * (proxy[50]/proxy[10] - 1)
	for _, request.Last = range []int{0, 200} { // the second holds only its own days
		row := must(t, Stress, request).Rows[0]
		if lawtest.Near(t, "by its proxy", *row.Profit, want, 1e-9); !slices.Equal(row.Proxied, []string{"s1"}) {
			t.Errorf("proxied: %v", row.Proxied)
		}
	}
}

func TestAnUnreachedCrisisIsAShockOnTheMarketAndTheCurve(t *testing.T) {
	request := stressOf(worldBook(), Scenario{Name: "lehman-2008"}, Scenario{Shocks: map[string]float64{"s2": -0.339, "y2": -0.64, "y10": -0.64}})
	request.Market, request.Proposed = "s2", true
	got := must(t, Stress, request)
	if lawtest.Near(t, "profit", *got.Rows[0].Profit, *got.Rows[1].Profit, 1e-9); !got.Rows[0].Approximate || len(got.Unreached) != 1 || got.Unreached[0].Name != "tariffs-2025" {
		t.Errorf("got %+v, and %+v", got.Rows[0], got.Unreached)
	}
}

func TestAssumedVolatilityFollowsTheFall(t *testing.T) {
	book := worldBook()
	book.Rate, book.Book = 0, []Position{{Type: "put", Underlying: "s0", Quantity: 1, Strike: 98, Expiry: "2024-09-09", Vol: 0.3}}
	fall := map[string]float64{"s0": -0.05}
	rows := must(t, Stress, stressOf(book, Scenario{Shocks: fall}, Scenario{Shocks: fall, Volatility: new(0.5)}, Scenario{Shocks: map[string]float64{"s0": -0.9}})).Rows
	params := must(t, Fit, FitRequest{History: book.History, Holding: Holding{Series: []string{"s0"}}, Model: "blend"}).Params
	leverage := min(max(params["gamma"]/(2*params["alpha"]+params["gamma"]+1e-300), 0), 1)
	u := math.Log(0.95) / stat.PopStdDev(changesOf(book.Data.Series[0].Values, func(before, after float64) float64 { return after/before - 1 }), nil)
	for i, growth := range []float64{math.Exp(-0.045*leverage*u - (0.03-0.018*leverage)*u), 1.5} {
		want := blackScholesPut(95, 98, 0.3*math.Pow(growth, math.Pow(30.0/73, 0.4)), 73.0/365) - blackScholesPut(100, 98, 0.3, 73.0/365)
		lawtest.Near(t, "profit", *rows[i].Profit, want, 1e-9)
	}
	lawtest.Near(t, "the most that it rises", rows[2].Volatilities["s0"], 3, 1e-12)
}

func TestAReverseTestLosesTheAmount(t *testing.T) {
	book := worldBook()
	got := must(t, Stress, stressOf(book, Scenario{Reverse: "s0", Loss: 20_000}, Scenario{Reverse: "s2", Loss: 5000, Others: "unchanged"}, Scenario{Reverse: "s0", Loss: 1e9})).Rows
	forward := must(t, Stress, stressOf(book, Scenario{Shocks: map[string]float64{"s0": got[0].Moves["s0"]}})).Rows[0]
	lawtest.Near(t, "loss", *forward.Profit, -20_000, 1e-4)
	lawtest.Near(t, "a short future loses on a rise", got[1].Moves["s2"], 0.25, 1e-9)
	if got[0].Moves["s0"] >= 0 || got[2].Profit != nil || got[2].Reason == "" {
		t.Errorf("got %+v", got)
	}
}

func TestBadScenariosNameTheCause(t *testing.T) {
	book := worldBook()
	book.Data.Series = append(book.Data.Series, Series{Name: "twin", Kind: table.Prices, Values: floats.ScaleTo(make([]float64, 401), 3, book.Data.Series[1].Values)})
	for says, s := range map[string][]Scenario{
		`Scenario 2 (x): Unknown series "s9"`: {{}, {Name: "x", Shocks: map[string]float64{"s9": 0.1}}},
		"fall by over 100%":                   {{Shocks: map[string]float64{"s0": -20}}},
		"Put the dates in order":              {{From: "2024-03-01", To: "2024-02-01"}},
		"needs two dates":                     {{From: "2024-03-01"}},
		"twin repeats s1 over":                {{Shocks: map[string]float64{"s0": 0.1, "s1": -0.1, "twin": -0.2}}},
		"more than one of":                    {{From: "2024-02-01", To: "2024-03-01", Shocks: map[string]float64{"s0": 0.1}}},
		`yield curve "EUR"`:                   {{Curves: map[string]float64{"EUR": 1}}},
		"the limit for these holdings is":     make([]Scenario, 2001),
	} {
		_, err := Stress(t.Context(), stressOf(book, s...))
		if failure, _ := errors.AsType[*Error](err); failure == nil || !strings.Contains(failure.Message, says) || failure.Field != "scenarios" {
			t.Errorf("want %q, got %v", says, err)
		}
	}
}

func TestScenariosAreReadWideOrLong(t *testing.T) {
	for _, text := range []string{
		"Scenario,From,To,ACME,y10,USD curve,Others\nSlump,,,-20%,+1%,25bp,Unchanged\nCovid,19/02/2020,23/03/2020,,,,\n",
		"Risk committee, March\n\nname;from;to;ACME;y10;USD curve;others\nSlump;;;-20%;1;25bp;unchanged\nCovid;2020-02-19;2020-03-23;;;;\n",
		"name;series;move;others;from;to\nSlump;ACME;-0,2;unchanged;;\n;y10;100 bp;;;\nSlump;USD curve;0,25;;;\nCovid;;;;2020-02-19;2020-03-23\n",
	} {
		got := must(t, ReadScenarios, ReadScenariosRequest{Files: []InputFile{{Content: []byte(text)}}, Rates: []string{"y10"}}).Scenarios
		if len(got) != 2 || got[0].Shocks["ACME"] != -0.2 || got[0].Shocks["y10"] != 1 || got[0].Curves["USD"] != 0.25 || got[0].Others != "unchanged" ||
			got[1].From != "2020-02-19" || got[1].To != "2020-03-23" || got[1].Shocks != nil {
			t.Errorf("got %+v", got)
		}
	}
	if _, err := ReadScenarios(t.Context(), ReadScenariosRequest{Files: []InputFile{{Content: []byte("name,ACME\nSlump,25bp\n")}}}); err == nil || !strings.Contains(err.Error(), "Row 2") {
		t.Errorf("basis points of a price give %v", err)
	}
}
