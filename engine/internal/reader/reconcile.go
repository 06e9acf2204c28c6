package reader

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Reconciliation holds the positions that were read against the file's own figures.
type Reconciliation struct {
	// Status is matches-total, matches-rows (no total covers them all), unexplained, or unchecked (the file has nothing to check against).
	Status string `json:"status"`
	// Positions is how many were read.
	Positions int `json:"positions"`
	// Value is their worth at the file's prices; absent where it lacks a price or an exchange rate.
	Value *float64 `json:"value,omitempty"`
	// Currency is that of the value, where the file names it.
	Currency string `json:"currency,omitempty"`
	// Total is the file's own total of all positions, where it has one.
	Total *float64 `json:"total,omitempty"`
	// RowsMatched counts the rows whose stated value is their quantity times price times multiplier.
	RowsMatched int `json:"rowsMatched"`
	// Unexplained lists the values and totals that differ, up to 200.
	Unexplained []Discrepancy `json:"unexplained,omitempty"`
}

// Discrepancy is an amount in a file that its positions do not explain.
type Discrepancy struct {
	// Row counts the file's lines from 1; absent for the value of the whole account.
	Row int `json:"row,omitempty"`
	// Name is the position or the total concerned.
	Name string `json:"name"`
	// Computed is what quantities, prices and multipliers give.
	Computed float64 `json:"computed"`
	// Stated is what the file says.
	Stated float64 `json:"stated"`
}

// reconcile checks the totals, warns of all that is unexplained, and sums it up in a sentence.
func (s *statement) reconcile() (summary string) {
	const listed = 200
	rows := len(s.result.Unexplained)
	whole, covered := s.checkTotals()
	result := &s.result
	result.Positions, result.Currency = len(s.entries), cmp.Or(s.base, s.sole)
	summary = table.Count(result.Positions, "position")
	value := 0.0
	for _, e := range s.entries {
		value += e.worth * s.rateOf(e.Currency)
	}
	if isKnown(value) {
		result.Value = new(rounded(value))
		summary += ", " + strings.TrimSpace(writeMoney(value, 0)+" "+result.Currency)
	}
	if len(whole) > 0 {
		result.Total = new(whole[len(whole)-1].Stated)
	} else if s.stated != 0 {
		result.Total = new(s.stated)
	}
	result.Unexplained = slices.DeleteFunc(result.Unexplained, func(d Discrepancy) bool { return !isKnown(d.Computed + d.Stated) })
	s.warnUnexplained()
	var verdict string
	switch n := len(result.Unexplained); {
	case n > rows:
		last := result.Unexplained[n-1]
		result.Status, verdict = "unexplained", fmt.Sprintf("but the file has a total of %s where they make %s", writeMoney(last.Stated, 0), writeMoney(last.Computed, 0))
	case n > 0:
		result.Status, verdict = "unexplained", "but the file has another value for "+table.Whole(n)+" of them"
	case covered == result.Positions && result.Total != nil:
		result.Status, verdict = "matches-total", "matching the file's total"
	case covered > 0 && covered >= result.Positions-len(s.balances):
		result.Status, verdict = "matches-total", "matching the file's totals"
	case result.RowsMatched > 0:
		result.Status, verdict = "matches-rows", "matching the file's values row by row"
	default:
		result.Status, verdict = "unchecked", "with no total in the file to check against"
	}
	if result.Unexplained = result.Unexplained[:min(len(result.Unexplained), listed)]; s.leftOut > 0 {
		verdict += "; " + table.Count(s.leftOut, "row") + " left out"
	}
	return summary + ", " + verdict
}

func (s *statement) warnUnexplained() {
	const shown = 5
	all := s.result.Unexplained
	for i, d := range all {
		if i >= shown && i < len(all)-1 { // the last is the widest total
			continue
		}
		place := d.Name
		if d.Row > 0 {
			place = fmt.Sprintf("%s in row %d", excerpt(d.Name), d.Row)
		}
		s.warn("unreconciled", "It gives %s for %s, but what was read comes to %s. Check the positions.", writeMoney(d.Stated, 2), place, writeMoney(d.Computed, 2))
	}
	if more := len(all) - shown - 1; more > 0 {
		s.warn("unreconciled", "It has %s more that its quantities and prices do not explain.", table.Count(more, "amount"))
	}
}

// writeMoney writes an amount with commas.
func writeMoney(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if x < 0 {
		return "-" + text
	}
	return text
}
