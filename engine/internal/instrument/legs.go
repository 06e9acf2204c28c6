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
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// The largest book that the engine takes.
const (
	MostPositions = 50_000
	MostFactors   = 1000
	// Each American option keeps a table of some 20 KB.
	mostAmericans = 20_000
)

// AllPortfolios is the portfolio name that sums every line of a book.
const AllPortfolios = "*"

const (
	mostRate   = 1
	mostNumber = 1e30
)

// Leg is a position that is checked, finds its series, is tied to their factors, and is then priced.
type Leg struct {
	// Position has its defaults, its series' own names and any implied volatility filled in.
	Position Position
	// Line is its place among the request's positions, or its trades, from 1.
	Line    int
	IsTrade bool
	Implied bool
	// Written is the name given for its underlying, where the match rests on an exchange's suffix.
	Written string
	// Trouble says why it cannot be modelled. NoRate is set too where its currency is a reason.
	Trouble, NoRate *Trouble

	// Size is the number of units. Instrument is one of them in the base currency; Quote is in its own, which is worth Rate today.
	Size       float64
	Instrument Instrument
	Quote      Quote
	Rate       float64
	// Worth is its value, where that is known.
	Worth *float64

	needs   [roles]market.Need
	factors [roles]int // −1 where there is none
	route   market.Route
	tenors  []market.Tenor
	// local is the Instrument in its own currency.
	local Instrument
}

// Value is a priced leg's, in the base currency.
func (l *Leg) Value() float64 { return l.Size*l.Quote.Price*l.Rate + 0 }

func (l *Leg) name() string {
	if l.IsTrade {
		return fmt.Sprintf("Trade %d (%s)", l.Line, l.Position.Label())
	}
	return fmt.Sprintf("Position %d (%s)", l.Line, l.Position.Label())
}

func (l *Leg) refuse(format string, args ...any) *fault.Error {
	field := "book"
	if l.IsTrade {
		field = "trades"
	}
	return fault.Bad(field, "%s "+format, append([]any{l.name()}, args...)...)
}

// Choose returns the positions of one portfolio, and then any trades, as legs whose terms are checked.
func Choose(positions []Position, portfolio string, trades []Position) ([]Leg, error) {
	if len(positions)+len(trades) > MostPositions {
		return nil, fault.Field(fault.TooLarge, "book", nil,
			"The book has %d positions, and the limit is %d. Net those with the same terms.", len(positions)+len(trades), MostPositions)
	}
	if err := checkPortfolio(positions, portfolio); err != nil {
		return nil, err
	}
	legs := make([]Leg, 0, len(positions)+len(trades))
	for i, p := range positions {
		if portfolio == "" || portfolio == AllPortfolios || portfolioOf(p) == portfolio {
			legs = append(legs, Leg{Position: p, Line: i + 1})
		}
	}
	for i, p := range trades {
		legs = append(legs, Leg{Position: p, Line: i + 1, IsTrade: true})
	}
	americans := 0
	for i := range legs {
		l := &legs[i]
		l.Position.Type = strings.ToLower(strings.TrimSpace(l.Position.Type))
		if err := l.checkTerms(); err != nil {
			l.Trouble = &Trouble{Kind: BadTerms, Err: err}
		} else {
			l.Position.Multiplier = cmp.Or(l.Position.Multiplier, 1)
		}
		if l.Position.Style == American {
			americans++
		}
	}
	if americans > mostAmericans {
		return nil, fault.Field(fault.TooLarge, "book", nil,
			"The book has %s American options, and the limit is %s. Net those with the same terms.", table.Whole(americans), table.Whole(mostAmericans))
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
	_, _, isCurrency := market.CurrencyOf(p.Currency)
	switch product, known := products[p.Type]; {
	case !known:
		return l.refuse("has the type %q. The choices are %s.", p.Type, fault.List(slices.Sorted(maps.Keys(products))))
	case !sound(p.Quantity, p.Strike, p.Vol, p.Price, p.Multiplier, p.Yield, p.VolDays, p.Coupon):
		return l.refuse("has a number that is not finite, or is too large to be meant. Correct it.")
	case p.Currency != "" && !isCurrency:
		return l.refuse("has the currency %q. Give a code of three letters, such as USD, or GBp for pence.", p.Currency)
	case p.Multiplier < 0:
		return l.refuse("has a multiplier of %g. Give it above zero, and a negative quantity for a short.", p.Multiplier)
	case p.Price < 0:
		return l.refuse("has a price of %g. Give it above zero, and a negative quantity for a short.", p.Price)
	default:
		return product.check(l)
	}
}

// Price values a leg that is tied to its factors, or sets its Trouble.
func (l *Leg) Price(at Pricing) {
	if err := l.priceLocally(at); err != nil {
		l.Trouble = &Trouble{Kind: BadTerms, Err: err}
		return
	}
	conversion := l.route.Tied(l.factors[firstRate], l.factors[secondRate])
	if l.local, l.Rate = l.Instrument, conversion.At(at.Spots); !conversion.IsOne() {
		l.Instrument = converted{l.local, conversion, l.Quote.Price, at.Spots}
	}
}

func (l *Leg) priceLocally(at Pricing) *fault.Error {
	p, spot := &l.Position, 0.0
	if l.Size = p.Quantity * p.Multiplier; l.factors[underlying] >= 0 {
		spot = at.Spots[l.factors[underlying]]
	}
	if math.IsNaN(spot) && p.Type != DV01 {
		return fault.Bad("spots",
			"%s needs a price for %s, and the data holds none. Give one in {spots}, or set {kind} to prices if that is what its values are.", l.name(), p.Underlying)
	}
	if err := products[p.Type].price(l, at); err != nil {
		return err
	}
	if q := l.Quote; !sound(q.Price, q.Delta, q.Gamma, q.Theta, q.Vanna, q.Volga) {
		return l.refuse("cannot be priced at a spot of %s with these terms. Check its vol, strike and expiry.", plain(spot))
	}
	return nil
}

// term returns the valuation date and the leg's last day, which must be later.
func (l *Leg) term(at Pricing, ended string) (today, last int, err *fault.Error) {
	today, dated := table.ParseDay(at.AsOf)
	last, _ = table.ParseDay(l.Position.Expiry)
	switch {
	case !dated:
		err = fault.Bad("asOf", "%s needs a valuation date, and the data has no dates. Give one in {asOf}.", l.name())
	case last <= today:
		err = fault.Bad("asOf", "%s has %s by the valuation date, %s. Remove it, or set {asOf} to the day that the book was priced.", l.name(), ended, at.AsOf)
	}
	return today, last, err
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
