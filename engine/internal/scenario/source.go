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
	// Numbers ascend.
	Numbers []int
	Changes linear.Matrix
	// Stops, unless it is empty, takes the changes up to each of the simulation's Stops.
	Stops []linear.Matrix
}

// Simulation says how far ahead to look, and how to simulate where that is needed.
type Simulation struct {
	Horizon int
	Paths   int
	Seed    int64
	// Stops are horizons, ascending and short of Horizon, that are wanted too.
	Stops []int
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
	for i, row := range b.Changes {
		f := &h.Market.Factors[i]
		for k, n := range b.Numbers {
			row[k] = f.Growth.Total(f.Changes[h.From+n:][:h.Horizon])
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
