package reader

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

const (
	// rowTolerance leaves room for a price that is rounded, or a moment older than the value.
	rowTolerance     = 0.005
	listedMultiplier = 100
)

// roundSize is the size of contract that a ratio shows; zero if it is near none.
func roundSize(ratio, tolerance float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(ratio*1.01)))
	for _, size := range []float64{1, 1.25, 1.5, 2, 2.5, 3.75, 4, 4.2, 5, 6.25} {
		if agree(ratio, size*decade, tolerance) {
			return rounded(size * decade)
		}
	}
	return 0
}

// settleSizes finds multipliers and missing prices, and holds each row against its stated value.
func (s *statement) settleSizes() {
	var assumed, single, unknown, unsized []string
	prices := map[[2]string]float64{}
	for _, e := range s.entries {
		switch ratio := e.ratio(); {
		case e.isCash():
			e.Quantity = cmp.Or(e.Quantity, rounded(orZero(e.number[moneyField]/e.scale)))
		case e.Type == instrument.Bond:
			e.sizeBond(ratio)
		case e.Multiplier != 0:
		case e.isOption():
			switch confirmed := e.sizeOption(ratio); {
			case e.onFuture && e.Multiplier == 0:
				unknown = append(unknown, e.symbol)
			case e.listed && e.Multiplier == 1:
				single = append(single, e.symbol)
			case e.listed && !confirmed:
				assumed = append(assumed, e.symbol)
			case e.table.exported() && !confirmed:
				unsized = append(unsized, e.symbol)
			}
		case e.Type == instrument.Future:
			e.sizeFuture(ratio)
		case e.Type == instrument.Stock && ratio > 2:
			e.Multiplier = roundSize(ratio, 1e-3)
		case e.Type == instrument.Stock && agree(ratio, 0.01, rowTolerance):
			e.Price = rounded(e.Price / 100)
			s.note("Prices that are 100 times too high for their values are taken to be in hundredths.")
		}
		s.fillPrice(e, prices)
		s.checkRow(e)
	}
	for _, doubt := range []struct {
		names  []string
		format string
	}{
		{assumed, "Nothing in the file confirms the size of these listed options, so each covers 100 units: %s."},
		{single, "By their values, these listed options cover one unit each and not 100: %s. If their prices are per contract, correct those."},
		{unsized, "The file gives no multiplier for these options, so each covers one unit: %s. Listed contracts usually cover 100."},
		{unknown, "The file gives no multiplier for these options on futures: %s. Set it, or each counts as one unit."},
	} {
		if doubt.names != nil {
			s.warn("assumed-multiplier", doubt.format, fault.List(doubt.names))
		}
	}
}

// sizeOption takes the multiplier that the value shows. A last trade can be far from the mid that gave the value, so a
// listed option keeps its 100 unless the ratio is of another order.
func (e *entry) sizeOption(ratio float64) (confirmed bool) {
	size := roundSize(ratio, 0.02)
	switch usual := e.listed && !e.onFuture; {
	case usual && (size == 0 || size > listedMultiplier/4 && size < 4*listedMultiplier):
		e.Multiplier = listedMultiplier
		return agree(ratio, listedMultiplier, 0.25)
	case e.listed || size != 1:
		e.Multiplier = size
	}
	return size != 0
}

// sizeFuture takes the multiplier that the notional shows. A value may be the notional or just the day's gain, so it has to fit exactly.
func (e *entry) sizeFuture(ratio float64) {
	e.Multiplier = roundSize(math.Abs(e.number[notionalField]/e.scale/(e.Quantity*e.Price)), 0.02)
	if size := roundSize(ratio, 1e-4); e.Multiplier == 0 && size != 1 {
		e.Multiplier = size
	}
}

// size is the units of price in one unit of quantity.
func (e *entry) size() float64 {
	if e.Type == instrument.Bond {
		return 0.01
	}
	return cmp.Or(e.Multiplier, 1)
}

// fillPrice takes a missing price from the value, where that is surely in the position's currency.
// The rows of one stock share a price, since it is their underlying's spot.
func (s *statement) fillPrice(e *entry, prices map[[2]string]float64) {
	_, unit := wholeCurrency(e.Currency)
	inOwnCurrency := e.Currency == "" || e.valueIn == e.Currency || e.scale != 1 || s.sole != "" && unit == 1
	priced := e.Type == instrument.Stock || e.Type == instrument.Bond || e.isOption() && e.Multiplier != 0 && e.Vol == 0
	if price := math.Abs(e.number[moneyField] / e.scale / e.Quantity / e.size()); e.Price == 0 && priced && inOwnCurrency && isKnown(price) {
		e.Price, e.derived = rounded(price), true
		if e.Type == instrument.Bond { // its value may hold accrued interest, and its quantity be in thousands
			e.Price, e.worth = 0, e.number[moneyField]/e.scale
		}
	}
	if e.Type != instrument.Stock && e.Type != instrument.Future {
		return
	}
	e.Price = cmp.Or(e.Price, orZero(e.number[spotField]))
	key := [2]string{e.Underlying, e.Currency}
	if first := prices[key]; e.Type == instrument.Stock && (e.derived || e.table.exported()) && agree(e.Price, first, rowTolerance) {
		e.Price = first
	} else if first == 0 && e.Type == instrument.Stock {
		prices[key] = e.Price
	}
}

// checkRow sets an entry's worth: its stated value if quantity, price and multiplier explain that, and else their product.
func (s *statement) checkRow(e *entry) {
	const accrued, halfCent = 0.08, 0.005
	stated, computed := e.number[moneyField]/e.scale, e.Quantity*e.Price*e.size()
	tolerance := rowTolerance
	switch {
	case e.Type == instrument.Future || e.Type == instrument.DV01:
		e.worth = 0
		return
	case e.isCash():
		computed = e.Quantity
	case e.Price == 0:
		if stated == 0 || math.IsNaN(e.number[quantityField]) {
			e.worth = stated
		}
		return
	case e.Type == instrument.Bond:
		tolerance = accrued
	case e.isOption():
		tolerance = 2 * rowTolerance
	}
	if e.worth = computed; !isKnown(stated + computed) {
		return
	}
	rounding := 0.5
	if !e.isCash() {
		rounding += min(halfCent*math.Abs(e.Quantity)*e.size(), 0.5*math.Abs(computed))
	}
	if math.Abs(stated-computed) > tolerance*math.Abs(computed)+rounding {
		s.result.Unexplained = append(s.result.Unexplained, Discrepancy{Row: s.line(e.row), Name: e.symbol, Computed: rounded(computed * e.scale), Stated: e.number[moneyField]})
	} else if e.worth = stated; !e.derived && !e.isCash() {
		s.result.RowsMatched++
	}
}

// settleSign makes quantity and value negative if the side, a caption or the value says that the position is short.
func (s *statement) settleSign(e *entry) {
	sign, err := s.signed(e.table, e.row, 1)
	e.fail(err)
	quantity, value := e.number[quantityField], e.number[moneyField]
	byValue := value < 0 && quantity > 0 && !(e.number[priceField] < 0) && slices.Contains([]string{instrument.Stock, instrument.Cash, instrument.Bond, instrument.Call, instrument.Put}, e.Type)
	if byValue && sign > 0 && !s.shorts[e] {
		s.note("A negative value beside a positive quantity is taken as a short position.")
	}
	if sign < 0 || s.shorts[e] || byValue || quantity < 0 {
		e.number[quantityField] = -math.Abs(quantity)
		if e.Type != instrument.Future {
			e.number[moneyField] = -math.Abs(value)
		}
	}
}
