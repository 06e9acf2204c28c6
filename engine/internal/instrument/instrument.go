// Package instrument holds what can be held, one file a product: the factors that it needs, its profit in a block
// of scenarios, and its Greeks. It knows nothing of where scenarios come from.
package instrument

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// Instrument is one unit of a product, priced on one day.
type Instrument interface {
	// Underlying is the factor that it depends on first.
	Underlying() int
	// Profits writes its profit over the horizon in each scenario.
	Profits(out []float64, moves *market.Moves)
	// Expansion gives that profit to second order, which is its Greeks.
	Expansion() *Expansion
}

// Restruck is an instrument that can be held in the same quantity on a past day.
type Restruck interface {
	// On returns it as it would have stood in that day's market.
	On(state *market.State) Instrument
}

// product turns positions of one type into instruments.
type product struct {
	// check refuses terms that are wrong in any market, and clears those that do not apply.
	check func(*Leg) *fault.Error
	// find says which series the leg needs in its own currency; nil for none.
	find func(*Leg, *market.Offer) *Trouble
	// price sets the leg's Instrument and Quote, in that currency.
	price func(*Leg, Pricing) *fault.Error
}

// The types of position.
const (
	Stock  = "stock"
	Cash   = "cash"
	Future = "future"
	Bond   = "bond"
	DV01   = "dv01"
	Call   = "call"
	Put    = "put"
)

// The styles of option.
const (
	European = "european"
	American = "american"
)

var products = map[string]product{
	Stock:  {checkStock, findPrice, priceStock},
	Cash:   {checkCash, nil, priceCash},
	Future: {checkFuture, findPrice, priceFuture},
	Bond:   {checkBond, findBond, priceBond},
	DV01:   {checkDV01, findDV01, priceDV01},
	Call:   {checkOption, findOption, priceOption},
	Put:    {checkOption, findOption, priceOption},
}

// Pricing is what positions are priced against.
type Pricing struct {
	*market.State
	// AsOf is the valuation date, which a book of stocks can do without.
	AsOf string
	Rate float64
	// PeriodOf gives the period of the horizon, from 1, in which a day after today falls; 0 if it is later.
	PeriodOf func(today, later int) int
}

// Quote is the price of one unit and its derivatives. Those in volatility or in a yield are per point, and Theta is per year.
type Quote struct {
	Price, Delta, Gamma, Theta, Vega, Vanna, Volga float64
}
