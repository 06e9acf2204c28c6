package table

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Join puts tables on the union of their dates, with gaps where one lacks a date. Undated tables are joined
// row by row, and only if they are equally long. The labels name the tables in messages.
func Join(tables []*Table, labels []string) (*Table, error) {
	if len(tables) == 1 {
		return tables[0], nil
	}
	joined, width := &Table{}, 0
	for i, t := range tables {
		if err := joinable(tables[0], t, labels[0], labels[i]); err != nil {
			return nil, err
		}
		joined.Dates = union(joined.Dates, t.Dates)
		width += len(t.Series)
	}
	if err := CheckSize(width, max(len(joined.Dates), len(tables[0].Series[0].Values))); err != nil {
		return nil, err
	}
	for _, t := range tables {
		rows := positions(t.Dates, joined.Dates)
		for _, s := range t.Series {
			if len(t.Dates) < len(joined.Dates) {
				spread := wire.Gaps(len(joined.Dates))
				for i, row := range rows {
					spread[row] = s.Values[i]
				}
				s.Values = spread
			}
			joined.Series = append(joined.Series, s)
		}
	}
	return joined, nil
}

func joinable(a, b *Table, labelA, labelB string) error {
	if len(b.Dates) == 0 {
		a, b, labelA, labelB = b, a, labelB, labelA
	}
	switch rowsA, rowsB := len(a.Series[0].Values), len(b.Series[0].Values); {
	case len(a.Dates) == 0 && len(b.Dates) > 0:
		return fault.New(fault.BadRequest, "%s has no dates, so it cannot be joined to %s. Add a date column, or load it alone.", labelA, labelB)
	case len(a.Dates) == 0 && rowsA != rowsB:
		return fault.New(fault.BadRequest, "%s (%d rows) and %s (%d rows) have no dates to join them by. Add a date column to each.",
			labelA, rowsA, labelB, rowsB)
	}
	return nil
}

// union merges ascending lists. A repeated date appears as often as in the list that has it most.
func union(a, b []string) []string {
	if len(a) == 0 || slices.Equal(a, b) {
		return b
	}
	merged := make([]string, 0, max(len(a), len(b)))
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		merged = append(merged, next)
		if a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(merged, a...), b...)
}

// positions finds each of some dates in a union that holds them.
func positions(some, all []string) []int {
	rows, row := make([]int, len(some)), 0
	for i, date := range some {
		for all[row] != date {
			row++
		}
		rows[i] = row
		row++
	}
	return rows
}
