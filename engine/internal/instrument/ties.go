package instrument

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// role is what a factor is to a leg. A market's factors come in this order.
type role int

const (
	underlying role = iota // for a bond, the tenor below its maturity
	longerTenor
	creditSpread
	firstRate
	secondRate
	volatility
	roles
)

var roleNames = [roles]string{underlying: "underlying", creditSpread: "spread series", volatility: "volatility series"}

// priceTolerance is how far a stock's price may be from its series' last, for a match by suffix to stand.
const priceTolerance = 1.25

// Find looks for the series that a leg needs among those on offer, and sets its Trouble if any is missing.
func (l *Leg) Find(offer *market.Offer) {
	if l.needs = ([roles]market.Need{}); l.Trouble == nil || l.Trouble.Kind != BadTerms {
		if l.Trouble = nil; products[l.Position.Type].find != nil {
			l.Trouble = products[l.Position.Type].find(l, offer)
		}
	}
	var ok bool
	if l.route, ok = offer.Route(l.Position.Currency); ok {
		for i, step := range l.route.Series {
			l.needs[firstRate+role(i)] = market.Need{Name: step, Class: market.ExchangeRate}
		}
		return
	}
	currency, _, valid := market.CurrencyOf(l.Position.Currency)
	if !valid { // which its terms have been refused for
		l.route.Scale = math.NaN()
		return
	}
	l.NoRate = &Trouble{NoRate, currency, l.refuse("is in %s, and the data has no rate between that and %s. Add a history such as %s%s, or give today's rate in {fxRates}.",
		currency, offer.Base, currency, offer.Base)}
	l.Trouble = cmp.Or(l.Trouble, l.NoRate)
}

func findPrice(l *Leg, offer *market.Offer) *Trouble { return l.findUnderlying(offer, market.Price) }

// findUnderlying also takes one that has no history, if it has a proxy.
func (l *Leg) findUnderlying(offer *market.Offer, class market.Class) *Trouble {
	p := &l.Position
	if p.Proxy != "" {
		proxy, _ := offer.Find(p.Proxy)
		if proxy == "" {
			return l.lacks("proxy", p.Proxy)
		}
		p.Proxy = proxy
	}
	if name, _ := offer.Find(p.Underlying); name == "" && p.Proxy != "" && strings.TrimSpace(p.Underlying) != "" {
		l.needs[underlying] = market.Need{Name: p.Underlying, Class: class}
		return nil
	}
	if p.Underlying == "" {
		return &Trouble{NoHistory, "", l.refuse("has no underlying. Name the series of its price.")}
	}
	return l.findSeries(offer, underlying, class, &p.Underlying)
}

// findSeries puts a series' own name in place of the one given, if any is.
func (l *Leg) findSeries(offer *market.Offer, as role, class market.Class, name *string) *Trouble {
	if *name == "" {
		return nil
	}
	series, bySuffix := offer.Find(*name)
	if series == "" {
		return l.lacks(roleNames[as], *name)
	}
	if bySuffix && as == underlying {
		if doubt := l.disagreement(series, offer); doubt != "" {
			err := l.refuse("may mean the series %s, but %s. Name that series as its underlying if it is the same, or add its own history.", series, doubt)
			err.Code, err.Series, err.Choices = fault.Ambiguous, *name, []string{series}
			return &Trouble{NoHistory, *name, err}
		}
		l.Written = *name
	}
	*name, l.needs[as] = series, market.Need{Name: series, Class: class}
	return nil
}

// disagreement says why a position may not be the listing that a series is.
func (l *Leg) disagreement(series string, offer *market.Offer) string {
	p := &l.Position
	if last := offer.LastPrice(series); p.Type == Stock && p.Price > 0 && math.Abs(math.Log(p.Price/last)) > math.Log(priceTolerance) {
		return "its price is " + plain(p.Price) + " where that has " + plain(last)
	}
	if own, listed := cmp.Or(p.Currency, market.ListedIn(p.Underlying), offer.Base), market.ListedIn(series); differ(own, listed) {
		return "it is in " + own + " where that is listed in " + listed
	}
	return ""
}

// differ reports whether two codes are both known, and count in different units.
func differ(a, b string) bool {
	currencyA, unitA, knownA := market.CurrencyOf(a)
	currencyB, unitB, knownB := market.CurrencyOf(b)
	return knownA && knownB && (currencyA != currencyB || unitA != unitB)
}

func (l *Leg) lacks(what, name string) *Trouble {
	err := l.refuse("has the %s %q, which the data lacks.", what, name)
	err.Series = name
	return &Trouble{NoHistory, name, err}
}

// Tie lists the factors that some legs need, with no history yet, and ties each leg to its own.
func Tie(legs []Leg) []market.Factor {
	var factors []market.Factor
	places := map[market.Need]int{}
	for as := range roles {
		for i := range legs {
			need := legs[i].needs[as]
			if legs[i].factors[as] = -1; need.Name == "" {
				continue
			}
			// A series is one factor whatever it is needed as, but as a volatility it moves in another way.
			key := market.Need{Name: need.Name}
			if need.Class == market.Volatility {
				key = need
			}
			place, known := places[key]
			if !known {
				place, places[key], factors = len(factors), len(factors), append(factors, market.Factor{Name: need.Name, Class: need.Class})
			}
			if legs[i].factors[as] = place; need.Class != market.Price {
				factors[place].Class = need.Class
			}
		}
	}
	return factors
}

// Factors lists those that a leg is tied to.
func (l *Leg) Factors() []int {
	return slices.DeleteFunc(slices.Clone(l.factors[:]), func(factor int) bool { return factor < 0 })
}

// Series names them.
func (l *Leg) Series() (names []string) {
	for _, need := range l.needs {
		if need.Name != "" {
			names = append(names, need.Name)
		}
	}
	return names
}

// Proxies gives each underlying the first proxy that is named for it.
func Proxies(legs []Leg) map[string]string {
	proxies := map[string]string{}
	for _, leg := range slices.Backward(legs) {
		if p := leg.Position; p.Proxy != "" && p.Proxy != p.Underlying {
			proxies[p.Underlying] = p.Proxy
		}
	}
	return proxies
}

// Spots returns the spots that a request gives, by series: those named outright, else the prices of the legs' stock rows,
// else those of other portfolios' stock rows, since a file often quotes its stock only once. A trade's price counts last.
func Spots(named map[string]float64, legs []Leg, all []Position, series market.Directory) (map[string]float64, error) {
	held := map[string]bool{}
	var own, traded []Position
	for _, leg := range legs {
		if leg.IsTrade {
			traded = append(traded, leg.Position)
		} else {
			held[leg.Position.Underlying], own = true, append(own, leg.Position)
		}
	}
	traded = slices.DeleteFunc(traded, func(p Position) bool { return held[p.Underlying] })
	for _, p := range traded {
		held[p.Underlying] = true
	}
	spots := map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		found, _ := series.Find(name)
		if found == "" && !held[name] {
			return nil, fault.Unknown("series", "spots", name, series.Names)
		}
		if !sound(named[name]) {
			return nil, fault.Bad("spots", "The spot of %s is %g. Give today's price.", name, named[name])
		}
		spots[cmp.Or(found, name)] = named[name]
	}
	for _, rows := range [][]Position{own, all, traded} {
		quoted := map[string]float64{}
		for _, p := range rows {
			name, bySuffix := series.Find(p.Underlying)
			name = cmp.Or(name, p.Underlying)
			if _, settled := spots[name]; settled || bySuffix || !held[name] || !strings.EqualFold(p.Type, Stock) || !(p.Price > 0) {
				continue
			}
			if other, ok := quoted[name]; ok && other != p.Price {
				return nil, fault.Field(fault.Ambiguous, "spots", nil,
					"The stock rows of %s have different prices, %s and %s. Give them one price, or today's in {spots}.", name, plain(other), plain(p.Price))
			}
			quoted[name] = p.Price
		}
		maps.Copy(spots, quoted)
	}
	return spots, nil
}
