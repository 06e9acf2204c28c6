package reader

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// entry is a row on its way to being a position.
type entry struct {
	instrument.Position
	table  *listing
	row    int
	names  []string            // the cells that name it, the likeliest first
	symbol string              // the first of them
	parent string              // the symbol of the row that it is listed under
	number [fieldCount]float64 // NaN where there is none
	class  string
	// typed is set where its class is a type as the manual spells it, and inAccountOfType where "cash" is the kind of its account.
	typed, inAccountOfType bool
	dated                  bool    // its row has an expiry
	listed, onFuture       bool    // of an option
	derived                bool    // its price comes from its value, so the two prove nothing
	valueIn                string  // the currency of its stated value, where the file names one
	scale                  float64 // its stated value's units per unit of its prices
	worth                  float64 // its value in the units of its prices; NaN if unknown
	problem                error   // what keeps it out of a book; weights may do without
}

func newEntry(l *listing, row int) *entry {
	e := &entry{table: l, row: row, scale: 1, worth: math.NaN()}
	for f := range e.number {
		e.number[f] = math.NaN()
	}
	return e
}

func (e *entry) fail(err error) { e.problem = cmp.Or(e.problem, err) }
func (e *entry) isCash() bool   { return e.Type == instrument.Cash }
func (e *entry) isOption() bool { return e.Type == instrument.Call || e.Type == instrument.Put }

// ratio is the stated value over quantity times price; NaN unless the row has all three.
func (e *entry) ratio() float64 {
	ratio := math.Abs(e.number[moneyField] / e.scale / (e.number[quantityField] * e.number[priceField]))
	if ratio == 0 || math.IsInf(ratio, 0) {
		return math.NaN()
	}
	return ratio
}

// isKnown is false for a missing number, and for what comes of dividing by zero.
func isKnown(x float64) bool { return numeric.Finite(x) }

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

func agree(a, b, share float64) bool { return math.Abs(a-b) <= share*math.Abs(b) }

// rounded drops the noise that arithmetic leaves in the last digits.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return x
}

// caption is what a row of one cell says of the rows below it.
type caption struct {
	class, account string
	short          bool
	balances       bool // the rows are currencies with amounts, and no longer under the headings
}

var shortCaptions = setOf("short shorts shortpositions shortstocks")

func (c *caption) read(text string) {
	const longest, accountDigits = 48, 5
	switch class := classOf(text); {
	case len(text) > longest:
	case class != "" || shortCaptions[fold(text)]:
		c.class, c.short, c.balances = class, shortCaptions[fold(text)], class == instrument.Cash && namesCash(text)
	case countDigits(text) >= accountDigits && len(wordsOf(text)) <= 2:
		*c = caption{account: tidy(text)}
	default:
		*c = caption{account: c.account}
	}
}

// readTable sorts a table's rows into entries, totals and remarks, and reads the entries' cells.
func (s *statement) readTable(l *listing) error {
	var entries []*entry
	var above caption
	if class := classOf(l.title); len(wordsOf(l.title)) <= 2 && !l.marked && class != instrument.Cash {
		above.class, above.short = class, shortCaptions[fold(l.title)]
	}
	narrowest, owner := s.narrowest(l), ""
	for i, row := range l.rows {
		filled := s.filledCells(row)
		switch {
		case len(filled) == 1 && !s.standsAlone(l, i):
			above.read(filled[0])
			s.remarks = append(s.remarks, remark{row: row})
		case s.isRemark(l, row, filled, above):
			s.remarks = append(s.remarks, remark{row: row, amongBalances: above.balances})
		case s.isSum(l, row):
			s.addTotal(l, row)
		case l.marked && !slices.ContainsFunc(filled[:min(len(filled), 2)], func(cell string) bool { return fold(cell) == "data" }):
			s.skip(row, notPosition)
		case s.isRagged(l, row, narrowest):
			return s.raggedRow(row, len(l.labels))
		default:
			e := s.entryAt(l, row)
			owner = cmp.Or(s.textAt(l, row, portfolioField), owner) // an empty cell continues the one above, as in a pivot table
			e.Portfolio, e.class = owner, above.class
			s.accounts[e], s.shorts[e] = above.account, above.short
			entries = append(entries, e)
		}
	}
	err := s.readAmounts(l, entries)
	s.entries = append(s.entries, entries...)
	return err
}

// standsAlone tells a position that has only its name from a caption. In a broker's table, options may follow it.
func (r *reading) standsAlone(l *listing, i int) bool {
	row := l.rows[i]
	name := r.textAt(l, row, nameField)
	if i+1 < len(l.rows) && isTicker(name) {
		if c, ok := parseContract(r.textAt(l, l.rows[i+1], nameField)); ok && c.root == "" {
			return true
		}
	}
	return !l.exported() && name != "" && r.width(row) >= len(l.labels) && len(name) < 12 && classOf(name) == ""
}

// envelopes open and close a file, an account or a section.
var envelopes = setOf("BOF BOA BOS EOS EOA EOF")

// isRemark finds footers, and lines such as "Net liquidating value, $61,200" that ignore the headings.
func (r *reading) isRemark(l *listing, row int, filled []string, above caption) bool {
	numeric := func(f field) bool {
		return slices.ContainsFunc(l.fields[f], func(column int) bool { cell := r.cell(row, column); return isAmount(cell) || isErrorCode(cell) })
	}
	switch {
	case len(filled) == 0, envelopes[filled[0]] && r.used(row) < len(l.labels) && !numeric(priceField):
		return true
	case above.balances && r.used(row) <= 3 && r.used(row) < len(l.labels) && currencyIn(filled[0]) != "":
		return true
	case !l.exported() || numeric(moneyField):
		return false
	case !slices.ContainsFunc(filled, isAmount):
		return !isTicker(r.textAt(l, row, nameField)) || isMissing(r.textAt(l, row, quantityField))
	case l.has(priceField) && !numeric(priceField) && strings.ContainsAny(r.textAt(l, row, quantityField), "$€£") && !namesCash(r.textAt(l, row, nameField)):
		return true
	case r.used(row) == 2 && len(l.labels) > 3:
		return !numeric(quantityField) || strings.ContainsAny(filled[len(filled)-1], "$€£%") || !isTicker(filled[0])
	}
	return len(r.cell(row, 0)) > 80 && !numeric(quantityField)
}

func (r *reading) entryAt(l *listing, row int) *entry {
	e := newEntry(l, row)
	for _, column := range l.fields[nameField] {
		if cell := r.cell(row, column); fold(cell) != "" && (len(cell) <= 2 || !isMissing(cell)) { // X and NA are tickers
			e.names = append(e.names, tidy(cell))
		}
	}
	if len(e.names) > 0 {
		e.symbol = e.names[0]
	}
	e.Underlying = strings.TrimRight(e.symbol, "* ")
	if name := r.textAt(l, row, descriptionField); name != e.symbol {
		e.Name = name
	}
	expiry := r.textAt(l, row, expiryField)
	e.dated = expiry != "" && expiry != "0"
	e.Currency = currencyCode(r.textAt(l, row, currencyField))
	e.VolSeries, e.SpreadSeries, e.Proxy = r.textAt(l, row, volSeriesField), r.textAt(l, row, spreadSeriesField), r.textAt(l, row, proxyField)
	return e
}

var numericFields = []field{
	quantityField, priceField, moneyField, baseMoneyField, notionalField, weightField, fxField, spotField, bidField, askField,
	strikeField, volField, multiplierField, yieldField, volDaysField, couponField,
}

// dispensable fields never stop a book.
var dispensable = []field{weightField, notionalField, spotField, bidField, askField}

func (r *reading) readAmounts(l *listing, entries []*entry) error {
	l.rows = nil
	for _, e := range entries {
		l.rows = append(l.rows, e.row)
	}
	if len(entries) == 0 {
		return nil
	}
	r.settleValueColumns(l)
	for _, f := range numericFields {
		if !l.has(f) {
			continue
		}
		values, err := r.readField(l, f, l.fields[f][0], entries)
		if err != nil {
			return err
		}
		for i, e := range entries {
			e.number[f] = values[i]
		}
	}
	return r.readOtherQuantities(l, entries)
}

var faceWords = setOf("face facevalue par parvalue nominal")

// readOtherQuantities adds what is pledged, and takes the face of bonds from a column of its own.
func (r *reading) readOtherQuantities(l *listing, entries []*entry) error {
	for _, column := range l.fields[quantityField][1:] {
		if !faceWords[term(l.label(column))] {
			continue
		}
		values, err := r.readField(l, pledgedField, column, entries)
		if err != nil {
			return err
		}
		for i, e := range entries {
			if math.IsNaN(e.number[quantityField]) {
				e.number[quantityField] = values[i]
			}
		}
	}
	for _, column := range l.fields[pledgedField] {
		values, err := r.readField(l, pledgedField, column, entries)
		if err != nil {
			return err
		}
		for i, e := range entries {
			if e.number[quantityField] += orZero(values[i]); values[i] > 0 {
				r.note("%s is added to %s.", l.label(column), l.label(l.fields[quantityField][0]))
			}
		}
	}
	return nil
}

// readField reads a column of numbers, with rates as fractions, and marks the entries whose cell is bad.
func (r *reading) readField(l *listing, f field, column int, entries []*entry) ([]float64, error) {
	n, err := r.readNumbers(l.rows, column, l.label(column))
	if err != nil && slices.Contains(dispensable, f) {
		return slices.Repeat([]float64{math.NaN()}, len(entries)), nil
	} else if err != nil {
		return nil, err
	}
	for _, i := range n.strange {
		if f == quantityField || f == multiplierField || f == strikeField || !l.exported() && f != moneyField && !slices.Contains(dispensable, f) {
			entries[i].fail(r.notANumber(l, l.rows[i], column))
		}
	}
	const highestCoupon = 0.2
	inPercent := strings.Contains(l.label(column), "%")
	for i, x := range n.values {
		cell := r.cell(l.rows[i], column)
		if f == quantityField && isErrorCode(cell) {
			entries[i].fail(r.errorCodeAt(l, l.rows[i], column))
		}
		inPercent = inPercent || f == couponField && x > highestCoupon && !strings.Contains(cell, "%")
	}
	for i, x := range n.values {
		if (f == volField || f == yieldField || f == couponField) && (inPercent || strings.Contains(r.cell(l.rows[i], column), "%")) {
			if n.values[i] = x / 100; f == couponField {
				n.values[i] = rounded(x / 100)
			}
			r.note("%s is in percent.", l.label(column))
		}
	}
	return n.values, nil
}
