package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// BasisPoint is one of a rate in percent.
const BasisPoint = 0.01

func checkDV01(l *Leg) *fault.Error {
	l.Position.clearOptionTerms()
	l.Position.Price = 0
	return nil
}

func findDV01(l *Leg, offer *market.Offer) *Trouble {
	return l.findUnderlying(offer, market.InterestRate)
}

func priceDV01(l *Leg, _ Pricing) *fault.Error {
	l.Instrument, l.Quote = &Expansion{Linear: []Term{{I: l.factors[underlying], Weight: -1 / BasisPoint}}}, Quote{Delta: -1 / BasisPoint}
	return nil
}
