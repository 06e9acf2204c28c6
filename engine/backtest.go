package engine

import (
	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// BacktestRequest asks how the models would have fared on a history.
type BacktestRequest struct {
	History
	Holding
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
}

// BacktestResult is every model's record, and which to trust.
type BacktestResult struct {
	backtest.Report
	// Plan is the extent of the test.
	Plan backtest.Plan `json:"plan"`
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
	backtest.Plan
	Record
}

// subject is a series, a portfolio or a book, ready for a backtest.
type subject struct {
	backtest.Subject
	unit     string // fraction, points or money
	notes    []string
	warnings []fault.Warning
}
