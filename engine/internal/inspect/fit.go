// Package inspect looks inside a sample or a fitted model: moments, tests, parameters and their errors.
package inspect

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const zeroDensity = "The fitted density is zero at one of the changes, so it has no log-likelihood."

// Fit inspects the one model of a plan. It stands on the report of that model's risk, so the two cannot disagree.
type Fit struct {
	*report.Risk
	Scoring calculator.Scoring
	// Bootstrap is the number of refits for a band, and Compare asks for the table of filters.
	Bootstrap int
	Compare   bool
}

// Estimates is what a fit has to show. A part that the model lacks is nil.
type Estimates struct {
	Params, StdErrors, RobustErrors map[string]float64
	LogLikelihood, AIC, BIC         *float64
	Reason                          string
	Rows                            []FitRow
	Residuals                       *calculator.Moments
	Tests                           *Diagnostics
	LikelihoodRatios                []LikelihoodRatio
	Performance                     *calculator.Performance
	Curves                          *FitCurves
	Thresholds                      []ThresholdRow
	Portfolio                       *PortfolioFit
	Comparison                      []ComparisonRow
	Warnings                        []fault.Warning
}

func (w *Fit) name() string { return w.Models[0].Name }

// Units is the number of pieces that the costly extras are cut into: first the table of filters, then the bootstrap.
func (w *Fit) Units() int { return len(w.comparedFilters()) + w.bandUnits() }

// Run does one of them.
func (w *Fit) Run(unit int) ([]byte, error) {
	filters := w.comparedFilters()
	if unit < len(filters) {
		return w.compare(filters[unit])
	}
	return w.refit(unit - len(filters)), nil
}

// Estimate fits the model, and adds what the units gave.
func (w *Fit) Estimate(parts [][]byte) (result *Estimates, err error) {
	result = &Estimates{Params: map[string]float64{}, StdErrors: map[string]float64{}, RobustErrors: map[string]float64{}, LikelihoodRatios: []LikelihoodRatio{}}
	forecast := w.Ahead.Forecast(w.name())
	switch {
	case forecast.Law == nil || forecast.Failed:
		result.Reason = forecast.Reason
	case w.name() == valuation.Blend:
		w.addBlend(result)
	case model.Has(w.name()):
		w.addSeries(result, w.Ahead.Own, w.name(), w.Profits)
	default:
		w.addMultivariate(result, forecast)
	}
	w.addForecast(result, forecast)
	compared := len(w.comparedFilters())
	w.addBands(result, parts[compared:])
	result.Warnings = fault.Attribute(slices.Clone(w.Warnings), w.name(), result.Warnings...)
	result.Comparison, err = rankComparison(parts[:compared])
	return result, err
}

func (result *Estimates) setLikelihood(logLikelihood float64, parameters, observations int) {
	aic, bic := diagnose.Criteria(logLikelihood, parameters, observations)
	result.LogLikelihood, result.AIC, result.BIC = wire.Figure(logLikelihood), wire.Figure(aic), wire.Figure(bic)
}

func (w *Fit) addForecast(result *Estimates, forecast model.Forecast) {
	result.Warnings = report.Vet(&forecast, w.Request.Confidences)
	var twin law.Law
	if forecast.Law != nil {
		twin, result.Performance = calculator.NormalTwin(calculator.MomentsOf(forecast.Law)), new(calculator.Score(forecast.Law, w.Scoring))
	}
	for _, confidence := range w.Request.Confidences {
		row := calculator.LawRow{Confidence: confidence, Reason: forecast.Reason}
		if forecast.Law != nil {
			row = calculator.RowOf(forecast.Law, twin, confidence)
			result.Warnings = append(result.Warnings, w.Doubts(report.RiskRow{Confidence: confidence, VaR: row.VaR, ES: row.ES}, forecast.Law)...)
		}
		result.Rows = append(result.Rows, FitRow{LawRow: row, SampleExpectile: wire.Figure(0 - law.Expectile(w.Past(), 1-confidence))})
	}
}

func (w *Fit) addSeries(result *Estimates, series *model.Series, name string, profits []float64) {
	detail, _ := series.Detail(name)
	z, logLikelihood := detail.Path.Residuals, detail.LogLikelihood()
	result.setLikelihood(logLikelihood, diagnose.Estimates(&detail), len(z))
	result.Residuals, result.Tests = new(sampleMoments(z)), new(diagnostics(z, diagnose.ARMATerms(detail.Spec)))
	result.Curves, result.Thresholds = fitCurves(&detail, profits), w.thresholds()
	addEstimates(result, &detail)
	if math.IsNaN(logLikelihood) {
		const stepped = "This model keeps past residuals as they are, so it has no density"
		result.Reason = strings.TrimSpace(stepped + " and no likelihood. " + result.Reason)
		result.Tests.Hellinger = &diagnose.Diagnostic{Reason: stepped + " to compare."}
	} else {
		result.Tests.Hellinger = new(diagnose.Hellinger(z, detail.Shock, numeric.Stream(w.Request.Seed)))
	}
	if math.IsInf(logLikelihood, 0) {
		result.Reason = strings.TrimSpace(zeroDensity + " " + result.Reason)
	}
	for _, test := range diagnose.NestedTests(series, &detail, profits) {
		result.LikelihoodRatios = append(result.LikelihoodRatios, LikelihoodRatio(test))
	}
}

// addBlend shows the one part of the blend that is fitted: each factor's GJR filter.
func (w *Fit) addBlend(result *Estimates) {
	factors := w.Ahead.Filters()
	if len(factors) == 1 && factors[0].Fitted {
		spec := model.Spec{Filter: filter.Spec{Mean: filter.ZeroMean, Volatility: filter.GJR}}
		w.addSeries(result, model.NewSeries(factors[0].Centred, spec), model.Historical, factors[0].Centred)
		result.Reason = "These are of the blend's GJR filter on the series itself; its other filter is EWMA with a decay of 0.94. " + result.Reason
		return
	}
	result.Reason = "The blend keeps past shocks as they are, so it has no likelihood. Each series has its own GJR filter, beside EWMA with a decay of 0.94."
	var shocks linear.Matrix
	result.Portfolio = &PortfolioFit{}
	for _, factor := range factors {
		asset := AssetFit{Series: factor.Name, Params: map[string]float64{}, StdErrors: map[string]float64{}}
		for _, p := range valuation.GJRParams(factor) {
			asset.Params[p.Name] = p.Value
		}
		result.Portfolio.Assets, shocks = append(result.Portfolio.Assets, asset), append(shocks, factor.Under[scenario.GJR].Z)
	}
	result.Portfolio.Correlations = wire.Vectors(linear.Correlation(shocks))
}

func addEstimates(result *Estimates, detail *model.Detail) {
	plain, robust := detail.StandardErrors()
	var without []string
	for i, param := range detail.Params {
		result.Params[param.Name] = param.Value
		if numeric.Finite(plain[i] + robust[i]) {
			result.StdErrors[param.Name], result.RobustErrors[param.Name] = plain[i], robust[i]
		} else {
			without = append(without, param.Name)
		}
	}
	if len(without) > 0 {
		result.Reason = "No standard errors for " + fault.List(without) +
			": they are given only for estimates at which a likelihood has a clear peak, inside its bounds."
	}
}
