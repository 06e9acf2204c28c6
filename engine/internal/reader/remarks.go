package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// remark is a row outside the positions, which may state a balance, a total, a currency or the date.
type remark struct {
	row           int
	amongBalances bool
}

var (
	balanceLabels = setOf("endingcash cashsweepvehicle cashbalance totalcash endbarsaldo")
	accountTotals = setOf("netaccountvalue netliquidatingvalue netliquidationvalue endingmktvalue endingnetvalue totalaccountvalue " +
		"accountvalue totalmarketvalue totalportfoliovalue portfoliovalue presentvalue")
	baseLabels  = setOf("basecurrency basiswahrung reportingcurrency fundbasecurrency")
	rateTitles  = setOf("basecurrencyexchangerate exchangerates fxrates")
	forexTitles = setOf("forexbalances devisenpositionen")
	worthTitles = setOf("netassetvalue")
)

// numberAt reads one cell with the decimal mark of the columns read before; NaN if it is no number.
func (r *reading) numberAt(row, column int) float64 {
	mark := r.likelyMark()
	if r.typed && !r.quoted(row, column) {
		mark = '.'
	}
	for _, mark := range []byte{mark, otherMark(mark)} {
		if x, how := parseNumber(r.cell(row, column), mark); how != 0 {
			return x
		}
	}
	return math.NaN()
}

// numberAfter is a row's first number to the right of a column.
func (r *reading) numberAfter(row, column int) float64 {
	for column++; column < r.width(row); column++ {
		if x := r.numberAt(row, column); isKnown(x) {
			return x
		}
	}
	return math.NaN()
}

// readRemarks reads all that is not a position: the other sections, and the lines around the tables.
func (s *statement) readRemarks(others []*listing) {
	var forex []*entry
	for _, l := range others {
		switch title := fold(l.title); {
		case forexTitles[title] && l.has(quantityField) && l.has(priceField):
			forex = append(forex, s.readForex(l)...)
		case worthTitles[title]:
			s.readNetWorth(l)
		default:
			s.readSummary(l)
		}
		for _, row := range l.rows {
			if code := currencyIn(s.rowText(row)); rateTitles[fold(l.title)] && code != "" {
				s.setRate(code, s.numberAfter(row, 0))
			}
			if !l.ledger && (!l.has(nameField) || len(s.filledCells(row)) <= 2) {
				s.remarks = append(s.remarks, remark{row, namesCash(l.title) && !l.marked && len(s.filledCells(row)) <= 3})
			}
		}
		if l.heading >= 0 && len(l.rows) > 0 && l.known() >= 2 {
			s.skip(l.heading, "headings of a table that lists no positions")
		} else if l.heading >= 0 {
			s.remarks = append(s.remarks, remark{row: l.heading})
		}
	}
	numeric.SortStable(s.remarks, func(a, b remark) int { return a.row - b.row })
	for _, one := range s.remarks {
		s.readRemark(one)
	}
	if len(s.balances) == 0 {
		s.balances = forex
	}
	// A balance without a currency, beside those that have one, is their sum.
	if slices.ContainsFunc(s.balances, func(e *entry) bool { return e.Currency != "" }) {
		s.balances = slices.DeleteFunc(s.balances, func(e *entry) bool { return e.Currency == "" })
	}
}

func (s *statement) readRemark(one remark) {
	cells := s.cells(one.row)
	s.readDate(one.row, cells)
	for column, cell := range cells[:min(len(cells), 3)] {
		label, rest := term(cell), strings.Join(cells[column:], " ")
		switch amount := s.numberAfter(one.row, column); {
		case baseLabels[label] && currencyIn(rest) != "":
			s.base = currencyIn(rest)
		case math.IsNaN(amount):
			continue
		case balanceLabels[label] || one.amongBalances && market.IsCurrency(cell):
			s.balances = append(s.balances, balance(one.row, currencyIn(rest), amount))
		case one.amongBalances && mentions(cell, sumWords):
			s.base = cmp.Or(s.base, currencyIn(cell))
		case accountTotals[label]:
			s.stated = cmp.Or(s.stated, amount)
		default:
			continue
		}
		return
	}
	if !s.tables[0].marked {
		s.skip(one.row, notPosition)
	}
}

func balance(row int, currency string, amount float64) *entry {
	e := newEntry(&listing{heading: -1}, row)
	e.Type, e.Currency, e.symbol, e.number[quantityField] = instrument.Cash, strings.Clone(currency), "Cash", amount
	return e
}

// readSummary reads a table with a row for each account or currency, and a column of totals or of balances.
func (s *statement) readSummary(l *listing) {
	for column, label := range slices.Backward(l.labels) {
		sum := 0.0
		for _, row := range l.rows {
			amount := s.numberAt(row, column)
			if balanceLabels[term(label)] && isKnown(amount) {
				code := currencyIn(s.textAt(l, row, currencyField))
				if strings.HasPrefix(fold(s.textAt(l, row, levelField)), "base") { // the sum of all currencies
					s.base, code = cmp.Or(s.base, code), ""
				}
				s.balances = append(s.balances, balance(row, code, amount))
			} else if accountTotals[term(label)] && !s.isTotal(row) {
				sum += orZero(amount)
			}
		}
		s.stated = cmp.Or(s.stated, sum)
	}
}

// readForex reads currencies that are listed like stocks, with their rates for prices.
func (s *statement) readForex(l *listing) (balances []*entry) {
	for _, row := range l.rows {
		if code := s.textAt(l, row, nameField); market.IsCurrency(code) {
			s.base = cmp.Or(s.base, currencyIn(s.textAt(l, row, currencyField)))
			s.setRate(code, s.numberAt(row, l.fields[priceField][0]))
			balances = append(balances, balance(row, code, orZero(s.numberAt(row, l.fields[quantityField][0]))))
		}
	}
	return balances
}

var accrualWords = setOf("accrual accruals")

// readNetWorth takes the total of a table of asset classes, less the accruals, which are no positions.
func (s *statement) readNetWorth(l *listing) {
	column, accrued := slices.IndexFunc(l.labels, func(label string) bool { return term(label) == "currenttotal" }), 0.0
	for _, row := range l.rows {
		switch {
		case column < 0:
		case s.isTotal(row):
			s.stated = cmp.Or(s.stated, orZero(s.numberAt(row, column)-accrued))
		case mentions(s.rowText(row), accrualWords):
			accrued += orZero(s.numberAt(row, column))
		}
	}
}
