// Package reader turns files, as people download and save them, into series, books and weights.
//
// It knows no vendor. Each question (the delimiter, the decimal mark, the order of day and month, the column that
// holds the close) is settled by evidence from the file, recorded in a Note, and open to an override.
// Where the evidence runs out, the error is ambiguous and names the override.
package reader

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// InputFile is a text file or a workbook.
type InputFile struct {
	// Name labels the file in messages, and names its series where the headings do not.
	Name string `json:"name,omitempty"`
	// Content is the file's bytes: UTF-8, UTF-16 or Windows-1252.
	Content []byte `json:"content,omitempty"`
	// DecodedFrom is the encoding that the content had, if the caller has turned it into UTF-8.
	DecodedFrom string `json:"decodedFrom,omitempty"`
	// Sheets stand in for the content of a workbook.
	Sheets []InputSheet `json:"sheets,omitempty"`
}

// InputSheet is one sheet of a workbook.
type InputSheet struct {
	// Name is the name on the sheet's tab.
	Name string `json:"name"`
	// Content is tab-separated UTF-8, with text in quotes, numbers with a decimal point and ISO dates.
	Content []byte `json:"content"`
}

// TextOptions override how a file's cells are found and read.
type TextOptions struct {
	// Sheet names the workbook's sheet to read.
	Sheet string `json:"sheet,omitempty"`
	// Encoding is the text encoding, such as utf-8, windows-1252, gbk or shift_jis.
	Encoding string `json:"encoding,omitempty"`
	// Delimiter is what separates cells: comma, semicolon, tab, pipe, space or none (or the character itself).
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is the decimal mark: point or comma (or the character itself).
	Decimal string `json:"decimal,omitempty"`
	// DateOrder is the order of day, month and year: dmy, mdy or ymd.
	DateOrder string `json:"dateOrder,omitempty"`
	// Columns names the columns to take values from.
	Columns []string `json:"columns,omitempty"`
}

// SeriesOptions override how a file's cells become series.
type SeriesOptions struct {
	// Table picks one of several tables stacked in a file, by its number or title.
	Table string `json:"table,omitempty"`
	// DateColumn names the column of dates; none reads the rows as undated.
	DateColumn string `json:"dateColumn,omitempty"`
	// KeyColumn names the column that says which series a row belongs to; none for one series a column.
	KeyColumn string `json:"keyColumn,omitempty"`
	// RowOrder is the order of undated rows: oldest-first (default) or newest-first.
	RowOrder string `json:"rowOrder,omitempty"`
	// Repeats is which row of a repeated date counts: last or first.
	Repeats string `json:"repeats,omitempty"`
	// Placeholders is what zero prices and codes such as -99.99 are: gaps (default) or values.
	Placeholders string `json:"placeholders,omitempty"`
	// Kind sets the kind of every series: prices, returns, percent-returns, rates, pnl or losses.
	Kind string `json:"kind,omitempty"`
	// Kinds sets the kind of single series, by name.
	Kinds map[string]string `json:"kinds,omitempty"`
}

// FileOptions are the overrides for one file.
type FileOptions struct {
	// File is the file's name.
	File string `json:"file"`
	TextOptions
	SeriesOptions
}

// ReadNote is one assumption, and the way to change it.
type ReadNote struct {
	// File is the file concerned.
	File string `json:"file"`
	// Message says what was assumed.
	Message string `json:"message"`
	// Field is the override that changes it, if there is one.
	Field string `json:"field,omitempty"`
	// Value is the override's present value.
	Value string `json:"value,omitempty"`
	// Choices are the values that the override could take.
	Choices []string `json:"choices,omitempty"`
	// Names are the columns in use, for columns, or the series concerned, for kinds.
	Names []string `json:"names,omitempty"`
}

// SkippedRow is a row, or one cell of it, that was left out.
type SkippedRow struct {
	// File is the file that holds it.
	File string `json:"file"`
	// Row counts the file's lines from 1.
	Row int `json:"row"`
	// Text is the start of the row, as written.
	Text string `json:"text"`
	// Reason says why it was left out.
	Reason string `json:"reason"`
}

// Report is what reading has to say besides its result.
type Report struct {
	Notes    []ReadNote
	Skipped  []SkippedRow
	Warnings []fault.Warning
}

const (
	none        = "none"
	newestFirst = "newest-first"
	keepValues  = "values"
)

var (
	rowOrders    = []string{"oldest-first", newestFirst}
	repeatRules  = []string{"last", "first"}
	placeholders = []string{"gaps", keepValues}
)

// Over fills the overrides that o leaves open from those for all files.
func (o FileOptions) Over(all FileOptions) FileOptions {
	defaults := all.texts()
	for i, field := range o.texts() {
		*field = cmp.Or(*field, *defaults[i])
	}
	if len(o.Columns) == 0 {
		o.Columns = all.Columns
	}
	if len(o.Kinds) == 0 {
		o.Kinds = all.Kinds
	}
	return o
}

func (o *FileOptions) texts() []*string {
	return []*string{
		&o.Sheet, &o.Encoding, &o.Delimiter, &o.Decimal, &o.DateOrder,
		&o.Table, &o.DateColumn, &o.KeyColumn, &o.RowOrder, &o.Repeats, &o.Placeholders, &o.Kind,
	}
}

// spellings are the other ways of writing an override's value.
var spellings = map[string]string{
	",": "comma", ";": "semicolon", "\t": "tab", `\t`: "tab", "|": "pipe", " ": "space", "spaces": "space", ".": "point", "dot": "point",
	"day-first": "dmy", "month-first": "mdy", "year-first": "ymd",
}

func (o *FileOptions) normalise() error {
	for _, rule := range []struct {
		field string
		value *string
		valid []string
	}{
		{"delimiter", &o.Delimiter, delimiterNames}, {"decimal", &o.Decimal, markNames}, {"dateOrder", &o.DateOrder, orderNames},
		{"rowOrder", &o.RowOrder, rowOrders}, {"repeats", &o.Repeats, repeatRules}, {"placeholders", &o.Placeholders, placeholders},
		{"kind", &o.Kind, table.Kinds()},
	} {
		lower := strings.ToLower(*rule.value)
		if *rule.value = cmp.Or(spellings[lower], lower); lower != "" && !slices.Contains(rule.valid, *rule.value) {
			return fault.Unknown(rule.field, rule.field, lower, rule.valid)
		}
	}
	for _, kind := range o.Kinds {
		if !slices.Contains(table.Kinds(), kind) {
			return fault.Unknown("kind", "kinds", kind, table.Kinds())
		}
	}
	return nil
}

// reading is the state of one file being read.
type reading struct {
	FileOptions
	Report
	*grid
	title string // the file's name without folder or extension, or the sheet's; may be empty
	marks markEvidence
}

// open finds the cells of a file, or of the right sheet of a workbook, and hands them to read.
func open[T any](file InputFile, options FileOptions, read func(*reading) (T, error)) (T, Report, error) {
	var result T
	r := &reading{FileOptions: options, title: stem(file.Name)}
	r.File = cmp.Or(file.Name, "The text")
	err := r.normalise()
	if err == nil && len(file.Sheets) > 0 {
		result, err = readSheets(r, file.Sheets, read)
	} else if err == nil {
		if err = r.loadText(file); err == nil {
			result, err = read(r)
		}
	}
	if err != nil {
		failure := fault.From(err)
		failure.File = file.Name
		return result, Report{}, failure.Reword("%s: %v", r.File, failure)
	}
	numeric.SortStable(r.Skipped, func(a, b SkippedRow) int { return a.Row - b.Row })
	return result, r.Report, nil
}

// readSheets takes the first sheet that holds a good share of the workbook's digits and can be read.
func readSheets[T any](r *reading, sheets []InputSheet, read func(*reading) (T, error)) (result T, err error) {
	names, digits := make([]string, len(sheets)), make([]int, len(sheets))
	for i, sheet := range sheets {
		names[i], digits[i] = sheet.Name, countDigits(view(sheet.Content))
	}
	if r.Sheet != "" && !slices.Contains(names, r.Sheet) {
		return result, fault.Unknown("sheet", "sheet", r.Sheet, names)
	}
	most := slices.Max(digits)
	for _, large := range []bool{true, false} {
		for i, sheet := range sheets {
			if r.Sheet != "" && sheet.Name != r.Sheet || (4*digits[i] >= most) != large {
				continue
			}
			attempt := *r
			attempt.choice("sheet", sheet.Name, names, "Read the sheet %q (the file has %s).", sheet.Name, table.Count(len(sheets), "sheet"))
			failure := attempt.loadSheet(sheet)
			if failure == nil {
				result, failure = read(&attempt)
			}
			if failure == nil || fault.From(failure).Code != fault.Unreadable && large {
				*r = attempt
				return result, failure
			}
			if err == nil {
				err = failure
			}
		}
	}
	return result, err
}

func stem(name string) string {
	base := path.Base(strings.ReplaceAll(name, `\`, "/"))
	switch extension := path.Ext(base); strings.ToLower(extension) {
	case ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".xml", ".htm", ".html", ".json", ".jsonl", ".dat", ".prn", ".zip":
		return strings.TrimSuffix(base, extension)
	}
	return strings.Trim(base, "-./")
}

func (r *reading) note(format string, args ...any) { r.choice("", "", nil, format, args...) }

// choice records an assumption that an override can change. Only the first on each question is kept.
func (r *reading) choice(field, value string, choices []string, format string, args ...any) {
	note := ReadNote{File: r.File, Message: fmt.Sprintf(format, args...), Field: field, Value: value, Choices: choices}
	if !slices.ContainsFunc(r.Notes, func(old ReadNote) bool {
		return old.Message == note.Message || field != "" && old.Field == field && old.Value == value
	}) {
		r.Notes = append(r.Notes, note)
	}
}

func (r *reading) warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, fault.Warn(code, "%s: "+format, append([]any{r.File}, args...)...))
}

func (r *reading) skip(row int, reason string) {
	const listed = 200
	if len(r.Skipped) < listed {
		r.Skipped = append(r.Skipped, SkippedRow{File: r.File, Row: r.line(row), Text: excerpt(r.rowText(row)), Reason: reason})
	}
}

func excerpt(text string) string {
	const shown = 80
	if len(text) > shown {
		text = text[:shown] + "…"
	}
	return strings.Clone(strings.ToValidUTF8(text, ""))
}

func unreadable(format string, args ...any) *fault.Error {
	return fault.New(fault.Unreadable, format, args...)
}
