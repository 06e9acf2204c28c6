package engine

import (
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/inspect"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// DescribeRequest asks for the summary statistics of some series; of all of them if it names none.
type DescribeRequest struct {
	History
	Holding
}

// DescribeResult summarises the changes of each series.
type DescribeResult struct {
	// Rows has one entry for each series.
	Rows []DescribeRow `json:"rows"`
	// Portfolio summarises the profits of the weighted sum, where the request has weights.
	Portfolio *DescribeRow `json:"portfolio,omitempty"`
	// Correlations is the matrix of the changes' correlations, in the order of Rows; absent for one series, or over 500.
	Correlations []Vector `json:"correlations,omitempty"`
	// Step is the time between rows: day, week, month, or period where it is unknown.
	Step string `json:"step"`
	Record
}

// Describe gives the moments, tests and worst days of each series' changes, and their correlations.
func Describe(ctx context.Context, request DescribeRequest) (*DescribeResult, error) {
	return task.Perform(ctx, planDescribe, request)
}

func planDescribe(r DescribeRequest) (t task.Task[DescribeResult], err error) {
	d, err := inspect.Describe(r.History, r.Holding)
	if err != nil {
		return t, err
	}
	r.History, r.Holding = d.Request.History, d.Request.Holding
	batches := d.Batches()
	return task.Spread(batches, func([2]int) bool { return len(batches) > 1 }, d.Rows, func(rows [][]DescribeRow) *DescribeResult {
		step, portfolio, correlations, warnings := d.Together()
		return &DescribeResult{Rows: slices.Concat(rows...), Portfolio: portfolio, Correlations: correlations, Step: step, Record: newRecord(r, warnings)}
	}), nil
}
