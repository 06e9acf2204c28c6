package reader

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// bar is what a file holds of one asset.
type bar struct {
	best, parts, size int // the column that stands for it, or -1; how many of open, high and low it has; all its columns
}

func barsOf(columns []column) map[string]*bar {
	bars := map[string]*bar{}
	for i, c := range columns {
		if c.role <= identifier {
			continue
		}
		b := bars[c.asset]
		if b == nil {
			b = &bar{best: -1}
			bars[c.asset] = b
		}
		if b.size++; c.role == barPart {
			b.parts++
		}
		if c.role >= anyValue && (b.best < 0 || c.role > columns[b.best].role) {
			b.best = i
		}
	}
	return bars
}

func (b *bar) priced() bool { return b != nil && b.best >= 0 }
func (b *bar) full() bool   { return b.priced() && b.parts >= 2 }

// pickColumns keeps, of each asset's columns, the adjusted close or else the close, and every column that stands alone.
// LOW and OPEN are also tickers, so a word counts only beside a close.
func (r *reading) pickColumns(t *sheet) ([]column, error) {
	forgetRolesOfTickers(t.columns)
	if !barsOf(t.columns)[""].full() {
		r.findBarByValues(t)
	}
	if len(r.Columns) > 0 {
		return r.askedColumns(t.columns)
	}
	bars, forecasts := barsOf(t.columns), slices.ContainsFunc(t.columns, func(c column) bool { return isOutcomeName(c.heading) })
	anyFull := slices.ContainsFunc(t.columns, func(c column) bool { return bars[c.asset].full() })
	var picked []column
	for _, c := range t.columns {
		forecast := forecasts && (isOutcomeName(c.heading) || isVaRName(c.heading) || isESName(c.heading))
		if forecast && !anyFull || !r.isRowLabel(t.rows, c) && r.isSeries(t, c, bars, anyFull) {
			picked = append(picked, c)
		}
	}
	if picked == nil {
		return t.columns, nil
	}
	return picked, nil
}

func (r *reading) isSeries(t *sheet, c column, bars map[string]*bar, anyFull bool) bool {
	own := bars[c.asset]
	switch {
	case bars[""].full() && !own.full():
		return false
	case c.role > identifier && own.priced():
		best := t.columns[own.best]
		sameField := c.role == best.role && term(c.heading) == term(best.heading) // as in Close, Close.1
		return sameField || c.role >= anyValue && own.size == 2 && r.standsApart(t, c, best)
	case c.role > identifier:
		return !anyFull && !strings.HasPrefix(term(c.heading), "volume")
	case own.full() || anyFull && namesFullBar(c.heading, bars):
		return false
	}
	return !bars[""].priced() || !r.isConstant(t.rows, c)
}

// forgetRolesOfTickers keeps NET, NAV and MAX from being read as words in a table of tickers.
func forgetRolesOfTickers(columns []column) {
	isTicker := func(c column) bool {
		return c.heading != "" && len(c.heading) <= 5 && c.heading == strings.ToUpper(c.heading)
	}
	plain := 0
	for _, c := range columns {
		if c.role >= closing {
			return
		}
		if isTicker(c) && c.role == unknownRole {
			plain++
		}
	}
	for i, c := range columns {
		if 2*plain >= len(columns) && isTicker(c) && c.role != identifier {
			columns[i].role, columns[i].asset = unknownRole, ""
		}
	}
}

// isRowLabel finds row numbers, and whole numbers that are headed as codes or as parts of the date.
func (r *reading) isRowLabel(rows []int, c column) bool {
	hasFraction := func(cell string) bool {
		x, how := parseNumber(cell, '.')
		return how == 0 || x != math.Trunc(x)
	}
	return c.role == identifier && !slices.ContainsFunc(r.sampleCells(rows, c.index, 20), hasFraction) || r.isCounter(rows, c)
}

// standsApart tells two series that both sound like prices ("Price" and "Value") from two versions of one close.
func (r *reading) standsApart(t *sheet, c, best column) bool {
	return best.role < last && !r.isConstant(t.rows, c)
}

func namesFullBar(heading string, bars map[string]*bar) bool {
	for i, r := range heading {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && (bars[heading[:i]].full() && i > 0 || i+1 < len(heading) && bars[heading[i+1:]].full()) {
			return true
		}
	}
	return false
}

func (r *reading) askedColumns(columns []column) ([]column, error) {
	var picked []column
	for _, name := range r.Columns {
		matches := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.label != name })
		if len(matches) == 0 { // "open" also picks the open of every asset, and "AAPL" all of one
			matches = slices.DeleteFunc(slices.Clone(columns), func(c column) bool {
				return fold(c.label) != fold(name) && fold(strings.Replace(c.heading, c.asset, "", 1)) != fold(name) && c.asset != name
			})
		}
		if len(matches) == 0 {
			return nil, fault.Unknown("column", "columns", name, labelsOf(columns))
		}
		for _, c := range matches {
			if !slices.Contains(picked, c) {
				picked = append(picked, c)
			}
		}
	}
	return picked, nil
}

func labelsOf(columns []column) []string {
	labels := make([]string, len(columns))
	for i, c := range columns {
		labels[i] = c.label
	}
	return labels
}

func (r *reading) isConstant(rows []int, c column) bool {
	return len(rows) > 2 && len(slices.Compact(r.sampleCells(rows, c.index, 50))) == 1
}

// isCounter finds row numbers.
func (r *reading) isCounter(rows []int, c column) bool {
	var first, step float64
	for i, row := range rows[:min(len(rows), 12)] {
		x, how := parseNumber(r.cell(row, c.index), '.')
		switch i {
		case 0:
			first = x
		case 1:
			step = x - first
		}
		if how != valid || x != first+float64(i)*step {
			return false
		}
	}
	return math.Abs(step) == 1 && (c.heading == "" || len(rows) >= 12 && c.index == 0)
}

// findBarByValues knows open, high, low and close without their names: among four neighbouring columns, two enclose
// the others, and of those the open is the one that starts near the close before.
func (r *reading) findBarByValues(t *sheet) {
	const widest, enough = 16, 8
	if len(t.columns) < 4 || len(t.columns) > widest || len(t.rows) < enough {
		return
	}
	rows := t.rows[max(0, len(t.rows)/2-150):min(len(t.rows), len(t.rows)/2+150)]
	if t.descending {
		rows = slices.Clone(rows)
		slices.Reverse(rows)
	}
	values := make([][]float64, len(t.columns))
	for i, c := range t.columns {
		trial := reading{FileOptions: r.FileOptions, grid: r.grid, marks: r.marks}
		n, _ := trial.readNumbers(rows, c.index, "")
		values[i] = n.values
	}
	bars, found := barsOf(t.columns), -1
	for start := 0; start+4 <= len(values); start++ {
		if closeAt := closeAmong(values[start:start+4], t.headings.main < 0); closeAt >= 0 {
			if found >= 0 || bars[t.columns[start].asset].full() {
				return // several assets: without names, they cannot be told apart
			}
			found, start = start*4+closeAt, start+3
		}
	}
	if found < 0 {
		return
	}
	start := found / 4
	for i := start; i < start+4; i++ {
		t.columns[i].role, t.columns[i].asset = barPart, ""
	}
	t.columns[start+found%4].role = closing
	for i := start + 4; i < min(len(values), start+6); i++ {
		if t.columns[i].role == adjusted || t.columns[i].role == unknownRole && movesWith(values[i], values[start+found%4]) {
			t.columns[i].role, t.columns[i].asset = adjusted, ""
		}
	}
}

// closeAmong returns the position of the close among four columns that form a bar, or -1.
func closeAmong(four [][]float64, unnamed bool) int {
	var inner []int
	for i, column := range four {
		if share(column, func(t int) bool { return column[t] >= max(four[0][t], four[1][t], four[2][t], four[3][t]) }) < 0.97 &&
			share(column, func(t int) bool { return column[t] <= min(four[0][t], four[1][t], four[2][t], four[3][t]) }) < 0.97 {
			inner = append(inner, i)
		}
	}
	if len(inner) != 2 {
		return -1
	}
	a, b := four[inner[0]], four[inner[1]]
	crossings := share(a, func(t int) bool { return t > 0 && (a[t] > b[t]) != (a[t-1] > b[t-1]) })
	var aOpens, bOpens float64
	for t := 1; t < len(a); t++ {
		if x, y := math.Abs(a[t]-b[t-1]), math.Abs(b[t]-a[t-1]); !math.IsNaN(x + y) {
			aOpens, bOpens = aOpens+x, bOpens+y
		}
	}
	switch {
	case crossings < 0.2:
		return -1
	case bOpens < 0.75*aOpens:
		return inner[0]
	case aOpens < 0.75*bOpens || unnamed && inner[0] == 0 && inner[1] == 3:
		return inner[1]
	}
	return -1
}

// share is the part of a column's values for which a test holds.
func share(column []float64, holds func(t int) bool) float64 {
	count, held := 0, 0
	for t, x := range column {
		if !math.IsNaN(x) {
			if count++; holds(t) {
				held++
			}
		}
	}
	return float64(held) / float64(max(count, 1))
}

// movesWith finds an adjusted close: it has the close's returns on all but a few days.
func movesWith(a, b []float64) bool {
	return share(a, func(t int) bool { return t > 0 && math.Abs(a[t]/a[t-1]-b[t]/b[t-1]) < 2e-4 }) > 0.8
}
