package inspect

import (
	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// FitRow is a fitted model's risk at one confidence.
type FitRow struct {
	calculator.LawRow
	// SampleExpectile is the loss at the expectile of the changes themselves.
	SampleExpectile *float64 `json:"sampleExpectile,omitempty"`
	// VaRBand holds the ends of the 95% band that Bootstrap asks for.
	VaRBand []float64 `json:"varBand,omitempty"`
	// ESBand holds those of the band around the ES.
	ESBand []float64 `json:"esBand,omitempty"`
}

// LikelihoodRatio tests a model against a simpler one that it contains.
type LikelihoodRatio struct {
	// Against names the simpler model in words.
	Against string `json:"against"`
	// Freedom is the number of parameters that it lacks.
	Freedom int `json:"freedom"`
	diagnose.Diagnostic
}

// FitCurves holds the plots of a fit. All concern the standardised residuals.
type FitCurves struct {
	// Histogram has the centre and the density of each bar.
	Histogram wire.Curve `json:"histogram"`
	// Law samples the fitted law of the residuals.
	Law calculator.LawCurves `json:"law"`
	// QQ has the residuals' quantiles (y) against the fitted law's (x).
	QQ wire.Curve `json:"qq"`
	// NormalQQ has the same quantiles against a normal law's.
	NormalQQ wire.Curve `json:"normalQq"`
	// Autocorrelations are those of the residuals, from lag 1.
	Autocorrelations wire.Vector `json:"autocorrelations"`
	// SquaredAutocorrelations are those of their squares.
	SquaredAutocorrelations wire.Vector `json:"squaredAutocorrelations"`
	// UnfilteredAutocorrelations are those of the squared changes, before any filter.
	UnfilteredAutocorrelations wire.Vector `json:"unfilteredAutocorrelations"`
	// AutocorrelationBound is the size that 95% of autocorrelations stay within by chance.
	AutocorrelationBound float64 `json:"autocorrelationBound"`
}

// ThresholdRow is the evt forecast at one size of the tail.
type ThresholdRow struct {
	// TailShare is the share of the largest losses that is fitted.
	TailShare float64 `json:"tailShare"`
	// Exceedances is their number.
	Exceedances int `json:"exceedances"`
	// Threshold is the standardised loss that they exceed.
	Threshold float64 `json:"threshold"`
	// Xi is the fitted shape of the tail.
	Xi float64 `json:"xi"`
	// VaR has the next period's VaR at each confidence; a gap where that lies outside the tail.
	VaR wire.Vector `json:"var"`
}

// ComparisonRow is the fit of one mean, volatility and law.
type ComparisonRow struct {
	// Mean is the mean filter.
	Mean string `json:"mean"`
	// Volatility is the volatility filter.
	Volatility string `json:"volatility"`
	// Model is the law.
	Model string `json:"model"`
	// Parameters is the number of estimates.
	Parameters int `json:"parameters"`
	// LogLikelihood is that of the changes.
	LogLikelihood *float64 `json:"logLikelihood"`
	// AIC is Akaike's criterion; lower is better.
	AIC *float64 `json:"aic"`
	// BIC is Schwarz's criterion; lower is better.
	BIC *float64 `json:"bic"`
	// Reason says why the fit is missing.
	Reason string `json:"reason,omitempty"`
}
