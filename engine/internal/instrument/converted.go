package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// converted is an instrument in another currency. Its value, and not just its profit, is taken at each scenario's own rate.
type converted struct {
	Instrument
	market.Conversion
	// worth is today's in its own currency, and spots are the market's.
	worth float64
	spots []float64
}

func (c converted) Profits(out []float64, moves *market.Moves) {
	c.Instrument.Profits(out, moves)
	convert(out, moves.Rates(c.Conversion), c.worth, c.At(c.spots))
}

//go:noinline
func convert(profits, rates []float64, worth, today float64) {
	vector.Map(profits, rates, rates, func(profits, rates, _ []vector.Pair) {
		worth, today := vector.Both(worth), vector.Both(today)
		for k, rate := range rates[:len(profits)] {
			profits[k] = profits[k].Mul(rate).Add(worth.Mul(rate.Sub(today)))
		}
	})
}

// Expansion multiplies out (worth + profit) × rate.
func (c converted) Expansion() *Expansion {
	own, rate := c.Instrument.Expansion(), c.At(c.spots)
	e := &Expansion{Theta: rate * own.Theta, Approximate: own.Approximate}
	for _, t := range own.Linear {
		e.AddLinear(t.I, rate*t.Weight)
	}
	for _, t := range own.Square {
		e.AddSquare(t.I, t.J, rate*t.Weight)
	}
	slope := func(s market.Step) float64 { return float64(s.Power) / c.spots[s.Factor] }
	for i, step := range c.Steps {
		if step.Power == 0 {
			break
		}
		e.AddLinear(step.Factor, c.worth*rate*slope(step))
		for _, t := range own.Linear {
			e.AddSquare(t.I, step.Factor, rate*t.Weight*slope(step))
		}
		if step.Power < 0 {
			e.AddSquare(step.Factor, step.Factor, c.worth*rate*slope(step)*slope(step))
		}
		if i > 0 {
			e.AddSquare(c.Steps[0].Factor, step.Factor, c.worth*rate*slope(c.Steps[0])*slope(step))
		}
	}
	return e
}

func (c converted) withVolShift(points float64) Instrument {
	c.Instrument = WithVolShift(c.Instrument, points)
	return c
}
