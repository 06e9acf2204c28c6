package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Book is a file's positions, of all its portfolios, with what it states about them.
type Book struct {
	Positions      []instrument.Position
	Portfolios     []string
	BaseCurrency   string
	FXRates        map[string]float64
	AsOf           string
	Reconciliation Reconciliation
	Summary        string
}

// ReadBook reads a table of positions, or a broker's file of holdings.
func ReadBook(file InputFile, options TextOptions) (Book, Report, error) {
	book, report, err := open(file, FileOptions{TextOptions: options}, (*reading).book)
	if err == nil {
		report.Warnings = append(report.Warnings, warnOfOtherSheets(file, options, report)...)
	}
	return book, report, err
}

// warnOfOtherSheets names the sheets that were not read, although they list positions too.
func warnOfOtherSheets(file InputFile, options TextOptions, report Report) []fault.Warning {
	at := slices.IndexFunc(report.Notes, func(note ReadNote) bool { return note.Field == "sheet" })
	if at < 0 || options.Sheet != "" {
		return nil
	}
	var others []string
	for _, sheet := range file.Sheets {
		r := &reading{}
		if sheet.Name != report.Notes[at].Value && r.loadSheet(sheet) == nil && r.checkLength() == nil {
			if l := r.findListing(); l.has(nameField) && l.has(quantityField) && !l.ledger && l.heading+1 < r.height() {
				others = append(others, sheet.Name)
			}
		}
	}
	if others == nil {
		return nil
	}
	return []fault.Warning{fault.Warn("several-tables", "%s: Only the sheet %q is read, and positions are also in %s.[[ Name another in {sheet}.]]",
		report.Notes[at].File, report.Notes[at].Value, fault.List(others))}
}

func (r *reading) book() (b Book, err error) {
	s, err := r.statement(false)
	if err != nil {
		return b, err
	}
	if s == nil {
		return b, unreadable("A book needs a row of headings with at least underlying and quantity; for options also type, strike, expiry, " +
			"and vol or price. Add them above the positions. A list of values or weights alone loads as weights.")
	}
	for rest := s.entries; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].table == rest[0].table {
			n++
		}
		if err := s.finishTable(rest[:n]); err != nil {
			return b, err
		}
		rest = rest[n:]
	}
	s.warnOmitted()
	s.warnOfTerms()
	b = Book{Portfolios: portfoliosOf(s.entries), BaseCurrency: s.base, AsOf: s.asOf, Summary: s.reconcile()}
	b.Reconciliation = s.result
	for _, e := range s.entries {
		b.Positions = append(b.Positions, e.Position)
		if code, _ := wholeCurrency(e.Currency); s.rates[code] > 0 && s.base != "" && code != s.base {
			if b.FXRates == nil {
				b.FXRates = map[string]float64{}
			}
			b.FXRates[code] = s.rates[code]
		}
	}
	if b.AsOf != "" {
		r.note("The positions are those of %s.", b.AsOf)
	}
	return b, nil
}

// finishTable reads what only a book needs of one table's entries.
func (s *statement) finishTable(entries []*entry) error {
	l := entries[0].table
	tagged := s.tagColumns(l, entries)
	for _, e := range entries {
		s.fillStyle(e)
		s.fillTags(e, tagged)
		if cell := s.textAt(l, e.row, frequencyField); e.Type == instrument.Bond && cell != "" {
			if e.Frequency = frequencies[fold(strings.TrimSuffix(cell, ".0"))]; e.Frequency == 0 {
				e.fail(unreadable("Row %d has the frequency %q. Write the coupons in a year: 1, 2, 3, 4, 6 or 12.", s.line(e.row), excerpt(cell)))
			}
		}
		if !isKnown(e.Quantity + e.Price + e.Multiplier + e.Strike) {
			e.fail(unreadable("Row %d (%s) has amounts too large to work with. Correct them.", s.line(e.row), excerpt(s.rowText(e.row))))
		}
		if e.problem != nil {
			return e.problem
		}
	}
	if l.heading >= 0 {
		s.noteFields(l, tagged)
	}
	return s.fillExpiries(l, entries)
}

func (r *reading) fillStyle(e *entry) {
	if !e.isOption() {
		e.Style = ""
		return
	}
	written := r.textAt(e.table, e.row, styleField)
	if e.Style = cmp.Or(styles[fold(written)], e.Style); written != "" && styles[fold(written)] == "" {
		e.fail(unreadable("Row %d has the style %q. Write european or american.", r.line(e.row), excerpt(written)))
	}
	if e.Style == "" && e.listed {
		if e.Style = instrument.American; isCashIndex(e.Underlying) {
			e.Style = instrument.European
		}
		r.note("Listed options are taken as American, except those on a cash index.")
	}
}

// warnOfTerms warns of bonds that would pass for bills. What else is missing, the engine asks for.
func (s *statement) warnOfTerms() {
	var names []string
	for _, e := range s.entries {
		if e.Type == instrument.Bond && e.Expiry != "" && math.IsNaN(e.number[couponField]) {
			names = append(names, e.Label())
		}
	}
	if names != nil {
		s.warn("assumed-coupon", "It gives no coupon for these bonds, so they pay none: %s.", fault.List(names))
	}
}

// fillExpiries reads the column of expiries, if an option or a bond still needs it.
func (r *reading) fillExpiries(l *listing, entries []*entry) error {
	needs := func(e *entry) bool {
		return e.dated && (e.isOption() && (e.Expiry == "" || !l.exported()) || e.Type == instrument.Bond)
	}
	if !slices.ContainsFunc(entries, needs) {
		return nil
	}
	cells := dateCells{text: func(row int) string { return r.textAt(l, row, expiryField) }}
	for _, e := range entries {
		s := parseStamp(cells.text(e.row))
		for _, read := range []func(float64) (stamp, bool){compactDay, excelSerial} {
			if s.form == notDate {
				s = (&dateCode{read: read}).parse(cells.text(e.row))
			}
		}
		if s.form == monthOnly || s.form == shortMonth {
			s = stamp{}
		}
		cells.rows, cells.stamps = append(cells.rows, e.row), append(cells.stamps, s)
	}
	days, err := r.settleDays(cells, false)
	if err != nil && !slices.ContainsFunc(entries, func(e *entry) bool { return needs(e) && e.Expiry == "" }) {
		return nil // the symbols settle it
	}
	for i, day := range days {
		switch e := entries[i]; {
		case !needs(e):
		case day != noDay:
			if e.Expiry = table.FormatDay(int(day)); cells.stamps[i].form >= namedMonth && cells.stamps[i].c < 100 && e.Type == instrument.Bond {
				e.Expiry = "20" + e.Expiry[2:]
			}
		case e.Expiry == "" && (e.isOption() || !l.exported()):
			return unreadable("Row %d has the expiry %q, which is not a day. Write it as YYYY-MM-DD.", r.line(e.row), cells.text(e.row))
		}
	}
	return err
}
