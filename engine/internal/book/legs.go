package book

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// The largest book that the engine takes.
const (
	MostPositions = 50_000
	MostFactors   = 1000
)

// AllPortfolios is the portfolio name that sums every line of a book.
const AllPortfolios = "*"

const (
	mostVol     = 5
	mostRate    = 1
	mostNumber  = 1e30
	daysPerYear = 365
)

// Label describes a position in a few words.
func (p Position) Label() string {
	words := []string{plain(p.Quantity), p.Underlying}
	if p.Type != Stock && p.Strike != 0 {
		words = append(words, plain(p.Strike))
	}
	words = append(words, p.Type)
	if p.Type != Stock {
		words = append(words, p.Expiry)
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// plain writes a number as people do: to ten digits, with no exponent in any usual range.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }

func (l *Leg) name() string { return fmt.Sprintf("Position %d (%s)", l.Line, l.Position.Label()) }

func (l *Leg) refuse(format string, args ...any) *fault.Error {
	return fault.Bad("book", "%s %s", l.name(), fmt.Sprintf(format, args...))
}

// Choose returns the positions of one portfolio as legs that are checked, but not yet priced.
// Their series are spelled as in names.
func Choose(positions []Position, portfolio string, names []string) ([]Leg, error) {
	if len(positions) > MostPositions {
		return nil, fault.Field(fault.TooLarge, "book", nil,
			"The book has %d positions, and the limit is %d. Net those with the same terms.", len(positions), MostPositions)
	}
	if err := checkPortfolio(positions, portfolio); err != nil {
		return nil, err
	}
	var legs []Leg
	series := newSpelling(names)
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
	_, dated := table.ParseDay(p.Expiry)
	switch {
	case p.Type != Stock && p.Type != Call && p.Type != Put:
		return l.refuse("has the type %q. The choices are stock, call and put.", p.Type)
	case !sound(p.Quantity, p.Strike, p.Vol, p.Price, p.Multiplier, p.Yield):
		return l.refuse("has a number that is not finite, or is too large to be meant. Correct it.")
	case p.Multiplier < 0:
		return l.refuse("has a multiplier of %g. Give it above zero, and a negative quantity for a short.", p.Multiplier)
	case p.Price < 0:
		return l.refuse("has a price of %g. Give it above zero, and a negative quantity for a short.", p.Price)
	case p.Type == Stock:
		p.Strike, p.Expiry, p.Vol, p.VolSeries = 0, "", 0, ""
	case p.Strike <= 0:
		return l.refuse("needs a strike above zero.")
	case !dated:
		return l.refuse("has the expiry %q. Write it as YYYY-MM-DD.", p.Expiry)
	case p.Vol < 0:
		return l.refuse("has a vol of %g. Give a fraction above zero, such as 0.25.", p.Vol)
	case p.Vol >= mostVol:
		return l.refuse("has a vol of %s, which is %s%% a year. Give a fraction: %s for %s%%.",
			plain(p.Vol), plain(100*p.Vol), plain(p.Vol/100), plain(p.Vol))
	case p.Vol == 0 && p.Price == 0:
		return l.refuse("has neither a vol nor a price. Give one of them.")
	case math.Abs(p.Yield) >= mostRate:
		return l.refuse("has a yield of %s. Give a fraction: %s for %s%%.", plain(p.Yield), plain(p.Yield/100), plain(p.Yield))
	}
	return nil
}

func sound(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) < mostNumber) })
}

// spelling finds series by name, forgiving case where only one series could be meant.
type spelling struct {
	names         []string
	exact, folded map[string]string
}

func newSpelling(names []string) spelling {
	s := spelling{names: names, exact: map[string]string{}, folded: map[string]string{}}
	for _, name := range names {
		s.exact[name] = name
		key := strings.ToLower(name)
		if _, taken := s.folded[key]; taken {
			name = ""
		}
		s.folded[key] = name
	}
	return s
}

// find returns the series' own name, or "" if there is no such series.
func (s spelling) find(name string) string {
	return cmp.Or(s.exact[name], s.folded[strings.ToLower(strings.TrimSpace(name))])
}

func (l *Leg) findSeries(series spelling) *fault.Error {
	p := &l.Position
	unknown := func(role, name string) *fault.Error {
		return l.refuse("has the %s %q, which the data lacks. Did you mean %q? Load its history, or choose from %s.",
			role, name, fault.Nearest(name, series.names), fault.List(series.names))
	}
	underlying, vol := series.find(p.Underlying), series.find(p.VolSeries)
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
func FactorsOf(legs []Leg) []Factor {
	var factors []Factor
	places := map[bool]map[string]int{false: {}, true: {"": -1}}
	place := func(name string, volatility bool) int {
		if _, ok := places[volatility][name]; !ok {
			places[volatility][name] = len(factors)
			factors = append(factors, Factor{Name: name, Volatility: volatility})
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
func Spots(named map[string]float64, legs []Leg, all []Position, names []string) (map[string]float64, error) {
	series, spots := newSpelling(names), map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		if series.find(name) == "" {
			return nil, fault.Unknown("series", "spots", name, names)
		}
		if !sound(named[name]) {
			return nil, fault.Bad("spots", "The spot of %s is %g. Give today's price.", name, named[name])
		}
		spots[series.find(name)] = named[name]
	}
	held, own := map[string]bool{}, make([]Position, len(legs))
	for i, leg := range legs {
		held[leg.Position.Underlying], own[i] = true, leg.Position
	}
	for _, rows := range [][]Position{own, all} {
		quoted := map[string]float64{}
		for _, p := range rows {
			name := series.find(p.Underlying)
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

// Check refuses Greeks whose shapes disagree, or whose gamma is not symmetric.
func (g *Greeks) Check(field string) error {
	refuse := func(format string, args ...any) error {
		return fault.Bad(field, format, args...)
	}
	if err := CheckShape(field, g.Factors, g.Delta, g.Gamma); err != nil {
		return err
	}
	if !sound(g.Theta) || !sound(g.Delta...) || slices.ContainsFunc(g.Gamma, func(row []float64) bool { return !sound(row...) }) {
		return refuse("The Greeks hold a number that is not finite, or is too large to be meant. Correct it.")
	}
	for i, row := range g.Gamma {
		for j, below := range row[:i] {
			above := g.Gamma[j][i]
			size := max(math.Abs(below), math.Abs(above), math.Sqrt(math.Abs(row[i]*g.Gamma[j][j])))
			if math.Abs(below-above) > 1e-8*size {
				return refuse("The gamma matrix is not symmetric: it has %s for %s with %s (row %d, column %d), but %s for %s with %s. Make the two equal.",
					plain(above), g.Factors[j], g.Factors[i], j+1, i+1, plain(below), g.Factors[i], g.Factors[j])
			}
		}
	}
	return nil
}

// CheckShape requires a delta for each factor, and a square gamma or none.
func CheckShape[T any](field string, factors []string, delta []T, gamma [][]T) error {
	n := len(factors)
	switch {
	case n == 0:
		return fault.Bad(field, "The Greeks name no factor. List the series that move the book in {factors}.")
	case len(delta) != n:
		return fault.Bad(field, "The Greeks have %s and %s. Give one delta for each factor, 0 where there is none.",
			table.Count(n, "factor"), table.Count(len(delta), "delta"))
	case len(gamma) > 0 && (len(gamma) != n || slices.ContainsFunc(gamma, func(row []T) bool { return len(row) != n })):
		return fault.Bad(field, "The gamma matrix must be %d by %d: a row and a column for each of %s.", n, n, fault.List(factors))
	}
	for i, name := range factors {
		if slices.Contains(factors[:i], name) {
			return fault.Bad(field, "The Greeks name the factor %q twice. Add its sensitivities up.", name)
		}
	}
	return nil
}
