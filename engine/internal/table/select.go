package table

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Select turns part of a table into changes. It joins the series on their levels, before differencing,
// so that every change in a row covers the same days.
func Select(t *Table, s Selection) (*Sample, error) {
	a, err := align(t, s, true)
	if err != nil {
		return nil, err
	}
	aligned, warnings := a.Table, a.warnings
	skip := lead(aligned)
	if n := len(aligned.Series[0].Values) - skip; n < 2 {
		return nil, fault.New(fault.TooFewObservations,
			"The data gives %s. A model needs at least 30, and a GARCH filter 100: use a longer history.", Count(n, "change"))
	}
	days := dayNumbers(aligned.Dates)
	sample := &Sample{Step: StepOf(days), Rows: a.rows}
	if aligned.Dates != nil {
		sample.Dates = aligned.Dates[skip:]
	}
	var doubts []fault.Warning
	still := 0
	for _, series := range aligned.Series {
		known, converted := inPercent(&series)
		warnings = append(warnings, converted...)
		column, err := difference(series, aligned.Dates, s.Changes, skip)
		if err != nil {
			return nil, err
		}
		if column.UnitKnown = known; !varies(column.Changes) {
			if still++; !s.KeepStill || still == len(aligned.Series) {
				return nil, fault.New(fault.NoVariation,
					"%s does not vary over the chosen period, so it has no risk to measure. Choose another series or period.", series.Name)
			}
		}
		absent := a.absent[series.Name]
		if column.Missing = min(absent, len(column.Changes)); !IsLevel(series.Kind) {
			column.Missing = max(absent-skip, 0)
		} else if absent == len(series.Values) {
			column.Levels = nil
		}
		sample.Columns, series.Values = append(sample.Columns, column), series.Values[absent:]
		dates := aligned.Dates[min(absent, len(aligned.Dates)):]
		doubts = append(append(doubts, stale(series, dates)...), jumps(series, dates, s.Splits)...)
	}
	if s.Changes != "" && !slices.ContainsFunc(sample.Columns, func(c Column) bool { return c.Method == s.Changes }) {
		first := sample.Columns[0]
		warnings = append(warnings, fault.Warn("changes-ignored",
			"%s holds %s, so its changes are %s, not %s. If it holds prices, set {kind} to prices.", first.Name, first.Kind, first.Method, s.Changes).
			WithFix("Take it as prices", "kind", Prices))
	}
	if aligned.Series[0].Kind != Losses {
		warnings = append(warnings, holes(days, sample.Step, "")...)
	}
	sample.Warnings = append(warnings, abridge(doubts)...)
	return sample, nil
}

// inPercent makes a series of rates one in percent, and reports whether its unit was stated.
func inPercent(s *Series) (known bool, warnings []fault.Warning) {
	if s.Kind == Rates && saysBasisPoints("rate "+s.Name) {
		s.Kind = BasisPoints
		warnings = append(warnings, about(s.Name, "basis-points", "By its name, %s is in basis points, so it is divided by 100.", s.Name).
			WithFix("Take it as percent", "kind", PercentRates))
	}
	for i := 0; s.Kind == BasisPoints && i < len(s.Values); i++ {
		s.Values[i] /= 100
	}
	if known = s.Kind == BasisPoints || s.Kind == PercentRates; known {
		s.Kind = Rates
	}
	return known, warnings
}

// saysBasisPoints reads a heading. BP is also an oil company, so that word counts only beside one for a rate.
func saysBasisPoints(heading string) bool {
	w := wordsOf(heading)
	return w.has("bps") || w.has("basis") && w.has("point points") || w.has("bp") && (w.has(rateWords+" rate rates cds swap") || w.hasTenor())
}

// difference gives a series' changes. Where the sample has levels, skip is 1 and series of changes lose their first row.
func difference(s Series, dates []string, asked string, skip int) (Column, error) {
	c := Column{Name: s.Name, Kind: s.Kind, Method: method(s.Kind, asked)}
	if !IsLevel(s.Kind) {
		c.Changes = s.Values[skip:]
		if divisor, ok := map[string]float64{PercentReturns: 100, Losses: -1}[s.Kind]; ok {
			for i := range c.Changes {
				c.Changes[i] /= divisor
			}
		}
		return c, nil
	}
	if i := slices.IndexFunc(s.Values, func(x float64) bool { return x <= 0 }); i >= 0 && c.Method != Absolute {
		return c, fault.WithFix(fault.Field(fault.NonPositivePrice, "changes", []string{Absolute},
			"%s is %g %s, and %s returns need prices above zero. Use absolute changes, a period without that row, or another {kind} if these are not prices.",
			s.Name, s.Values[i], place(dates, i), c.Method), "Use absolute changes", "changes", Absolute)
	}
	c.Levels, c.Changes = s.Values, make([]float64, len(s.Values)-1)
	for i, before := range c.Levels[:len(c.Changes)] {
		switch after := c.Levels[i+1]; c.Method {
		case Simple:
			c.Changes[i] = after/before - 1
		case Log:
			c.Changes[i] = math.Log(after / before)
		default:
			c.Changes[i] = after - before
		}
	}
	return c, nil
}

// method is the unit of a kind's changes. Returns are taken as they come: "log" only says that they are logarithms.
func method(kind, asked string) string {
	switch {
	case kind == Rates || kind == PnL || kind == Losses || kind == Prices && asked == Absolute:
		return Absolute
	case asked == Log:
		return Log
	default:
		return Simple
	}
}

// varies tells whether changes differ by more than the rounding of a steady trend.
func varies(changes []float64) bool {
	low, high := numeric.Extremes(changes)
	return high-low > 1e-10*max(-low, high)
}
