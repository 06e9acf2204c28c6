package valuation

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
)

// Rough WebAssembly times in nanoseconds, for each observation of a window or each step of a path.
const (
	nanosecond   = 1e-9
	filterNanos  = 14
	refitNanos   = 50
	shapeNanos   = 70
	stepNanos    = 40
	coldRefits   = 12
	armaSlowdown = 7
	// overhead is the work that does not grow with the window, counted in observations.
	overhead = 750
)

// Cost estimates the work of the named models on one window.
func (h *Holdings) Cost(names []string, spec multivariate.Spec, window, horizon int) model.Cost {
	rest := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == Blend || multivariate.Has(name) })
	var cost model.Cost
	if h.IsBook() {
		cost = h.methodsCost(rest, window, horizon)
	} else {
		cost = ownCost(rest, spec.Spec, window, horizon)
	}
	if slices.Contains(names, Blend) {
		cost = sum(cost, h.blendCost(window, horizon))
	}
	return sum(cost, multivariate.CostOf(names, spec, len(h.Market.Factors), window, horizon))
}

func sum(a, b model.Cost) model.Cost {
	return model.Cost{Start: a.Start + b.Start, Forecast: a.Forecast + b.Forecast, Refit: a.Refit + b.Refit, Path: a.Path + b.Path}
}

func (h *Holdings) blendCost(window, horizon int) (cost model.Cost) {
	n, days := float64(len(h.Market.Factors)), float64(window)*nanosecond
	valuation := 20 + 2*n + 25*float64(h.Positions)
	cost.Refit = n * refitNanos * float64(window+overhead) * nanosecond
	cost.Start, cost.Forecast = coldRefits*cost.Refit, 2*days*(n*(filterNanos+4)+valuation)
	if horizon > 1 {
		cost.Path = 2 * nanosecond * (float64(horizon)*(6+8*n) + valuation + 30)
	}
	return cost
}

func ownCost(names []string, settings model.Spec, window, horizon int) (cost model.Cost) {
	perObservation, filters := float64(window+overhead)*nanosecond, map[filter.Spec]bool{}
	for _, name := range names {
		spec := settings.FilterOf(name)
		cost.Forecast += filterNanos * perObservation
		if horizon > 1 {
			cost.Path += stepNanos * nanosecond * float64(horizon)
		}
		switch {
		case spec.Static():
		case filters[spec]:
			cost.Refit += shapeNanos * perObservation
		default:
			cost.Refit += refitNanos * perObservation * spec.Model().Slowdown * cmp.Or(map[string]float64{filter.ARMA11: armaSlowdown}[spec.Mean], 1)
		}
		filters[spec] = true
	}
	cost.Start = coldRefits * cost.Refit
	return cost
}

func (h *Holdings) methodsCost(names []string, window, horizon int) model.Cost {
	var refit, forecast, path float64
	n, days, legs := float64(len(h.Market.Factors)), float64(window), float64(h.Positions)
	valuations := map[approximation]float64{byGreeks: 6 * n, byRepricing: 22 * legs}
	if h.Positions == 0 {
		valuations[byGreeks] += n * n / 2
		valuations[byRepricing] = valuations[byGreeks]
	}
	sources := map[source]bool{}
	for _, name := range names {
		m := methodNamed(name)
		sources[m.source] = true
		switch {
		case m.source.drawn():
			path += valuations[m.approximation] + 150
		case m.source == historyMoves:
			forecast += days * (valuations[m.approximation] + 5*n*float64(horizon) + 100)
		case m.approximation == byDelta:
			forecast += 5e3 + 2*n*n
		default:
			forecast += 5e5 + 8e4*n + 6*n*n*n
		}
	}
	correlation := n*n*days/2 + n*n*n/5
	if sources[normalMoves] || sources[normalDraws] {
		refit += correlation + 10*n*days
	}
	if sources[slopeMoves] || sources[kernelDraws] {
		refit += correlation + n*(2.5e5+300*days)
	}
	for _, s := range []source{normalDraws, kernelDraws} {
		if sources[s] {
			path += n * (20 + 0.4*n)
		}
	}
	return model.Cost{Start: refit * nanosecond, Refit: refit * nanosecond, Forecast: (forecast + 1000*legs) * nanosecond, Path: path * nanosecond}
}

// allowance is how many sets of weights a search may try.
func (f *Forecaster) allowance(name string) int {
	const productNanos, coldFitNanos, drawNanos = 0.8, 3000, 60
	n, days, sim := float64(len(f.Market.Factors)), float64(f.to-f.from), f.simulation
	nanos := 40e3 + n*n*5*productNanos + n*3e3
	switch {
	case name == Blend:
		cost := f.blendCost(f.to-f.from, sim.Horizon)
		nanos += (cost.Forecast/2 + cost.Path*float64(f.blendPaths())) / nanosecond
	case multivariate.Simulates(name, sim.Horizon):
		nanos += float64(sim.Paths) * (n*4*productNanos + 20)
	case multivariate.ShapedByWeights(name):
		nanos += days * (n*n*productNanos + coldFitNanos/3)
	case !multivariate.Has(name):
		nanos += days * n * 4 * productNanos
		if name != model.PlainHistorical {
			nanos += days * coldFitNanos
		}
		if sim.Horizon > 1 {
			nanos += float64(sim.Paths*sim.Horizon) * drawNanos
		}
	}
	return 2*sweepSteps + min(int(searchSeconds/(nanos*nanosecond)), 5000)
}
