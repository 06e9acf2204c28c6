package reader

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// ForecastColumns names the series of a table that holds outcomes beside their forecasts.
type ForecastColumns struct {
	// Outcome is the series of profits or returns.
	Outcome string `json:"outcome"`
	// VaR is the series of VaR forecasts.
	VaR string `json:"var"`
	// ES is the series of ES forecasts, if there is one.
	ES string `json:"es,omitempty"`
}

var outcomeWords = setOf("pnl pl profit outcome actual realised realized return returns ret dailypnl actualpnl hypotheticalpnl profitloss profitandloss")

func isOutcomeName(name string) bool {
	t := term(name)
	return outcomeWords[t] || strings.Contains(t, "pnl") || strings.Contains(strings.ToLower(name), "p&l") || strings.HasSuffix(t, "return")
}

func isVaRName(name string) bool {
	return hasWord(name, "var") || strings.Contains(fold(name), "valueatrisk")
}

func isESName(name string) bool {
	return hasWord(name, "es") || hasWord(name, "cvar") || strings.Contains(fold(name), "shortfall")
}

func hasWord(name, word string) bool {
	return slices.Contains(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !isWordRune(r) }), word)
}

// FindForecasts returns nil unless the names are those of outcomes and VaR forecasts.
func FindForecasts(names []string) *ForecastColumns {
	var found ForecastColumns
	for _, name := range slices.Backward(names) {
		switch {
		case isESName(name):
			found.ES = name
		case isVaRName(name):
			found.VaR = name
		case isOutcomeName(name):
			found.Outcome = name
		}
	}
	if found.Outcome == "" || found.VaR == "" {
		return nil
	}
	return &found
}

var kindWords = map[string]string{
	table.Prices: "prices", table.Returns: "returns, as fractions", table.PercentReturns: "returns, in percent",
	table.BasisPoints: "rates, in basis points", table.PercentRates: "rates, in percent however high",
	table.Rates: "interest rates, in percent", table.PnL: "profit and loss, used as it is", table.Losses: "losses, one a row",
}

// settleKinds guesses each series' kind, and turns placeholders into gaps.
func (r *reading) settleKinds(all []series, step string) {
	names := make([]string, len(all))
	for i, s := range all {
		names[i] = s.name
	}
	forecasts := FindForecasts(names) != nil
	var coded, zeroed tally
	for i := range all {
		s := &all[i]
		if s.hints.Step = step; forecasts && (isVaRName(s.name) || isESName(s.name)) {
			s.kind = table.PnL
			continue
		}
		if r.Placeholders != keepValues && !forecasts && cmp.Or(r.Kinds[s.name], r.Kind) != table.PnL {
			coded.add(s.name, blankCodes(s.values))
		}
		if s.kind = table.GuessKind(s.values, s.hints); s.priced && s.kind == table.PnL {
			s.kind = table.Prices
		}
	}
	agreeOnPercent(all)
	proven := unitsFromPrices(all)
	byKind, doubts := map[string][]string{}, map[string][]string{}
	for i := range all {
		s := &all[i]
		if asked := r.Kinds[s.name]; asked != "" {
			s.kind = asked
		} else if r.Kind != "" {
			s.kind = r.Kind
		} else if doubt := table.Doubt(s.values, s.hints, s.kind); doubt != "" && !forecasts && !proven[i] {
			doubts[doubt] = append(doubts[doubt], s.name)
		}
		if s.kind == table.Prices && r.Placeholders != keepValues {
			zeroed.add(s.name, blankZeros(s.values))
		}
		byKind[s.kind] = append(byKind[s.kind], s.name)
	}
	for _, kind := range table.Kinds() {
		if names := byKind[kind]; names != nil {
			r.choice("kinds", kind, table.Kinds(), "Taken as %s: %s.", kindWords[kind], fault.List(names))
			r.Notes[len(r.Notes)-1].Names = names
		}
	}
	for _, doubt := range slices.Sorted(maps.Keys(doubts)) {
		if names := doubts[doubt]; 2*len(names) >= len(all) || table.StandsAlone(doubt) { // otherwise the rest of the file settles it
			r.warn("uncertain-kind", "The values of %s were taken as %s. Check that, and state the {kind}.", fault.List(names), doubt)
		}
	}
	r.notePlaceholders(coded, zeroed)
}

// tally counts cells, and names the series that they are in.
type tally struct {
	count int
	names []string
}

func (t *tally) add(name string, count int) {
	if count > 0 {
		t.count, t.names = t.count+count, append(t.names, name)
	}
}

func (r *reading) notePlaceholders(coded, zeroed tally) {
	var found []string
	if coded.count > 0 {
		found = append(found, table.Count(coded.count, "code")+" such as -99.99 in "+fault.List(coded.names))
	}
	if zeroed.count > 0 {
		found = append(found, table.Count(zeroed.count, "zero price")+" in "+fault.List(zeroed.names))
		r.warn("dropped-dates", "Took %s as missing. Set {placeholders} to values to keep zeros.", found[len(found)-1])
	}
	if r.Placeholders == keepValues {
		r.choice("placeholders", keepValues, placeholders, "Zero prices and codes such as -99.99 are kept as values.")
	} else if found != nil {
		r.choice("placeholders", placeholders[0], placeholders, "Taken as gaps: %s.", strings.Join(found, "; "))
	}
}

// agreeOnPercent gives the returns of one file one unit, that of the majority, unless a column states its own.
// Alone, a calm series in percent looks like a wild one in fractions.
func agreeOnPercent(all []series) {
	open := func(s series) bool {
		return (s.kind == table.Returns || s.kind == table.PercentReturns) && !s.hints.Percent &&
			!strings.Contains(s.name, "%") && !hasWord(s.name, "pct") && !hasWord(s.name, "percent")
	}
	votes := map[string]int{}
	for _, s := range all {
		if open(s) {
			votes[s.kind]++
		}
	}
	kind := table.Returns
	if votes[table.PercentReturns] > votes[table.Returns] {
		kind = table.PercentReturns
	}
	if votes[table.PercentReturns] == votes[table.Returns] {
		return
	}
	for i, s := range all {
		impossible := kind == table.Returns && table.TooLowForFractions(s.values, s.hints)
		if open(s) && !impossible || fold(s.name) == "rf" {
			all[i].kind = kind
		}
	}
}

func isMissingCode(x float64) bool {
	return x <= -99 && (x == -99.99 || x == -999 || x == -999.99 || x == -9999 || x == -99999 || x == -999999)
}

// blankCodes removes -99.99 and its kin where no real value comes near them.
func blankCodes(values []float64) (count int) {
	highest, least := math.Inf(-1), 0.0
	for _, x := range values {
		if isMissingCode(x) {
			count, highest = count+1, max(highest, x)
		} else if x < least {
			least = x
		}
	}
	if count == 0 || least < highest || count == 1 && least < highest/2 {
		return 0
	}
	for i, x := range values {
		if isMissingCode(x) {
			values[i] = math.NaN()
		}
	}
	return count
}

// blankZeros removes zero prices that the series could not have reached by its usual moves.
func blankZeros(values []float64) (count int) {
	if !slices.Contains(values, 0) {
		return 0
	}
	var moves []float64
	previous := math.NaN()
	for _, x := range values {
		if x != 0 && !math.IsNaN(x) {
			if move := math.Abs(x - previous); move > 0 {
				moves = append(moves, move/math.Abs(x))
			}
			previous = x
		}
	}
	if slices.Sort(moves); len(moves) == 0 || moves[len(moves)/2] > 0.15 {
		return 0
	}
	// A series that creeps down to zero, as a rate does, ends in moves as large as itself.
	before, earlier := math.NaN(), math.NaN()
	for i, x := range values {
		if x == 0 && !(before < 0 || math.Abs(before-earlier) > before/3) {
			values[i], count = math.NaN(), count+1
		} else if x != 0 && x != before && !math.IsNaN(x) {
			before, earlier = x, before
		}
	}
	return count
}
