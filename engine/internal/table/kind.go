package table

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// Hints is what a file says about a series, beyond its values.
type Hints struct {
	Name     string // the column's heading
	Context  string // units, descriptions and titles above it
	Percent  bool   // the values carry percent signs
	Currency bool   // the values carry currency signs
	Coded    bool   // the name is a statistical office's code, which says nothing of the unit
	Step     string // the distance between rows, where it is known
}

// GuessKind says what a series most likely holds. The values decide between levels, which stay near the value
// before, and changes, which do not; the words decide within each.
func GuessKind(values []float64, h Hints) string {
	v, name, context := profileOf(values), wordsOf(h.Name), wordsOf(h.Context)
	switch {
	case name.has("cum cumulative") && v.smooth:
		return Prices
	case NamesLosses(h.Name) && v.negative < 0.1 && !v.smooth:
		return Losses
	case name.has(pnlWords) || name.has(profitWords) && name.has(lossWords):
		return PnL
	case NamesLosses(h.Name) && v.changes():
		return Losses
	case v.changes() || name.has(returnWords) && !v.smooth && v.typical < 1:
		return kindOfChanges(v, h, name, context)
	case h.Currency:
		return Prices
	case saysBasisPoints(h.Name) || saysBasisPoints(h.Context) && !name.has(priceWords):
		return BasisPoints
	case h.Percent || soundsLikeRate(v, h, name, context):
		return Rates
	}
	return Prices
}

// NamesLosses tells whether a heading speaks of losses or claims, and not of profit too.
func NamesLosses(heading string) bool {
	name := wordsOf(heading)
	return name.has(lossWords) && !name.has(profitWords)
}

// largestFraction is the typical size of a return above which it is more likely in percent.
// Daily ones stay under 0.06 even for volatile assets; monthly and yearly ones run higher.
func largestFraction(step string) float64 {
	switch step {
	case "month", "quarter":
		return 0.2
	case "year":
		return 0.6
	}
	return 0.09
}

// Doubt says what else a series of a guessed kind might well be, where that would change its figures a hundredfold.
func Doubt(values []float64, h Hints, kind string) string {
	if kind == Prices && h.Coded && mayBeRate(profileOf(values), h) {
		return priceOrRate
	}
	if kind == Prices || h.Percent || strings.Contains(h.Name, "%") || wordsOf(h.Name+" "+h.Context).has(percentWords) {
		return ""
	}
	switch v, limit := profileOf(values), largestFraction(h.Step); {
	case kind == Returns && v.least < -1 && v.typical > limit/3 && !wordsOf(h.Name).has(logWords):
		return logOrPercent
	case v.count < 30:
	case kind == Returns && v.typical > 0.6*limit:
		return "returns as fractions, but they are large enough to be in percent"
	case kind == PercentReturns && v.least > -1 && v.typical < 3*limit && v.negative > 0:
		return "returns in percent, but they are small enough to be fractions"
	case kind == PercentReturns && v.typical > 50*limit:
		return "returns in percent, but they are large enough to be profits in money"
	case kind == Rates && v.typical < 0.1 && v.least > 0.005:
		return "rates in percent, but they are small enough to be fractions, which would need multiplying by 100"
	}
	return ""
}

const (
	priceOrRate  = "prices, but they are small enough to be rates or spreads in percent"
	logOrPercent = "log returns as fractions, but one is below -1, so they may be in percent"
)

// StandsAlone tells whether a doubt remains whatever the other series of the file are.
func StandsAlone(doubt string) bool { return doubt == priceOrRate }

// TooLowForFractions tells returns in percent that pass -1 from log returns that do so in one crash or spike.
func TooLowForFractions(values []float64, h Hints) bool {
	v := profileOf(values)
	return v.least < -1 && v.typical > largestFraction(h.Step)
}

func mayBeRate(v profile, h Hints) bool {
	all := wordsOf(h.Name + " " + h.Context)
	return v.typical <= highestRate && !h.Currency && !all.has(priceWords) && !all.has(exchangeCodes) && all.currencies() == 0
}

func kindOfChanges(v profile, h Hints, name, context words) string {
	limit := largestFraction(h.Step)
	switch {
	case h.Percent || name.has(percentWords) || strings.Contains(h.Name, "%"):
		if !h.Percent && v.typical < limit/3 && v.least > -0.5 && !strings.Contains(h.Name, "%") {
			return Returns // pct_change, as pandas calls fractions
		}
		return PercentReturns
	case h.Currency || name.has(profitWords) || v.typical > min(130*limit, 40) || v.least < -100:
		return PnL
	case v.typical > limit || context.has(percentWords) && v.typical > limit/9:
		return PercentReturns
	}
	return Returns
}

// Above highestRate, only a stated percent counts: funds are named after yields too.
const highestRate = 25

func soundsLikeRate(v profile, h Hints, name, context words) bool {
	switch {
	case name.has(priceWords) || name.currencies() >= 2:
		return false
	case name.has(percentWords) || context.has(percentWords) || strings.Contains(h.Name+h.Context, "%"):
		return v.typical < 100
	case v.typical > highestRate:
		return false
	case name.has(rateWords) || name.hasTenor():
		return true
	case context.has(priceWords) || context.currencies() >= 2 && !context.has(rateWords):
		return false
	case context.has(rateWords) || slices.ContainsFunc(context, isNamedRateCode) || context.has("bond") && context.hasTenor():
		return true
	}
	// A smooth series that stays below zero for long can only be a rate or a spread.
	return v.negative > 0.02 || (name.has("rate rates") || context.has("rate rates")) && name.currencies() == 0
}

// profile sums up the values that a series has.
type profile struct {
	negative float64 // the share below zero
	typical  float64 // the mean size of those that are not zero, less the largest hundredth and a spike
	least    float64
	smooth   bool // steps are small beside the spread of the values
	count    int
}

func (p profile) changes() bool {
	return !p.smooth && p.negative > 0.05 || p.count < 20 && p.negative > 0.2 && p.negative < 0.8
}

func profileOf(values []float64) profile {
	const sampled = 600
	p := profile{least: math.Inf(1)}
	var levels, moves, sizes []float64
	previous, stride, wait := math.NaN(), len(values)/sampled+1, 0
	for _, x := range values {
		if math.IsNaN(x) {
			continue
		}
		if x < 0 {
			p.negative++
		}
		if wait--; wait <= 0 || p.count < 20 {
			wait = stride
			levels = append(levels, x)
			if p.count > 0 {
				moves = append(moves, math.Abs(x-previous))
			}
			if x != 0 {
				sizes = append(sizes, math.Abs(x))
			}
		}
		if p.count, previous = p.count+1, x; x < p.least {
			p.least = x
		}
	}
	if len(moves) == 0 {
		return p
	}
	p.negative /= float64(p.count)
	p.typical = trimmedMean(withoutSpike(sizes))
	slices.Sort(levels)
	median := levels[len(levels)/2]
	for i, x := range levels {
		levels[i] = math.Abs(x - median)
	}
	// Independent values step by about √2 times their distance from the median; a random walk by far less.
	p.smooth = trimmedMean(moves) <= 0.5*trimmedMean(levels)
	return p
}

// withoutSpike drops the rise and fall of one spike from a short run of fractions, where trimming would leave them in.
func withoutSpike(sizes []float64) []float64 {
	const trimsTwo, spike, calm = 200, 0.5, 0.05
	slices.Sort(sizes)
	n := len(sizes)
	if n < 10 || n >= trimsTwo || sizes[n/2] > calm {
		return sizes
	}
	for len(sizes) > n-2 && sizes[len(sizes)-1] > spike {
		sizes = sizes[:len(sizes)-1]
	}
	return sizes
}

func trimmedMean(xs []float64) float64 {
	slices.Sort(xs)
	xs = xs[:len(xs)-len(xs)/100]
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	return sum / float64(max(len(xs), 1))
}

type words []string

// wordsOf splits a label at everything but letters and digits, and where a capital follows a small letter.
func wordsOf(label string) words {
	var spaced strings.Builder
	previous := ' '
	for _, r := range strings.NewReplacer("P&L", "pnl", "p&l", "pnl", "P/L", "pnl", "PnL", "pnl", "P & L", "pnl").Replace(label) {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// has looks for any of a list of words. A word that ends in * is a stem, and one that also starts with * may stand anywhere.
func (w words) has(list string) bool {
	for known := range strings.FieldsSeq(list) {
		stem, open := strings.CutSuffix(known, "*")
		stem, inner := strings.CutPrefix(stem, "*")
		for _, word := range w {
			if word == stem || open && strings.HasPrefix(word, stem) || inner && strings.Contains(word, stem) {
				return true
			}
		}
	}
	return false
}

// currencies counts the currency codes, also where two are run together.
func (w words) currencies() int {
	const majors = " usd eur gbp jpy chf cad aud nzd cny sek nok dkk pln inr brl mxn "
	codes := 0
	for _, word := range w {
		for ; len(word)%3 == 0 && word != "" && strings.Contains(majors, " "+word[:3]+" "); word = word[3:] {
			codes++
		}
	}
	return codes
}

// hasTenor finds a rate's code, or a term such as "10 Yr". Alone, "MO" is a ticker.
func (w words) hasTenor() bool {
	for i, word := range w {
		if isRateCode(word) || i > 0 && len(w[i-1]) <= 2 && unicode.IsDigit(rune(w[i-1][0])) && (words{word}).has("yr mo wk year month") {
			return true
		}
	}
	return false
}

// isNamedRateCode leaves out bare tenors, which in a file's name ("acme_5y") give the length of the history.
func isNamedRateCode(word string) bool {
	return strings.IndexFunc(word, unicode.IsDigit) >= 2 && isRateCode(word)
}

// isRateCode knows tenors (10y, y10, 3mo, us10y) and series codes that are a stem and a tenor (dgs10, usgg10yr).
func isRateCode(word string) bool {
	start := strings.IndexFunc(word, unicode.IsDigit)
	if start < 0 {
		return false
	}
	stem, unit := word[:start], strings.TrimLeftFunc(word[start:], unicode.IsDigit)
	if len(word)-len(stem)-len(unit) > 3 {
		return false
	}
	if len(stem) <= 2 && (words{unit}).has("y yr yrs year years mo mth wk") || stem == "" && unit == "m" {
		return true
	}
	return unit == "" && (stem == "y" || stem == "m") || (words{stem}).has("dgs gs dtb tb dfii dswp usgg gdbr gukg gjgb sveny mortgage") ||
		stem == "t" && strings.HasPrefix(unit, "y")
}

const (
	lossWords     = "loss losses claim claims severity verlust* schaden* perte pertes sinistre* pérdida* perdida* siniestro* perdita perdite perda perdas"
	profitWords   = "profit* gain gains gewinn* ganancia* lucro"
	pnlWords      = "pnl guv"
	returnWords   = "return returns ret rets logret* rendite* rendement* rendimiento* retorno* rentabilidad*"
	logWords      = "log ln logret* logarithm*"
	exchangeCodes = "dex*"
	percentWords  = "percent* pct perc prozent* pourcent* porcent* pcpa"
	priceWords    = "price prices exchange fx currency etf fund nav wechselkurs* devisenkurs* *referenzkurs* cambio câmbio"
	rateWords     = "yield yields yld interest libor euribor* sofr sonia estr eonia saron tona fedfunds dff effr dprime tbill " +
		"treasury spread oas tnx tyx fvx irx riflg* rifsp* iud* *zins* *rendite* taux tasa tasas taxa tasso rendement rendimiento " +
		"rendimento selic cdi wibor *收益率* *利率* *金利* *利回り*"
)
