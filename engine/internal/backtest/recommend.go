package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// The grounds of a recommendation.
const (
	byDefault = "default"
	byScore   = "best-score"
	LeastBad  = "least-bad"
)

// leastCover is the share of the days that a model must forecast to be recommended: those it skips may be the hard ones.
const leastCover = 0.95

// contest ranks the models that have a verdict at one confidence.
type contest struct {
	// field is in order of merit: the unrejected by score, those whose ES is too low, then the rejected by the strength of the evidence.
	field []entry
	// incumbent is the default model; its Row is nil if it did not run.
	incumbent entry
	// byPinball is set where the default, or every model, has no joint score.
	byPinball bool
	// passed says which models are unrejected.
	passed func(*Row) bool
}

func (c contest) daily(e entry) []float64 {
	if c.byPinball {
		return e.pinball
	}
	return e.fz0
}

func (c contest) scoreName() string {
	if c.byPinball {
		return "pinball score"
	}
	return "joint VaR and ES score"
}

func newContest(entries []entry, lead string, passed func(*Row) bool) contest {
	c := contest{passed: passed}
	for _, e := range entries {
		if e.Model == lead {
			c.incumbent = e
		}
		if e.Verdict != "" && float64(e.Days) >= leastCover*float64(e.Days+e.Missing) {
			c.field = append(c.field, e)
		}
	}
	scored := slices.IndexFunc(c.field, func(e entry) bool { return e.fz0 != nil })
	c.byPinball = scored < 0 || c.holds() && c.incumbent.fz0 == nil

	// Scores are compared on the days that all have, so that a model gains nothing by missing a stormy one.
	var common []float64
	for _, e := range c.field {
		if common == nil {
			common = make([]float64, len(e.pinball))
		}
		linear.AddScaled(common, 0, e.pinball) // NaN where any is missing
	}
	merit := map[string]float64{}
	for _, e := range c.field {
		switch {
		case e.Verdict != pass:
			merit[e.Model] = *e.Tests.ConditionalCoverage.Statistic
		case c.daily(e) == nil:
			merit[e.Model] = math.Inf(1)
		default:
			merit[e.Model] = floats.Sum(differences(c.daily(e), common))
		}
	}
	numeric.SortStable(c.field, func(a, b entry) int {
		return cmp.Or(indicator(a.Verdict != pass)-indicator(b.Verdict != pass), indicator(!c.passed(a.Row))-indicator(!c.passed(b.Row)), cmp.Compare(merit[a.Model], merit[b.Model]))
	})
	return c
}

// holds reports whether the default ran and was not rejected.
func (c contest) holds() bool {
	return slices.ContainsFunc(c.field, func(e entry) bool { return e.Row == c.incumbent.Row && c.passed(e.Row) })
}

// challenger returns the unrejected model that beats the default most clearly, with its p-value.
func (c contest) challenger() (best entry, p float64) {
	p = level
	for _, e := range c.field {
		test := dieboldMariano(c.daily(e), c.daily(c.incumbent))
		if c.passed(e.Row) && valueOr(test.Statistic, 0) < 0 && *test.P < p {
			best, p = e, *test.P
		}
	}
	return best, p
}

// choose keeps the default unless the evidence is against it: a backtest rejects well, and picks winners poorly.
func (c contest) choose() (winner entry, basis, reason string) {
	best := c.field[0]
	if best.Verdict != pass {
		if len(c.field) == 1 {
			return best, LeastBad, "The backtest rejected it, and there is no other model to turn to. Treat its figure with caution."
		}
		return best, LeastBad, "The backtest rejected every model. This one is the least bad, so treat its figure with caution."
	}
	if !c.passed(best.Row) {
		return best, LeastBad, fmt.Sprintf("No model passed on both VaR and ES. This one's VaR passed, but its ES is too low: the exceptions averaged %s%% more.",
			roughly(*best.Tests.Z1.Statistic*100))
	}
	ofTheRest := fmt.Sprintf("Of the models that passed, this one has the best %s.", c.scoreName())
	switch {
	case c.incumbent.Row == nil && len(c.field) == 1:
		return best, byScore, "It passed the backtest, and there is no other model to compare it with."
	case c.incumbent.Row == nil:
		return best, byScore, ofTheRest
	case !c.holds():
		return best, byScore, fmt.Sprintf("The default (%s) %s. %s", c.incumbent.Label, downfall(*c.incumbent.Row), ofTheRest)
	}
	if rival, p := c.challenger(); rival.Row != nil {
		by := "this model"
		if rival.Row != best.Row {
			by = "another model (" + rival.Label + ")"
		}
		return best, byScore, fmt.Sprintf("The default (%s) passed, but %s forecast clearly better (%s). %s",
			c.incumbent.Label, by, pValue(p), ofTheRest)
	}
	return c.incumbent, byDefault, "It is the default, it passed the backtest, and no model that passed forecast clearly better."
}

// order puts the winner before the rest of the field.
func (c contest) order() []entry {
	winner, _, _ := c.choose()
	return append([]entry{winner}, slices.DeleteFunc(slices.Clone(c.field), func(e entry) bool { return e.Row == winner.Row })...)
}

// recommend ranks the rows, compares each with the winner, and returns nil if no model has a verdict.
func (j judge) recommend(entries []entry, confidence float64) *Recommendation {
	if j.lead == nil {
		return nil
	}
	c := newContest(entries, j.lead(confidence), Passed)
	if c.field == nil {
		return nil
	}
	winner, basis, reason := c.choose()
	for _, e := range entries {
		e.Tests.DieboldMariano = dieboldMariano(c.daily(e), c.daily(winner))
		e.Tests.DieboldMariano.Note = fmt.Sprintf("Two-sided, on the %s against the recommended model.", c.scoreName())
	}
	winner.Tests.DieboldMariano = Test{Reason: "This is the recommended model."}
	for i, e := range newContest(entries, j.lead(confidence), func(r *Row) bool { return r.Verdict == pass }).order() {
		e.Rank = i + 1
	}

	choice := &Recommendation{
		Confidence: confidence, Model: winner.Model, Label: winner.Label, Basis: basis, Reason: reason,
		Record: j.record(*winner.Row), Indistinguishable: []string{},
	}
	for i, e := range c.order() {
		e.Place = i + 1
		if test := e.Tests.DieboldMariano; c.passed(e.Row) && test.P != nil && !rejects(test) {
			choice.Indistinguishable = append(choice.Indistinguishable, e.Model)
		}
	}
	return choice
}
