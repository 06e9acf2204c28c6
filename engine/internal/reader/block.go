package reader

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// block is one table of a file.
type block struct {
	above []int // titles and headings
	rows  []int // data
	stray []int // other rows among and below the data
	width int
}

// findBlocks cuts the file into tables. A new one starts at a row of headings, unless that only repeats the first.
func (r *reading) findBlocks(isData func(row int) bool) []block {
	var blocks []block
	var pending []int
	all := make([]int, 0, r.height()) // the blocks' rows are runs of this
	for row := range r.height() {
		if !isData(row) {
			pending = append(pending, row)
			continue
		}
		if n := len(blocks); n == 0 || len(pending) > 0 && r.startsTable(blocks[n-1], pending, row) {
			if n > 0 && !r.holdsNumbers(blocks[n-1]) { // dated lines of a preamble
				pending, blocks = slices.Concat(blocks[n-1].above, pending), blocks[:n-1]
			}
			blocks = append(blocks, block{above: pending[max(0, len(pending)-deepestHeading):], rows: all[len(all):]})
		} else if len(pending) > 0 {
			blocks[n-1].stray = append(blocks[n-1].stray, pending...)
		}
		b := &blocks[len(blocks)-1]
		all = append(all, row)
		b.rows, b.width, pending = b.rows[:len(b.rows)+1], max(b.width, r.width(row)), nil
	}
	if n := len(blocks); n > 0 {
		blocks[n-1].stray = append(blocks[n-1].stray, pending...)
	}
	return blocks
}

func (r *reading) holdsNumbers(b block) bool {
	return len(b.rows) > 3 || slices.ContainsFunc(b.rows, func(row int) bool { return slices.ContainsFunc(r.cells(row), isNumber) })
}

func (r *reading) startsTable(current block, between []int, next int) bool {
	if len(between) == 1 && len(current.above) > 0 && r.rowText(between[0]) == r.rowText(current.above[len(current.above)-1]) {
		return false
	}
	below := r.cells(next)
	return slices.ContainsFunc(between, func(row int) bool {
		numbers, headed := 0, 0
		for column, cell := range below {
			if isNumber(cell) {
				numbers++
				if above := r.cell(row, column); !isMissing(above) && !isNumber(above) {
					headed++
				}
			}
		}
		setOff := r.line(between[0]) > r.line(between[0]-1)+1 || len(between) > 1 && len(current.rows) > 1 && headed > 1
		return headed > 0 && 2*headed >= numbers && ((setOff || len(current.rows) < 3) && len(below) > 1 || slices.ContainsFunc(r.cells(row), isDateWord))
	})
}

// chooseBlock takes the table asked for, or else the first that is not much smaller than the largest.
func (r *reading) chooseBlock(blocks []block) (block, error) {
	const listed = 100
	largest := 0
	for _, b := range blocks {
		largest = max(largest, len(b.rows))
	}
	chosen := slices.IndexFunc(blocks, func(b block) bool { return 4*len(b.rows) >= largest })
	titles := make([]string, min(len(blocks), max(listed, chosen+1)))
	for i := range titles {
		titles[i] = strings.TrimSuffix(strconv.Itoa(i+1)+": "+r.titleOf(blocks[i]), ": ")
	}
	if r.Table != "" {
		chosen = slices.IndexFunc(titles, func(title string) bool {
			number, words, _ := strings.Cut(title, ": ")
			return r.Table == title || r.Table == number || strings.EqualFold(r.Table, words)
		})
		if chosen < 0 {
			return block{}, fault.Unknown("table", "table", r.Table, titles)
		}
	}
	b := blocks[chosen]
	if len(blocks) > 1 {
		r.choice("table", titles[chosen], titles, "The file holds %d tables, one below the other. Read table %s.", len(blocks), titles[chosen])
		r.warn("several-tables", "Only table %d of %d was read (rows %d to %d). Set {table} for another.",
			chosen+1, len(blocks), r.line(b.rows[0]), r.line(b.rows[len(b.rows)-1]))
	}
	if int64(b.width-1)*int64(len(b.rows)) > table.MaxCells {
		return b, tooManyCells()
	}
	return b, nil
}

// titleOf is the last line of one cell above a table.
func (r *reading) titleOf(b block) string {
	for _, row := range slices.Backward(b.above) {
		if r.used(row) == 1 {
			return excerpt(tidy(r.cell(row, 0)))
		}
	}
	return ""
}

// undatedRows returns a test for the data rows of a file without dates: numbers stand where most rows have them.
func (r *reading) undatedRows() func(row int) bool {
	counts, most := map[int]int{}, 0
	for _, row := range spread(r.height(), 200) {
		for column, cell := range r.cells(row) {
			if isAmount(cell) {
				counts[column]++
				most = max(most, counts[column])
			}
		}
	}
	var columns []int
	for column, count := range counts {
		if 2*count >= most {
			columns = append(columns, column)
		}
	}
	slices.Sort(columns)
	columns = columns[:min(len(columns), 50)]
	started := false
	return func(row int) bool {
		numbers, words := 0, 0
		for _, column := range columns {
			if cell := r.cell(row, column); isNumber(cell) || isNumber(withoutUnit(cell)) && !isDateWord(r.cell(row, 0)) {
				numbers++
			} else if !isMissing(cell) {
				words++
			}
		}
		// Above the data, "Rows: 250" is a remark.
		remark := !started && (strings.HasSuffix(r.cell(row, 0), ":") || r.width(row) < r.width(r.height()/2) || r.numbersColumns(row))
		data := numbers > 0 && (numbers > words || started && numbers == words) && !remark && !r.isTotal(row)
		started = started || data
		return data
	}
}

// numbersColumns knows the headings 0, 1, 2 that pandas gives to columns without names.
func (r *reading) numbersColumns(row int) bool {
	cells := r.cells(row)
	if cells[0] == "" {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return r.width(row) > 1
}

func (r *reading) isTotal(row int) bool {
	for column := range min(r.width(row), 3) {
		if cell := r.cell(row, column); cell != "" && cell[0] > '9' && len(cell) < 16 && totalWords[fold(cell)] {
			return true
		}
	}
	return false
}

// reportStrays lists the rows that are not data, and warns of those that look as if they should have been.
func (r *reading) reportStrays(b block, reason string) {
	lost, first := 0, 0
	for _, row := range b.stray {
		switch cells := r.cells(row); {
		case r.isTotal(row):
			r.skip(row, "a total")
		case slices.ContainsFunc(cells, isNumber) && (row < b.rows[len(b.rows)-1] || len(cells) == b.width),
			b.width == 1 && countDigits(cells[0]) > 0 && row < b.rows[len(b.rows)-1]:
			r.skip(row, reason)
			if lost++; lost == 1 {
				first = row
			}
		case !slices.ContainsFunc(cells, func(cell string) bool { return !isMissing(cell) }):
			r.skip(row, "no value")
		default:
			r.skip(row, "text, not data")
		}
	}
	if lost > 0 {
		r.warn("skipped-rows", "Left out %s with %s, first row %d (%s).", table.Count(lost, "row"), reason, r.line(first), excerpt(r.rowText(first)))
	}
}
