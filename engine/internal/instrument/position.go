package instrument

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Position is one line of a book.
type Position struct {
	// Portfolio names the portfolio that the line belongs to, where a book holds several.
	Portfolio string `json:"portfolio,omitempty"`
	// Name is what people call it; it labels the line in place of its terms.
	Name string `json:"name,omitempty"`
	// Underlying names the series of the price, or for a dv01 of the rate. Cash and bonds have none.
	Underlying string `json:"underlying,omitempty"`
	// Type is stock, cash, future, bond, dv01, call or put.
	Type string `json:"type"`
	// Quantity is the number held, negative for a short: for cash the amount, for a bond its face, for a dv01 the money lost per basis point of rise.
	Quantity float64 `json:"quantity"`
	// Currency is that of its prices: an ISO code, or GBp, ZAc and the like for hundredths (default the base currency).
	Currency string `json:"currency,omitempty"`
	// Strike is an option's strike price.
	Strike float64 `json:"strike,omitempty"`
	// Expiry is an option's last day or a bond's maturity, as an ISO date.
	Expiry string `json:"expiry,omitempty"`
	// Vol is an option's yearly volatility as a fraction; without it, the price implies one.
	Vol float64 `json:"vol,omitempty"`
	// Price is the market price of one unit; a stock's sets the spot of its underlying, and a bond's is clean and per 100.
	Price float64 `json:"price,omitempty"`
	// Multiplier is the number of units in one contract (default 1; a future must have one).
	Multiplier float64 `json:"multiplier,omitempty"`
	// Yield is the underlying's continuous dividend yield, as a fraction.
	Yield float64 `json:"yield,omitempty"`
	// VolSeries names a series in points whose changes move the option's volatility.
	VolSeries string `json:"volSeries,omitempty"`
	// VolDays is the tenor of that series in days, 30 for the VIX; its changes are then scaled to the option's.
	VolDays float64 `json:"volDays,omitempty"`
	// Style is an option's: european (default) or american.
	Style string `json:"style,omitempty"`
	// Coupon is a bond's yearly coupon, as a fraction of its face.
	Coupon float64 `json:"coupon,omitempty"`
	// Frequency is the number of a bond's coupons in a year: 1, 2 (default), 3, 4, 6 or 12.
	Frequency int `json:"frequency,omitempty"`
	// SpreadSeries names a series in percent whose changes move a bond's yield, beside the curve's.
	SpreadSeries string `json:"spreadSeries,omitempty"`
	// Proxy names a series that stands in for the underlying before its history begins, or where it has none.
	Proxy string `json:"proxy,omitempty"`
	// Tags classify it, as in {"sector": "Energy"}.
	Tags *Tags `json:"tags,omitempty"`
}

// Tags give a position a value under each of some headings. A Position points to them, so that it can be compared.
type Tags map[string]string

// Label describes a position in a few words.
func (p Position) Label() string {
	quantity := plain(p.Quantity)
	if size := math.Abs(p.Quantity); size >= 1e4 && size < 1e15 {
		quantity = map[bool]string{true: "-"}[p.Quantity < 0] + table.Whole(int(math.Round(size)))
	}
	words := []string{quantity, p.Underlying}
	switch p.Type {
	case Stock, Future, DV01:
		words = append(words, p.Type)
	case Cash:
		words = []string{quantity, p.Currency, p.Type}
	case Bond:
		words = append(words, plain(100*p.Coupon)+"%", p.Type, p.Expiry)
	default:
		if p.Strike != 0 {
			words = append(words, plain(p.Strike))
		}
		words = append(words, p.Type, p.Expiry)
	}
	return strings.Join(strings.Fields(cmp.Or(strings.TrimSpace(p.Name), strings.Join(words, " "))), " ")
}

// plain writes a number as people do: to ten digits, with no exponent in any usual range.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }

func (p *Position) clearOptionTerms() {
	p.Strike, p.Expiry, p.Vol, p.VolSeries, p.VolDays, p.Style = 0, "", 0, "", 0, ""
}
