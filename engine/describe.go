package engine

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	worstDaysListed      = 10
	mostCorrelated       = 500
	describedCellsAtOnce = 200_000
)

// Describe gives the moments, tests and worst days of each series' changes, and their correlations.
func Describe(ctx context.Context, request DescribeRequest) (*DescribeResult, error) {
	return perform(ctx, planDescribe, request)
}

// describeWork is a checked request.
type describeWork struct {
	DescribeRequest
	names []string
	// joined holds the series on their common dates; nil if each has to be described alone.
	joined    *table.Sample
	portfolio *position
	warnings  []Warning
}

func planDescribe(request DescribeRequest) (task[DescribeResult], error) {
	w := &describeWork{DescribeRequest: request}
	if err := w.selectSeries(); err != nil {
		return task[DescribeResult]{}, err
	}
	batch := max(1, describedCellsAtOnce/len(w.Data.Series[0].Values))
	if len(w.names) <= batch {
		return task[DescribeResult]{result: func() (*DescribeResult, error) { return w.result(w.rows(0, len(w.names))), nil }}, nil
	}
	parts := make([][]byte, (len(w.names)+batch-1)/batch)
	return task[DescribeResult]{
		units: len(parts),
		run: func(unit int) ([]byte, error) {
			return json.Marshal(w.rows(unit*batch, min((unit+1)*batch, len(w.names))))
		},
		add: func(unit int, part []byte) { parts[unit] = part },
		result: func() (*DescribeResult, error) {
			rows, err := gatherRows[DescribeRow](parts)
			if err != nil {
				return nil, err
			}
			return w.result(rows), nil
		},
	}, nil
}

// gatherRows joins the JSON lists that some units gave.
func gatherRows[Row any](parts [][]byte) (rows []Row, err error) {
	for _, part := range parts {
		var some []Row
		if err := json.Unmarshal(part, &some); err != nil {
			return nil, err
		}
		rows = append(rows, some...)
	}
	return rows, nil
}

// selectSeries joins the series asked for. Where none was named, one unusable column does not hide the others.
func (w *describeWork) selectSeries() (err error) {
	if len(w.Weights) > 0 {
		if w.portfolio, err = newPosition(&w.History, &w.Holding); err != nil {
			return err
		}
		w.names, w.joined, w.warnings = w.portfolio.names(), w.portfolio.sample, w.portfolio.warnings
		return nil
	}
	if w.names = w.Series; len(w.names) == 0 && w.Data != nil {
		w.names = table.Names(w.Data)
	}
	if w.joined, err = w.selectSample(w.names); err == nil {
		w.warnings = w.joined.Warnings
		return nil
	}
	usable := func(name string) bool {
		_, err := w.selectSample([]string{name})
		return err == nil
	}
	if len(w.Series) > 0 || !slices.ContainsFunc(w.names, usable) {
		return err
	}
	w.warnings = []Warning{fault.Warn("not-joined", "Each series is described on its own dates, with no correlations. %v", err)}
	return nil
}

func (w *describeWork) rows(from, to int) (rows []DescribeRow) {
	for i := from; i < to; i++ {
		sample, column := w.joined, i
		if sample == nil {
			var err error
			if sample, err = w.selectSample(w.names[i : i+1]); err != nil {
				rows = append(rows, DescribeRow{Series: w.names[i], Moments: Moments{Reason: err.Error()}, WorstDays: []WorstDay{}})
				continue
			}
			column = 0
		}
		held := &position{sample: &table.Sample{Columns: sample.Columns[column : column+1], Dates: sample.Dates}, weights: []float64{1}}
		if weight := w.Weights[w.names[i]]; weight < 0 {
			held.weights[0] = -1
		}
		held.takeSide(&w.Holding)
		rows = append(rows, describeChanges(w.names[i], sample.Columns[column].Changes, held.exposures[0], held))
	}
	return rows
}

// describeChanges summarises changes whose profit is side·change.
func describeChanges(name string, changes []float64, side float64, p *position) DescribeRow {
	row := DescribeRow{
		Series: name, Unit: p.unit(), Observations: len(changes), From: p.date(0), To: p.date(len(changes) - 1),
		Moments: sampleMoments(changes), Min: wire.Figure(slices.Min(changes)), Max: wire.Figure(slices.Max(changes)),
		Tests: diagnostics(diagnose.Standardise(changes), 0),
	}
	profits := make([]float64, len(changes))
	linear.AddScaled(profits, side, changes)
	for _, day := range diagnose.WorstDays(profits, worstDaysListed) {
		row.WorstDays = append(row.WorstDays, WorstDay{Date: p.date(day), Index: day, Change: changes[day]})
	}
	if worst, ok := diagnose.WorstStretch(profits, diagnose.StretchLength); ok {
		row.WorstStretch = &Stretch{
			From: p.date(worst.Start), To: p.date(worst.Start + diagnose.StretchLength - 1),
			Index: worst.Start, Observations: diagnose.StretchLength, VaR: worst.VaR, ES: worst.ES,
		}
	}
	return row
}

func sampleMoments(x []float64) Moments {
	s := diagnose.Summarise(x)
	m := Moments{Mean: wire.Figure(s.Mean), Deviation: wire.Figure(s.Deviation), Skewness: wire.Figure(s.Skewness), Kurtosis: wire.Figure(s.Kurtosis)}
	if m.Kurtosis == nil {
		m.Reason = "The values do not vary, so they have no shape."
	}
	return m
}

// diagnostics tests standardised values, left by a mean filter with the given number of ARMA terms.
func diagnostics(z []float64, armaTerms int) Diagnostics {
	return Diagnostics{
		JarqueBera: diagnose.JarqueBera(z), Lilliefors: diagnose.Lilliefors(z),
		LjungBox: diagnose.LjungBox(z, armaTerms), LjungBoxSquared: diagnose.LjungBoxSquared(z), ArchLM: diagnose.ArchLM(z),
	}
}

func (w *describeWork) result(rows []DescribeRow) *DescribeResult {
	result, warnings := &DescribeResult{Rows: rows}, slices.Clone(w.warnings)
	if w.portfolio != nil {
		result.Portfolio = new(describeChanges("Portfolio", w.portfolio.profits, 1, w.portfolio))
	}
	if w.joined == nil {
		result.Step, _ = table.Inspect(&Table{Dates: w.Data.Dates, Series: w.Data.Series[:1]})
	} else {
		result.Step = w.joined.Step
	}
	switch {
	case len(rows) > mostCorrelated:
		warnings = append(warnings, fault.Warn("no-correlations",
			"Correlations are given for up to %d series, and there are %d.[[ Name fewer in {series}.]]", mostCorrelated, len(rows)))
	case len(rows) > 1 && w.joined != nil:
		var changes linear.Matrix
		for _, column := range w.joined.Columns {
			changes = append(changes, column.Changes)
		}
		for _, row := range linear.Correlation(changes) {
			result.Correlations = append(result.Correlations, row)
		}
	}
	request := w.DescribeRequest
	request.Data = nil
	result.Record = newRecord(request, w.Data, warnings)
	return result
}
