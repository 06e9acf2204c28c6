// Package model turns a window of one series into the next period's law, and defines what any forecaster does.
package model

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Forecaster turns a moving window into laws. Today's figure comes from the same forecaster as the backtest's.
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
}

// Param is a named parameter of a fitted model.
type Param struct {
	Name  string
	Value float64
}

// Cost is the work of some models on one window, in seconds on one worker of a typical machine. It comes from sizes,
// never from a clock, so that a request is always cut and trimmed in the same way.
type Cost struct {
	// Start is spent once by each new forecaster, on its cold fits.
	Start float64
	// Forecast is spent on every window, and Refit as well on those that are refitted.
	Forecast, Refit float64
	// Path is spent on every window for each simulated path; zero where no model simulates.
	Path float64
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
	// Lead marks the model that takes any holdings, and leads unless a backtest says otherwise.
	Lead bool `json:"lead,omitempty"`
}
