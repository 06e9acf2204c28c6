package engine

import (
	"maps"
	"reflect"
	"strings"
	"testing"
)

func TestTheAnswerIsTheBacktestsChoiceOnItsWindow(t *testing.T) {
	history, holding := History{Data: stormyReturns(900, "a")}, Holding{Value: 1e6}
	answer := must(t, Answer, AnswerRequest{History: history, Holding: holding})
	tested := must(t, Backtest, BacktestRequest{History: history, Preset: "answer"})
	history.Last = tested.Plan.Last
	rows := must(t, Risk, RiskRequest{History: history, Holding: holding}).Rows
	want := must(t, ChooseHeadline, HeadlineRequest{Evidence: Evidence{Rows: rows, Records: tested.Rows, Recommended: tested.Recommended, Unit: "fraction"}})
	if !reflect.DeepEqual(answer.Headline, want.Headline) || answer.Window != 250 || answer.Model != tested.Recommended[2].Model {
		t.Errorf("got %+v on %d changes, want %+v", answer.Headline, answer.Window, want.Headline)
	}
}

func TestAHistoryTooShortToTestGivesAnUntestedAnswer(t *testing.T) {
	answer := must(t, Answer, AnswerRequest{History: History{Data: stormyReturns(200, "a")}, Question: Question{Model: "cornish-fisher"}})
	if answer.Status != "untested" || answer.Window != 200 || answer.Basis != "chosen" || answer.VaR == nil || answer.Plan.Note == "" {
		t.Errorf("got %+v", answer)
	}
}

func TestWhichModelLeads(t *testing.T) {
	rows := []RiskRow{
		{Model: "low", VaR: new(80.0)}, {Model: "lead", VaR: new(100.0), Lead: true}, {Model: "high", VaR: new(110.0)}, {Model: "none", Reason: "No."},
	}
	var records []BacktestRow
	for i := range rows {
		rows[i].Confidence, records = 0.99, append(records, BacktestRow{Model: rows[i].Model, Confidence: 0.99, Verdict: "too-many"})
	}
	for _, c := range []struct{ chosen, advised, basis, want string }{
		{"", "low", "least-bad", "lead cautious failed"}, {"", "high", "least-bad", "high recommended least-bad"},
		{"", "low", "best-score", "low recommended least-bad"}, {"", "none", "best-score", "lead default failed"}, {"low", "high", "best-score", "low chosen failed"},
	} {
		h := must(t, ChooseHeadline, HeadlineRequest{Question{Model: c.chosen}, Evidence{
			Rows: rows, Records: records, Book: true, Recommended: []Recommendation{{Model: c.advised, Basis: c.basis, Confidence: 0.99}},
		}})
		if got := h.Model + " " + h.Basis + " " + h.Status; got != c.want || (h.PassedOver != "") != (c.advised == "none") {
			t.Errorf("%+v: got %s, %q", c, got, h.PassedOver)
		}
	}
}

func TestATestOfPriceRiskCannotTakeVolatilityRiskOutOfTheHeadline(t *testing.T) {
	h := must(t, ChooseHeadline, HeadlineRequest{Evidence: Evidence{
		Rows:        []RiskRow{{Model: "full-mc", Confidence: 0.99, VaR: new(5.0)}, {Model: "blend", Confidence: 0.99, VaR: new(20.0), Lead: true}},
		Recommended: []Recommendation{{Model: "full-mc", Basis: "best-score", Confidence: 0.99}}, Book: true, AssumedVol: true,
	}})
	if h.Model != "blend" || h.Basis != "cautious" {
		t.Errorf("got %+v", h)
	}
}

func TestTheSentence(t *testing.T) {
	for want, e := range map[string]Evidence{
		"On 1 day in 100, expect to lose more than 2.31% (1,234,568); on those days, 0.0045% (12.50) on average.": {
			Unit: "fraction", Rows: []RiskRow{{Confidence: 0.99, VaR: new(0.0231), VaRAmount: new(1234567.8), ES: new(4.5e-5), ESAmount: new(12.5)}},
		},
		"In 15 months in 1,000, expect the rate to rise more than 17.2 bp (a loss of 1,720). The average of those losses cannot be given.": {
			Unit: "rate", LosesOn: "rise", Step: "month", Rows: []RiskRow{{Confidence: 0.985, VaR: new(0.172), VaRAmount: new(1720.0)}},
		},
		"Over 10 days, in 1 case in 40, expect to gain less than 84.00; in those cases, a loss of 0.01230 on average.": {
			Unit: "money", Horizon: 10, Rows: []RiskRow{{Confidence: 0.975, VaR: new(-84.0), ES: new(0.0123)}},
		},
	} {
		if got := must(t, ChooseHeadline, HeadlineRequest{Question{Confidence: e.Rows[0].Confidence}, e}).Sentence; got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestWeightsConvertAtTheLastPricesOrNotAtAll(t *testing.T) {
	data := &Table{Series: []Series{
		{Name: "a", Kind: "prices", Values: []float64{45, 48, 50}}, {Name: "b", Kind: "prices", Values: []float64{22, 19, 20}},
		{Name: "r", Kind: "returns", Values: []float64{0.1, -0.1, 0}},
	}}
	shares := ConvertWeightsRequest{History: History{Data: data}, Holding: Holding{Weights: map[string]float64{"a": 30, "b": -25, "r": 0}, Units: "shares"}}
	if got := must(t, ConvertWeights, shares); got.Value != 1000 || !maps.Equal(got.Weights, map[string]float64{"a": 1.5, "b": -0.5, "r": 0}) {
		t.Errorf("as fractions: %+v", got)
	}
	shares.Into, shares.Mix = "shares", map[string]float64{"a": 0.5, "b": 0.5}
	if got := must(t, ConvertWeights, shares); !maps.Equal(got.Weights, map[string]float64{"a": 10, "b": 25}) {
		t.Errorf("equal weights: %+v", got)
	}
	shares.Mix["r"] = 0.1
	if _, err := ConvertWeights(t.Context(), shares); err == nil || !strings.Contains(err.Error(), "last price") {
		t.Errorf("a series with no price: %v", err)
	}
}
