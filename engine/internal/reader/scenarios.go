package reader

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/stress"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// scenarioHeadings gives each field of a table of scenarios the words for it. Any other heading names a series.
var scenarioHeadings = map[string]string{
	"name": "name", "scenario": "name", "from": "from", "start": "from", "to": "to", "end": "to", "others": "others", "volatility": "volatility",
	"series": "series", "factor": "series", "move": "move", "shock": "move", "reverse": "reverse", "loss": "loss",
}

// ReadScenarios reads a row for each scenario with a column for each series, or a row for each shock with the columns series and move.
func ReadScenarios(file InputFile, options TextOptions, rates []string) ([]stress.Scenario, Report, error) {
	// Such a table may hold too few numbers to show its delimiter, but its headings do.
	if options.Delimiter == "" && !bytes.HasPrefix(file.Content, []byte("sep=")) {
		options.Delimiter = headingsDelimiter(file.Content)
	}
	return open(file, FileOptions{TextOptions: options}, func(r *reading) ([]stress.Scenario, error) {
		t := scenarioTable{reading: r, rates: rates, columns: map[string]int{}}
		return t.read()
	})
}

// headingsDelimiter is the one in the first line that holds a scenario's headings, if any does.
func headingsDelimiter(content []byte) string {
	for line := range bytes.Lines(content[:min(len(content), 1<<16)]) {
		if at := bytes.IndexAny(line, ",;\t|"); at >= 0 && headsScenarios(strings.Split(string(line), string(line[at]))) {
			return string(line[at])
		}
	}
	return ""
}

func headsScenarios(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return scenarioHeadings[strings.ToLower(strings.Trim(cell, "\ufeff\" \r\n"))] == "name"
	})
}

type scenarioTable struct {
	*reading
	rates []string
	// header is the row of headings, which may stand under a title.
	header int
	// columns are those of the fields, and shocks those that are headed by a series.
	columns map[string]int
	shocks  []int
}

func (t *scenarioTable) text(row int, field string) string {
	if column, ok := t.columns[field]; ok {
		return t.cell(row, column)
	}
	return ""
}

func (t *scenarioTable) read() (scenarios []stress.Scenario, err error) {
	for t.header < t.height()-1 && !headsScenarios(t.cells(t.header)) {
		t.header++
	}
	for column, heading := range t.cells(t.header) {
		if field := scenarioHeadings[strings.ToLower(heading)]; field != "" {
			t.columns[field] = column
		} else if heading != "" {
			t.shocks = append(t.shocks, column)
		}
	}
	_, long := t.columns["series"]
	if _, named := t.columns["name"]; !named || t.height() < t.header+2 {
		return nil, unreadable("It is no table of scenarios. Head it with name, and then from and to, or the series to shock; give each scenario a row.")
	}
	if long {
		t.shocks = nil
	}
	days, err := t.dates()
	if err != nil {
		return nil, err
	}
	places, name := map[string]int{}, ""
	for row := t.header + 1; row < t.height(); row++ {
		if own := t.text(row, "name"); own != "" || !long {
			name = own
		}
		if _, known := places[name]; !known || !long {
			places[name], scenarios = len(scenarios), append(scenarios, stress.Scenario{Name: name})
		}
		s := &scenarios[places[name]]
		for i, date := range []*string{&s.From, &s.To} {
			if day, ok := days[[2]int{row, i}]; ok {
				*date = day
			}
		}
		if err := t.fill(s, row); err != nil {
			return nil, err
		}
	}
	return scenarios, nil
}

// dates settles the order of day and month on both columns together. It gives them by row, and 0 for from or 1 for to.
func (t *scenarioTable) dates() (map[[2]int]string, error) {
	var places [][2]int
	cells := dateCells{text: func(row int) string { return t.text(row, "from") }}
	for row := t.header + 1; row < t.height(); row++ {
		for i, field := range []string{"from", "to"} {
			if text := t.text(row, field); text != "" {
				s := parseStamp(text)
				if s.form == notDate || s.form == monthOnly || s.form == shortMonth {
					return nil, unreadable("Row %d has %q under %s, which is not a day. Write it as YYYY-MM-DD.", t.line(row), text, field)
				}
				places, cells.rows, cells.stamps = append(places, [2]int{row, i}), append(cells.rows, row), append(cells.stamps, s)
			}
		}
	}
	if places == nil {
		return nil, nil
	}
	days, err := t.settleDays(cells, false)
	dates := map[[2]int]string{}
	for k, day := range days {
		if day == noDay {
			return nil, unreadable("Row %d has a date that is not a day. Write it as YYYY-MM-DD.", t.line(places[k][0]))
		}
		dates[places[k]] = table.FormatDay(int(day))
	}
	return dates, err
}

func (t *scenarioTable) fill(s *stress.Scenario, row int) (err error) {
	shock := func(series, text string) {
		if _, twice := s.Shocks[series]; twice && err == nil {
			err = unreadable("Row %d shocks %s a second time in %q. Keep one.", t.line(row), series, s.Name)
		}
		currency, isCurve := strings.CutSuffix(strings.ToUpper(series), "CURVE")
		into, isRate := &s.Shocks, isCurve || slices.ContainsFunc(t.rates, func(rate string) bool { return strings.EqualFold(rate, series) })
		if isCurve {
			into, series = &s.Curves, cmp.Or(strings.TrimSpace(currency), "*")
		}
		if *into == nil {
			*into = map[string]float64{}
		}
		(*into)[series] = t.number(row, text, isRate, &err)
	}
	for _, column := range t.shocks {
		if text := t.cell(row, column); text != "" {
			shock(t.cell(t.header, column), text)
		}
	}
	if series := t.text(row, "series"); series != "" {
		shock(series, t.text(row, "move"))
	}
	if text := t.text(row, "volatility"); text != "" {
		s.Volatility = new(t.number(row, text, false, &err))
	}
	if text := t.text(row, "loss"); text != "" {
		s.Loss = t.number(row, text, false, &err)
	}
	s.Others, s.Reverse = cmp.Or(strings.ToLower(t.text(row, "others")), s.Others), cmp.Or(t.text(row, "reverse"), s.Reverse)
	return err
}

// number reads a fraction or a percentage; for a rate, points or basis points. It keeps the first failure.
func (t *scenarioTable) number(row int, text string, isRate bool, failure *error) float64 {
	digits := strings.TrimSuffix(strings.ToLower(text), "s")
	digits, inBasisPoints := strings.CutSuffix(digits, "bp")
	mark := t.likelyMark()
	x, how := parseNumber(strings.TrimSpace(digits), mark)
	if how == 0 && t.Decimal == "" {
		x, how = parseNumber(strings.TrimSpace(digits), otherMark(mark))
	}
	switch {
	case how == 0 || inBasisPoints && !isRate:
		*failure = cmp.Or(*failure, error(unreadable("Row %d has the move %q. Write a fraction or a percentage, or for an interest rate points or basis points.", t.line(row), text)))
	case inBasisPoints || how&percent != 0 && !isRate:
		return x / 100
	}
	return x
}
