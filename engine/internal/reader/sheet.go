package reader

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// sheet is a table whose parts have been found, before its numbers are read.
type sheet struct {
	block
	headings   headings
	columns    []column   // of numbers
	texts      []int      // the columns of words
	timelines  []timeline // none for undated data; several where each series has its own dates
	descending bool
}

// timeline is a column of dates, read.
type timeline struct {
	column  int
	days    []int32 // by position in the rows; noDay where a row has none
	seconds []int32
	order   []int32 // the positions that have a day, oldest first
	oneADay bool    // no day comes twice
}

func (r *reading) findSheet() (*sheet, error) {
	if err := r.unfoldMonths(); err != nil {
		return nil, err
	}
	found := r.findDateColumns()
	if row := r.rowOfDates(); len(found) == 0 && row >= 0 && r.DateColumn != none {
		var err error
		if r.grid, err = r.transposed(row); err != nil {
			return nil, err
		}
		r.note("The dates run along a row, so each row below it is a series. Row numbers here count the file's columns.")
		found = r.findDateColumns()
	}
	dates, err := r.chooseDateColumns(found)
	if err != nil {
		return nil, err
	}
	isData, stub := r.undatedRows(), -1
	if len(dates) > 0 {
		isData, stub = r.datedRows(dates), dates[0].index
	}
	blocks := r.findBlocks(isData)
	if len(blocks) == 0 {
		return nil, r.noNumbers()
	}
	t := &sheet{}
	if t.block, err = r.chooseBlock(blocks); err != nil {
		return nil, err
	}
	numeric := r.sortColumns(t, found)
	if len(numeric) == 0 {
		return nil, r.noNumbers()
	}
	if t.headings, err = r.readHeadings(t.block, numeric, stub); err != nil {
		return nil, err
	}
	t.columns = t.headings.nameColumns(numeric)
	if len(dates) == 0 {
		return t, r.acceptUndated(t, found)
	}
	r.noteDates(dates, found)
	r.reportStrays(t.block, "no readable date")
	for _, d := range dates {
		if err := r.readTimeline(t, d); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (r *reading) datedRows(dates []dateColumn) func(row int) bool {
	known := "\n" // the last date seen, which a long table repeats
	return func(row int) bool {
		for _, d := range dates {
			if text := r.raw(row, d.index); text == known && d.parts == nil || r.isDated(d, row) {
				known = text
				return true
			}
		}
		return false
	}
}

func (r *reading) noNumbers() error {
	if r.height() == 1 {
		return unreadable("It has one row (%s) and no data below it. Export it again with its rows.", excerpt(strings.Join(r.cells(0), ", ")))
	}
	row := r.height() / 2
	return unreadable("No column of numbers was found; row %d reads %q. Check that this is the right file, or set {delimiter}.",
		r.line(row), excerpt(r.rowText(row)))
}

// sortColumns returns the columns of numbers, and records those of words.
func (r *reading) sortColumns(t *sheet, dates []dateColumn) (numeric []int) {
	skipped := map[int]bool{}
	for _, d := range dates {
		skipped[d.index] = r.DateColumn != none || d.code == nil
		for _, part := range d.parts {
			skipped[part] = true
		}
	}
	for index := range t.width {
		if skipped[index] {
			continue
		}
		cells, numbers := r.sampleCells(t.rows, index, 30), 0
		for _, cell := range cells {
			if isNumber(cell) {
				numbers++
			}
		}
		if numbers > 0 && 2*numbers >= len(cells) || r.unitOf(t.rows[:min(len(t.rows), 200)], index) != "" {
			numeric = append(numeric, index)
		} else if len(cells) > 0 {
			t.texts = append(t.texts, index)
		}
	}
	return numeric
}

// acceptUndated refuses to pass over dates that it cannot read: the rows might be newest first.
func (r *reading) acceptUndated(t *sheet, found []dateColumn) error {
	for _, index := range t.texts {
		row := t.rows[len(t.rows)/2]
		cell, heading := r.cell(row, index), t.headings.of(index)
		looksDated := isDateWord(heading) && countDigits(cell) > 0 || index == 0 && countDigits(cell) >= 4 && strings.ContainsAny(cell, "/-.")
		if looksDated && r.DateColumn == "" {
			return fault.WithFix(fault.Field(fault.Unreadable, "dateColumn", []string{none},
				"Row %d has %q where a date is expected. Write the dates as YYYY-MM-DD, or set {dateColumn} to none if the rows run oldest first.",
				r.line(row), excerpt(cell)), "Read the rows without dates", "dateColumn", none)
		}
	}
	if len(found) > 0 {
		r.choice("dateColumn", none, dateChoices(found), "The dates are not used.")
	}
	if t.descending = r.RowOrder == newestFirst; t.descending {
		r.choice("rowOrder", newestFirst, rowOrders, "The rows have no dates, and are taken newest first.")
	} else {
		r.choice("rowOrder", rowOrders[0], rowOrders, "The rows have no dates, and are taken oldest first.")
	}
	if t.headings.main >= 0 { // a bad first value is no heading
		t.stray = slices.Concat(t.above[t.headings.main+1:], t.stray)
	}
	r.reportStrays(t.block, "no readable number")
	return nil
}

func dateChoices(found []dateColumn) []string {
	var labels []string
	for _, d := range found {
		if !slices.Contains(labels, d.label()) {
			labels = append(labels, d.label())
		}
	}
	return append(labels, none)
}

func (r *reading) noteDates(dates, found []dateColumn) {
	d := dates[0]
	switch {
	case len(dates) > 1:
		r.note("The file has %d columns of dates. Each value takes the date beside it.", len(dates))
	case d.code != nil:
		r.choice("dateColumn", d.label(), dateChoices(found), "Dates come from %q, written as %s.", d.label(), d.code.name)
	default:
		r.choice("dateColumn", d.label(), dateChoices(found), "Dates come from %q.", d.label())
	}
}

func (r *reading) readTimeline(t *sheet, d dateColumn) error {
	if d.code != nil && d.code.name == "YYYYMM" && len(r.cell(t.rows[0], d.index)) == 4 {
		d.code = &dateCode{read: yearAlone}
	}
	cells := dateCells{rows: t.rows, stamps: make([]stamp, len(t.rows)), text: func(row int) string { return r.dateText(d, row) }}
	line := timeline{column: d.index, seconds: make([]int32, len(t.rows))}
	clock := r.clockColumn(t, d)
	for i, row := range t.rows {
		if i > 0 && d.parts == nil && r.raw(row, d.index) == r.raw(t.rows[i-1], d.index) {
			cells.stamps[i] = cells.stamps[i-1]
		} else {
			cells.stamps[i] = r.stampAt(d, row)
		}
		if line.seconds[i] = cells.stamps[i].seconds; clock >= 0 {
			line.seconds[i] = timeOfDay(r.cell(row, clock))
		}
	}
	var err error
	if line.days, err = r.settleDays(cells, true); err != nil {
		return err
	}
	if i := halfSwapped(line.days); i >= 0 && r.DateOrder == "" {
		return unreadable("Day and month are swapped in some dates, first in row %d (%s), as happens when a spreadsheet opens a file from another country. "+
			"Load the original download instead.", r.line(t.rows[i]), cells.text(t.rows[i]))
	}
	var impossible []int
	for i, day := range line.days {
		if day == noDay && cells.stamps[i].form != notDate {
			impossible = append(impossible, t.rows[i])
		}
	}
	if lost := len(impossible) + len(t.stray); 2*len(impossible) > len(t.rows) || len(t.timelines) == 0 && lost > len(t.rows) && lost > deepestHeading {
		row := slices.Concat(impossible, t.stray)[0]
		return unreadable("Row %d has %q where a date is expected, and most rows are like it. Write the dates as YYYY-MM-DD.", r.line(row), excerpt(cells.text(row)))
	}
	r.reportStrays(block{rows: t.rows, stray: impossible, width: t.width}, "a date that does not exist")
	t.descending = line.sort()
	if ups, downs := directions(line.days); min(ups, downs) > 0 {
		r.note("The rows were sorted by date.")
	} else if t.descending {
		r.note("The rows run newest first, and were turned round.")
	}
	t.timelines = append(t.timelines, line)
	return nil
}

// clockColumn finds the times of day, where they stand beside the dates; -1 if they do not.
func (r *reading) clockColumn(t *sheet, d dateColumn) int {
	for _, index := range []int{d.index + 1, d.index - 1} {
		if index < 0 {
			continue
		}
		cell := r.cell(t.rows[0], index)
		if _, isTime := timeAlone(cell); isTime && !isNumber(cell) || clockWords[term(t.headings.of(index))] && len(cell) <= 6 {
			return index
		}
	}
	return -1
}

// sort fills in the order, and tells whether the file runs newest first. Rows of one moment keep the file's sense of time.
func (l *timeline) sort() (descending bool) {
	ups, downs := directions(l.days)
	descending = downs > ups
	first, last := int32(1<<30), int32(-1<<30)
	for _, day := range l.days {
		if day != noDay {
			first, last = min(first, day), max(last, day)
		}
	}
	// A counting sort, since a long table holds millions of rows but few days.
	ends := make([]int32, max(last, first)-first+2)
	for _, day := range l.days {
		if day != noDay {
			ends[day-first+1]++
		}
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	l.order = make([]int32, ends[len(ends)-1])
	for i := range l.days {
		if descending {
			i = len(l.days) - 1 - i
		}
		if day := l.days[i]; day != noDay {
			l.order[ends[day-first]] = int32(i)
			ends[day-first]++
		}
	}
	start, timed := int32(0), slices.Max(l.seconds) > 0
	l.oneADay = true
	for _, end := range ends[:len(ends)-1] {
		if l.oneADay = l.oneADay && end-start < 2; timed {
			slices.SortStableFunc(l.order[start:end], func(a, b int32) int { return int(l.seconds[a] - l.seconds[b]) })
		}
		start = end
	}
	return descending
}

// timelineOf returns the dates that go with a column: the nearest on its left, or on its right if the table ends in dates.
func (t *sheet) timelineOf(c column) int {
	first, last := t.timelines[0].column, t.timelines[len(t.timelines)-1].column
	next, _ := slices.BinarySearchFunc(t.timelines, c.index, func(l timeline, index int) int { return l.column - index })
	if t.columns[0].index < first && t.columns[len(t.columns)-1].index < last {
		return next
	}
	return max(next-1, 0)
}

func checkWidth(series int) error { return table.CheckSize(series, 1) }
