// Package scenario holds the sources of factor moves: past days, draws from estimates of a window, and paths
// through fitted filters. It knows nothing of positions.
package scenario

import (
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// Source is a set of equally likely scenarios, each of which follows from its number alone. So only profits
// need be kept, the work can be cut up at will, and the worst scenarios can be made again to be split.
type Source interface {
	Len() int
	// Fill writes each factor's change over the horizon, in the scenarios that the block numbers.
	Fill(*Block)
}

// Block holds some scenarios: a row for each factor, and a column for each scenario.
type Block struct {
	// Numbers ascend, unless the source is of single days.
	Numbers []int
	Changes linear.Matrix
	// Stops takes the changes up to each of the Steps, which ascend and are short of the horizon.
	Steps []int
	Stops []linear.Matrix
	// Assumed is set by a source that moves volatilities of its own accord, as market.Moves has it.
	Assumed linear.Matrix
}

// Simulation says how far ahead to look, and how to simulate where that is needed.
type Simulation struct {
	Horizon int
	Paths   int
	Seed    int64
	// Stops are horizons, ascending and short of Horizon, that are wanted too.
	Stops []int
	// Tail, if set, is the share of the worst outcomes that will be looked at. The rest of a law need not be right.
	Tail float64
}

// Historical is every run of Horizon changes within [From, To). The runs overlap.
type Historical struct {
	Market            *market.History
	From, To, Horizon int
}

// Len implements Source.
func (h Historical) Len() int { return h.To - h.From - h.Horizon + 1 }

// Fill implements Source.
func (h Historical) Fill(b *Block) {
	h.total(b.Changes, b.Numbers, h.Horizon)
	for s, step := range b.Steps {
		h.total(b.Stops[s], b.Numbers, step)
	}
}

func (h Historical) total(changes linear.Matrix, numbers []int, periods int) {
	for i, row := range changes {
		f := &h.Market.Factors[i]
		for k, n := range numbers {
			row[k] = f.Growth.Total(f.Changes[h.From+n:][:periods])
		}
	}
}

// Rescaled is each day of a window, with the factors' distances from their means multiplied by that day's ratio.
type Rescaled struct {
	Changes       linear.Matrix
	Means, Ratios []float64
}

// Len implements Source.
func (r Rescaled) Len() int { return len(r.Ratios) }

// Fill implements Source.
func (r Rescaled) Fill(b *Block) {
	for i, row := range b.Changes {
		for k, day := range b.Numbers {
			row[k] = r.Means[i] + (r.Changes[i][day]-r.Means[i])*r.Ratios[day]
		}
	}
}
