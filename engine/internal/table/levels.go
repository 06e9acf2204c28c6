package table

import (
	"math"
	"sort"
)

// Levels is one series on its own dates. A series of changes is built up into an index.
type Levels struct {
	Days   []int
	Values []float64
	// Kind is that of its sample, and Relative says that it moves by ratios and not by differences.
	Kind     string
	Relative bool
	// longest is the age in days from which a level no longer stands for a date.
	longest int
}

// LevelsOf takes the whole of a series, whatever the selection's period.
func LevelsOf(t *Table, name string, s Selection) (Levels, error) {
	s.Names = []string{name}
	chosen, err := choose(t, s)
	if err != nil {
		return Levels{}, err
	}
	if err := undoSplits(chosen, s.Splits); err != nil {
		return Levels{}, err
	}
	rows, series := completeRows(chosen), chosen.Series[0]
	series.Values = pick(series.Values, rows)
	inPercent(&series)
	how := method(series.Kind, s.Changes)
	l := Levels{Days: dayNumbers(pick(t.Dates, rows)), Values: series.Values, Kind: series.Kind, Relative: how != Absolute || series.Kind == Prices}
	l.longest = max(steps[max(stepIndex(l.Days), 0)].longest, 7)
	if IsLevel(series.Kind) {
		return l, nil
	}
	column, _ := difference(series, nil, s.Changes, 0)
	level := map[bool]float64{true: 1}[l.Relative]
	for i, change := range column.Changes {
		switch how {
		case Simple:
			level *= max(1+change, 0)
		case Log:
			level *= math.Exp(change)
		default:
			level += change
		}
		l.Values[i] = level
	}
	return l, nil
}

// On is the last level on or before a day; NaN if there is none, or it is over a week (or one period) old.
func (l *Levels) On(day int) float64 {
	if i := sort.SearchInts(l.Days, day+1) - 1; i >= 0 && day-l.Days[i] <= l.longest {
		return l.Values[i]
	}
	return math.NaN()
}

// Move is the fraction or the difference from one day to another; NaN where that cannot be had.
func (l *Levels) Move(from, to int) float64 {
	switch before, after := l.On(from), l.On(to); {
	case !l.Relative:
		return after - before
	case before > 0 && after >= 0:
		return after/before - 1
	}
	return math.NaN()
}
