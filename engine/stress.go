package engine

import (
	"cmp"
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/reader"
	"github.com/tailgauge/tailgauge/engine/internal/stress"
	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

type (
	// Scenario is a replay, some shocks, or a reverse test.
	Scenario = stress.Scenario
	// StressRow is what one scenario does to the holdings.
	StressRow = stress.Row
	// StressDetail is what a row also has where there are at most 100.
	StressDetail = stress.Detail
	// StressPart is a share of a scenario's profit.
	StressPart = stress.Part
	// StressPath is the profit of a replay that ends on each of its days.
	StressPath = stress.Path
	// StressHolding is one of the things that a row's contributions belong to.
	StressHolding = stress.Holding
	// StressFactor is a series that a scenario moves.
	StressFactor = stress.Factor
)

// StressRequest asks what some scenarios would do to a series, a portfolio or a book.
type StressRequest struct {
	History
	Holding
	OptionBook
	// Scenarios are those to run. Without any, Tailgauge proposes the crises, the holdings' worst stretches and the mean move beyond the VaR.
	Scenarios []Scenario `json:"scenarios,omitempty"`
	// Proposed adds those after the scenarios given.
	Proposed bool `json:"proposed,omitempty"`
	// Market names a broad stock series, by which a crisis that the history does not reach is approximated.
	Market string `json:"market,omitempty"`
	// Confidence is the level of that VaR (default 0.99).
	Confidence float64 `json:"confidence,omitempty"`
	// GroupBy sorts a book's positions into groups: by a tag, or by currency, type, portfolio or underlying.
	GroupBy string `json:"groupBy,omitempty"`
}

// StressResult holds each scenario's profit.
type StressResult struct {
	// Observations is the number of changes that predictions and stretches are taken from.
	Observations int `json:"observations"`
	// AsOf is the valuation date; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// Unit is what profits are in: money where a value is known, and otherwise fraction or points.
	Unit string `json:"unit"`
	// Value is the holdings' worth, where it is known.
	Value *float64 `json:"value,omitempty"`
	BookExtent
	// Rows hold the scenarios given, in their order, and then any that are proposed.
	Rows []StressRow `json:"rows"`
	// Unreached lists the proposed crises that the history does not reach, each with its reason.
	Unreached []StressRow `json:"unreached,omitempty"`
	// Holdings are what the rows' contributions belong to.
	Holdings []StressHolding `json:"holdings"`
	// Factors are what their moves belong to.
	Factors []StressFactor `json:"factors"`
	// Notes state what was assumed.
	Notes []string `json:"notes"`
	Record
}

// Stress reprices a series, a portfolio or a book at once, under replays of the past and under shocks.
func Stress(ctx context.Context, request StressRequest) (*StressResult, error) {
	return task.Perform(ctx, task.Quick(runStress), request)
}

func runStress(r StressRequest) (*StressResult, error) {
	r.Confidence, r.Proposed = cmp.Or(r.Confidence, 0.99), r.Proposed || len(r.Scenarios) == 0
	if err := plan.CheckConfidence("confidence", r.Confidence); err != nil {
		return nil, err
	}
	p, err := plan.AtOnce(plan.Request{History: r.History, Holding: r.Holding, OptionBook: r.OptionBook})
	if err != nil {
		return nil, err
	}
	options := stress.Options{Scenarios: r.Scenarios, Proposed: r.Proposed, Confidence: r.Confidence, Market: r.Market}
	if options.Groups, options.GroupOf, err = p.Groups(r.GroupBy); err != nil {
		return nil, err
	}
	t := stress.New(p)
	rows, unreached, err := t.Run(options)
	if err != nil {
		return nil, err
	}
	holdings, value := t.Holdings()
	r.History, r.Holding, r.OptionBook = p.Request.History, p.Request.Holding, p.Request.OptionBook
	return &StressResult{
		Observations: p.Market.Len(), AsOf: cmp.Or(r.AsOf, p.Market.End()), Unit: t.Unit(), Value: wire.Figure(value), BookExtent: extentOf(p),
		Rows: rows, Unreached: unreached, Holdings: holdings, Factors: t.Factors, Notes: append([]string{}, p.Notes...), Record: newRecord(r, t.Warnings),
	}, nil
}

// ReadScenariosRequest asks for the scenarios in a table.
type ReadScenariosRequest struct {
	// Files holds the one file to read.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
	// Rates names the series that are interest rates. For them 1% is a point, and not a fraction.
	Rates []string `json:"rates,omitempty"`
}

// ReadScenariosResult is scenarios as stress takes them.
type ReadScenariosResult struct {
	// Scenarios are in the file's order.
	Scenarios []Scenario `json:"scenarios"`
	ReadRecord
}

// ReadScenarios reads a table of stress scenarios.
func ReadScenarios(ctx context.Context, request ReadScenariosRequest) (*ReadScenariosResult, error) {
	return task.Perform(ctx, task.Quick(readScenarios), request)
}

func readScenarios(request ReadScenariosRequest) (*ReadScenariosResult, error) {
	if len(request.Files) != 1 {
		return nil, needsOneFile(len(request.Files))
	}
	scenarios, report, err := reader.ReadScenarios(request.Files[0], request.TextOptions, request.Rates)
	if err != nil {
		return nil, err
	}
	request.Files = nil
	return &ReadScenariosResult{Scenarios: scenarios, ReadRecord: newReadRecord(request, nil, report)}, nil
}
