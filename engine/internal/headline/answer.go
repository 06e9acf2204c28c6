package headline

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Answer is the whole way from a request to its headline: a backtest, and forecasts on the window that it judges.
type Answer struct {
	Question Question
	Budget   float64
	Loop     *backtest.Loop
	Plan     *plan.Plan
	Notes    []string

	// figures gives a model's rows and warnings. Only those that might lead are ever computed.
	figures func(model.Info) report.ModelRisk
	known   map[string]report.ModelRisk
}

// NewAnswer plans one.
func NewAnswer(q Question, r plan.Request, extent backtest.Options) (a *Answer, err error) {
	if err := Settle(&q); err != nil {
		return nil, err
	}
	if r.Confidences, err = plan.Confidences(r.Confidences); err != nil {
		return nil, err
	}
	// The usual levels are always tested, as the page does, so that the two plan the same backtest.
	r.Confidences, r.Chosen = slices.Sorted(slices.Values(append(r.Confidences, q.Confidence, q.ESConfidence))), q.Model
	r.Backfill, r.Hold = true, cmp.Or(r.Hold, plan.HoldExposures)
	a = &Answer{Question: q, Budget: cmp.Or(extent.Budget, backtest.UsualBudget), known: map[string]report.ModelRisk{}}
	extent.Budget = a.Budget
	tested, loop, err := plan.Backtest(r, extent)
	if err != nil {
		return nil, err
	}
	r.Last, r.Confidences = cmp.Or(loop.Last, r.Last), []float64{q.Confidence, q.ESConfidence}
	if a.Plan, err = plan.New(r); err != nil {
		return nil, err
	}
	if a.Loop, a.Notes, a.figures = loop, tested.Notes, report.NewRisk(a.Plan, report.Extras{}).Model; loop.Days == 0 {
		a.Notes = append([]string{}, a.Plan.Notes...)
	}
	return a, nil
}

// Headline chooses, with the backtest's evidence or without. The warnings are those that bear on its model.
func (a *Answer) Headline(tested bool) (*Headline, []fault.Warning) {
	p, q := a.Plan, a.Question
	e := Evidence{Book: p.IsBook(), AssumedVol: p.Assume != nil, Unit: p.Unit, LosesOn: p.LosesOn, Step: p.Market.Step, Horizon: p.Request.Horizon}
	if e.Currency, e.LeftOut = p.Request.BaseCurrency, p.Gap.Count; p.Gap.Coverage > 0 {
		e.Coverage = p.Gap.Coverage
	}
	if p.Unit == "points" && !p.IsPortfolio && p.Market.Factors[0].Kind == table.Rates {
		e.Unit = "rate"
	}
	likely := []string{q.Model, p.Lead(q.Confidence)}
	var warnings, ofBacktest []fault.Warning
	if tested && a.Loop.Days > 0 {
		var record *backtest.Report
		record, ofBacktest = a.Loop.Report()
		e.Records, e.Recommended = record.Rows, record.Recommended
		if advice := find(e.Recommended, func(r backtest.Recommendation) bool { return r.Confidence == q.Confidence }); advice != nil {
			likely = append(likely, advice.Model)
		}
	}
	var h *Headline
	for _, names := range [][]string{likely, p.Request.Models} {
		e.Rows = a.rows(names)
		if h, _ = Choose(q, e); h != nil && h.VaR != nil {
			break
		}
	}
	for _, w := range slices.Concat(p.Warnings, ofBacktest) {
		if w.Models == nil {
			warnings = append(warnings, w)
		} else if slices.Contains(w.Models, h.Model) {
			warnings = fault.Attribute(warnings, h.Model, w)
		}
	}
	return h, fault.Attribute(warnings, h.Model, a.known[h.Model].Warnings...)
}

func (a *Answer) rows(names []string) (rows []report.RiskRow) {
	for _, info := range a.Plan.Models {
		if !slices.Contains(names, info.Name) {
			continue
		}
		if _, ok := a.known[info.Name]; !ok {
			a.known[info.Name] = a.figures(info)
		}
		rows = append(rows, a.known[info.Name].Rows...)
	}
	return rows
}
