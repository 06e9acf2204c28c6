package reader

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// repeatedDates counts the values that share a date with an earlier one of their series.
type repeatedDates struct {
	rows     map[int32]string // by position, with the reason for leaving each out
	equal    int
	differ   int
	intraday int
	first    int32 // the position of the first that differs
}

// assemble puts the series on common dates, one row a date unless they are losses.
func (r *reading) assemble(t *sheet, all []series) (*table.Table, error) {
	result := &table.Table{}
	if len(t.timelines) == 0 {
		for _, s := range all {
			result.Series = append(result.Series, table.Series{Name: s.name, Kind: s.kind, Values: s.values})
		}
		return result, nil
	}
	if len(t.timelines) == 1 && slices.ContainsFunc(all, func(s series) bool { return s.kind == table.Losses }) &&
		!slices.ContainsFunc(all, func(s series) bool { return len(s.positions) != len(t.timelines[0].order) }) {
		for _, position := range t.timelines[0].order {
			result.Dates = append(result.Dates, table.FormatDay(int(t.timelines[0].days[position])))
		}
		for _, s := range all {
			result.Series = append(result.Series, table.Series{Name: s.name, Kind: s.kind, Values: s.values})
		}
		return result, nil
	}
	first, rowOfDay := r.dateRows(t, all, result)
	if err := table.CheckSize(len(all), len(result.Dates)); err != nil {
		return nil, err
	}
	found := repeatedDates{rows: map[int32]string{}}
	for i, s := range all {
		values, err := r.onePerDate(t, s, &found, len(result.Dates), func(day int32) int32 { return rowOfDay[day-first] })
		if err != nil {
			return nil, err
		}
		all[i].values = nil
		result.Series = append(result.Series, table.Series{Name: s.name, Kind: s.kind, Values: values})
	}
	r.reportRepeats(t, found)
	return result, nil
}

// dateRows gives the table a row for each day on which some series has a value.
func (r *reading) dateRows(t *sheet, all []series, result *table.Table) (first int32, rowOfDay []int32) {
	first, last := int32(math.MaxInt32), int32(math.MinInt32)
	for _, s := range all {
		days := t.timelines[s.timeline].days
		first, last = min(first, days[s.positions[0]]), max(last, days[s.positions[len(s.positions)-1]])
	}
	rowOfDay = make([]int32, last-first+1)
	const dated, valued = 1, 2
	for _, s := range all {
		days := t.timelines[s.timeline].days
		for i, position := range s.positions {
			if rowOfDay[days[position]-first] |= dated; isValue(s.values[i]) {
				rowOfDay[days[position]-first] |= valued
			}
		}
	}
	empty := 0
	for offset, state := range rowOfDay {
		if rowOfDay[offset] = int32(len(result.Dates)); state&valued != 0 {
			result.Dates = append(result.Dates, table.FormatDay(int(first)+offset))
		} else if state == dated {
			empty++
		}
	}
	if empty > 0 {
		r.note("Left out %s with no value, such as holidays.", table.Count(empty, "date"))
	}
	return first, rowOfDay
}

func (r *reading) onePerDate(t *sheet, s series, found *repeatedDates, rows int, rowOf func(day int32) int32) ([]float64, error) {
	line := t.timelines[s.timeline]
	if len(t.timelines) == 1 && line.oneADay && len(s.positions) == len(line.order) && len(s.values) == rows {
		return s.values, nil
	}
	values := wire.Gaps(rows)
	kept, differ := int32(-1), 0
	for i, position := range s.positions {
		x := s.values[i]
		if !isValue(x) {
			continue
		}
		row := rowOf(line.days[position])
		if kept >= 0 && line.days[kept] == line.days[position] {
			if line.seconds[kept] != line.seconds[position] && table.IsLevel(s.kind) {
				found.intraday++
			} else if found.add(kept, position, x == values[row], r.Repeats == "first") {
				differ++
			}
			if r.Repeats == "first" {
				continue
			}
		}
		values[row], kept = x, position
	}
	if differ > 2 && 20*differ > len(s.values) && r.Repeats == "" {
		return nil, fault.WithFix(fault.Field(fault.Ambiguous, "repeats", repeatRules,
			`%s has %s that repeat a date with another value, first row %d (%s), and no column tells them apart. `+
				"Set {repeats} to keep the last or the first of each date, or {kind} to losses if each row is a loss.",
			s.name, table.Count(differ, "row"), r.line(t.rows[found.first]), table.FormatDay(int(line.days[found.first]))),
			"Treat each row as a loss", "kind", table.Losses)
	}
	return values, nil
}

// add records that a row repeats the date of an earlier one, and tells whether their values differ.
func (d *repeatedDates) add(earlier, later int32, equal, keepFirst bool) bool {
	const listed = 1000
	dropped := earlier
	if keepFirst {
		dropped = later
	}
	if _, seen := d.rows[dropped]; seen && (equal || d.differ > 0) {
		return !equal
	}
	reason := "its date comes again with the same value"
	if equal {
		d.equal++
	} else if reason, d.differ = "its date comes again with another value", d.differ+1; d.differ == 1 {
		d.first = later
	}
	if len(d.rows) < listed {
		d.rows[dropped] = reason
	}
	return !equal
}

func (r *reading) reportRepeats(t *sheet, found repeatedDates) {
	rule := repeatRules[0]
	if r.Repeats != "" {
		rule = r.Repeats
	}
	if found.intraday > 0 {
		r.choice("repeats", rule, repeatRules, "The file has several times a day. Each day takes its %s value.", rule)
	}
	positions := make([]int32, 0, len(found.rows))
	for position := range found.rows {
		positions = append(positions, position)
	}
	if len(positions) == 0 {
		return
	}
	slices.Sort(positions)
	for _, position := range positions {
		r.skip(t.rows[position], found.rows[position])
	}
	if found.differ == 0 {
		r.warn("duplicate-dates", "Counted once each: %s repeated with the same value, first in row %d.", table.Count(found.equal, "date"), r.line(t.rows[positions[0]]))
		return
	}
	r.choice("repeats", rule, repeatRules, "Where a date repeats, its %s row counts.", rule)
	r.warn("duplicate-dates", "Kept the %s value of %s repeated with different values, first in row %d. Check which is right.",
		rule, table.Count(found.differ, "date"), r.line(t.rows[found.first]))
}
