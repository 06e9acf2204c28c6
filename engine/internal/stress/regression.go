package stress

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// repeating is the share of a series' variance below which the others are taken to explain it all.
const repeating = 1e-6

// regression holds the factors and some other series over the selected history, by their places among the tester's.
type regression struct {
	// scores are the log changes (differences for what moves in points), less their mean and over their deviation.
	scores     map[int][]float64
	deviations map[int]float64
	// correlations hold each shocked series' with every factor.
	correlations map[int][]float64
}

func (t *Tester) regressionWith(extra []int) (*regression, error) {
	var names []string
	for _, i := range extra {
		names = append(names, t.Factors[i].Name)
	}
	key := strings.Join(names, "\x00")
	if r := t.regressions[key]; r != nil {
		return r, nil
	}
	joined, err := t.JoinWith(names)
	if err != nil {
		return nil, err
	}
	if n := joined.Len(); n < leastCommon+len(extra) {
		return nil, fault.New(fault.TooFewObservations, "%s and the holdings have %s in common, too few to predict from. Leave the others unchanged, or use a longer history.",
			fault.List(names), table.Count(n, "change"))
	}
	history := market.OfChanges(joined)
	r := &regression{map[int][]float64{}, map[int]float64{}, map[int][]float64{}}
	for i, f := range t.Factors {
		if !f.Held && !slices.Contains(extra, i) {
			continue
		}
		at := slices.IndexFunc(joined.Columns, func(c table.Column) bool { return c.Name == f.Name })
		changes := logChanges(history.Factors[at], joined.Columns[at].Levels, f.InPoints)
		if r.scores[i], _, r.deviations[i] = numeric.Standardise(changes); !(r.deviations[i] > 1e-14) {
			r.scores[i], r.deviations[i] = make([]float64, len(changes)), 0
		}
	}
	if len(t.regressions) > 4 {
		clear(t.regressions)
	}
	t.regressions[key] = r
	return r, nil
}

// logChanges gives differences instead, for a series in points. Levels are needed where the changes are differences.
func logChanges(f market.Factor, levels []float64, inPoints bool) []float64 {
	if f.Logs != nil {
		return f.Logs
	}
	changes := slices.Clone(f.Changes)
	for k := 0; !inPoints && k < len(changes); k++ {
		if f.Growth == market.Additive {
			changes[k] /= levels[k]
		}
		changes[k] = math.Log(max(1+changes[k], 1e-9))
	}
	return changes
}

// fit is the least-squares regression of every factor on some shocked series.
type fit struct {
	*regression
	factors []Factor
	shocked []int
	// slopes are in deviations: a row for each factor.
	slopes    linear.Matrix
	explained []float64
}

func (t *Tester) regress(shocked []int) (*fit, error) {
	r, err := t.regressionWith(slices.DeleteFunc(slices.Clone(shocked), func(i int) bool { return t.Factors[i].Held }))
	if err != nil {
		return nil, err
	}
	// A series that never moved says nothing of the others.
	f := &fit{regression: r, factors: t.Factors, shocked: slices.DeleteFunc(slices.Clone(shocked), func(i int) bool { return r.deviations[i] == 0 })}
	k := len(f.shocked)
	correlation := func(i, j int) float64 { return linear.Dot(r.scores[i], r.scores[j]) / float64(len(r.scores[i])) }
	root := make([]float64, k*k)
	for a, i := range f.shocked {
		for b, j := range f.shocked[:a+1] {
			root[a*k+b] = correlation(i, j)
		}
		for factor := len(r.correlations[i]); factor < t.count(); factor++ {
			r.correlations[i] = append(r.correlations[i], correlation(i, factor))
		}
	}
	if linear.Cholesky(root, k, repeating) < k {
		return nil, f.repeats(root)
	}
	f.slopes, f.explained = linear.New(t.count(), k), make([]float64, t.count())
	for factor, slopes := range f.slopes {
		for a, i := range f.shocked {
			slopes[a] = r.correlations[i][factor]
		}
		linear.SolveLower(root, slopes)
		f.explained[factor] = min(linear.Dot(slopes, slopes), 1)
		linear.SolveUpper(root, slopes)
	}
	return f, nil
}

// repeats names the first series that those before it explain, with the ones that do.
func (f *fit) repeats(root []float64) error {
	k, last := len(f.shocked), 0
	for root[last*k+last] != 0 {
		last++
	}
	slopes, before := slices.Clone(root[last*k:][:last]), make([]float64, last*last)
	for a := range last {
		copy(before[a*last:][:last], root[a*k:])
	}
	linear.SolveUpper(before, slopes)
	var names []string
	for a, slope := range slopes {
		if math.Abs(slope) > 1e-2 {
			names = append(names, f.factors[f.shocked[a]].Name)
		}
	}
	return fault.Bad("", "%s repeats %s over the history, so their shocks cannot be told apart. Shock only one of them, or leave the others unchanged.",
		f.factors[f.shocked[last]].Name, fault.List(names))
}

// predict leaves the intercept out.
func (f *fit) predict(shocks map[int]float64) (of []float64, strain float64) {
	sizes, largest := make([]float64, len(f.shocked)), 1e-300
	for a, i := range f.shocked {
		if sizes[a] = shocks[i]; !f.factors[i].InPoints {
			sizes[a] = math.Log(max(1+sizes[a], 1e-9))
		}
		sizes[a] /= f.deviations[i]
		largest = max(largest, math.Abs(sizes[a]))
	}
	of = f.slopes.Apply(sizes)
	for i, score := range of {
		if strain, of[i] = max(strain, math.Abs(score)/largest), score*f.deviations[i]; !f.factors[i].InPoints {
			of[i] = math.Expm1(of[i])
		}
	}
	return of, strain
}
