package instrument

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// options goes through the priced legs that are options.
func options(legs []Leg) iter.Seq2[*Leg, *option] {
	return func(yield func(*Leg, *option) bool) {
		for i := range legs {
			if o := optionOf(legs[i].local); o != nil && !yield(&legs[i], o) {
				return
			}
		}
	}
}

// NoVolRisk is the warning of options that have no volatility series.
const NoVolRisk = "no-vol-risk"

// optionDoubts are what a priced option may be warned of. Each finding completes a sentence that starts with its name.
var optionDoubts = []struct {
	code, advice string
	find         func(l *Leg, o *option) string
}{
	{"price-mismatch", "Where both are given, the vol is used. Check the spot, the rate and the valuation date.", func(l *Leg, o *option) string {
		if l.Implied || l.Position.Price == 0 {
			return ""
		}
		if breach := o.breach(l.Position.Price); breach != "" {
			return breach
		}
		if gap := math.Abs(l.Position.Price - l.Quote.Price); gap > 0.05*l.Position.Price && gap > l.Quote.Vega {
			return fmt.Sprintf("has a price of %s, where its vol gives %.6g", plain(l.Position.Price), l.Quote.Price)
		}
		return ""
	}},
	{"extreme-vol", "Check that a vol is a fraction, and that a price is for one unit.", func(_ *Leg, o *option) string {
		if o.vol >= 2 || o.vol < 0.01 {
			return fmt.Sprintf("has a volatility of %.3g%% a year", 100*o.vol)
		}
		return ""
	}},
	{"expires-in-horizon", "Repricing settles it in cash on its expiry day, but the Greeks miss that.", func(_ *Leg, o *option) string {
		if o.rootYears == 0 {
			return "expires within the horizon"
		}
		return ""
	}},
	{NoVolRisk, "So volatility risk is left out: name a series such as the VIX to include it.", func(_ *Leg, o *option) string {
		if o.volFactor < 0 {
			return "has no volatility series"
		}
		return ""
	}},
}

// Doubts warns of the legs that were priced with something amiss, naming the first of each kind.
func Doubts(legs []Leg, factors []market.Factor) []fault.Warning {
	var warnings []fault.Warning
	for _, doubt := range optionDoubts {
		warnings = append(warnings, doubted(legs, doubt.code, "option", doubt.advice, func(l *Leg) string {
			if o := optionOf(l.local); o != nil {
				return doubt.find(l, o)
			}
			return ""
		})...)
	}
	warnings = slices.Concat(warnings, doubtCredit(legs), doubtCurrencies(legs))
	for _, f := range factors {
		if f.Class == market.Volatility && slices.Max(f.Levels) < 2 {
			w := fault.Warn("vol-units", "%s never reaches 2, but a volatility series is read in points (20 for 20%%). "+
				"If it holds fractions, multiply it by 100, or its risk is a hundred times too small.", f.Name)
			w.Series = f.Name
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// doubted names the first leg of which something is found, and counts the others.
func doubted(legs []Leg, code, noun, advice string, find func(*Leg) string) []fault.Warning {
	first, count := "", 0
	for i := range legs {
		if finding := find(&legs[i]); finding != "" {
			if count++; count == 1 {
				first = legs[i].name() + " " + finding
			}
		}
	}
	if count == 0 {
		return nil
	}
	if count > 1 {
		first += "; likewise " + table.Count(count-1, "other "+noun)
	}
	return []fault.Warning{fault.Warn(code, "%s. %s", first, advice)}
}

func doubtCredit(legs []Leg) []fault.Warning {
	const tolerated = 0.005
	spreads := func(beyond func(l *Leg, spread float64) bool, side string) func(*Leg) string {
		return func(l *Leg) string {
			if _, spread, ok := l.Yield(); ok && beyond(l, spread) {
				return fmt.Sprintf("yields %.2f points %s the curve", 100*math.Abs(spread), side)
			}
			return ""
		}
	}
	return slices.Concat(
		doubted(legs, "no-credit-risk", "bond", "Only the curve moves it, so its credit risk is left out: name a spread series to include that.",
			spreads(func(l *Leg, spread float64) bool { return spread > tolerated && l.Position.SpreadSeries == "" }, "over")),
		doubted(legs, "price-mismatch", "bond", "Check its price, its coupon and the curve.",
			spreads(func(_ *Leg, spread float64) bool { return spread < -4*tolerated }, "under")),
	)
}

// doubtCurrencies warns where a position's currency is not that of another on its series, or of the series' exchange.
func doubtCurrencies(legs []Leg) []fault.Warning {
	first := map[string]*Leg{}
	return doubted(legs, "currency-doubt", "position", "Its prices are taken in the currency given: correct that if it is wrong.", func(l *Leg) string {
		p := &l.Position
		if p.Underlying == "" || p.Type == Bond || p.Type == DV01 {
			return ""
		}
		other := cmp.Or(first[p.Underlying], l)
		if first[p.Underlying] = other; differ(p.Currency, other.Position.Currency) {
			return fmt.Sprintf("is in %s, but position %d on the same series is in %s", p.Currency, other.Line, other.Position.Currency)
		}
		if listed := market.ListedIn(cmp.Or(l.Written, p.Underlying)); differ(p.Currency, listed) {
			return fmt.Sprintf("is in %s, but its exchange quotes in %s", p.Currency, listed)
		}
		return ""
	})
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
func ImpliedRates(legs []Leg) []ImpliedRate {
	var rates []ImpliedRate
	waiting, done := map[ImpliedRate]*Leg{}, map[ImpliedRate]bool{}
	for leg, o := range options(legs) {
		pair := ImpliedRate{Underlying: leg.Position.Underlying, Strike: o.strike, Expiry: leg.Position.Expiry}
		if leg.Implied || o.early || leg.Position.Price == 0 || done[pair] {
			continue
		}
		other := waiting[pair]
		if other == nil || other.Position.Type == leg.Position.Type {
			waiting[pair] = leg
			continue
		}
		done[pair] = true
		prices := [2]float64{leg.Position.Price, other.Position.Price}
		if rate, ok := impliedRate(o.spot, [2]contract{o.contract, optionOf(other.local).contract}, prices); ok {
			pair.Rate = rate
			rates = append(rates, pair)
		}
	}
	return rates
}

// CheckRestriking refuses options whose underlying was ever at or below zero, where moneyness has no meaning.
func CheckRestriking(legs []Leg, factors []market.Factor) error {
	checked := map[int]bool{}
	for leg, o := range options(legs) {
		if f := factors[o.factor]; f.Levels != nil && !checked[o.factor] {
			if least := slices.Min(f.Levels); least <= 0 {
				return fault.Field(fault.NonPositivePrice, "from", nil,
					"%s cannot be struck again on the day that %s was %s. Choose a period without that day.", leg.name(), f.Name, plain(least))
			}
			checked[o.factor] = true
		}
	}
	return nil
}

// DoubtRate warns where option prices point to a rate a point or more from the one used.
func DoubtRate(legs []Leg, rate float64) []fault.Warning {
	for _, pair := range ImpliedRates(legs) {
		if math.Abs(pair.Rate-rate) >= 0.01 {
			return []fault.Warning{fault.Warn("rate-mismatch", "The %s %.10g call and put of %s imply a rate of %.4f, but %.10g is used. Set {rate} if theirs is right.",
				pair.Underlying, pair.Strike, pair.Expiry, pair.Rate, rate).WithFix("Use theirs", "rate", math.Round(pair.Rate*1e4)/1e4)}
		}
	}
	return nil
}
