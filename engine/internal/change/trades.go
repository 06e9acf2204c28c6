package change

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
)

// Trade is something that is held in another amount than on the earlier day.
type Trade struct {
	// Label names it.
	Label string `json:"label"`
	// Before is the earlier quantity, or weight, with all its lots summed; 0 if it is new.
	Before float64 `json:"before"`
	// After is today's; 0 if it has been sold or has expired.
	After float64 `json:"after"`
}

// contract is a position less its size, its quotes and how it is filed.
type contract instrument.Position

func contractOf(p instrument.Position) contract {
	c := contract{
		Underlying: p.Underlying, Type: p.Type, Currency: p.Currency, Strike: p.Strike, Expiry: p.Expiry, Multiplier: p.Multiplier, Style: p.Style, Coupon: p.Coupon,
	}
	if p.Type == instrument.Bond { // only its name tells its issuer
		c.Name = p.Name
	}
	return c
}

// amounts visits what a plan holds, in the units that it was given in.
func amounts(p *plan.Plan, visit func(c contract, label string, amount float64)) {
	for _, leg := range p.Legs {
		one := leg.Position
		one.Quantity = 1
		if one.Name == "" {
			one.Name = strings.TrimPrefix(one.Label(), "1 ")
		}
		visit(contractOf(leg.Position), one.Label(), leg.Position.Quantity)
	}
	if p.IsBook() {
		return
	}
	for i, name := range p.Market.Names() {
		given, ok := p.Request.Weights[name]
		visit(contract{Underlying: name}, name, map[bool]float64{true: given, false: p.Weights[i]}[ok])
	}
	if units := p.Request.Units; units != "money" && units != "shares" {
		visit(contract{Type: "value"}, "Value", p.Request.Value)
		visit(contract{Type: "dv01"}, "DV01", p.Request.DV01)
	}
}

func tradesOf(before, after *plan.Plan) []Trade {
	trades, places := []Trade{}, map[contract]int{}
	of := func(c contract, label string) *Trade {
		if _, known := places[c]; !known {
			places[c], trades = len(trades), append(trades, Trade{Label: label})
		}
		return &trades[places[c]]
	}
	amounts(after, func(c contract, label string, amount float64) { of(c, label).After += amount })
	amounts(before, func(c contract, label string, amount float64) { of(c, label).Before += amount })
	return slices.DeleteFunc(trades, func(t Trade) bool { return math.Abs(t.After-t.Before) <= 1e-12*math.Abs(t.After) })
}
