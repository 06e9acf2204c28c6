package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// OptimizeRequest asks for the long-only weights of least risk. The candidates are the series named,
// those with a weight of zero included; with none named, every series in the table.
type OptimizeRequest struct {
	History
	Holding
	Fitting
	// Model names the model whose figure is minimised (default mv-t).
	Model string `json:"model,omitempty"`
	// Confidence is the level, between 0.5 and 1 (default 0.99).
	Confidence float64 `json:"confidence,omitempty"`
	// Measure is the figure to minimise: es (default) or var.
	Measure string `json:"measure,omitempty"`
	// Sweep names the series whose weight is swept from 0 to 1 (default the first).
	Sweep string `json:"sweep,omitempty"`
	// Horizon is the number of periods ahead (default 1).
	Horizon int `json:"horizon,omitempty"`
	// Paths is the size of a simulation (default 100000).
	Paths int `json:"paths,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
}

// OptimizeResult holds the weights of least risk, and the risk along a sweep of one weight.
type OptimizeResult struct {
	// Observations is the number of changes fitted.
	Observations int `json:"observations"`
	// AsOf is the date of the last change; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// Step is the time between changes, and the unit of the horizon.
	Step string `json:"step"`
	// Unit is what var and es are in: fraction, points or money.
	Unit string `json:"unit"`
	// Weights are those of least risk: none is negative, and they add up to 1. Empty if the model gives no figure.
	Weights map[string]float64 `json:"weights"`
	// RiskRow holds their figures.
	RiskRow
	// Current holds the request's own weights, scaled to add up to 1; absent if they add up to nothing or less.
	Current *Allocation `json:"current,omitempty"`
	// Sweep is the risk as one weight goes from 0 to 1, and the others keep their proportions.
	Sweep WeightSweep `json:"sweep"`
	Record
}

// Optimize finds the long-only weights of least VaR or ES under one model.
func Optimize(ctx context.Context, request OptimizeRequest) (*OptimizeResult, error) {
	return task.Perform(ctx, task.Quick(optimize), request)
}

func optimize(r OptimizeRequest) (*OptimizeResult, error) {
	r.Model, r.Confidence, r.Measure = cmp.Or(r.Model, multivariate.Student), cmp.Or(r.Confidence, 0.99), cmp.Or(r.Measure, "es")
	if err := plan.CheckConfidence("confidence", r.Confidence); err != nil {
		return nil, err
	}
	p, err := plan.ForMixes(r.Model, plan.Request{
		History: r.History, Holding: r.Holding, Fitting: r.Fitting,
		Forecasting: Forecasting{Confidences: []float64{r.Confidence}, Horizon: r.Horizon, Paths: r.Paths, Seed: r.Seed},
	})
	if err := cmp.Or(fault.OneOf("measure", r.Measure, "es", "var"), err); err != nil {
		return nil, err
	}
	s, names := p.Request, p.Market.Names()
	r.History, r.Holding, r.Fitting, r.Horizon, r.Paths, r.Seed = s.History, s.Holding, s.Fitting, s.Horizon, s.Paths, s.Seed
	if r.Sweep = cmp.Or(r.Sweep, names[0]); !slices.Contains(names, r.Sweep) {
		return nil, fault.Unknown("series", "sweep", r.Sweep, names)
	}
	o := report.NewOptimum(p, r.Measure == "es", slices.Index(names, r.Sweep))
	return &OptimizeResult{
		Observations: p.Market.Len(), AsOf: p.Market.End(), Step: p.Market.Step, Unit: p.Unit,
		Weights: o.Best.Weights, RiskRow: o.Best.RiskRow, Current: o.Current, Sweep: o.Sweep, Record: newRecord(r, o.Warnings),
	}, nil
}
