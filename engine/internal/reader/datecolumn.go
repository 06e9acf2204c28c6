package reader

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// How far down a file titles and headings may reach.
const deepestHeading = 80

// dateColumn is a column that holds dates.
type dateColumn struct {
	index    int
	heading  string
	code     *dateCode // nil for dates written as text
	parts    []int     // the month's and day's columns, where this one holds only the year
	distinct int       // among the sampled rows
}

func (r *reading) dateText(d dateColumn, row int) string {
	text := r.cell(row, d.index)
	for _, part := range d.parts {
		text += "-" + r.cell(row, part)
	}
	return text
}

func (r *reading) stampAt(d dateColumn, row int) stamp {
	if d.code != nil {
		return d.code.parse(r.cell(row, d.index))
	}
	return parseStamp(r.dateText(d, row))
}

// isDated also takes the dates of other tables in the file, which may be in another code.
func (r *reading) isDated(d dateColumn, row int) bool {
	return r.stampAt(d, row).form != notDate || d.code != nil && d.code.name == "YYYYMM" && len(r.cell(row, d.index)) == 4 && isNumber(r.cell(row, d.index))
}

// findDateColumns looks at rows from all over the file for columns of dates.
func (r *reading) findDateColumns() []dateColumn {
	var rows []int
	width := 0
	for _, row := range spread(r.height(), 200) {
		if slices.ContainsFunc(r.cells(row), isAmount) {
			rows, width = append(rows, row), max(width, r.width(row))
		}
	}
	if width < 2 {
		return nil
	}
	if split, ok := r.splitDateColumn(); ok {
		return []dateColumn{split}
	}
	var found []dateColumn
	for column := range width {
		if d, ok := r.asDateColumn(column, rows); ok {
			found = append(found, d)
		}
	}
	return found
}

func (r *reading) asDateColumn(column int, rows []int) (dateColumn, bool) {
	d := dateColumn{index: column}
	filled, dates, seen := 0, 0, map[string]bool{}
	for _, row := range rows {
		if cell := r.cell(row, column); !isMissing(cell) {
			if filled++; filled > 30 && dates == 0 && column > 2 {
				break
			}
			if s := parseStamp(cell); s.form != notDate {
				dates++
			}
			seen[cell] = true
		}
	}
	d.distinct, d.heading = len(seen), r.headingOver(column, rows[0])
	if 2*dates >= filled && (dates > 2 || 4*dates > len(rows)) {
		return d, true
	}
	headed := isDateWord(d.heading) || r.DateColumn != "" && strings.EqualFold(d.heading, r.DateColumn)
	if r.countsFromOne(column, rows[0]) || !headed && (roles[term(d.heading)] > identifier || column > 2 && r.width(rows[0]) > 40) {
		return d, false
	}
	for _, start := range []int{rows[0], rows[len(rows)/2]} { // the start may be preamble, or too sparse to judge
		var run []string
		for row := start; row < min(r.height(), start+2000) && len(run) < 400; row++ {
			if cell := r.cell(row, column); countDigits(cell) > 0 {
				run = append(run, cell)
			}
		}
		if d.code = findDateCode(run, headed && d.distinct > 1 && !r.holdsClock(d.heading, run), column == 0); d.code != nil {
			return d, true
		}
	}
	return d, false
}

// headingOver is the last word above a column's values; a word for dates stands against later ones, such as units.
func (r *reading) headingOver(column, firstNumbers int) (heading string) {
	for row := range min(r.height(), deepestHeading) {
		cell := r.cell(row, column)
		if row > firstNumbers && (isNumber(cell) || parseStamp(cell).form != notDate) && heading != "" {
			break
		}
		if !isMissing(cell) && countDigits(cell) < 4 && !isNumber(cell) && (!isDateWord(heading) || isDateWord(cell)) {
			heading = tidy(cell)
		}
	}
	return heading
}

// countsFromOne finds row numbers, which further down a long file would pass for years or serial dates.
func (r *reading) countsFromOne(column, start int) bool {
	for row := start; row < min(r.height()-2, start+deepestHeading); row++ {
		if r.cell(row, column) == "1" && r.cell(row+1, column) == "2" && r.cell(row+2, column) == "3" {
			return true
		}
	}
	return false
}

// holdsClock tells times of day written as 093000 from dates under the same heading.
func (r *reading) holdsClock(heading string, cells []string) bool {
	return clockWords[term(heading)] && !slices.ContainsFunc(cells, func(cell string) bool { return len(cell) != 6 && len(cell) != 4 && cell[0] != '0' }) &&
		r.width(r.height()-1) > 2
}

// splitDateColumn finds a date that is spread over columns headed year, month and perhaps day, with no date beside them.
func (r *reading) splitDateColumn() (dateColumn, bool) {
	for row := range min(r.height()-1, deepestHeading) {
		cells := r.cells(row)
		at := func(words string) int {
			known := setOf(words)
			return slices.IndexFunc(cells, func(cell string) bool { return len(cell) < 8 && known[fold(cell)] })
		}
		year := at("year jahr annee ano anno 年")
		if year < 0 {
			continue
		}
		month, day := at("month monat mois mes mese 月"), at("day tag jour dia giorno 日")
		d := dateColumn{index: year, heading: tidy(cells[year]), parts: []int{month}}
		if day >= 0 {
			d.parts = append(d.parts, day)
		}
		dated := slices.ContainsFunc(r.cells(row+1), func(cell string) bool {
			return parseStamp(cell).form != notDate || len(cell) == 8 && countDigits(cell) == 8 && cell[0] <= '2'
		})
		return d, month >= 0 && !dated && r.isDated(d, row+1)
	}
	return dateColumn{}, false
}

func (d dateColumn) label() string {
	if d.heading == "" {
		return columnLabel(d.index)
	}
	return d.heading
}

func columnLabel(index int) string { return "column " + strconv.Itoa(index+1) }

// merit ranks the columns that could date a row: the day of the observation over other dates, and text over codes.
func (d dateColumn) merit() (merit int) {
	for i, good := range []bool{d.code == nil, dateWords[term(d.heading)] && !clockWords[term(d.heading)] && term(d.heading) != "timestamp",
		d.code == nil || d.code.name != "years", !isSideDate(d.heading), d.distinct > 1} {
		if good {
			merit |= 1 << i
		}
	}
	return merit
}

func bestDateColumn(candidates []dateColumn) dateColumn {
	return slices.MaxFunc(candidates, func(a, b dateColumn) int { return a.merit() - b.merit() })
}

// chooseDateColumns returns the one column that dates the rows, or several where each series brings its own.
func (r *reading) chooseDateColumns(found []dateColumn) ([]dateColumn, error) {
	var labels []string
	for _, d := range found {
		if r.DateColumn != "" && strings.EqualFold(d.label(), r.DateColumn) {
			return []dateColumn{d}, nil
		}
		labels = append(labels, d.label())
	}
	if r.DateColumn != "" && r.DateColumn != none {
		return nil, fault.Unknown("date column", "dateColumn", r.DateColumn, append(labels, none))
	}
	if r.DateColumn == none || len(found) == 0 {
		return nil, nil
	}
	own := slices.DeleteFunc(slices.Clone(found), func(d dateColumn) bool { return d.distinct < 2 || isSideDate(d.heading) })
	if len(own) < 2 || !isPanelled(own, r.width(r.height()/2)) {
		return []dateColumn{bestDateColumn(found)}, nil
	}
	return own, nil
}

// isPanelled tells whether date columns take turns with other columns, with room for values beside each.
func isPanelled(dates []dateColumn, width int) bool {
	for i := 1; i < len(dates); i++ {
		if dates[i].index == dates[i-1].index+1 || (dates[i].code == nil) != (dates[0].code == nil) {
			return false
		}
	}
	return dates[0].index > 0 || dates[len(dates)-1].index < width-1 || term(dates[0].heading) == term(dates[1].heading)
}

// rowOfDates finds the row that dates the columns of a table lying on its side.
func (r *reading) rowOfDates() int {
	for row := range min(r.height()-1, deepestHeading) {
		dates := 0
		for _, cell := range r.cells(row) {
			if s := parseStamp(cell); s.form != notDate {
				dates++
			}
		}
		if dates >= 3 && 2*dates > r.used(row) {
			return row
		}
	}
	return -1
}
