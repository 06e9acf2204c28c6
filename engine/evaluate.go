package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// EvaluateRequest asks for the figures of a law whose parameters are given.
type EvaluateRequest struct {
	// Law is the law of the profit.
	Law *LawSpec `json:"law,omitempty"`
	// Confidences are the levels, each between 0.5 and 1 (default 0.95, 0.975, 0.99).
	Confidences []float64 `json:"confidences,omitempty"`
	Scoring
}

// EvaluateResult holds the figures of a law.
type EvaluateResult struct {
	// Rows has the risk at each confidence.
	Rows []LawRow `json:"rows"`
	// Moments describes the law's shape.
	Moments Moments `json:"moments"`
	// Performance has the law's partial moments and ratios.
	Performance Performance `json:"performance"`
	// Curves are for plotting.
	Curves LawCurves `json:"curves"`
	// Region is, for gram-charlier, the closed outline of the (d3, d4) that give a density with the other terms as they are.
	Region *Curve `json:"region,omitempty"`
	Record
}

// Evaluate returns the VaR, ES, moments and curves of a law whose parameters are given. It needs no data.
func Evaluate(ctx context.Context, request EvaluateRequest) (*EvaluateResult, error) {
	return task.Perform(ctx, task.Quick(evaluate), request)
}

func evaluate(r EvaluateRequest) (*EvaluateResult, error) {
	r.Law = new(*cmp.Or(r.Law, &LawSpec{})) // a copy, since its defaults are about to be filled in
	l, err := calculator.Build(r.Law)
	if err == nil {
		r.Confidences, err = plan.Confidences(r.Confidences)
	}
	if err := cmp.Or(err, calculator.Settle(&r.Scoring)); err != nil {
		return nil, err
	}
	result := &EvaluateResult{
		Moments: calculator.MomentsOf(l), Performance: calculator.Score(l, r.Scoring), Region: calculator.Region(r.Law), Record: newRecord(r, nil),
	}
	twin := calculator.NormalTwin(result.Moments)
	for _, confidence := range r.Confidences {
		result.Rows = append(result.Rows, calculator.RowOf(l, twin, confidence))
	}
	result.Curves = calculator.Curves(l, twin, slices.Max(r.Confidences))
	return result, nil
}
