package market

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// widestSpan keeps the fourth powers of changes, and their reciprocals, in range.
const widestSpan = 1e60

// highestUsualRate is the level from which a rate is more likely to be in basis points than in percent.
const highestUsualRate = 30

// OfChanges makes each column of a sample its own factor, with no level.
func OfChanges(sample Joined) *History {
	h := &History{Dates: sample.Dates, Step: sample.Step}
	for _, c := range sample.Columns {
		h.Factors = append(h.Factors, Factor{Name: c.Name, Kind: c.Kind, Changes: c.Changes, Growth: GrowthOf(c.Method), Spot: math.NaN(), Late: sample.late[c.Name]})
		if c.Method == table.Log {
			h.Factors[len(h.Factors)-1].Logs = c.Changes
		}
	}
	h.Refill(0, h.Len())
	return h
}

// Choose narrows a selection to the series of some factors. Its kind applies to the prices alone, unless it states the
// unit of rates. A volatility series is read as levels in points.
func Choose(data *table.Table, selection table.Selection, factors []Factor) (*table.Table, table.Selection) {
	source, classes, kind := &table.Table{Dates: data.Dates, Series: slices.Clone(data.Series)}, map[string]Class{}, selection.Kind
	selection.Kind = ""
	for _, f := range factors {
		if classes[f.Name] == "" {
			classes[f.Name], selection.Names = f.Class, append(selection.Names, f.Name)
		}
	}
	ofPrices, ofRates := kind, ""
	if (kind == table.BasisPoints || kind == table.PercentRates) && slices.ContainsFunc(factors, func(f Factor) bool { return f.Class == InterestRate }) {
		ofPrices, ofRates = "", kind
	}
	for i := range source.Series {
		s := &source.Series[i]
		switch class := cmp.Or(classes[s.Name], Price); {
		case class == Price:
			s.Kind = cmp.Or(ofPrices, s.Kind)
		case s.Kind != "" && !table.IsLevel(s.Kind):
		case class == Volatility:
			s.Kind = table.PercentRates
		case class == ExchangeRate:
			s.Kind = table.Prices
		case s.Kind != table.BasisPoints && s.Kind != table.PercentRates:
			s.Kind = cmp.Or(ofRates, table.Rates)
		}
	}
	return source, selection
}

// OfLevels gives some named factors their levels and changes, from a sample that holds their series.
func OfLevels(sample Joined, factors []Factor) (*History, error) {
	h := &History{Factors: slices.Clone(factors), Dates: sample.Dates, Step: sample.Step, Open: openDays(sample.Dates, sample.Step)}
	for i, f := range factors {
		if err := h.Factors[i].fill(sample.Columns[slices.IndexFunc(sample.Columns, func(c table.Column) bool { return c.Name == f.Name })]); err != nil {
			return nil, err
		}
		if f.Class != Volatility {
			h.Factors[i].Late = sample.late[f.Name]
		}
	}
	h.Refill(0, h.Len())
	return h, nil
}

// MayBeBasisPoints reports whether a rate whose unit is not stated stands too high to be taken as percent unasked.
func MayBeBasisPoints(c table.Column) bool {
	return c.Kind == table.Rates && !c.UnitKnown && c.Levels != nil && floats.Norm(c.Levels, 1) >= highestUsualRate*float64(len(c.Levels))
}

func (f *Factor) checkLevels(c table.Column) error {
	switch held := c.Levels != nil || c.Missing > 0; {
	case f.Class == Volatility && c.Levels == nil:
		return fault.Bad("book", "The volatility series %s holds %s. It must hold levels in points, such as 20 for 20%%.", f.Name, c.Kind)
	case f.Class == ExchangeRate && !held:
		return fault.Bad("fx", "The exchange rate %s holds %s. It must hold the rates themselves.", f.Name, c.Kind)
	case f.Class == ExchangeRate && c.Levels != nil && slices.Min(c.Levels) <= 0:
		return fault.Field(fault.NonPositivePrice, "fx", nil, "The exchange rate %s falls to %g, and must stay above zero. Correct it, or choose another period.", f.Name, slices.Min(c.Levels))
	case f.Class == InterestRate && !held:
		return fault.Bad("book", "The interest rate %s holds %s. It must hold levels in percent, such as 4.25.", f.Name, c.Kind)
	case f.Class == InterestRate && MayBeBasisPoints(c):
		return fault.Field(fault.Ambiguous, "kind", []string{table.BasisPoints, table.PercentRates},
			"%s stands at %.6g, which is high for a rate in percent. Check that it is a rate, and say what it is in.[[ Set {kind} to basis-points or percent-rates.]]", f.Name, c.Levels[len(c.Changes)])
	}
	return nil
}

func (f *Factor) fill(c table.Column) error {
	if span := slices.Max(c.Changes) - slices.Min(c.Changes); span > widestSpan || span > 0 && span < 1/widestSpan {
		return fault.Bad("data", "The changes of %s span %g, which is too extreme to compute with. Rescale the data.", f.Name, span)
	}
	if err := f.checkLevels(c); err != nil {
		return err
	}
	if f.Class == Price && c.Kind == table.Rates {
		f.Class = InterestRate
	}
	f.Kind, f.Levels, f.Changes, f.Spot = c.Kind, c.Levels, slices.Clone(c.Changes), math.NaN()
	if c.Levels != nil {
		f.Spot = c.Levels[len(c.Changes)]
	}
	switch {
	case f.Class == Volatility:
		for t := range f.Changes {
			f.Changes[t] = c.Levels[t+1] - c.Levels[t]
			f.Logs = append(f.Logs, math.Log(c.Levels[t+1]/c.Levels[t]))
		}
		if slices.Min(c.Levels) <= 0 {
			f.Logs = nil
		}
	case c.Method == table.Log:
		f.Logs = c.Changes
		f.ToSimple()
	default:
		f.Growth = GrowthOf(c.Method)
	}
	return nil
}

// ToSimple turns a factor's log changes into simple returns, which can be weighed and added as money.
func (f *Factor) ToSimple() {
	f.Changes, f.Growth = make([]float64, len(f.Logs)), Compound
	for t, change := range f.Logs {
		f.Changes[t] = math.Expm1(change)
	}
}

// SetSpots puts given spots in place of the history's, and warns where they, or the valuation date, differ from its last row.
func (h *History) SetSpots(spots map[string]float64, asOf string) (warnings []fault.Warning, err error) {
	var differences, kept, unscaled []string
	for i := range h.Factors {
		f := &h.Factors[i]
		spot, given := spots[f.Name]
		switch {
		case f.Class == Volatility:
		case given && f.Growth == Compound && spot <= 0:
			return nil, fault.Field(fault.NonPositivePrice, "spots", nil, "The spot of %s is %g, and returns need a price above zero. Correct it.", f.Name, spot)
		case given:
			if math.Abs(spot-f.Spot) > 1e-4*math.Abs(spot) {
				differences = append(differences, fmt.Sprintf("%s at %.6g against %.6g", f.Name, spot, f.Spot))
			}
			f.Spot = spot
		case f.Levels != nil:
			kept = append(kept, f.Name)
		case f.Growth == Compound && f.Late == nil:
			unscaled = append(unscaled, f.Name)
		}
	}
	if differences != nil {
		warnings = append(warnings, fault.Warn("spot-mismatch",
			"The book's spots differ from the last prices in the history: %s. The book's are used.", fault.List(differences)))
	}
	if end := h.End(); end != "" && asOf != end {
		text := fmt.Sprintf("The book is valued on %s, but the history ends on %s.", asOf, end)
		if kept != nil {
			text += fmt.Sprintf(" Spots still come from %s for %s.", end, fault.List(kept))
		}
		w := fault.Warn("date-mismatch", "%s", text)
		if asOf < end && asOf >= h.Dates[0] {
			w = fault.Warn(w.Code, "%s To use only what was known on the valuation date, set {to} to it.", text).WithFix("End on "+asOf, "to", asOf)
		}
		warnings = append(warnings, w)
	}
	if unscaled != nil {
		warnings = append(warnings, fault.Warn("no-spot", "The data holds only returns for %s, so the Greeks are taken per unit of return "+
			"(a delta is then the money held). If they are per unit of price, give today's prices in {spots}.", fault.List(unscaled)))
	}
	return warnings, nil
}
