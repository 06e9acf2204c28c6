// Package model turns a window of one series into tomorrow's law, and defines what any forecaster does.
package model

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Forecaster turns a moving window into laws. A series, a portfolio and a book each have one,
// and today's figure comes from the same forecaster as the backtest's.
type Forecaster interface {
	// Advance moves the window to the changes [from, to); forecasts are then for the period that starts at change to.
	// With refit, fits start from the last good ones; without, those are kept and only the filters run.
	Advance(from, to int, refit bool)
	// Forecast returns a model's law for the current window. Fits are made on demand and shared between models.
	Forecast(name string) Forecast
}

// Forecast is one model's answer for one window.
type Forecast struct {
	// Law is that of the profit over the horizon, or nil with a Reason. It stays valid until the next Advance.
	Law    law.Law
	Reason string
	// Failed marks a window whose fit failed. Law then comes from the last good parameters, if there are any.
	Failed bool
	// Params are the fitted parameters, in the data's units.
	Params []Param
	// Warnings are built on demand, because a backtest reads few of them. It may be nil.
	Warnings func(confidence float64) []fault.Warning
	// Contributions splits the law's figures between the assets of a portfolio. It may be nil.
	Contributions func(confidence float64) (toVaR, toES []float64)
	// Stages holds the law at each of the simulation's Stops; nil where the model has none.
	Stages []law.Law
}

// Param is a named parameter of a fitted model.
type Param struct {
	Name  string
	Value float64
}

// Simulation says how far ahead to forecast, and how to simulate where that is needed.
type Simulation struct {
	Horizon int
	Paths   int
	Seed    int64
	Growth  Growth
	// Stops are horizons, ascending and short of Horizon, whose laws are wanted too.
	Stops []int
}

// StagePaths is the most paths kept for each stop: enough for a chart.
const StagePaths = 50_000

// Growth says how the changes of successive periods combine.
type Growth int

// Log and absolute changes add. Simple returns compound, as Π(1 + r) − 1; a short holds
// the negated returns r of an asset that compounds, and so earns 1 − Π(1 − r).
const (
	Additive      Growth = 0
	Compound      Growth = 1
	CompoundShort Growth = -1
)

// Add returns the total after one more change. A price that reaches zero stays there.
func (g Growth) Add(total, change float64) float64 {
	side := float64(g)
	if total += change + side*total*change; side*total < -1 {
		return -side
	}
	return total
}

// Total combines the changes of successive periods.
func (g Growth) Total(changes []float64) float64 {
	total := changes[0]
	for _, change := range changes[1:] {
		total = g.Add(total, change)
	}
	return total
}

// Info presents a model to users.
type Info struct {
	// Name identifies the model in requests.
	Name string `json:"name"`
	// Label is its name for people.
	Label string `json:"label"`
	// Summary explains it in one line.
	Summary string `json:"summary"`
	// Default marks the models used when a request names none.
	Default bool `json:"default"`
}
