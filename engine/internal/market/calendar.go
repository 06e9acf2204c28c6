package market

import (
	"cmp"
	"math"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

var periodsPerYear = map[string]float64{"week": 52, "month": 12, "quarter": 4, "year": 1}

var everyDay = [7]bool{true, true, true, true, true, true, true}

func weekday(day int) time.Weekday { return time.Unix(int64(day)*86400, 0).UTC().Weekday() }

// openDays finds the days of the week that the newest dates usually have.
func openDays(dates []string, step string) (open [7]bool) {
	if step != "day" {
		return [7]bool{false, true, true, true, true, true, false}
	}
	var counts [7]int
	dates = dates[max(len(dates)-280, 0):]
	for _, date := range dates {
		day, _ := table.ParseDay(date)
		counts[weekday(day)]++
	}
	for d, count := range counts {
		open[d] = 14*count > len(dates)
	}
	return open
}

// Years is the length of so many periods. A history with no known step is taken to be daily.
func (h *History) Years(periods int) float64 {
	if h.Open == everyDay {
		return float64(periods) / 365
	}
	return float64(periods) / cmp.Or(periodsPerYear[h.Step], 252)
}

// PeriodOf returns the period after one day, from 1, that holds a later day; 0 if that is beyond the horizon.
// A day on which the market is closed goes with the last one on which it was open.
func (h *History) PeriodOf(today, later, horizon int) int {
	if perYear := periodsPerYear[h.Step]; perYear > 0 {
		if period := int(math.Ceil(float64(later-today) * perYear / 365.25)); period <= horizon {
			return period
		}
		return 0
	}
	period := 0
	for day := today + 1; day <= later; day++ {
		if period == horizon {
			return 0
		}
		if h.Open[weekday(day)] {
			period++
		}
	}
	return max(period, 1)
}
