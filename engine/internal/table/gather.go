package table

import (
	"math"
	"slices"
)

// accrues reports whether a kind's values over successive periods combine into that of the whole.
func accrues(kind string) bool { return kind == Returns || kind == PercentReturns || kind == PnL }

func stepIndex(days []int) int {
	name := StepOf(days)
	return slices.IndexFunc(steps, func(s step) bool { return s.name == name })
}

// meetCoarsest reports whether series of changes are joined to series of another step. It then gives each finer series a value
// on the dates of the coarsest that it only just lacks, as a daily series lacks a month's end that is a Sunday.
func meetCoarsest(t *Table) (mixed bool) {
	if t.Dates == nil || len(t.Series) == 1 || !slices.ContainsFunc(t.Series, func(s Series) bool { return accrues(s.Kind) }) ||
		len(completeRows(t)) == len(t.Dates) {
		return false
	}
	days, own := dayNumbers(t.Dates), make([]int, len(t.Series))
	for i := range t.Series {
		own[i] = stepIndex(pick(days, completeRows(&Table{Series: t.Series[i : i+1]})))
	}
	coarsest := slices.Index(own, slices.Max(own))
	for i, s := range t.Series {
		if own[i] < 0 || own[i] == own[coarsest] {
			continue
		}
		values, last := slices.Clone(s.Values), -1
		for row, x := range s.Values {
			switch {
			case !math.IsNaN(x):
				last = row
			case last < 0 || math.IsNaN(t.Series[coarsest].Values[row]) || days[row]-days[last] > steps[own[i]].longest+2:
			case accrues(s.Kind):
				values[row] = 0
			default:
				values[row] = s.Values[last]
			}
		}
		t.Series[i].Values, mixed = values, true
	}
	return mixed
}

// gather compounds the returns, and adds the profits, of the rows that a join drops into the next row that it keeps.
// Across a hole in the common history it reaches back only one usual step.
func gather(t *Table, rows []int, method string) {
	if t.Dates == nil || rows[len(rows)-1]-rows[0] == len(rows)-1 || !slices.ContainsFunc(t.Series, func(s Series) bool { return accrues(s.Kind) }) {
		return
	}
	days := dayNumbers(t.Dates)
	usual := steps[max(stepIndex(pick(days, rows)), 0)]
	for i, s := range t.Series {
		if !accrues(s.Kind) {
			continue
		}
		whole := map[string]float64{Returns: 1, PercentReturns: 100}[s.Kind]
		if method == Log || s.Kind == PnL {
			whole = math.Inf(1)
		}
		values := slices.Clone(s.Values)
		for k, row := range rows[1:] {
			since := days[rows[k]]
			if days[row]-since > usual.pause {
				since = days[row] - (usual.shortest+usual.longest)/2
			}
			for before := row - 1; before > rows[k] && days[before] > since; before-- {
				if x := s.Values[before]; !math.IsNaN(x) {
					values[row] += x + x*values[row]/whole
				}
			}
		}
		t.Series[i].Values = values
	}
}
