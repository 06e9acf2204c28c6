package engine

import (
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// RiskRequest asks for the next period's VaR and ES of a series or a portfolio.
type RiskRequest struct {
	History
	Holding
	Fitting
	Forecasting
	// Preset sets several fields at once. basel gives the 99% VaR and 97.5% ES, stressed as well.
	Preset string `json:"preset,omitempty"`
	// Stressed adds the figures of the worst 250 periods of the history, whatever last is.
	Stressed bool `json:"stressed,omitempty"`
	// Intervals adds bootstrap intervals of the empirical figures, and marks the models outside them (horizon 1).
	Intervals bool `json:"intervals,omitempty"`
	// TermStructure adds each model's figures at shorter horizons, beside square-root scaling.
	TermStructure bool `json:"termStructure,omitempty"`
	// Curves adds what the charts need: a histogram, each model's density, and the volatility band.
	Curves bool `json:"curves,omitempty"`
	// StandAlone adds, for a portfolio, each holding's risk by itself, the diversification benefit and the correlations.
	StandAlone bool `json:"standAlone,omitempty"`
}

// RiskResult holds every model's figures.
type RiskResult struct {
	// Observations is the number of changes fitted.
	Observations int `json:"observations"`
	// AsOf is the date of the last change; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// Step is the time between changes, and the unit of the horizon: day, week, month and so on.
	Step string `json:"step"`
	// Unit is what var and es are in: fraction, points or money.
	Unit string `json:"unit"`
	// LosesOn is the move of the series that is a loss: fall or rise.
	LosesOn string `json:"losesOn"`
	// Value is the position's worth, where it is known.
	Value float64 `json:"value,omitempty"`
	// Rows holds one row per model and confidence.
	Rows []RiskRow `json:"rows"`
	// Portfolio describes the holdings; absent for one series.
	Portfolio *PortfolioRisk `json:"portfolio,omitempty"`
	// Stressed is present on request.
	Stressed *StressedRisk `json:"stressed,omitempty"`
	// Intervals are present on request.
	Intervals []RiskInterval `json:"intervals,omitempty"`
	// Curves are present on request.
	Curves *RiskCurves `json:"curves,omitempty"`
	// Notes state what was assumed.
	Notes []string `json:"notes,omitempty"`
	Record
}

// Risk gives the next period's VaR and ES of a series or a portfolio, under each model.
func Risk(ctx context.Context, request RiskRequest) (*RiskResult, error) {
	return task.Perform(ctx, planRisk, request)
}

// planRisk makes a unit of each model that simulates: only those are worth another worker's repeating the fits.
func planRisk(r RiskRequest) (t task.Task[RiskResult], err error) {
	if r.Confidences, err = plan.Preset(r.Preset, r.Confidences); err != nil {
		return t, err
	}
	p, err := plan.New(plan.Request{History: r.History, Holding: r.Holding, Fitting: r.Fitting, Forecasting: r.Forecasting})
	if err != nil {
		return t, err
	}
	r.History, r.Holding, r.Fitting, r.Forecasting = p.Request.History, p.Request.Holding, p.Request.Fitting, p.Request.Forecasting
	r.Stressed = r.Stressed || r.Preset != ""
	risk := report.NewRisk(p, report.Extras{Term: r.TermStructure, Curves: r.Curves, StandAlone: r.StandAlone})
	return task.Spread(p.Models, risk.Simulates, risk.Model, func(models []report.ModelRisk) *RiskResult {
		result := &RiskResult{
			Observations: p.Market.Len(), AsOf: p.Market.End(), Step: p.Market.Step, Unit: p.Unit, LosesOn: p.LosesOn, Value: p.Money.Value,
			Portfolio: risk.Holdings(), Notes: p.Notes,
		}
		var warnings, ofIntervals, ofStress []Warning
		result.Rows, result.Curves, warnings = risk.Join(models)
		if r.Intervals {
			result.Intervals, ofIntervals = risk.Intervals(result.Rows)
		}
		if r.Stressed {
			result.Stressed, ofStress = risk.Stressed()
		}
		result.Record = newRecord(r, slices.Concat(warnings, ofIntervals, ofStress))
		return result
	}), nil
}
