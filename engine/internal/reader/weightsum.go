package reader

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

func needsBook(holds string) error {
	return fault.Bad("book", "It holds %s, which weights cannot express. Load it as the {book}, with a quantity for each position.", holds)
}

func (s *statement) refuseBook(entries []*entry) error {
	if holds := s.beyondWeights(entries); holds != "" {
		return needsBook(holds)
	}
	return nil
}

// beyondWeights names what some entries hold besides stocks and cash in one currency; empty if nothing.
func (s *statement) beyondWeights(entries []*entry) string {
	currencies := map[string]bool{}
	for _, e := range entries {
		switch {
		case e.isOption() || e.Type == anyOption:
			return "options, such as " + excerpt(e.symbol)
		case e.Type == instrument.Bond && e.typed && isTicker(e.symbol) && !e.dated: // a fund of bonds
		case e.Type != instrument.Stock && !e.isCash():
			return "more than stocks and cash, such as " + excerpt(cmp.Or(e.symbol, e.Type))
		case e.Multiplier != 0 && e.Multiplier != 1:
			return "contracts with a multiplier, such as " + excerpt(e.symbol)
		}
		// A suffix says nothing of a weight, or of a value that has no price beside it.
		if code, _ := wholeCurrency(e.Currency); code != "" && (!s.suffixed || e.Price != 0 && !e.table.has(weightField)) {
			currencies[code] = true
		}
	}
	if len(currencies) > 1 {
		return "several currencies (" + fault.List(slices.Sorted(maps.Keys(currencies))) + ")"
	}
	return ""
}

// refuseSum stops amounts that cannot be added up.
func (s *statement) refuseSum(w Weights, portfolio string, column int) error {
	currencies, cash := map[string]bool{}, false
	for _, e := range s.entries {
		if cash = cash || e.isCash(); !e.isCash() {
			currencies[cmp.Or(e.Currency, market.ListedIn(e.symbol), "USD")] = true
		}
	}
	switch {
	case w.Units == inShares && len(currencies) > 1:
		return needsBook("shares in several currencies (" + fault.List(slices.Sorted(maps.Keys(currencies))) + ")")
	case w.Units == inShares && cash:
		return needsBook("cash beside shares that have no prices")
	case portfolio == allPortfolios && len(w.Portfolios) > 1 && (w.Units == inFractions || w.Units == inPercent):
		return fault.Field(fault.BadRequest, "portfolio", w.Portfolios,
			"The amounts in %s are shares of each portfolio, so they cannot be added up. Name one in {portfolio}.", s.entries[0].table.label(column))
	}
	return nil
}

// worths are the entries' values in whole units of their currency; nil if the file lacks one.
func (s *statement) worths() (amounts []float64) {
	for _, e := range s.entries {
		_, unit := wholeCurrency(e.Currency)
		if amounts = append(amounts, e.worth*unit); !isKnown(e.worth) {
			return nil
		}
	}
	return amounts
}

// valueBehind is the worth of the whole, if the weights are the file's values over it; zero otherwise.
func (s *statement) valueBehind(weights []float64, units string) float64 {
	const rounding = 0.001
	worths, per := s.worths(), map[string]float64{inFractions: 1, inPercent: 100}[units]
	if worths == nil || per == 0 {
		return 0
	}
	whole, share := 0.0, 0.0
	for i, worth := range worths {
		whole, share = whole+worth, share+weights[i]/per
	}
	if !agree(share, 1, 5*rounding) { // the rest is held elsewhere
		whole /= share
	}
	for i, worth := range worths {
		if !(math.Abs(worth/whole-weights[i]/per) <= rounding) {
			return 0
		}
	}
	return max(rounded(whole), 0)
}

// needsValues tells that no one column can serve: cash has no shares, and each account's weights are its own.
func (s *statement) needsValues(summed bool) bool {
	return summed && s.entries[0].table.valued || slices.ContainsFunc(s.entries, func(e *entry) bool {
		return e.isCash() || e.parent != "" || !slices.Equal(e.table.labels, s.entries[0].table.labels)
	})
}

// columnAmounts reads the entries' amounts from one column, and settles what they count.
func (s *statement) columnAmounts(l *listing, column int, units string) ([]float64, string, error) {
	l.rows = nil
	for _, e := range s.entries {
		if l.rows = append(l.rows, e.row); e.table != l && !slices.Equal(e.table.labels, l.labels) {
			return nil, "", needsBook("tables with different columns")
		}
	}
	n, err := s.amounts(l, column)
	if err != nil {
		return nil, "", err
	}
	for i, e := range s.entries {
		if isErrorCode(s.cell(e.row, column)) {
			return nil, "", s.errorCodeAt(l, e.row, column)
		}
		if l.has(pledgedField) && isKnown(e.number[quantityField]) && column == l.fields[quantityField][0] {
			n.values[i] = e.Quantity
		}
	}
	if units = cmp.Or(units, unitsOf(l, column, n)); units == "" {
		return nil, "", fault.Field(fault.Ambiguous, "units", weightUnits,
			"The amounts in %s add up to neither 1 nor 100, and no heading says what they count.[[ Set {units} to money or shares.]]", l.label(column))
	}
	for i, e := range s.entries {
		if n.values[i], err = s.signed(l, e.row, n.values[i]); err != nil {
			return nil, "", err
		}
		if e.Quantity < 0 {
			n.values[i] = -math.Abs(n.values[i])
		}
	}
	return n.values, units, nil
}

// errorCodeAt reports a failed formula: the holding is there, and only its amount is unknown.
func (r *reading) errorCodeAt(l *listing, row, column int) error {
	return unreadable("Row %d (%s) has the error %q in %s. Correct it, or delete the row.",
		r.line(row), excerpt(r.textAt(l, row, nameField)), excerpt(r.cell(row, column)), l.label(column))
}

func (s *statement) addUp(w *Weights, amounts []float64) error {
	w.Weights = map[string]float64{}
	var repeated, empty, cash []string
	var whole, gross float64
	for i, e := range s.entries {
		name, amount := cmp.Or(e.Underlying, e.symbol), amounts[i]
		_, seen := w.Weights[name]
		switch {
		case math.IsNaN(amount):
			s.skip(e.row, "no amount")
			empty = append(empty, name)
			continue
		case e.isCash():
			cash = append(cash, cmp.Or(name, "cash"))
		case name == "":
			return unreadable("Row %d (%s) has an amount but no name. Fill it in, or delete the row.", s.line(e.row), excerpt(s.rowText(e.row)))
		default:
			if w.Weights[name] += amount; seen {
				repeated = append(repeated, name)
			}
		}
		whole, gross = whole+amount, gross+math.Abs(amount)
	}
	if len(w.Weights) == 0 && cash != nil {
		return needsBook("only cash")
	} else if len(w.Weights) == 0 {
		return unreadable("No row has an amount. Give each row a name and an amount.")
	}
	if repeated != nil {
		s.warn("repeated-holding", "Added up the rows of names that come more than once: %s.", fault.List(repeated))
	}
	if empty != nil {
		s.warn("skipped-rows", "Left out for having no amount: %s.", fault.List(empty))
	}
	if !isKnown(gross) {
		return unreadable("Its amounts are too large to add up. Correct them.")
	}
	if cash == nil {
		return nil
	}
	s.note("Taken as cash, which counts in the value and carries no risk: %s.", fault.List(cash))
	return w.makeRoomForCash(whole, gross)
}

// makeRoomForCash turns money into fractions of the whole value, of which cash is then the rest.
func (w *Weights) makeRoomForCash(whole, gross float64) error {
	if w.Units != inMoney {
		return nil
	}
	if !(whole > gross/100) {
		return needsBook("cash and stocks that net to nothing or less")
	}
	for name := range w.Weights {
		w.Weights[name] /= whole
	}
	w.Units, w.Value = inFractions, rounded(whole)
	return nil
}

// unitsOf goes by signs, then headings, then the sum. It returns nothing where none of them tells.
func unitsOf(l *listing, column int, n numbers) string {
	net, gross, whole := 0.0, 0.0, true
	for _, x := range n.values {
		if isKnown(x) {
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
