package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// AssessRequest asks for the tests of a backtest on forecasts made elsewhere.
type AssessRequest struct {
	// Data is the table of series; each row holds a day's outcome and the forecasts that were made for it.
	Data *Table `json:"data,omitempty"`
	// Outcome names the series of profits; a loss is negative.
	Outcome string `json:"outcome,omitempty"`
	// VaR names the series of VaR forecasts, positive for a loss.
	VaR string `json:"var,omitempty"`
	// ES names the series of ES forecasts, if there is one.
	ES string `json:"es,omitempty"`
	// Confidence is the level of the forecasts (default the one in the VaR's name, else 0.99).
	Confidence float64 `json:"confidence,omitempty"`
	// From is the first date to test, inclusive.
	From string `json:"from,omitempty"`
	// To is the last date to test, inclusive.
	To string `json:"to,omitempty"`
	// Last keeps only this many of the newest rows.
	Last int `json:"last,omitempty"`
	// Negate turns round the sign of forecasts that are written negative for a loss.
	Negate bool `json:"negate,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
}

// AssessResult is the record of forecasts made elsewhere.
type AssessResult struct {
	// Rows hold the one record.
	Rows []BacktestRow `json:"rows"`
	// Regulatory is the Basel light on the newest 250 days, where the confidence is 99%.
	Regulatory []TrafficLight `json:"regulatory"`
	// Forecasts are the figures that were tested.
	Forecasts BacktestForecasts `json:"forecasts"`
	// Step is the time between rows: day, week, month and so on.
	Step string `json:"step"`
	Record
}

// Assess puts VaR and ES forecasts that were made elsewhere through the tests of a backtest.
func Assess(ctx context.Context, request AssessRequest) (*AssessResult, error) {
	return task.Perform(ctx, task.Quick(assess), request)
}

func assess(r AssessRequest) (*AssessResult, error) {
	columns := backtest.Columns{Outcome: r.Outcome, VaR: r.VaR, ES: r.ES, Confidence: r.Confidence, Negate: r.Negate}
	doubts := columns.SettleLevel()
	r.ES, r.Confidence, r.Seed = columns.ES, columns.Confidence, cmp.Or(r.Seed, 1)
	if err := plan.CheckConfidence("confidence", r.Confidence); err != nil {
		return nil, err
	}
	supplied, warnings, err := columns.Read(r.Data, table.Selection{From: r.From, To: r.To, Last: r.Last})
	if err != nil {
		return nil, err
	}
	report, judged := backtest.Assess(supplied, r.Seed)
	return &AssessResult{
		Rows: report.Rows, Regulatory: report.Regulatory, Forecasts: report.Forecasts, Step: supplied.Step,
		Record: newRecord(r, slices.Concat(doubts, warnings, judged)),
	}, nil
}
