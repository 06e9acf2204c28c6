package engine

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/portfolio"
	"github.com/tailgauge/tailgauge/engine/internal/table"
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
	Weights Vector `json:"weights"`
	// VaR is the portfolio's at each; a gap where the model gives none.
	VaR Vector `json:"var"`
	// ES is the portfolio's at each.
	ES Vector `json:"es"`
}

// Optimize finds the long-only weights of least VaR or ES under one model.
func Optimize(ctx context.Context, request OptimizeRequest) (*OptimizeResult, error) {
	return perform(ctx, planOptimize, request)
}

// optimizeWork is a checked request. It stands on the risk request for the same model.
type optimizeWork struct {
	OptimizeRequest
	risk *riskWork
}

// unheld stands for a weight of zero, which would drop its series from the sample.
const unheld = 1e-200

func planOptimize(request OptimizeRequest) (task[OptimizeResult], error) {
	w := &optimizeWork{OptimizeRequest: request}
	if err := w.settle(); err != nil {
		return task[OptimizeResult]{}, err
	}
	return task[OptimizeResult]{result: func() (*OptimizeResult, error) { return w.result(), nil }}, nil
}

func (w *optimizeWork) settle() (err error) {
	w.Model, w.Confidence, w.Measure = cmp.Or(w.Model, portfolio.Student), cmp.Or(w.Confidence, 0.99), cmp.Or(w.Measure, "es")
	if err := checkConfidence("confidence", w.Confidence); err != nil {
		return err
	}
	if err := fault.OneOf("measure", w.Measure, "es", "var"); err != nil {
		return err
	}
	holding, err := w.candidates()
	if err != nil {
		return err
	}
	w.risk, err = newRiskWork(RiskRequest{History: w.History, Holding: holding, Fitting: w.Fitting, Forecasting: Forecasting{
		Models: []string{w.Model}, Confidences: []float64{w.Confidence}, Horizon: w.Horizon, Paths: w.Paths, Seed: w.Seed,
	}})
	if err != nil {
		if refusal := fault.From(err); refusal.Field == "models" {
			refusal.Field = "model"
		}
		return err
	}
	risk, names := w.risk, w.risk.position.names()
	w.History, w.Fitting, w.Horizon, w.Paths, w.Seed = risk.History, risk.Fitting, risk.Horizon, risk.Paths, risk.Seed
	w.Series, w.Units, w.Sweep = risk.Series, risk.Units, cmp.Or(w.Sweep, names[0])
	if first := risk.position.sample.Columns[0]; first.Kind == table.Prices && first.Method == table.Absolute {
		return fault.WithFix(fault.Bad("changes", "Weights that add up to 1 are shares of a value, so they need simple or log changes."),
			"Use simple changes", "changes", table.Simple)
	}
	if !slices.Contains(names, w.Sweep) {
		return fault.Unknown("series", "sweep", w.Sweep, names)
	}
	return nil
}

// candidates returns a holding in which every candidate has a weight.
func (w *optimizeWork) candidates() (Holding, error) {
	holding := w.Holding
	if len(holding.Weights) == 0 && len(holding.Series) == 0 && w.Data != nil {
		holding.Series = table.Names(w.Data)
	}
	if w.Data != nil && max(len(holding.Weights), len(holding.Series)) < 2 {
		return holding, fault.Bad("series", "Least-risk weights need at least two series to choose between. Add another.")
	}
	holding.Weights = maps.Clone(holding.Weights)
	if slices.ContainsFunc(slices.Collect(maps.Values(holding.Weights)), func(weight float64) bool { return weight != 0 }) {
		for name, weight := range holding.Weights {
			holding.Weights[name] = cmp.Or(weight, unheld)
		}
	}
	return holding, nil
}

func (w *optimizeWork) result() *OptimizeResult {
	p := w.risk.position
	f, _ := w.risk.ahead().(*portfolio.Forecaster)
	p.money.short = p.reversed() // whatever the request's weights, these are long
	result := &OptimizeResult{Observations: len(p.profits), AsOf: p.date(len(p.profits) - 1), Step: p.sample.Step, Unit: p.unit()}
	base := slices.Repeat([]float64{1 / float64(len(p.weights))}, len(p.weights))
	if total := floats.Sum(p.weights); total > floats.Norm(p.weights, 1)/100 {
		for i, weight := range p.weights {
			base[i] = math.Round(weight/total*1e15) / 1e15
		}
		result.Current = new(w.allocation(f.Price(w.Model, base)))
	}
	goal := portfolio.Goal{Model: w.Model, Confidence: w.Confidence, Shortfall: w.Measure == "es"}
	optimum := f.Optimize(goal, base, slices.Index(p.names(), w.Sweep))
	best := w.allocation(optimum.Best)
	result.Weights, result.RiskRow, result.Sweep = best.Weights, best.RiskRow, w.sweep(optimum)
	request := w.OptimizeRequest
	request.Data = nil
	result.Record = newRecord(request, w.Data, fault.Attribute(slices.Clone(p.warnings), w.Model, w.warnings(optimum)...))
	return result
}

func (w *optimizeWork) allocation(mix portfolio.Mix) Allocation {
	if mix.Forecast.Failed {
		mix.Forecast.Law = nil
	}
	p := w.risk.position
	a := Allocation{Weights: map[string]float64{}, RiskRow: p.row(infoOf(w.risk.catalogue, w.Model), mix.Forecast, w.Confidence)}
	a.Lead, a.Approximate = false, a.Contributions != nil && portfolio.Borrows(w.Model, w.Horizon)
	for i, weight := range mix.Weights {
		a.Weights[p.sample.Columns[i].Name] = weight
	}
	return a
}

func (w *optimizeWork) sweep(optimum portfolio.Optimum) WeightSweep {
	sweep := WeightSweep{Series: w.Sweep, Weights: optimum.Shares}
	for _, risk := range optimum.Sweep {
		sweep.VaR, sweep.ES = append(sweep.VaR, risk.VaR), append(sweep.ES, risk.ES)
	}
	return sweep
}

func (w *optimizeWork) warnings(optimum portfolio.Optimum) (warnings []Warning) {
	if optimum.Best.Weights == nil {
		return nil
	}
	if warn := optimum.Best.Forecast.Warnings; warn != nil {
		warnings = warn(w.Confidence)
	}
	if !optimum.Settled {
		warnings = append(warnings, fault.Warn("search-limit",
			"The search stopped at its limit, so slightly better weights may exist. A closed-form model such as mv-t is solved exactly."))
	}
	if model.Has(w.Model) && !w.spec().FilterOf(w.Model).Static() {
		warnings = append(warnings, fault.Warn("fitted-to-weights",
			"This model is fitted anew to every mix, so the search also picks up the luck of the fit, and the figure flatters. Compare mv-t."))
	}
	return warnings
}
