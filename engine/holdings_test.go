package engine

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// worldData has three stocks, the pound and the yen against the dollar, and two yields.
func worldData() *Table {
	data := bookHistory(7, 400, 9)
	for i, s := range []struct {
		name, kind string
		last       float64
	}{{"GBPUSD=X", table.Prices, 1.25}, {"jpy_per_usd", table.Prices, 150}, {"y2", table.Rates, 4.5}, {"y10", table.Rates, 4}} {
		series := &data.Series[3+i]
		series.Name, series.Kind = s.name, s.kind
		for t, price := range series.Values {
			series.Values[t] = s.last * math.Pow(price/100, 0.4)
		}
	}
	return data
}

func worldBook(models ...string) BookRiskRequest {
	equity, macro := &Tags{"desk": "Equity"}, &Tags{"desk": "Macro"}
	return BookRiskRequest{
		History: History{Data: worldData()}, Forecasting: Forecasting{Models: models, Confidences: []float64{0.95, 0.99}, Paths: 4000},
		OptionBook: OptionBook{BaseCurrency: "USD", Rate: 0.04, Book: []Position{
			{Type: "stock", Underlying: "s0", Quantity: 1000, Tags: equity},
			{Type: "stock", Underlying: "s1", Quantity: 50_000, Currency: "GBp", Tags: equity},
			{Type: "cash", Quantity: 6e6, Currency: "JPY", Tags: macro},
			{Type: "bond", Quantity: 200_000, Coupon: 0.04, Expiry: "2030-05-15", Tags: macro},
			{Type: "future", Underlying: "s2", Quantity: -2, Multiplier: 100},
			{Type: "put", Underlying: "s0", Quantity: 5, Multiplier: 100, Strike: 97, Expiry: "2024-12-20", Vol: 0.25, Style: "american", Tags: equity},
		}},
	}
}

func refusalOf(t *testing.T, request BookRiskRequest) *Error {
	t.Helper()
	_, err := BookRisk(t.Context(), request)
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	return refusal
}

func TestCurrenciesAreConvertedAtEachDaysOwnRate(t *testing.T) {
	request := worldBook("historical")
	request.Book, request.BaseCurrency, request.Quantile = request.Book[:3], "GBP", "upper"
	request.Book[0].Currency = "USD"
	on := func(series, day int) float64 {
		values := request.Data.Series[series].Values
		return values[400] * values[day] / values[day-1]
	}
	value := 1000*100/1.25 + 50_000 + 6e6/150/1.25
	var losses []float64
	for day := 1; day <= 400; day++ {
		losses = append(losses, value-1000*on(0, day)/on(3, day)-500*on(1, day)-6e6/on(4, day)/on(3, day))
	}
	slices.Sort(losses)
	got := must(t, BookRisk, request)
	lawtest.Near(t, "value", *got.Value, value, 1e-7)
	lawtest.Near(t, "VaR", *got.Rows[1].VaR, losses[396], 1e-7)
	lawtest.Near(t, "ES", *got.Rows[1].ES, stat.Mean(losses[396:], nil), 1e-7)
	if !strings.Contains(got.Notes[0], "jpy_per_usd as JPY per USD") {
		t.Errorf("the notes are %q", got.Notes)
	}

	// A backtest holds today's exposures, so its outcomes are those same scenarios.
	outcomes := must(t, Backtest, BacktestRequest{History: request.History, OptionBook: request.OptionBook, Window: 100}).Forecasts.Outcomes
	lawtest.Near(t, "the last outcome", outcomes[299], 1000*on(0, 400)/on(3, 400)+500*on(1, 400)+6e6/on(4, 400)/on(3, 400)-value, 1e-7)
}

func TestABaseCurrencyIsNeverGuessed(t *testing.T) {
	request := worldBook("historical")
	request.BaseCurrency = ""
	if err := refusalOf(t, request); err.Field != "baseCurrency" {
		t.Errorf("got %+v", err)
	}
	request.Book = request.Book[1:2]
	if got := must(t, BookRisk, request); got.BaseCurrency != "GBP" || *got.Value != 50_000 {
		t.Errorf("pence alone are worth %g %s", *got.Value, got.BaseCurrency)
	}
	request.BaseCurrency, request.FXRates = "CHF", map[string]float64{"GBP": 1.1}
	if got := must(t, BookRisk, request); math.Abs(*got.Value-55_000) > 1e-9 || !got.warns("no-fx-risk") {
		t.Errorf("a typed rate gives %g, with %v", *got.Value, got.Warnings)
	}
}

func TestEveryBadPositionIsNamedAtOnce(t *testing.T) {
	request := worldBook("historical")
	sound := must(t, BookRisk, request)
	request.Book = append(request.Book,
		Position{Type: "bond", Quantity: 10_000, Coupon: 0.03, Price: 90}, Position{Type: "future", Underlying: "s1", Quantity: 1},
		Position{Type: "stock", Underlying: "NOPE", Quantity: 10, Price: 500, Currency: "GBP"},
		Position{Type: "put", Underlying: "s1", Quantity: 10, Strike: 90, Expiry: "2024-01-19", Price: 2},
		Position{Type: "bond", Quantity: -1000, Expiry: "2030-01-01", Price: 80, Currency: "GBP"},
		Position{Type: "cash", Quantity: 100, Currency: "CHF"})
	err := refusalOf(t, request)
	for _, part := range []string{"6 positions", "needs its maturity", "needs a multiplier", "NOPE (position 9)", "has expired", "yield curve in GBP", "CHFUSD"} {
		if !strings.Contains(err.Message, part) || err.Code != "bad-request" || len(err.Problems) != 4 {
			t.Errorf("%q is not in %+v", part, err)
		}
	}

	request.Unmodelled = "exclude"
	if got := must(t, BookRisk, request); got.Coverage != nil {
		t.Errorf("with francs of unknown worth, the coverage is %g", *got.Coverage)
	}
	request.Book = request.Book[:11]
	got, gross := must(t, BookRisk, request), *sound.Value
	lawtest.Near(t, "coverage", *got.Coverage, gross/(gross+9000+6250+20+1000), 1e-12)
	if *got.Rows[0].ES != *sound.Rows[0].ES || !got.warns("unmodelled") || *sound.Coverage != 1 {
		t.Errorf("the ES is %g against %g", *got.Rows[0].ES, *sound.Rows[0].ES)
	}
	request.Models = []string{"blend"}
	answer := must(t, Answer, AnswerRequest{History: request.History, OptionBook: request.OptionBook, Forecasting: request.Forecasting, Days: 10})
	if !strings.Contains(answer.Sentence, " USD; ") || !strings.HasSuffix(answer.Sentence, "This leaves out 5 positions, and covers 96.1% of the value.") {
		t.Errorf("the sentence is %q", answer.Sentence)
	}
}

func TestAMatchBySuffixMustAgreeWithThePosition(t *testing.T) {
	request := worldBook("historical")
	request.Data.Series[1].Name, request.Book = "s1.L", request.Book[1:2]
	if got := must(t, BookRisk, request); got.Positions[0].Underlying != "s1.L" || !strings.Contains(got.Notes[0], "s1 as s1.L") {
		t.Errorf("got %+v, %q", got.Positions, got.Notes)
	}
	for _, p := range []Position{{Currency: "GBp", Price: 70}, {Currency: "GBP"}, {}} {
		request.Book[0].Currency, request.Book[0].Price = p.Currency, p.Price
		if err := refusalOf(t, request); err.Code != "ambiguous" {
			t.Errorf("%+v gives %+v", p, err)
		}
	}
}

func lateData(missing int) *Table {
	data := worldData()
	for day := range missing {
		data.Series[1].Values[day] = math.NaN()
	}
	return data
}

func TestAShortHistoryFollowsItsProxy(t *testing.T) {
	request := worldBook("historical")
	request.Data, request.Quantile = lateData(330), "upper"
	request.Book = []Position{{Type: "stock", Underlying: "s1", Quantity: 1, Proxy: "s2"}}
	simple := func(before, after float64) float64 { return after/before - 1 }
	own, proxy := changesOf(request.Data.Series[1].Values, simple), changesOf(request.Data.Series[2].Values, simple)
	beta := stat.Covariance(own[330:], proxy[330:], nil) / stat.Variance(proxy[330:], nil)
	alpha := stat.Mean(own[330:], nil) - beta*stat.Mean(proxy[330:], nil)
	for day, common := 329, 399; day >= 0; day, common = day-1, 330+(common-330+69)%70 {
		own[day] = beta*proxy[day] + own[common] - alpha - beta*proxy[common]
	}
	slices.Sort(own)
	got := must(t, BookRisk, request)
	lawtest.Near(t, "beta", *got.Positions[0].Beta, beta, 1e-12)
	lawtest.Near(t, "ES", *got.Rows[0].ES, -100*stat.Mean(own[:20], nil), 1e-10)

	request.Book[0].Underlying, request.Book[0].Price = "UNLISTED", 40
	slices.Sort(proxy)
	got = must(t, BookRisk, request)
	lawtest.Near(t, "with no history", *got.Rows[0].ES, -40*stat.Mean(proxy[:20], nil), 1e-10)
	if i := slices.IndexFunc(got.Warnings, func(w Warning) bool { return w.Code == "backfilled" }); i < 0 || !strings.Contains(got.Warnings[i].Message, "specific risk") {
		t.Errorf("the warnings are %v", got.Warnings)
	}
}

func TestBackfillPicksTheLikestSeriesAndSeesNoLaterDay(t *testing.T) {
	data := lateData(200)
	twin := Series{Name: "twin", Kind: table.Prices, Values: worldData().Series[1].Values}
	for day := range twin.Values {
		twin.Values[day] *= 1 + 0.004*math.Sin(float64(day*day))
	}
	data.Series = append(data.Series, twin)
	request := BacktestRequest{History: History{Data: data, Backfill: true}, Holding: Holding{Weights: map[string]float64{"S0": 0.5, "s1": 0.5}, Value: -1}, Window: 150}
	request.Models, request.Confidences = []string{"blend", "plain-normal", "mv-normal"}, []float64{0.99}
	today := must(t, Risk, RiskRequest{History: request.History, Holding: request.Holding, Forecasting: request.Forecasting})
	if today.Observations != 400 || !slices.ContainsFunc(today.Warnings, func(w Warning) bool { return strings.Contains(w.Message, "s1 follows twin") }) {
		t.Errorf("%d changes, with %v", today.Observations, today.Warnings)
	}
	base := must(t, Backtest, request)
	data.Series[1].Values[300] *= 1.05
	for i, line := range must(t, Backtest, request).Forecasts.Lines {
		if old := base.Forecasts.Lines[i].VaR; !slices.Equal(line.VaR[:150], old[:150]) || line.VaR[150] == old[150] {
			t.Errorf("%s sees ahead, or sees nothing", line.Model)
		}
	}
}

func TestASuspectJumpCarriesTheSplitThatUndoesIt(t *testing.T) {
	request := RiskRequest{History: History{Data: worldData()}, Holding: Holding{Series: []string{"s0"}}, Forecasting: Forecasting{Models: []string{"plain-normal"}}}
	want := must(t, Risk, request)
	for day := range 120 {
		request.Data.Series[0].Values[day] *= 4
	}
	splits := Splits(must(t, Risk, request).Warnings[0].Fix.Set["splits"].([]Split))
	request.Splits = &splits
	if got := must(t, Risk, request); *got.Rows[0].VaR != *want.Rows[0].VaR || len(got.Warnings) != 0 || splits[0] != (Split{Series: "s0", Date: request.Data.Dates[120], Ratio: 4}) {
		t.Errorf("%v gives %g against %g", splits, *got.Rows[0].VaR, *want.Rows[0].VaR)
	}
}

func TestABondNeedsOnlyItsOwnTenors(t *testing.T) {
	request := worldBook("historical")
	request.Data.Series = append(request.Data.Series, Series{Name: "y30", Kind: table.Rates, Values: lateData(390).Series[1].Values})
	request.Book = []Position{{Type: "bond", Quantity: 1e6, Expiry: "2028-06-27", Frequency: 1}, {Type: "dv01", Underlying: "y10", Quantity: -50}}
	got := must(t, BookRisk, request)
	years := 4 - 1.0/365
	value := 1e6 * math.Pow(1.04375, -years)
	lawtest.Near(t, "value", *got.Value, value, 1e-6)
	lawtest.Near(t, "DV01 at 2 years", got.DV01[0].DV01, 0.75*value*years/1.04375/1e4, 1e-8)
	lawtest.Near(t, "DV01 at 10 years", got.DV01[1].DV01, 0.25*value*years/1.04375/1e4-50, 1e-8)
	if got.Observations != 400 || got.warns("no-credit-risk") {
		t.Errorf("%d changes, with %v", got.Observations, got.Warnings)
	}
	if request.Book[0].Price = 80; !must(t, BookRisk, request).warns("no-credit-risk") {
		t.Error("a spread of 1.4 points raises no doubt")
	}
}

func TestDrawnModelsAssumeVolatilityAsTheBlendDoes(t *testing.T) {
	request := worldBook("blend", "mv-t", "copula-t")
	request.Paths, request.Book = 40_000, []Position{
		{Type: "call", Underlying: "s0", Quantity: -100, Strike: 102, Expiry: "2025-06-27", Vol: 0.25},
		{Type: "put", Underlying: "s0", Quantity: -150, Strike: 102, Expiry: "2025-06-27", Vol: 0.25},
	}
	request.Breakdown = new(true)
	ofVolatility := func(model string) float64 {
		request.Model = model
		return *must(t, BookRisk, request).Classes[2].ES
	}
	for _, model := range request.Models[1:] {
		lawtest.Near(t, model, ofVolatility(model), ofVolatility("blend"), 0.15*ofVolatility("blend"))
	}
}

func TestASeriesThatStopsEarlyIsNamed(t *testing.T) {
	request := worldBook("historical")
	for day := 397; day <= 400; day++ {
		request.Data.Series[1].Values[day] = math.NaN()
	}
	if must(t, BookRisk, request).warns("early-end") {
		t.Error("four days are taken for an early end")
	}
	for day := 380; day < 397; day++ {
		request.Data.Series[1].Values[day] = math.NaN()
	}
	if got := must(t, BookRisk, request); got.Warnings[0].Code != "early-end" || got.Warnings[0].Series != "s1" || got.AsOf != request.Data.Dates[379] {
		t.Errorf("as of %s, with %v", got.AsOf, got.Warnings)
	}
}

func TestAFuturesOwnPriceAndABondsSpreadCount(t *testing.T) {
	book := worldBook()
	book.Book = []Position{
		{Type: "future", Underlying: "s0", Quantity: 2, Multiplier: 50, Price: 5000},
		{Type: "bond", Quantity: 1000, Expiry: "2044-06-28", Frequency: 1, SpreadSeries: "y2"},
	}
	parts := must(t, Stress, stressOf(book, Scenario{Shocks: map[string]float64{"s0": -0.1, "y2": 1}, Others: "unchanged"})).Rows[0].Contributions
	lawtest.Near(t, "future", parts[0], -50_000, 1e-8)
	lawtest.Near(t, "bond", parts[1], 1000*(math.Pow(1.05, -20)-math.Pow(1.04, -20)), 1e-8)

	book.Book = []Position{{Type: "put", Underlying: "/ES", Proxy: "s0", Quantity: 1, Strike: 5000, Expiry: "2024-09-20", Vol: 0.2}}
	if err := refusalOf(t, book); !strings.Contains(err.Message, "needs a multiplier") {
		t.Errorf("an option on a future gives %v", err)
	}
}

func TestBeforeASeriesBeginsItsOutcomesAreItsProxys(t *testing.T) {
	data, book := lateData(300), OptionBook{Book: []Position{{Type: "stock", Underlying: "s1", Quantity: 1, Proxy: "s2"}}}
	outcomes := must(t, Backtest, BacktestRequest{History: History{Data: data}, OptionBook: book, Forecasting: Forecasting{Models: []string{"historical"}}, Window: 100}).Forecasts.Outcomes
	lawtest.Near(t, "the first", outcomes[0], 100*(data.Series[2].Values[101]/data.Series[2].Values[100]-1), 1e-10)
}

func TestAFewHolidaysAreAMinorWarning(t *testing.T) {
	request := worldBook("blend")
	for row := 20; row < 400; row += 40 {
		request.Data.Series[0].Values[row], request.Data.Series[1].Values[row] = math.NaN(), math.NaN()
	}
	warnings := must(t, BookRisk, request).Warnings
	w := warnings[slices.IndexFunc(warnings, func(w Warning) bool { return w.Code == "dropped-dates" })]
	if !w.Minor || !strings.Contains(w.Message, "10 dates") || strings.Contains(w.Message, "restore") {
		t.Errorf("%+v", w)
	}
}
