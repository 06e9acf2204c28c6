package engine

import "github.com/tailgauge/tailgauge/engine/internal/book"

// BookRiskResult holds a book's value, Greeks and risk, all in money.
type BookRiskResult struct {
	// Observations is the number of past changes used.
	Observations int `json:"observations"`
	// AsOf is the valuation date; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// HistoryEnd is the last date of the history.
	HistoryEnd string `json:"historyEnd,omitempty"`
	// Horizon is the number of periods ahead.
	Horizon int `json:"horizon"`
	// Step is the length of a period: day, week, month, or period where it is unknown.
	Step string `json:"step"`
	// Rate is the interest rate used.
	Rate float64 `json:"rate"`
	// Value is the book's worth at model prices; null when only Greeks are given.
	Value *float64 `json:"value"`
	// Reason says why the value is null.
	Reason string `json:"reason,omitempty"`
	// Decay is the profit over the horizon from theta alone.
	Decay float64 `json:"decay"`
	// Lead is the model to rely on, against which the gaps are measured.
	Lead string `json:"lead"`
	// Rows hold each model's figures at each confidence.
	Rows []BookRow `json:"rows"`
	// Models presents the models of the rows.
	Models []ModelInfo `json:"models"`
	// Greeks are the whole book's sensitivities; those to a volatility are per point.
	Greeks Greeks `json:"greeks"`
	// Factors describes the series that move the book.
	Factors []BookFactor `json:"factors"`
	// Positions holds each position as it was priced.
	Positions []PricedPosition `json:"positions,omitempty"`
	// ImpliedRates holds the rate that each call-put pair with prices and vols implies.
	ImpliedRates []ImpliedRate `json:"impliedRates,omitempty"`
	// Charts holds the curves, if the request asked for them.
	Charts *BookCharts `json:"charts,omitempty"`
	// Notes state what was assumed.
	Notes []string `json:"notes"`
	Record
}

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
	// VaRGap is the VaR less the lead's, as a fraction of the lead's.
	VaRGap *float64 `json:"varGap,omitempty"`
	// ESGap is the ES less the lead's, as a fraction of the lead's.
	ESGap *float64 `json:"esGap,omitempty"`
	// Contributions splits the ES between the positions, or between the factors and then time if only Greeks are given.
	Contributions Vector `json:"contributions,omitempty"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
}

// BookFactor is a series that moves a book.
type BookFactor struct {
	// Name is the series' name.
	Name string `json:"name"`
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

// PricedPosition is a position with its defaults filled in, and its value and Greeks in money.
type PricedPosition struct {
	Position
	// Line is its place in the request's book, from 1.
	Line int `json:"line"`
	// Label describes it in a few words.
	Label string `json:"label"`
	// Implied marks a vol that was implied from the price.
	Implied bool `json:"implied,omitempty"`
	// ModelPrice is the price of one unit.
	ModelPrice float64 `json:"modelPrice"`
	// Value is quantity × multiplier × model price.
	Value float64 `json:"value"`
	// Delta is the profit per unit rise of the underlying.
	Delta float64 `json:"delta"`
	// Gamma is the change of delta per unit rise of the underlying.
	Gamma float64 `json:"gamma"`
	// Vega is the profit per point of volatility.
	Vega float64 `json:"vega"`
	// Theta is the profit per year from the passing of time.
	Theta float64 `json:"theta"`
	// Contribution is its part of the lead's ES at the highest confidence.
	Contribution *float64 `json:"contribution,omitempty"`
}

// ImpliedRate is the interest rate at which a call and a put come closest to their prices.
type ImpliedRate = book.ImpliedRate

// BookCharts holds the curves that explain a book's risk.
type BookCharts struct {
	// Profit holds the centres of the bins of the densities.
	Profit Vector `json:"profit"`
	// Densities holds each model's mean density in each bin.
	Densities map[string]Vector `json:"densities"`
	// Profiles show the profit as all prices move together (for several), then as each of the 20 riskiest moves alone.
	Profiles []BookProfile `json:"profiles"`
}

// BookProfile is the profit over the horizon as a function of spot and volatility.
type BookProfile struct {
	// Factor names the price that moves; absent when all move by the same share.
	Factor string `json:"factor,omitempty"`
	// Relative says that moves are fractions of the spot, and not in the factor's own units.
	Relative bool `json:"relative"`
	// Moves are the moves of the spot.
	Moves Vector `json:"moves"`
	// Exact is the profit by repricing at each move; absent when only Greeks are given.
	Exact Vector `json:"exact,omitempty"`
	// Quadratic is the profit by delta, gamma and theta at each move.
	Quadratic Vector `json:"quadratic"`
	// StressMoves are the moves of the spot across the stress grid.
	StressMoves Vector `json:"stressMoves,omitempty"`
	// StressVols are the changes of volatility down the stress grid, in points.
	StressVols Vector `json:"stressVols,omitempty"`
	// Stress is the profit by repricing: a row for each change of volatility.
	Stress []Vector `json:"stress,omitempty"`
}
