package engine

import (
	"cmp"
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// ConvertWeightsRequest asks for a portfolio's weights in other units.
type ConvertWeightsRequest struct {
	History
	Holding
	// Into is the units wanted: fractions (default), percent, money or shares.
	Into string `json:"into,omitempty"`
	// Mix, if given, holds fractions that take the place of the weights, at the same value.
	Mix map[string]float64 `json:"mix,omitempty"`
}

// ConvertWeightsResult is a portfolio as risk takes it.
type ConvertWeightsResult struct {
	// Weights are rounded as a person would type them.
	Weights map[string]float64 `json:"weights"`
	// Units is what they count.
	Units string `json:"units"`
	// Value is the worth that the request's weights carried, if they were money or shares.
	Value float64 `json:"value,omitempty"`
	Record
}

// ConvertWeights writes a portfolio's weights as fractions, percentages, money or shares.
func ConvertWeights(ctx context.Context, request ConvertWeightsRequest) (*ConvertWeightsResult, error) {
	return task.Perform(ctx, task.Quick(convertWeights), request)
}

func convertWeights(r ConvertWeightsRequest) (*ConvertWeightsResult, error) {
	r.Into = cmp.Or(r.Into, "fractions")
	weights, value, warnings, err := plan.Convert(r.History, r.Holding, r.Mix, r.Into)
	if err != nil {
		return nil, err
	}
	return &ConvertWeightsResult{Weights: weights, Units: r.Into, Value: value, Record: newRecord(r, warnings)}, nil
}
