package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/change"
	"github.com/tailgauge/tailgauge/engine/internal/headline"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

type (
	// Earlier is what was held and known on an earlier day.
	Earlier = change.Earlier
	// Change is how the figures moved since then, and why.
	Change = change.Change
	// Bridge takes one figure from the earlier day to today.
	Bridge = change.Bridge
	// Trade is something that is held in another amount than on the earlier day.
	Trade = change.Trade
)

// ChangeRequest asks how the VaR and ES of a series, a portfolio or a book have moved.
type ChangeRequest struct {
	History
	Holding
	OptionBook
	Fitting
	Question
	// Horizon is the number of periods ahead (default 1).
	Horizon int `json:"horizon,omitempty"`
	// Paths is the size of a simulation (default 100000).
	Paths int `json:"paths,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
	// Since is the earlier day (default the last one of the earlier data).
	Since string `json:"since,omitempty"`
	// Earlier is what was held and known then; whatever it leaves out is as it is today.
	Earlier Earlier `json:"earlier,omitzero"`
}

// ChangeResult is that move, split between positions and the market.
type ChangeResult struct {
	Change
	Record
}

// ExplainChange says how VaR and ES have moved since an earlier day, and how much of that came from positions and how
// much from the market. Both days take today's settings, the headline's window and one model, by default the lead.
func ExplainChange(ctx context.Context, request ChangeRequest) (*ChangeResult, error) {
	return task.Perform(ctx, task.Quick(explainChange), request)
}

func explainChange(r ChangeRequest) (*ChangeResult, error) {
	if err := headline.Settle(&r.Question); err != nil {
		return nil, err
	}
	c, warnings, err := change.Explain(r.Question, plan.Request{
		History: r.History, Holding: r.Holding, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: Forecasting{Horizon: r.Horizon, Paths: r.Paths, Seed: r.Seed},
	}, r.Since, r.Earlier)
	if err != nil {
		return nil, err
	}
	r.Earlier.Data = nil
	return &ChangeResult{Change: *c, Record: newRecord(r, warnings)}, nil
}
