package engine

import (
	"reflect"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// vendorFile holds a backtest's own forecasts, multiplied by factor, as if another system had made them.
func vendorFile(t *testing.T, factor float64) (AssessRequest, BacktestRow) {
	t.Helper()
	result := backtested(t, BacktestRequest{
		History:     History{Data: stormyReturns(900, "a")},
		Forecasting: Forecasting{Models: []string{"plain-historical"}, Confidences: []float64{0.975}},
	})
	f := result.Forecasts
	for day := range f.Outcomes {
		f.Lines[0].VaR[day] *= factor
		f.Lines[0].ES[day] *= factor
	}
	return AssessRequest{Outcome: "pnl", VaR: "var", ES: "es", Confidence: 0.975, Data: &Table{Dates: f.Dates, Series: []Series{
		{Name: "pnl", Values: f.Outcomes}, {Name: "var", Kind: "prices", Values: f.Lines[0].VaR}, {Name: "es", Values: f.Lines[0].ES},
	}}}, result.Rows[0]
}

func TestAssessAgreesWithTheBacktestThatMadeTheForecasts(t *testing.T) {
	request, want := vendorFile(t, 1)
	result, err := Assess(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	got := result.Rows[0]
	if got.Summary != want.Summary || !reflect.DeepEqual(got.Losses, want.Losses) || *got.Tests.Z2.Statistic != *want.Tests.Z2.Statistic ||
		got.Tests.Z2.P == nil || got.Tests.DuEscanciano.Reason == "" || len(result.Warnings) > 0 {
		t.Errorf("got %+v with %v, want %+v", got, result.Warnings, want)
	}
}

func TestAssessNoticesTheOppositeSign(t *testing.T) {
	request, want := vendorFile(t, -1)
	_, err := Assess(t.Context(), request)
	if err == nil || fault.From(err).Fix.Set["negate"] != true {
		t.Fatalf("got %v", err)
	}
	request.Negate = true
	if result, err := Assess(t.Context(), request); err != nil || result.Rows[0].Summary != want.Summary {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAssessWarnsOfMixedUpColumns(t *testing.T) {
	request, _ := vendorFile(t, 100)
	request.VaR, request.ES, request.Confidence = "es", "var", 0
	result, err := Assess(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	var codes []string
	for _, w := range result.Warnings {
		codes = append(codes, w.Code)
	}
	if !slices.Equal(codes, []string{"assumed-confidence", "es-below-var", "unit-mismatch"}) {
		t.Errorf("got %v", codes)
	}
}

func TestAssessAsksForItsColumns(t *testing.T) {
	request, _ := vendorFile(t, 1)
	for _, name := range []string{"", "vra", "pnl"} {
		request.VaR = name
		if _, err := Assess(t.Context(), request); err == nil || fault.From(err).Field != "var" || len(fault.From(err).Choices) != 3 {
			t.Errorf("with var %q: %v", name, err)
		}
	}
}

func TestAssessWarnsOfANameThatStatesAnotherLevel(t *testing.T) {
	request, _ := vendorFile(t, 1)
	for name, warnings := range map[string]int{"ES 99%": 1, "es95_1d": 1, "ES 97.5%": 0, "es_975": 0, "ES 1999": 0} {
		request.ES, request.Data.Series[2].Name = name, name
		result, err := Assess(t.Context(), request)
		if err != nil || len(result.Warnings) != warnings {
			t.Errorf("%s: got %+v, %v", name, result, err)
		}
	}
}
