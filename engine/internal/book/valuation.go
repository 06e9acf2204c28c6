package book

import (
	"fmt"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// CheckRate refuses an interest rate typed as a percentage.
func CheckRate(rate float64) error {
	if math.Abs(rate) < mostRate {
		return nil
	}
	err := fault.Bad("rate", "The rate is %s. Give a fraction: %s for %s%%.", plain(rate), plain(rate/100), plain(rate))
	if math.Abs(rate/100) < mostRate {
		return fault.WithFix(err, "Use "+plain(rate/100), "rate", rate/100)
	}
	return err
}

// Price values the legs on a date, which may be empty for a book of stocks, at the factors' spots.
func (b *Book) Price(asOf string, rate float64) error {
	for i := range b.Legs {
		if err := b.Legs[i].price(b.Factors[b.Legs[i].factor].Spot, asOf, rate); err != nil {
			return err
		}
	}
	return nil
}

func (l *Leg) price(spot float64, asOf string, rate float64) error {
	p := &l.Position
	if math.IsNaN(spot) {
		return fault.Bad("spots", "%s needs a price for %s, and the data holds only its changes. Give one in {spots}, or set {kind} to prices if that is what they are.",
			l.name(), p.Underlying)
	}
	if p.Type != Stock {
		if err := l.setTerms(spot, asOf, rate); err != nil {
			return err
		}
	}
	l.Quote = l.quote(spot)
	if q := l.Quote; !sound(q.Price, q.Delta, q.Gamma, q.Theta, q.Vanna, q.Volga) {
		return l.refuse("cannot be priced at a spot of %s with these terms. Check its vol, strike and expiry.", plain(spot))
	}
	return nil
}

func (l *Leg) setTerms(spot float64, asOf string, rate float64) error {
	p := &l.Position
	today, dated := table.ParseDay(asOf)
	expiry, _ := table.ParseDay(p.Expiry)
	switch {
	case !dated:
		return fault.Bad("asOf", "%s needs a valuation date, and the data has no dates. Give one in {asOf}.", l.name())
	case expiry <= today:
		return fault.Bad("asOf", "%s has expired by the valuation date, %s. Remove it, or set {asOf} to the day that the book was priced.", l.name(), asOf)
	case spot <= 0:
		return fault.Field(fault.NonPositivePrice, "spots", nil,
			"%s cannot be priced at a spot of %s: Black-Scholes needs one above zero. Give it in {spots}.", l.name(), plain(spot))
	}
	l.contract = contract{side: 1, strike: p.Strike, years: float64(expiry-today) / daysPerYear, vol: p.Vol, rate: rate, yield: p.Yield}
	if p.Type == Put {
		l.side = -1
	}
	if p.Vol > 0 {
		return nil
	}
	if breach := l.breach(spot); breach != "" {
		return l.refuse("%s, so no volatility gives it. Check the price, the spot, the rate and the valuation date, or give a vol.", breach)
	}
	l.vol = l.impliedVol(spot, p.Price)
	p.Vol, l.Implied = l.vol, true
	return nil
}

// breach describes a price outside the no-arbitrage bounds.
func (l *Leg) breach(spot float64) string {
	low, high := l.bounds(spot)
	if price := l.Position.Price; price <= low || price >= high {
		return fmt.Sprintf("has a price of %s, outside the no-arbitrage bounds of %.6g to %.6g at a spot of %.6g and a rate of %s",
			plain(price), low, high, spot, plain(l.rate))
	}
	return ""
}

// legDoubts are what a priced option may be warned of. Each finding completes a sentence that starts with its name.
var legDoubts = []struct {
	code, advice string
	find         func(l *Leg, b *Book) string
}{
	{"price-mismatch", "Where both are given, the vol is used. Check the spot, the rate and the valuation date.", func(l *Leg, b *Book) string {
		if l.Implied || l.Position.Price == 0 {
			return ""
		}
		if breach := l.breach(b.Factors[l.factor].Spot); breach != "" {
			return breach
		}
		if gap := math.Abs(l.Position.Price - l.Quote.Price); gap > 0.05*l.Position.Price && gap > l.Quote.Vega {
			return fmt.Sprintf("has a price of %s, where its vol gives %.6g", plain(l.Position.Price), l.Quote.Price)
		}
		return ""
	}},
	{"extreme-vol", "Check that a vol is a fraction, and that a price is for one unit.", func(l *Leg, _ *Book) string {
		if l.vol >= 2 || l.vol < 0.01 {
			return fmt.Sprintf("has a volatility of %.3g%% a year", 100*l.vol)
		}
		return ""
	}},
	{"expires-in-horizon", "Repricing takes the payoff, but the Greeks miss it.", func(l *Leg, b *Book) string {
		if l.years <= b.Elapsed {
			return "expires within the horizon"
		}
		return ""
	}},
	{"no-vol-risk", "So volatility risk is left out: name a series such as the VIX to include it.", func(l *Leg, _ *Book) string {
		if l.volFactor < 0 {
			return "has no volatility series"
		}
		return ""
	}},
}

// Doubts warns of the options that were priced with something amiss, naming the first of each kind.
func (b *Book) Doubts() []fault.Warning {
	var warnings []fault.Warning
	for _, doubt := range legDoubts {
		first, count := "", 0
		for i := range b.Legs {
			if leg := &b.Legs[i]; leg.side != 0 {
				if finding := doubt.find(leg, b); finding != "" {
					if count++; count == 1 {
						first = leg.name() + " " + finding
					}
				}
			}
		}
		if count > 1 {
			first += "; likewise " + table.Count(count-1, "other option")
		}
		if count > 0 {
			warnings = append(warnings, fault.Warn(doubt.code, "%s. %s", first, doubt.advice))
		}
	}
	for _, f := range b.Factors {
		if f.Volatility && slices.Max(f.Levels) < 2 {
			w := fault.Warn("vol-units", "%s never reaches 2, but a volatility series is read in points (20 for 20%%). "+
				"If it holds fractions, multiply it by 100, or its risk is a hundred times too small.", f.Name)
			w.Series = f.Name
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// ImpliedRate is the interest rate at which a call and a put come closest to their prices.
type ImpliedRate struct {
	// Underlying is the pair's underlying.
	Underlying string `json:"underlying"`
	// Strike is the pair's strike.
	Strike float64 `json:"strike"`
	// Expiry is the pair's expiry.
	Expiry string `json:"expiry"`
	// Rate is the continuously compounded yearly rate.
	Rate float64 `json:"rate"`
}

// ImpliedRates returns the rate of each call and put that share their terms and came with both prices and vols.
func (b *Book) ImpliedRates() []ImpliedRate {
	var rates []ImpliedRate
	waiting, done := map[ImpliedRate]*Leg{}, map[ImpliedRate]bool{}
	for i := range b.Legs {
		leg := &b.Legs[i]
		pair := ImpliedRate{Underlying: leg.Position.Underlying, Strike: leg.strike, Expiry: leg.Position.Expiry}
		if leg.side == 0 || leg.Implied || leg.Position.Price == 0 || done[pair] {
			continue
		}
		other := waiting[pair]
		if other == nil || other.side == leg.side {
			waiting[pair] = leg
			continue
		}
		done[pair] = true
		prices := [2]float64{leg.Position.Price, other.Position.Price}
		if rate, ok := impliedRate(b.Factors[leg.factor].Spot, [2]contract{leg.contract, other.contract}, prices); ok {
			pair.Rate = rate
			rates = append(rates, pair)
		}
	}
	return rates
}

// CheckRestriking refuses options whose underlying was ever at or below zero, where moneyness has no meaning.
func (b *Book) CheckRestriking() error {
	checked := map[int]bool{}
	for i := range b.Legs {
		leg := &b.Legs[i]
		if f := b.Factors[leg.factor]; leg.side != 0 && f.Levels != nil && !checked[leg.factor] {
			if least := slices.Min(f.Levels); least <= 0 {
				return fault.Field(fault.NonPositivePrice, "from", nil,
					"%s cannot be struck again on the day that %s was %s. Choose a period without that day.", leg.name(), f.Name, plain(least))
			}
			checked[leg.factor] = true
		}
	}
	return nil
}
