package reader

import (
	"slices"
	"strings"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// era is a count of years other than the common one.
type era uint8

const (
	commonEra era = iota
	showa
	heisei
	reiwa
	minguo
	buddhist
)

// eras have the common year before their first, and the years that market data may carry.
// Forms printed before Heisei ended ran on past its year 31.
var eras = [...]struct {
	name              string
	marks             []string
	zero, first, last int32
}{
	showa:    {"Japanese eras", []string{"S", "昭和", "昭"}, 1925, 1, 64},
	heisei:   {"Japanese eras", []string{"H", "平成", "平"}, 1988, 1, 40},
	reiwa:    {"Japanese eras", []string{"R", "令和", "令"}, 2018, 1, 99},
	minguo:   {"the Minguo calendar of Taiwan", []string{"中華民國", "民國", "民国"}, 1911, 1, 150},
	buddhist: {"the Buddhist era", nil, -543, 2443, 2643},
}

func (e era) has(year int32) bool { return year >= eras[e].first && year <= eras[e].last }

// cutEra takes the name or letter of an era off the front of a date.
func cutEra(date string) (era, string) {
	if date == "" || isDigit(date[0]) {
		return commonEra, date
	}
	for e := showa; e < buddhist; e++ {
		for _, mark := range eras[e].marks {
			rest, found := strings.CutPrefix(date, mark)
			if !found {
				continue
			}
			if rest = strings.TrimPrefix(rest, "."); len(mark) > 1 { // a letter and a space would be a weekday
				rest = strings.Replace(strings.TrimLeft(rest, " "), "元年", "1年", 1)
			}
			if rest != "" && isDigit(rest[0]) {
				return e, rest
			}
		}
	}
	return commonEra, date
}

// eraStamp reads a date whose year comes first and counts from an era. Without a day it needs the word for year:
// R6.10 is also a price in rand, and 101.05M a volume.
func (p *dateParts) eraStamp(e era) stamp {
	s := stamp{a: eras[e].zero + p.numbers[0], b: p.numbers[1], c: p.numbers[2], form: yearFirst, era: e}
	if p.count == 2 && p.period == 'y' {
		s.c, s.form = 1, monthOnly
	}
	if !e.has(p.numbers[0]) || s.b < 1 || s.b > 12 || s.c < 1 || p.lengths[2] > 2 || p.commas > 0 || p.separator == ' ' && p.period == 0 {
		return stamp{}
	}
	return s
}

// fromBuddhist converts the years that Thailand writes, such as 2567, wherever they stand in the date.
func (s stamp) fromBuddhist() stamp {
	if buddhist.has(s.a) {
		s.a, s.era = s.a+eras[buddhist].zero, buddhist
	} else if buddhist.has(s.c) {
		s.c, s.era = s.c+eras[buddhist].zero, buddhist
	}
	return s
}

// compactMinguo reads 1130102, as Taiwan's exchanges write 2 January 2024.
func compactMinguo(x float64) (stamp, bool) {
	n := whole(x, 1e6, 1.51e6)
	s, ok := checked(int64(eras[minguo].zero)+n/10000, n/100%100, n%100, yearFirst)
	s.era = minguo
	return s, ok
}

func compactBuddhist(x float64) (stamp, bool) {
	s, ok := compactDay(x + 1e4*float64(eras[buddhist].zero))
	s.era = buddhist
	return s, ok
}

// settleEra notes a column's era. Beside 100/01/03, the date 99/12/31 is of the Minguo calendar too.
func (r *reading) settleEra(cells dateCells) {
	first := slices.IndexFunc(cells.stamps, func(s stamp) bool { return s.era != commonEra })
	if first < 0 {
		return
	}
	example := cells.stamps[first]
	for i, s := range cells.stamps {
		if example.era == minguo && s.form == numbered && s.c < 100 {
			cells.stamps[i].a, cells.stamps[i].form = s.a+eras[minguo].zero, yearFirst
		}
	}
	r.note("Years are counted in %s: %s is in %d.", eras[example.era].name, cells.text(cells.rows[first]), max(example.a, example.c))
}

// checkWeekdays doubts two-digit years under which a market would open at weekends and close on a weekday:
// 67 may be the Buddhist 2567, and 98 the Minguo year that is 2009.
func (r *reading) checkWeekdays(days []int32) {
	const enough = 20
	var counts [7]int
	days = slices.DeleteFunc(slices.Compact(slices.Clone(days)), func(day int32) bool { return day == noDay })
	for _, day := range days {
		counts[time.Unix(int64(day)*secondsPerDay, 0).UTC().Weekday()]++
	}
	weekend := counts[time.Saturday] + counts[time.Sunday]
	twoDaysOff := 0
	for i := 1; i < len(days); i++ {
		if gap := max(days[i]-days[i-1], days[i-1]-days[i]); gap == 3 {
			twoDaysOff++
		}
	}
	if len(days) >= enough && 8*twoDaysOff >= len(days) && 4*twoDaysOff <= len(days) && 4*weekend > len(days) {
		r.warn("date-gap", "Read from %s on, the rows skip weekdays and fill weekends, so their two-digit years may count from another era. "+
			"Write the years in full.", table.FormatDay(int(slices.Min(days))))
	}
}
