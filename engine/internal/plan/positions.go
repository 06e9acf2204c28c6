package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// What becomes of positions that cannot be modelled, and what a backtest holds.
const (
	refuse, exclude = "refuse", "exclude"
	// HoldExposures is what answer's backtest holds.
	HoldExposures  = "exposures"
	holdQuantities = "quantities"
)

// holdPositions ties a book's positions to the data and prices them. Those that cannot be modelled are all found before any is refused.
func (p *Plan) holdPositions() (err error) {
	r := &p.Request
	legs, err := instrument.Choose(r.Book, r.Portfolio, r.Trades)
	if err != nil {
		return err
	}
	if err := cmp.Or(fault.OneOf("unmodelled", cmp.Or(r.Unmodelled, refuse), refuse, exclude), r.settleBase(legs)); err != nil {
		return err
	}
	p.Offer, err = market.NewOffer(r.Data, market.Terms{Base: r.BaseCurrency, To: r.To, AsOf: r.AsOf, Pairs: r.FX, Rates: r.FXRates, Curves: r.YieldCurves})
	if err != nil {
		return err
	}
	for i := range legs {
		legs[i].Find(p.Offer)
	}
	// A position that is left out must cost the others no date, so the rest are then joined again.
	for again := true; again; {
		again, err = p.priceSound(legs)
		again = again && err == nil && r.Unmodelled == exclude
	}
	if i := slices.IndexFunc(legs, func(l instrument.Leg) bool { return l.IsTrade && l.Trouble != nil }); i >= 0 {
		return legs[i].Trouble.Err
	}
	p.Gap = instrument.GapOf(legs, p.Offer.Names, p.Offer.LastRate)
	switch {
	case p.Gap.Count > 0 && (r.Unmodelled != exclude || len(p.Legs) == 0):
		return p.Gap.Refusal(p.Offer.Names, p.Gap.Count < len(legs))
	case err != nil:
		return err
	case p.Gap.Count > 0:
		p.Warnings = slices.Insert(p.Warnings, 0, p.Gap.Warning())
	}
	p.noteTies()
	return p.holdLegs()
}

// settleBase gives every leg its currency. Without a base currency, that of the positions must be beyond doubt.
func (r *Request) settleBase(legs []instrument.Leg) error {
	var named []string
	unnamed := false
	for _, leg := range legs {
		currency, _, ok := market.CurrencyOf(leg.Position.Currency)
		if unnamed = unnamed || leg.Position.Currency == "" && !leg.IsTrade; ok && !slices.Contains(named, currency) {
			named = append(named, currency)
		}
	}
	switch base, unit, ok := market.CurrencyOf(r.BaseCurrency); {
	case r.BaseCurrency != "" && (!ok || unit != 1):
		return fault.Bad("baseCurrency", "{baseCurrency} is %q. Give a currency's code of three letters, such as USD.", r.BaseCurrency)
	case r.BaseCurrency != "":
		r.BaseCurrency = base
	case len(named) == 1 && !unnamed:
		r.BaseCurrency = named[0]
	case len(named) > 0:
		others := map[bool]string{true: ", and some name no currency"}[unnamed]
		choices := slices.Clone(named)
		for _, usual := range []string{"USD", "EUR", "GBP"} {
			if unnamed && !slices.Contains(choices, usual) {
				choices = append(choices, usual)
			}
		}
		return fault.Field(fault.BadRequest, "baseCurrency", choices, "The positions are in %s%s. Set {baseCurrency} to the one that the figures should be in.", fault.List(named), others)
	}
	for i := range legs {
		legs[i].Position.Currency = cmp.Or(strings.TrimSpace(legs[i].Position.Currency), r.BaseCurrency)
	}
	return nil
}

// priceSound joins and prices the legs that have no trouble so far, and reports whether that found any more.
func (p *Plan) priceSound(legs []instrument.Leg) (troubled bool, err error) {
	r, asOf := &p.Request, p.Offer.AsOf
	spots, err := p.joinSound(legs)
	// Which tenors a bond needs hangs on the valuation date, which the join has only now settled.
	if err == nil && r.AsOf == "" && p.Market.End() != asOf && slices.ContainsFunc(p.Legs, func(l instrument.Leg) bool { return l.Tenors() != nil }) {
		p.Offer.AsOf = p.Market.End()
		for i := range legs {
			legs[i].Find(p.Offer)
		}
		spots, err = p.joinSound(legs)
	}
	if err != nil {
		return false, err
	}
	at := instrument.Pricing{AsOf: cmp.Or(r.AsOf, p.Market.End()), Rate: r.Rate}
	if err := p.setSpots(spots, at.AsOf); err != nil {
		return false, err
	}
	at.State = p.Market.On(p.Market.Len(), r.Horizon)
	at.PeriodOf = func(today, later int) int { return p.Market.PeriodOf(today, later, r.Horizon) }
	next := 0
	for i := range legs {
		if legs[i].Trouble != nil {
			continue
		}
		if leg := &p.Legs[next]; leg.IsTrade || !r.TradesAlone {
			leg.Price(at)
			if legs[i].Trouble = leg.Trouble; leg.Trouble == nil {
				legs[i].Worth = new(leg.Value())
			}
		}
		troubled, next = troubled || legs[i].Trouble != nil, next+1
	}
	return troubled, nil
}

func (p *Plan) joinSound(legs []instrument.Leg) (spots map[string]float64, err error) {
	r := &p.Request
	p.Legs = slices.DeleteFunc(slices.Clone(legs), func(l instrument.Leg) bool { return l.Trouble != nil })
	factors := instrument.Tie(p.Legs)
	if len(factors) == 0 {
		return nil, fault.Field(fault.NoVariation, "book", nil, "The book holds only cash whose value cannot move, so it has no risk to measure. Add a position, or the history of an exchange rate.")
	}
	if spots, err = instrument.Spots(r.Spots, p.Legs, r.Book, p.Offer.Directory); err != nil {
		return nil, err
	}
	return spots, p.join("book", factors, instrument.Proxies(p.Legs))
}

// noteTies says what was assumed in tying positions to series.
func (p *Plan) noteTies() {
	var matches []string
	for _, leg := range p.Legs {
		if match := leg.Written + " as " + leg.Position.Underlying; leg.Written != "" && !slices.Contains(matches, match) {
			matches = append(matches, match)
		}
	}
	p.Notes = slices.Concat(p.Notes, noteMatches(matches), p.Offer.Notes(p.Market.Factors))
	typed := slices.DeleteFunc(p.Offer.Typed(), func(currency string) bool {
		return !slices.ContainsFunc(p.Legs, func(l instrument.Leg) bool {
			own, _, _ := market.CurrencyOf(l.Position.Currency)
			return own == currency
		})
	})
	if len(typed) > 0 {
		p.warn("no-fx-risk", "What is held in %s is valued at a fixed rate, so its currency risk is left out. Add a history such as %s%s to include it.",
			fault.List(typed), typed[0], p.Offer.Base)
	}
}

func noteMatches(matches []string) []string {
	if matches == nil {
		return nil
	}
	return []string{fmt.Sprintf("Names are matched whatever their exchange's suffix: %s.", fault.List(matches))}
}

// holdLegs makes a portfolio of the priced legs, and says what it is on a past day.
func (p *Plan) holdLegs() error {
	r := &p.Request
	if r.TradesAlone {
		p.Legs, p.Needed = slices.DeleteFunc(p.Legs, func(l instrument.Leg) bool { return !l.IsTrade }), make([]bool, len(p.Market.Factors))
	}
	instruments, sizes := make([]instrument.Instrument, len(p.Legs)), make([]float64, len(p.Legs))
	restruck := true
	for i := range p.Legs {
		leg := &p.Legs[i]
		instruments[i], sizes[i] = leg.Instrument, leg.Size
		_, can := leg.Instrument.(instrument.Restruck)
		restruck = restruck && can && leg.Position.Style != instrument.American && p.Market.Factors[leg.Instrument.Underlying()].Late == nil
		for _, factor := range leg.Factors() {
			if p.Needed != nil {
				p.Needed[factor] = true
			}
		}
	}
	if err := fault.OneOf("hold", cmp.Or(r.Hold, HoldExposures), HoldExposures, holdQuantities); err != nil {
		return err
	}
	if r.Hold == holdQuantities && !restruck {
		return fault.WithFix(fault.Bad("hold", "Only stocks and European options in the base currency, with whole histories, can be held in fixed quantities on past days."),
			"Hold today's exposures", "hold", HoldExposures)
	}
	state := p.Market.On(p.Market.Len(), r.Horizon)
	state.Expiries, p.bare = instrument.Needs(p.Legs, len(p.Market.Factors), r.Horizon)
	today := valuation.NewPortfolio(state, instruments, sizes)
	p.restruck, p.Positions = restruck && r.Hold != HoldExposures, len(p.Legs)
	p.On = func(day int) *valuation.Portfolio {
		if day == p.Market.Len() || !p.restruck {
			return today
		}
		then := p.Market.On(day, r.Horizon)
		then.Expiries = state.Expiries
		return today.Map(then, func(i instrument.Instrument) instrument.Instrument { return i.(instrument.Restruck).On(then) })
	}
	return nil
}
