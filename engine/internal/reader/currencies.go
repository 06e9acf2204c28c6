package reader

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

const pence = "GBp"

var penceWords = setOf("p pence")

// currencyCode tidies a cell into a code. The case of GBp and its like has a meaning, and stays.
func currencyCode(cell string) string {
	if market.IsCurrency(cell) {
		return cell
	}
	return strings.ToUpper(strings.TrimRight(narrow(cell), "."))
}

// wholeCurrency is the currency that a code counts in, and how much of it one unit is.
func wholeCurrency(code string) (string, float64) {
	whole, unit, _ := market.CurrencyOf(code)
	return whole, unit
}

func (s *statement) setRate(code string, rate float64) {
	if whole, _ := wholeCurrency(code); rate > 0 && isKnown(rate) && s.rates[whole] == 0 {
		s.rates[strings.Clone(whole)] = rounded(rate)
	}
}

// rateOf is the base currency's units per unit of a code; NaN if the file does not say.
func (s *statement) rateOf(code string) float64 {
	whole, unit := wholeCurrency(code)
	if code == "" || whole == cmp.Or(s.base, s.sole) {
		return unit
	}
	return unit * cmp.Or(s.rates[whole], math.NaN())
}

// codeOf finds a currency in a field's cell, as in "USD 8496.00", and else in its heading.
func (r *reading) codeOf(e *entry, f field) (inCell, inHeading string) {
	if !e.table.has(f) {
		return "", ""
	}
	column := e.table.fields[f][0]
	label := e.table.label(column)
	if inHeading = currencyIn(label); f == priceField && mentions(label, penceWords) {
		inHeading = pence
	}
	for _, sign := range [][2]string{{"€", "EUR"}, {"£", "GBP"}, {"₹", "INR"}} {
		if strings.Contains(label, sign[0]) {
			inHeading = cmp.Or(inHeading, sign[1])
		}
		if strings.Contains(r.cell(e.row, column), sign[0]) {
			inCell = sign[1]
		}
	}
	return strings.Clone(cmp.Or(currencyIn(r.cell(e.row, column)), inCell)), inHeading
}

// readCurrency settles the currency of an entry's prices, and that of its stated value.
func (s *statement) readCurrency(e *entry) {
	priceCell, priceHeading := s.codeOf(e, priceField)
	valueCell, valueHeading := s.codeOf(e, moneyField)
	_, baseHeading := s.codeOf(e, baseMoneyField)
	s.base = cmp.Or(s.base, currencyIn(s.textAt(e.table, e.row, baseCurrencyField)), baseHeading)
	e.valueIn = cmp.Or(valueCell, valueHeading)
	// A fund shows all in its own currency, beside the market's and the rate between them.
	home, rate := s.textAt(e.table, e.row, homeCurrencyField), e.number[fxField]
	if market.IsCurrency(home) && e.Currency != "" && rate > 0 && home != e.Currency && (rate != 1 || e.isCash()) {
		e.valueIn, e.Currency, e.number[fxField] = e.Currency, home, math.NaN()
		if e.Type != instrument.Bond {
			e.number[priceField] = rounded(e.number[priceField] * rate)
		}
		s.note("Prices are turned back into their market's currency, by %s.", e.table.label(e.table.fields[fxField][0]))
	}
	switch {
	case !e.isCash():
		e.Currency = cmp.Or(e.Currency, priceCell, priceHeading)
	case market.IsCurrency(e.symbol) && e.Currency != "" && e.symbol != e.Currency && isKnown(e.number[quantityField]):
		e.valueIn, e.Currency = e.Currency, e.symbol
	default:
		e.Currency = cmp.Or(e.Currency, currencyIn(strings.Join(e.names, " ")))
	}
	if ratio := e.ratio(); e.Currency == "" && (market.ListedIn(e.Underlying) == "" || agree(ratio, 1, rowTolerance)) {
		e.Currency = e.valueIn
	}
}

// currenciesFromSuffixes gives a currency to the symbols of a file that names none.
func (s *statement) currenciesFromSuffixes() {
	open := slices.DeleteFunc(slices.Clone(s.entries), func(e *entry) bool { return e.Currency != "" || e.Underlying == "" || e.Type == instrument.DV01 })
	if !slices.ContainsFunc(open, func(e *entry) bool { return market.ListedIn(e.Underlying) != "" }) {
		return
	}
	named := slices.ContainsFunc(s.entries, func(e *entry) bool { return e.table.has(currencyField) })
	var unknown []string
	for _, e := range open {
		e.Currency = market.ListedIn(e.Underlying)
		if _, suffix, _ := strings.Cut(e.Underlying, "."); e.Currency == "" && len(suffix) > 1 && isTicker(e.Underlying) {
			unknown = append(unknown, e.Underlying)
		} else if e.Currency == "" && !named { // in a column, a blank is the base currency
			_, quote, _ := strings.Cut(e.Underlying, "-")
			e.Currency = cmp.Or(currencyIn(quote), "USD")
		}
	}
	if s.suffixed = true; unknown != nil {
		s.warn("assumed-currency", "These symbols have a suffix of no known exchange, so they count in the base currency: %s. "+
			"If that is wrong, add a column of currencies.", fault.List(unknown))
	}
	s.note("Currencies come from the exchange suffixes: .L is pence, and a bare symbol is USD.")
}

// fillCurrencies completes a file that shows a currency on some rows only, and has no column for it.
func (s *statement) fillCurrencies() {
	shown := map[string]bool{}
	for _, e := range s.entries {
		if whole, _ := wholeCurrency(e.Currency); whole != "" {
			shown[whole] = true
		}
	}
	for _, e := range s.entries {
		switch {
		case e.Currency != "" || len(shown) == 0 || e.table.has(currencyField):
		case strings.Contains(s.textAt(e.table, e.row, priceField), "$") && !slices.ContainsFunc(dollars, func(code string) bool { return shown[code] }):
			e.Currency = "USD"
		case len(shown) == 1 && s.base == "":
			e.Currency = slices.Collect(maps.Keys(shown))[0]
		}
	}
}

var dollars = strings.Fields("CAD AUD NZD HKD SGD TWD MXN")

// settleCurrencies finds the base currency, the rates to it, and the units that each stated value is in.
func (s *statement) settleCurrencies() {
	s.currenciesFromSuffixes()
	s.fillCurrencies()
	byCurrency := map[string][]*entry{}
	for _, e := range s.entries {
		e.settlePence()
		if whole, _ := wholeCurrency(e.Currency); whole != "" {
			byCurrency[whole] = append(byCurrency[whole], e)
		}
	}
	codes := slices.Sorted(maps.Keys(byCurrency))
	if len(codes) == 1 {
		s.sole = codes[0]
	}
	for _, e := range s.entries {
		own, _ := wholeCurrency(e.Currency)
		if value, _ := wholeCurrency(e.valueIn); value != "" && value != own {
			s.base = cmp.Or(s.base, value)
		} else if e.number[fxField] == 1 {
			s.base = cmp.Or(s.base, own)
		}
	}
	implied, local := map[string]float64{}, []string{}
	for _, code := range codes {
		if implied[code] = impliedRate(byCurrency[code]); agree(implied[code], 1, rowTolerance) {
			local = append(local, code)
		}
	}
	if len(local) == 1 && slices.ContainsFunc(codes, func(code string) bool { return isKnown(implied[code]) && code != local[0] }) {
		s.base = cmp.Or(s.base, local[0])
	}
	for _, code := range codes {
		if code != s.base && s.base != "" {
			s.convert(code, byCurrency[code], implied[code])
		}
	}
	s.doubtCurrencies(codes, byCurrency)
}

// settlePence finds prices in hundredths beside values in whole units.
func (e *entry) settlePence() {
	whole, unit := wholeCurrency(e.Currency)
	if e.Type != instrument.Stock || e.number[multiplierField] > 0 && e.number[multiplierField] != 1 {
		return
	}
	if agree(e.ratio(), 0.01, 0.1) && (whole == "GBP" || unit != 1) {
		if e.scale = 0.01; unit == 1 {
			e.Currency = pence
		}
	} else if unit != 1 && e.valueIn == whole && math.IsNaN(e.ratio()) {
		e.scale = unit
	}
}

// impliedRate is what the stated values make of one whole unit of some entries' currency: 1 if they are not
// converted. It is the median over the stocks, or else the balances, and NaN if no row tells.
func impliedRate(entries []*entry) float64 {
	rates := map[string][]float64{}
	for _, e := range entries {
		_, unit := wholeCurrency(e.Currency)
		ratio := e.ratio() / cmp.Or(orZero(e.number[multiplierField]), 1)
		if agree(ratio, 1, rowTolerance) && e.valueIn == "" && !e.derived {
			return 1
		}
		if isKnown(ratio) && !e.derived {
			rates[e.Type] = append(rates[e.Type], ratio*e.scale/unit)
		}
	}
	for _, found := range [][]float64{rates[instrument.Stock], rates[instrument.Cash]} {
		if slices.Sort(found); len(found) > 0 {
			return found[len(found)/2]
		}
	}
	return math.NaN()
}

// convert finds the rate of one foreign currency, and the scale of those of its values that are stated in the base.
func (s *statement) convert(code string, entries []*entry, implied float64) {
	first := entries[0]
	valueIn, _ := wholeCurrency(first.valueIn)
	var inBase, local float64
	for _, e := range entries {
		if _, unit := wholeCurrency(e.Currency); isKnown(e.number[baseMoneyField] + e.number[moneyField]) {
			inBase, local = inBase+math.Abs(e.number[baseMoneyField]), local+math.Abs(e.number[moneyField])/e.scale*unit
		}
	}
	stated := first.number[fxField]
	confirmed := agree(implied, stated, 0.01) || agree(implied*stated, 1, 0.01) || agree(implied, s.rates[code], 0.01)
	contradicted := !confirmed && (stated > 0 || s.rates[code] > 0 || inBase > 0) // the file's own rate stands, and the values are unexplained
	if valueIn != s.base && (valueIn == code || math.IsNaN(implied) || agree(implied, 1, rowTolerance) || contradicted) {
		s.setRate(code, inBase/local)
		if s.rates[code] == 0 && stated > 0 && !strings.Contains(first.table.term(fxField), "tobase") {
			s.warn("assumed-rate", "One %s is taken to be %g %s. If the file quotes it the other way round, set {fxRates}.", code, stated, s.base)
		}
		s.setRate(code, stated)
		return
	}
	if !confirmed && (valueIn == "" || agree(implied, 1, rowTolerance)) {
		s.warn("assumed-rate", "The values of the positions in %s seem to be in %s, at %.6g. If they are not, set {fxRates}.", code, s.base, implied)
	}
	s.setRate(code, implied)
	s.setRate(code, stated)
	for _, e := range entries {
		if e.scale = s.rateOf(e.Currency); e.isCash() && math.IsNaN(e.scale) && math.IsNaN(e.number[quantityField]) {
			e.Currency, e.scale = s.base, 1
		}
	}
}

// doubtCurrencies finds weights that take values in several currencies as if they were in one.
func (s *statement) doubtCurrencies(codes []string, byCurrency map[string][]*entry) {
	var wholes []float64
	for _, code := range codes {
		var values, weights float64
		for _, e := range byCurrency[code] {
			values, weights = values+e.number[moneyField]/e.scale, weights+e.number[weightField]
		}
		if whole := values / weights; isKnown(whole) && byCurrency[code][0].Price != 0 {
			wholes = append(wholes, whole)
		}
	}
	if len(wholes) > 1 && agree(slices.Min(wholes), slices.Max(wholes), 0.005) {
		s.warn("unreconciled", "The weights add up the values in %s as if they were one currency. If the file has converted its prices, "+
			"delete the column of currencies.", fault.List(codes))
	}
}
