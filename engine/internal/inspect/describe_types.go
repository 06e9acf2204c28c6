package inspect

import (
	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
)

// DescribeRow summarises the changes of one series.
type DescribeRow struct {
	// Series is the name of the series.
	Series string `json:"series"`
	// Unit is what the changes are in: fraction, points or money.
	Unit string `json:"unit,omitempty"`
	// Observations is the number of changes.
	Observations int `json:"observations"`
	// From is the date of the first change.
	From string `json:"from,omitempty"`
	// To is the date of the last change.
	To string `json:"to,omitempty"`
	calculator.Moments
	// Min is the lowest change.
	Min *float64 `json:"min"`
	// Max is the highest change.
	Max *float64 `json:"max"`
	// Tests asks whether the changes are normal and independent.
	Tests Diagnostics `json:"tests"`
	// WorstDays are the ten largest losses, worst first: falls, but rises for rates and for a short.
	WorstDays []WorstDay `json:"worstDays"`
	// WorstStretch is the run of 250 changes with the heaviest losses; absent for a shorter history.
	WorstStretch *Stretch `json:"worstStretch,omitempty"`
}

// Diagnostics are the tests of a series' changes, or of a model's residuals.
type Diagnostics struct {
	// JarqueBera asks whether the skewness and kurtosis are those of a normal law.
	JarqueBera diagnose.Diagnostic `json:"jarqueBera"`
	// Lilliefors asks whether the distribution function is that of a normal law.
	Lilliefors diagnose.Diagnostic `json:"lilliefors"`
	// LjungBox asks whether the values are free of autocorrelation over 10 lags.
	LjungBox diagnose.Diagnostic `json:"ljungBox"`
	// LjungBoxSquared asks the same of their squares.
	LjungBoxSquared diagnose.Diagnostic `json:"ljungBoxSquared"`
	// ArchLM asks whether the last 10 squares are of no help in predicting the next.
	ArchLM diagnose.Diagnostic `json:"archLm"`
	// Hellinger asks whether a kernel estimate of the residuals' density matches the fitted law.
	Hellinger *diagnose.Diagnostic `json:"hellinger,omitempty"`
}

// WorstDay is one of the largest losses of a series.
type WorstDay struct {
	// Date is the day that the change ends on; absent for undated data.
	Date string `json:"date,omitempty"`
	// Index counts the changes from 0.
	Index int `json:"index"`
	// Change is the move of that day.
	Change float64 `json:"change"`
}

// Stretch is a run of consecutive changes.
type Stretch struct {
	// From is the date of its first change; absent for undated data.
	From string `json:"from,omitempty"`
	// To is the date of its last change.
	To string `json:"to,omitempty"`
	// Index is the place of its first change, counted from 0.
	Index int `json:"index"`
	// Observations is its length.
	Observations int `json:"observations"`
	// VaR is its historical VaR at 99%.
	VaR float64 `json:"var"`
	// ES is its historical ES at 97.5%, by which stretches are ranked.
	ES float64 `json:"es"`
}
