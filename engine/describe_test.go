package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
)

func smallHistory() History {
	return History{Data: &Table{
		Dates: []string{"2024-03-04", "2024-03-05", "2024-03-06", "2024-03-07"},
		Series: []Series{
			{Name: "stock", Kind: "prices", Values: []float64{100, 110, 88, 88}},
			{Name: "hedge", Kind: "prices", Values: []float64{100, 90, 108, 108}},
			{Name: "yield", Kind: "rates", Values: []float64{4, 3.5, 3.75, 4.75}},
		},
	}}
}

func TestDescribeSummarisesEverySeries(t *testing.T) {
	result := must(t, Describe, DescribeRequest{History: smallHistory()})
	stock, yield := result.Rows[0], result.Rows[2]
	lawtest.Near(t, "mean", *stock.Mean, -0.1/3, 1e-15)
	lawtest.Near(t, "deviation", *stock.Deviation, math.Sqrt(0.07/3), 1e-15)
	lawtest.Near(t, "kurtosis", *stock.Kurtosis, 1.5, 1e-12)
	lawtest.Near(t, "correlation", result.Correlations[0][1], -1, 1e-12)
	if stock.WorstDays[0].Date != "2024-03-06" || yield.WorstDays[0].Change != 1 {
		t.Errorf("worst days %v and %v", stock.WorstDays, yield.WorstDays)
	}
	if stock.WorstStretch != nil || stock.Tests.LjungBox.Reason == "" {
		t.Errorf("three changes gave %+v", stock)
	}
}

func TestDescribeTakesTheSideOfAHolding(t *testing.T) {
	result := must(t, Describe, DescribeRequest{History: smallHistory(), Holding: Holding{Weights: map[string]float64{"stock": 1, "hedge": -0.5}}})
	lawtest.Near(t, "the portfolio's worst day", result.Portfolio.WorstDays[0].Change, -0.3, 1e-15)
	lawtest.Near(t, "the short's worst day", result.Rows[1].WorstDays[0].Change, 0.2, 1e-15)
}

func TestDescribeOutlivesAnUnusableColumn(t *testing.T) {
	history := smallHistory()
	history.Data.Series[1].Values = []float64{5, 5, 5, 5}
	result := must(t, Describe, DescribeRequest{History: history})
	if result.Rows[0].Mean == nil || result.Rows[1].Reason == "" || result.Warnings[0].Code != "not-joined" {
		t.Errorf("got %+v", result)
	}
	_, err := Describe(t.Context(), DescribeRequest{History: history, Holding: Holding{Series: []string{"hedge"}}})
	if err == nil || fault.From(err).Code != fault.NoVariation {
		t.Errorf("a constant series asked for by name gave %v", err)
	}
	if _, err := Describe(t.Context(), DescribeRequest{}); err == nil || fault.From(err).Code != fault.BadRequest {
		t.Errorf("no data gave %v", err)
	}
}

func TestDescribeKeepsAWideTableInOrder(t *testing.T) {
	history, _ := knownGARCH(30_000, law.Normal{}, 1)
	first := history.Data.Series[0]
	for i := range 7 {
		values := slices.Clone(first.Values)
		values[1000*i] = -100
		history.Data.Series = append(history.Data.Series, Series{Name: fmt.Sprint(i), Kind: "pnl", Values: values})
	}
	for i, row := range must(t, Describe, DescribeRequest{History: history}).Rows[1:] {
		if start := row.WorstStretch.Index; row.WorstDays[0].Index != 1000*i || start > 1000*i || start+250 <= 1000*i {
			t.Errorf("series %s: worst day %d, worst stretch from %d", row.Series, row.WorstDays[0].Index, start)
		}
	}
}
