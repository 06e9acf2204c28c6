package table

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// earlyEnd warns where one series stops well before the others, since the figures are then those of that day.
func earlyEnd(t *Table, rows []int) []fault.Warning {
	if len(t.Dates) == 0 || len(rows) < 2 {
		return nil
	}
	first, earliest, latest := "", len(t.Dates), 0
	for _, s := range t.Series {
		end := len(s.Values) - 1
		for math.IsNaN(s.Values[end]) {
			end--
		}
		if latest = max(latest, end); end < earliest {
			first, earliest = s.Name, end
		}
	}
	days := dayNumbers([]string{t.Dates[rows[0]], t.Dates[earliest], t.Dates[latest]})
	if usualStep := (days[1] - days[0]) / (len(rows) - 1); days[2]-days[1] <= 7+usualStep {
		return nil
	}
	return []fault.Warning{about(first, "early-end", "%s ends on %s, so the figures are as of then, though other series go on to %s. Give it a longer history, or leave it out.",
		first, t.Dates[earliest], t.Dates[latest])}
}

// droppedDates reports the rows, from since on, that some series have and others lack.
// It names the series whose removal would win back the most rows; among equals, the one that lacks the most.
func droppedDates(t *Table, since int, begins map[string]int) []fault.Warning {
	if len(t.Series) == 1 {
		return nil
	}
	counts, dropped := gapCounts(t)[since:], 0
	for _, first := range begins {
		for row := range max(first-since, 0) {
			if counts[row] > 0 { // it has nothing to lose there
				counts[row]++
			}
		}
	}
	for _, gaps := range counts {
		if gaps > 0 && gaps < len(t.Series) {
			dropped++
		}
	}
	if dropped == 0 {
		return nil
	}
	var worst string
	var mostAlone, mostLacked int
	for _, s := range t.Series {
		alone, lacked := 0, 0
		for row, x := range s.Values[since:] {
			if math.IsNaN(x) && counts[row] < len(t.Series) {
				lacked++
				if counts[row] == 1 {
					alone++
				}
			}
		}
		if alone > mostAlone || alone == mostAlone && lacked > mostLacked {
			worst, mostAlone, mostLacked = s.Name, alone, lacked
		}
	}
	noun := "date"
	if len(t.Dates) == 0 {
		noun = "row"
	}
	gain := ""
	if mostAlone > 0 {
		gain = ", and leaving it out would restore " + Whole(mostAlone)
	}
	warning := about(worst, "dropped-dates", "Dropped %s that not every series has. %s shortens the common history most: it lacks %s%s.",
		Count(dropped, noun), worst, Whole(mostLacked), gain)
	warning.Minor = len(t.Dates) > 0 && 10*dropped <= len(counts) // as many as markets' holidays come to
	return []fault.Warning{warning}
}
