package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/book"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const (
	leastBookChanges = 30
	mostBookHorizon  = 20
)

// periodsPerYear turns a horizon into years; a history with no known step is taken to be daily.
var periodsPerYear = map[string]float64{"week": 52, "month": 12, "quarter": 4, "year": 1}

// desk is a request's book, checked, priced and joined to its history.
type desk struct {
	book.Book
	sample           *table.Sample
	asOf, historyEnd string
	// recorded gives the profit that the user recorded over the changes [from, to); nil where there is no such record.
	recorded func(from, to int) float64
	notes    []string
	warnings []Warning
}

// openDesk takes a request whose horizon is filled in.
func openDesk(h History, b OptionBook, horizon int) (*desk, error) {
	if err := checkBook(b, horizon); err != nil {
		return nil, err
	}
	if h.Data == nil || len(h.Data.Series) == 0 {
		return nil, fault.Bad("data", "The request has no data. Give the price history of the book's underlyings.")
	}
	d := &desk{Book: book.Book{Horizon: horizon}}
	names := table.Names(h.Data)
	if err := d.findFactors(b, names); err != nil {
		return nil, err
	}
	spots, err := book.Spots(b.Spots, d.Legs, b.Book, names)
	if err != nil {
		return nil, err
	}
	source, selection := d.selection(h)
	if err := d.join(source, selection); err != nil {
		return nil, err
	}
	d.asOf = cmp.Or(b.AsOf, d.historyEnd)
	if err := d.setSpots(spots); err != nil {
		return nil, err
	}
	if b.DailyGreeks != nil {
		err = d.readDailyGreeks(h.Data, source, selection, *b.DailyGreeks)
	} else {
		err = d.Price(d.asOf, b.Rate)
	}
	if err != nil {
		return nil, err
	}
	d.warnings = append(d.warnings, d.Doubts()...)
	d.noteAssumptions(h.Changes)
	return d, nil
}

func checkBook(b OptionBook, horizon int) error {
	forms := 0
	for _, given := range []bool{b.Book != nil, b.Greeks != nil, b.DailyGreeks != nil} {
		if given {
			forms++
		}
	}
	_, dated := table.ParseDay(b.AsOf)
	switch {
	case forms == 0:
		return fault.Bad("book", "The request has no book. Give its positions in {book}, or its sensitivities in {greeks}.")
	case forms > 1:
		return fault.Bad("book", "Give only one of {book}, {greeks} and {dailyGreeks}: each describes the whole book.")
	case b.AsOf != "" && !dated:
		return fault.Bad("asOf", "{asOf} is %q, which is not a date. Write it as YYYY-MM-DD.", b.AsOf)
	case horizon > mostBookHorizon:
		return fault.WithFix(fault.Field(fault.TooLarge, "horizon", nil,
			"The horizon is %d, and the limit for a book is %d: over a longer one it would not be held unchanged.", horizon, mostBookHorizon),
			fmt.Sprintf("Use %d", mostBookHorizon), "horizon", mostBookHorizon)
	}
	return book.CheckRate(b.Rate)
}

func (d *desk) findFactors(b OptionBook, names []string) (err error) {
	var field string
	var wanted []string
	switch {
	case b.Greeks != nil:
		field, wanted = "greeks", b.Greeks.Factors
		err = b.Greeks.Check(field)
		d.GreeksAt = func(int) (Greeks, bool) { return *b.Greeks, true }
	case b.DailyGreeks != nil:
		field, wanted = "dailyGreeks", b.DailyGreeks.Factors
		err = book.CheckShape(field, wanted, b.DailyGreeks.Delta, b.DailyGreeks.Gamma)
	default:
		field = "book"
		d.Legs, err = book.Choose(b.Book, b.Portfolio, names)
		d.Factors = book.FactorsOf(d.Legs)
	}
	if err != nil {
		return err
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fault.Unknown("factor", field, name, names)
		}
		d.Factors = append(d.Factors, book.Factor{Name: name})
	}
	if len(d.Factors) > book.MostFactors {
		return fault.Field(fault.TooLarge, field, nil, "The book has %d factors, and the limit is %d. Map the smallest holdings to an index.",
			len(d.Factors), book.MostFactors)
	}
	return nil
}

// selection applies the request's kind to the prices alone, and has volatility series read as levels in points.
func (d *desk) selection(h History) (*Table, table.Selection) {
	source := &Table{Dates: h.Data.Dates, Series: slices.Clone(h.Data.Series)}
	selection := table.Selection{From: h.From, To: h.To, Last: h.Last, Changes: h.Changes}
	all := table.Names(source)
	for _, f := range d.Factors {
		if slices.Contains(selection.Names, f.Name) {
			continue
		}
		selection.Names = append(selection.Names, f.Name)
		series := &source.Series[slices.Index(all, f.Name)]
		if !f.Volatility {
			series.Kind = cmp.Or(h.Kind, series.Kind)
		} else if series.Kind == "" || table.IsLevel(series.Kind) {
			series.Kind = table.Rates
		}
	}
	return source, selection
}

func (d *desk) join(source *Table, selection table.Selection) (err error) {
	if d.sample, err = table.Select(source, selection); err != nil {
		return err
	}
	n := d.sample.Len()
	if n < leastBookChanges {
		return fault.New(fault.TooFewObservations, "The book's factors have %s in common, and it needs at least %d. Use a longer history.",
			table.Count(n, "change"), leastBookChanges)
	}
	for i := range d.Factors {
		f := &d.Factors[i]
		if err := fillFactor(f, d.sample.Columns[slices.Index(selection.Names, f.Name)]); err != nil {
			return err
		}
	}
	if d.sample.Dates != nil {
		d.historyEnd = d.sample.Dates[n-1]
	}
	d.Elapsed = float64(d.Horizon) / cmp.Or(periodsPerYear[d.sample.Step], 252)
	d.warnings = append(d.warnings, d.sample.Warnings...)
	return nil
}

func fillFactor(f *book.Factor, c table.Column) error {
	if span := slices.Max(c.Changes) - slices.Min(c.Changes); span > largestParameter || span < 1/largestParameter {
		return fault.Bad("data", "The changes of %s span %g, which is too extreme to compute with. Rescale the data.", f.Name, span)
	}
	f.Levels, f.Changes, f.Spot = c.Levels, c.Changes, math.NaN()
	f.Relative = c.Method != table.Absolute && !f.Volatility
	if c.Levels != nil {
		f.Spot = c.Levels[len(c.Levels)-1]
	}
	switch {
	case f.Volatility && c.Levels == nil:
		return fault.Bad("book",
			"The volatility series %s holds %s. It must hold levels in points, such as 20 for 20%%.", f.Name, c.Kind)
	case f.Volatility:
		f.Changes = make([]float64, len(c.Changes))
		for t := range f.Changes {
			f.Changes[t] = c.Levels[t+1] - c.Levels[t]
		}
	case c.Method == table.Log:
		f.Changes = make([]float64, len(c.Changes))
		for t, change := range c.Changes {
			f.Changes[t] = math.Expm1(change)
		}
	}
	return nil
}

// setSpots puts the request's spots in place of the history's, and warns where the two, or their dates, differ.
func (d *desk) setSpots(spots map[string]float64) error {
	var differences, kept []string
	for i := range d.Factors {
		f := &d.Factors[i]
		spot, given := spots[f.Name]
		switch {
		case f.Volatility:
		case given && f.Relative && spot <= 0:
			return fault.Field(fault.NonPositivePrice, "spots", nil, "The spot of %s is %g, and returns need a price above zero. Correct it.", f.Name, spot)
		case given:
			if math.Abs(spot-f.Spot) > 1e-4*math.Abs(spot) {
				differences = append(differences, fmt.Sprintf("%s at %.6g against %.6g", f.Name, spot, f.Spot))
			}
			f.Spot = spot
		case f.Levels != nil:
			kept = append(kept, f.Name)
		}
	}
	if differences != nil {
		d.warnings = append(d.warnings, fault.Warn("spot-mismatch",
			"The book's spots differ from the last prices in the history: %s. The book's are used.", fault.List(differences)))
	}
	if d.historyEnd != "" && d.asOf != d.historyEnd {
		w := fault.Warn("date-mismatch", "The book is valued on %s, but the history ends on %s.", d.asOf, d.historyEnd)
		if kept != nil {
			w.Message += fmt.Sprintf(" Spots still come from %s for %s.", d.historyEnd, fault.List(kept))
		}
		if d.asOf < d.historyEnd && d.asOf >= d.sample.Dates[0] {
			w.Message += " To use only what was known on the valuation date, set {to} to it."
		}
		d.warnings = append(d.warnings, w)
	}
	return nil
}

func (d *desk) noteAssumptions(changes string) {
	if d.Horizon > 1 {
		d.notes = append(d.notes, fmt.Sprintf("Moves over %s are one period's times √%d. Historical simulation takes overlapping moves of that length.",
			table.Count(d.Horizon, d.sample.Step), d.Horizon))
	}
	if d.sample.Step == "period" {
		d.notes = append(d.notes, "The history has no regular dates, so each row is taken as one trading day of time decay.")
	}
	if changes == table.Log {
		d.notes = append(d.notes, "Log changes are turned into simple returns, since a book is valued at prices.")
	}
	var unscaled []string
	for _, f := range d.Factors {
		if f.Relative && math.IsNaN(f.Spot) {
			unscaled = append(unscaled, f.Name)
		}
	}
	if unscaled != nil {
		d.warnings = append(d.warnings, fault.Warn("no-spot", `The data holds only returns for %s, so the Greeks are taken per unit of return `+
			"(a delta is then the money held). If they are per unit of price, give today's prices in {spots}.", fault.List(unscaled)))
	}
}
