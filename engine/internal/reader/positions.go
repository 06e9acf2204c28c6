package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// field is what a column of a positions file holds.
type field int

const (
	portfolioField field = iota
	nameField
	typeField
	sideField
	quantityField
	weightField
	moneyField
	strikeField
	expiryField
	volField
	priceField
	multiplierField
	yieldField
	volSeriesField
	volDaysField
	fieldCount
)

// fieldWords are the headings of each field, the likeliest first.
var fieldWords = [fieldCount]string{
	portfolioField: "portfolio portfolioname portfolioid book strategy account accountname accountnumber desk depot cartera portefeuille carteira",
	nameField: "underlying underlyingsymbol underlyingticker underlier basiswert subyacente sousjacent ticker symbol series stock asset instrument " +
		"security code ric name contract fund company isin titel wertpapier aktie activo ativo actif titre",
	typeField: "optiontype putcall callput cp pc cpflag right opttype type kind instrumenttype securitytype sectype assettype assetclass typ art tipo",
	sideField: "side buysell longshort direction bs action",
	quantityField: "quantity qty shares sharesheld numberofshares noofshares contracts units lots holding holdings position pos size number " +
		"anzahl stuck stucke stuckzahl menge cantidad quantidade quantite quantita aantal",
	weightField: "weight weights weighting wt w allocation targetweight portfolioweight weightpct pct percent percentage ofportfolio ofnetassets " +
		"percentofaccount share gewicht gewichtung anteil peso poids ponderacion",
	moneyField:      "marketvalue mv mktvalue mktval currentvalue positionvalue value exposure notional amount invested investment wert marktwert betrag valor importe montant",
	strikeField:     "strike strikeprice k exerciseprice basispreis ausubungspreis preciodeejercicio prixdexercice",
	expiryField:     "expiry expirydate expiration expirationdate exp expdate expires maturity maturitydate exdate verfall verfallstag falligkeit vencimiento vencimento echeance scadenza",
	volField:        "vol impliedvol impliedvolatility iv ivol implvol volatility sigma volatilitat volatilidad volatilite",
	priceField:      "currentprice marketprice mark markprice mid midprice price optionprice premium lastprice last close preis kurs precio prix",
	multiplierField: "multiplier mult contractsize contractmultiplier lotsize multiplikator",
	yieldField:      "yield dividendyield divyield dividend div q",
	volSeriesField:  "volseries volatilityseries volindex volfactor",
	volDaysField:    "voldays",
}

// listing is a file of positions: rows under a row of headings.
type listing struct {
	heading int // its row; -1 if there is none
	labels  []string
	fields  [fieldCount][]int // each field's columns, the likeliest first
	rows    []int
}

func (l *listing) has(f field) bool { return len(l.fields[f]) > 0 }

func (l *listing) label(column int) string {
	if column < len(l.labels) && l.labels[column] != "" {
		return l.labels[column]
	}
	return columnLabel(column)
}

// findListing takes as headings the row that names the most fields.
func (r *reading) findListing() *listing {
	const widest = 500
	best, most := &listing{heading: -1}, 0
	for row := range min(r.height(), deepestHeading) {
		if r.width(row) > widest || slices.ContainsFunc(r.cells(row), standsForNumber) {
			continue
		}
		l, known := &listing{heading: row}, 0
		terms := make([]string, r.width(row))
		for column, cell := range r.cells(row) {
			terms[column], l.labels = term(cell), append(l.labels, tidy(cell))
		}
		for f, words := range fieldWords {
			for word := range strings.FieldsSeq(words) {
				if column := slices.Index(terms, word); column >= 0 {
					l.fields[f] = append(l.fields[f], column)
				}
			}
			known += min(len(l.fields[f]), 1)
		}
		if known > most && r.used(row) > 1 {
			best, most = l, known
		}
	}
	return best
}

// takeRows keeps the rows that fill more than one cell, and lists the others with the totals.
func (r *reading) takeRows(l *listing) error {
	const mostPositions = 100_000
	if r.height() > mostPositions {
		return fault.New(fault.TooLarge, "It has %d rows, and the limit for positions is 100,000. Add up equal positions first.", r.height())
	}
	narrowest := math.MaxInt
	for row := l.heading + 1; row < r.height(); row++ {
		narrowest = min(narrowest, max(r.width(row), len(l.labels)))
	}
	for row := l.heading + 1; row < r.height(); row++ {
		filled := slices.DeleteFunc(r.cells(row), func(cell string) bool { return strings.Trim(cell, "-:= ") == "" })
		nameAlone := len(filled) == 1 && l.heading >= 0 && r.width(row) >= len(l.labels) && len(filled[0]) < 12
		switch {
		case r.isTotal(row) && (row > r.height()-4 || len(filled) < r.used(max(l.heading, 0))):
			r.skip(row, "a total")
		case len(filled) < 2 && !nameAlone,
			l.heading >= 0 && r.rowText(row) == r.rowText(l.heading):
			r.skip(row, "text, not a position")
		case r.delimiter == ',' && l.heading >= 0 && r.width(row) > len(l.labels) && (r.used(row) > len(l.labels) || r.width(row) != narrowest):
			return r.raggedRow(row, len(l.labels))
		default:
			l.rows = append(l.rows, row)
		}
	}
	if len(l.rows) == 0 {
		return unreadable("It holds no positions. Give one a row, with a name and an amount.")
	}
	return nil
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
		row := l.rows[n.strange[0]]
		err = unreadable("Row %d has %q in %s, where a number is needed. Correct it.", r.line(row), excerpt(r.cell(row, column)), l.label(column))
	}
	return n, err
}

var (
	shortWords = setOf("short sell sold s sld write written verkauf venta vente")
	longWords  = setOf("long buy bought b l bot kauf compra achat")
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

// portfoliosOf names each row's portfolio, and lists them. An empty cell continues the one above, as in a pivot table.
func (r *reading) portfoliosOf(l *listing) (byRow, all []string) {
	seen, current := map[string]bool{}, ""
	l.fields[portfolioField] = l.fields[portfolioField][:min(len(l.fields[portfolioField]), 1)]
	for _, row := range l.rows {
		current = cmp.Or(r.textAt(l, row, portfolioField), current)
		if byRow = append(byRow, current); !seen[current] {
			seen[current], all = true, append(all, current)
		}
	}
	if len(all) == 1 && all[0] == "" {
		return byRow, nil
	}
	if all[0] == "" {
		all[0] = "(no name)"
		for i := 0; byRow[i] == ""; i++ {
			byRow[i] = all[0]
		}
	}
	return byRow, all
}

func notHistory(field, holds string) error {
	return fault.Bad(field, "It lists %s, not a history of prices. Load it as the %s, beside a file of prices.", holds, field)
}

// refusePositions knows a file of positions by its headings. A history of holdings has dates that vary.
func (r *reading) refusePositions() error {
	l := r.findListing()
	if !l.has(nameField) || !l.has(quantityField) && !l.has(weightField) && !l.has(moneyField) || l.heading+1 == r.height() || len(r.Columns) > 0 {
		return nil
	}
	rows := spread(r.height()-l.heading-1, 50)
	for i := range rows {
		rows[i] += l.heading + 1
	}
	for _, d := range r.findDateColumns() {
		if !slices.Contains(l.fields[expiryField], d.index) && d.distinct > 2 && (d.index < 3 || dateWords[term(d.heading)]) && !l.has(strikeField) {
			return nil
		}
	}
	names := r.sampleCells(rows, l.fields[nameField][0], len(rows))
	switch {
	case l.has(strikeField) || slices.ContainsFunc(names, func(name string) bool { _, ok := optionSymbol(name); return ok }):
		return notHistory("book", "option positions")
	case len(rows) > 2 && len(slices.Compact(names)) == 1 || len(names) > 0 && isNumber(names[0]) && !l.has(weightField) && !l.has(quantityField):
		return nil
	}
	return notHistory("weights", "holdings")
}

// refuseWeightList knows a short undated list of names and numbers, which no model could use as a history.
func (r *reading) refuseWeightList(t *sheet) error {
	const shortestHistory = 30
	if len(t.timelines) > 0 || len(t.texts) != 1 || len(t.rows) >= shortestHistory || r.DateColumn != "" || len(r.Columns) > 0 {
		return nil
	}
	if names := r.sampleCells(t.rows, t.texts[0], shortestHistory); len(names) < len(t.rows) || repeats(names) {
		return nil
	}
	return notHistory("weights", "names with amounts")
}
