// Package headline chooses the one model whose figures lead, and says them in words.
package headline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// Evidence is what a headline is chosen from.
type Evidence struct {
	// Rows hold the models' figures at the levels asked for, as risk gives them.
	Rows []report.RiskRow `json:"rows,omitempty"`
	// Records are the rows of a backtest, if there has been one.
	Records []backtest.Row `json:"records,omitempty"`
	// Recommended is that backtest's advice.
	Recommended []backtest.Recommendation `json:"recommended,omitempty"`
	// Book marks the figures of a book, whose methods are approximations to its lead.
	Book bool `json:"book,omitempty"`
	// AssumedVol marks a lead that has volatility risk which the backtest could not see.
	AssumedVol bool `json:"assumedVol,omitempty"`
	// Currency is that of a book's amounts.
	Currency string `json:"currency,omitempty"`
	// LeftOut is the number of a book's positions that the figures leave out.
	LeftOut int `json:"leftOut,omitempty"`
	// Coverage is the share of its gross value that they cover, where that is known.
	Coverage float64 `json:"coverage,omitempty"`
	// Unit is what var and es are in: fraction, points, money, or rate for the points of one interest rate.
	Unit string `json:"unit,omitempty"`
	// LosesOn is the move of a rate that is a loss: fall or rise.
	LosesOn string `json:"losesOn,omitempty"`
	// Step is the time between changes (default day).
	Step string `json:"step,omitempty"`
	// Horizon is the number of periods ahead (default 1).
	Horizon int `json:"horizon,omitempty"`
}

// Question says which headline is wanted.
type Question struct {
	// Confidence is the level of the VaR (default 0.99).
	Confidence float64 `json:"confidence,omitempty"`
	// ESConfidence is the level of the ES (default that of the VaR).
	ESConfidence float64 `json:"esConfidence,omitempty"`
	// Model names the model to lead with, whatever the backtest says.
	Model string `json:"model,omitempty"`
}

// Headline is one model's figures, and how far to trust them.
type Headline struct {
	// Sentence gives the figures in plain words.
	Sentence string `json:"sentence"`
	// Parts cut the sentence up; those that hold a figure have the field var or es.
	Parts []fault.Part `json:"parts"`
	// Status is passed, untested, least-bad (every model was rejected) or failed (this one was, yet it leads).
	Status string `json:"status"`
	// Model is the model's name.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Basis is on whose word it leads: chosen, recommended, default, or cautious where a book's recommended method gave less without earning it.
	Basis string `json:"basis"`
	// Grounds say that in plain words.
	Grounds string `json:"grounds"`
	// PassedOver says which model would have led, had it given a figure.
	PassedOver string `json:"passedOver,omitempty"`
	// Confidence is the level of the VaR.
	Confidence float64 `json:"confidence"`
	// ESConfidence is the level of the ES.
	ESConfidence float64 `json:"esConfidence"`
	// VaR is the loss exceeded with probability 1 − confidence.
	VaR *float64 `json:"var"`
	// ES is the mean loss in the worst cases.
	ES *float64 `json:"es"`
	// VaRAmount is the VaR in money; null without a value.
	VaRAmount *float64 `json:"varAmount"`
	// ESAmount is the ES in money; null without a value.
	ESAmount *float64 `json:"esAmount"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
	// TrackRecord is the model's row in the backtest; absent if there was none.
	TrackRecord *backtest.Row `json:"record,omitempty"`
}

// Settle fills in the defaults and checks the levels.
func Settle(q *Question) error {
	q.Confidence = cmp.Or(q.Confidence, 0.99)
	q.ESConfidence = cmp.Or(q.ESConfidence, q.Confidence)
	if err := cmp.Or(plan.CheckConfidence("confidence", q.Confidence), plan.CheckConfidence("esConfidence", q.ESConfidence)); err != nil {
		return err
	}
	return nil
}

func find[T any](list []T, is func(T) bool) *T {
	if i := slices.IndexFunc(list, is); i >= 0 {
		return &list[i]
	}
	return nil
}

func (e *Evidence) row(model string, confidence float64) *report.RiskRow {
	return find(e.Rows, func(r report.RiskRow) bool { return r.Model == model && r.Confidence == confidence })
}

// Choose takes the user's model, else the backtest's, else the lead, else the first that has a figure.
func Choose(q Question, e Evidence) (*Headline, error) {
	var field []*report.RiskRow
	for i, row := range e.Rows {
		if row.Confidence == q.Confidence && e.row(row.Model, q.ESConfidence) != nil {
			field = append(field, &e.Rows[i])
		}
	}
	if field == nil {
		return nil, fault.Bad("rows", "No model in {rows} has figures at %s and %s.", table.Percent(q.Confidence), table.Percent(q.ESConfidence))
	}
	advice := find(e.Recommended, func(r backtest.Recommendation) bool { return r.Confidence == q.Confidence })
	h := &Headline{Confidence: q.Confidence, ESConfidence: q.ESConfidence}
	forVaR := h.pick(field, q.Model, advice, &e)
	forES := e.row(forVaR.Model, q.ESConfidence)
	h.Model, h.Label, h.Reason = forVaR.Model, forVaR.Label, cmp.Or(forES.Reason, forVaR.Reason)
	h.VaR, h.VaRAmount, h.ES, h.ESAmount = forVaR.VaR, forVaR.VaRAmount, forES.ES, forES.ESAmount
	h.TrackRecord = find(e.Records, func(r backtest.Row) bool { return r.Model == h.Model && r.Confidence == q.Confidence })
	switch r := h.TrackRecord; {
	case r == nil || r.Verdict == "":
		h.Status = "untested"
	case backtest.Passed(r):
		h.Status = "passed"
	case h.Basis == "recommended":
		h.Status = "least-bad"
	default:
		h.Status = "failed"
	}
	h.say(&e)
	return h, nil
}

func (h *Headline) pick(field []*report.RiskRow, chosen string, advice *backtest.Recommendation, e *Evidence) *report.RiskRow {
	first := func(is func(*report.RiskRow) bool) *report.RiskRow {
		return *cmp.Or(find(field, is), new(*report.RiskRow))
	}
	if own := first(func(r *report.RiskRow) bool { return r.Model == chosen }); own != nil {
		if h.Basis, h.Grounds = "chosen", "You chose it."; advice != nil && advice.Model == chosen {
			h.Grounds += " The backtest recommends it too."
		} else if advice != nil {
			h.Grounds += " The backtest recommends “" + advice.Label + "”."
		}
		return own
	}
	advised := first(func(r *report.RiskRow) bool { return advice != nil && r.Model == advice.Model })
	lead := first(func(r *report.RiskRow) bool { return r.Lead })
	given := func(r *report.RiskRow) bool { return r != nil && r.VaR != nil }
	// A method has not earned the right to report less than a book's lead if it failed its test, or was tested on part of the risk.
	if e.Book && given(advised) && given(lead) && *advised.VaR < *lead.VaR && (advice.Basis == backtest.LeastBad || e.AssumedVol) {
		h.Basis, h.Grounds = "cautious", "The backtest prefers “"+advice.Label+"”, but it saw only price risk. That method leaves out volatility risk, so this one leads."
		if advice.Basis == backtest.LeastBad {
			h.Grounds = "The backtest rejected every method. The least bad, “" + advice.Label + "”, gives a lower figure, so this more cautious one leads."
		}
		return lead
	}
	blend := first(func(r *report.RiskRow) bool { return r.Model == valuation.Blend })
	field = slices.Concat([]*report.RiskRow{advised, lead, blend}, field)
	due := cmp.Or(field...)
	row := cmp.Or(first(given), due)
	if row != due {
		h.PassedOver = strings.TrimSpace("“" + due.Label + "” would lead, but gives no figure. " + due.Reason)
	}
	if h.Basis, h.Grounds = "default", "It leads by default, not on the evidence of this data."; row == advised {
		h.Basis, h.Grounds = "recommended", advice.Reason
	}
	return row
}
