package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// AssessRequest asks for the tests of a backtest on forecasts made elsewhere.
type AssessRequest struct {
	// Data is the table of series; each row holds a day's outcome and the forecasts that were made for it.
	Data *Table `json:"data,omitempty"`
	// Outcome names the series of profits; a loss is negative.
	Outcome string `json:"outcome,omitempty"`
	// VaR names the series of VaR forecasts, positive for a loss.
	VaR string `json:"var,omitempty"`
	// ES names the series of ES forecasts, if there is one.
	ES string `json:"es,omitempty"`
	// Confidence is the level of the forecasts (default 0.99).
	Confidence float64 `json:"confidence,omitempty"`
	// From is the first date to test, inclusive.
	From string `json:"from,omitempty"`
	// To is the last date to test, inclusive.
	To string `json:"to,omitempty"`
	// Last keeps only this many of the newest rows.
	Last int `json:"last,omitempty"`
	// Negate turns round the sign of forecasts that are written negative for a loss.
	Negate bool `json:"negate,omitempty"`
	// Seed fixes the random draws (default 1).
	Seed int64 `json:"seed,omitempty"`
}

// AssessResult is the record of forecasts made elsewhere.
type AssessResult struct {
	// Rows hold the one record.
	Rows []BacktestRow `json:"rows"`
	// Regulatory is the Basel light on the newest 250 days, where the confidence is 99%.
	Regulatory []TrafficLight `json:"regulatory"`
	// Forecasts are the figures that were tested.
	Forecasts BacktestForecasts `json:"forecasts"`
	// Step is the time between rows: day, week, month and so on.
	Step string `json:"step"`
	Record
}

// mostAssessed bounds the rows of an assessment, each of which has its own simulated exceptions.
const mostAssessed = 200_000

// Assess puts VaR and ES forecasts that were made elsewhere through the tests of a backtest.
func Assess(ctx context.Context, request AssessRequest) (*AssessResult, error) {
	return perform(ctx, quick(assess), request)
}

func assess(request AssessRequest) (*AssessResult, error) {
	var warnings []Warning
	if request.Confidence == 0 {
		request.Confidence = 0.99
		warnings = append(warnings, fault.Warn("assumed-confidence", "The forecasts are taken to be at 99%%. Set {confidence} if they are not."))
	}
	if err := checkConfidence("confidence", request.Confidence); err != nil {
		return nil, err
	}
	request.Seed = cmp.Or(request.Seed, 1)
	supplied, dropped, err := request.supplied()
	if err != nil {
		return nil, err
	}
	report, judged := backtest.Assess(supplied, request.Seed)
	warnings = slices.Concat(warnings, suspicions(supplied, request), dropped, judged)
	data := request.Data
	request.Data = nil
	return &AssessResult{
		Rows: report.Rows, Regulatory: report.Regulatory, Forecasts: report.Forecasts, Step: supplied.Step,
		Record: newRecord(request, data, warnings),
	}, nil
}

// names returns the series to read: the outcome, the VaR, and the ES if there is one.
func (r AssessRequest) names() ([]string, error) {
	if r.Data == nil {
		return nil, fault.Bad("data", "There is no data. Give a table that holds the outcomes and the forecasts.")
	}
	all := table.Names(r.Data)
	var names []string
	for _, role := range []struct{ field, name, holds string }{
		{"outcome", r.Outcome, "profits and losses"}, {"var", r.VaR, "VaR forecasts"}, {"es", r.ES, ""},
	} {
		switch {
		case role.name == "" && role.holds == "":
		case role.name == "":
			return nil, fault.Field(fault.BadRequest, role.field, all,
				"Name the series of %s in {%s}. The data holds %s.", role.holds, role.field, fault.List(all))
		case !slices.Contains(all, role.name):
			return nil, fault.Unknown("series", role.field, role.name, all)
		case slices.Contains(names, role.name):
			return nil, fault.Field(fault.BadRequest, role.field, all,
				"%s is named twice. The outcome, the VaR and the ES each need a series of their own.", role.name)
		default:
			names = append(names, role.name)
		}
	}
	return names, nil
}

func (r AssessRequest) supplied() (s backtest.Supplied, warnings []Warning, err error) {
	names, err := r.names()
	if err != nil {
		return s, nil, err
	}
	rows, warnings, err := table.Align(r.Data, table.Selection{Names: names, Kind: table.PnL, From: r.From, To: r.To, Last: r.Last})
	if err != nil {
		if known := fault.From(err); known.Field == "kind" { // its remedy, to read rows as losses, does not apply here
			err = fault.New(fault.Ambiguous, "The data has several rows for one date. Keep one outcome and one forecast for each.")
		}
		return s, nil, err
	}
	s = backtest.Supplied{
		Name: r.VaR, Dates: rows.Dates, Step: table.StepOfDates(rows.Dates), Outcomes: rows.Series[0].Values, Confidence: r.Confidence,
	}
	if len(s.Outcomes) > mostAssessed {
		return s, nil, fault.WithFix(fault.Field(fault.TooLarge, "last", nil,
			"There are %d rows to test, and the limit is %d.", len(s.Outcomes), mostAssessed), "Test the newest rows", "last", mostAssessed)
	}
	if s.VaR, err = orient(rows.Series[1].Values, s.Outcomes, r.VaR, r.Negate); err == nil && r.ES != "" {
		s.ES, err = orient(rows.Series[2].Values, s.Outcomes, r.ES, r.Negate)
	}
	return s, warnings, err
}
