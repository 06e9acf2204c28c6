package market

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// pair is a series that quotes so many of one currency per unit of another.
type pair struct {
	series, unit, in string
	// byName marks one that the request did not state.
	byName bool
}

// federalReserve gives the currencies of the H.10 release by its codes for countries.
var federalReserve = map[string]string{
	"EU": "EUR", "UK": "GBP", "AL": "AUD", "NZ": "NZD", "JP": "JPY", "JA": "JPY", "CA": "CAD", "SZ": "CHF", "CH": "CNY", "HK": "HKD", "SI": "SGD",
	"KO": "KRW", "TA": "TWD", "IN": "INR", "TH": "THB", "MA": "MYR", "SL": "LKR", "MX": "MXN", "BZ": "BRL", "SF": "ZAR", "SD": "SEK", "NO": "NOK", "DN": "DKK", "US": "USD",
}

// pairIn reads EURUSD=X, EUR/USD, usd_per_eur, JPY=X, DEXUSEU, RXI$US_N.B.EU or EXR.D.USD.EUR.SP00.A, all of which quote a euro or a dollar.
func pairIn(name string) (unit, in string) {
	name = strings.ToUpper(name)
	words := strings.FieldsFunc(name, func(r rune) bool { return r < 'A' || r > 'Z' })
	for len(words) > 1 && slices.Contains([]string{"CLOSE", "ADJ", "CURNCY", "FX", "SPOT", "RATE", "PRICE", "LAST", "X"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	switch last := len(words) - 1; {
	case last < 0:
	case last == 0 && len(words[0]) == 6:
		unit, in = words[0][:3], words[0][3:]
	case last == 0 && strings.HasPrefix(name, words[0]+"=X"):
		unit, in = "USD", words[0]
	case last == 0 && len(words[0]) == 7 && strings.HasPrefix(name, "DEX"):
		unit, in = federalReserve[words[0][5:]], federalReserve[words[0][3:5]]
	case last == 1:
		unit, in = words[0], words[1]
	case last == 2 && words[1] == "PER":
		unit, in = words[2], words[0]
	case last == 0:
	case words[0] == "RXI" && words[1] == "US":
		unit, in = federalReserve[words[last]], "USD"
	case words[0] == "RXI":
		unit, in = "USD", federalReserve[words[last]]
	case words[0] == "EXR" && last > 3:
		unit, in = words[3], words[2]
	}
	if unit == in || !slices.Contains(isoCodes, unit) || !slices.Contains(isoCodes, in) {
		return "", ""
	}
	return unit, in
}

// findPairs lists those that are stated, then those that a name gives, then those of the ECB's table.
func (o *Offer) findPairs(stated map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		series, _ := o.Find(name)
		if series == "" {
			return fault.NoHistory("series", "fx", name, o.Names)
		}
		letters := strings.ToUpper(strings.NewReplacer("/", "", "-", "", " ", "").Replace(stated[name]))
		if len(letters) != 6 || letters[:3] == letters[3:] {
			return fault.Bad("fx", "{fx} gives %s the pair %q. Write two currencies, such as GBPUSD for dollars per pound.", name, stated[name])
		}
		o.pairs = append(o.pairs, pair{series: series, unit: letters[:3], in: letters[3:]})
	}
	var bare []pair
	for _, s := range o.data.Series {
		if slices.ContainsFunc(o.pairs, func(p pair) bool { return p.series == s.Name }) || s.Kind != "" && !table.IsLevel(s.Kind) {
			continue
		}
		if unit, in := pairIn(s.Name); unit != "" {
			o.pairs = append(o.pairs, pair{s.Name, unit, in, true})
		} else if slices.Contains(isoCodes, s.Name) {
			bare = append(bare, pair{s.Name, "EUR", s.Name, true})
		}
	}
	// The ECB heads each rate for a euro by its currency alone. A few funds have such tickers, but not at such a price.
	_, hasEuro := o.places["EUR"]
	if dollar := o.LastPrice("USD"); len(bare) >= 3 && !hasEuro && dollar > 0.8 && dollar < 1.7 && dollar != 1 {
		o.pairs = append(o.pairs, bare...)
	}
	return nil
}

// Route is the way from a currency to the base: Scale times each series' level, or its reciprocal where its power is −1.
type Route struct {
	Scale  float64
	Series []string
	Powers []int
}

// Route finds a history of the rate, directly or through one other currency, and failing that a rate that was typed.
func (o *Offer) Route(code string) (Route, bool) {
	currency, unit, _ := CurrencyOf(cmp.Or(code, o.Base))
	route, known := o.routes[currency]
	if !known {
		route = o.findRoute(currency)
		o.routes[currency] = route
	}
	route.Scale *= unit
	return route, route.Scale != 0
}

func (o *Offer) findRoute(currency string) Route {
	step := func(p pair, from string) (to string, power int) {
		switch from {
		case p.unit:
			return p.in, 1
		case p.in:
			return p.unit, -1
		}
		return "", 0
	}
	if currency == o.Base {
		return Route{Scale: 1}
	}
	var cross Route
	for _, first := range o.pairs {
		via, power := step(first, currency)
		if via == o.Base {
			return Route{1, []string{first.series}, []int{power}}
		}
		for _, second := range o.pairs {
			if to, onward := step(second, via); power != 0 && to == o.Base && cross.Scale == 0 {
				cross = Route{1, []string{first.series, second.series}, []int{power, onward}}
			}
		}
	}
	if cross.Scale == 0 {
		cross.Scale = o.typed[currency]
	}
	return cross
}

// LastRate is a route's worth at its series' last levels.
func (o *Offer) LastRate(r Route) float64 {
	levels := make([]float64, 2)
	for i, name := range r.Series {
		levels[i] = o.LastPrice(name)
	}
	return r.Tied(0, 1).At(levels)
}

// Typed lists the currencies, among those asked for, that stand at a rate that was typed.
func (o *Offer) Typed() (currencies []string) {
	for _, currency := range slices.Sorted(maps.Keys(o.routes)) {
		if r := o.routes[currency]; currency != o.Base && r.Scale != 0 && r.Series == nil {
			currencies = append(currencies, currency)
		}
	}
	return currencies
}

// Conversion is a route that is tied to factors. Its unused steps have the power 0.
type Conversion struct {
	Scale float64
	Steps [2]Step
}

// Step is a factor's level to the power of 1 or −1.
type Step struct{ Factor, Power int }

// Tied takes the factors of a route's series.
func (r Route) Tied(factors ...int) Conversion {
	c := Conversion{Scale: r.Scale}
	for i, power := range r.Powers {
		c.Steps[i] = Step{factors[i], power}
	}
	return c
}

// IsOne reports whether it changes nothing.
func (c Conversion) IsOne() bool { return c == Conversion{Scale: 1} }

// At is the base currency's units per unit, at the factors' levels.
func (c Conversion) At(levels []float64) float64 {
	rate := c.Scale
	for _, step := range c.Steps {
		if step.Power > 0 {
			rate *= levels[step.Factor]
		} else if step.Power < 0 {
			rate /= levels[step.Factor]
		}
	}
	return rate
}

// Rates returns a conversion's rate in each scenario.
func (m *Moves) Rates(c Conversion) []float64 {
	for _, known := range m.rates {
		if known.Conversion == c {
			return known.rates
		}
	}
	rates := slices.Repeat([]float64{c.Scale}, m.Shifts.Columns())
	for _, step := range c.Steps {
		for k := 0; step.Power != 0 && k < len(rates); k++ {
			spot := m.Spots[step.Factor]
			// A normal draw can take a rate to zero, which has no reciprocal.
			if level := max(spot+m.Shifts[step.Factor][k], spot/1000); step.Power > 0 {
				rates[k] *= level
			} else {
				rates[k] /= level
			}
		}
	}
	m.rates = append(m.rates, converting{c, rates})
	return rates
}

// converting is a conversion's rate in each scenario. A book has few, so a list finds them sooner than a map.
type converting struct {
	Conversion
	rates []float64
}
