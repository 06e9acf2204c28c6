package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// listing is a table of a positions file: rows under a row of headings.
type listing struct {
	heading int // its row; -1 if there is none
	labels  []string
	fields  [fieldCount][]int // each field's columns, the likeliest first
	rows    []int
	title   string
	marked  bool // a column says of each row whether it is a heading or data
	figures int  // the columns of gains, costs and the like
	ledger  bool // it lists transactions
	valued  bool // its first column of money is the market value
}

// exported tells a broker's table from one that was typed. It has rows that are no positions, and cells that are no
// numbers, so what is an error in a typed table is here left out with a warning.
func (l *listing) exported() bool {
	return l.marked || l.figures >= 2 || l.has(quantityField) && l.has(moneyField) && (l.has(priceField) || l.has(weightField))
}

// listsPositions takes a type in place of a name, since cash and bonds need none.
func (l *listing) listsPositions() bool {
	return l.has(quantityField) && (l.has(nameField) || l.has(typeField))
}

func (l *listing) known() (fields int) {
	for f := range fieldCount {
		if l.has(f) && f != descriptionField && f != notionalField && f != asOfField && f != bidField && f != askField {
			fields++
		}
	}
	return fields
}

// term is the heading of a field's likeliest column.
func (l *listing) term(f field) string {
	if !l.has(f) {
		return ""
	}
	return headingTerm(l.label(l.fields[f][0]))
}

func (l *listing) has(f field) bool { return len(l.fields[f]) > 0 }

func (l *listing) label(column int) string {
	if column < len(l.labels) && l.labels[column] != "" {
		return l.labels[column]
	}
	return columnLabel(column)
}

func isMarker(cell string) bool { return strings.EqualFold(cell, "header") }

// asHeadings reads a row as headings; nil if it holds a number or just one cell.
func (r *reading) asHeadings(row int) *listing {
	const widest = 500
	if r.width(row) > widest || r.used(row) < 2 {
		return nil
	}
	for column := range r.width(row) {
		if standsForNumber(r.cell(row, column)) {
			return nil
		}
	}
	l := &listing{heading: row, marked: isMarker(r.cell(row, 0)) || isMarker(r.cell(row, 1))}
	var ranks [fieldCount][]int
	for column, cell := range r.cells(row) {
		word := headingTerm(cell)
		l.labels, l.ledger = append(l.labels, tidy(cell)), l.ledger || ledgerWords[word]
		if isFigure(cell) {
			l.figures++
		}
		for _, s := range senses[word] {
			at, _ := slices.BinarySearch(ranks[s.field], s.rank+1)
			ranks[s.field], l.fields[s.field] = slices.Insert(ranks[s.field], at, s.rank), slices.Insert(l.fields[s.field], at, column)
		}
	}
	return l
}

// findListing takes as headings the row that names the most fields.
func (r *reading) findListing() *listing {
	best := &listing{heading: -1}
	for row := range min(r.height(), deepestHeading) {
		if l := r.asHeadings(row); l != nil && l.known() > best.known() {
			best = l
		}
	}
	return best
}

const mostPositions = 100_000

func (r *reading) checkLength() error {
	if r.height() > mostPositions {
		return fault.New(fault.TooLarge, "It has %d rows, and the limit for positions is 100,000. Add up equal positions first.", r.height())
	}
	return nil
}

// filledCells are a row's cells that hold more than a rule or a dash.
func (r *reading) filledCells(row int) []string {
	return slices.DeleteFunc(r.cells(row), func(cell string) bool { return strings.Trim(cell, "-:= ") == "" })
}

// narrowest is the width of the narrowest row, but at least that of the headings.
func (r *reading) narrowest(l *listing) int {
	width := math.MaxInt
	for _, row := range l.rows {
		width = min(width, max(r.width(row), len(l.labels)))
	}
	return width
}

// isRagged finds a row that a comma inside a number has shifted.
func (r *reading) isRagged(l *listing, row, narrowest int) bool {
	return r.delimiter == ',' && l.heading >= 0 && r.width(row) > len(l.labels) &&
		(r.used(row) > len(l.labels) || r.width(row) != narrowest && !l.exported())
}

// takeRows keeps the rows of a plain list that fill more than one cell, and lists the others with the totals.
func (r *reading) takeRows(l *listing) error {
	for row := l.heading + 1; row < r.height(); row++ {
		l.rows = append(l.rows, row)
	}
	all, narrowest := l.rows, r.narrowest(l)
	l.rows = nil
	for _, row := range all {
		filled := r.filledCells(row)
		nameAlone := len(filled) == 1 && l.heading >= 0 && r.width(row) >= len(l.labels) && len(filled[0]) < 12
		switch {
		case r.isSum(l, row):
			r.skip(row, "a total")
		case len(filled) < 2 && !nameAlone,
			l.heading >= 0 && r.rowText(row) == r.rowText(l.heading):
			r.skip(row, notPosition)
		case r.isRagged(l, row, narrowest):
			return r.raggedRow(row, len(l.labels))
		default:
			l.rows = append(l.rows, row)
		}
	}
	if len(l.rows) == 0 {
		return noPositions()
	}
	return nil
}

const notPosition = "text, not a position"

func noPositions() error {
	return unreadable("It holds no positions. Give one a row, with a name and an amount.")
}

// textAt is the first of a field's cells that a row fills. X and NA are names as well as spellings of a gap.
func (r *reading) textAt(l *listing, row int, f field) string {
	for _, column := range l.fields[f] {
		if cell := r.cell(row, column); fold(cell) != "" && (f == nameField || f == portfolioField || !isMissing(cell)) {
			return tidy(cell)
		}
	}
	return ""
}

// amounts reads a column of a listing. A position is never dropped for a bad cell, as a price might be.
func (r *reading) amounts(l *listing, column int) (numbers, error) {
	n, err := r.readNumbers(l.rows, column, l.label(column))
	if err == nil && len(n.strange) > 0 {
		err = r.notANumber(l, l.rows[n.strange[0]], column)
	}
	return n, err
}

func (r *reading) notANumber(l *listing, row, column int) error {
	return unreadable("Row %d has %q in %s, where a number is needed. Correct it.", r.line(row), excerpt(r.cell(row, column)), l.label(column))
}

func (r *reading) holdsAmounts(l *listing, column int) bool {
	cells := r.sampleCells(l.rows, column, 30)
	return 2*len(slices.DeleteFunc(slices.Clone(cells), isAmount)) < len(cells)
}

var (
	shortWords = setOf("short sell sold sellshort shortsell withdrawal s sld write written verkauf venta vente")
	longWords  = setOf("long buy bought buytocover cover deposit b l bot kauf compra achat")
)

// signed makes an amount negative where the row's side says short.
func (r *reading) signed(l *listing, row int, amount float64) (float64, error) {
	switch side := r.textAt(l, row, sideField); {
	case shortWords[fold(side)]:
		return min(amount, -amount), nil
	case side == "" || longWords[fold(side)] || optionTypes[fold(side)] != "":
		return amount, nil
	default:
		return 0, unreadable("Row %d has the side %q. Write long or short, buy or sell.", r.line(row), side)
	}
}

// portfoliosOf lists the entries' portfolios, and names the one of those that have none.
func portfoliosOf(entries []*entry) (all []string) {
	if !slices.ContainsFunc(entries, func(e *entry) bool { return e.Portfolio != "" }) {
		return nil
	}
	seen := map[string]bool{}
	for _, e := range entries {
		if e.Portfolio = cmp.Or(e.Portfolio, "(no name)"); !seen[e.Portfolio] {
			seen[e.Portfolio], all = true, append(all, e.Portfolio)
		}
	}
	return all
}
