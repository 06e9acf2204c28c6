package reader

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const (
	dmy = iota
	mdy
	ymd
)

var (
	orderNames = []string{"dmy", "mdy", "ymd"}
	orderWords = []string{"day first", "month first", "year first"}
)

const (
	noDay        = math.MinInt32
	centuryPivot = 50
)

// fields returns the year as written, the month and the day.
func (s stamp) fields(order int) (year, month, day int32) {
	switch {
	case s.form < namedMonth || order == ymd && s.c < 100:
		return s.a, s.b, s.c
	case s.form == numbered && order == mdy:
		return s.c, s.a, s.b
	case s.form == numbered && order == ymd:
		return 0, 0, 0
	}
	return s.c, s.b, s.a
}

func fullYear(year int32) int32 {
	if year < centuryPivot {
		return year + 2000
	} else if year < 100 {
		return year + 1900
	}
	return year
}

func (s stamp) day(order int) (int32, bool) {
	year, month, day := s.fields(order)
	return civilDay(fullYear(year), month, day)
}

func daysIn(stamps []stamp, order int) (days []int32, valid int) {
	days = make([]int32, len(stamps))
	for i, s := range stamps {
		if i > 0 && s == stamps[i-1] {
			days[i] = days[i-1]
		} else if day, ok := s.day(order); ok {
			days[i] = day
		} else {
			days[i] = noDay
		}
		if days[i] != noDay {
			valid++
		}
	}
	return days, valid
}

// dateCells is a column of dates as written.
type dateCells struct {
	rows   []int
	stamps []stamp
	text   func(row int) string
}

// settleDays turns a column of dates into days, noDay where a cell is none. One order of day and month holds for
// the whole column. A history's dates also have to advance regularly, which expiries need not.
func (r *reading) settleDays(cells dateCells, history bool) ([]int32, error) {
	r.settleEra(cells)
	open := slices.IndexFunc(cells.stamps, func(s stamp) bool { return s.form == numbered || s.form == namedMonth && s.c < 100 })
	if open < 0 {
		days, _ := daysIn(cells.stamps, dmy)
		return r.settleCenturies(cells.stamps, days, dmy), r.checkMonths(cells)
	}
	order := slices.Index(orderNames, r.DateOrder)
	if order < 0 {
		var err error
		if order, err = r.findOrder(cells, open, history); err != nil {
			return nil, err
		}
	}
	days, valid := daysIn(cells.stamps, order)
	if wrong := firstMisfit(cells.stamps, days); wrong >= 0 && (r.DateOrder == "" || 10*valid < 9*len(days)) {
		if r.DateOrder != "" {
			return nil, fault.Field(fault.BadRequest, "dateOrder", orderNames, "Row %d has %q, which is no date when read %s. Choose another {dateOrder}.",
				r.line(cells.rows[wrong]), cells.text(cells.rows[wrong]), orderWords[order])
		}
		return nil, fault.Field(fault.Ambiguous, "dateOrder", orderNames[:2],
			"Most dates are written %s, but row %d has %q. Write them all one way, or set {dateOrder} to leave out those that do not fit.",
			orderWords[order], r.line(cells.rows[wrong]), cells.text(cells.rows[wrong]))
	}
	example := cells.text(cells.rows[open])
	if cells.stamps[open].form == numbered && order == dmy {
		r.marks.dayFirst, r.marks.dottedDates = true, isDotted(example)
	}
	if days = r.settleCenturies(cells.stamps, days, order); days[open] != noDay {
		r.choice("dateOrder", orderNames[order], orderNames, "Dates are written %s: %s is %s.", orderWords[order], example, table.FormatDay(int(days[open])))
	}
	return days, nil
}

func isDotted(date string) bool { return len(date) > 2 && (date[1] == '.' || date[2] == '.') }

// firstMisfit finds a date that fails in the chosen order although day and month could be swapped.
func firstMisfit(stamps []stamp, days []int32) int {
	for i, s := range stamps {
		if days[i] == noDay && s.form == numbered {
			_, dayFirst := s.day(dmy)
			if _, monthFirst := s.day(mdy); dayFirst || monthFirst {
				return i
			}
		}
	}
	return -1
}

func (r *reading) findOrder(cells dateCells, open int, history bool) (int, error) {
	var days [3][]int32
	var valid [3]int
	for order := range days {
		days[order], valid[order] = daysIn(cells.stamps, order)
	}
	var possible []int
	for order := range days {
		repeat := slices.ContainsFunc(possible, func(earlier int) bool { return slices.Equal(days[earlier], days[order]) })
		if valid[order] == slices.Max(valid[:]) && !repeat && (history || order != ymd || possible == nil) {
			possible = append(possible, order)
		}
	}
	if history && len(possible) > 1 {
		var faults [3]int
		least := math.MaxInt
		for _, order := range possible {
			faults[order] = irregularities(days[order])
			least = min(least, faults[order])
		}
		possible = slices.DeleteFunc(possible, func(order int) bool { return faults[order] > 2*least })
	}
	example := cells.text(cells.rows[open])
	// Dots and month names go with the day first wherever they are used.
	if len(possible) == 1 || possible[0] == dmy && (isDotted(example) || cells.stamps[open].form == namedMonth) {
		return possible[0], nil
	}
	var choices []string
	for _, order := range possible {
		choices = append(choices, orderNames[order])
	}
	return 0, fault.Field(fault.Ambiguous, "dateOrder", choices,
		"Row %d has the date %q, and no date in the column shows whether it is written %s or %s.[[ Set {dateOrder} to %s or %s.]]",
		r.line(cells.rows[open]), example, orderWords[possible[0]], orderWords[possible[1]], choices[0], choices[1])
}

// irregularities counts the moves against the file's direction, and the distances between dates that are not the usual step.
func irregularities(days []int32) int {
	sorted := slices.DeleteFunc(slices.Clone(days), func(day int32) bool { return day == noDay })
	ups, downs := directions(sorted)
	slices.Sort(sorted)
	sorted = slices.Compact(sorted)
	var classes [6]int
	for i := 1; i < len(sorted); i++ {
		classes[stepClass(sorted[i]-sorted[i-1])]++
	}
	return min(ups, downs) + max(len(sorted)-1, 0) - slices.Max(classes[1:])
}

func directions(days []int32) (ups, downs int) {
	previous := int32(noDay)
	for _, day := range days {
		if day == noDay {
			continue
		}
		if previous != noDay && day > previous {
			ups++
		} else if day < previous {
			downs++
		}
		previous = day
	}
	return ups, downs
}

// settleCenturies lets two-digit years run on across the pivot, so that 28, 29, … 99, 00, … 24 starts in 1928.
func (r *reading) settleCenturies(stamps []stamp, days []int32, order int) []int32 {
	first := slices.IndexFunc(stamps, func(s stamp) bool {
		year, month, _ := s.fields(order)
		return year < 100 && month > 0
	})
	if first < 0 {
		return days
	}
	if ups, downs := directions(days); min(ups, downs) == 1 {
		earlier, crossed := slices.Clone(days), ups < downs
		previous := int32(noDay)
		for i, day := range days {
			if day == noDay {
				continue
			}
			if previous != noDay && max(day-previous, previous-day) > 90*365 {
				crossed = !crossed
			}
			if year, month, date := stamps[i].fields(order); !crossed && year < centuryPivot {
				earlier[i], _ = civilDay(1900+year, month, date)
			}
			previous = day
		}
		if ups, downs := directions(earlier); min(ups, downs) == 0 {
			days = earlier
		}
	}
	if days[first] != noDay {
		r.note("Years have two digits; the first is taken as %s.", table.FormatDay(int(days[first]))[:4])
	}
	r.checkWeekdays(days)
	return days
}

// checkMonths notes dates without a day, and refuses "Jan 2, Jan 3", which are days without a year.
func (r *reading) checkMonths(cells dateCells) error {
	sameMonth := 0
	for i, s := range cells.stamps {
		if s.form == shortMonth && i > 0 && s.b == cells.stamps[i-1].b && s.a != cells.stamps[i-1].a {
			if sameMonth++; 2*sameMonth >= len(cells.stamps) {
				return unreadable("Row %d has the date %q, with no year. Format the dates with their year, and save the file again.",
					r.line(cells.rows[i]), cells.text(cells.rows[i]))
			}
		}
	}
	if slices.ContainsFunc(cells.stamps, func(s stamp) bool { return s.form == monthOnly || s.form == shortMonth }) {
		r.note("The dates name no day, so each stands on the first day of its period.")
	}
	return nil
}

// halfSwapped finds the damage that a spreadsheet does when it opens dates of the other order: it swaps day and
// month wherever it can. The rows are then out of order, and in order once those are swapped back.
func halfSwapped(days []int32) (first int) {
	ups, downs := directions(days)
	if min(ups, downs) < 2 {
		return -1
	}
	first = -1
	restored := slices.Clone(days)
	for i, day := range days {
		if day == noDay {
			continue
		}
		if s := calendarStamp(int64(day), 0); s.c <= 12 && s.b != s.c {
			if restored[i], _ = civilDay(s.a, s.c, s.b); first < 0 {
				first = i
			}
		}
	}
	if ups, downs := directions(restored); min(ups, downs) > 0 {
		return -1
	}
	return first
}
