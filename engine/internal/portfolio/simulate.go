package portfolio

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	// blockPaths is the most paths that move together. The Gram-Charlier copula ranks its draws within a block.
	blockPaths = 4096
	// keptCells is the size above which only one model's scenarios are kept at a time.
	keptCells = 2_000_000
)

// lookup tabulates a law as finely as the simulation's size repays.
func (f *Forecaster) lookup(l law.Law) *law.Lookup {
	return law.NewLookup(l, min(max(f.simulation.Paths*f.simulation.Horizon/200, 96), 1024))
}

// scenariosOf simulates a fit. Over one period the shocks outlast the window, for as long as the estimates do.
func (f *Forecaster) scenariosOf(name string, fitted *fit) *scenarios {
	oneDay := f.simulation.Horizon <= 1
	var key any = fitted
	if oneDay && fitted.drawnAs != nil {
		key = fitted.drawnAs
	}
	s := f.drawn[name]
	if s == nil || s.key != key {
		if len(f.names)*f.simulation.Paths > keptCells {
			clear(f.drawn)
		}
		s = &scenarios{key: key, sources: fitted.sources}
		f.simulate(s, fitted)
		f.drawn[name] = s
	}
	if oneDay {
		s.affine = fitted.ahead()
	}
	return s
}

// simulate fills in the shocks of one period, or each asset's total change over a longer horizon, with no rebalancing.
func (f *Forecaster) simulate(s *scenarios, fitted *fit) {
	n, sim := len(f.names), f.simulation
	s.affine = affine{make([]float64, n), slices.Repeat([]float64{1}, n)}
	s.draws, s.atStops = linear.New(n, sim.Paths), make([][]float64, len(sim.Stops))
	blocks := (sim.Paths + blockPaths - 1) / blockPaths
	size := (sim.Paths + blocks - 1) / blocks
	block, totals := dependence.NewBlock(n, size), make(linear.Matrix, n)
	rng := numeric.Stream(sim.Seed, f.to)
	var states []filter.State
	if sim.Horizon > 1 {
		states = make([]filter.State, n*size)
	}
	for done := 0; done < sim.Paths; done += size {
		for i, row := range s.draws {
			totals[i] = row[done:min(done+size, sim.Paths)]
		}
		if sim.Horizon > 1 {
			f.runPaths(s, fitted, rng, block, states, totals)
			continue
		}
		fitted.shocks(0)(rng, block)
		for i, row := range totals {
			copy(row, block.Draws[i])
		}
	}
}

// runPaths takes one block of paths through the filters to the horizon.
func (f *Forecaster) runPaths(s *scenarios, fitted *fit, rng *rand.Rand, block *dependence.Block, states []filter.State, totals linear.Matrix) {
	size := block.Draws.Columns()
	for k := range states {
		states[k] = fitted.filters[k/size].Next
	}
	for day := range f.simulation.Horizon {
		fitted.shocks(day)(rng, block)
		for i, row := range totals {
			step(row, states[i*size:], block.Draws[i], &fitted.filters[i].Params, f.simulation.Growth)
		}
		if stop := slices.Index(f.simulation.Stops, day+1); stop >= 0 && len(s.atStops[stop]) < model.StagePaths {
			s.atStops[stop] = append(s.atStops[stop], totals.Combine(f.weights)...)
		}
	}
}

func step(totals []float64, states []filter.State, shocks []float64, p *filter.Params, growth model.Growth) {
	states, shocks = states[:len(totals)], shocks[:len(totals)]
	for path, state := range states {
		shock := math.Sqrt(state.Variance) * shocks[path]
		totals[path] = growth.Add(totals[path], state.Mean+shock)
		states[path] = p.Next(state, shock)
	}
}
