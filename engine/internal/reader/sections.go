package reader

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// holdingsTitles name the section of a statement that lists what is held. Its other sections repeat parts of it.
var holdingsTitles = setOf("openpositions longopenpositions shortopenpositions offenepositionen posicionesabiertas positionsouvertes " +
	"posizioniaperte openposities открытыепозиции 未平仓持仓 post")

// findSections cuts a file at each row of headings. The first section has none, and holds the rows above them.
func (r *reading) findSections() []*listing {
	sections := []*listing{{heading: -1}}
	for row := range r.height() {
		current := sections[len(sections)-1]
		l := r.asHeadings(row)
		if l == nil || !r.startsSection(l, current) {
			current.rows = append(current.rows, row)
			continue
		}
		if l.marked {
			l.title = r.cell(row, 0)
			if isMarker(l.title) {
				l.title = r.cell(row, 1)
			}
		} else if row > 0 && len(r.filledCells(row-1)) == 1 {
			l.title = tidy(r.filledCells(row - 1)[0])
		}
		sections = append(sections, l)
	}
	return sections
}

// startsSection tells headings from a position that lacks its numbers, and from a remark.
func (r *reading) startsSection(l, current *listing) bool {
	row := l.heading
	switch {
	case l.marked || current.marked:
		return l.marked
	case l.listsPositions():
		return true
	case current.listsPositions():
		inPlaceOfQuantity := !isMissing(r.cell(row, current.fields[quantityField][0]))
		if !inPlaceOfQuantity && r.width(row) == len(current.labels) || r.isSum(current, row) {
			return false
		}
		apart := r.line(row) > r.line(row-1)+1 || len(r.filledCells(row-1)) == 1
		return l.known() >= 2 || apart && len(r.filledCells(row)) >= 3 && current.exported()
	}
	return l.known() >= 2 || len(r.filledCells(row)) >= 3
}

// holdingsAmong picks the sections that list positions with their quantities, or failing those with prices and values.
func (r *reading) holdingsAmong(sections []*listing, fromValues bool) (tables []*listing) {
	for _, l := range sections {
		if (l.has(nameField) || l.has(typeField) && !l.ledger) && len(l.rows) > 0 {
			if r.sortFields(l); l.listsPositions() {
				tables = append(tables, l)
			}
		}
	}
	if tables == nil && fromValues {
		for _, l := range sections {
			if l.has(nameField) && l.has(priceField) && l.has(moneyField) && len(l.rows) > 0 && l.isSurelyValue(l.fields[moneyField][0]) {
				l.fields[quantityField], tables = []int{len(l.labels)}, append(tables, l) // an empty column, to be filled from those two
			}
		}
	}
	isTitled := func(l *listing) bool { return l.marked && holdingsTitles[fold(l.title)] }
	if slices.ContainsFunc(tables, isTitled) {
		return slices.DeleteFunc(tables, func(l *listing) bool { return !isTitled(l) })
	}
	if len(tables) == 1 && !tables[0].marked {
		return tables
	}
	return slices.DeleteFunc(tables, func(l *listing) bool {
		return l.ledger || l.marked && !l.has(levelField) && fold(l.title) != "positions"
	})
}

// sortFields corrects by their cells what the headings say of the columns.
func (r *reading) sortFields(l *listing) {
	for column := range l.labels {
		isMoney := slices.Contains(l.fields[moneyField], column)
		if l.labels[column] != "" && !isMoney || !r.holdsCurrencies(l, column) {
			continue
		}
		l.fields[currencyField] = append(l.fields[currencyField], column)
		if next := column + 1; isMoney && next < len(l.labels) && l.labels[next] == "" { // one heading over a currency and its amount
			l.labels[column], l.labels[next] = "", l.labels[column]
			l.fields[moneyField][slices.Index(l.fields[moneyField], column)] = next
		}
	}
	// A heading such as "Holding" or "Position" may stand over names as well as over amounts.
	amounts := slices.DeleteFunc(slices.Clone(l.fields[quantityField]), func(column int) bool { return !r.holdsAmounts(l, column) })
	if len(amounts) > 0 {
		l.fields[quantityField] = amounts
	}
	for _, f := range []field{weightField, moneyField} {
		l.fields[f] = slices.DeleteFunc(l.fields[f], func(column int) bool { return !r.holdsAmounts(l, column) })
	}
	l.fields[weightField] = slices.DeleteFunc(l.fields[weightField], func(column int) bool { // that of a metal
		return !slices.ContainsFunc(r.sampleCells(l.rows, column, 200), func(cell string) bool { return strings.ContainsAny(cell, "123456789") })
	})
	if !l.has(quantityField) { // "amount" counts contracts where nothing else does
		if at := slices.IndexFunc(l.fields[moneyField], func(column int) bool { return term(l.label(column)) == "amount" }); at >= 0 {
			l.fields[quantityField] = []int{l.fields[moneyField][at]}
			l.fields[moneyField] = slices.Delete(l.fields[moneyField], at, at+1)
		}
	}
	l.fields[portfolioField] = l.fields[portfolioField][:min(len(l.fields[portfolioField]), 1)]
	l.fields[nameField] = slices.DeleteFunc(slices.Clone(l.fields[nameField]), func(column int) bool { // the fund that holds them
		return term(l.label(column)) == "fund" && len(l.fields[nameField]) > 1 && (l.term(nameField) != "fund" || repeats(r.sampleCells(l.rows, column, 30)))
	})
	// "Stock" or "Security" may head the full name, with the ticker under "Code".
	if code := slices.IndexFunc(l.fields[nameField], func(column int) bool { return codeWords[term(l.label(column))] }); code > 0 && l.exported() && !l.marked {
		first, column := l.fields[nameField][0], l.fields[nameField][code]
		if !r.holdsTickers(l, first) && r.holdsTickers(l, column) && !l.has(descriptionField) {
			l.putFirst(nameField, column)
			l.putFirst(descriptionField, first)
		}
	}
	// "Style" may be growth or value.
	l.fields[styleField] = slices.DeleteFunc(l.fields[styleField], func(column int) bool {
		return !slices.ContainsFunc(r.sampleCells(l.rows, column, 200), func(cell string) bool { return styles[fold(cell)] != "" })
	})
}

var codeWords = setOf("code stockcode epic ric")

func (r *reading) holdsTickers(l *listing, column int) bool {
	cells := r.sampleCells(l.rows, column, 30)
	return 2*len(slices.DeleteFunc(slices.Clone(cells), isTicker)) < len(cells)
}

func (r *reading) holdsCurrencies(l *listing, column int) bool {
	cells := r.sampleCells(l.rows, column, 30)
	others := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return market.IsCurrency(currencyCode(cell)) })
	return len(cells) > 0 && 2*len(others) <= len(cells)
}
