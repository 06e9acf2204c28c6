package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// series is one series on its way into the table: its values oldest first, a date perhaps more than once.
type series struct {
	name, kind string
	values     []float64
	positions  []int32 // the row of each value
	timeline   int
	hints      table.Hints
	priced     bool // its heading says that it is a price
}

// Histories reads files of series and joins them by date. Each file has the options at its own index.
func Histories(files []InputFile, options []FileOptions) (*table.Table, Report, error) {
	var all Report
	var tables []*table.Table
	var labels []string
	taken := map[string]bool{}
	for i, file := range files {
		t, report, err := open(file, options[i], func(r *reading) (*table.Table, error) { return r.history(len(files) > 1, taken) })
		if err != nil {
			return nil, all, err
		}
		tables, labels = append(tables, t), append(labels, cmp.Or(file.Name, "The text"))
		all = Report{append(all.Notes, report.Notes...), append(all.Skipped, report.Skipped...), append(all.Warnings, report.Warnings...)}
		if err := checkWidth(len(taken)); err != nil {
			return nil, all, err
		}
	}
	joined, err := table.Join(tables, labels)
	return joined, all, err
}

func (r *reading) history(oneOfSeveral bool, taken map[string]bool) (*table.Table, error) {
	if err := r.refusePositions(); err != nil {
		return nil, err
	}
	t, err := r.findSheet()
	if err != nil {
		return nil, err
	}
	if err := r.refuseWeightList(t); err != nil {
		return nil, err
	}
	groups, err := r.findGrouping(t)
	if err != nil {
		return nil, err
	}
	picked, err := r.pickColumns(t)
	if err != nil {
		return nil, err
	}
	if groups != nil && len(r.Columns) == 0 {
		picked = oneMeasure(picked)
	}
	if err := checkWidth(len(picked)); err != nil {
		return nil, err
	}
	r.noteColumns(t, picked)
	all, err := r.readSeries(t, picked, groups, oneOfSeveral)
	if err != nil {
		return nil, err
	}
	for i, s := range all {
		if taken[s.name] && oneOfSeveral && r.title != "" && r.title != s.name {
			s.name += " (" + r.title + ")"
		}
		all[i].name = unique(s.name, taken)
	}
	r.settleKinds(all, t.step())
	if all = withValues(all); len(all) == 0 { // placeholders may have been all that a series held
		return nil, r.noNumbers()
	}
	return r.assemble(t, all)
}

func (r *reading) noteColumns(t *sheet, picked []column) {
	labels, used := labelsOf(t.columns), labelsOf(picked)
	switch {
	case len(picked) == len(t.columns):
		r.choice("columns", "", labels, "Values come from every column of numbers (%d).", len(labels))
	case t.headings.main < 0 && picked[0].role >= closing:
		r.choice("columns", "", labels, "The columns have no headings, but move as open, high, low and close. Values come from %s.", fault.List(used))
	default:
		r.choice("columns", "", labels, "Values come from %s; the other %s of numbers went unused.", fault.List(used), table.Count(len(labels)-len(used), "column"))
	}
	r.Notes[len(r.Notes)-1].Names = used
	if n := len(t.above); n > 1 || n == 1 && t.headings.main < 0 {
		r.note("The data starts in row %d, below %s of titles and headings.", r.line(t.rows[0]), table.Count(n, "row"))
	}
}

func (r *reading) readSeries(t *sheet, picked []column, groups *grouping, oneOfSeveral bool) ([]series, error) {
	var all []series
	var odd oddCells
	orders, names := t.orders(), r.seriesNames(t, picked, oneOfSeveral)
	for i, scanned := range r.scanPicked(t, picked) {
		c := picked[i]
		n, err := r.settleMark(t.rows, scanned, c.label)
		if err != nil {
			return nil, err
		}
		if err := r.checkCells(t, c, n, &odd); err != nil {
			return nil, err
		}
		s := series{name: names[i], priced: c.role > anyValue}
		s.hints = table.Hints{Name: c.heading, Percent: n.how&percent != 0, Currency: n.how&currency != 0}
		s.hints.Coded = !s.priced && (isSeriesCode(t, names[i]) || c.role == anyValue && isSeriesCode(t, r.title))
		if c.role >= anyValue && c.asset == "" || c.heading == "" {
			s.hints.Name = "" // "Price" heads yields too
			c.context += " " + names[i]
		}
		if len(t.timelines) > 0 {
			s.timeline = t.timelineOf(c)
		}
		if groups == nil {
			all = append(all, r.filled(t, s, c, n.values, orders[s.timeline]))
			continue
		}
		for id, positions := range groups.positions(orders[0]) {
			if s.name, s.hints.Name = groups.names[id], groups.names[id]; s.name == "" {
				continue
			}
			if s.hints.Coded = !s.priced && isSeriesCode(t, s.name); c.role < anyValue {
				s.hints.Name += " " + c.heading
			}
			if len(picked) > 1 {
				s.name += " " + c.label
			}
			all = append(all, r.filled(t, s, c, n.values, positions))
		}
		if err := checkWidth(len(all)); err != nil {
			return nil, err
		}
	}
	r.reportCells(odd)
	return withValues(all), nil
}

func withValues(all []series) []series {
	return slices.DeleteFunc(all, func(s series) bool { return !slices.ContainsFunc(s.values, isValue) })
}

// scanPicked reads the columns with the mark that a sample of the first one suggests.
func (r *reading) scanPicked(t *sheet, picked []column) []numbers {
	mark, indexes := r.likelyMark(), make([]int, len(picked))
	for i, c := range picked {
		indexes[i] = c.index
	}
	if trial := r.scanColumns(t.rows[:min(len(t.rows), 200)], indexes[:1], mark)[0]; r.Decimal == "" && trial.other > trial.own {
		mark = otherMark(mark)
	}
	return r.scanColumns(t.rows, indexes, mark)
}

func isValue(x float64) bool { return !math.IsNaN(x) }

// filled gives a series its values, and as context all the words around it.
func (r *reading) filled(t *sheet, s series, c column, values []float64, positions []int32) series {
	s.positions, s.values = positions, values
	if len(positions) != len(values) || !slices.IsSorted(positions) {
		s.values = make([]float64, len(positions))
		for i, position := range positions {
			s.values[i] = values[position]
		}
	}
	s.hints.Context = r.title + " " + c.context + " " + t.headings.title[:min(len(t.headings.title), 400)]
	for _, index := range t.texts[:min(len(t.texts), 40)] {
		if len(positions) > 0 {
			s.hints.Context += " " + excerpt(r.cell(t.rows[positions[0]], index))
		}
	}
	return s
}

// orders lists the rows oldest first, for each timeline or for undated rows.
func (t *sheet) orders() (orders [][]int32) {
	for _, line := range t.timelines {
		orders = append(orders, line.order)
	}
	if orders != nil {
		return orders
	}
	order := make([]int32, len(t.rows))
	for i := range order {
		order[i] = int32(i)
	}
	if t.descending {
		slices.Reverse(order)
	}
	return [][]int32{order}
}

func (t *sheet) step() string {
	if len(t.timelines) == 0 {
		return ""
	}
	var days []int
	for _, i := range t.timelines[0].order {
		if day := int(t.timelines[0].days[i]); len(days) == 0 || day != days[len(days)-1] {
			days = append(days, day)
		}
	}
	return table.StepOf(days)
}

// seriesNames names a column after its asset where it alone stands for one, and by its heading otherwise.
// "Close" names no asset, so a ticker column or the file's name is used, unless the file has nothing else to go by.
func (r *reading) seriesNames(t *sheet, picked []column, oneOfSeveral bool) []string {
	names, uses, bars := labelsOf(picked), map[string]int{}, barsOf(t.columns)
	for _, c := range picked {
		if c.role > identifier {
			uses[c.asset]++
		}
	}
	for i, c := range picked {
		own := bars[c.asset]
		switch {
		case c.asset != "" && uses[c.asset] == 1 && own.priced() && (own.size > 1 || !strings.Contains(t.headings.of(c.index), c.asset) || c.role >= last):
			names[i] = c.asset
		case len(picked) > 1 || c.asset != "":
		case c.role >= anyValue || c.heading == "" || own.full():
			if names[i] = r.tickerOf(t); names[i] == "" && (len(t.columns) > 1 || oneOfSeveral || c.heading == "") {
				names[i] = r.title
			}
			names[i] = cmp.Or(names[i], c.label)
		case oneOfSeveral && isOutcomeName(c.heading) && outcomeWords[term(c.heading)]:
			names[i] = cmp.Or(r.title, c.label)
		}
	}
	return names
}

// tickerOf returns the one name in a column of tickers, if the table has such a column.
func (r *reading) tickerOf(t *sheet) string {
	for _, index := range t.texts {
		heading := term(t.headings.of(index))
		if cells := slices.Compact(r.sampleCells(t.rows, index, 20)); len(cells) == 1 && nameWords[heading] && heading != "currency" && heading != "series" {
			return tidy(cells[0])
		}
	}
	return ""
}

// oddCells are the cells of number columns that hold something else.
type oddCells struct {
	count        int
	row          int // the first
	text, column string
}

// checkCells turns a few unreadable cells into listed gaps, and refuses a column that has many.
func (r *reading) checkCells(t *sheet, c column, n numbers, odd *oddCells) error {
	garbled := 0
	for _, i := range n.strange {
		row := t.rows[i]
		cell := excerpt(r.cell(row, c.index))
		r.skip(row, c.label+` holds "`+cell+`", which is not a number`)
		if odd.count++; odd.count == 1 {
			odd.row, odd.text, odd.column = row, cell, c.label
		}
		if countDigits(cell) == 0 {
			continue
		}
		if garbled++; garbled > 2 && 10*garbled > len(t.rows) {
			err := unreadable("Row %d has %q in %s, which is not a number like the others, and so have many rows. Write the column one way, or check {decimal}.",
				r.line(row), cell, c.label)
			err.Field, err.Choices = "decimal", markNames
			return err
		}
	}
	return nil
}

func (r *reading) reportCells(odd oddCells) {
	if odd.count > 0 {
		r.warn("skipped-rows", "Row %d has %q in %s, which is not a number and is taken as missing (%s in all).",
			r.line(odd.row), odd.text, odd.column, table.Count(odd.count, "such cell"))
	}
}
