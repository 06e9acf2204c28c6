package reader

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// column is a column of numbers, and what the rows above say of it.
type column struct {
	index   int
	heading string // empty where the file has none
	label   string // unique in the file
	asset   string // the asset that it belongs to, if the headings say
	role    role
	context string // descriptions and units
}

// headings are the rows above a table, as cells over its columns.
type headings struct {
	rows  [][]string
	main  int // the row that names the columns, or -1
	stub  int // the column of dates, or -1
	title string
}

func (h headings) at(row, column int) string {
	if row < 0 || column < 0 || column >= len(h.rows[row]) {
		return ""
	}
	return h.rows[row][column]
}

// of is a column's heading.
func (h headings) of(column int) string { return tidy(h.at(h.main, column)) }

// spanning is a row's cells over some columns, each reaching right as a merged cell does.
func (h headings) spanning(row int, columns []int) []string {
	cells, reach, next := make([]string, len(columns)), "", 0
	for i, column := range columns {
		for ; next <= column; next++ {
			reach = cmp.Or(h.at(row, next), reach)
		}
		cells[i] = tidy(reach)
	}
	return cells
}

func (r *reading) readHeadings(b block, numeric []int, stub int) (headings, error) {
	h := headings{main: -1, stub: stub}
	used := 0
	for _, i := range spread(len(b.rows), 50) {
		used = max(used, r.used(b.rows[i]))
	}
	best := 0
	for i, row := range b.above {
		cells := r.headingCells(row, used, stub)
		if (i == len(b.above)-1 || r.delimiter == ' ') && r.lacksStub(b, row, cells, used, stub) {
			cells = slices.Insert(cells, 0, "")
		}
		h.rows = append(h.rows, cells)
		if merit := h.merit(i, numeric); merit > 0 && merit >= best {
			h.main, best = i, merit
		}
		if r.used(row) == 1 {
			h.title += " " + r.cell(row, 0)
		}
	}
	if h.main < 0 {
		return h, nil
	}
	heading := h.rows[h.main]
	if r.delimiter == ' ' && len(heading) > used && heading[len(heading)-1] != "" {
		return h, unreadable("Row %d has %d words over %d columns, so the names cannot be matched to them. Put names with spaces in quotes, or save the file as CSV.",
			r.line(b.above[h.main]), len(heading), used)
	}
	for _, row := range b.rows {
		if r.width(row) > len(heading) && isNumber(r.cell(row, len(heading))) && r.delimiter == ',' {
			return h, r.raggedRow(row, len(heading))
		}
	}
	return h, nil
}

func (r *reading) raggedRow(row, headings int) error {
	return unreadable("Row %d has %d cells under %d headings (%s). If its numbers hold commas, put them in quotes or separate the cells by semicolons.",
		r.line(row), r.width(row), headings, excerpt(r.rowText(row)))
}

// headingCells keeps names of several words whole where spaces also separate the columns.
func (r *reading) headingCells(row, width, stub int) []string {
	cells := r.cells(row)
	if len(cells) > 0 {
		cells[0] = trim(strings.TrimPrefix(cells[0], "#"))
	}
	if r.delimiter == ' ' {
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
		wide := slices.DeleteFunc(strings.Split(r.rowText(row), "  "), func(part string) bool { return trim(part) == "" })
		if len(cells) >= width && (len(wide) == width || len(wide) == width-1 && stub == 0 && !isDateWord(cells[0])) {
			cells = wide
		}
		for i := 0; i+1 < len(cells); i++ {
			if roles[fold(cells[i]+cells[i+1])] > identifier && fold(cells[i+1]) != "" {
				cells = slices.Replace(cells, i, i+2, cells[i]+" "+cells[i+1])
			}
		}
	}
	return cells
}

// lacksStub knows the way of R and pandas, which write no heading over the row names.
// A heading that is one short because commas cut the numbers below it must not pass for that.
func (r *reading) lacksStub(b block, row int, cells []string, width, stub int) bool {
	if len(cells) == 0 || len(cells) != width-1 || isDateWord(cells[0]) && stub != 1 {
		return false
	}
	return r.delimiter != ',' || r.quoted(row, 0) && r.quoted(b.rows[0], 0) || stub == 0 && roles[term(cells[0])] > identifier
}

// merit says how much a row looks like the one that names the columns, rather than a title, a remark or units.
func (h headings) merit(row int, numeric []int) int {
	filled, known, numbers, length, distinct := 0, 0, 0, 0, map[string]bool{}
	for _, column := range numeric {
		cell := h.at(row, column)
		if strings.Trim(cell, "-=: ") == "" || h.stub < 0 && row > 0 && isMissing(cell) {
			continue
		}
		filled, length, distinct[cell] = filled+1, length+len(cell), true
		if roles[term(cell)] > identifier {
			known++
		}
		if isNumber(cell) || parseStamp(cell).form != notDate {
			numbers++
		}
	}
	if 2*filled < len(numeric) || filled == 0 {
		return 0
	}
	stub, merit := h.at(row, h.stub), 20
	for _, sign := range []struct {
		seen   bool
		weight int
	}{
		{isDateWord(stub), 8}, {2*known > filled, 6}, {len(distinct) == filled, 4}, {filled == len(numeric), 2},
		{nameWords[term(stub)], 3}, {stub == "", 2}, {length > 30*filled, -1}, {h.stub < 0 && countDigits(h.at(row, numeric[0])) > 0, -1},
		{strings.HasSuffix(stub, ":"), -6}, {numbers == filled, -5}, {parseStamp(h.at(row, numeric[0])).form != notDate, -5}, {isUnit(h.at(row, numeric[0])), -5},
	} {
		if sign.seen {
			merit += sign.weight
		}
	}
	return merit
}

func isUnit(cell string) bool {
	return cell != "" && (cell[0] == '(' || cell[0] == '[' || cell == "%") || currencyWords[cell]
}

// nameColumns gives each column of numbers its heading, asset and role.
func (h headings) nameColumns(numeric []int) []column {
	names := make([]string, len(numeric))
	for i, index := range numeric {
		names[i] = h.of(index)
	}
	partners := h.partnerRow(numeric, names)
	columns, taken := make([]column, len(numeric)), map[string]bool{}
	repeated, divided := repeats(names), dividedPartners(partners, names)
	for i, index := range numeric {
		c := column{index: index, heading: names[i]}
		c.role, c.asset = splitLabel(c.heading)
		if partners != nil && partners[i] != "" {
			if partnerRole := roles[term(partners[i])]; roles[term(c.heading)] == unknownRole && partnerRole > identifier {
				c.role, c.asset = partnerRole, c.heading
			} else if c.asset == "" || c.role == unknownRole || repeated && !divided[partners[i]] {
				c.asset = partners[i] // the other word of "Trade Close" names no asset
			} else if repeated {
				c.asset = partners[i] + " " + c.asset
			}
			if repeated {
				c.heading = trim(partners[i] + " " + c.heading)
			}
		}
		for row := range h.rows {
			if row != h.main {
				c.context += " " + excerpt(h.at(row, index))
			}
		}
		c.label = unique(cmp.Or(c.heading, columnLabel(index)), taken)
		columns[i] = c
	}
	return columns
}

// dividedPartners finds those under which the headings name several assets or sources, as "Bid Close" and "Ask Close" do.
func dividedPartners(partners, names []string) map[string]bool {
	divided, named := map[string]bool{}, map[string]string{}
	for i, partner := range partners {
		if r, asset := splitLabel(names[i]); r != unknownRole && asset != "" {
			divided[partner] = divided[partner] || named[partner] != "" && named[partner] != asset
			named[partner] = asset
		}
	}
	return divided
}

func repeats(names []string) bool {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return true
		}
		seen[name] = true
	}
	return false
}

// partnerRow finds the second row of a heading in two levels, as tickers are to open, high, low and close:
// the one that tells repeated names apart, or else one that is labelled as naming the asset.
func (h headings) partnerRow(numeric []int, names []string) []string {
	repeated := repeats(names)
	var best []string
	for row := range slices.Backward(h.rows) {
		if row == h.main {
			continue
		}
		cells, stub := h.spanning(row, numeric), term(h.at(row, max(h.stub, 0)))
		pairs := make([]string, len(cells))
		for i := range cells {
			pairs[i] = cells[i] + "\n" + names[i]
		}
		labelled := nameWords[stub] && stub != "currency" && term(cells[0]) != stub
		if repeated && !repeats(pairs) && (best == nil || labelled) || !repeated && labelled && roles[term(names[0])] > identifier {
			best = cells
		}
	}
	return best
}

// unique numbers a name that is taken, and takes it.
func unique(name string, taken map[string]bool) string {
	candidate := name
	for n := 2; taken[candidate]; n++ {
		if n > 8 {
			n = max(n, len(taken)) // so that thousands of equal names do not each count from the start
		}
		candidate = name + " (" + strconv.Itoa(n) + ")"
	}
	taken[candidate] = true
	return candidate
}
