package reader

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// datePhrases lead to the day of a file's positions, the surest last. A file may be downloaded long after its day.
var datePhrases = [][]string{
	{"generated", "downloaded", "exported", "created"},
	{"as of", "as on", "as at", "period", "statement for", "report date", "valuation date", "stichtag", "fondsposition per"},
}

var americanZones = setOf("et est edt ct cst cdt pt pst pdt cusip")

// readDate takes the last date of a line that speaks of the statement's day.
func (s *statement) readDate(row int, cells []string) {
	const longest = 200
	text := strings.Join(cells, " ")
	if len(text) > longest+len(cells) {
		return
	}
	spaced := " " + strings.ToLower(strings.Join(wordsOf(text), " ")) + " "
	for rank, phrases := range datePhrases {
		if rank < s.dateRank || !slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(spaced, " "+phrase+" ") }) {
			continue
		}
		words := strings.Fields(text)
		for end := len(words); end > 0; end-- {
			for _, start := range []int{end - 1, max(end-3, 0)} {
				if day := s.dayOf(strings.Trim(strings.Join(words[start:end], " "), ",.;:()"), row); day != "" {
					s.asOf, s.dateRank = day, rank+1
					return
				}
			}
		}
	}
}

// dayOf reads a lone date. Where day and month could be swapped and nothing in its row tells, there is none.
func (r *reading) dayOf(text string, row int) string {
	date := parseStamp(text)
	if x, how := parseNumber(text, '.'); how == valid {
		date, _ = compactDay(x)
	}
	if date.form == notDate || date.form == monthOnly || date.form == shortMonth {
		return ""
	}
	order := dmy
	if date.form == numbered {
		switch asked := slices.Index(orderNames, r.DateOrder); {
		case asked >= 0:
			order = asked
		case date.a > 12 || date.a == date.b || isDotted(text):
		case date.b > 12 || mentions(r.rowText(row), americanZones) || mentions(r.rowText(0), americanZones):
			order = mdy
		default:
			r.choice("dateOrder", "", orderNames[:2], "The file's date is not used: %s could have the day or the month first.", text)
			return ""
		}
	}
	if day, ok := date.day(order); ok {
		return table.FormatDay(int(day))
	}
	return ""
}

// keepLatestDay reads a column that dates the positions. Of several days' positions it keeps the last day's.
// A column headed only "Date" may as well hold the day of purchase, or of the last quote.
func (s *statement) keepLatestDay(entries []*entry) []*entry {
	l := entries[0].table
	bare := l.term(asOfField) == "date"
	ofQuotes := bare && (!l.has(weightField) || !l.valued)
	if !l.has(asOfField) || ofQuotes && !slices.ContainsFunc(l.labels, func(label string) bool { return clockWords[term(label)] }) {
		l.fields[asOfField] = nil
		return entries
	}
	days, latest := map[string]string{}, ""
	dayAt := func(e *entry) string { return days[s.textAt(l, e.row, asOfField)] }
	for _, e := range entries {
		text := s.textAt(l, e.row, asOfField)
		if _, seen := days[text]; !seen && len(days) < 5000 {
			days[text] = s.dayOf(text, e.row)
			if serial := (&dateCode{read: excelSerial}).parse(text); days[text] == "" && serial.form != notDate {
				day, _ := serial.day(dmy)
				days[text] = table.FormatDay(int(day))
			}
		}
		latest = max(latest, days[text])
	}
	isPast := func(e *entry) bool { return dayAt(e) != "" && dayAt(e) < latest }
	current := map[[2]string]bool{}
	for _, e := range entries {
		current[[2]string{e.Portfolio, e.symbol}] = current[[2]string{e.Portfolio, e.symbol}] || !isPast(e)
	}
	recurs := slices.ContainsFunc(entries, func(e *entry) bool { return isPast(e) && current[[2]string{e.Portfolio, e.symbol}] })
	if latest != "" && (!bare || ofQuotes || recurs || len(days) == 1) {
		s.asOf, s.dateRank = latest, len(datePhrases)
	}
	if ofQuotes || !recurs {
		return entries
	}
	s.pastRows = true
	s.warn("skipped-rows", "It lists the positions of several days. Only those of %s are read.", latest)
	return slices.DeleteFunc(entries, isPast)
}
