package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// readDailyGreeks looks the user's record up row by row. It is not joined to the factors,
// whose history usually starts long before it.
func (d *desk) readDailyGreeks(data, source *Table, selection table.Selection, daily DailyGreeks) error {
	columns, err := dailyColumns(data, daily)
	if err != nil {
		return err
	}
	ends, err := endRows(source, selection)
	if err != nil {
		return err
	}
	ends = ends[len(ends)-d.Len():]
	d.GreeksAt = func(day int) (Greeks, bool) {
		known := true
		at := func(name string) float64 {
			if name == "" {
				return 0
			}
			x := columns[name][int(ends[day-1])]
			known = known && numeric.Finite(x)
			return x
		}
		n := len(daily.Factors)
		g := Greeks{Delta: make([]float64, n), Gamma: linear.New(n, n), Theta: at(daily.Theta)}
		for i, name := range daily.Delta {
			g.Delta[i] = at(name)
		}
		for i, row := range daily.Gamma {
			for j, name := range row {
				g.Gamma[i][j] = at(name)
			}
		}
		return g, known
	}
	if daily.Outcome != "" {
		d.recorded = func(from, to int) float64 { return sumRecorded(columns[daily.Outcome], ends[from-1:to]) }
	}
	return nil
}

// missingGreeks refuses a history that goes on after the daily Greeks, and offers to end it with them.
func (d *desk) missingGreeks() error {
	err := fault.Bad("to", "The daily Greeks are missing on the last row of the history. Set {to} to the last day that has them.")
	for day := d.Len(); day > 0 && d.sample.Dates != nil; day-- {
		if _, known := d.GreeksAt(day); known {
			return fault.WithFix(err, "End on "+d.sample.Dates[day-1], "to", d.sample.Dates[day-1])
		}
	}
	return err
}

func dailyColumns(data *Table, daily DailyGreeks) (map[string]Vector, error) {
	if strings.Join(slices.Concat(daily.Delta, slices.Concat(daily.Gamma...)), "") == "" {
		return nil, fault.Bad("dailyGreeks", "The daily Greeks name no series for a delta or a gamma. Name at least one.")
	}
	columns := map[string]Vector{}
	for _, series := range data.Series {
		columns[series.Name] = series.Values
	}
	for _, name := range slices.Concat(daily.Delta, slices.Concat(daily.Gamma...), []string{daily.Theta, daily.Outcome}) {
		if _, ok := columns[name]; !ok && name != "" {
			return nil, fault.Unknown("series", "dailyGreeks", name, table.Names(data))
		}
	}
	for i, row := range daily.Gamma {
		for j, name := range row[:i] {
			if other := daily.Gamma[j][i]; other != name {
				return nil, fault.Bad("dailyGreeks",
					"The gamma matrix is not symmetric: for %s with %s it names both %s and %s. Name one series in both places.",
					daily.Factors[j], daily.Factors[i], cmp.Or(other, "nothing"), cmp.Or(name, "nothing"))
			}
		}
	}
	return columns, nil
}

// endRows gives the rows of the table that a selection keeps, by passing a column of row numbers through it.
func endRows(source *Table, selection table.Selection) (Vector, error) {
	rows := Series{Name: strings.Join(table.Names(source), "") + " rows", Kind: table.PnL, Values: make(Vector, len(source.Series[0].Values))}
	for i := range rows.Values {
		rows.Values[i] = float64(i)
	}
	selection.Names = append([]string{rows.Name}, selection.Names...)
	aligned, _, err := table.Align(&Table{Dates: source.Dates, Series: append(slices.Clip(source.Series), rows)}, selection)
	if err != nil {
		return nil, err
	}
	return aligned.Series[0].Values, nil
}

// sumRecorded adds the profits after the first of some kept rows, up to the last. A kept row must have one;
// a row between them, which some factor lacks, counts if it has.
func sumRecorded(profits, kept Vector) float64 {
	sum := 0.0
	for row := int(kept[0]) + 1; row <= int(kept[len(kept)-1]); row++ {
		if !math.IsNaN(profits[row]) || slices.Contains(kept, float64(row)) {
			sum += profits[row]
		}
	}
	return sum
}
