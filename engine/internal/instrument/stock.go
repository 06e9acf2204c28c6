package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// stock is one share of the factor with this number.
type stock int

func checkStock(l *Leg) *fault.Error {
	l.Position.clearOptionTerms()
	return nil
}

func priceStock(l *Leg, at Pricing) *fault.Error {
	l.Instrument, l.Quote = stock(l.factors[underlying]), Quote{Price: at.Spots[l.factors[underlying]], Delta: 1}
	return nil
}

func (s stock) Underlying() int             { return int(s) }
func (s stock) Expansion() *Expansion       { return Exposure(int(s)) }
func (s stock) On(*market.State) Instrument { return s }

func (s stock) Profits(out []float64, moves *market.Moves) {
	linear.Rescale(out, moves.Levels(int(s)), moves.Spots[s], 1)
}
