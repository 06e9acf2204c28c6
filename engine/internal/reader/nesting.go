package reader

import (
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

var lotWords = setOf("lot lots taxlot detail")

// dropLots keeps a position and leaves out the lots that it is made of.
func (s *statement) dropLots(entries []*entry) (kept []*entry) {
	isLot := func(e *entry) bool { return lotWords[fold(s.textAt(e.table, e.row, levelField))] }
	summed := slices.ContainsFunc(entries, func(e *entry) bool { return !isLot(e) })
	for i := 0; i < len(entries); i++ {
		e := entries[i]
		if summed && isLot(e) {
			s.skip(e.row, "a lot of a position")
			continue
		}
		kept = append(kept, e)
		// Rows with a date or nothing for a name are lots if they add up to the row above.
		end, sum := i+1, 0.0
		for ; !isLotName(e.symbol) && end < len(entries) && isLotName(entries[end].symbol) && isKnown(entries[end].number[quantityField]); end++ {
			sum += entries[end].number[quantityField]
		}
		if end > i+1 && agree(sum, e.number[quantityField], 1e-3) && (e.table.exported() || entries[i+1].symbol != "") {
			for _, lot := range entries[i+1 : end] {
				s.skip(lot.row, "a lot of a position")
			}
			i = end - 1
		}
	}
	return kept
}

// dropTwins leaves out unmarked lots under their position's own symbol, if the table's total shows that they are.
func (s *statement) dropTwins(entries []*entry) []*entry {
	if len(s.totals) == 0 || s.totals[len(s.totals)-1].table != entries[0].table || !entries[0].table.valued {
		return entries
	}
	lots, rest := map[*entry]bool{}, 0.0
	for start := 0; start < len(entries); {
		end, sum := start+1, 0.0
		for ; end < len(entries) && entries[end].symbol == entries[start].symbol; end++ {
			sum += entries[end].number[quantityField]
		}
		for i, e := range entries[start:end] {
			if lots[e] = i > 0 && agree(sum, entries[start].number[quantityField], 1e-6); !lots[e] {
				rest += orZero(e.number[moneyField])
			}
		}
		start = end
	}
	if !agree(rest, s.numberAt(s.totals[len(s.totals)-1].row, entries[0].table.fields[moneyField][0]), 1e-5) {
		return entries
	}
	return slices.DeleteFunc(entries, func(e *entry) bool {
		if lots[e] {
			s.skip(e.row, "a lot of a position")
		}
		return lots[e]
	})
}

var undatedLots = setOf("various multiple")

func isLotName(name string) bool {
	return name == "" || undatedLots[fold(name)] || len(name) >= 8 && parseStamp(name).form != notDate
}

// isNested tells a table in which a row with a symbol heads the rows of its shares and its options.
func isNested(entries []*entry) bool {
	heads, members := 0, 0
	for i, e := range entries {
		if c, ok := parseContract(e.symbol); ok && c.root == "" && len(e.names) == 1 && i > 0 {
			return true
		}
		if i == 0 || len(e.names) != 1 || !strings.Contains(e.symbol, " ") || math.IsNaN(e.number[quantityField]) {
			continue
		}
		members++
		head := entries[i-1]
		repeats := head.number[quantityField] == e.number[quantityField] && head.number[priceField] == e.number[priceField]
		if isTicker(head.symbol) && (repeats || math.IsNaN(head.number[quantityField]) && math.IsNaN(head.number[priceField])) {
			heads++
		}
	}
	return heads > 0 && heads == members && entries[0].table.figures >= 2
}

// unnest gives the rows under a symbol that symbol, and leaves out the row that sums them.
func (s *statement) unnest(entries []*entry) (kept []*entry) {
	if !isNested(entries) {
		return entries
	}
	var head *entry
	for i, e := range entries {
		opensEmptyGroup := i > 0 && entries[i-1] == head && math.IsNaN(head.number[quantityField]) && isKnown(e.number[quantityField])
		if isTicker(e.symbol) && !opensEmptyGroup || head == nil || namesCash(e.symbol) {
			head, kept = e, append(kept, e)
			continue
		}
		_, isOption := parseContract(e.symbol)
		if n := len(kept) - 1; kept[n] == head && (!isOption || math.IsNaN(head.number[quantityField]+head.number[priceField])) {
			s.skip(head.row, "the sum of the rows below")
			kept = kept[:n]
		}
		if e.parent = head.Underlying; !isOption {
			e.Name, e.names = e.symbol, append([]string{head.symbol}, e.names...)
			e.symbol, e.Underlying = head.symbol, head.Underlying
		}
		kept = append(kept, e)
	}
	return kept
}

// dropGroupSums leaves out a row without a quantity whose value is that of the rows below it, or above it.
func (s *statement) dropGroupSums(entries []*entry) (kept []*entry) {
	isBare := func(e *entry) bool { return math.IsNaN(e.number[quantityField]) && !e.isCash() }
	sumFrom := func(i, step int) (sum float64) {
		for ; i >= 0 && i < len(entries) && !isBare(entries[i]); i += step {
			sum += orZero(entries[i].number[moneyField])
		}
		return sum
	}
	for i, e := range entries {
		value := e.number[moneyField]
		switch {
		case !isBare(e) || math.IsNaN(value) || !e.table.exported():
		case e.symbol == "":
			s.addTotal(e.table, e.row)
			continue
		case value != 0 && (agree(sumFrom(i+1, 1), value, 1e-4) || agree(sumFrom(i-1, -1), value, 1e-4)):
			s.skip(e.row, "a total")
			continue
		}
		kept = append(kept, e)
	}
	return kept
}

// dropRepeats counts once what a table of another layout lists again.
func (s *statement) dropRepeats() {
	type key struct {
		portfolio, underlying, kind, expiry string
		strike, quantity                    float64
	}
	first := map[key]*listing{}
	s.entries = slices.DeleteFunc(s.entries, func(e *entry) bool {
		k := key{e.Portfolio, e.Underlying, e.Type, e.Expiry, orZero(e.number[strikeField]), orZero(e.number[quantityField])}
		l := first[k]
		if l == nil || e.Underlying == "" || e.isOption() && e.Expiry == "" || e.Type == instrument.Bond {
			first[k] = e.table
			return false
		}
		repeated := l != e.table && !slices.Equal(l.labels, e.table.labels)
		if repeated {
			s.leaveOut(e, "being in an earlier table")
		}
		return repeated
	})
}
