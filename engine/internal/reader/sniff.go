package reader

import (
	"slices"
	"strings"
)

// In the order in which they win a tie.
var (
	delimiterNames = []string{"tab", "semicolon", "pipe", "comma", "space", none}
	delimiters     = []byte{'\t', ';', '|', ',', ' ', noDelimiter}
)

func (r *reading) splitText(text string) (err error) {
	text, declared := cutSepLine(text)
	choice := slices.Index(delimiterNames, r.Delimiter)
	if choice < 0 {
		choice = slices.Index(delimiters, declared)
	}
	if r.Delimiter != none {
		if lines, ok := unwrappedText(text); ok {
			text = lines
		}
	}
	if choice < 0 {
		choice = slices.Index(delimiters, sniffDelimiter(sampleOf(text)))
	}
	if r.grid, err = split(text, delimiters[choice]); err != nil {
		return err
	}
	if r.height() == 0 {
		return unreadable("The file has no values. Export or download it again.")
	}
	if name := delimiterNames[choice]; name == none {
		r.choice("delimiter", name, delimiterNames, "Each row is one cell.")
	} else {
		r.choice("delimiter", name, delimiterNames, "Cells are separated by %ss.", name)
	}
	return nil
}

// cutSepLine removes Excel's "sep=;" but keeps its line end, so that rows keep their numbers.
func cutSepLine(text string) (rest string, delimiter byte) {
	line := strings.TrimPrefix(text, `"`)
	end := strings.IndexAny(line[:min(len(line), 256)], "\r\n")
	if end < 5 || !strings.EqualFold(line[:4], "sep=") {
		return text, 0
	}
	return line[end:], line[4]
}

// sampleOf takes whole lines from the start, the middle and the end of a text.
func sampleOf(text string) string {
	size := 8192
	if first := strings.IndexAny(text[len(text)/2:], "\r\n"); first > size/4 {
		size = min(4*first, 1<<20)
	}
	if len(text) <= 3*size {
		return text
	}
	lines := func(from int) string {
		part := text[from : from+size]
		if from > 0 {
			part = part[strings.IndexAny(part, "\r\n")+1:]
		}
		if end := strings.LastIndexAny(part, "\r\n"); end >= 0 {
			part = part[:end]
		}
		return part + "\n"
	}
	return lines(0) + lines(len(text)/2-size/2) + lines(len(text)-size)
}

// sniffDelimiter takes the delimiter that leaves the most digits in cells that are whole numbers or dates.
// Counting delimiters would tie on "1,5;2,5".
func sniffDelimiter(sample string) byte {
	var best *grid
	most := -1
	for _, delimiter := range delimiters {
		g, err := split(sample, delimiter)
		if err != nil || g.height() == 0 {
			continue
		}
		splits, score := len(g.starts) > 2*g.height(), legibleDigits(g)
		switch {
		case delimiter == noDelimiter:
			if best == nil || score >= most && !hasHeadedColumns(best) && !startsWithDates(best) {
				return delimiter
			}
		case delimiter == ' ' && best != nil && hasHeadedColumns(best) && most > 0:
		case splits && (score > most || score == most && !hasHeadedColumns(best) && hasHeadedColumns(g)):
			best, most = g, score
		}
	}
	if best == nil {
		return noDelimiter
	}
	return best.delimiter
}

func legibleDigits(g *grid) (digits int) {
	for row := range g.height() {
		for column := range g.width(row) {
			cell := g.cell(row, column)
			if n := countDigits(cell); n > 0 && (isAmount(cell) || parseStamp(cell).form != notDate) {
				digits += n
			}
		}
	}
	return digits
}

// hasHeadedColumns tells whether a delimiter cuts a row of words into as many cells as the data below it.
// A comma that is followed by a space only there belongs to a title.
func hasHeadedColumns(g *grid) bool {
	data := g.height() * 2 / 3
	for data > 0 && !slices.ContainsFunc(g.cells(data), isAmount) {
		data--
	}
	for row := range min(data, deepestHeading) {
		prose := g.width(row) == 2 && strings.HasPrefix(g.raw(row, 1), " ") && !strings.HasPrefix(g.raw(data, 1), " ")
		if g.delimiter != ' ' && g.width(row) > 1 && g.width(row) == g.width(data) && !prose && !slices.ContainsFunc(g.cells(row), isNumber) {
			return true
		}
	}
	return false
}

// startsWithDates keeps "20200102,101" and "17,101" after "16,99" from being read as decimal fractions.
func startsWithDates(g *grid) bool {
	dates, counted := 0, 0
	previous := -2.0
	for row := range g.height() {
		x, _ := parseNumber(g.cell(row, 0), '.')
		_, day := compactDay(x)
		if _, month := compactMonth(x); day || month || parseStamp(g.cell(row, 0)).form != notDate {
			dates++
		}
		if x == previous+1 {
			counted++
		}
		previous = x
	}
	return g.width(g.height()-1) > 1 && (2*dates > g.height() || counted > 3 && counted >= g.height()*9/10)
}

// unwrappedText undoes a spreadsheet's saving of a CSV that it had opened as one column.
func unwrappedText(text string) (string, bool) {
	head, err := split(sampleOf(text), noDelimiter)
	if err != nil || !head.wrapsRows() {
		return "", false
	}
	whole, err := split(text, noDelimiter)
	if err != nil {
		return "", false
	}
	return whole.unwrapped()
}

func (g *grid) wrapsRows() bool {
	wrapped, rows := 0, spread(g.height(), 20)
	for _, row := range rows {
		raw, cell := g.raw(row, 0), g.cell(row, 0)
		if end, _ := afterQuotes(raw, 0, noDelimiter); g.used(row) == 1 && strings.HasPrefix(raw, `"`) && end == len(raw) &&
			strings.ContainsAny(cell, ",;\t") && !isAmount(cell) {
			wrapped++
		}
	}
	return 4*wrapped > 3*len(rows)
}

func (g *grid) unwrapped() (string, bool) {
	if !g.wrapsRows() {
		return "", false
	}
	var lines strings.Builder
	for row := range g.height() {
		lines.WriteString(g.cell(row, 0) + "\n")
	}
	return lines.String(), true
}
