package reader

import (
	"math"
	"slices"
	"strings"
)

var (
	// discountWords mark paper that pays no coupon.
	discountWords = setOf("bill bills tbill zero strip strips")
	frequencies   = map[string]int{
		"1": 1, "2": 2, "3": 3, "4": 4, "6": 6, "12": 12, "annual": 1, "annually": 1, "yearly": 1,
		"semi": 2, "semiannual": 2, "semiannually": 2, "halfyearly": 2, "quarterly": 4, "monthly": 12,
	}
)

// isSecurityNumber knows a CUSIP or an ISIN by its shape.
func isSecurityNumber(symbol string) bool {
	return (len(symbol) == 9 || len(symbol) == 12) && len(fold(symbol)) == len(symbol) && countDigits(symbol) >= 4 && isDigit(symbol[len(symbol)-1])
}

// bondTerms reads "ACME 4.25% 11/15/2034" and "T 4 1/4 11/15/34". The coupon is NaN where the text has none.
func bondTerms(text string) (coupon float64, maturity string) {
	words := strings.Fields(strings.ReplaceAll(strings.ReplaceAll(text, " %", "%"), "%", "% "))
	coupon = math.NaN()
	if at := slices.IndexFunc(words, func(word string) bool { return strings.HasSuffix(word, "%") }); at >= 0 {
		coupon = rateEndingAt(words, at)
	}
	for i, word := range words {
		if countDigits(word) == len(word) { // a number of six digits is too weak a sign here
			continue
		}
		day := dayOfWord(word)
		if day != "" && maturity == "" && math.IsNaN(coupon) && i > 0 {
			coupon = rateEndingAt(words, i-1)
		}
		maturity = max(maturity, day) // the others are dates of issue and of calls
	}
	if math.IsNaN(coupon) && mentions(text, discountWords) {
		coupon = 0
	}
	return coupon, maturity
}

// rateEndingAt reads a percentage such as "4.25" or "4 1/4" as a fraction.
func rateEndingAt(words []string, at int) float64 {
	const highest = 25
	number := func(word string) float64 {
		if x, how := parseNumber(strings.ReplaceAll(strings.TrimSuffix(word, "%"), ",", "."), '.'); how != 0 {
			return x
		}
		return math.NaN()
	}
	rate := number(words[at])
	if above, below, found := strings.Cut(words[at], "/"); found {
		if rate = number(above) / number(below); at > 0 && isNumber(words[at-1]) {
			rate += number(words[at-1])
		}
	}
	if rate < 0 || rate > highest {
		return math.NaN()
	}
	return rounded(rate / 100)
}

// describeBond fills what the columns leave open from the names. A maturity without a coupon would make it a bill,
// so the names give both or neither.
func (e *entry) describeBond() {
	e.Underlying = ""
	for _, text := range e.names {
		coupon, maturity := bondTerms(text)
		if math.IsNaN(e.number[couponField]) {
			e.number[couponField] = coupon
		}
		if e.Expiry == "" && isKnown(e.number[couponField]) {
			e.Expiry = maturity
		}
	}
	e.Coupon = orZero(e.number[couponField])
}

// sizeBond makes the quantity a face and the price one per 100, given the value over quantity times price.
func (e *entry) sizeBond(ratio float64) {
	const accrued = 0.08
	switch scale := math.Pow(10, math.Round(math.Log10(100*ratio))); {
	case !isKnown(ratio) || math.Abs(100*ratio/scale-1) > accrued:
	case e.Price < 2 && scale == 100: // the price is a fraction of the face
		e.Price = rounded(100 * e.Price)
	case e.Price > 300 && scale == 100: // that of one bond of 1,000
		e.Quantity, e.Price = 1000*e.Quantity, rounded(e.Price/10)
	case scale > 1:
		e.Quantity *= scale
	}
}
