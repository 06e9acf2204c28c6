package report

import "github.com/tailgauge/tailgauge/engine/internal/wire"

// RiskRow is one model's figures at one confidence. They are positive for a loss.
type RiskRow struct {
	// Model is the model's name in requests.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Confidence is the level.
	Confidence float64 `json:"confidence"`
	// VaR is the loss exceeded with probability 1 − confidence.
	VaR *float64 `json:"var"`
	// ES is the mean loss in those cases.
	ES *float64 `json:"es"`
	// VaRAmount is the VaR in money; null without a value.
	VaRAmount *float64 `json:"varAmount"`
	// ESAmount is the ES in money; null without a value.
	ESAmount *float64 `json:"esAmount"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
	// Lead marks the model to use until a backtest says otherwise.
	Lead bool `json:"lead,omitempty"`
	// VaRError is the standard error of a simulated VaR.
	VaRError *float64 `json:"varError,omitempty"`
	// ESError is the standard error of a simulated ES.
	ESError *float64 `json:"esError,omitempty"`
	// VaROutside marks a VaR outside its bootstrap interval.
	VaROutside bool `json:"varOutside,omitempty"`
	// ESOutside marks an ES outside its bootstrap interval.
	ESOutside bool `json:"esOutside,omitempty"`
	// Contributions split a portfolio's figures between its series, and add up to them.
	Contributions []Contribution `json:"contributions,omitempty"`
	PortfolioRow
	// Term holds the figures by horizon, on request.
	Term []TermPoint `json:"term,omitempty"`
}

// Contribution is one series' share of a portfolio's figures.
type Contribution struct {
	// Series is its name.
	Series string `json:"series"`
	// VaR is its share of the VaR.
	VaR *float64 `json:"var"`
	// ES is its share of the ES.
	ES *float64 `json:"es"`
	// VaRAmount is its share of the VaR in money.
	VaRAmount *float64 `json:"varAmount,omitempty"`
	// ESAmount is its share of the ES in money.
	ESAmount *float64 `json:"esAmount,omitempty"`
}

// TermPoint is a model's figures at one horizon.
type TermPoint struct {
	// Horizon is the number of periods.
	Horizon int `json:"horizon"`
	// VaR is the model's own.
	VaR *float64 `json:"var"`
	// ES is the model's own.
	ES *float64 `json:"es"`
	// RootVaR is the one-period VaR times the square root of the horizon, for comparison only.
	RootVaR *float64 `json:"rootVar"`
	// RootES is the one-period ES scaled in the same way.
	RootES *float64 `json:"rootEs"`
}

// StressedRisk is the plain historical figures of the worst stretch of the history.
type StressedRisk struct {
	// From is the date of its first change; absent for undated data.
	From string `json:"from,omitempty"`
	// To is the date of its last change.
	To string `json:"to,omitempty"`
	// Observations is its length.
	Observations int `json:"observations"`
	// Rows holds one row per confidence.
	Rows []RiskRow `json:"rows"`
}

// RiskInterval is the 95% percentile bootstrap interval of an empirical model's figures.
type RiskInterval struct {
	// Model is historical, which filtered models are held to, or plain-historical, for the plain ones.
	Model string `json:"model"`
	// Confidence is the level of the figures.
	Confidence float64 `json:"confidence"`
	// VaR is the empirical VaR.
	VaR float64 `json:"var"`
	// VaRLow is the lower end for it.
	VaRLow float64 `json:"varLow"`
	// VaRHigh is the upper end for it.
	VaRHigh float64 `json:"varHigh"`
	// ES is the empirical ES.
	ES float64 `json:"es"`
	// ESLow is the lower end for it.
	ESLow float64 `json:"esLow"`
	// ESHigh is the upper end for it.
	ESHigh float64 `json:"esHigh"`
}

// RiskCurves is what the charts need. All of it is of the position's profit.
type RiskCurves struct {
	// Histogram is of past shocks rescaled to the next period's volatility; over a longer horizon, of paths drawn from them.
	Histogram wire.Curve `json:"histogram"`
	// Grid holds the profits at which the densities are given.
	Grid wire.Vector `json:"grid"`
	// Densities holds one line per model that has a law.
	Densities []ModelDensity `json:"densities"`
	// Dates are those of the changes; absent for undated data.
	Dates []string `json:"dates,omitempty"`
	// Changes are the position's past profits.
	Changes wire.Vector `json:"changes"`
	// Mean is the filter's expectation of each change.
	Mean wire.Vector `json:"mean"`
	// Deviation is the filter's volatility for each change.
	Deviation wire.Vector `json:"deviation"`
}

// ModelDensity is a model's density on the grid.
type ModelDensity struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Density holds one value per point of the grid.
	Density wire.Vector `json:"density"`
}

// PortfolioRisk describes a portfolio's holdings.
type PortfolioRisk struct {
	// Series names the holdings.
	Series []string `json:"series"`
	// Weights are those used, in the same order: fractions of the value, or units held under absolute changes.
	Weights wire.Vector `json:"weights"`
	// Correlations are those of the holdings' filtered shocks for the next period, row by row; given with standAlone.
	Correlations []wire.Vector `json:"correlations,omitempty"`
}

// PortfolioRow is what a portfolio adds to a model's figures.
type PortfolioRow struct {
	// Approximate marks contributions that borrow the shares of historical simulation.
	Approximate bool `json:"approximate,omitempty"`
	// NegativeMass is the mass of the region where an additive joint density is negative.
	NegativeMass *float64 `json:"negativeMass,omitempty"`
	// StandAlone holds each holding's figures by itself, on request.
	StandAlone []Contribution `json:"standAlone,omitempty"`
	// Diversification is the sum of the stand-alone figures less the portfolio's.
	Diversification *Benefit `json:"diversification,omitempty"`
}

// Benefit is the risk that holding assets together saves.
type Benefit struct {
	// VaR is the saving in VaR, which can be negative.
	VaR *float64 `json:"var"`
	// ES is the saving in ES.
	ES *float64 `json:"es"`
	// VaRAmount is the saving in VaR, in money.
	VaRAmount *float64 `json:"varAmount,omitempty"`
	// ESAmount is the saving in ES, in money.
	ESAmount *float64 `json:"esAmount,omitempty"`
}

// Allocation is a set of weights with its figures.
type Allocation struct {
	// Weights add up to 1.
	Weights map[string]float64 `json:"weights"`
	RiskRow
}

// WeightSweep is the risk against one series' weight.
type WeightSweep struct {
	// Series is the one whose weight moves.
	Series string `json:"series"`
	// Weights are its weights, from 0 to 1.
	Weights wire.Vector `json:"weights"`
	// VaR is the portfolio's at each; a gap where the model gives none.
	VaR wire.Vector `json:"var"`
	// ES is the portfolio's at each.
	ES wire.Vector `json:"es"`
}
