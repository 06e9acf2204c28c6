package reader

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// monthHeading is a row that names the twelve months, over rows that each hold a year.
type monthHeading struct {
	columns    [12]int // January's first
	yearColumn int
	width      int
}

// unfoldMonths turns a grid of years by months, as funds publish their returns, into one row a month.
// Naming the years as dateColumn, or a month in columns, keeps the grid as it is.
func (r *reading) unfoldMonths() error {
	g := r.grid
	if row := g.yearsOverMonths(); row >= 0 {
		var err error
		if g, err = g.transposed(row); err != nil {
			return err
		}
	}
	for row := range min(g.height()-1, deepestHeading) {
		h, found := g.monthHeadingAt(row)
		if !found {
			continue
		}
		if r.DateColumn == none || r.DateColumn != "" && strings.EqualFold(r.DateColumn, g.cell(row, h.yearColumn)) ||
			slices.ContainsFunc(r.Columns, func(name string) bool { return slices.Contains(g.cells(row), name) }) {
			return nil
		}
		if h.wrapsRound() {
			return unreadable("The months in row %d do not run from January to December, so it is unclear which year each is in. "+
				"Give each month a row with its date.", g.line(row))
		}
		r.note("The table has a year by twelve months. Each month became a row; totals such as the year to date went unused.")
		return r.unfold(g, row)
	}
	return nil
}

// monthOf reads a month's name, or its number alone or as in 1月 and M01. It is zero for anything else.
func monthOf(cell string) int {
	const longest = 24
	if len(cell) > longest {
		return 0
	}
	if n, err := strconv.Atoi(strings.TrimRight(strings.TrimPrefix(cell, "M"), "月월")); err == nil && n >= 1 && n <= 12 {
		return n
	}
	return int(months[term(cell)])
}

// yearOf reads a year, which may carry a footnote's star or the word for year.
func yearOf(cell string) (string, bool) {
	year := strings.TrimSuffix(strings.TrimRight(cell, "*†¹²³年년 "), ".0")
	return year, len(year) == 4 && countDigits(year) == 4 && year >= "1700" && year <= "2100"
}

func (g *grid) monthHeadingAt(row int) (h monthHeading, found bool) {
	const widest = 40
	if g.width(row) < 12 || g.width(row) > widest || row+1 == g.height() {
		return h, false
	}
	cells, seen := g.cells(row), 0
	if g.delimiter == ' ' {
		if cells = cells[:g.used(row)]; len(cells) > 0 && monthOf(cells[0]) > 0 { // spaces cannot show the empty corner
			cells = slices.Insert(cells, 0, "")
		}
	}
	for column, cell := range cells {
		month := monthOf(cell)
		if _, isYear := yearOf(cell); isYear || month == 0 && isNumber(cell) || month > 0 && slices.ContainsFunc(cells[:column], func(earlier string) bool { return monthOf(earlier) == month }) {
			return h, false
		} else if month > 0 {
			h.columns[month-1], seen = column, seen+1
		}
	}
	h.width = len(cells)
	const unitRows = 2
	for below := row + 1; seen == 12 && below < min(g.height(), row+2+unitRows); below++ {
		if slices.ContainsFunc(g.cells(below), func(cell string) bool { return parseStamp(cell).form != notDate }) {
			break // the months are those of futures
		}
		for column, heading := range cells {
			_, isYear := yearOf(g.cell(below, column))
			if isYear && (column < slices.Min(h.columns[:]) || isDateWord(heading)) {
				h.yearColumn = column
				return h, true
			}
		}
	}
	return h, false
}

// wrapsRound tells a fiscal year, whose months run through December to January in either direction.
func (h monthHeading) wrapsRound() bool {
	backward := 0
	for month, column := range h.columns {
		if column > h.columns[(month+1)%12] {
			backward++
		}
	}
	if h.columns[11] < h.columns[0] {
		return backward == 1
	}
	return backward == 11
}

// yearsOverMonths finds the row of years of a grid whose months run down its first column, or -1.
func (g *grid) yearsOverMonths() int {
	for row := range min(g.height()-12, deepestHeading) {
		_, found := yearOf(g.cell(row, 1))
		for month := 1; found && month <= 12; month++ {
			found = monthOf(g.cell(row+month, 0)) == month
		}
		if found && (g.height() == row+13 || !isNumber(g.cell(row+13, 0)) && monthOf(g.cell(row+13, 0)) == 0) {
			return row
		}
	}
	return -1
}

// gridYear is a row of a grid that holds one year of one series.
type gridYear struct {
	monthHeading
	row               int
	year, name, title string
}

// yearsOf lists the rows of years in one grid, or in several below each other, and reports the others.
// A row that names a series but no year, such as a benchmark's, is of the year above.
func (r *reading) yearsOf(g *grid, heading int) (years []gridYear) {
	var y gridYear
	var stray []int
	for row := heading; row < g.height(); row++ {
		if h, found := g.monthHeadingAt(row); found && (row == heading || h.columns == y.columns) {
			y.monthHeading, y.year = h, ""
			if row > 0 && (years == nil || years[len(years)-1].row < row-1) && !y.filledIn(g, row-1) {
				y.title = tidy(strings.Join(g.cells(row-1), " "))
			}
			continue
		}
		year, isYear := yearOf(g.cell(row, y.yearColumn))
		if y.row, y.name = row, y.nameIn(g, row); isYear {
			y.year = year
		}
		if isYear || y.year != "" && y.name != "" && g.cell(row, y.yearColumn) == "" && y.filledIn(g, row) && !totalWords[fold(y.name)] {
			years = append(years, y)
		} else {
			stray = append(stray, row)
		}
	}
	r.grid = g
	r.reportStrays(block{rows: []int{years[len(years)-1].row}, stray: stray, width: y.width}, "no readable year")
	return years
}

func (h monthHeading) filledIn(g *grid, row int) bool {
	return slices.ContainsFunc(h.columns[:], func(column int) bool { return isNumber(g.cell(row, column)) })
}

// nameIn is what stands before a row's months, besides the year.
func (h monthHeading) nameIn(g *grid, row int) (name string) {
	for column := range slices.Min(h.columns[:]) {
		if cell := g.cell(row, column); column != h.yearColumn && !isNumber(cell) {
			name += " " + cell
		}
	}
	return tidy(name)
}

// unfold writes the titles, then each month as its date, the name of its series and its cell as written.
// The delimiter stays, since it is evidence of the decimal mark, and so do the rows' numbers.
func (r *reading) unfold(g *grid, heading int) error {
	var text strings.Builder
	var lines []uint32
	write := func(row int, cells ...string) {
		text.WriteString(strings.Join(cells, string(g.delimiter)) + "\n")
		lines = append(lines, g.rows[row].line)
	}
	for row := range heading {
		write(row, inQuotes(tidy(strings.Join(g.cells(row), " "))))
	}
	years := r.yearsOf(g, heading)
	titled := slices.ContainsFunc(years, func(y gridYear) bool { return y.title != years[0].title })
	if 12*len(years) > table.MaxCells/3 {
		return tooManyCells()
	}
	for _, y := range years {
		if g.delimiter == ' ' && g.used(y.row) != y.width || g.delimiter == ',' && g.used(y.row) > y.width {
			return unreadable("Row %d has %d cells under %d headings, so they cannot be matched to the months. Save the table as CSV, with one cell for each month.",
				g.line(y.row), g.used(y.row), y.width)
		}
		if titled {
			y.name = trim(y.title + " " + y.name)
		}
		for month, column := range y.columns {
			write(y.row, y.year+"-"+strconv.Itoa(month+1), inQuotes(excerpt(y.name)), g.raw(y.row, column))
		}
	}
	unfolded, err := split(text.String(), g.delimiter)
	if err != nil {
		return err
	}
	for row := range unfolded.height() {
		unfolded.rows[row].line = lines[min(unfolded.line(row), len(lines))-1]
	}
	r.grid, unfolded.typed = unfolded, g.typed
	return nil
}
