package reader

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// unitsFromPrices settles fractions or percent for returns that stand beside the prices they were taken from.
// It tells which series it has settled.
func unitsFromPrices(all []series) []bool {
	const widest = 40
	proven := make([]bool, len(all))
	if len(all) > widest {
		return proven
	}
	for i, s := range all {
		if s.kind != table.Returns && s.kind != table.PercentReturns || s.hints.Percent {
			continue
		}
		for _, prices := range all {
			if prices.kind != table.Prices || prices.timeline != s.timeline || !slices.Equal(prices.positions, s.positions) {
				continue
			}
			if areReturnsOf(prices.values, s.values, 1) {
				all[i].kind, proven[i] = table.Returns, true
			} else if areReturnsOf(prices.values, s.values, 100) {
				all[i].kind, proven[i] = table.PercentReturns, true
			}
		}
	}
	return proven
}

// areReturnsOf leaves room for rounding, dividends, and the gap between simple and log returns.
// Near 1 or 100 a price's differences would pass too; they are then as good as returns.
func areReturnsOf(prices, returns []float64, scale float64) bool {
	const enough, sampled = 10, 200
	moves, matched := 0, 0
	for t := 1; t < len(prices) && moves < sampled; t++ {
		if move := scale * (prices[t]/prices[t-1] - 1); move != 0 && isValue(move+returns[t]) {
			if moves++; math.Abs(returns[t]-move) < 0.15*math.Abs(move) {
				matched++
			}
		}
	}
	return moves >= enough && 4*matched >= 3*moves
}

// releaseDates head the dates of statistical releases, whose series go by codes.
var releaseDates = setOf("observationdate timeperiod obsdate")

// isSeriesCode tells BAA10Y from a ticker, which is short, has no digit among its letters, or names its exchange.
func isSeriesCode(t *sheet, name string) bool {
	const longestTicker, isinLength = 5, 12
	digits := countDigits(name)
	if name != strings.ToUpper(name) || digits == len(name) || strings.Contains(name, " ") {
		return false
	}
	if dates := t.headings.of(t.headings.stub); releaseDates[term(dates)] || dates == "DATE" && len(t.columns) == 1 && len(t.texts) == 0 {
		return true
	}
	isin := len(name) == isinLength && digits > 6
	return len(name) > longestTicker && digits > 0 && !isDigit(name[0]) && !isin && !strings.ContainsAny(name, ".-=^:") &&
		len(strings.TrimRight(name, "0123456789")) > 4
}
