package instrument

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// The largest book that the engine takes.
const (
	MostPositions = 50_000
	MostFactors   = 1000
)

// AllPortfolios is the portfolio name that sums every line of a book.
const AllPortfolios = "*"

const (
	mostRate   = 1
	mostNumber = 1e30
)

// Leg is a position that is checked, tied to its factors, and then priced.
type Leg struct {
	// Position has its defaults and any implied volatility filled in. Line is its place in the request, from 1.
	Position Position
	Line     int
	Implied  bool
	// Size is quantity × multiplier. Instrument and Quote are those of one unit.
	Size       float64
	Instrument Instrument
	Quote      Quote

	factor, volFactor int // volFactor is −1 where there is none
}

func (l *Leg) name() string { return fmt.Sprintf("Position %d (%s)", l.Line, l.Position.Label()) }

func (l *Leg) refuse(format string, args ...any) *fault.Error {
	return fault.Bad("book", "%s "+format, append([]any{l.name()}, args...)...)
}

// Choose returns the positions of one portfolio as legs that are checked, but not yet priced.
func Choose(positions []Position, portfolio string, series market.Directory) ([]Leg, error) {
	if len(positions) > MostPositions {
		return nil, fault.Field(fault.TooLarge, "book", nil,
			"The book has %d positions, and the limit is %d. Net those with the same terms.", len(positions), MostPositions)
	}
	if err := checkPortfolio(positions, portfolio); err != nil {
		return nil, err
	}
	var legs []Leg
	for i, p := range positions {
		if portfolio != "" && portfolio != AllPortfolios && portfolioOf(p) != portfolio {
			continue
		}
		p.Type, p.Multiplier = strings.ToLower(strings.TrimSpace(p.Type)), cmp.Or(p.Multiplier, 1)
		leg := Leg{Position: p, Line: i + 1, Size: p.Quantity * p.Multiplier}
		if err := cmp.Or(leg.checkTerms(), leg.findSeries(series)); err != nil {
			return nil, err
		}
		legs = append(legs, leg)
	}
	return legs, nil
}

func portfolioOf(p Position) string { return cmp.Or(strings.TrimSpace(p.Portfolio), "(unnamed)") }

func checkPortfolio(positions []Position, portfolio string) error {
	var names []string
	seen := map[string]bool{}
	for _, p := range positions {
		if name := portfolioOf(p); !seen[name] {
			names, seen[name] = append(names, name), true
		}
	}
	switch {
	case len(positions) == 0:
		return fault.Bad("book", "The book is empty. Add at least one position.")
	case portfolio == "" && len(names) > 1:
		return fault.Field(fault.Ambiguous, "portfolio", names,
			`The book holds %d portfolios: %s.[[ Name one in {portfolio}, or give "*" to sum them all.]]`, len(names), fault.List(names))
	case portfolio != "" && portfolio != AllPortfolios && !seen[portfolio]:
		return fault.Unknown("portfolio", "portfolio", portfolio, names)
	}
	return nil
}

func (l *Leg) checkTerms() *fault.Error {
	p := &l.Position
	switch product, known := products[p.Type]; {
	case !known:
		return l.refuse("has the type %q. The choices are %s.", p.Type, fault.List(slices.Sorted(maps.Keys(products))))
	case !sound(p.Quantity, p.Strike, p.Vol, p.Price, p.Multiplier, p.Yield, p.VolDays):
		return l.refuse("has a number that is not finite, or is too large to be meant. Correct it.")
	case p.Multiplier < 0:
		return l.refuse("has a multiplier of %g. Give it above zero, and a negative quantity for a short.", p.Multiplier)
	case p.Price < 0:
		return l.refuse("has a price of %g. Give it above zero, and a negative quantity for a short.", p.Price)
	default:
		return product.check(l)
	}
}

// Price values a leg that is tied to its factors.
func (l *Leg) Price(at Pricing) error {
	spot := at.Spots[l.factor]
	if math.IsNaN(spot) {
		return fault.Bad("spots",
			"%s needs a price for %s, and the data holds only its changes. Give one in {spots}, or set {kind} to prices if that is what they are.",
			l.name(), l.Position.Underlying)
	}
	if err := products[l.Position.Type].price(l, at); err != nil {
		return err
	}
	if q := l.Quote; !sound(q.Price, q.Delta, q.Gamma, q.Theta, q.Vanna, q.Volga) {
		return l.refuse("cannot be priced at a spot of %s with these terms. Check its vol, strike and expiry.", plain(spot))
	}
	return nil
}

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

func sound(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) < mostNumber) })
}

func (l *Leg) findSeries(series market.Directory) *fault.Error {
	p := &l.Position
	unknown := func(role, name string) *fault.Error {
		err := l.refuse("has the %s %q, which the data lacks. Did you mean %q? Add its history, or choose another series.[[ The data holds %s.]]",
			role, name, fault.Nearest(name, series.Names), fault.List(series.Names))
		err.Series = name
		return err
	}
	underlying, vol := series.Find(p.Underlying), series.Find(p.VolSeries)
	if underlying == "" {
		return unknown("underlying", p.Underlying)
	}
	if vol == "" && p.VolSeries != "" {
		return unknown("volatility series", p.VolSeries)
	}
	p.Underlying, p.VolSeries = underlying, vol
	return nil
}

// FactorsOf lists the legs' underlyings and then their volatility series, with no history yet, and ties each leg to its own.
func FactorsOf(legs []Leg) []market.Factor {
	var factors []market.Factor
	places := map[bool]map[string]int{false: {}, true: {"": -1}}
	place := func(name string, volatility bool) int {
		if _, ok := places[volatility][name]; !ok {
			places[volatility][name] = len(factors)
			factors = append(factors, market.Factor{Name: name, Volatility: volatility})
		}
		return places[volatility][name]
	}
	for i := range legs {
		legs[i].factor = place(legs[i].Position.Underlying, false)
	}
	for i := range legs {
		legs[i].volFactor = place(legs[i].Position.VolSeries, true)
	}
	return factors
}

// Spots returns the spots that a request gives, by series: those named outright, else the prices of the legs' stock rows,
// else those of other portfolios' stock rows, since a file often quotes its stock only once.
func Spots(named map[string]float64, legs []Leg, all []Position, series market.Directory) (map[string]float64, error) {
	spots := map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		if series.Find(name) == "" {
			return nil, fault.Unknown("series", "spots", name, series.Names)
		}
		if !sound(named[name]) {
			return nil, fault.Bad("spots", "The spot of %s is %g. Give today's price.", name, named[name])
		}
		spots[series.Find(name)] = named[name]
	}
	held, own := map[string]bool{}, make([]Position, len(legs))
	for i, leg := range legs {
		held[leg.Position.Underlying], own[i] = true, leg.Position
	}
	for _, rows := range [][]Position{own, all} {
		quoted := map[string]float64{}
		for _, p := range rows {
			name := series.Find(p.Underlying)
			if _, settled := spots[name]; settled || !held[name] || !strings.EqualFold(p.Type, Stock) || !(p.Price > 0) {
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
