package engine

import (
	"cmp"
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// BacktestRequest asks how the models would have fared on a history.
type BacktestRequest struct {
	History
	Holding
	OptionBook
	Fitting
	Forecasting
	// Window is the number of changes that each forecast is fitted to (default 500).
	Window int `json:"window,omitempty"`
	// Days keeps only this many of the newest test days (default all).
	Days int `json:"days,omitempty"`
	// TestFrom is the first date to test; earlier rows still fill the windows.
	TestFrom string `json:"testFrom,omitempty"`
	// TestTo is the last date to test.
	TestTo string `json:"testTo,omitempty"`
	// RefitEvery is the number of days from one fit to the next (default 1).
	RefitEvery int `json:"refitEvery,omitempty"`
	// Budget, in seconds, has the engine choose whichever of window, days, refitEvery and paths are not given.
	Budget float64 `json:"budget,omitempty"`
	// Preset, set to answer, makes it the backtest that answer runs.
	Preset string `json:"preset,omitempty"`
}

// BacktestResult is every model's record, and which to trust.
type BacktestResult struct {
	BacktestReport
	// Plan is the extent of the test.
	Plan BacktestPlan `json:"plan"`
	// Step is the time between changes: day, week, month and so on.
	Step string `json:"step"`
	// Unit is what outcomes and forecasts are in: fraction, points or money.
	Unit string `json:"unit"`
	// Notes say what was tested, where that is not plain.
	Notes []string `json:"notes"`
	Record
}

// PlanBacktestResult is the extent that a backtest would have.
type PlanBacktestResult struct {
	BacktestPlan
	Record
}

// Backtest forecasts each past day from the days before it under every model, tests the forecasts,
// and recommends a model. It takes a series, a portfolio or a book.
func Backtest(ctx context.Context, request BacktestRequest) (*BacktestResult, error) {
	return task.Perform(ctx, planBacktest, request)
}

// PlanBacktest gives the extent and the estimated time of a backtest without running it.
func PlanBacktest(ctx context.Context, request BacktestRequest) (*PlanBacktestResult, error) {
	return task.Perform(ctx, task.Quick(outlineBacktest), request)
}

func planBacktest(r BacktestRequest) (t task.Task[BacktestResult], err error) {
	p, loop, err := r.settle()
	if err != nil {
		return t, err
	}
	result := func() (*BacktestResult, error) {
		report, warnings := loop.Report()
		if report == nil {
			return nil, nil
		}
		return &BacktestResult{
			BacktestReport: *report, Plan: loop.Plan, Step: p.Market.Step, Unit: p.Unit, Notes: p.Notes, Record: newRecord(r, append(warnings, p.Warnings...)),
		}, nil
	}
	return task.Task[BacktestResult]{Units: loop.Units(), Run: loop.Run, Add: loop.Add, Finish: result, Partial: result}, loop.Refusal()
}

func outlineBacktest(r BacktestRequest) (*PlanBacktestResult, error) {
	_, loop, err := r.settle()
	if err != nil {
		return nil, err
	}
	return &PlanBacktestResult{BacktestPlan: loop.Plan, Record: newRecord(r, nil)}, nil
}

// settle plans the backtest, and fills in the defaults that it took.
func (r *BacktestRequest) settle() (*plan.Plan, *backtest.Loop, error) {
	if r.Preset != "" {
		if err := fault.OneOf("preset", r.Preset, "answer"); err != nil {
			return nil, nil, err
		}
		r.Budget, r.Backfill, r.Hold = cmp.Or(r.Budget, backtest.UsualBudget), true, cmp.Or(r.Hold, plan.HoldExposures)
	}
	p, loop, err := plan.Backtest(
		plan.Request{History: r.History, Holding: r.Holding, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: r.Forecasting},
		backtest.Options{Window: r.Window, Days: r.Days, RefitEvery: r.RefitEvery, From: r.TestFrom, To: r.TestTo, Budget: r.Budget},
	)
	if err == nil {
		s := p.Request
		r.History, r.Holding, r.OptionBook, r.Fitting, r.Forecasting = s.History, s.Holding, s.OptionBook, s.Fitting, s.Forecasting
		r.Window, r.Days, r.RefitEvery = loop.Window, loop.Days, loop.RefitEvery
	}
	return p, loop, err
}
