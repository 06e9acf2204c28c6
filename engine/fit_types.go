package engine

// FitRequest asks for one model's parameters and diagnostics.
type FitRequest struct {
	History
	Holding
	Fitting
	// Model names the model (default gc-ml, or evt above 99.5%).
	Model string `json:"model,omitempty"`
	// Confidences are the levels, each between 0.5 and 1 (default 0.95, 0.975, 0.99).
	Confidences []float64 `json:"confidences,omitempty"`
	Scoring
	// Compare asks for the table of every mean, volatility and law by log-likelihood and AIC.
	Compare bool `json:"compare,omitempty"`
	// Bootstrap asks for a 95% band around the forecast, from this many refits (100 to 10000).
	Bootstrap int `json:"bootstrap,omitempty"`
	// Paths is the size of a copula's simulation (default 100000).
	Paths int `json:"paths,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
}

// FitResult is a fitted model. Its parameters are in the units of the changes.
type FitResult struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Observations is the number of changes fitted.
	Observations int `json:"observations"`
	// AsOf is the date of the last change.
	AsOf string `json:"asOf,omitempty"`
	// Step is the time between rows: day, week, month, or period where it is unknown.
	Step string `json:"step"`
	// Unit is what the changes are in: fraction, points or money.
	Unit string `json:"unit"`
	// LosesOn is the move of the series that is a loss, fall or rise. The model is fitted to the profits.
	LosesOn string `json:"losesOn"`
	// Params are the estimates, by name.
	Params map[string]float64 `json:"params"`
	// StdErrors are the standard errors from the inverse Hessian, for the parameters that have one.
	StdErrors map[string]float64 `json:"stdErrors"`
	// RobustErrors are the Bollerslev-Wooldridge standard errors, which hold even if the law is wrong.
	RobustErrors map[string]float64 `json:"robustErrors"`
	// LogLikelihood is that of the changes; for a copula, that of the copula alone.
	LogLikelihood *float64 `json:"logLikelihood"`
	// AIC is Akaike's criterion; lower is better.
	AIC *float64 `json:"aic"`
	// BIC is Schwarz's criterion; lower is better.
	BIC *float64 `json:"bic"`
	// Reason says why the likelihood or the errors are missing.
	Reason string `json:"reason,omitempty"`
	// Rows has the next period's risk at each confidence.
	Rows []FitRow `json:"rows"`
	// Residuals describes the shape of the standardised residuals.
	Residuals *Moments `json:"residuals,omitempty"`
	// Tests are the diagnostics of the standardised residuals.
	Tests *Diagnostics `json:"tests,omitempty"`
	// LikelihoodRatios test the model against simpler ones that it contains.
	LikelihoodRatios []LikelihoodRatio `json:"likelihoodRatios"`
	// Performance has the partial moments and ratios of the next period's law.
	Performance *Performance `json:"performance,omitempty"`
	// SamplePerformance has those of the changes themselves.
	SamplePerformance *Performance `json:"samplePerformance,omitempty"`
	// Curves are for plotting; absent for a multivariate model.
	Curves *FitCurves `json:"curves,omitempty"`
	// Thresholds shows how the evt forecast moves with the share of losses in its tail.
	Thresholds []ThresholdRow `json:"thresholds,omitempty"`
	// Portfolio has the rest of a multivariate model's estimates.
	Portfolio *PortfolioFit `json:"portfolio,omitempty"`
	// Comparison is the table that Compare asks for, lowest AIC first.
	Comparison []ComparisonRow `json:"comparison,omitempty"`
	Record
}

// FitRow is a fitted model's risk at one confidence.
type FitRow struct {
	LawRow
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
	Diagnostic
}

// FitCurves holds the plots of a fit. All concern the standardised residuals.
type FitCurves struct {
	// Histogram has the centre and the density of each bar.
	Histogram Curve `json:"histogram"`
	// Law samples the fitted law of the residuals.
	Law LawCurves `json:"law"`
	// QQ has the residuals' quantiles (y) against the fitted law's (x).
	QQ Curve `json:"qq"`
	// NormalQQ has the same quantiles against a normal law's.
	NormalQQ Curve `json:"normalQq"`
	// Autocorrelations are those of the residuals, from lag 1.
	Autocorrelations Vector `json:"autocorrelations"`
	// SquaredAutocorrelations are those of their squares.
	SquaredAutocorrelations Vector `json:"squaredAutocorrelations"`
	// UnfilteredAutocorrelations are those of the squared changes, before any filter.
	UnfilteredAutocorrelations Vector `json:"unfilteredAutocorrelations"`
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
	VaR Vector `json:"var"`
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
