package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const zeroDensity = "The fitted density is zero at one of the changes, so it has no log-likelihood."

// Fit gives one model's parameters with their errors, its diagnostics, and its forecast for the next period.
func Fit(ctx context.Context, request FitRequest) (*FitResult, error) {
	return perform(ctx, planFit, request)
}

// fitWork is a checked request. It stands on the risk request for the same model, so the two cannot disagree.
type fitWork struct {
	FitRequest
	risk *riskWork
}

// planFit cuts the costly extras into units: first the table of filters, then the bootstrap.
func planFit(request FitRequest) (task[FitResult], error) {
	w, err := newFitWork(request)
	if err != nil {
		return task[FitResult]{}, err
	}
	filters := w.comparedFilters()
	parts := make([][]byte, len(filters)+w.bandUnits())
	return task[FitResult]{
		units: len(parts),
		run: func(unit int) ([]byte, error) {
			if unit < len(filters) {
				return w.compare(filters[unit])
			}
			return w.refit(unit - len(filters)), nil
		},
		add: func(unit int, part []byte) { parts[unit] = part },
		result: func() (result *FitResult, err error) {
			result = w.result()
			w.addBands(result, parts[len(filters):])
			result.Comparison, err = rankComparison(parts[:len(filters)])
			return result, err
		},
	}, nil
}

func newFitWork(request FitRequest) (w *fitWork, err error) {
	w = &fitWork{FitRequest: request}
	if w.Confidences, err = settleConfidences(w.Confidences); err != nil {
		return nil, err
	}
	w.Model = cmp.Or(w.Model, leadModel(slices.Max(w.Confidences)))
	w.risk, err = newRiskWork(RiskRequest{
		History: w.History, Holding: w.Holding, Fitting: w.Fitting,
		Forecasting: Forecasting{Models: []string{w.Model}, Confidences: w.Confidences, Paths: w.Paths, Seed: w.Seed},
	})
	if err != nil {
		if refusal := fault.From(err); refusal.Field == "models" {
			refusal.Field = "model"
		}
		return nil, err
	}
	w.History, w.Holding, w.Fitting, w.Paths, w.Seed = w.risk.History, w.risk.Holding, w.risk.Fitting, w.risk.Paths, w.risk.Seed
	return w, cmp.Or(w.Scoring.settle(), w.checkBootstrap())
}

func (w *fitWork) result() (result *FitResult) {
	p := w.risk.position
	var forecast model.Forecast
	if model.Has(w.Model) {
		result, forecast = w.fitSeries()
	} else {
		result, forecast = fitPortfolio(w.risk)
	}
	result.Model, result.Label = w.Model, infoOf(w.risk.catalogue, w.Model).Label
	result.Observations, result.AsOf, result.Step, result.Unit = len(p.profits), p.date(len(p.profits)-1), p.sample.Step, p.unit()
	result.LosesOn = p.losesOn()
	result.Params, result.StdErrors, result.RobustErrors = orEmpty(result.Params), orEmpty(result.StdErrors), orEmpty(result.RobustErrors)
	result.LikelihoodRatios = append([]LikelihoodRatio{}, result.LikelihoodRatios...)
	w.addForecast(result, forecast)
	result.SamplePerformance = new(w.score(w.risk.past()))
	request := w.FitRequest
	request.Data = nil
	result.Record = newRecord(request, w.Data, fault.Attribute(slices.Clone(p.warnings), w.Model, result.Warnings...))
	return result
}

func orEmpty(values map[string]float64) map[string]float64 {
	if values == nil {
		return map[string]float64{}
	}
	return values
}

func (w *fitWork) addForecast(result *FitResult, forecast model.Forecast) {
	if forecast.Failed {
		result.Warnings = append(result.Warnings, fault.Warn("failed-fit", "The model could not be fitted, so it gives no figures. %s", forecast.Reason))
		forecast.Law = nil
	}
	var twin law.Law
	if forecast.Law != nil {
		twin, result.Performance = normalTwin(lawMoments(forecast.Law)), new(w.score(forecast.Law))
	}
	for _, confidence := range w.Confidences {
		row := LawRow{Confidence: confidence, Reason: forecast.Reason}
		if forecast.Law != nil {
			row = lawRow(forecast.Law, twin, confidence)
			if forecast.Warnings != nil {
				result.Warnings = append(result.Warnings, forecast.Warnings(confidence)...)
			}
			result.Warnings = append(result.Warnings, w.risk.doubts(RiskRow{Confidence: confidence, VaR: row.VaR, ES: row.ES}, forecast.Law)...)
		}
		result.Rows = append(result.Rows, FitRow{LawRow: row, SampleExpectile: wire.Figure(0 - law.Expectile(w.risk.past(), 1-confidence))})
	}
}

// fitSeries fits a single-series model to the position's profits.
func (w *fitWork) fitSeries() (*FitResult, model.Forecast) {
	series, profits := w.risk.own(), w.risk.position.profits
	forecast := series.Forecast(w.Model)
	detail, ok := series.Detail(w.Model)
	if !ok || detail.Failed {
		return &FitResult{Reason: forecast.Reason}, forecast
	}
	z, logLikelihood := detail.Path.Residuals, detail.LogLikelihood()
	aic, bic := diagnose.Criteria(logLikelihood, diagnose.Estimates(&detail), len(z))
	result := &FitResult{
		LogLikelihood: wire.Figure(logLikelihood), AIC: wire.Figure(aic), BIC: wire.Figure(bic),
		Residuals: new(sampleMoments(z)), Tests: new(diagnostics(z, diagnose.ARMATerms(detail.Spec))),
		Curves: fitCurves(&detail, profits), Thresholds: w.thresholds(),
	}
	addEstimates(result, &detail)
	if math.IsNaN(logLikelihood) {
		const stepped = "This model keeps past residuals as they are, so it has no density"
		result.Reason = strings.TrimSpace(stepped + " and no likelihood. " + result.Reason)
		result.Tests.Hellinger = &Diagnostic{Reason: stepped + " to compare."}
	} else {
		result.Tests.Hellinger = new(diagnose.Hellinger(z, detail.Shock, numeric.Stream(w.Seed)))
	}
	if math.IsInf(logLikelihood, 0) {
		result.Reason = strings.TrimSpace(zeroDensity + " " + result.Reason)
	}
	for _, test := range diagnose.NestedTests(series, &detail, profits) {
		result.LikelihoodRatios = append(result.LikelihoodRatios, LikelihoodRatio(test))
	}
	return result, forecast
}

func addEstimates(result *FitResult, detail *model.Detail) {
	result.Params, result.StdErrors, result.RobustErrors = map[string]float64{}, map[string]float64{}, map[string]float64{}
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
