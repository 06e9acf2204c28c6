package instrument

import (
	"strconv"
	"strings"
)

// Position is one line of a book.
type Position struct {
	// Portfolio names the portfolio that the line belongs to, where a book holds several.
	Portfolio string `json:"portfolio,omitempty"`
	// Underlying names the series of the stock's price.
	Underlying string `json:"underlying"`
	// Type is stock, call or put.
	Type string `json:"type"`
	// Quantity is the number held; negative for a short.
	Quantity float64 `json:"quantity"`
	// Strike is an option's strike price.
	Strike float64 `json:"strike,omitempty"`
	// Expiry is an option's last day, as an ISO date.
	Expiry string `json:"expiry,omitempty"`
	// Vol is an option's yearly volatility as a fraction; without it, the price implies one.
	Vol float64 `json:"vol,omitempty"`
	// Price is the market price of one unit; a stock's sets the spot of its underlying.
	Price float64 `json:"price,omitempty"`
	// Multiplier is the number of units in one contract (default 1).
	Multiplier float64 `json:"multiplier,omitempty"`
	// Yield is the underlying's continuous dividend yield, as a fraction.
	Yield float64 `json:"yield,omitempty"`
	// VolSeries names a series in points whose changes move the option's volatility.
	VolSeries string `json:"volSeries,omitempty"`
	// VolDays is the tenor of that series in days, 30 for the VIX; its changes are then scaled to the option's.
	VolDays float64 `json:"volDays,omitempty"`
}

// Label describes a position in a few words.
func (p Position) Label() string {
	words := []string{plain(p.Quantity), p.Underlying}
	if p.Type != Stock && p.Strike != 0 {
		words = append(words, plain(p.Strike))
	}
	words = append(words, p.Type)
	if p.Type != Stock {
		words = append(words, p.Expiry)
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// plain writes a number as people do: to ten digits, with no exponent in any usual range.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
