package reader

import (
	"strings"
	"unicode"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// grid is an index of the cells in a text, at four bytes a cell. Blank rows are left out.
// encoding/csv would make a string of every cell, stop at a stray quote, and know neither bare CR nor runs of spaces.
type grid struct {
	text      string
	starts    []uint32 // where each cell starts; each row ends with one more, as if a cell followed
	rows      []gridRow
	delimiter byte
	typed     bool // from a workbook: cells outside quotes are numbers with a decimal point, or dates
}

type gridRow struct{ first, line uint32 }

const noDelimiter = '\n'

func (g *grid) height() int       { return len(g.rows) - 1 }
func (g *grid) width(row int) int { return int(g.rows[row+1].first-g.rows[row].first) - 1 }
func (g *grid) line(row int) int  { return int(g.rows[row].line) }

func (g *grid) rowText(row int) string {
	return g.text[g.starts[g.rows[row].first] : g.starts[g.rows[row+1].first-1]-1]
}

// raw is a cell as written; empty beyond the row's end.
func (g *grid) raw(row, column int) string {
	i := int(g.rows[row].first) + column
	if i+1 >= int(g.rows[row+1].first) {
		return ""
	}
	return g.text[g.starts[i] : g.starts[i+1]-1]
}

// cell is a cell without its padding and quotes.
func (g *grid) cell(row, column int) string {
	s := g.raw(row, column)
	if s == "" || isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	if n := len(s); n > 2 && s[0] == '"' && s[n-1] == '"' && isDigit(s[1]) && isDigit(s[n-2]) { // a number or a date holds no quote
		return s[1 : n-1]
	}
	return unquote(s)
}

func (g *grid) quoted(row, column int) bool { return strings.HasSuffix(g.raw(row, column), `"`) }

func (g *grid) cells(row int) []string {
	cells := make([]string, g.width(row))
	for column := range cells {
		cells[column] = g.cell(row, column)
	}
	return cells
}

// used is a row's width less its empty cells on the right.
func (g *grid) used(row int) int {
	n := g.width(row)
	for n > 0 && g.cell(row, n-1) == "" {
		n--
	}
	return n
}

func isPlain(b byte) bool { return b > '\'' && b < 0x7f }
func isDigit(b byte) bool { return b-'0' < 10 }

func countDigits(s string) (n int) {
	for i := range len(s) {
		if isDigit(s[i]) {
			n++
		}
	}
	return n
}

func trim(s string) string {
	if s == "" || isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return r <= ' ' || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

func unquote(s string) string {
	if len(s) < 2 || s[0] != '"' || s[len(s)-1] != '"' {
		s = trim(s)
	}
	if strings.HasPrefix(s, `="`) { // a formula that keeps a spreadsheet from converting text
		s = s[1:]
	}
	if len(s) >= 2 && s[0] == '"' && s[len(s)-1] == '"' {
		if s = s[1 : len(s)-1]; strings.IndexByte(s, '"') >= 0 {
			s = strings.ReplaceAll(s, `""`, `"`)
		}
	}
	if strings.HasPrefix(s, "'") {
		s = strings.TrimSuffix(s[1:], "'")
	}
	return trim(s)
}

func inQuotes(cell string) string { return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"` }

func tooManyCells() error {
	return fault.New(fault.TooLarge, "It has over 20 million cells, which is the limit. Keep fewer columns or rows.")
}

func split(text string, delimiter byte) (*grid, error) {
	const roomForDates = table.MaxCells / 100
	lines := max(strings.Count(text, "\n"), strings.Count(text[:min(len(text), 4096)], "\r")) + 2
	cells := lines
	if delimiter != ' ' && delimiter != noDelimiter {
		cells += strings.Count(text, string(delimiter))
	}
	g := &grid{text: text, delimiter: delimiter, rows: make([]gridRow, 0, min(lines, table.MaxCells))}
	g.starts = make([]uint32, 0, min(cells+lines, table.MaxCells))
	for at, line := 0, 1; at < len(text); line++ {
		first := len(g.starts)
		end, inner := g.scanRow(at)
		g.rows = append(g.rows, gridRow{uint32(first), uint32(line)})
		if len(g.starts)-len(g.rows) > table.MaxCells+roomForDates {
			return nil, tooManyCells()
		}
		if isBlank(text[at:end], delimiter) {
			g.starts, g.rows = g.starts[:first], g.rows[:len(g.rows)-1]
		}
		if at, line = end+1, line+inner; strings.HasPrefix(text[end:], "\r\n") {
			at++
		}
	}
	g.rows = append(g.rows, gridRow{first: uint32(len(g.starts))})
	return g, nil
}

// scanRow indexes the row that starts at i, and returns its end and the number of line breaks inside its quotes.
func (g *grid) scanRow(i int) (end, inner int) {
	text, delimiter := g.text, g.delimiter
	for first := true; ; first = false {
		g.starts = append(g.starts, uint32(i))
		for i < len(text) && (text[i] == ' ' || text[i] == '\t' && delimiter != '\t') {
			i++
		}
		if i < len(text) && text[i] == '"' {
			var breaks int
			i, breaks = afterQuotes(text, i, delimiter)
			inner += breaks
		} else if first && delimiter == ' ' {
			i += spacedDateLength(text[i:])
		}
		for i < len(text) && text[i] != delimiter && (text[i] > '\r' || !endsCell(text[i], delimiter)) {
			i++
		}
		if i == len(text) || text[i] == '\n' || text[i] == '\r' || len(g.starts) > 3*table.MaxCells {
			g.starts = append(g.starts, uint32(i+1))
			return i, inner
		}
		i++
	}
}

func endsCell(b, delimiter byte) bool {
	return b == '\n' || b == '\r' || b == delimiter || b == '\t' && delimiter == ' '
}

// afterQuotes returns the end of the quoted cell that opens at i, and the line breaks in it. A quote that is never
// properly closed is a plain character, so that one slip does not swallow the rest of the file.
func afterQuotes(text string, i int, delimiter byte) (end, breaks int) {
	const longest = 8192
	for j, limit := i+1, min(len(text), i+longest); j < limit; j++ {
		if text[j] != '"' {
			if text[j] == '\n' {
				breaks++
			}
			continue
		}
		if j++; j < len(text) && text[j] == '"' {
			continue
		}
		next := j
		for next < len(text) && text[next] == ' ' && delimiter != ' ' {
			next++
		}
		if next == len(text) || endsCell(text[next], delimiter) {
			return j, breaks
		}
		break
	}
	return i, 0
}

// spacedDateLength measures a date such as "2 Jan 2020" at the start of a row whose cells are set apart by spaces.
func spacedDateLength(text string) int {
	head := text[:min(len(text), 24)]
	if end := strings.IndexAny(head, "\r\n"); end >= 0 {
		head = head[:end]
	}
	if parts := strings.SplitN(head, " ", 4); strings.ContainsFunc(head, unicode.IsLetter) {
		for n := min(len(parts), 3); n >= 2; n-- {
			date := strings.Join(parts[:n], " ")
			if s := scanStamp(narrow(date)); s.form == namedMonth || s.form == monthOnly && n == 2 {
				return len(date)
			}
		}
	}
	return 0
}

func isBlank(row string, delimiter byte) bool {
	for i := range len(row) {
		if b := row[i]; b > ' ' && b != delimiter && b != '"' {
			return b == '`' && strings.HasPrefix(row, "```") || b >= 0x80 && trim(row) == ""
		}
	}
	return true
}

// transposed swaps rows and columns, from one row on.
func (g *grid) transposed(from int) (*grid, error) {
	if g.width(from)*(g.height()-from) > table.MaxCells {
		return nil, tooManyCells()
	}
	var text strings.Builder
	for column := range g.width(from) {
		for row := from; row < g.height(); row++ {
			if cell := g.cell(row, column); g.quoted(row, column) || strings.ContainsAny(cell, "\t\"") {
				text.WriteString(inQuotes(cell))
			} else {
				text.WriteString(cell)
			}
			text.WriteByte('\t')
		}
		text.WriteByte('\n')
	}
	swapped, err := split(text.String(), '\t')
	if err == nil {
		swapped.typed = g.typed
	}
	return swapped, err
}

// spread returns up to n of the numbers below size, evenly spaced and ascending.
func spread(size, n int) []int {
	n = min(n, size)
	picks := make([]int, n)
	for i := range picks {
		picks[i] = int(int64(i) * int64(size-1) / int64(max(n-1, 1)))
	}
	return picks
}
