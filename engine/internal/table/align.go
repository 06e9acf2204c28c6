package table

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// Align returns the chosen series as written, without gaps, on the dates that they all have.
// Each has its kind filled in. Last counts changes, so it keeps one more row of levels.
func Align(t *Table, s Selection) (*Table, []fault.Warning, error) {
	a, err := align(t, s, false)
	return a.Table, a.warnings, err
}

// Rows lists those of a table that Select would use.
func Rows(t *Table, s Selection) ([]int, error) {
	a, err := align(t, s, true)
	return a.rows, err
}

// alignment is the chosen series on some rows of a table.
type alignment struct {
	*Table
	rows     []int
	warnings []fault.Warning
	// absent counts the rows before each late series begins.
	absent map[string]int
}

// align can also gather each series of changes onto the rows that are kept.
func align(t *Table, s Selection, gathering bool) (a alignment, err error) {
	if err := validate(t); err != nil {
		return a, err
	}
	if err := s.validate(); err != nil {
		return a, err
	}
	chosen, err := choose(t, s)
	if err != nil {
		return a, err
	}
	if err := cmp.Or(checkSplits(s.Splits, Names(t)), undoSplits(chosen, s.Splits)); err != nil {
		return a, err
	}
	start, err := cut(chosen, s.From, s.To)
	if err != nil {
		return a, err
	}
	finer := gathering && meetCoarsest(chosen)
	begins := extendBack(chosen, s.Late)
	rows := completeRows(chosen)
	if len(rows) == 0 {
		return a, nothingInCommon(chosen)
	}
	if rows, a.warnings, err = settleRepeats(chosen, rows); err != nil {
		return a, err
	}
	if gathering {
		gather(chosen, rows, s.Changes)
	}
	if finer && lead(chosen) == 0 && len(rows) > 1 { // nothing says where the first period began
		rows = rows[1:]
	}
	since := 0
	if spare := len(rows) - lead(chosen); s.Last > 0 && s.Last < spare {
		rows = rows[spare-s.Last:]
		since = rows[0]
	}
	if finer {
		a.warnings = append(a.warnings, fault.Warn("mixed-steps", "The series have different steps, so the finer ones are compounded to the dates of the coarsest."))
	} else {
		a.warnings = append(a.warnings, droppedDates(chosen, since, begins)...)
	}
	a.warnings = append(earlyEnd(chosen, rows), a.warnings...)
	a.Table, a.rows, a.absent = &Table{Dates: pick(chosen.Dates, rows)}, rows, map[string]int{}
	for _, series := range chosen.Series {
		series.Values = pick(series.Values, rows)
		a.Series, a.absent[series.Name] = append(a.Series, series), sort.SearchInts(rows, begins[series.Name])
	}
	for i := range rows {
		rows[i] += start
	}
	return a, checkFinite(a.Table)
}

// extendBack holds each late series still before it begins, and returns the rows on which they do.
func extendBack(t *Table, late []string) (begins map[string]int) {
	begins = map[string]int{}
	for i, s := range t.Series {
		if !slices.Contains(late, s.Name) {
			continue
		}
		first, still := slices.IndexFunc(s.Values, func(x float64) bool { return !math.IsNaN(x) }), 1.0
		if first < 0 {
			first = len(s.Values)
		} else {
			still = s.Values[first]
		}
		if !IsLevel(s.Kind) {
			still = 0
		}
		begins[s.Name], t.Series[i].Values = first, append(slices.Repeat([]float64{still}, first), s.Values[first:]...)
	}
	return begins
}

// IsLevel tells whether a kind has to be differenced.
func IsLevel(kind string) bool {
	return kind == Prices || kind == Rates || kind == BasisPoints || kind == PercentRates
}

// lead is the number of rows that come before the first change.
func lead(t *Table) int {
	if slices.ContainsFunc(t.Series, func(s Series) bool { return IsLevel(s.Kind) }) {
		return 1
	}
	return 0
}

func pick[T any](all []T, rows []int) []T {
	if len(all) == 0 || len(rows) == 0 {
		return nil
	}
	if first := rows[0]; rows[len(rows)-1]-first == len(rows)-1 { // no gaps, as is usual
		return slices.Clone(all[first : first+len(rows)])
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}

func choose(t *Table, s Selection) (*Table, error) {
	names, wanted := Names(t), s.Names
	if len(wanted) == 0 {
		if len(names) > 1 {
			return nil, fault.Field(fault.Ambiguous, "series", names,
				"The data holds %d series: %s.[[ Name one in {series}, or several in {weights}.]]", len(names), fault.List(names))
		}
		wanted = names
	}
	chosen := &Table{Dates: t.Dates}
	for i, name := range wanted {
		at := slices.Index(names, name)
		if at < 0 {
			return nil, fault.Unknown("series", "series", name, names)
		}
		if slices.Contains(wanted[:i], name) {
			return nil, fault.Field(fault.BadRequest, "series", names, "The series %q is named twice. Name it once.", name)
		}
		series := t.Series[at]
		if s.Kind != "" {
			series.Kind = s.Kind
		} else if series.Kind == "" {
			series.Kind = GuessKind(series.Values, Hints{Name: name})
		}
		chosen.Series = append(chosen.Series, series)
	}
	return chosen, nil
}

// cut returns the first row that it keeps.
func cut(t *Table, from, to string) (int, error) {
	if from == "" && to == "" {
		return 0, nil
	}
	field := "from"
	if from == "" {
		field = "to"
	}
	if len(t.Dates) == 0 {
		return 0, fault.WithFix(fault.Bad(field, "The data has no dates, so {%s} cannot apply. Use {last} to keep the newest rows.", field),
			"Use all rows", field, "")
	}
	start, end := sort.SearchStrings(t.Dates, from), len(t.Dates)
	if to != "" {
		end = sort.Search(end, func(i int) bool { return t.Dates[i] > to })
	}
	if start >= end {
		err := fault.Field(fault.TooFewObservations, field, nil,
			"No row lies in the chosen period: the data runs from %s to %s. Widen {from} and {to}.", t.Dates[0], t.Dates[len(t.Dates)-1])
		err.Fix = &fault.Fix{Label: "Use all dates", Set: map[string]any{"from": "", "to": ""}}
		return 0, err
	}
	t.Dates = t.Dates[start:end]
	for i := range t.Series {
		t.Series[i].Values = t.Series[i].Values[start:end]
	}
	return start, nil
}

// gapCounts gives, for each row, the number of series that lack it.
func gapCounts(t *Table) []int {
	counts := make([]int, len(t.Series[0].Values))
	for _, s := range t.Series {
		for row, x := range s.Values {
			if math.IsNaN(x) {
				counts[row]++
			}
		}
	}
	return counts
}

func completeRows(t *Table) []int {
	counts := gapCounts(t)
	rows := make([]int, 0, len(counts))
	for row, gaps := range counts {
		if gaps == 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

func nothingInCommon(t *Table) error {
	var spans []string
	for _, s := range t.Series {
		rows := completeRows(&Table{Series: []Series{s}})
		switch {
		case len(rows) == 0:
			return fault.New(fault.TooFewObservations, "%s has no values in the chosen period. Choose another series or period.", s.Name)
		case len(t.Dates) > 0:
			spans = append(spans, s.Name+" ("+t.Dates[rows[0]]+" to "+t.Dates[rows[len(rows)-1]]+")")
		default:
			spans = append(spans, s.Name)
		}
	}
	return fault.New(fault.TooFewObservations, "These series have no dates in common: %s. Leave one out, or load histories that overlap.", fault.List(spans))
}

// settleRepeats keeps every loss, and the last level of a repeated date. For other changes no rule is safe.
func settleRepeats(t *Table, rows []int) ([]int, []fault.Warning, error) {
	if len(t.Dates) == 0 || !slices.ContainsFunc(t.Series, func(s Series) bool { return s.Kind != Losses }) {
		return rows, nil, nil
	}
	kept, first := make([]int, 0, len(rows)), ""
	for i, row := range rows {
		if i+1 == len(rows) || t.Dates[rows[i+1]] != t.Dates[row] {
			kept = append(kept, row)
		} else if first == "" {
			first = t.Dates[row]
		}
	}
	if first == "" {
		return rows, nil, nil
	}
	if lead(t) == 0 {
		return nil, nil, fault.WithFix(fault.Field(fault.Ambiguous, "kind", Kinds(),
			"%s has several rows for %s, and only losses may repeat a date. Keep one row a date, or set {kind} to losses.", t.Series[0].Name, first),
			"Treat each row as a loss", "kind", Losses)
	}
	return kept, []fault.Warning{fault.Warn("duplicate-dates",
		"Left out %s that repeat a date, first on %s. The last row of each date is used.", Count(len(rows)-len(kept), "row"), first)}, nil
}
