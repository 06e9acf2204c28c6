package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// Optimum is the report on a search for the weights of least risk.
type Optimum struct {
	Best     Allocation
	Current  *Allocation
	Sweep    WeightSweep
	Warnings []fault.Warning
}

// NewOptimum searches under the plan's one model and confidence, and sweeps the weight of the factor with that number.
func NewOptimum(p *plan.Plan, byShortfall bool, swept int) (o Optimum) {
	f, info, names := p.Forecaster(p.Simulation()), p.Models[0], p.Market.Names()
	allocate := func(weights []float64, v valuation.Valuation) (Allocation, []fault.Warning) {
		figures, warnings := rows(p, info, &v, f.Mix(weights).Sizes)
		a := Allocation{Weights: map[string]float64{}, RiskRow: figures[0]}
		a.Lead = false
		for i, weight := range weights {
			a.Weights[names[i]] = weight
		}
		return a, warnings
	}
	base := slices.Repeat([]float64{1 / float64(len(names))}, len(names))
	if total := floats.Sum(p.Weights); total > floats.Norm(p.Weights, 1)/100 {
		for i, weight := range p.Weights {
			base[i] = math.Round(weight/total*1e15) / 1e15
		}
		current, _ := allocate(base, f.Value(info.Name, f.Mix(base)))
		o.Current = &current
	}
	found := f.Optimize(valuation.Goal{Model: info.Name, Confidence: p.Request.Confidences[0], Shortfall: byShortfall}, base, swept)
	o.Best, o.Warnings = allocate(found.Weights, found.Best)
	o.Sweep = WeightSweep{Series: names[swept], Weights: found.Shares}
	for _, risk := range found.Sweep {
		o.Sweep.VaR, o.Sweep.ES = append(o.Sweep.VaR, risk.VaR), append(o.Sweep.ES, risk.ES)
	}
	if found.Weights != nil && !found.Settled {
		o.Warnings = append(o.Warnings, fault.Warn("search-limit",
			"The search stopped at its limit, so slightly better weights may exist. A closed-form model such as mv-t is solved exactly."))
	}
	if found.Weights != nil && model.Has(info.Name) && !p.Spec().FilterOf(info.Name).Static() {
		o.Warnings = append(o.Warnings, fault.Warn("fitted-to-weights",
			"This model is fitted anew to every mix, so the search also picks up the luck of the fit, and the figure flatters. Compare mv-t."))
	}
	o.Warnings = fault.Attribute(slices.Clone(p.Warnings), info.Name, o.Warnings...)
	return o
}
