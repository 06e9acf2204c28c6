package reader

import (
	"math"
	"slices"
)

// settleValueColumns puts first the price and the value that, with the quantity, agree on the most rows.
// A column under an unknown heading can win by agreeing on most of them.
func (r *reading) settleValueColumns(l *listing) {
	const sampled, mostTried = 60, 12
	var rows []int
	for _, i := range spread(len(l.rows), sampled) {
		rows = append(rows, l.rows[i])
	}
	unknown := slices.DeleteFunc(l.unknownColumns(), func(column int) bool { return isFigure(l.label(column)) || !r.holdsAmounts(l, column) })
	prices, values := slices.Concat(l.fields[priceField], unknown), slices.Concat(l.fields[moneyField], unknown)
	prices, values = prices[:min(len(prices), mostTried)], values[:min(len(values), mostTried)]
	read := map[int][]float64{}
	for _, column := range slices.Concat(l.fields[quantityField][:1], prices, values) {
		trial := reading{FileOptions: r.FileOptions, grid: r.grid, marks: r.marks}
		n, _ := trial.readNumbers(rows, column, "")
		read[column] = n.values
	}
	most, price, value := 0, -1, -1
	for _, p := range prices {
		for _, v := range values {
			agreeing, tested := agreements(read[l.fields[quantityField][0]], read[p], read[v])
			guessed := slices.Contains(unknown, p) || slices.Contains(unknown, v)
			// Quantity times cost is the cost of the position, so two unknown headings prove nothing.
			proven := !guessed || 2*agreeing > tested && agreeing > 1 && (!slices.Contains(unknown, p) || l.isSurelyValue(v))
			if p != v && agreeing > most && proven && (l.isSurelyValue(v) || 2*agreeing > tested) {
				most, price, value = agreeing, p, v
			}
		}
	}
	if most > 0 {
		l.putFirst(priceField, price)
		l.putFirst(moneyField, value)
	} else if l.exported() { // an exposure still serves as a weight, but a cost does not
		l.fields[moneyField] = slices.DeleteFunc(l.fields[moneyField], func(column int) bool {
			return !l.isSurelyValue(column) && !exposureWords[headingTerm(l.label(column))]
		})
	}
	l.valued = most > 0 || l.has(moneyField) && l.isSurelyValue(l.fields[moneyField][0])
	for i, column := range l.fields[moneyField] {
		if i > 0 && currencyIn(l.label(column)) != "" && l.isSurelyValue(column) {
			l.fields[baseMoneyField] = append(l.fields[baseMoneyField], column)
		}
	}
}

var exposureWords = setOf("exposure notional")

func (l *listing) isSurelyValue(column int) bool {
	return slices.Contains(l.fields[moneyField], column) && !vagueMoney[headingTerm(l.label(column))]
}

func (l *listing) putFirst(f field, column int) {
	l.fields[f] = slices.Insert(slices.DeleteFunc(l.fields[f], func(other int) bool { return other == column }), 0, column)
}

func (l *listing) unknownColumns() (columns []int) {
	known := map[int]bool{}
	for _, column := range slices.Concat(l.fields[:]...) {
		known[column] = true
	}
	for column, label := range l.labels {
		if !known[column] && label != "" && (!l.marked || column > 1) {
			columns = append(columns, column)
		}
	}
	return columns
}

// agreements counts the rows whose value is quantity times price, also for contracts of 100 and prices per 100.
func agreements(quantities, prices, values []float64) (agreeing, tested int) {
	for i, quantity := range quantities {
		ratio := math.Abs(values[i] / (quantity * prices[i]))
		if !isKnown(ratio) || ratio == 0 {
			continue
		}
		if tested++; agree(ratio, 1, rowTolerance) || agree(ratio, 100, rowTolerance) || agree(ratio, 0.01, rowTolerance) {
			agreeing++
		}
	}
	return agreeing, tested
}
