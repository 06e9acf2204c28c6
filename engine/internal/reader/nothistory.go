package reader

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

func notHistory(field, holds string) error {
	return fault.Bad(field, "It lists %s, not a history of prices. Load it as the %s, beside a file of prices.", holds, field)
}

// refusePositions knows a file of positions by its headings, and names the reader that takes it.
func (r *reading) refusePositions() error {
	l := r.findListing()
	inSections := isMarker(r.cell(0, 0)) || isMarker(r.cell(0, 1)) || r.cell(0, 0) == "BOF"
	listsAmounts := l.has(quantityField) || len(l.fields[nameField]) > len(l.fields[descriptionField]) || l.term(nameField) == "name" || l.term(nameField) == "company"
	listsAmounts = listsAmounts && (l.has(quantityField) || l.has(weightField) || l.has(moneyField))
	if len(r.Columns) > 0 || !inSections && (!l.has(nameField) || !listsAmounts || l.heading+1 == r.height()) {
		return nil
	}
	dated := !inSections && r.hasVaryingDates(l)
	if dated && (!l.has(quantityField) || !l.exported() && !l.ledger) {
		return nil
	}
	// A copy takes the notes, which are not those of a history.
	trial := reading{FileOptions: r.FileOptions, grid: r.grid}
	s, err := trial.statement(false)
	if err == nil && s != nil && s.tables[0].has(nameField) && (!dated || s.isSnapshot()) {
		if s.beyondWeights(s.entries) != "" || slices.ContainsFunc(s.entries, (*entry).isCash) {
			return notHistory("book", "positions such as options, bonds, cash or foreign stocks")
		}
		if inSections || dated {
			return notHistory("weights", "holdings")
		}
	}
	if inSections || dated {
		return nil
	}
	return r.refuseList(l)
}

// hasVaryingDates tells a history of holdings, or of anything else with names and amounts, from a list.
func (r *reading) hasVaryingDates(l *listing) bool {
	return !l.has(strikeField) && slices.ContainsFunc(r.findDateColumns(), func(d dateColumn) bool {
		return !slices.Contains(l.fields[expiryField], d.index) && d.distinct > 2 && (d.index < 3 || dateWords[term(d.heading)])
	})
}

// isSnapshot tells that the dates of a file belong to lots and trades: each name has one price, and there are several names.
func (s *statement) isSnapshot() bool {
	prices := map[string]float64{}
	for _, e := range s.entries {
		if price, seen := prices[e.symbol]; seen && price != e.Price && !e.isOption() {
			return false
		}
		prices[e.symbol] = e.Price
	}
	return len(prices) > 1 && !s.pastRows && !s.tables[0].ledger && slices.ContainsFunc(s.entries, func(e *entry) bool { return e.Price != 0 })
}

func (r *reading) refuseList(l *listing) error {
	rows := spread(r.height()-l.heading-1, 50)
	for i := range rows {
		rows[i] += l.heading + 1
	}
	names := r.sampleCells(rows, l.fields[nameField][0], len(rows))
	switch {
	case l.has(strikeField) || slices.ContainsFunc(names, func(name string) bool { _, ok := parseContract(name); return ok }):
		return notHistory("book", "option positions")
	case len(rows) > 2 && len(slices.Compact(names)) == 1 || len(names) > 0 && isNumber(names[0]) && !l.has(weightField) && !l.has(quantityField):
		return nil
	}
	return notHistory("weights", "holdings")
}

// refuseWeightList knows a short undated list of names and numbers, which no model could use as a history.
func (r *reading) refuseWeightList(t *sheet) error {
	const shortestHistory = 30
	if len(t.timelines) > 0 || len(t.texts) != 1 || len(t.rows) >= shortestHistory || r.DateColumn != "" || len(r.Columns) > 0 {
		return nil
	}
	if names := r.sampleCells(t.rows, t.texts[0], shortestHistory); len(names) < len(t.rows) || repeats(names) {
		return nil
	}
	return notHistory("weights", "names with amounts")
}
