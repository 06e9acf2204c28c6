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
func inBlocks(count int, number func(place int) int, factors int, visit func(place int, b *scenario.Block)) {
	size := min(count, blockSize)
	b := &scenario.Block{Numbers: make([]int, size), Changes: linear.New(factors, size)}
	for place := 0; place < count; place += size {
		b.Numbers = b.Numbers[:min(size, count-place)]
		for k := range b.Numbers {
			b.Numbers[k] = number(place + k)
		}
		for i, row := range b.Changes {
			b.Changes[i] = row[:len(b.Numbers)]
		}
		visit(place, b)
	}
}

// profits returns each run's profit in the scenarios [from, to). Neighbours that have one source share its moves.
// For that many stops, it also returns the first run's profits at each.
func profits(runs []run, from, to, stops int) (final, atStops linear.Matrix) {
	state := runs[0].portfolio.State
	final, atStops = linear.New(len(runs), to-from), linear.New(stops, min(to-from, stagePaths/blockSize*blockSize))
	inBlocks(to-from, func(place int) int { return from + place }, len(state.Spots), func(place int, b *scenario.Block) {
		size := len(b.Numbers)
		if place >= atStops.Columns() {
			b.Stops = nil
		} else if b.Stops == nil || size < blockSize {
			b.Stops = slices.Collect(slices.Chunk(linear.New(stops*len(b.Changes), size), len(b.Changes)))
		}
		var moves *market.Moves
		for i, r := range runs {
			if i == 0 || r.source != runs[i-1].source {
				r.source.Fill(b)
				moves = state.Move(b.Changes)
			}
			r.portfolio.Profits(final[i][place:][:size], moves)
		}
		for s, changes := range b.Stops {
			runs[0].portfolio.Profits(atStops[s][place:][:size], state.Move(changes))
		}
	})
	return final, atStops
}

// simulate completes a forecast from the paths of a source. The tails are the laws that they are drawn from.
func (r run) simulate(forecast model.Forecast, stops int, tails ...law.Law) Valuation {
	final, atStops := profits([]run{r}, 0, r.source.Len(), stops)
	if !numeric.Finite(linear.Dot(final[0], final[0])) {
		return Valuation{Forecast: model.Forecast{
			Failed: true, Reason: "The simulated volatility grows without limit over this horizon. Use a shorter one, or another model.",
		}}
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
	return Valuation{Forecast: forecast, Slopes: func(confidences []float64) []Slopes {
		all := r.tailMeans(keys, sample, confidences)
		for c, s := range all {
			risk := law.RiskOf(forecast.Law, confidences[c])
			all[c] = Slopes{addUpTo(risk.VaR, s.VaR, r.portfolio.Sizes), addUpTo(risk.ES, s.ES, r.portfolio.Sizes)}
		}
		return all
	}}
}
