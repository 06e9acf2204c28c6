package model

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// pathBlock is how many paths move together. It keeps their state in cache, and the hot loop
// in a function that is called often, which V8 needs before it optimises.
const pathBlock = 512

type path struct {
	state filter.State
	total float64
}

// simulate runs paths through the filter with shocks drawn from a law, and returns the law of their totals at the
// horizon and at each stop; nil if a path overflows. Every model of one day takes the same random numbers.
func simulate(fit *filter.Fit, shock law.Law, sim Simulation, day int) (final law.Law, stages []law.Law) {
	rng, fill := numeric.Stream(sim.Seed, day), law.Sampler(shock, sim.Paths*sim.Horizon)
	totals, atStops := make([]float64, 0, sim.Paths), make([][]float64, len(sim.Stops))
	block, shocks := make([]path, pathBlock), make([]float64, pathBlock)
	for done := 0; done < sim.Paths; done += pathBlock {
		paths := block[:min(pathBlock, sim.Paths-done)]
		for i := range paths {
			paths[i] = path{state: fit.Next}
		}
		for step, stop := 1, 0; step <= sim.Horizon; step++ {
			fill(rng, shocks[:len(paths)])
			stepPaths(paths, shocks, &fit.Params, sim.Growth)
			if stop < len(sim.Stops) && sim.Stops[stop] == step && done < StagePaths {
				atStops[stop] = appendTotals(atStops[stop], paths)
				stop++
			}
		}
		totals = appendTotals(totals, paths)
	}
	for _, total := range totals {
		if !numeric.Finite(total) {
			return nil, nil
		}
	}
	for _, values := range atStops {
		stages = append(stages, law.NewSimulated(values, shock))
	}
	return law.NewSimulated(totals, shock), stages
}

func stepPaths(paths []path, shocks []float64, p *filter.Params, growth Growth) {
	for i := range paths {
		at := &paths[i]
		shock := math.Sqrt(at.state.Variance) * shocks[i]
		at.total = growth.Add(at.total, at.state.Mean+shock)
		at.state = p.Next(at.state, shock)
	}
}

func appendTotals(totals []float64, paths []path) []float64 {
	for i := range paths {
		totals = append(totals, paths[i].total)
	}
	return totals
}
