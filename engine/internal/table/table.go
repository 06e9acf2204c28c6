// Package table holds dated series, joins them, and turns them into the changes that models are fitted to.
package table

import (
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Table is a set of series on common dates.
type Table struct {
	// Dates are ISO and ascending; absent for undated data.
	Dates []string `json:"dates,omitempty"`
	// Series are the columns, all of one length.
	Series []Series `json:"series"`
}

// Series is one column of a table.
type Series struct {
	// Name identifies the series in requests.
	Name string `json:"name"`
	// Kind is what the values are: prices, returns, percent-returns, rates, basis-points, percent-rates, pnl or losses.
	Kind string `json:"kind,omitempty"`
	// Values are as written; a gap is NaN in arrays and null in JSON.
	Values wire.Vector `json:"values"`
}

// The kinds of series.
const (
	Prices         = "prices"
	Returns        = "returns"
	PercentReturns = "percent-returns"
	Rates          = "rates"
	// BasisPoints and PercentRates are rates whose unit is beyond doubt. A sample has them as Rates, in percent.
	BasisPoints  = "basis-points"
	PercentRates = "percent-rates"
	PnL          = "pnl"
	Losses       = "losses"
)

// The ways of differencing levels.
const (
	Simple   = "simple"
	Log      = "log"
	Absolute = "absolute"
)

// Selection says which part of a table to use, and how. Zero values take the defaults.
type Selection struct {
	Names    []string // none means the table's only series
	Kind     string
	From, To string
	Last     int
	Changes  string
	// KeepStill lets a series that never moves stay, if another does.
	KeepStill bool
	// Late names the series that cost no row by beginning after the others.
	Late   []string
	Splits []Split
}

// Sample is the changes of some series on the dates that they all have.
type Sample struct {
	Columns  []Column // in the order of Selection.Names
	Dates    []string // the day that each change ends on; nil for undated data
	Rows     []int    // the rows of the table that it is made of
	Step     string   // "day", "week", "month", ...; "period" where it is unknown
	Warnings []fault.Warning
}

// Column is one series of a sample.
type Column struct {
	Name string
	Kind string
	// UnitKnown marks a rate whose unit was stated.
	UnitKnown bool
	// Missing counts the changes before a late series begins, which are zero.
	Missing int
	Method  string    // Simple, Log or Absolute: the units of Changes, whatever the kind
	Changes []float64 // no gaps; percent returns as fractions, losses negated, rates as they moved
	Levels  []float64 // for prices and rates one more than Changes, Changes[t] leading to Levels[t+1]; else nil
}

// Len is the number of changes.
func (s *Sample) Len() int { return len(s.Columns[0].Changes) }
