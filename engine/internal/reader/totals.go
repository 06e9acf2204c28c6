package reader

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// total is a row that sums some of the rows near it.
type total struct {
	table    *listing
	row      int
	currency string
	amounts  []float64 // under the headings of values
}

var sumWords = setOf("total totals subtotal subtotals grandtotal sum summe zwischensumme gesamt gesamtsumme totale totaal suma soma somme итого 合计 合計")

var totalled = setOf("account portfolio positions overall net")

// isSum finds totals and averages. "Total Bond Market" and the ticker SUM are positions.
func (r *reading) isSum(l *listing, row int) bool {
	has := func(f field) bool { return isAmount(r.textAt(l, row, f)) }
	name := r.textAt(l, row, nameField)
	if has(quantityField) && has(priceField) && name != "" && !sumWords[fold(name)] {
		return false
	}
	if r.isTotal(row) && (row > r.height()-4 || len(r.filledCells(row)) < r.used(max(l.heading, 0))) {
		return !has(priceField) || !has(quantityField) || fold(name) != "sum"
	}
	for _, column := range append([]int{0, 1, 2, 3}, l.fields[nameField]...) {
		words := wordsOf(r.cell(row, column))
		if len(words) == 0 || has(priceField) && has(quantityField) || isTicker(name) && name != r.cell(row, column) && has(quantityField) {
			continue
		}
		first, last := fold(words[0]), fold(words[len(words)-1])
		// A fund's name may be cut off after "Total".
		sparse := len(r.filledCells(row)) < len(l.labels) && (!isTicker(name) || name == r.cell(row, column))
		if len(words) > 1 && sumWords[last] && (sparse || totalled[first]) || first == "subtotal" ||
			sumWords[first] && l.has(quantityField) && !has(quantityField) && !has(priceField) && !namesCash(r.cell(row, column)) {
			return true
		}
	}
	return false
}

func (s *statement) addTotal(l *listing, row int) {
	s.skip(row, "a total")
	if s.isTotal(row) && !mentions(s.rowText(row), sumWords) { // an average or a count
		return
	}
	s.totals = append(s.totals, total{table: l, row: row, currency: s.textAt(l, row, currencyField)})
}

// readTotals reads the totals' amounts, once it is known which column holds the values.
func (s *statement) readTotals() {
	numeric.SortStable(s.totals, func(a, b total) int { return a.row - b.row })
	for i := range s.totals {
		t := &s.totals[i]
		if !t.table.valued {
			continue
		}
		for _, column := range slices.Concat(t.table.fields[moneyField][:1], t.table.fields[baseMoneyField]) {
			if x := s.numberAt(t.row, column); isKnown(x) {
				t.amounts = append(t.amounts, x)
			}
		}
		// In a statement of marked rows, a total straight after that of a foreign currency is the same, converted.
		if before := s.totals[max(i-1, 0)]; t.table.marked && before.row == t.row-1 && before.currency != t.currency && t.amounts != nil && before.amounts != nil {
			if s.base = cmp.Or(s.base, t.currency); s.base == t.currency {
				s.setRate(before.currency, t.amounts[0]/before.amounts[0])
			}
		}
	}
}

// sums are three ways to add up entries: as stated, in the base currency, and in that with futures at no value.
type sums struct {
	amounts [3]float64
	gaps    [3]int // the entries that could not be added
	gross   float64
}

func (a sums) plus(e *entry, rate float64) sums {
	counted := e.worth
	if e.Type == instrument.Future {
		counted = orZero(e.number[moneyField] / e.scale)
	}
	asStated := counted * e.scale
	if math.IsNaN(asStated) {
		asStated = e.number[moneyField]
	}
	for i, x := range []float64{asStated, counted * rate, e.worth * rate} {
		if a.amounts[i] += orZero(x); math.IsNaN(x) {
			a.gaps[i]++
		}
	}
	a.gross += math.Abs(orZero(asStated))
	return a
}

// matches tells whether the entries between two running sums add up to an amount, and what they come to.
func matches(from, to sums, count int, amount float64) (sum float64, ok bool) {
	const share, cent = 2e-4, 0.01
	sum = math.NaN()
	for i := range to.amounts {
		if to.gaps[i] != from.gaps[i] {
			continue
		}
		x := to.amounts[i] - from.amounts[i]
		if math.Abs(x-amount) <= share*min(to.gross-from.gross, 10*math.Abs(amount))+cent*float64(count)+0.5 {
			return x, true
		}
		if i > 0 { // as stated, it may be a sum of currencies
			sum = x
		}
	}
	return sum, false
}

// checkTotals holds each total against the rows that it may cover: those since the last total, or of its class, its
// account, its table, or the whole file.
func (s *statement) checkTotals() (matched []Discrepancy, covered int) {
	n := len(s.entries)
	running, starts := make([]sums, n+1), make([][4]int, n+1)
	for i, e := range s.entries {
		running[i+1], starts[i+1] = running[i].plus(e, s.rateOf(e.Currency)), starts[i]
		before := s.entries[max(i-1, 0)]
		for k, changes := range []bool{e.table != before.table, e.Portfolio != before.Portfolio, e.class != before.class, e.Currency != before.Currency} {
			if changes {
				starts[i+1][k] = i
			}
		}
	}
	since, end, reached, listed := 0, 0, 0, n-len(s.balances)
	for _, t := range s.totals {
		if end < listed && s.entries[end].row < t.row {
			since = end
		}
		for end < listed && s.entries[end].row < t.row {
			end++
		}
		spans := [][2]int{{since, end}, {0, end}, {0, n}, {0, listed}}
		for _, start := range starts[end] {
			spans = append(spans, [2]int{start, end})
		}
		found, span := s.checkTotal(t, spans, running)
		if span[1] > span[0] {
			covered += max(span[1]-max(span[0], reached), 0)
			reached = max(reached, span[1])
			if span[1]-span[0] == n {
				covered, matched = n, append(matched, found)
			}
		}
	}
	if sum, ok := matches(running[0], running[n], n, s.stated); ok && s.stated != 0 {
		return append(matched, Discrepancy{Computed: sum, Stated: s.stated}), n
	} else if s.stated != 0 && isKnown(sum) {
		s.result.Unexplained = append(s.result.Unexplained, Discrepancy{Name: "the account's value", Computed: rounded(sum), Stated: s.stated})
	}
	return matched, covered
}

// checkTotal returns the span of entries that a total is the sum of. If there is none, the total is unexplained.
func (s *statement) checkTotal(t total, spans [][2]int, running []sums) (Discrepancy, [2]int) {
	nearest := Discrepancy{Row: s.line(t.row), Name: "a total", Computed: math.NaN()}
	open := false // some span cannot be added up, for want of a price or a rate
	for _, amount := range t.amounts {
		for _, span := range spans {
			if span[1] <= span[0] {
				continue
			}
			sum, ok := matches(running[span[0]], running[span[1]], span[1]-span[0], amount)
			if ok {
				return Discrepancy{Computed: sum, Stated: amount}, span
			}
			open = open || math.IsNaN(sum) && span[1] == spans[0][1]
			if isKnown(sum) && !(math.Abs(nearest.Computed-nearest.Stated) <= math.Abs(sum-amount)) {
				nearest.Computed, nearest.Stated = rounded(sum), amount
			}
		}
	}
	if isKnown(nearest.Computed) && !open {
		s.result.Unexplained = append(s.result.Unexplained, nearest)
	}
	return nearest, [2]int{}
}
