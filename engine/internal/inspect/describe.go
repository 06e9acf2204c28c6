package inspect

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	worstDaysListed = 10
	mostCorrelated  = 500
)

// Description is some series that are ready to be described.
type Description struct {
	// Request has its defaults filled in.
	Request plan.Request
	Names   []string

	// joined holds the series on their common dates; nil if each has to be described alone.
	joined    *table.Sample
	portfolio *plan.Plan
	warnings  []fault.Warning
}

// Describe joins the series asked for. Where none was named, one unusable column does not hide the others.
func Describe(history plan.History, holding plan.Holding) (d *Description, err error) {
	d = &Description{Request: plan.Request{History: history, Holding: holding}, Names: holding.Series}
	if len(holding.Weights) > 0 {
		if d.portfolio, err = plan.Hold(history, holding); err != nil {
			return nil, err
		}
		d.Request, d.Names, d.warnings = d.portfolio.Request, d.portfolio.Market.Names(), d.portfolio.Warnings
		d.joined, err = plan.Select(history, d.Names)
		return d, err
	}
	if len(d.Names) == 0 && history.Data != nil {
		d.Names = table.Names(history.Data)
	}
	if d.joined, err = plan.Select(history, d.Names); err == nil {
		d.warnings = d.joined.Warnings
		return d, nil
	}
	usable := func(name string) bool {
		_, err := plan.Select(history, []string{name})
		return err == nil
	}
	if len(holding.Series) > 0 || !slices.ContainsFunc(d.Names, usable) {
		return nil, err
	}
	d.warnings = []fault.Warning{fault.Warn("not-joined", "Each series is described on its own dates, with no correlations. %v", err)}
	return d, nil
}

// Batches cuts the series into runs [from, to) that are each a moment's work.
func (d *Description) Batches() (batches [][2]int) {
	const cellsAtOnce = 200_000
	size := max(1, cellsAtOnce/len(d.Request.Data.Series[0].Values))
	for from := 0; from < len(d.Names); from += size {
		batches = append(batches, [2]int{from, min(from+size, len(d.Names))})
	}
	return batches
}

// Rows describes a batch.
func (d *Description) Rows(batch [2]int) (rows []DescribeRow) {
	for i := batch[0]; i < batch[1]; i++ {
		sample, place := d.joined, i
		if sample == nil {
			var err error
			if sample, err = plan.Select(d.Request.History, d.Names[i:i+1]); err != nil {
				rows = append(rows, DescribeRow{Series: d.Names[i], Moments: calculator.Moments{Reason: err.Error()}, WorstDays: []WorstDay{}})
				continue
			}
			place = 0
		}
		c := sample.Columns[place]
		side := plan.SideOf(d.Request.Holding, c) * math.Copysign(1, d.Request.Weights[c.Name])
		rows = append(rows, describeChanges(c.Name, plan.UnitOf(c), c.Changes, side, &market.History{Dates: sample.Dates}))
	}
	return rows
}

// Together describes what the series share: the step, the weighted sum if there is one, and the correlations.
func (d *Description) Together() (step string, portfolio *DescribeRow, correlations []wire.Vector, warnings []fault.Warning) {
	if p := d.portfolio; p != nil {
		portfolio = new(describeChanges("Portfolio", p.Unit, p.Profits, 1, p.Market))
	}
	if data := d.Request.Data; d.joined == nil {
		step, _ = table.Inspect(&table.Table{Dates: data.Dates, Series: data.Series[:1]})
	} else {
		step = d.joined.Step
	}
	switch warnings = slices.Clone(d.warnings); {
	case len(d.Names) > mostCorrelated:
		warnings = append(warnings, fault.Warn("no-correlations",
			"Correlations are given for up to %d series, and there are %d.[[ Name fewer in {series}.]]", mostCorrelated, len(d.Names)))
	case len(d.Names) > 1 && d.joined != nil:
		correlations = wire.Vectors(linear.Correlation(market.OfChanges(market.Joined{Sample: d.joined}).Window(0, d.joined.Len())))
	}
	return step, portfolio, correlations, warnings
}

// describeChanges summarises changes whose profit is side·change.
func describeChanges(name, unit string, changes []float64, side float64, h *market.History) DescribeRow {
	row := DescribeRow{
		Series: name, Unit: unit, Observations: len(changes), From: h.Date(0), To: h.Date(len(changes) - 1),
		Moments: sampleMoments(changes), Min: wire.Figure(slices.Min(changes)), Max: wire.Figure(slices.Max(changes)),
		Tests: diagnostics(diagnose.Standardise(changes), 0),
	}
	profits := linear.Scaled(changes, side)
	for _, day := range diagnose.WorstDays(profits, worstDaysListed) {
		row.WorstDays = append(row.WorstDays, WorstDay{Date: h.Date(day), Index: day, Change: changes[day]})
	}
	if worst, ok := diagnose.WorstStretch(profits, diagnose.StretchLength); ok {
		row.WorstStretch = &Stretch{
			From: h.Date(worst.Start), To: h.Date(worst.Start + diagnose.StretchLength - 1),
			Index: worst.Start, Observations: diagnose.StretchLength, VaR: worst.VaR, ES: worst.ES,
		}
	}
	return row
}

func sampleMoments(x []float64) calculator.Moments {
	s := diagnose.Summarise(x)
	m := calculator.Moments{Mean: wire.Figure(s.Mean), Deviation: wire.Figure(s.Deviation), Skewness: wire.Figure(s.Skewness), Kurtosis: wire.Figure(s.Kurtosis)}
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
