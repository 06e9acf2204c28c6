package plan

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// assumedValue is what a portfolio is taken to be worth when its weights become amounts and no value is known.
const assumedValue = 100_000

// Convert writes weights, or a mix at their value, in other units. It also returns the worth that they carried.
func Convert(history History, h Holding, mix map[string]float64, into string) (weights map[string]float64, carried float64, warnings []fault.Warning, err error) {
	all, from := []string{asFractions, asPercent, asMoney, asShares}, cmp.Or(h.Units, asFractions)
	if err := cmp.Or(fault.OneOf("units", from, all...), fault.OneOf("into", into, all...)); err != nil {
		return nil, 0, nil, err
	}
	h.matchNames(history.Data)
	fractions := map[string]float64{}
	prices, err := lastPrices(history, from == asShares, h.Weights, into == asShares, mix)
	if err != nil {
		return nil, 0, nil, err
	}
	var amounts []float64
	for _, name := range slices.Sorted(maps.Keys(h.Weights)) {
		fractions[name] = h.Weights[name] * map[string]float64{asFractions: 1, asPercent: 0.01, asMoney: 1, asShares: prices[name]}[from]
		amounts = append(amounts, fractions[name])
	}
	if from == asMoney || from == asShares {
		carried, warnings = baseOf(amounts)
	}
	value, per := cmp.Or(carried, h.Value, assumedValue), cmp.Or(carried, 1)
	if mix != nil {
		fractions, per = mix, 1
	}
	if carried == 0 && h.Value == 0 && (into == asMoney || into == asShares) {
		warnings = append(warnings, fault.Warn("assumed-value", "The portfolio is taken to be worth %s. Set {value} if it is not.", table.Whole(assumedValue)))
	}
	weights = map[string]float64{}
	for name, x := range fractions {
		scale := map[string][2]float64{asFractions: {1, 1e6}, asPercent: {100, 1e4}, asMoney: {value, 1e2}, asShares: {value / cmp.Or(prices[name], 1), 1e4}}[into]
		if weights[name] = math.Round(x/per*scale[0]*scale[1])/scale[1] + 0; !numeric.Finite(weights[name]) {
			return nil, 0, nil, fault.Bad("weights", "The weight of %q is too large to be meant. Correct it.", name)
		}
	}
	return weights, math.Round(100*carried) / 100, warnings, nil
}

// lastPrices gives those of the series that are held in shares, before or after, on the last date that all of them have.
func lastPrices(history History, before bool, weights map[string]float64, after bool, mix map[string]float64) (map[string]float64, error) {
	held := Holding{Weights: map[string]float64{}}
	for name, weight := range weights {
		if weight != 0 && (before || after && mix == nil) {
			held.Weights[name] = 1
		}
	}
	for name, weight := range mix {
		if weight != 0 && after {
			held.Weights[name] = 1
		}
	}
	if len(held.Weights) == 0 {
		return nil, nil
	}
	names, err := held.names(history.Data)
	if err != nil {
		return nil, err
	}
	sample, err := Select(history, names)
	if err != nil {
		return nil, err
	}
	prices := map[string]float64{}
	for _, c := range sample.Columns {
		if c.Kind != table.Prices || lastLevel(c) <= 0 {
			return nil, noPrice(asShares, c)
		}
		prices[c.Name] = lastLevel(c)
	}
	return prices, nil
}
