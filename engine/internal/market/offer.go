package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Offer is what a table has for positions to be tied to: series by name, exchange rates and yield curves.
type Offer struct {
	Directory
	// Base is the currency of the results; empty where none is named anywhere. AsOf is the valuation date, as far as it is known.
	Base, AsOf string

	data *table.Table
	// rows is the number of them up to the end of the chosen period.
	rows         int
	pairs        []pair
	typed        map[string]float64
	routes       map[string]Route
	curves       map[string]Curve
	curvesByName bool
}

// Terms are what a request states about its data.
type Terms struct {
	Base, To, AsOf string
	Pairs          map[string]string
	Rates          map[string]float64
	Curves         map[string]map[string]float64
}

// NewOffer checks the terms against a table.
func NewOffer(data *table.Table, terms Terms) (*Offer, error) {
	o := &Offer{
		Directory: NewDirectory(data), Base: terms.Base, AsOf: terms.AsOf, data: data, rows: math.MaxInt,
		typed: map[string]float64{}, routes: map[string]Route{}, curves: map[string]Curve{},
	}
	if len(data.Dates) > 0 {
		o.rows = max(sort.Search(len(data.Dates), func(i int) bool { return terms.To != "" && data.Dates[i] > terms.To }), 1)
		o.AsOf = cmp.Or(o.AsOf, data.Dates[o.rows-1])
	}
	for _, code := range slices.Sorted(maps.Keys(terms.Rates)) {
		currency, unit, ok := CurrencyOf(code)
		if rate := terms.Rates[code]; !ok || !(rate > 0 && numeric.Finite(rate)) {
			return nil, fault.Bad("fxRates", "{fxRates} has %g for %q. Give a currency's code, and what one unit of it is worth in the base currency.", rate, code)
		}
		o.typed[currency] = terms.Rates[code] / unit
	}
	return o, cmp.Or(o.findPairs(terms.Pairs), o.findCurves(terms.Curves))
}

// LastPrice is a series' last level in the chosen period; NaN where it has none.
func (o *Offer) LastPrice(series string) float64 {
	place, ok := o.places[series]
	if !ok || !table.IsLevel(cmp.Or(o.data.Series[place].Kind, table.Prices)) {
		return math.NaN()
	}
	values := o.data.Series[place].Values
	for _, x := range slices.Backward(values[:min(o.rows, len(values))]) {
		if !math.IsNaN(x) {
			return x
		}
	}
	return math.NaN()
}

// Notes say how the factors' names were taken, where the request did not state it.
func (o *Offer) Notes(factors []Factor) (notes []string) {
	used := func(name string, class Class) bool {
		return slices.ContainsFunc(factors, func(f Factor) bool { return f.Name == name && f.Class == class })
	}
	var pairs []string
	for _, p := range o.pairs {
		if p.byName && used(p.series, ExchangeRate) {
			pairs = append(pairs, fmt.Sprintf("%s as %s per %s", p.series, p.in, p.unit))
		}
	}
	if pairs != nil {
		notes = append(notes, "Exchange rates are taken by their names: "+strings.Join(pairs, ", ")+".")
	}
	for _, currency := range slices.Sorted(maps.Keys(o.curves)) {
		var tenors []string
		for _, t := range o.curves[currency] {
			if o.curvesByName && used(t.Series, InterestRate) {
				tenors = append(tenors, t.Series)
			}
		}
		if tenors != nil {
			notes = append(notes, "By their names, these are points of the "+strings.TrimSpace(currency+" yield curve: ")+" "+strings.Join(tenors, ", ")+".")
		}
	}
	return notes
}

// TenorOf returns the currency and the years of a series that is a point of a curve.
func (o *Offer) TenorOf(series string) (currency string, years float64) {
	for _, currency := range slices.Backward(slices.Sorted(maps.Keys(o.curves))) {
		if i := slices.IndexFunc(o.curves[currency], func(t Tenor) bool { return t.Series == series }); i >= 0 {
			return currency, o.curves[currency][i].Years
		}
	}
	return "", 0
}
