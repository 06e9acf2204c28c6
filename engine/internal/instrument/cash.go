package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// checkCash takes an underlying that is a currency's code for the currency, as files often have it.
func checkCash(l *Leg) *fault.Error {
	p := &l.Position
	if p.Currency == "" && market.IsCurrency(p.Underlying) {
		p.Currency = p.Underlying
	}
	p.clearOptionTerms()
	p.Underlying, p.Proxy, p.Price = "", "", 0
	return nil
}

// priceCash gives it no profit of its own: all its risk is that of its currency.
func priceCash(l *Leg, _ Pricing) *fault.Error {
	l.Instrument, l.Quote = &Expansion{}, Quote{Price: 1}
	return nil
}
