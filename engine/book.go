package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// BookRiskRequest asks for the VaR and ES of a book.
type BookRiskRequest struct {
	History
	OptionBook
	Fitting
	Forecasting
	Splitting
	// Trades are more positions. Each row then also gives its figures after them.
	Trades []Position `json:"trades,omitempty"`
	// KeepScenarios adds the blend's scenarios, which make whatIf quick.
	KeepScenarios bool `json:"keepScenarios,omitempty"`
	// Charts adds the densities, the profit against each spot, and the stress grid.
	Charts bool `json:"charts,omitempty"`
}

// BookExtent says what the figures of a book of positions are in, and how much of it they cover.
type BookExtent struct {
	// BaseCurrency is that of every amount; absent where the request names no currency.
	BaseCurrency string `json:"baseCurrency,omitempty"`
	// Coverage is the share of the gross value that is modelled; absent if a position that is left out has no known value.
	Coverage *float64 `json:"coverage,omitempty"`
	// Unmodelled lists the positions that are left out.
	Unmodelled []Problem `json:"unmodelled,omitempty"`
}

func extentOf(p *plan.Plan) BookExtent {
	if p.Legs == nil {
		return BookExtent{}
	}
	return BookExtent{p.Request.BaseCurrency, wire.Figure(p.Gap.Coverage), p.Gap.Problems}
}

// BookRiskResult holds a book's value, Greeks and risk, all in money.
type BookRiskResult struct {
	// Observations is the number of past changes used.
	Observations int `json:"observations"`
	// AsOf is the valuation date; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// HistoryEnd is the last date of the history.
	HistoryEnd string `json:"historyEnd,omitempty"`
	// Horizon is the number of periods ahead.
	Horizon int `json:"horizon"`
	// Step is the length of a period: day, week, month, or period where it is unknown.
	Step string `json:"step"`
	// Rate is the interest rate used.
	Rate float64 `json:"rate"`
	// Value is the book's worth at model prices; null when only Greeks are given.
	Value *float64 `json:"value"`
	// Reason says why the value is null.
	Reason string `json:"reason,omitempty"`
	BookExtent
	// Decay is the profit over the horizon from theta alone.
	Decay float64 `json:"decay"`
	// Lead is the model to rely on.
	Lead string `json:"lead"`
	// Reference is the method against which the gaps are measured.
	Reference string `json:"reference"`
	// Rows hold each model's figures at each confidence.
	Rows []BookRow `json:"rows"`
	// Models presents the models of the rows.
	Models []ModelInfo `json:"models"`
	// Greeks are the whole book's sensitivities; those to a volatility are per point.
	Greeks Greeks `json:"greeks"`
	// Factors describes the series that move the book.
	Factors []BookFactor `json:"factors"`
	// Positions holds each position as it was priced.
	Positions []PricedPosition `json:"positions,omitempty"`
	Breakdown
	// Groupings are the values that groupBy can take.
	Groupings []string `json:"groupings,omitempty"`
	// Scenarios are present on request.
	Scenarios *BookScenarios `json:"scenarios,omitempty"`
	// ImpliedRates holds the rate that each call-put pair with prices and vols implies.
	ImpliedRates []ImpliedRate `json:"impliedRates,omitempty"`
	// Charts holds the curves, if the request asked for them.
	Charts *BookCharts `json:"charts,omitempty"`
	// Notes state what was assumed.
	Notes []string `json:"notes"`
	Record
}

// BookRisk returns the value, Greeks, VaR and ES of a book of positions, with where its risk comes from, or of a desk's own Greeks.
func BookRisk(ctx context.Context, request BookRiskRequest) (*BookRiskResult, error) {
	return task.Perform(ctx, planBookRisk, request)
}

func planBookRisk(r BookRiskRequest) (t task.Task[BookRiskResult], err error) {
	request := plan.Request{History: r.History, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: r.Forecasting, Chosen: r.Model}
	p, err := plan.ForBook(request)
	if err == nil {
		_, _, err = p.Groups(r.GroupBy)
	}
	var trial *report.Trial
	if err == nil && len(r.Trades) > 0 {
		trial, err = report.NewTrial(request, r.Trades)
	}
	if err != nil {
		return t, err
	}
	r.History, r.OptionBook, r.Forecasting = p.Request.History, p.Request.OptionBook, p.Request.Forecasting
	risk := report.NewRisk(p, report.Extras{})
	t.Units, t.Run, t.Add = risk.Ahead.Share()
	t.Finish = func() (*BookRiskResult, error) {
		b := report.NewBook(risk, r.Splitting)
		if trial != nil {
			if err := b.AddTrial(trial); err != nil {
				return nil, err
			}
		}
		result := &BookRiskResult{
			Observations: p.Market.Len(), AsOf: r.AsOf, HistoryEnd: p.Market.End(), Horizon: r.Horizon, Step: p.Market.Step, Rate: r.Rate,
			Value: b.Value, Reason: b.Reason, Decay: b.Greeks.Theta * p.Market.Years(r.Horizon), Lead: b.Lead, Reference: b.Reference, Rows: b.Rows, Models: p.Models,
			Greeks: b.Greeks, Factors: b.Factors, Positions: b.Positions, ImpliedRates: instrument.ImpliedRates(p.Legs),
			BookExtent: extentOf(p), Breakdown: b.Breakdown, Groupings: p.Groupings(), Notes: append([]string{}, p.Notes...), Record: newRecord(r, b.Warnings),
		}
		if r.Charts {
			result.Charts = b.Charts()
		}
		if scenarios := b.Scenarios(); r.KeepScenarios && scenarios != nil {
			scenarios.Key, result.Scenarios = scenarioKey(request, result.Run.DataHash), scenarios
		}
		return result, nil
	}
	return t, nil
}
