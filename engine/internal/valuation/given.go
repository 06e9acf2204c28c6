package valuation

import (
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

// Under returns the portfolio's profit in each scenario of a source.
func (p *Portfolio) Under(source scenario.Source) []float64 {
	if source.Len() == 0 {
		return nil
	}
	final, _ := profits([]run{{source, p}}, 0, source.Len(), nil)
	return final[0]
}

// EachUnder returns each holding's: a row for each scenario.
func (p *Portfolio) EachUnder(source scenario.Source) linear.Matrix {
	parts := linear.New(source.Len(), len(p.Sizes))
	if source.Len() == 0 {
		return nil
	}
	inBlocks(source.Len(), func(place int) int { return place }, len(p.Spots), nil, func(place int, b *scenario.Block) {
		p.each(run{source, p}.moves(b), func(k int, profits []float64) {
			for j, profit := range profits {
				parts[place+j][k] = p.Sizes[k]*profit + 0
			}
		})
	})
	return parts
}

// TailMove is each factor's mean change in the blend's days beyond the VaR, under both filters.
func (f *Forecaster) TailMove(confidence float64) []float64 {
	means := make([]float64, len(f.Market.Factors))
	for _, filter := range []int{scenario.GJR, scenario.EWMA} {
		days := &scenario.FilteredDays{Factors: f.Filters(), Filter: filter, Simulation: scenario.Simulation{Horizon: 1}}
		keys := f.Portfolio.Under(days)
		weights := weigh(keys, law.NewEmpirical(append([]float64{}, keys...)), confidence).ES
		inBlocks(len(keys), func(place int) int { return place }, len(means), nil, func(place int, b *scenario.Block) {
			days.Fill(b)
			for i, changes := range b.Changes {
				means[i] += linear.Dot(changes, weights[place:]) / 2
			}
		})
	}
	return means
}
