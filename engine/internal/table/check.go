package table

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// The largest table that the engine takes.
const (
	MaxSeries = 2000
	MaxCells  = 20_000_000
)

// Kinds lists the kinds of series.
func Kinds() []string {
	return []string{Prices, Returns, PercentReturns, Rates, PnL, Losses, BasisPoints, PercentRates}
}

// Names lists the table's series.
func Names(t *Table) []string {
	names := make([]string, len(t.Series))
	for i, s := range t.Series {
		names[i] = s.Name
	}
	return names
}

// CheckSize refuses a table beyond the limits.
func CheckSize(series, rows int) error {
	if series > MaxSeries {
		return fault.New(fault.TooLarge, "The data has %d series, and the limit is %d. Keep only those that you hold.", series, MaxSeries)
	}
	if int64(series)*int64(rows) > MaxCells {
		return fault.New(fault.TooLarge, "The data has %d series of %d rows, and the limit is 20 million cells. Use fewer series or a shorter history.",
			series, rows)
	}
	return nil
}

// validate checks the shape of a table, which a caller may have built by hand.
func validate(t *Table) error {
	if t == nil || len(t.Series) == 0 {
		return fault.Bad("data", "The request has no data. Give a file, or a table with at least one series.")
	}
	rows := len(t.Series[0].Values)
	if len(t.Dates) > 0 {
		rows = len(t.Dates)
	}
	if err := CheckSize(len(t.Series), rows); err != nil {
		return err
	}
	seen := make(map[string]bool, len(t.Series))
	for _, s := range t.Series {
		switch {
		case seen[s.Name]:
			return fault.Bad("data", "Two series are named %q. Give each its own name.", s.Name)
		case len(s.Values) != rows:
			return fault.Bad("data", "The series %q has %d values where the table has %d rows. Fill its gaps with null or NaN.", s.Name, len(s.Values), rows)
		case s.Kind != "" && !slices.Contains(Kinds(), s.Kind):
			return fault.Unknown("kind", "data", s.Kind, Kinds())
		}
		seen[s.Name] = true
	}
	return validateDates(t.Dates)
}

func validateDates(dates []string) error {
	for i, date := range dates {
		if _, ok := ParseDay(date); !ok {
			return fault.Bad("data", "Row %d has the date %q. Write dates as YYYY-MM-DD.", i+1, date)
		}
		if i > 0 && date < dates[i-1] {
			return fault.Bad("data", "Row %d has %s after %s. Sort the rows oldest first.", i+1, date, dates[i-1])
		}
	}
	return nil
}

func (s Selection) validate() error {
	if s.Kind != "" {
		if err := fault.OneOf("kind", s.Kind, Kinds()...); err != nil {
			return err
		}
	}
	if s.Changes != "" {
		if err := fault.OneOf("changes", s.Changes, Simple, Log, Absolute); err != nil {
			return err
		}
	}
	if err := cmp.Or(CheckDate("from", s.From), CheckDate("to", s.To)); err != nil {
		return err
	}
	if s.To != "" && s.From > s.To {
		return fault.Bad("from", "{from} (%s) is after {to} (%s). Swap them.", s.From, s.To)
	}
	if s.Last < 0 {
		return fault.Bad("last", "{last} is %d. Give the number of newest changes to keep, or leave it out for all.", s.Last)
	}
	return nil
}

// CheckDate refuses a request field that is set and is no date.
func CheckDate(field, date string) error {
	if _, ok := ParseDay(date); !ok && date != "" {
		return fault.Bad(field, "{%s} is %q, which is not a date. Write it as YYYY-MM-DD.", field, date)
	}
	return nil
}

// checkFinite refuses values that no model could square without overflow.
func checkFinite(t *Table) error {
	const largest = 1e100
	for _, s := range t.Series {
		if i := slices.IndexFunc(s.Values, func(x float64) bool { return math.Abs(x) > largest }); i >= 0 {
			return fault.Bad("data", "%s is %g %s. Correct the value, or leave it empty.", s.Name, s.Values[i], place(t.Dates, i))
		}
	}
	return nil
}

const secondsPerDay = 86400

// ParseDay returns the days from 1970-01-01 to an ISO date. time.Parse and Format would add 25 KB to the download.
func ParseDay(date string) (day int, ok bool) {
	if len(date) != len(time.DateOnly) || date[4] != '-' || date[7] != '-' {
		return 0, false
	}
	n := 0
	for i, digit := range []byte(date) {
		if i == 4 || i == 7 {
			continue
		}
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = 10*n + int(digit-'0')
	}
	month := time.Month(n / 100 % 100)
	t := time.Date(n/10000, month, n%100, 0, 0, 0, 0, time.UTC)
	return int(t.Unix() / secondsPerDay), t.Month() == month // a day that does not exist rolls over
}

// FormatDay is the inverse of ParseDay.
func FormatDay(day int) string {
	year, month, date := time.Unix(int64(day)*secondsPerDay, 0).UTC().Date()
	n, text := 10000*year+100*int(month)+date, []byte("0000-00-00")
	for _, i := range [...]int{9, 8, 6, 5, 3, 2, 1, 0} {
		text[i], n = '0'+byte(n%10), n/10
	}
	return string(text)
}
