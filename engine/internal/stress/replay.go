package stress

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// levelsOf gives a series' whole history. One that the data lacks has no levels.
func (t *Tester) levelsOf(name string) *table.Levels {
	if t.levels[name] == nil {
		levels, _ := table.LevelsOf(t.Source, name, t.Selection)
		if i := slices.IndexFunc(t.Factors, func(f Factor) bool { return f.Name == name }); i >= 0 {
			levels.Relative = !t.Factors[i].InPoints
		}
		t.levels[name] = &levels
	}
	return t.levels[name]
}

// follower is how a factor moves in a replay: as its own series did, or as Beta times another.
type follower struct {
	*table.Levels
	beta float64
}

func (t *Tester) replay(from, to string) (m move, err error) {
	first, hasFirst := table.ParseDay(from)
	last, hasLast := table.ParseDay(to)
	switch m.Row = (Row{Kind: "replay", From: from, To: to}); {
	case !hasFirst || !hasLast:
		return m, fault.Bad("", "A replay needs two dates, from and to, written as YYYY-MM-DD. It has %q and %q.", from, to)
	case last <= first:
		return m, fault.Bad("", "It ends on %s, which is not after its start, %s. Put the dates in order.", to, from)
	case len(t.Request.Data.Dates) == 0:
		m.Reason = "The data has no dates to replay."
		return m, nil
	}
	followers := make([]follower, t.count())
	var lacking []string
	for i, f := range t.Market.Factors {
		if followers[i] = (follower{t.levelsOf(f.Name), 1}); !math.IsNaN(followers[i].Move(first, last)) {
			continue
		}
		if followers[i] = t.standIn(&f, first, last); followers[i].Levels == nil {
			lacking = append(lacking, f.Name)
		}
		m.Proxied = append(m.Proxied, f.Name)
	}
	if lacking != nil {
		m.Reason, m.Proxied = fmt.Sprintf("The history of %s does not reach from %s to %s.", fault.List(lacking), from, to), nil
		return m, nil
	}
	m.until = func(day int) []float64 {
		of := make([]float64, len(followers))
		for i, f := range followers {
			if of[i] = f.beta * f.Move(first, day); math.IsNaN(of[i]) {
				return nil
			} else if f.Relative {
				of[i] = max(of[i], -1)
			}
		}
		return of
	}
	m.of = m.until(last)
	return m, nil
}

// standIn finds a proxy that reaches two days: the one named or, with backfill, the prices most correlated with the factor's.
func (t *Tester) standIn(f *market.Factor, first, last int) (best follower) {
	named := instrument.Proxies(t.Legs)[f.Name]
	if f.Late != nil {
		if named = f.Late.Proxy; !math.IsNaN(t.levelsOf(named).Move(first, last)) {
			return follower{t.levelsOf(named), f.Late.Beta}
		}
	}
	candidates := []string{named}
	if own := t.levelsOf(f.Name); t.Request.Backfill && cmp.Or(f.Class, market.Price) == market.Price && own.Relative && (named == "" || f.Late != nil) {
		candidates = t.directory.Names
	}
	highest := leastCorrelation
	for _, name := range candidates {
		if name == "" || math.IsNaN(t.levelsOf(name).Move(first, last)) || name != named && !t.levelsOf(name).Relative {
			continue
		}
		if beta, correlation := t.slope(f.Name, name); correlation > highest || name == named && len(candidates) == 1 {
			best, highest = follower{t.levelsOf(name), beta}, correlation
		}
	}
	return best
}

const (
	// leastCorrelation is what a proxy that nobody named must have: below it, a replay would say little of the holding.
	leastCorrelation = 0.3
	leastCommon      = 30
	mostCompared     = 1000
)

// slope compares two series over the newest changes of the selected history. With too few of them it is 1.
func (t *Tester) slope(name, on string) (beta, correlation float64) {
	key := [2]string{name, on}
	if known, ok := t.slopes[key]; ok {
		return known[0], known[1]
	}
	var xs, ys []float64
	for k, x := range t.recentMoves(on) {
		if y := t.recentMoves(name)[k]; numeric.Finite(x + y) {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	if beta = 1; len(xs) >= leastCommon {
		if _, fitted := stat.LinearRegression(xs, ys, nil, false); numeric.Finite(fitted) {
			beta, correlation = fitted, stat.Correlation(xs, ys, nil)
		}
	}
	t.slopes[key] = [2]float64{beta, correlation}
	return beta, correlation
}

func (t *Tester) recentMoves(name string) []float64 {
	if t.recent[name] == nil {
		rows, before := t.Rows[max(len(t.Rows)-mostCompared-1, 0):], 0
		for k, row := range rows {
			day, _ := table.ParseDay(t.Request.Data.Dates[row])
			if k > 0 {
				t.recent[name] = append(t.recent[name], t.levelsOf(name).Move(before, day))
			}
			before = day
		}
	}
	return t.recent[name]
}
