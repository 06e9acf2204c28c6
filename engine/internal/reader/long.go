package reader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const keyJoiner = " + "

// grouping sorts the rows of a long table (date, ticker, value) into series.
type grouping struct {
	columns []int
	ids     []int32  // each row's series, by position
	names   []string // in order of appearance; empty for a series that is not used
	clashes int      // rows that still share a moment with another of their series
}

func (r *reading) groupBy(t *sheet, columns ...int) *grouping {
	g := &grouping{columns: columns, ids: make([]int32, len(t.rows))}
	known, previous := map[string]int32{}, ""
	for i, row := range t.rows {
		key := r.cell(row, columns[0])
		for _, column := range columns[1:] {
			key += " " + r.cell(row, column)
		}
		if i > 0 && key == previous {
			g.ids[i] = g.ids[i-1]
			continue
		}
		id, seen := known[key]
		if !seen { // spellings that differ only in their spaces are one name
			name := tidy(key)
			if id, seen = known[name]; !seen {
				id, g.names = int32(len(g.names)), append(g.names, name)
			}
			known[key], known[name] = id, id
		}
		if g.ids[i], previous = id, key; len(g.names) > 20*table.MaxSeries {
			return nil
		}
	}
	g.clashes = t.timelines[0].clashes(g.ids, len(g.names))
	return g
}

// clashes counts the rows that share their day and time with an earlier row of the same series.
func (l *timeline) clashes(ids []int32, series int) (count int) {
	latest := slices.Repeat([]int32{-1}, series)
	for _, i := range l.order {
		if j := latest[ids[i]]; j >= 0 && l.days[j] == l.days[i] && l.seconds[j] == l.seconds[i] {
			count++
		}
		latest[ids[i]] = i
	}
	return count
}

// keyCandidates are the columns that could name a row's series: words first, those headed as names before the others.
func (r *reading) keyCandidates(t *sheet) []int {
	const tried = 12
	named := func(index int) int {
		if heading := term(t.headings.of(index)); nameWords[heading] && heading != "currency" {
			return 0
		}
		return 1
	}
	candidates := slices.Clone(t.texts)
	slices.SortStableFunc(candidates, func(a, b int) int { return named(a) - named(b) })
	var codes []int
	for _, c := range t.columns {
		if c.role == identifier && !isDateWord(c.heading) || nameWords[term(c.heading)] || c.heading == "" && c.index < 2 && len(t.columns) > 1 {
			codes = append(codes, c.index)
		}
	}
	candidates, codes = candidates[:min(len(candidates), tried)], codes[:min(len(codes), tried)]
	if t.tickerColumn() >= 0 { // tickers change hands, and a security's number does not
		return append(codes, candidates...)
	}
	return append(candidates, codes...)
}

// tickerColumn is the column of words headed ticker or symbol, or -1.
func (t *sheet) tickerColumn() int {
	for _, index := range t.texts {
		if heading := term(t.headings.of(index)); heading == "tic" || strings.HasPrefix(heading, "ticker") || heading == "symbol" {
			return index
		}
	}
	return -1
}

// findGrouping returns nil for a table with one series a column.
func (r *reading) findGrouping(t *sheet) (*grouping, error) {
	if len(t.timelines) != 1 {
		return nil, nil
	}
	candidates, losses := r.keyCandidates(t), r.Kind == table.Losses || slices.ContainsFunc(labelsOf(t.columns), table.NamesLosses)
	var best *grouping
	if r.KeyColumn == "" && !losses {
		best = r.bestGrouping(t, candidates)
	}
	for _, c := range t.columns { // any column of numbers may turn out to be the key, or be named as it
		if !slices.Contains(candidates, c.index) && (best != nil && slices.Contains(best.columns, c.index) ||
			slices.Contains(strings.Split(r.KeyColumn, keyJoiner), cmp.Or(t.headings.of(c.index), columnLabel(c.index)))) {
			candidates = append(candidates, c.index)
		}
	}
	var labels []string
	for _, index := range candidates {
		labels = append(labels, cmp.Or(t.headings.of(index), columnLabel(index)))
	}
	labels = append(labels, none)
	switch {
	case r.KeyColumn == none:
		r.choice("keyColumn", none, labels, "Each column is one series.")
	case r.KeyColumn != "":
		var columns []int
		for label := range strings.SplitSeq(r.KeyColumn, keyJoiner) {
			at := slices.Index(labels[:len(candidates)], label)
			if at < 0 {
				return nil, fault.Unknown("key column", "keyColumn", label, labels)
			}
			columns = append(columns, candidates[at])
		}
		best = r.groupBy(t, columns...)
	}
	if best == nil {
		return nil, nil
	}
	var keys []string
	for _, index := range best.columns {
		keys = append(keys, labels[slices.Index(candidates, index)])
	}
	key := strings.Join(keys, keyJoiner)
	if len(keys) > 1 {
		labels = slices.Insert(labels, 0, key)
	}
	r.choice("keyColumn", key, labels, "The rows belong to %d series, told apart by %q.", len(best.names), key)
	if rest := slices.DeleteFunc(slices.Clone(t.columns), func(c column) bool { return slices.Contains(best.columns, c.index) }); len(rest) > 0 {
		t.columns = rest
	}
	r.nameGroups(t, best)
	r.keepCloses(best)
	return best, checkWidth(len(best.names))
}

// keepCloses handles a table whose rows are also keyed by field: of each asset's series it leaves only the close named.
func (r *reading) keepCloses(g *grouping) {
	fields, known := make([]column, len(g.names)), 0
	for id, name := range g.names {
		if fields[id].role, fields[id].asset = splitLabel(name); fields[id].role > identifier {
			known++
		}
	}
	bars := barsOf(fields)
	if 3*known < 2*len(fields) || 2*len(bars) > known {
		return
	}
	for id, c := range fields {
		if own := bars[c.asset]; c.role > identifier && own.priced() && own.size > 1 {
			if g.names[id] = ""; own.best == id {
				g.names[id] = cmp.Or(c.asset, r.title, "close")
			}
			r.note("Of each asset's rows for open, high, low, close and the like, only the close is used.")
		}
	}
}

// bestGrouping takes the column, or else the pair of columns, that leaves the fewest rows sharing a date.
func (r *reading) bestGrouping(t *sheet, candidates []int) *grouping {
	if len(candidates) == 0 && t.timelines[0].oneADay {
		return nil
	}
	clashes := t.timelines[0].clashes(make([]int32, len(t.rows)), 1)
	if 20*clashes <= len(t.rows) {
		return r.successiveTickers(t, candidates, clashes)
	}
	var best *grouping
	try := func(columns ...int) {
		if best != nil && best.clashes == 0 {
			return
		}
		if g := r.groupBy(t, columns...); g != nil && 3*len(g.names) <= 2*len(t.rows) && (best == nil || g.clashes < best.clashes) {
			best = g
		}
	}
	for _, index := range candidates {
		try(index)
	}
	if single := best; best != nil && 10*best.clashes > clashes {
		for _, index := range candidates {
			if index != single.columns[0] {
				try(single.columns[0], index)
			}
		}
	}
	if best == nil || 10*best.clashes > clashes {
		return r.numberedGrouping(t, clashes)
	}
	return best
}

// numberedGrouping finds a key among columns of numbers whose headings say nothing. Amounts also differ within a date,
// so a key must tell nearly all rows apart, and either come back date after date or keep its rows together.
func (r *reading) numberedGrouping(t *sheet, clashes int) *grouping {
	const tried = 6
	moments := len(t.rows) - clashes
	for _, c := range t.columns[:min(len(t.columns), tried)] {
		if c.role > identifier || len(t.columns) == 1 {
			continue
		}
		g := r.groupBy(t, c.index)
		if g == nil || 100*g.clashes > clashes || 2*len(g.names) > len(t.rows) {
			continue
		}
		if 2*len(t.rows)/len(g.names) > moments || len(slices.Compact(slices.Clone(g.ids))) == len(g.names) {
			return g
		}
	}
	return nil
}

// successiveTickers keeps the histories of different tickers apart even where they hardly overlap.
func (r *reading) successiveTickers(t *sheet, candidates []int, clashes int) *grouping {
	if !slices.Contains(candidates, t.tickerColumn()) {
		return nil
	}
	g := r.groupBy(t, candidates[0])
	if g == nil || 3*len(g.names) > 2*len(t.rows) {
		g = r.groupBy(t, t.tickerColumn())
	}
	if g == nil || len(g.names) < 2 || clashes == 0 && (slices.Contains(g.names, "") || 5*len(g.names) > len(t.rows)) {
		return nil
	}
	return g
}

// nameGroups names series that are keyed by a number after their latest ticker, where the table has one.
func (r *reading) nameGroups(t *sheet, g *grouping) {
	if ticker := t.tickerColumn(); ticker >= 0 && !slices.Contains(t.texts, g.columns[0]) {
		keys, uses := slices.Clone(g.names), map[string]int{}
		for _, i := range t.timelines[0].order {
			g.names[g.ids[i]] = cmp.Or(r.cell(t.rows[i], ticker), g.names[g.ids[i]])
		}
		for _, name := range g.names {
			uses[name]++
		}
		for id, name := range g.names {
			if uses[name] > 1 {
				g.names[id] += " (" + keys[id] + ")"
			}
		}
	}
	for id, name := range g.names {
		g.names[id] = cmp.Or(tidy(name), "(no name)")
	}
}

// positions lists each series' rows, oldest first.
func (g *grouping) positions(order []int32) [][]int32 {
	counts, all := make([]int, len(g.names)), make([]int32, len(order))
	for _, i := range order {
		counts[g.ids[i]]++
	}
	groups := make([][]int32, len(g.names))
	for id, count := range counts {
		groups[id], all = all[:0:count], all[count:]
	}
	for _, i := range order {
		groups[g.ids[i]] = append(groups[g.ids[i]], i)
	}
	return groups
}

// oneMeasure narrows the columns of a long table to its price, if it has one: the others describe the market or the row.
func oneMeasure(columns []column) []column {
	best := slices.MaxFunc(columns, func(a, b column) int { return int(a.role) - int(b.role) })
	if best.role < anyValue {
		return columns
	}
	return []column{best}
}
