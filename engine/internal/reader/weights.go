package reader

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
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
}

// ReadWeights reads names with their amounts. Of a file with several portfolios it reads the one named.
func ReadWeights(file InputFile, options TextOptions, portfolio, units string) (Weights, Report, error) {
	if units != "" {
		if err := fault.OneOf("units", units, weightUnits...); err != nil {
			return Weights{}, Report{}, err
		}
	}
	return open(file, FileOptions{TextOptions: options}, func(r *reading) (w Weights, err error) {
		l, err := r.weightListing()
		if err != nil {
			return w, err
		}
		column, err := r.choosePortfolio(l, portfolio, &w)
		if err != nil {
			return w, err
		}
		n, err := r.amounts(l, column)
		if err != nil {
			return w, err
		}
		if err := r.refuseErrorCodes(l, column); err != nil {
			return w, err
		}
		if w.Weights, err = r.addUp(l, n.values); err != nil {
			return w, err
		}
		if w.Units = units; units == "" {
			w.Units = unitsOf(l, column, n)
		}
		if w.Units == "" {
			return w, fault.Field(fault.Ambiguous, "units", weightUnits,
				"The amounts in %s add up to neither 1 nor 100, and no heading says what they count.[[ Set {units} to money or shares.]]", l.label(column))
		}
		r.choice("units", w.Units, weightUnits, "The amounts in %s are taken as %s.", l.label(column), w.Units)
		return w, nil
	})
}

// weightListing finds the names and the rows, with or without known headings.
func (r *reading) weightListing() (l *listing, err error) {
	if err = r.standUpright(); err != nil {
		return nil, err
	}
	l = r.findListing()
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

func (r *reading) holdsAmounts(l *listing, column int) bool {
	cells := r.sampleCells(l.rows, column, 30)
	return 2*len(slices.DeleteFunc(slices.Clone(cells), isNumber)) < len(cells)
}

// choosePortfolio returns the column of amounts, and keeps the rows of one portfolio.
// Portfolios may be named in a column, or each have a column of their own.
func (r *reading) choosePortfolio(l *listing, asked string, w *Weights) (column int, err error) {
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
	owners, all := r.portfoliosOf(l)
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
	case len(known) > 0 && slices.Contains(columns, known[0]) && !sameTerm(l, columns, known[0]):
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
	if w.Portfolios = all; all == nil {
		return column, nil
	}
	at, err := r.pickPortfolio(all, asked)
	var rows []int
	for i, row := range l.rows {
		if owners[i] == all[at] {
			rows = append(rows, row)
		}
	}
	l.rows = rows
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

// refuseErrorCodes stops at a failed formula: the holding is there, and only its amount is unknown.
func (r *reading) refuseErrorCodes(l *listing, column int) error {
	for _, row := range l.rows {
		if cell := r.cell(row, column); isErrorCode(cell) {
			return unreadable("Row %d (%s) has the error %q in %s. Correct it, or delete the row.",
				r.line(row), excerpt(r.textAt(l, row, nameField)), excerpt(cell), l.label(column))
		}
	}
	return nil
}

func (r *reading) addUp(l *listing, amounts []float64) (map[string]float64, error) {
	weights := map[string]float64{}
	var repeated, empty []string
	for i, row := range l.rows {
		name := r.textAt(l, row, nameField)
		if name == "" && !math.IsNaN(amounts[i]) {
			return nil, unreadable("Row %d (%s) has an amount but no name. Fill it in, or delete the row.", r.line(row), excerpt(r.rowText(row)))
		}
		if math.IsNaN(amounts[i]) {
			r.skip(row, "no amount")
			empty = append(empty, name)
			continue
		}
		amount, err := r.signed(l, row, amounts[i])
		if err != nil {
			return nil, err
		}
		if _, seen := weights[name]; seen {
			repeated = append(repeated, name)
		}
		weights[name] += amount
	}
	if len(weights) == 0 {
		return nil, unreadable("No row has an amount. Give each row a name and an amount.")
	}
	if repeated != nil {
		r.warn("repeated-holding", "Added up the rows of names that come more than once: %s.", fault.List(repeated))
	}
	if empty != nil {
		r.warn("skipped-rows", "Left out for having no amount: %s.", fault.List(empty))
	}
	return weights, nil
}

// unitsOf goes by signs, then headings, then the sum. It returns nothing where none of them tells.
func unitsOf(l *listing, column int, n numbers) string {
	net, gross, whole := 0.0, 0.0, true
	for _, x := range n.values {
		if isValue(x) {
			net, gross, whole = net+x, gross+math.Abs(x), whole && x == math.Trunc(x)
		}
	}
	heading := term(l.label(column))
	vague := strings.HasPrefix(heading, "holding") || strings.HasPrefix(heading, "pos") || heading == "size" || heading == "amount" || heading == "value"
	weighted := slices.Contains(l.fields[weightField], column)
	switch {
	case n.how&percent != 0 || strings.Contains(l.label(column), "%") && gross > 3:
		return inPercent
	case n.how&currency != 0:
		return inMoney
	case vague && !whole && math.Abs(net-1) < 0.005:
		return inFractions
	case slices.Contains(l.fields[moneyField], column):
		return inMoney
	case slices.Contains(l.fields[quantityField], column):
		return inShares
	case math.Abs(net-100) < 0.5 || weighted && gross > 10 && gross < 400:
		return inPercent
	case math.Abs(net-1) < 0.005 || gross <= 4 && !whole || weighted && gross <= 10:
		return inFractions
	}
	return ""
}
