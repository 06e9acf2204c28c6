package instrument

import "github.com/tailgauge/tailgauge/engine/internal/fault"

func checkFuture(l *Leg) *fault.Error {
	if l.Position.clearOptionTerms(); l.Position.Multiplier == 0 {
		return l.refuse("needs a multiplier: the money that one contract makes when its price rises by 1.")
	}
	return nil
}

// priceFuture is worth nothing today. One with a price of its own takes its series' returns on that price.
func priceFuture(l *Leg, at Pricing) *fault.Error {
	factor, delta := l.factors[underlying], 1.0
	if spot := at.Spots[factor]; l.Position.Price > 0 && at.Units[factor] == spot {
		delta = l.Position.Price / spot
	}
	l.Instrument, l.Quote = &Expansion{Linear: []Term{{I: factor, Weight: delta}}}, Quote{Delta: delta}
	return nil
}
