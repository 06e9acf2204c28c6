// Package change says how a figure moved since an earlier day, and how much of that came from positions and how much
// from the market. The step between the two days is today's holdings in the earlier market.
package change

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/headline"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Bridge takes one figure from the earlier day to today: before + positions + market = after.
type Bridge struct {
	// Before is the earlier holdings' figure in the earlier market.
	Before float64 `json:"before"`
	// Positions is what today's holdings would have added to it in that market.
	Positions float64 `json:"positions"`
	// Market is the rest: new prices and volatilities, and the passing of time.
	Market float64 `json:"market"`
	// After is today's figure.
	After float64 `json:"after"`
}

// Change is how the figures moved, and why.
type Change struct {
	// Sentence gives the VaR's move in plain words.
	Sentence string `json:"sentence"`
	// Model is the one that gives the figures of both days.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Unit is what the figures are in: money where that is known, else fraction or points.
	Unit string `json:"unit"`
	// Since is the last date of the earlier history; absent for undated data.
	Since string `json:"since,omitempty"`
	// AsOf is the last date of today's.
	AsOf string `json:"asOf,omitempty"`
	// VaR is the move of the value at risk.
	VaR Bridge `json:"var"`
	// ES is the move of the expected shortfall; absent where the model gives none.
	ES *Bridge `json:"es,omitempty"`
	// Trades list what is held in another amount than before.
	Trades []Trade `json:"trades"`
}

// Explain takes both days under today's settings and one model, so that nothing else differs between them.
func Explain(q headline.Question, r plan.Request, since string, e Earlier) (*Change, []fault.Warning, error) {
	if err := check(r, since, e); err != nil {
		return nil, nil, err
	}
	r.Backfill, r.Models, r.Confidences = true, []string{cmp.Or(q.Model, "lead")}, []float64{q.Confidence, q.ESConfidence}
	if r.Last == 0 { // the window of the headline
		tested := r
		tested.Hold = plan.HoldExposures
		_, loop, err := plan.Backtest(tested, backtest.Options{Budget: backtest.UsualBudget})
		if err != nil {
			return nil, nil, err
		}
		r.Last = loop.Last
	}
	after, err := measure(q, r)
	if err != nil {
		return nil, nil, err
	}
	r.Models = after.Request.Models
	before, between, trades, err := e.days(q, r, since, after)
	if err != nil {
		return nil, nil, err
	}
	c := &Change{
		Model: r.Models[0], Label: after.Models[0].Label, Unit: after.unit, Since: before.Market.End(), AsOf: after.Market.End(),
		VaR: bridge(before.valueAtRisk, between.valueAtRisk, after.valueAtRisk), Trades: trades,
	}
	if es := bridge(before.shortfall, between.shortfall, after.shortfall); !math.IsNaN(es.Positions + es.Market) {
		c.ES = &es
	}
	c.say(q.Confidence, after.Request.BaseCurrency)
	warnings := slices.Concat(after.Warnings, after.own)
	if before.Gap.Count > 0 {
		warnings = append(warnings, fault.Warn("earlier-unmodelled", "The earlier figure leaves out %s that could not be modelled.", table.Count(before.Gap.Count, "position")))
	}
	return c, warnings, nil
}

func check(r plan.Request, since string, e Earlier) error {
	switch {
	case e.Data == nil && since == "":
		return fault.Bad("since", "There is no earlier day to compare with. Give its date in {since}.")
	case r.DailyGreeks != nil:
		return fault.Bad("dailyGreeks", "Daily Greeks do not tell trades from the market's moves. Give each day's in {greeks} and {earlier}.")
	case (e.Book != nil && r.Book == nil) || (e.Greeks != nil && r.Greeks == nil) || (r.HasBook() && (e.Weights != nil || e.Value != 0 || e.DV01 != 0)):
		return fault.Bad("earlier", "The two days hold different kinds of thing. Give {earlier} as today's is given: as positions, as Greeks or as weights.")
	}
	return table.CheckDate("since", since)
}

// day is a plan with its figures.
type day struct {
	*plan.Plan
	valueAtRisk, shortfall float64
	unit                   string
	own                    []fault.Warning
}

func measure(q headline.Question, r plan.Request) (d day, err error) {
	if d.Plan, err = plan.New(r); err != nil {
		return d, err
	}
	m := report.NewRisk(d.Plan, report.Extras{}).Model(d.Models[0])
	at := func(confidence float64) report.RiskRow {
		return m.Rows[slices.IndexFunc(m.Rows, func(row report.RiskRow) bool { return row.Confidence == confidence })]
	}
	valueAtRisk, shortfall := at(q.Confidence).VaR, at(q.ESConfidence).ES
	if valueAtRisk == nil {
		return d, fault.Bad("model", "“%s” gives no figure. %s Choose another {model}.", d.Models[0].Label, at(q.Confidence).Reason)
	}
	if d.unit = d.Unit; d.Money.PerUnit() != 0 {
		d.unit, valueAtRisk, shortfall = "money", at(q.Confidence).VaRAmount, at(q.ESConfidence).ESAmount
	}
	d.valueAtRisk, d.shortfall, d.own = *valueAtRisk, *cmp.Or(shortfall, new(math.NaN())), m.Warnings
	return d, nil
}

func bridge(before, between, after float64) Bridge {
	return Bridge{Before: before, Positions: between - before, Market: after - between, After: after}
}

func (c *Change) say(confidence float64, currency string) {
	v := c.VaR
	signed := func(x float64, plus string) string {
		size := headline.InUnit(x, c.Unit)
		if c.Unit == "money" && math.Abs(v.After) >= 1000 && math.Abs(x) < 1000 { // no finer than the figure that it is part of
			size = table.Whole(int(math.Round(math.Abs(x))))
		}
		return map[bool]string{true: "−", false: plus}[x < 0] + size
	}
	part := func(x float64) string {
		if math.Abs(x) <= 1e-9*math.Abs(v.After) {
			return "nothing"
		}
		return signed(x, "+")
	}
	since, now := "Since the earlier data", signed(v.After, "")
	if c.Since != "" {
		since = "Since " + c.Since
	}
	if currency != "" {
		now += " " + currency
	}
	moved := fmt.Sprintf("has %s from %s to %s", map[bool]string{true: "risen", false: "fallen"}[v.After > v.Before], signed(v.Before, ""), now)
	if signed(v.Before, "") == signed(v.After, "") {
		moved = "has stayed at " + now
	}
	c.Sentence = fmt.Sprintf("%s, the %s VaR %s: %s from positions, and %s from the market.", since, table.Percent(confidence), moved, part(v.Positions), part(v.Market))
}
