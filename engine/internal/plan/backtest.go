package plan

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Backtest settles a request for a backtest of that extent, and plans its loop. The plan's notes say what is tested.
func Backtest(r Request, extent backtest.Options) (*Plan, *backtest.Loop, error) {
	if err := cmp.Or(table.CheckDate("testFrom", extent.From), table.CheckDate("testTo", extent.To)); err != nil {
		return nil, nil, err
	}
	p, err := settle(r, true)
	if err != nil {
		return nil, nil, err
	}
	subject := backtest.Subject{
		Changes: p.Market.Len(), Dates: p.Market.Dates, Step: p.Market.Step, Models: p.Models,
		LeastWindow: p.leastWindow(), Outcome: p.Outcome, Lead: p.Lead, Cost: p.Cost,
		Forecaster: func(paths int) model.Forecaster {
			simulation := p.Simulation()
			simulation.Paths, simulation.Tail = paths, max(1-slices.Min(p.Request.Confidences), 0.01)
			return p.Forecaster(simulation)
		},
	}
	if err := instrument.CheckRestriking(p.Legs, p.Market.Factors); p.restruck && err != nil {
		return nil, nil, err
	}
	p.Market.FollowProxies()
	if r.DailyGreeks != nil {
		if err := p.useRecord(&subject); err != nil {
			return nil, nil, err
		}
	}
	extent.Paths, extent.Horizon, extent.Confidences, extent.Seed = r.Paths, p.Request.Horizon, p.Request.Confidences, p.Request.Seed
	loop, err := backtest.NewLoop(subject, extent)
	if err != nil {
		return nil, nil, err
	}
	p.Warnings = append(p.Warnings, p.Market.Backfilled(loop.First())...)
	p.Request.Paths, p.Notes = loop.Paths, p.backtestNotes(r)
	return p, loop, nil
}

func (p *Plan) backtestNotes(r Request) []string {
	notes := []string{}
	note := func(applies bool, texts ...string) {
		if applies {
			notes = append(notes, texts...)
		}
	}
	note(r.Book != nil && !p.restruck, "Each day holds today's exposures, with today's times to expiry, and is judged by their full revaluation under that day's moves.")
	note(p.Market.Refillable() != nil, "Each window fills in short histories from its own days. Before a series begins, its outcomes are its proxy's.")
	note(p.restruck, "Each day the book is struck again at the same quantities, moneyness, volatility and time to expiry as on the valuation date, "+
		"and is judged against its full revaluation at the next levels.")
	note(r.Greeks != nil, "The same Greeks are held every day, and are judged against their own delta-gamma profit at the next levels. "+
		"That tests the law of the factors, not the approximation.")
	note(r.DailyGreeks != nil, "Each day's Greeks forecast the profit recorded for the period after them.")
	note(true, p.Notes...)
	note(p.IsBook() && r.Fitting != Fitting{Quantile: r.Quantile} && !slices.ContainsFunc(r.Models, multivariate.Has),
		"These models of a book take no settings for fitting, so those have no effect.")
	note(p.bare != nil, "Options with no volatility series keep their volatility in both forecast and outcome, so for them this tests price risk only.")
	note(p.LosesOn == "rise", "A rise is the loss here, so the outcomes are the changes with their sign turned.")
	note(p.IsPortfolio, "The portfolio starts every forecast period at the same weights.")
	note(p.Request.Horizon > 1, "Each forecast is for "+table.Count(p.Request.Horizon, p.Market.Step)+" and is dated by the last. The periods do not overlap.")
	return slices.Clip(notes)
}
