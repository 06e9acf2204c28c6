package multivariate

import (
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// keptCells is the size above which only one model's paths are kept at a time.
const keptCells = 2_000_000

// drawn is a model's paths, with what they were drawn from.
type drawn struct {
	*scenario.Paths
	key any
}

// Scenarios returns a model's draws of the factors, with a forecast that lacks only its law, and the laws that the tails
// of holdings with those exposures come from. Where there is no source, the forecast says why.
func (f *Fits) Scenarios(name string, exposures []float64) (forecast model.Forecast, source scenario.Source, tails []law.Law) {
	fitted, err := f.fitOf(entryOf(name))
	if err == nil && (fitted.shocks == nil || !Draws(name)) {
		err = refusal("The model " + name + " has no draws, so it takes only linear holdings. Use mv-t, gc-sum or a copula.")
	}
	if err != nil {
		return withoutLaw(err), nil, nil
	}
	for i, tail := range fitted.sources {
		if exposure := f.side * exposures[f.given[i]]; exposure > 0 {
			tails = append(tails, tail)
		} else if exposure < 0 {
			tails = append(tails, shorted{tail})
		}
	}
	return fitted.forecast(holding{}), f.pathsOf(name, fitted), tails
}

// Draws reports whether a model can draw scenarios.
func Draws(name string) bool { return !entryOf(name).oneDay }

// pathsOf simulates a fit. Over one period the bare shocks are kept, and outlast the window for as long as the estimates do.
func (f *Fits) pathsOf(name string, fitted *fit) *scenario.Paths {
	oneDay := f.simulation.Horizon <= 1
	var key any = fitted
	if oneDay && fitted.drawnAs != nil {
		key = fitted.drawnAs
	}
	if f.drawn[name].key != key {
		if len(f.names)*f.simulation.Paths > keptCells {
			clear(f.drawn)
		}
		f.drawn[name] = drawn{&scenario.Paths{Simulation: f.simulation, Day: f.to, Shocks: fitted.shocks, Keep: true}, key}
	}
	paths := f.drawn[name].Paths
	paths.Tracks, paths.Assumed = paths.Tracks[:0], nil
	for i, factor := range f.given {
		if leverage, ok := f.Leverages[factor]; ok {
			paths.Assumed = append(paths.Assumed, scenario.Assumption{Track: i, Leverage: leverage})
		}
		track := scenario.Track{Factor: factor, Fit: fitted.filters[i], Growth: market.Growth(f.side) * f.market.Factors[factor].Growth, Scale: f.side}
		track.Centred = f.spec.Filter.Mean == filter.ZeroMean && f.market.Factors[factor].Kind != table.Losses
		if oneDay {
			track = scenario.Track{Factor: factor, Fit: filter.Unfiltered(), Mean: f.side * fitted.means[i], Scale: f.side * fitted.scales[i]}
		}
		paths.Tracks = append(paths.Tracks, track)
	}
	return paths
}

// lookup tabulates a law as finely as the simulation's size repays.
func (f *Fits) lookup(l law.Law) *law.Lookup {
	return law.NewLookup(l, min(max(f.simulation.Paths*f.simulation.Horizon/200, 96), 1024))
}

// shorted says which moments a short position in a law has.
type shorted struct{ law.Law }

// TailIndex implements law.HeavyTailed.
func (s shorted) TailIndex() (lower, upper float64) {
	upper, lower = law.TailIndex(s.Law)
	return lower, upper
}
