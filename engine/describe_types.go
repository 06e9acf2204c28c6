package engine

import "github.com/tailgauge/tailgauge/engine/internal/diagnose"

// Diagnostic is the outcome of one test of a sample or a fit.
type Diagnostic = diagnose.Diagnostic

// DescribeRequest asks for the summary statistics of some series; of all of them if it names none.
type DescribeRequest struct {
	History
	Holding
}

// DescribeResult summarises the changes of each series.
type DescribeResult struct {
	// Rows has one entry for each series.
	Rows []DescribeRow `json:"rows"`
	// Portfolio summarises the profits of the weighted sum, where the request has weights.
	Portfolio *DescribeRow `json:"portfolio,omitempty"`
	// Correlations is the matrix of the changes' correlations, in the order of Rows; absent for one series, or over 500.
	Correlations []Vector `json:"correlations,omitempty"`
	// Step is the time between rows: day, week, month, or period where it is unknown.
	Step string `json:"step"`
	Record
}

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
	Moments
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

// Moments describes the shape of a sample or a law.
type Moments struct {
	// Mean is the average.
	Mean *float64 `json:"mean"`
	// Deviation is the standard deviation; a sample's has the divisor n − 1.
	Deviation *float64 `json:"deviation"`
	// Skewness is the third moment ratio; 0 for a symmetric law.
	Skewness *float64 `json:"skewness"`
	// Kurtosis is the fourth moment ratio; 3 for a normal law.
	Kurtosis *float64 `json:"kurtosis"`
	// Reason says why a figure is missing.
	Reason string `json:"reason,omitempty"`
}

// Diagnostics are the tests of a series' changes, or of a model's residuals.
type Diagnostics struct {
	// JarqueBera asks whether the skewness and kurtosis are those of a normal law.
	JarqueBera Diagnostic `json:"jarqueBera"`
	// Lilliefors asks whether the distribution function is that of a normal law.
	Lilliefors Diagnostic `json:"lilliefors"`
	// LjungBox asks whether the values are free of autocorrelation over 10 lags.
	LjungBox Diagnostic `json:"ljungBox"`
	// LjungBoxSquared asks the same of their squares.
	LjungBoxSquared Diagnostic `json:"ljungBoxSquared"`
	// ArchLM asks whether the last 10 squares are of no help in predicting the next.
	ArchLM Diagnostic `json:"archLm"`
	// Hellinger asks whether a kernel estimate of the residuals' density matches the fitted law.
	Hellinger *Diagnostic `json:"hellinger,omitempty"`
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
