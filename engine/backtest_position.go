package engine

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/portfolio"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// position readies a series or a portfolio.
func (r *BacktestRequest) position() (*subject, error) {
	if err := r.Fitting.settle(); err != nil {
		return nil, err
	}
	p, err := newPosition(&r.History, &r.Holding)
	if err != nil {
		return nil, err
	}
	p.admit(&r.Holding, r.Models)
	catalogue := p.catalogue(r.spec())
	if err := r.Forecasting.settle(catalogue); err != nil {
		return nil, err
	}
	if err := checkPortfolio(p, &r.Fitting, &r.Forecasting); err != nil {
		return nil, err
	}
	s := &subject{unit: p.unit(), warnings: p.warnings, Subject: backtest.Subject{
		Changes: len(p.profits), Dates: p.sample.Dates, Step: p.sample.Step,
		LeastWindow: leastObservations(r.spec(), r.Models), Outcome: p.outcome, Lead: leadModel,
		Forecaster: func(paths int) model.Forecaster {
			simulation := p.simulation(&r.Forecasting)
			simulation.Paths = paths
			return p.forecaster(&r.Fitting, simulation)
		},
		Cost: func(window int) backtest.Cost { return r.cost(p, window) },
	}}
	for _, name := range r.Models {
		s.Models = append(s.Models, infoOf(catalogue, name))
	}
	if p.losesOn() == "rise" {
		s.notes = append(s.notes, "A rise is the loss here, so the outcomes are the changes with their sign turned.")
	}
	if p.isPortfolio() {
		s.notes = append(s.notes, "The portfolio starts every forecast period at the same weights.")
	}
	return s, nil
}

// outcome is the profit over the changes [from, to). A portfolio is not rebalanced within them.
func (p *position) outcome(from, to int) float64 {
	if to-from == 1 || !p.isPortfolio() || p.sample.Columns[0].Method != table.Simple {
		return p.growth.Total(p.profits[from:to])
	}
	profit := 0.0
	for i, column := range p.sample.Columns {
		profit += p.exposures[i] * model.Compound.Total(column.Changes[from:to])
	}
	return profit
}

// Rough WebAssembly times in nanoseconds, for each observation of a window or each step of a path.
const (
	filterNanos  = 14
	refitNanos   = 50
	shapeNanos   = 70
	stepNanos    = 40
	coldRefits   = 12
	armaSlowdown = 7
	// overhead is the work that does not grow with the window, counted in observations.
	overhead = 750
)

// cost estimates the work of one window.
func (r *BacktestRequest) cost(p *position, window int) backtest.Cost {
	var cost backtest.Cost
	perObservation, filters := float64(window+overhead)*1e-9, map[filter.Spec]bool{}
	for _, name := range slices.DeleteFunc(slices.Clone(r.Models), portfolio.Has) {
		spec := r.spec().FilterOf(name)
		cost.Forecast += filterNanos * perObservation
		if r.Horizon > 1 {
			cost.Path += stepNanos * 1e-9 * float64(r.Horizon)
		}
		switch {
		case spec.Static():
		case filters[spec]:
			cost.Refit += shapeNanos * perObservation
		default:
			cost.Refit += refitNanos * perObservation * cmp.Or(map[string]float64{filter.ARMA11: armaSlowdown}[spec.Mean], 1)
		}
		filters[spec] = true
	}
	cost.Start = coldRefits * cost.Refit
	joint := portfolio.CostOf(r.Models, r.portfolioSpec(), len(p.weights), window, r.Horizon)
	return backtest.Cost{
		Start: cost.Start + joint.Start, Forecast: cost.Forecast + joint.Forecast, Refit: cost.Refit + joint.Refit, Path: cost.Path + joint.Path,
	}
}
