package engine

import (
	"math"
	"strconv"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/book"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// book readies a book for a backtest, and fills in the request's defaults.
func (r *BacktestRequest) book() (*subject, error) {
	if r.Series != nil || r.Weights != nil || r.Value != 0 || r.DV01 != 0 {
		return nil, fault.Bad("book", "A book says itself what is held. Leave out {series}, {weights}, {value} and {dv01}.")
	}
	b, f, catalogue := &r.OptionBook, &r.Forecasting, bookCatalogue()
	for i, info := range catalogue {
		catalogue[i].Default = b.Book != nil || info.Name != book.FullMC
	}
	if err := f.settle(catalogue); err != nil {
		return nil, err
	}
	d, err := openDesk(r.History, *b, f.Horizon)
	if err != nil {
		return nil, err
	}
	if err := d.CheckRestriking(); err != nil {
		return nil, err
	}
	b.AsOf = d.asOf
	names, seed := f.Models, f.Seed
	s := &subject{unit: "money", warnings: d.warnings, Subject: backtest.Subject{
		Changes: d.Len(), Dates: d.sample.Dates, Step: d.sample.Step, LeastWindow: leastBookChanges,
		Forecaster: func(paths int) model.Forecaster { return d.Forecaster(names, paths, seed) },
		Outcome:    func(from, _ int) float64 { return d.Outcome(from) },
		Lead:       func(float64) string { return d.Lead() },
		Cost: func(window int) backtest.Cost {
			refit, forecast, path := d.Cost(names, window)
			return backtest.Cost{Start: refit, Refit: refit, Forecast: forecast, Path: path}
		},
	}}
	for _, name := range names {
		s.Models = append(s.Models, d.Info(name))
	}
	note := "Each day the book is struck again at the same quantities, moneyness, volatility and time to expiry as on the valuation date, " +
		"and is judged against its full revaluation at the next levels."
	switch {
	case b.Greeks != nil:
		note = "The same Greeks are held every day, and are judged against their own delta-gamma profit at the next levels. " +
			"That tests the law of the factors, not the approximation."
	case b.DailyGreeks != nil:
		note = "Each day's Greeks forecast the profit recorded for the period after them."
		err = d.useRecord(&s.Subject)
	}
	s.notes = append([]string{note}, d.notes...)
	if r.Fitting != (Fitting{}) {
		s.notes = append(s.notes, "A book's methods fit no filter, so the settings for fitting have no effect.")
	}
	return s, err
}

// useRecord tests against the user's own profits, over the days that have them and the Greeks of the day before.
func (d *desk) useRecord(s *backtest.Subject) error {
	if d.recorded == nil {
		return fault.Bad("dailyGreeks", "A backtest of daily Greeks needs each day's profit. Name its series in {outcome}.")
	}
	var known []int
	for t := 1; t < d.Len(); t++ {
		if _, ok := d.GreeksAt(t); ok && !math.IsNaN(d.recorded(t, t+1)) {
			known = append(known, t)
		}
	}
	if known == nil {
		return fault.Field(fault.TooFewObservations, "dailyGreeks", nil,
			"No day has both a profit and the Greeks of the day before. Check that their dates are those of the factors.")
	}
	for i, t := range known {
		if gap := known[0] + i; t != gap {
			where := "change " + strconv.Itoa(gap+1)
			if s.Dates != nil {
				where = s.Dates[gap]
			}
			return fault.Bad("dailyGreeks",
				"The record lacks the profit of %s, or the Greeks of the day before. Fill them in, or leave that day out with {from} or {to}.", where)
		}
	}
	s.Outcome = d.recorded
	s.Unknown.Before, s.Unknown.After = known[0], d.Len()-1-known[len(known)-1]
	return nil
}
