package engine

import "github.com/tailgauge/tailgauge/engine/internal/backtest"

type (
	// BacktestReport is the judgement of a set of forecasts.
	BacktestReport = backtest.Report
	// BacktestPlan is the extent of a backtest.
	BacktestPlan = backtest.Plan
	// BacktestRow is one model's record at one confidence.
	BacktestRow = backtest.Row
	// BacktestTests is the tests of a row.
	BacktestTests = backtest.Tests
	// BacktestTest is the outcome of one test.
	BacktestTest = backtest.Test
	// BacktestLosses is the mean scores of a row.
	BacktestLosses = backtest.Losses
	// BacktestYear is the record of a calendar year.
	BacktestYear = backtest.Year
	// BacktestForecasts is the figures that were tested.
	BacktestForecasts = backtest.Forecasts
	// BacktestLine is one row's forecasts.
	BacktestLine = backtest.Line
	// BacktestException is a loss beyond the VaR.
	BacktestException = backtest.Exception
	// BacktestFit is how a model was fitted over the test days.
	BacktestFit = backtest.Fit
	// BacktestParameter is one parameter over the test days.
	BacktestParameter = backtest.Parameter
	// Recommendation is the model to use at one confidence.
	Recommendation = backtest.Recommendation
	// TrafficLight is a model's regulatory light.
	TrafficLight = backtest.Light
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
