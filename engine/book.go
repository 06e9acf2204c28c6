package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// BookRiskRequest asks for the VaR and ES of a book.
type BookRiskRequest struct {
	History
	OptionBook
	Fitting
	Forecasting
	// Charts adds the densities, the profit against each spot, and the stress grid.
	Charts bool `json:"charts,omitempty"`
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
	// ImpliedRates holds the rate that each call-put pair with prices and vols implies.
	ImpliedRates []ImpliedRate `json:"impliedRates,omitempty"`
	// Charts holds the curves, if the request asked for them.
	Charts *BookCharts `json:"charts,omitempty"`
	// Notes state what was assumed.
	Notes []string `json:"notes"`
	Record
}

// BookRisk returns the value, Greeks, VaR and ES of a book of stocks and European options, or of a desk's own Greeks.
func BookRisk(ctx context.Context, request BookRiskRequest) (*BookRiskResult, error) {
	return task.Perform(ctx, planBookRisk, request)
}

func planBookRisk(r BookRiskRequest) (t task.Task[BookRiskResult], err error) {
	p, err := plan.ForBook(plan.Request{History: r.History, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: r.Forecasting})
	if err != nil {
		return t, err
	}
	r.History, r.OptionBook, r.Forecasting = p.Request.History, p.Request.OptionBook, p.Request.Forecasting
	risk := report.NewRisk(p, report.Extras{})
	t.Units, t.Run, t.Add = risk.Ahead.Share()
	t.Finish = func() (*BookRiskResult, error) {
		b := report.NewBook(risk)
		result := &BookRiskResult{
			Observations: p.Market.Len(), AsOf: r.AsOf, HistoryEnd: p.Market.End(), Horizon: r.Horizon, Step: p.Market.Step, Rate: r.Rate,
			Value: b.Value, Reason: b.Reason, Decay: b.Greeks.Theta * p.Market.Years(r.Horizon), Lead: b.Lead, Reference: b.Reference, Rows: b.Rows, Models: p.Models,
			Greeks: b.Greeks, Factors: b.Factors, Positions: b.Positions, ImpliedRates: instrument.ImpliedRates(p.Legs),
			Notes: append([]string{}, p.Notes...), Record: newRecord(r, b.Warnings),
		}
		if r.Charts {
			result.Charts = b.Charts()
		}
		return result, nil
	}
	return t, nil
}
