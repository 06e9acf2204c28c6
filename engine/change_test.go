package engine

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
)

// upTo is the data as it stood so many rows ago, less some series.
func upTo(data *Table, ago int, without ...string) *Table {
	n := len(data.Dates) - ago
	then := &Table{Dates: data.Dates[:n]}
	for _, s := range data.Series {
		if !slices.Contains(without, s.Name) {
			then.Series = append(then.Series, Series{Name: s.Name, Kind: s.Kind, Values: slices.Clone(s.Values[:n])})
		}
	}
	return then
}

func worldChange() (ChangeRequest, func(data *Table, book []Position) float64) {
	world := worldBook("blend")
	world.Last = 300
	return ChangeRequest{History: world.History, OptionBook: world.OptionBook}, func(data *Table, book []Position) float64 {
		world.Data, world.Book = data, book
		result, _ := BookRisk(context.Background(), world)
		return *result.Rows[1].VaR
	}
}

func TestAChangeIsThreeOrdinaryFigures(t *testing.T) {
	r, valueAtRisk := worldChange()
	// Since then: more of s0, a new future, one holding sold, and the put's volatility has risen.
	old := slices.Delete(slices.Clone(r.Book), 4, 5)
	old[0].Quantity, old[4].Vol = 600, 0.2
	old = append(old, Position{Type: "cash", Quantity: 9e4, Currency: "GBP"})
	r.Earlier = Earlier{Data: upTo(r.Data, 3, "s2"), Book: old}
	got := must(t, ExplainChange, r)

	then, carried := upTo(r.Data, 3), slices.Clone(r.Book)
	carried[5].Vol = 0.2
	before, between, after := valueAtRisk(then, old), valueAtRisk(then, carried), valueAtRisk(r.Data, r.Book)
	lawtest.Near(t, "before", got.VaR.Before, before, 1e-6)
	lawtest.Near(t, "positions", got.VaR.Positions, between-before, 1e-6)
	lawtest.Near(t, "market", got.VaR.Market, after-between, 1e-6)
	want := []Trade{{Label: "s0 stock", Before: 600, After: 1000}, {Label: "s2 future", After: -2}, {Label: "GBP cash", Before: 9e4}}
	if !slices.Equal(got.Trades, want) || got.Since != then.Dates[len(then.Dates)-1] {
		t.Errorf("since %s: %v", got.Since, got.Trades)
	}
}

func TestWithoutTradesAllIsTheMarkets(t *testing.T) {
	r, valueAtRisk := worldChange()
	then := upTo(r.Data, 5)
	r.Since = then.Dates[len(then.Dates)-1]
	before := valueAtRisk(then, r.Book)
	r.Book[0].Price = r.Data.Series[0].Values[len(r.Data.Dates)-1] // today's, which must not stand for that day's
	got := must(t, ExplainChange, r)
	lawtest.Near(t, "before", got.VaR.Before, before, 1e-6)
	if got.VaR.Positions != 0 || len(got.Trades) != 0 || !strings.Contains(got.Sentence, "nothing from positions") {
		t.Errorf("%+v", got.Change)
	}
}

func TestASplitIsNoRiskOfPositions(t *testing.T) {
	r, _ := worldChange()
	r.Book, r.Earlier.Data = r.Book[:1], upTo(r.Data, 1)
	for t := range r.Earlier.Data.Dates {
		r.Earlier.Data.Series[0].Values[t] *= 4
	}
	r.Earlier.Book = []Position{{Type: "stock", Underlying: "s0", Quantity: 250}}
	lawtest.Near(t, "positions", must(t, ExplainChange, r).VaR.Positions, 0, 1e-3)
}

func TestDoublingAValueDoublesTheEarlierFigure(t *testing.T) {
	data := worldData()
	got := must(t, ExplainChange, ChangeRequest{
		History: History{Data: data}, Holding: Holding{Weights: map[string]float64{"s0": 0.6, "s1": 0.4}, Value: 2e6},
		Since: data.Dates[len(data.Dates)-2], Earlier: Earlier{Value: 1e6},
	})
	lawtest.Near(t, "VaR", got.VaR.Positions, got.VaR.Before, 1e-6)
	lawtest.Near(t, "ES", got.ES.Positions, got.ES.Before, 1e-6)
	answer := must(t, Answer, AnswerRequest{
		History: History{Data: data}, Holding: Holding{Weights: map[string]float64{"s0": 0.6, "s1": 0.4}, Value: 2e6}, Question: Question{Model: "blend"}, Days: 1,
	})
	lawtest.Near(t, "today's", got.VaR.After, *answer.VaRAmount, 1e-6)
}

func TestAChangeNamesTheDayThatFails(t *testing.T) {
	for want, spoil := range map[string]func(r *ChangeRequest){
		"no earlier day":     func(r *ChangeRequest) { r.Earlier.Data = nil },
		"different kinds":    func(r *ChangeRequest) { r.Earlier.Value = 1 },
		"On the earlier day": func(r *ChangeRequest) { r.Earlier.Book = []Position{{Type: "stock", Underlying: "gone", Quantity: 1}} },
		"Swap the two":       func(r *ChangeRequest) { r.Data, r.Earlier.Data = r.Earlier.Data, r.Data },
		"YYYY-MM-DD":         func(r *ChangeRequest) { r.Since = "yesterday" },
	} {
		r, _ := worldChange()
		r.Earlier.Data = upTo(r.Data, 1)
		spoil(&r)
		_, err := ExplainChange(context.Background(), r)
		if failure, ok := errors.AsType[*Error](err); !ok || !strings.Contains(failure.Message, want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
