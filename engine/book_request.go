package engine

import "github.com/tailgauge/tailgauge/engine/internal/book"

type (
	// Position is one line of a book: a stock or a European option.
	Position = book.Position
	// Greeks are the sensitivities of a book, in money.
	Greeks = book.Greeks
)

// OptionBook says what a desk holds: positions, or its own Greeks.
type OptionBook struct {
	// Book lists the positions.
	Book []Position `json:"book,omitempty"`
	// Portfolio picks one portfolio from a book that holds several; "*" sums them all.
	Portfolio string `json:"portfolio,omitempty"`
	// Rate is the continuously compounded yearly interest rate, as a fraction (default 0).
	Rate float64 `json:"rate,omitempty"`
	// AsOf is the valuation date (default the last date of the history).
	AsOf string `json:"asOf,omitempty"`
	// Spots gives today's price of an underlying (default a stock row's price, else the last in the history).
	Spots map[string]float64 `json:"spots,omitempty"`
	// Greeks gives the book's sensitivities, in place of its positions.
	Greeks *Greeks `json:"greeks,omitempty"`
	// DailyGreeks names series of the data that hold each day's sensitivities and profit, in place of positions.
	DailyGreeks *DailyGreeks `json:"dailyGreeks,omitempty"`
}

// DailyGreeks names the series that record a traded book. The Greeks of one day's close forecast the next day's profit.
type DailyGreeks struct {
	// Factors names the series that move the book.
	Factors []string `json:"factors"`
	// Delta names the series of each factor's delta.
	Delta []string `json:"delta"`
	// Gamma names the series of each second derivative, as a symmetric matrix; an empty name is zero.
	Gamma [][]string `json:"gamma,omitempty"`
	// Theta names the series of the profit per year from the passing of time.
	Theta string `json:"theta,omitempty"`
	// Outcome names the series of each day's profit; a backtest needs it.
	Outcome string `json:"outcome,omitempty"`
}

// BookRiskRequest asks for the VaR and ES of a book.
type BookRiskRequest struct {
	History
	OptionBook
	Forecasting
	// Charts adds the densities, the profit against each spot, and the stress grid.
	Charts bool `json:"charts,omitempty"`
}

// given reports whether a request holds a book in any form.
func (b OptionBook) given() bool { return b.Book != nil || b.Greeks != nil || b.DailyGreeks != nil }
