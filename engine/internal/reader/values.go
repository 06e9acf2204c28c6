package reader

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

var markNames = []string{"point", "comma"}

// markEvidence is what the file as a whole says about its decimal mark.
type markEvidence struct {
	counted        bool
	points, commas int  // cells that only that mark can read
	dottedDates    bool // 31.01.2020, as in the countries of the decimal comma
	dayFirst       bool
	last           byte // the mark of the column before, tried first
}

// numbers is a column read with one decimal mark.
type numbers struct {
	column     int
	mark       byte
	unit       string
	values     []float64
	how        shape // of all its cells together
	own, other int   // cells that only this mark reads, and only the other
	twoFaced   int   // the first row that each mark reads differently, or -1
	strange    []int // the rows, by position, that are neither numbers nor known gaps
}

// readNumbers reads one column.
func (r *reading) readNumbers(rows []int, column int, label string) (numbers, error) {
	return r.settleMark(rows, r.scanColumns(rows, []int{column}, r.likelyMark())[0], label)
}

func (r *reading) likelyMark() byte {
	if r.Decimal == "comma" || r.Decimal == "" && r.marks.last == ',' {
		return ','
	}
	return '.'
}

// scanColumns reads columns with one mark, a few rows at a time, so that the text of a wide file stays in the cache.
func (r *reading) scanColumns(rows, columns []int, mark byte) []numbers {
	const stride = 64
	all := make([]numbers, len(columns))
	for i, column := range columns {
		all[i] = numbers{column: column, mark: mark, unit: r.unitOf(rows, column), values: make([]float64, len(rows)), twoFaced: -1}
	}
	for from := 0; from < len(rows); from += stride {
		for i := range all {
			r.scanRows(&all[i], rows, from, min(from+stride, len(rows)))
		}
	}
	return all
}

// settleMark reads a column again if its own cells, or failing those the rest of the file, speak for the other mark.
func (r *reading) settleMark(rows []int, n numbers, label string) (numbers, error) {
	column, mark, unit := n.column, n.mark, n.unit
	if r.Decimal == "" {
		wanted := mark
		if n.other > n.own {
			wanted = otherMark(mark)
		} else if n.own == 0 && n.twoFaced >= 0 {
			if wanted = r.markFromContext(rows, column, n); wanted == 0 {
				return n, fault.Field(fault.Ambiguous, "decimal", markNames,
					"Row %d has %q in %s, and nothing in the file shows whether that mark sets off decimals or thousands.[[ Set {decimal} to point or comma.]]",
					r.line(n.twoFaced), r.cell(n.twoFaced, column), label)
			}
		}
		if wanted != mark {
			mark, n = wanted, r.scanColumns(rows, []int{column}, wanted)[0]
		}
	}
	if r.marks.last = mark; n.how&(decisive|twoFaced) != 0 || r.Decimal != "" {
		name := markNames[strings.IndexByte(".,", mark)]
		r.choice("decimal", name, markNames, "Numbers have a decimal %s, as in 1234%c56.", name, mark)
	}
	if unit != "" {
		r.note("Left off the unit %q after the numbers.", trim(unit))
	}
	return n, nil
}

func (r *reading) scanRows(n *numbers, rows []int, from, to int) {
	column, mark, unit := n.column, n.mark, n.unit
	for i := from; i < to; i++ {
		row := rows[i]
		cell, cellMark := r.cell(row, column), mark
		if unit != "" {
			cell = strings.TrimSuffix(cell, unit)
		}
		stored := r.typed && !r.quoted(row, column)
		if stored {
			cellMark = '.'
		}
		x, how := parseNumber(cell, cellMark)
		switch {
		case how == 0:
			if x = math.NaN(); !isMissing(cell) {
				n.strange = append(n.strange, i)
				if _, how := parseNumber(cell, otherMark(mark)); how != 0 {
					n.other++
				}
			}
		case stored:
			how = valid
		case how&decisive != 0:
			n.own++
		case how&twoFaced != 0 && n.twoFaced < 0:
			n.twoFaced = row
		}
		n.values[i], n.how = x, n.how|how
	}
}

// unitOf returns the word, with its space, that follows most numbers of a column.
func (r *reading) unitOf(rows []int, column int) string {
	unit, count, cells := "", 0, r.sampleCells(rows, column, 12)
	for _, cell := range cells {
		if bare := withoutUnit(cell); bare != cell && !isNumber(cell) && isNumber(bare) && (unit == "" || unit == cell[len(bare):]) {
			unit, count = cell[len(bare):], count+1
		}
	}
	if 4*count < 3*len(cells) {
		return ""
	}
	return unit
}

// sampleCells returns up to n cells of a column that are not gaps, from all over the file.
func (r *reading) sampleCells(rows []int, column, n int) []string {
	var cells []string
	for _, i := range spread(len(rows), n) {
		if cell := r.cell(rows[i], column); !isMissing(cell) {
			cells = append(cells, cell)
		}
	}
	if 3*len(cells) >= n || len(rows) <= n {
		return cells
	}
	cells = cells[:0]
	for i := 0; i < len(rows) && len(cells) < n; i++ {
		if cell := r.cell(rows[i], column); !isMissing(cell) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// markFromContext settles a column in which every mark is followed by three digits. It returns 0 if nothing does.
func (r *reading) markFromContext(rows []int, column int, n numbers) byte {
	cell, e := r.cell(n.twoFaced, column), &r.marks
	written := byte('.')
	if strings.Contains(cell, ",") {
		written = ','
	}
	r.countMarks(rows)
	switch whole := r.sizeOfWholeNumbers(rows, column); {
	case e.points > 10*e.commas:
		return '.'
	case e.commas > 10*e.points:
		return ','
	case n.how&percent != 0:
		return written
	case whole >= 300: // 998 beside 1,002
		return otherMark(written)
	case whole > 0: // 2 beside 1,998
		return written
	case written == ',' && r.delimiter == ';':
		return ','
	case written == ',' && (n.how&currency != 0 && strings.ContainsAny(cell, "$£¥") || r.delimiter == ',' && !e.dayFirst):
		return '.'
	case written == '.' && (r.delimiter == ',' && !r.quoted(n.twoFaced, column) || !e.dottedDates && (r.delimiter != ';' || !e.dayFirst)):
		return '.'
	}
	return 0
}

func (r *reading) countMarks(rows []int) {
	if r.marks.counted {
		return
	}
	r.marks.counted = true
	for _, i := range spread(len(rows), 500) {
		for column := range r.width(rows[i]) {
			cell := r.cell(rows[i], column)
			if r.typed && !r.quoted(rows[i], column) {
				continue
			}
			if _, how := parseNumber(cell, '.'); how&decisive != 0 {
				r.marks.points++
			} else if _, how := parseNumber(cell, ','); how&decisive != 0 {
				r.marks.commas++
			}
		}
	}
}

// sizeOfWholeNumbers is the median size of a column's cells that have no mark; zero if there are none.
func (r *reading) sizeOfWholeNumbers(rows []int, column int) float64 {
	var sizes []float64
	for _, row := range rows {
		if x, how := parseNumber(r.cell(row, column), '.'); how != 0 && how&twoFaced == 0 && x != 0 {
			sizes = append(sizes, math.Abs(x))
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}
