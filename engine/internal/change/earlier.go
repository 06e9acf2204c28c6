package change

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/headline"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Earlier is what was held and known on the earlier day. Whatever it leaves out is as it is today.
type Earlier struct {
	// Data is the history as it was then (default today's, up to since).
	Data *table.Table `json:"data,omitempty"`
	// Splits are those of that data.
	Splits *plan.Splits `json:"splits,omitempty"`
	// Book lists the positions, with that day's prices.
	Book []instrument.Position `json:"book,omitempty"`
	// Greeks gives that day's sensitivities.
	Greeks *instrument.Greeks `json:"greeks,omitempty"`
	// Weights gives that day's weights.
	Weights map[string]float64 `json:"weights,omitempty"`
	// Units is what they count: fractions (default), percent, money or shares.
	Units string `json:"units,omitempty"`
	// Value is that day's worth of a series or of weights.
	Value float64 `json:"value,omitempty"`
	// DV01 is that day's size of a position in rates.
	DV01 float64 `json:"dv01,omitempty"`
	// AsOf is the valuation date (default the last date of the earlier history).
	AsOf string `json:"asOf,omitempty"`
	// Rate is that day's interest rate.
	Rate *float64 `json:"rate,omitempty"`
	// Spots gives that day's price of an underlying.
	Spots map[string]float64 `json:"spots,omitempty"`
	// FXRates gives that day's rate of a currency that has no history.
	FXRates map[string]float64 `json:"fxRates,omitempty"`
}

// days measures the earlier holdings, and then today's, in the earlier market.
func (e Earlier) days(q headline.Question, today plan.Request, since string, after day) (before, between day, trades []Trade, err error) {
	then := e.market(today, since)
	if e.Book == nil && today.Book != nil {
		then.Book, then.Spots = carryBack(after.Plan, nil, lastDate(then))
	}
	if before, err = measure(q, e.holdings(then)); err != nil {
		return before, between, nil, within("On the earlier day", err)
	}
	switch {
	case before.Market.End() > after.Market.End():
		return before, between, nil, fault.Bad("earlier", "The earlier history ends on %s, after today's, which ends on %s. Swap the two.", before.Market.End(), after.Market.End())
	case before.unit != after.unit:
		return before, between, nil, fault.Bad("earlier", "One day's figures are in %s and the other's in %s. Give both a {value}, or weights in the same units.", before.unit, after.unit)
	}
	if trades = tradesOf(before.Plan, after.Plan); len(trades) == 0 && e.Greeks == nil {
		return before, before, trades, nil
	}
	then.To = cmp.Or(then.To, before.Market.End())
	if today.Book != nil {
		then.AsOf = before.Request.AsOf
		then.Book, then.Spots = carryBack(after.Plan, before.Plan, before.Market.End())
	}
	if between, err = measure(q, then); err != nil {
		err = within("For today's holdings on the earlier day", err)
	}
	return before, between, trades, err
}

// within says which day failed. The fix goes, since it would be applied to today's fields.
func within(place string, err error) error {
	failure := fault.From(err)
	failure.Field, failure.Fix, failure.Choices, failure.Problems = "earlier", nil, nil, nil
	return failure.Reword("%s: %v", place, failure)
}

func lastDate(r plan.Request) string {
	if r.To != "" || len(r.Data.Dates) == 0 {
		return r.To
	}
	return r.Data.Dates[len(r.Data.Dates)-1]
}

// market is today's request in the earlier market.
func (e Earlier) market(r plan.Request, since string) plan.Request {
	if r.To = since; e.Data != nil {
		r.Data, r.Splits = e.widened(r.Data, r.Splits)
	}
	if r.HasBook() {
		r.AsOf, r.Spots, r.Rate = e.AsOf, e.Spots, *cmp.Or(e.Rate, &r.Rate)
		rates := map[string]float64{}
		maps.Copy(rates, r.FXRates)
		maps.Copy(rates, e.FXRates)
		r.FXRates = rates
	}
	return r
}

func (e Earlier) holdings(r plan.Request) plan.Request {
	if e.Book != nil {
		r.Book = e.Book
	}
	if e.Weights != nil {
		r.Series, r.Weights, r.Units = nil, e.Weights, e.Units
		if e.Units == "money" || e.Units == "shares" { // which say the value themselves
			r.Value = 0
		}
	}
	r.Greeks, r.Value, r.DV01 = cmp.Or(e.Greeks, r.Greeks), cmp.Or(e.Value, r.Value), cmp.Or(e.DV01, r.DV01)
	return r
}

// widened is the earlier data with the series that only today's has, which a new holding needs.
func (e Earlier) widened(today *table.Table, splits *plan.Splits) (*table.Table, *plan.Splits) {
	data, all := &table.Table{Dates: e.Data.Dates, Series: slices.Clip(e.Data.Series)}, slices.Clone(*cmp.Or(e.Splits, &plan.Splits{}))
	for _, s := range today.Series {
		if len(data.Dates) == 0 || slices.ContainsFunc(e.Data.Series, func(old table.Series) bool { return old.Name == s.Name }) {
			continue
		}
		values := slices.Repeat([]float64{math.NaN()}, len(data.Dates))
		for t, date := range data.Dates {
			if row, found := slices.BinarySearch(today.Dates, date); found {
				values[t] = s.Values[row]
			}
		}
		data.Series = append(data.Series, table.Series{Name: s.Name, Kind: s.Kind, Values: values})
		all = append(all, slices.DeleteFunc(slices.Clone(*cmp.Or(splits, &plan.Splits{})), func(split table.Split) bool { return split.Series != s.Name })...)
	}
	return data, &all
}

// splitGap is how far an earlier spot can be from what today's history makes of it, before the shares are taken to have been split.
const splitGap = 0.2

// carryBack gives today's positions the quotes of an earlier date: their own, where they were held then.
// Otherwise a price moves back with its series, and a volatility or a bond's price stays today's.
func carryBack(today, before *plan.Plan, date string) (book []instrument.Position, spots map[string]float64) {
	quoted, known := map[contract]instrument.Position{}, map[string]float64{}
	if before != nil {
		for _, leg := range slices.Backward(before.Legs) {
			quoted[contractOf(leg.Position)] = leg.Position
		}
		for _, f := range before.Market.Factors {
			known[f.Name] = f.Spot
		}
	}
	first, _ := table.ParseDay(date)
	last, _ := table.ParseDay(today.Market.End())
	spots, growths := map[string]float64{}, map[string]float64{}
	for _, f := range today.Market.Factors {
		if f.Class != market.Price || math.IsNaN(f.Spot) {
			continue
		}
		spot := f.Spot
		if levels, _ := table.LevelsOf(today.Source, f.Name, today.Selection); levels.Relative && levels.Move(first, last) > -1 {
			spot /= 1 + levels.Move(first, last)
		}
		if then, ok := known[f.Name]; ok && !(math.Abs(then/spot-1) > splitGap) {
			spot = then
		}
		spots[f.Name], growths[f.Name] = spot, f.Spot/spot
	}
	for _, leg := range today.Legs {
		p := leg.Position
		if then, held := quoted[contractOf(p)]; held && p.Type != instrument.Stock {
			p.Price, p.Vol = then.Price, then.Vol
		} else if growth := growths[p.Underlying]; growth > 0 && p.Type != instrument.Bond {
			p.Price /= growth
		}
		if p.Vol > 0 {
			p.Price = 0
		}
		book = append(book, p)
	}
	return book, spots
}
