package valuation

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

const (
	// blockSize is the number of scenarios whose moves are in memory at one time.
	blockSize = 256
	// stagePaths is about the most paths that are valued at each stop: enough for a chart.
	stagePaths = 50_000
)

// run is a portfolio facing a source.
type run struct {
	source    scenario.Source
	portfolio *Portfolio
}

// inBlocks visits the numbered scenarios a block at a time, with the place of each block's first among them.
func inBlocks(count int, number func(place int) int, factors int, steps []int, visit func(place int, b *scenario.Block)) {
	size := min(count, blockSize)
	rows := linear.New(factors*(1+len(steps)), size)
	b := &scenario.Block{Numbers: make([]int, size), Changes: rows[:factors], Steps: steps, Stops: slices.Collect(slices.Chunk(rows[factors:], factors))}
	for place := 0; place < count; place += size {
		b.Numbers = b.Numbers[:min(size, count-place)]
		for k := range b.Numbers {
			b.Numbers[k] = number(place + k)
		}
		for i, row := range rows {
			rows[i] = row[:len(b.Numbers)]
		}
		visit(place, b)
	}
}

// moves has the source fill a block, and returns the market in its scenarios.
func (r run) moves(b *scenario.Block) *market.Moves {
	r.source.Fill(b)
	moves := r.portfolio.Move(b.Changes)
	if moves.Assumed = b.Assumed; len(b.Steps) > 0 {
		moves.Earlier = map[int]*market.Moves{}
	}
	for s, step := range b.Steps {
		moves.Earlier[step] = r.portfolio.Move(b.Stops[s])
	}
	return moves
}

// profits returns each run's profit in the scenarios [from, to). Neighbours that have one source share its moves.
// For linear holdings it also returns the first run's profits at some earlier horizons.
func profits(runs []run, from, to int, stages []int) (final, atStages linear.Matrix) {
	first := runs[0].portfolio
	final, atStages = linear.New(len(runs), to-from), linear.New(len(stages), min(to-from, stagePaths/blockSize*blockSize))
	inBlocks(to-from, func(place int) int { return from + place }, len(first.Spots), slices.Concat(stages, first.Expiries), func(place int, b *scenario.Block) {
		size := len(b.Numbers)
		if len(stages) > 0 && place >= atStages.Columns() {
			b.Steps, b.Stops, stages = nil, nil, nil
		}
		var moves *market.Moves
		for i, r := range runs {
			if i == 0 || r.source != runs[i-1].source {
				moves = r.moves(b)
			}
			r.portfolio.Profits(final[i][place:][:size], moves)
		}
		for s, step := range stages {
			first.Profits(atStages[s][place:][:size], moves.Earlier[step])
		}
	})
	return final, atStages
}

// runaway is the valuation of paths that left the range of numbers.
var runaway = Valuation{Forecast: model.Forecast{
	Failed: true, Reason: "The simulated volatility grows without limit over this horizon. Use a shorter one, or another model.",
}}

// simulate completes a forecast from the paths of a source. The tails are the laws that they are drawn from.
func (r run) simulate(forecast model.Forecast, stops []int, tails ...law.Law) Valuation {
	final, atStops := profits([]run{r}, 0, r.source.Len(), stops)
	if !numeric.Finite(linear.Dot(final[0], final[0])) {
		return runaway
	}
	paths := law.NewSimulated(slices.Clone(final[0]), tails...)
	forecast.Law = paths
	v := r.valuation(forecast, final[0], paths.Empirical)
	for _, values := range atStops {
		v.Stages = append(v.Stages, law.NewSimulated(values, tails...))
	}
	return v
}

// valuation splits a forecast's figures by the scenarios whose keys, as a rule their profits, are in the tail of the sample.
func (r run) valuation(forecast model.Forecast, keys []float64, sample *law.Empirical) Valuation {
	v := split(forecast, r.portfolio, func(confidences []float64) []Slopes { return r.tailMeans(keys, sample, confidences) })
	v.Sample = &Sample{runs: []run{r}, Profits: linear.Matrix{keys}, rule: sample.Rule}
	return v
}

// split gives a forecast the slopes that are in proportion to some mean losses, and add up to its figures.
func split(forecast model.Forecast, p *Portfolio, meanLosses func(confidences []float64) []Slopes) Valuation {
	return Valuation{Forecast: forecast, Slopes: func(confidences []float64) []Slopes {
		all := meanLosses(confidences)
		for c, s := range all {
			risk := law.RiskOf(forecast.Law, confidences[c])
			all[c] = Slopes{addUpTo(risk.VaR, s.VaR, p.Sizes), addUpTo(risk.ES, s.ES, p.Sizes)}
		}
		return all
	}}
}
