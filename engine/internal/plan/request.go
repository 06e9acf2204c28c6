package plan

import (
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// History says which rows of a table to use, and how to difference them.
type History struct {
	// Data is the table of series.
	Data *table.Table `json:"data,omitempty"`
	// Kind overrides what the values are taken to be: prices, returns, percent-returns, rates, basis-points, percent-rates, pnl or losses.
	Kind string `json:"kind,omitempty"`
	// From is the first date to use, inclusive.
	From string `json:"from,omitempty"`
	// To is the last date to use, inclusive.
	To string `json:"to,omitempty"`
	// Last keeps only this many of the newest changes.
	Last int `json:"last,omitempty"`
	// Changes is how levels are differenced: simple (default for prices), log or absolute.
	Changes string `json:"changes,omitempty"`
	// Splits divide a series' prices before a date by a ratio.
	Splits *Splits `json:"splits,omitempty"`
	// Backfill fills in each holding's prices before they begin, from the full series that is most correlated with them.
	Backfill bool `json:"backfill,omitempty"`
}

// Splits is a list of them. A History points to it, so that it can be compared.
type Splits []table.Split

// Holding says what is held: one series, or several with weights.
type Holding struct {
	// Series names the series to use; several alone mean equal weights.
	Series []string `json:"series,omitempty"`
	// Weights gives each series of a portfolio its weight, of any sign and any sum.
	Weights map[string]float64 `json:"weights,omitempty"`
	// Units is what the weights count: fractions (default), percent, money or shares.
	Units string `json:"units,omitempty"`
	// Value is the position's worth in money; negative for a short.
	Value float64 `json:"value,omitempty"`
	// DV01 is, for rates, the money lost per basis point of rise; negative reverses the side.
	DV01 float64 `json:"dv01,omitempty"`
}

// Fitting says how models are fitted.
type Fitting struct {
	// Mean is the mean filter: zero, constant, ar1 (default) or arma11.
	Mean string `json:"mean,omitempty"`
	// Volatility is the volatility filter: constant, ewma, garch (default), gjr, egarch or aparch.
	Volatility string `json:"volatility,omitempty"`
	// Decay is the weight that ewma keeps on the last variance (default 0.94).
	Decay float64 `json:"decay,omitempty"`
	// Order is the highest term of the Gram-Charlier laws: 4 (default), 6 or 8.
	Order int `json:"order,omitempty"`
	// TailShare is the share of the largest losses that evt fits (default 0.1).
	TailShare float64 `json:"tailShare,omitempty"`
	// Correlation is how a portfolio's correlation moves: constant (default) or dcc.
	Correlation string `json:"correlation,omitempty"`
	// Estimation is how a portfolio model is fitted: moments (default) or ml for mgc's margins (also gc-mm, gc-ml), or joint.
	Estimation string `json:"estimation,omitempty"`
	// Marginal is the single-series model of each asset under a copula (default student-t).
	Marginal string `json:"marginal,omitempty"`
	// Quantile is the rule for the historical models' VaR: lower (default), upper as in Hull, or interpolated as in a spreadsheet.
	Quantile string `json:"quantile,omitempty"`
}

// Forecasting says which figures to compute.
type Forecasting struct {
	// Models names the models to use; lead stands for the one that leads by default.
	Models []string `json:"models,omitempty"`
	// Confidences are the levels, each between 0.5 and 1 (default 0.95, 0.975, 0.99).
	Confidences []float64 `json:"confidences,omitempty"`
	// Horizon is the number of periods ahead (default 1).
	Horizon int `json:"horizon,omitempty"`
	// Paths is the size of a simulation (default 100000).
	Paths int `json:"paths,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
}

// OptionBook says what a book holds: positions, or its own Greeks.
type OptionBook struct {
	// Book lists the positions.
	Book []instrument.Position `json:"book,omitempty"`
	// Portfolio picks one portfolio from a book that holds several; "*" sums them all.
	Portfolio string `json:"portfolio,omitempty"`
	// BaseCurrency is the ISO code of the results (default the one currency that every position names).
	BaseCurrency string `json:"baseCurrency,omitempty"`
	// FX says which pair a series quotes, as in {"cable": "GBPUSD"} for dollars per pound. Names such as EURUSD=X need no entry.
	FX map[string]string `json:"fx,omitempty"`
	// FXRates gives the base currency's units per unit of a currency that has no history, which then carries no risk.
	FXRates map[string]float64 `json:"fxRates,omitempty"`
	// YieldCurves gives each currency's yield series with their tenors in years (default the series with names such as DGS10 or y10).
	YieldCurves map[string]map[string]float64 `json:"yieldCurves,omitempty"`
	// Unmodelled says what becomes of positions that cannot be modelled: refuse (default) or exclude.
	Unmodelled string `json:"unmodelled,omitempty"`
	// Hold is what a backtest keeps the same on each past day: exposures, or quantities (default for stocks and European options alone).
	Hold string `json:"hold,omitempty"`
	// Rate is the continuously compounded yearly interest rate, as a fraction (default 0).
	Rate float64 `json:"rate,omitempty"`
	// AsOf is the valuation date (default the last date of the history).
	AsOf string `json:"asOf,omitempty"`
	// Spots gives today's price of an underlying (default a stock row's price, else the last in the history).
	Spots map[string]float64 `json:"spots,omitempty"`
	// AssumeVol, if false, leaves out the volatility risk that the blend assumes for options with no volSeries.
	AssumeVol *bool `json:"assumeVol,omitempty"`
	// Greeks gives the book's sensitivities, in place of its positions.
	Greeks *instrument.Greeks `json:"greeks,omitempty"`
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

// HasBook reports whether a request holds a book in any form.
func (r *Request) HasBook() bool { return r.Book != nil || r.Greeks != nil || r.DailyGreeks != nil }
