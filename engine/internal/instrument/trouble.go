package instrument

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// The kinds of trouble.
const (
	NoHistory = "no-history"
	NoRate    = "no-rate"
	NoCurve   = "no-curve"
	BadTerms  = "bad-terms"
)

// mostNamed is the number of positions that one message names; its problems list them all.
const mostNamed = 200

// Trouble is why a leg cannot be modelled. Its subject is the series or the currency that is missing.
type Trouble struct {
	Kind, Subject string
	Err           *fault.Error
}

// Gap is the part of a book that cannot be modelled.
type Gap struct {
	Problems []fault.Problem
	// Count is the number of its positions, and Coverage the share of the gross value that is left; NaN where that is not known.
	Count    int
	Coverage float64
	errors   [][]*fault.Error // by problem
}

// GapOf sorts the legs' troubles into a checklist. Today's rates, by currency, put a value on those that state a price.
func GapOf(legs []Leg, series []string, rates func(route market.Route) float64) Gap {
	values, gross, lost := make([]float64, len(legs)), 0.0, 0.0
	for i := range legs {
		values[i] = math.Abs(legs[i].worth(rates))
		if gross += values[i]; legs[i].Trouble != nil {
			lost += values[i]
		}
	}
	gap := Gap{Coverage: 1}
	if lost != 0 {
		gap.Coverage = 1 - lost/gross
	}
	var shares []float64
	for i := range legs {
		l := &legs[i]
		if l.Trouble != nil {
			gap.Count++
		}
		for _, trouble := range slices.Compact([]*Trouble{l.Trouble, l.NoRate}) {
			if trouble == nil {
				continue
			}
			at := gap.add(l, trouble, series)
			shares = append(shares, make([]float64, len(gap.Problems)-len(shares))...)
			shares[at] += values[i] / gross
		}
	}
	for i := range gap.Problems {
		summarise(&gap.Problems[i], shares[i])
	}
	return gap
}

// worth is a leg's value or, where it could not be priced, what it states; NaN if that is not known.
func (l *Leg) worth(rates func(market.Route) float64) float64 {
	p := &l.Position
	switch size := p.Quantity * cmp.Or(p.Multiplier, 1); {
	case l.Worth != nil:
		return *l.Worth
	case p.Type == Future || p.Type == DV01:
		return 0
	case l.NoRate != nil || p.Price == 0 && p.Type != Cash:
		return math.NaN()
	case p.Type == Bond:
		return size * p.Price / par * rates(l.route)
	default:
		return size * cmp.Or(p.Price, 1) * rates(l.route)
	}
}

func (g *Gap) add(l *Leg, trouble *Trouble, series []string) (at int) {
	problem, item := fault.Problem{Kind: trouble.Kind}, fault.ProblemPosition{Line: l.Line, Label: l.Position.Label(), Message: trouble.Err.Message, Parts: trouble.Err.Parts}
	if trouble.Kind != NoHistory {
		problem.Currency = trouble.Subject
	} else if item.Series = trouble.Subject; trouble.Err.Choices != nil {
		item.Nearest, item.Doubtful = trouble.Err.Choices[0], true
	} else if g.Count <= mostNamed && item.Series != "" {
		item.Nearest = fault.Nearest(item.Series, series)
	}
	at = slices.IndexFunc(g.Problems, func(p fault.Problem) bool { return p.Kind == problem.Kind && p.Currency == problem.Currency })
	if at < 0 {
		at, g.Problems, g.errors = len(g.Problems), append(g.Problems, problem), append(g.errors, nil)
	}
	g.Problems[at].Positions, g.errors[at] = append(g.Problems[at].Positions, item), append(g.errors[at], trouble.Err)
	return at
}

func summarise(p *fault.Problem, share float64) {
	count := table.Count(len(p.Positions), "position")
	p.Summary = map[string]string{
		NoHistory: "No history for " + count, BadTerms: "Terms to correct in " + count,
		NoRate: "No rate for " + p.Currency + ", in " + count, NoCurve: "No yield curve" + inCurrency(p.Currency) + " for " + count,
	}[p.Kind]
	if share > 0 {
		p.Share, p.Summary = &share, p.Summary+" ("+Share(share)+" of the value)"
	}
}

// Share writes a fraction as a percentage that never rounds to all or nothing.
func Share(share float64) string {
	switch {
	case share > 0 && share < 0.001:
		return "under 0.1%"
	case share < 1 && share > 0.999:
		return "over 99.9%"
	case share < 0.1 || share > 0.9 && share < 1:
		return fmt.Sprintf("%.1f%%", 100*share)
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// Refusal is the one error that names every position in the gap.
func (g Gap) Refusal(series []string, canExclude bool) *fault.Error {
	first := g.errors[0][0]
	err := fault.Bad("book", "%s cannot be modelled.", table.Count(g.Count, "position"))
	if item := g.Problems[0].Positions[0]; len(g.errors) == 1 && len(g.errors[0]) == 1 {
		if err = new(*first); g.Problems[0].Kind == NoHistory && first.Code == fault.BadRequest && item.Nearest != "" {
			err = err.Reword("%v Did you mean %q? Add its history, or choose another series.[[ The data holds %s.]]", first, item.Nearest, fault.List(series))
		}
	} else {
		err = g.describe(err)
		// Troubles of one kind keep its code and its field.
		if !slices.ContainsFunc(slices.Concat(g.errors...), func(e *fault.Error) bool { return e.Code != first.Code || e.Field != first.Field }) {
			err.Code, err.Field, err.Series = first.Code, first.Field, first.Series
		}
	}
	if err.Problems = g.Problems; canExclude {
		err = err.Reword(`%v[[ To go on without, set {unmodelled} to exclude.]]`, err)
		err = fault.WithFix(err, "Leave out what cannot be modelled", "unmodelled", "exclude")
	}
	return err
}

func (g Gap) describe(err *fault.Error) *fault.Error {
	for i, p := range g.Problems {
		errors := g.errors[i]
		switch plainlyMissing := !slices.ContainsFunc(errors, func(e *fault.Error) bool { return e.Code != fault.BadRequest }); {
		case p.Kind == NoHistory && plainlyMissing:
			err = err.Reword("%v %s: %s. Add their history, choose other series, or give each a proxy.", err, p.Summary, named(p.Positions))
		case len(errors) > 1 && (p.Kind == NoRate || p.Kind == NoCurve):
			err = err.Reword("%v %v Likewise %s.", err, errors[0], named(p.Positions[1:]))
		default:
			for _, e := range errors[:min(len(errors), mostNamed)] {
				err = err.Reword("%v %v", err, e)
			}
			if len(errors) > mostNamed {
				err = err.Reword("%v Likewise %s.", err, named(p.Positions[mostNamed:]))
			}
		}
	}
	return err
}

func named(positions []fault.ProblemPosition) string {
	var names []string
	for _, p := range positions[:min(len(positions), mostNamed)] {
		names = append(names, fmt.Sprintf("%s (position %d)", cmp.Or(p.Series, p.Label), p.Line))
	}
	if len(positions) > mostNamed {
		names = append(names, "and "+table.Whole(len(positions)-mostNamed)+" more")
	}
	return strings.Join(names, ", ")
}

// Warning says what was left out.
func (g Gap) Warning() fault.Warning {
	var parts []string
	for _, p := range g.Problems {
		parts = append(parts, p.Summary+": "+named(p.Positions)+".")
	}
	return fault.Warn("unmodelled", "The figures leave out %s. %s", table.Count(g.Count, "position"), strings.Join(parts, " "))
}
