package reader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// What weights can count.
const (
	inFractions = "fractions"
	inPercent   = "percent"
	inMoney     = "money"
	inShares    = "shares"
)

var weightUnits = []string{inFractions, inPercent, inMoney, inShares}

// Weights is one portfolio of a file.
type Weights struct {
	Weights    map[string]float64
	Units      string
	Portfolios []string
	Value      float64 // of the whole, where the weights are shares of it
}

const allPortfolios = "*"

// ReadWeights reads names with their amounts. Of a file with several portfolios it reads the one named, or their sum.
func ReadWeights(file InputFile, options TextOptions, portfolio, units string) (Weights, Report, error) {
	if units != "" {
		if err := fault.OneOf("units", units, weightUnits...); err != nil {
			return Weights{}, Report{}, err
		}
	}
	w, report, err := open(file, FileOptions{TextOptions: options}, func(r *reading) (Weights, error) { return r.weights(portfolio, units) })
	if err == nil {
		report.Warnings = append(report.Warnings, warnOfOtherSheets(file, options, report)...)
	}
	return w, report, err
}

func (r *reading) weights(portfolio, units string) (w Weights, err error) {
	s, err := r.holdingsForWeights()
	if err != nil {
		return w, err
	}
	if portfolio == "" {
		if err := s.refuseBook(s.entries); err != nil {
			return w, err
		}
	}
	l := s.entries[0].table
	if !l.has(nameField) {
		return w, needsBook("balances without names")
	}
	column, err := s.choosePortfolio(l, portfolio, &w)
	if err != nil {
		return w, err
	}
	if err := s.refuseBook(s.entries); err != nil {
		return w, err
	}
	amounts, source := s.worths(), "the market values"
	if w.Units = inMoney; units != "" || len(r.Columns) > 0 || amounts == nil || !s.needsValues(portfolio == allPortfolios && len(w.Portfolios) > 1) {
		source = l.label(column)
		if amounts, w.Units, err = s.columnAmounts(l, column, units); err != nil {
			return w, err
		}
	}
	if err := s.refuseSum(w, portfolio, column); err != nil {
		return w, err
	}
	r.choice("units", w.Units, weightUnits, "The amounts in %s are taken as %s.", source, w.Units)
	w.Value = s.valueBehind(amounts, w.Units)
	err = s.addUp(&w, amounts)
	return w, err
}

// holdingsForWeights reads a table with quantities as a book would, and anything else as a list of names and amounts.
func (r *reading) holdingsForWeights() (*statement, error) {
	if err := cmp.Or(r.checkLength(), r.standUpright()); err != nil {
		return nil, err
	}
	trial := *r
	s, err := trial.statement(true)
	if s != nil && s.countsUnits() {
		s.warnOmitted()
		s.reconcile()
		trial.Warnings = slices.DeleteFunc(trial.Warnings, func(w fault.Warning) bool { return w.Code == "assumed-multiplier" })
		*r, s.reading = trial, r
		return s, nil
	}
	if err != nil && r.findListing().exported() {
		return nil, err
	}
	l, err := r.weightListing()
	if err != nil {
		return nil, err
	}
	return r.listOf(l), nil
}

// countsUnits tells a table of positions from a list whose one amount is headed "Amount" or "Holding".
func (s *statement) countsUnits() bool {
	l := s.tables[0]
	return l.has(nameField) && s.holdsAmounts(l, l.fields[quantityField][0]) && (l.term(quantityField) != "amount" || l.has(priceField) && l.valued || l.has(strikeField))
}

// listOf makes entries of a plain list. Its names are those of series, unless they are plainly options or cash.
func (r *reading) listOf(l *listing) *statement {
	s, owner := &statement{reading: r, tables: []*listing{l}}, ""
	for _, row := range l.rows {
		e := r.entryAt(l, row)
		owner = cmp.Or(r.textAt(l, row, portfolioField), owner)
		class := r.readClass(e)
		e.takeContract()
		if e.Portfolio = owner; e.listed || l.has(strikeField) && (e.isOption() || e.class == anyOption) {
			e.Type = anyOption
		} else if e.Type = instrument.Stock; e.isCashInList(class) {
			e.Type, e.Currency = instrument.Cash, cmp.Or(currencyIn(e.symbol), e.Currency)
		}
		s.entries = append(s.entries, e)
	}
	return s
}

// isCashInList goes by words alone. A currency's code, or a ticker of the class "cash", names a series.
func (e *entry) isCashInList(class string) bool {
	return namesCash(e.symbol) || strings.HasSuffix(e.symbol, "**") || namesCash(class) && !isTicker(e.symbol) ||
		market.IsCurrency(e.symbol) && slices.ContainsFunc(e.names, namesCash)
}

// weightListing finds the names and the rows, with or without known headings.
func (r *reading) weightListing() (l *listing, err error) {
	l = r.findListing()
	l.fields[portfolioField] = l.fields[portfolioField][:min(len(l.fields[portfolioField]), 1)]
	if l.heading < 0 && !slices.ContainsFunc(r.cells(0), standsForNumber) && r.used(0) > 1 {
		l.heading, l.labels = 0, r.cells(0)
		for i, label := range l.labels {
			l.labels[i] = tidy(label)
		}
	}
	if err := r.takeRows(l); err != nil {
		return nil, err
	}
	// A heading such as "Holding" or "Position" may stand over names as well as over amounts.
	for _, f := range []field{weightField, moneyField, quantityField} {
		l.fields[f] = slices.DeleteFunc(l.fields[f], func(column int) bool { return !r.holdsAmounts(l, column) })
	}
	for column := 0; !l.has(nameField); column++ {
		if column == r.width(l.rows[0]) {
			return nil, unreadable("No column of names was found; row %d reads %q. Give each row a name and an amount.",
				r.line(l.rows[0]), excerpt(r.rowText(l.rows[0])))
		}
		if r.cell(l.rows[0], column) != "" && !r.holdsAmounts(l, column) && !slices.Contains(l.fields[portfolioField], column) {
			l.fields[nameField] = []int{column}
		}
	}
	return l, nil
}

// standUpright turns "AAPL: 40%" lines, and a row of names over a row of amounts, into a list.
func (r *reading) standUpright() (err error) {
	if r.height() <= 200 && strings.ContainsAny(r.rowText(0), ":=") && strings.ContainsAny(r.rowText(r.height()-1), ":=") && r.delimiter != '\t' {
		text := r.text
		if r.height() == 1 {
			text = strings.NewReplacer(", ", "\n", ";", "\n").Replace(text)
			if strings.Count(text, ":")+strings.Count(text, "=") > strings.Count(text, "\n")+1 {
				text = strings.ReplaceAll(text, ",", "\n")
			}
		}
		if pairs, err := split(strings.NewReplacer(":", "\t", "=", "\t").Replace(text), '\t'); err == nil && pairs.height() > 0 &&
			pairs.width(0) == 2 && isNumber(pairs.cell(0, 1)) {
			r.grid = pairs
			return nil
		}
	}
	if r.height() == 2 && r.used(1) > 1 && standsForNumber(r.cell(1, r.used(1)-1)) && standsForNumber(r.cell(1, r.used(1)-2)) && !r.findListing().has(nameField) {
		r.grid, err = r.transposed(0)
	}
	return err
}

// choosePortfolio returns the column of amounts, and keeps the rows of one portfolio.
// Portfolios may be named in a column, or each have a column of their own.
func (s *statement) choosePortfolio(l *listing, asked string, w *Weights) (column int, err error) {
	r := s.reading
	var columns []int
	var labels []string
	for column := range min(max(len(l.labels), r.width(l.rows[0])), 500) {
		if column != l.fields[nameField][0] && !slices.Contains(l.fields[portfolioField], column) && r.holdsAmounts(l, column) {
			columns, labels = append(columns, column), append(labels, l.label(column))
		}
	}
	if len(columns) == 0 {
		return 0, unreadable("No column of amounts was found; row %d reads %q. Give each row a name and an amount.", r.line(l.rows[0]), excerpt(r.rowText(l.rows[0])))
	}
	all := portfoliosOf(s.entries)
	known := slices.Concat(l.fields[weightField], l.fields[moneyField], l.fields[quantityField])
	switch {
	case len(r.Columns) > 0:
		at := slices.Index(labels, r.Columns[0])
		if at < 0 {
			return 0, fault.Unknown("column", "columns", r.Columns[0], labels)
		}
		column = columns[at]
	case len(columns) == 1:
		column = columns[0]
	case len(known) > 0 && slices.Contains(columns, known[0]) && (l.exported() || !sameTerm(l, columns, known[0])):
		column = known[0]
	case all == nil:
		w.Portfolios = labels
		at, err := r.pickPortfolio(labels, asked)
		return columns[at], err
	default:
		return 0, fault.Field(fault.Ambiguous, "columns", labels, "Several columns could hold the amounts: %s.[[ Name one in {columns}.]]", fault.List(labels))
	}
	r.choice("columns", "", labels, "Amounts come from %s.", l.label(column))
	r.Notes[len(r.Notes)-1].Names = []string{l.label(column)}
	if w.Portfolios = all; all == nil || asked == allPortfolios {
		return column, nil
	}
	at, err := r.pickPortfolio(all, asked)
	s.entries = slices.DeleteFunc(s.entries, func(e *entry) bool { return e.Portfolio != all[at] })
	return column, err
}

// sameTerm finds headings such as "Weight 1" and "Weight 2", which are portfolios side by side.
func sameTerm(l *listing, columns []int, chosen int) bool {
	return slices.ContainsFunc(columns, func(column int) bool { return column != chosen && term(l.label(column)) == term(l.label(chosen)) })
}

func (r *reading) pickPortfolio(all []string, asked string) (int, error) {
	at := slices.Index(all, asked)
	switch {
	case asked == "" && len(all) == 1:
		return 0, nil
	case asked == "":
		return 0, fault.Field(fault.Ambiguous, "portfolio", all, "It holds %d portfolios: %s.[[ Name one in {portfolio}.]]", len(all), fault.List(all))
	case at < 0:
		return 0, fault.Unknown("portfolio", "portfolio", asked, all)
	}
	r.choice("portfolio", asked, all, "Read the portfolio %q, of %d.", asked, len(all))
	return at, nil
}
