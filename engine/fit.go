package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/inspect"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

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

// Fit gives one model's parameters with their errors, its diagnostics, and its forecast for the next period.
func Fit(ctx context.Context, request FitRequest) (*FitResult, error) {
	return task.Perform(ctx, planFit, request)
}

func planFit(r FitRequest) (t task.Task[FitResult], err error) {
	if r.Confidences, err = plan.Confidences(r.Confidences); err != nil {
		return t, err
	}
	r.Model = cmp.Or(r.Model, plan.FittedLead(slices.Max(r.Confidences)))
	p, err := plan.ForModel(r.Model, plan.Request{
		History: r.History, Holding: r.Holding, Fitting: r.Fitting, Forecasting: Forecasting{Confidences: r.Confidences, Paths: r.Paths, Seed: r.Seed},
	})
	if err != nil {
		return t, err
	}
	r.History, r.Holding, r.Fitting, r.Paths, r.Seed = p.Request.History, p.Request.Holding, p.Request.Fitting, p.Request.Paths, p.Request.Seed
	err = calculator.Settle(&r.Scoring)
	fit := &inspect.Fit{Risk: report.NewRisk(p, report.Extras{}), Scoring: r.Scoring, Bootstrap: r.Bootstrap, Compare: r.Compare}
	if err := cmp.Or(err, fit.Check()); err != nil {
		return t, err
	}
	parts := make([][]byte, fit.Units())
	t.Units, t.Run, t.Add = len(parts), fit.Run, func(unit int, part []byte) { parts[unit] = part }
	t.Finish = func() (*FitResult, error) {
		e, err := fit.Estimate(parts)
		return &FitResult{
			Model: r.Model, Label: p.Models[0].Label, Observations: p.Market.Len(), AsOf: p.Market.End(), Step: p.Market.Step, Unit: p.Unit, LosesOn: p.LosesOn,
			Params: e.Params, StdErrors: e.StdErrors, RobustErrors: e.RobustErrors, LogLikelihood: e.LogLikelihood, AIC: e.AIC, BIC: e.BIC, Reason: e.Reason,
			Rows: e.Rows, Residuals: e.Residuals, Tests: e.Tests, LikelihoodRatios: e.LikelihoodRatios, Performance: e.Performance,
			SamplePerformance: new(calculator.Score(fit.Past(), r.Scoring)), Curves: e.Curves, Thresholds: e.Thresholds, Portfolio: e.Portfolio,
			Comparison: e.Comparison, Record: newRecord(r, e.Warnings),
		}, err
	}
	return t, nil
}
