// Package book prices stocks and European options, and turns the history of their factors into laws of profit.
package book

// The types of position.
const (
	Stock = "stock"
	Call  = "call"
	Put   = "put"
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
}

// Greeks are the sensitivities of a book, in money.
type Greeks struct {
	// Factors names the series that move the book.
	Factors []string `json:"factors"`
	// Delta is the profit per unit rise of each factor.
	Delta []float64 `json:"delta"`
	// Gamma is the symmetric matrix of second derivatives (default zero).
	Gamma [][]float64 `json:"gamma,omitempty"`
	// Theta is the profit per year from the passing of time.
	Theta float64 `json:"theta,omitempty"`
}
