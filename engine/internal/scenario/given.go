package scenario

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// Given is scenarios that are stated, and not drawn: those of a stress test.
type Given struct {
	Count int
	// Write gives one scenario's change of each factor, and the move of the logarithm of its 30-day volatility.
	Write func(number int, changes, volatilities []float64)
	// Assume marks the factors for which the second counts; nil for none.
	Assume []bool
}

// Len implements Source.
func (g *Given) Len() int { return g.Count }

// Fill implements Source.
func (g *Given) Fill(b *Block) {
	changes, volatilities := make([]float64, len(b.Changes)), make([]float64, len(b.Changes))
	if g.Assume != nil {
		b.Assumed = linear.New(len(b.Changes), len(b.Numbers))
	}
	for k, number := range b.Numbers {
		g.Write(number, changes, volatilities)
		for i, change := range changes {
			if b.Changes[i][k] = change; g.Assume != nil {
				b.Assumed[i][k] = volatilities[i]
			}
		}
	}
}

// VolatilityAfter is the assumed move of the logarithm of a 30-day volatility, when its underlying moves at once by a
// fraction. It is held between a half and four times.
func (f *Filtered) VolatilityAfter(move float64) float64 {
	if f.Deviation == 0 {
		return 0
	}
	if move = math.Log(max(1+move, 1e-9)); f.Logs == nil && f.Growth == market.Additive {
		move *= f.Spot
	}
	return min(max(assumedMove(f.Leverage(), move/f.Deviation, 0, 0), -math.Ln2), 2*math.Ln2)
}
