package report

import (
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// BookRow is one model's figures at one confidence, positive for a loss.
type BookRow struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Confidence is the level.
	Confidence float64 `json:"confidence"`
	// VaR is the loss that is exceeded with probability 1 − confidence.
	VaR *float64 `json:"var"`
	// ES is the mean loss beyond the VaR.
	ES *float64 `json:"es"`
	// VaRLow is the lower end of a simulated VaR's 95% interval.
	VaRLow *float64 `json:"varLow,omitempty"`
	// VaRHigh is the upper end of that interval.
	VaRHigh *float64 `json:"varHigh,omitempty"`
	// ESError is the standard error of a simulated ES.
	ESError *float64 `json:"esError,omitempty"`
	// VaRGap is the VaR less the reference method's, as a fraction of that.
	VaRGap *float64 `json:"varGap,omitempty"`
	// ESGap is the ES less the reference method's, as a fraction of that.
	ESGap *float64 `json:"esGap,omitempty"`
	// Contributions splits the ES between the positions, or between the factors and then time if only Greeks are given.
	Contributions wire.Vector `json:"contributions,omitempty"`
	// After holds the figures with the trades, if there are any.
	After *After `json:"after,omitempty"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
}

// BookFactor is a series that moves a book.
type BookFactor struct {
	// Name is the series' name.
	Name string `json:"name"`
	// Class is price, exchange-rate, interest-rate or volatility.
	Class string `json:"class"`
	// Volatility marks a series that moves options' volatilities, in points.
	Volatility bool `json:"volatility,omitempty"`
	// Spot is the level used for today; absent where there is none.
	Spot *float64 `json:"spot,omitempty"`
	// Last is the last level in the history; absent for a series of returns.
	Last *float64 `json:"last,omitempty"`
	// Delta is the book's profit per unit rise of the factor.
	Delta float64 `json:"delta"`
	// Gamma is the change of that delta per unit rise of the factor.
	Gamma float64 `json:"gamma"`
	// Deviation is the standard deviation of one period's move.
	Deviation float64 `json:"deviation"`
	// ExcessKurtosis is that of the moves; 0 for a normal law.
	ExcessKurtosis float64 `json:"excessKurtosis"`
	// Bandwidth is that of the kernel estimate of one period's move.
	Bandwidth float64 `json:"bandwidth"`
	// Slope is the mean move per unit of normal score over one period, which Delta-Gamma-Q uses for the deviation.
	Slope float64 `json:"slope"`
}

// PricedPosition is a position with its defaults filled in, and its value and Greeks in the base currency.
type PricedPosition struct {
	instrument.Position
	// Series names those that it depends on, with commas between.
	Series string `json:"series,omitempty"`
	// Group is its own under groupBy.
	Group string `json:"group,omitempty"`
	// Line is its place in the request's book, from 1.
	Line int `json:"line"`
	// Label describes it in a few words.
	Label string `json:"label"`
	// Implied marks a vol that was implied from the price.
	Implied bool `json:"implied,omitempty"`
	// ModelPrice is the price of one unit in its own currency; for a bond, dirty and per 100.
	ModelPrice float64 `json:"modelPrice"`
	// FXRate is what one unit of its currency is worth in the base currency; absent where that is 1.
	FXRate float64 `json:"fxRate,omitempty"`
	// BondYield is a bond's yield, as a fraction.
	BondYield *float64 `json:"bondYield,omitempty"`
	// Spread is the part of that yield which is over the curve.
	Spread *float64 `json:"spread,omitempty"`
	// Beta is its underlying's slope on the proxy, where a short history was filled in.
	Beta *float64 `json:"beta,omitempty"`
	// Value is quantity × multiplier × model price, in the base currency.
	Value float64 `json:"value"`
	// Delta is the profit per unit rise of the underlying, or per point of a bond's yield.
	Delta float64 `json:"delta"`
	// Gamma is the change of delta per unit rise of the underlying.
	Gamma float64 `json:"gamma"`
	// Vega is the profit per point of volatility.
	Vega float64 `json:"vega"`
	// Theta is the profit per year from the passing of time.
	Theta float64 `json:"theta"`
	// Contribution is its part of the lead's ES at the highest confidence.
	Contribution *float64 `json:"contribution,omitempty"`
	// ESWithout is that ES with the position sold.
	ESWithout *float64 `json:"esWithout,omitempty"`
}

// BookCharts holds the curves that explain a book's risk.
type BookCharts struct {
	// Profit holds the centres of the bins of the densities.
	Profit wire.Vector `json:"profit"`
	// Densities holds each model's mean density in each bin.
	Densities map[string]wire.Vector `json:"densities"`
	// Profiles show the profit as all prices move together (for several), then as each of the 20 riskiest moves alone.
	Profiles []valuation.BookProfile `json:"profiles"`
}
