// Package backtest rolls a forecaster through a history, tests its forecasts and says which model to trust.
//
// A Loop cuts the test days into units, whose outputs fill a ledger, which is then judged.
package backtest

import "github.com/tailgauge/tailgauge/engine/internal/model"

// Subject is what a backtest needs of a series, a portfolio or a book.
type Subject struct {
	// Changes is the length of the history, and Dates the day that each change ends on (nil for undated data).
	Changes int
	Dates   []string
	// Unknown counts the oldest and the newest changes that have no outcome, and so cannot be tested.
	Unknown struct{ Before, After int }
	// Step is the time between changes: "day", "week", ...
	Step string
	// Models are the models to test, in the order of the result's rows.
	Models []model.Info
	// LeastWindow is the shortest window that the models can be fitted to.
	LeastWindow int
	// Forecaster returns a forecaster with no memory of earlier fits, whose simulations take that many paths.
	Forecaster func(paths int) model.Forecaster
	// Outcome is the profit over the changes [from, to), in the units of the forecaster's laws.
	Outcome func(from, to int) float64
	// Lead names the model that is recommended unless the evidence is against it.
	Lead func(confidence float64) string
	// Cost estimates the work of all the models on one window of that length.
	Cost func(window int) model.Cost
}
