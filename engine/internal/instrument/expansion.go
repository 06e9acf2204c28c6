package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// Expansion is a profit of second order in the factors' shifts, ΘΔt + δ′ΔS + ½ΔS′ΓΔS. It lists only the terms
// that are not zero. As an instrument it stands for a weight in a portfolio, or for a book known by its Greeks.
type Expansion struct {
	Theta  float64
	Linear []Term // Weight·ΔS[I]
	Square []Term // Weight·ΔS[I]·ΔS[J]
	// Approximate marks the expansion of something that has higher terms too.
	Approximate bool
}

// Term is one term of an expansion.
type Term struct {
	I, J   int
	Weight float64
}

// Exposure earns the shift of one factor.
func Exposure(factor int) *Expansion { return &Expansion{Linear: []Term{{I: factor, Weight: 1}}} }

// AddLinear adds a term of first order.
func (e *Expansion) AddLinear(i int, weight float64) {
	if weight != 0 {
		e.Linear = append(e.Linear, Term{I: i, Weight: weight})
	}
}

// AddSquare adds a term of second order.
func (e *Expansion) AddSquare(i, j int, weight float64) {
	if weight != 0 {
		e.Square = append(e.Square, Term{i, j, weight})
	}
}

// Underlying implements Instrument. An expansion shares no work with others, so any factor will do.
func (e *Expansion) Underlying() int { return 0 }

// Expansion implements Instrument.
func (e *Expansion) Expansion() *Expansion { return e }

// Profits implements Instrument.
func (e *Expansion) Profits(out []float64, moves *market.Moves) {
	linear.Fill(out, e.Theta*moves.Elapsed)
	for _, t := range e.Linear {
		linear.AddScaled(out, t.Weight, moves.Shifts[t.I])
	}
	for _, t := range e.Square {
		linear.AddScaledProducts(out, t.Weight, moves.Shifts[t.I], moves.Shifts[t.J])
	}
}
