package reader

import (
	"math"
	"strings"
)

// dateCode is a way of writing a date as one number.
type dateCode struct {
	name string
	read func(x float64) (stamp, bool)
	// evident is set where few other numbers would pass for such dates; the others need a heading or regular steps.
	evident bool
}

var dateCodes = []dateCode{
	{"YYYYMMDD", compactDay, true},
	{"YYYYMM", compactMonth, true},
	{"YYYYMMDDhhmm", compactTime, true},
	{"Unix times, taken in UTC", unixTime, false},
	{"Excel serial numbers", excelSerial, false},
	{"years", yearAlone, false},
	{"YYMMDD", shortCompact, false},
	{"DDMMYYYY or MMDDYYYY", yearLast, false},
	{"YYYMMDD of the Minguo calendar", compactMinguo, false},
	{"YYYYMMDD of the Buddhist era", compactBuddhist, false},
	{"YYYY.MM", decimalMonth, false},
}

func checked(year, month, day int64, form stampForm) (stamp, bool) {
	_, ok := civilDay(int32(year), int32(month), int32(day))
	return stamp{a: int32(year), b: int32(month), c: int32(day), form: form}, ok && year >= 1780 && year <= 2100
}

// whole returns x if it is an integer of the given range, and zero otherwise.
func whole(x, least, most float64) int64 {
	if x < least || x > most || x != math.Trunc(x) {
		return 0
	}
	return int64(x)
}

func compactDay(x float64) (stamp, bool) {
	n := whole(x, 1e7, 1e8)
	return checked(n/10000, n/100%100, n%100, yearFirst)
}

func compactMonth(x float64) (stamp, bool) {
	n := whole(x, 1e5, 1e6)
	return checked(n/100, n%100, 1, monthOnly)
}

func compactTime(x float64) (stamp, bool) {
	if x < 1e12 {
		x *= 100
	}
	n := whole(x, 1e13, 1e14)
	s, ok := compactDay(float64(n / 1e6))
	s.seconds = int32(n/1e4%100*3600 + n/100%100*60 + n%100)
	return s, ok && s.seconds < secondsPerDay
}

// unixTime takes seconds, or any thousandth of them: some files change their unit halfway.
func unixTime(x float64) (stamp, bool) {
	const from1973, to2096 = 1e8, 4e9
	for range 3 {
		if x > to2096 {
			x /= 1000
		}
	}
	if x < from1973 || x > to2096 {
		return stamp{}, false
	}
	return calendarStamp(int64(x)/secondsPerDay, int32(int64(x)%secondsPerDay)), true
}

func excelSerial(x float64) (stamp, bool) {
	const from1910, to2100, at1970 = 3654, 73051, 25569
	if x < from1910 || x > to2100 {
		return stamp{}, false
	}
	day, fraction := math.Modf(x)
	return calendarStamp(int64(day)-at1970, int32(fraction*secondsPerDay)), true
}

func yearAlone(x float64) (stamp, bool) { return checked(whole(x, 1000, 3000), 1, 1, monthOnly) }

func shortCompact(x float64) (stamp, bool) {
	n := int32(whole(x, 101, 999999))
	_, yearFirst := civilDay(2000+n/10000, n/100%100, n%100)
	_, dayFirst := civilDay(2000+n%100, n/100%100, n/10000)
	return stamp{a: n / 10000, b: n / 100 % 100, c: n % 100, form: numbered}, yearFirst || dayFirst
}

func yearLast(x float64) (stamp, bool) {
	n := whole(x, 1e6, 1e8)
	a, b := n/1e6, n/1e4%100
	_, ok := checked(n%1e4, min(a, b), max(a, b), numbered)
	return stamp{a: int32(a), b: int32(b), c: int32(n % 1e4), form: numbered}, ok
}

func decimalMonth(x float64) (stamp, bool) {
	if math.Abs(100*x-math.Round(100*x)) > 1e-6 {
		return stamp{}, false
	}
	return compactMonth(math.Round(100 * x))
}

func (code *dateCode) parse(cell string) stamp {
	x, how := parseNumber(cell, '.')
	if how == 0 {
		x, how = parseNumber(cell, ',')
	}
	if how == 0 {
		return parseStamp(cell)
	}
	if s, ok := code.read(x); ok {
		return s
	}
	return stamp{}
}

// findDateCode returns the code in which a run of neighbouring cells are dates, if there is one.
// Prices and volumes fall in the same ranges, so the dates must also advance as dates do; less strictly under a heading that says date.
func findDateCode(cells []string, headed, leftmost bool) *dateCode {
	var xs []float64
	for _, cell := range cells {
		if x, how := parseNumber(strings.Replace(cell, ",", ".", 1), '.'); how != 0 {
			xs = append(xs, x)
		}
	}
	var best *dateCode
	most := 0
	for i := range dateCodes {
		code := &dateCodes[i]
		stamps := make([]stamp, 0, len(xs))
		for _, x := range xs {
			if s, ok := code.read(x); ok {
				stamps = append(stamps, s)
			}
		}
		if len(stamps) <= most || 2*len(stamps) <= len(cells) {
			continue
		}
		regular := len(stamps) >= 5 && (leftmost || code.evident || len(stamps) >= 20 && code.name != "years") && advancesRegularly(stamps)
		if headed || regular || code.evident && leftmost && len(stamps) == len(xs) && stamps[0] != stamps[len(stamps)-1] {
			best, most = code, len(stamps)
		}
	}
	return best
}

// advancesRegularly tells whether nearly all changes of date go one way, by one kind of step.
func advancesRegularly(stamps []stamp) bool {
	for order := range orderNames {
		moves, tally := 0, map[int]int{}
		for i := 1; i < len(stamps); i++ {
			before, _ := stamps[i-1].day(order)
			after, _ := stamps[i].day(order)
			switch gap := after - before; {
			case gap != 0:
				moves++
				tally[stepClass(gap)]++
			case stamps[i].seconds != stamps[i-1].seconds && (stamps[i].seconds-stamps[i-1].seconds)%60 == 0:
				moves++
				tally[stepClass(max(min(stamps[i].seconds-stamps[i-1].seconds, 1), -1))]++
			}
		}
		for class, count := range tally {
			if class != 0 && moves >= 3 && 100*count >= 85*moves {
				return true
			}
		}
	}
	return false
}

// stepClass numbers the steps of a day, week, month, quarter and year, with their sign; zero for any other distance.
func stepClass(gap int32) int {
	for i, span := range [][2]int32{{1, 4}, {5, 9}, {26, 35}, {87, 95}, {360, 370}} {
		if gap >= span[0] && gap <= span[1] {
			return i + 1
		} else if -gap >= span[0] && -gap <= span[1] {
			return -i - 1
		}
	}
	return 0
}
