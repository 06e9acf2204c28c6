package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// WhatIfRequest asks what some trades would do to a book's risk.
type WhatIfRequest struct {
	History
	OptionBook
	Fitting
	Forecasting
	// Trades are the positions to add; a sale is a negative quantity.
	Trades []Position `json:"trades"`
	// Scenarios are those that bookRisk gave for the same book, data and settings. Under the blend only the trades are then priced.
	Scenarios *BookScenarios `json:"scenarios,omitempty"`
}

// WhatIfResult is a book's risk before and after.
type WhatIfResult struct {
	// Rows hold each model's figures at each confidence, without the trades and after them.
	Rows []BookRow `json:"rows"`
	// Cost is the trades' value, in the base currency.
	Cost float64 `json:"cost"`
	Record
}

// WhatIf gives the figures of bookRisk with trades, and nothing else. It takes the lead alone by default.
func WhatIf(ctx context.Context, request WhatIfRequest) (*WhatIfResult, error) {
	return task.Perform(ctx, task.Quick(whatIf), request)
}

func whatIf(r WhatIfRequest) (*WhatIfResult, error) {
	if len(r.Trades) == 0 {
		return nil, fault.Bad("trades", "There is no trade to try. Give at least one position in {trades}.")
	}
	if r.Models == nil {
		r.Models = []string{"lead"}
	}
	request := plan.Request{History: r.History, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: r.Forecasting}
	trial, err := report.NewTrial(request, r.Trades)
	if err != nil {
		return nil, err
	}
	known, result := r.Scenarios, &WhatIfResult{}
	r.Scenarios, r.Forecasting = nil, trial.Plan().Request.Forecasting
	for _, leg := range trial.Plan().Legs {
		result.Cost += leg.Value()
	}
	result.Record = newRecord(r, trial.Warnings)
	if trial.Fits(known) && slices.Equal(r.Models, []string{valuation.Blend}) && known.Key == scenarioKey(request, result.Run.DataHash) {
		result.Rows, err = trial.Rows(known)
		return result, err
	}
	p, err := plan.ForBook(request)
	if err != nil {
		return nil, err
	}
	book := report.NewBook(report.NewRisk(p, report.Extras{}), report.Splitting{Breakdown: new(false)})
	err = book.AddTrial(trial)
	result.Rows, result.Warnings = book.Rows, append([]Warning{}, trial.Warnings...)
	return result, err
}

// scenarioKey is a checksum of all that the blend's scenarios follow from, so that another book's are never taken for them.
func scenarioKey(r plan.Request, dataHash string) string {
	r.Data, r.Fitting, r.Models, r.Confidences, r.Chosen = nil, Fitting{}, nil, nil, ""
	hash := fnv.New128a()
	_ = json.NewEncoder(hash).Encode(r)
	return fmt.Sprintf("%s-%x", dataHash, hash.Sum(nil))
}
