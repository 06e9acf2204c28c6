package reader

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

// statement is a file of holdings being read: its positions, and what it states beside them.
type statement struct {
	*reading
	forWeights bool // which need no quantities
	tables     []*listing
	entries    []*entry
	accounts   map[*entry]string // by the captions above them
	shorts     map[*entry]bool
	totals     []total
	remarks    []remark
	balances   []*entry // cash that is stated outside the tables
	stated     float64  // the value of the whole account; zero if there is none

	base, sole string // the base currency, and the positions' own if they share one
	rates      map[string]float64
	suffixed   bool // some currencies come from exchange suffixes

	asOf     string
	dateRank int
	pastRows bool // positions of earlier days were left out

	omitted map[string][]string // names, by why they were left out
	leftOut int
	result  Reconciliation
}

// statement reads the positions of a file; nil if it has no table with names and quantities.
func (r *reading) statement(forWeights bool) (*statement, error) {
	if err := r.checkLength(); err != nil {
		return nil, err
	}
	sections := r.findSections()
	s := &statement{
		reading: r, forWeights: forWeights, tables: r.holdingsAmong(sections, !forWeights), accounts: map[*entry]string{}, shorts: map[*entry]bool{},
		rates: map[string]float64{}, omitted: map[string][]string{},
	}
	if len(s.tables) == 0 {
		return nil, nil
	}
	if s.tables[0].ledger {
		r.warn("transactions", "Its headings are those of a list of transactions. Each row is taken as a position; export the holdings instead if you can.")
	}
	isTable := map[*listing]bool{}
	for _, l := range s.tables {
		isTable[l] = true
		if err := s.addTable(l); err != nil {
			return nil, err
		}
	}
	s.readRemarks(slices.DeleteFunc(sections, func(l *listing) bool { return isTable[l] }))
	s.nameAccounts()
	s.dropRepeats()
	s.entries = slices.DeleteFunc(s.entries, s.isIdle)
	s.addBalances()
	if len(s.entries) == 0 {
		return nil, noPositions()
	}
	for _, e := range s.entries {
		s.settleSign(e)
		s.readCurrency(e)
		s.fillTerms(e)
	}
	s.readTotals()
	s.settleCurrencies()
	s.settleSizes()
	return s, nil
}

func (s *statement) addTable(l *listing) error {
	first := len(s.entries)
	if err := s.readTable(l); err != nil || len(s.entries) == first {
		return err
	}
	entries := s.unnest(s.dropTwins(s.dropLots(s.keepLatestDay(s.entries[first:]))))
	// Where a stock is of the type "cash" or "margin", that is its account's.
	ofAccount := slices.ContainsFunc(entries, func(e *entry) bool {
		kind, price := fold(s.textAt(l, e.row, typeField)), orZero(e.number[priceField])
		return kind == "margin" || kind == "cash" && price != 0 && price != 1 && agree(e.ratio(), 1, rowTolerance) && currencyIn(e.symbol) == ""
	})
	for _, e := range entries {
		e.inAccountOfType = ofAccount
		if !l.valued && isKnown(e.number[quantityField]) { // it may be a cost; without a quantity it is an amount of cash
			e.number[moneyField] = math.NaN()
		}
		s.identify(e)
	}
	s.entries = append(s.entries[:first], s.dropGroupSums(entries)...)
	return nil
}

// nameAccounts makes portfolios of the captions or the titles that divide a file, if no column names any.
func (s *statement) nameAccounts() {
	if slices.ContainsFunc(s.entries, func(e *entry) bool { return e.Portfolio != "" }) {
		return
	}
	weights := map[*listing]float64{}
	for _, e := range s.entries {
		weights[e.table] += orZero(e.number[weightField])
	}
	names, numbers, title := map[string]bool{}, map[*listing]int{}, ""
	for _, e := range s.entries {
		if l := e.table; numbers[l] == 0 {
			numbers[l] = len(numbers) + 1
			if isName := l.title != "" && !l.marked && !shortCaptions[fold(l.title)] && (classOf(l.title) == "" || countDigits(l.title) > 2); isName {
				title = l.title
			} else if agree(weights[l], 100, 0.02) && !l.marked { // each is a whole
				title = "Table " + strconv.Itoa(numbers[l])
			}
		}
		e.Portfolio = cmp.Or(s.accounts[e], title)
		names[e.Portfolio] = true
	}
	if len(names) == 1 {
		for _, e := range s.entries {
			e.Portfolio = ""
		}
	}
}

// isIdle finds the rows of a broker's table that hold nothing, or nothing that can be a position.
func (s *statement) isIdle(e *entry) bool {
	quantity, value := e.number[quantityField], e.number[moneyField]
	if e.isCash() && math.IsNaN(quantity) && math.IsNaN(value) { // its one amount may have slipped into another column
		if amounts := slices.DeleteFunc(s.cells(e.row), func(cell string) bool { return !isNumber(cell) || !strings.ContainsAny(cell, "$€£.,") }); len(amounts) == 1 && e.table.exported() {
			value = s.numberAt(e.row, slices.Index(s.cells(e.row), amounts[0]))
			e.number[moneyField], e.number[priceField] = value, math.NaN()
		}
	}
	switch {
	case !e.table.exported() || e.problem != nil && quantity != 0:
		return false
	case s.forWeights && e.Type == instrument.Stock && (orZero(value) != 0 || orZero(e.number[weightField]) != 0):
		return false
	case orZero(quantity) == 0 && orZero(value) == 0 && (quantity == 0 || value == 0 || e.isCash()):
		s.skip(e.row, "nothing is held")
	case e.Type == unsupported:
		s.leaveOut(e, "being a swap, a forward or a currency pair")
	case math.IsNaN(quantity) && !e.isCash() && (e.Type != instrument.Stock || !isKnown(value/e.number[priceField])):
		s.leaveOut(e, "having no quantity")
	default:
		return false
	}
	return true
}

func (s *statement) leaveOut(e *entry, why string) {
	name := cmp.Or(excerpt(e.symbol), "row "+strconv.Itoa(s.line(e.row)))
	if value := e.number[moneyField]; isKnown(value) {
		name += " (" + writeMoney(value, 2) + ")"
	}
	s.skip(e.row, "left out for "+why)
	s.omitted[why], s.leftOut = append(s.omitted[why], name), s.leftOut+1
}

func (s *statement) warnOmitted() {
	for _, why := range slices.Sorted(maps.Keys(s.omitted)) {
		s.warn("skipped-rows", "Left out for %s: %s.", why, fault.List(s.omitted[why]))
	}
}

// addBalances adds the cash that is stated apart, unless the tables list it themselves.
func (s *statement) addBalances() {
	listed := map[float64]bool{0: true}
	sum := 0.0
	for _, e := range s.entries {
		if amount := cmp.Or(orZero(e.number[moneyField]), orZero(e.number[quantityField])); e.isCash() {
			listed[amount], sum = true, sum+amount
		}
	}
	s.balances = slices.DeleteFunc(s.balances, func(e *entry) bool {
		return listed[e.number[quantityField]] || agree(e.number[quantityField], sum, 1e-6)
	})
	owners := portfoliosOf(s.entries)
	for _, e := range s.balances {
		if len(owners) == 1 {
			e.Portfolio = owners[0]
		}
	}
	s.entries = append(s.entries, s.balances...)
}

// fillTerms copies to the position those of its row's numbers that belong to its type.
func (s *statement) fillTerms(e *entry) {
	n, loose := &e.number, e.table.exported()
	if math.IsNaN(n[quantityField]) && e.Type == instrument.Stock && isKnown(n[moneyField]/n[priceField]) {
		n[quantityField], e.derived = rounded(n[moneyField]/n[priceField]), true
		s.note("A quantity that is missing is the value over the price.")
	}
	if mid := (n[bidField] + n[askField]) / 2; e.isOption() && loose && orZero(n[priceField]) == 0 && orZero(n[volField]) == 0 && mid > 0 {
		n[priceField] = rounded(mid)
	}
	e.Quantity, e.Price, e.Multiplier = orZero(n[quantityField]), orZero(n[priceField]), orZero(n[multiplierField])
	if e.isOption() || !loose {
		e.Strike, e.Vol, e.VolDays = orZero(n[strikeField]), orZero(n[volField]), orZero(n[volDaysField])
	}
	const highestYield = 0.25
	if (e.isOption() || e.Type == instrument.Stock) && (!loose || n[yieldField] < highestYield) {
		e.Yield = orZero(n[yieldField])
	}
	switch e.Type {
	case instrument.Cash:
		e.Price, e.Multiplier, n[priceField], n[multiplierField] = 0, 0, 1, 1
		if e.Name == "" && currencyIn(e.symbol) != e.symbol && fold(e.symbol) != "cash" {
			e.Name = e.symbol
		}
	case instrument.Bond:
		if e.Multiplier = 0; !strings.Contains(e.Name, e.symbol) && (e.Name == "" || e.table.exported()) {
			e.Name = strings.TrimSpace(e.Name + " " + e.symbol)
		}
		e.describeBond()
	}
	switch {
	case math.IsNaN(n[quantityField]) && (!e.isCash() || math.IsNaN(n[moneyField])):
		e.fail(unreadable("Row %d (%s) has no quantity. Fill it in, or delete the row.", s.line(e.row), excerpt(s.rowText(e.row))))
	case e.Underlying == "" && !e.isCash() && e.Type != instrument.Bond:
		e.fail(unreadable("Row %d (%s) names no underlying. Fill it in, or delete the row.", s.line(e.row), excerpt(s.rowText(e.row))))
	case e.Type == unsupported:
		e.fail(unreadable("Row %d (%s) is a swap, a forward or a currency pair. Write a swap as a dv01, and the others as two rows of cash.", s.line(e.row), excerpt(s.rowText(e.row))))
	}
}
