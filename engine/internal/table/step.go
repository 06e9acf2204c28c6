package table

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

const unknownStep = "period"

type step struct {
	name                     string
	shortest, longest, pause int
}

// steps gives each step's usual length in days, and the longest that holidays can explain.
var steps = []step{
	{"day", 1, 3, 14}, {"week", 6, 8, 22}, {"month", 27, 33, 45}, {"quarter", 88, 94, 135}, {"year", 360, 370, 550},
}

func dayNumbers(dates []string) []int {
	days := make([]int, len(dates))
	for i, date := range dates {
		days[i], _ = ParseDay(date)
	}
	return days
}

// StepOf names the median distance between rows. Rows that often share a date are events, and have no step.
func StepOf(days []int) string {
	if len(days) < 2 {
		return unknownStep
	}
	var counts [400]int // of each distance; the last takes all the longer ones
	for i, day := range days[1:] {
		counts[min(day-days[i], len(counts)-1)]++
	}
	median := 0
	for seen := counts[0]; 2*seen < len(days)-1; seen += counts[median] {
		median++
	}
	for _, step := range steps {
		if median >= step.shortest && median <= step.longest && 20*counts[0] < len(days) {
			return step.name
		}
	}
	return unknownStep
}

// holes warns of rows much further apart than the step. An empty series means the whole sample.
func holes(days []int, step, series string) []fault.Warning {
	found, widest, end := 0, 0, 0
	for _, s := range steps {
		if s.name != step {
			continue
		}
		for i := 1; i < len(days); i++ {
			if gap := days[i] - days[i-1]; gap > s.pause {
				found++
				if gap > widest {
					widest, end = gap, days[i]
				}
			}
		}
	}
	if found == 0 {
		return nil
	}
	subject, others := series, ""
	if subject == "" {
		subject = "The history"
	}
	if found > 1 {
		others = ", the longest of " + Count(found, "hole")
	}
	return []fault.Warning{about(series, "date-gap", "%s has nothing for the %d days from %s to %s%s. A change across a hole counts as one %s's.",
		subject, widest, FormatDay(end-widest), FormatDay(end), others, step)}
}

// StepOfDates is StepOf for ISO dates.
func StepOfDates(dates []string) string { return StepOf(dayNumbers(dates)) }
