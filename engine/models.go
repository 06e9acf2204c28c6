package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// ModelsRequest asks for the list of models.
type ModelsRequest struct {
	// Volatility is the filter that the labels should name (default garch).
	Volatility string `json:"volatility,omitempty"`
}

// ModelsResult lists the models by what they take.
type ModelsResult struct {
	// Series are the models of one series; they also work on a portfolio's own returns.
	Series []ModelInfo `json:"series"`
	// Portfolio are the models that start from each asset.
	Portfolio []ModelInfo `json:"portfolio"`
	// Book are the models of an option book.
	Book []ModelInfo `json:"book"`
	// Laws are those that evaluate takes.
	Laws []LawInfo `json:"laws"`
	Record
}

// Models lists the models, with their names for people.
func Models(ctx context.Context, request ModelsRequest) (*ModelsResult, error) {
	return task.Perform(ctx, task.Quick(listModels), request)
}

func listModels(r ModelsRequest) (result *ModelsResult, err error) {
	result = &ModelsResult{Laws: calculator.Laws()}
	if r.Volatility, result.Series, result.Portfolio, result.Book, err = plan.Catalogues(r.Volatility); err != nil {
		return nil, err
	}
	result.Record = newRecord(r, nil)
	return result, nil
}
