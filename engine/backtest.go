package engine

import (
	"cmp"
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Backtest forecasts each past day from the days before it under every model, tests the forecasts,
// and recommends a model. It takes a series, a portfolio or a book.
func Backtest(ctx context.Context, request BacktestRequest) (*BacktestResult, error) {
	return perform(ctx, planBacktest, request)
}

// PlanBacktest gives the extent and the estimated time of a backtest without running it.
func PlanBacktest(ctx context.Context, request BacktestRequest) (*PlanBacktestResult, error) {
	return perform(ctx, quick(outlineBacktest), request)
}

// subject is a series, a portfolio or a book, ready for a backtest.
type subject struct {
	backtest.Subject
	unit     string // fraction, points or money
	notes    []string
	warnings []fault.Warning
}

func planBacktest(request BacktestRequest) (task[BacktestResult], error) {
	s, loop, err := request.settle()
	if err == nil {
		err = loop.Refusal()
	}
	if err != nil {
		return task[BacktestResult]{}, err
	}
	result := func() (*BacktestResult, error) {
		report, warnings := loop.Report()
		if report == nil {
			return nil, nil
		}
		return &BacktestResult{
			BacktestReport: *report, Plan: loop.Plan, Step: s.Step, Unit: s.unit, Notes: append([]string{}, s.notes...),
			Record: request.record(append(warnings, s.warnings...)),
		}, nil
	}
	return task[BacktestResult]{
		units: loop.Units(), run: func(unit int) ([]byte, error) { return loop.Run(unit), nil },
		add: loop.Add, result: result, partial: result,
	}, nil
}

func outlineBacktest(request BacktestRequest) (*PlanBacktestResult, error) {
	_, loop, err := request.settle()
	if err != nil {
		return nil, err
	}
	return &PlanBacktestResult{BacktestPlan: loop.Plan, Record: request.record(nil)}, nil
}

func (r BacktestRequest) record(warnings []Warning) Record {
	data := r.Data
	r.Data = nil
	return newRecord(r, data, warnings)
}

// settle checks the request, plans its loop, and writes the defaults that it took back into the request.
func (r *BacktestRequest) settle() (s *subject, loop *backtest.Loop, err error) {
	if err := cmp.Or(checkDate("testFrom", r.TestFrom), checkDate("testTo", r.TestTo)); err != nil {
		return nil, nil, err
	}
	paths := r.Paths
	if r.given() {
		s, err = r.book()
	} else {
		s, err = r.position()
	}
	if err != nil {
		return nil, nil, err
	}
	loop, err = backtest.NewLoop(s.Subject, backtest.Options{
		Window: r.Window, Days: r.Days, RefitEvery: r.RefitEvery, Paths: paths, From: r.TestFrom, To: r.TestTo,
		Budget: r.Budget, Horizon: r.Horizon, Confidences: r.Confidences, Seed: r.Seed,
	})
	if err != nil {
		return nil, nil, err
	}
	r.Window, r.Days, r.RefitEvery, r.Paths = loop.Window, loop.Days, loop.RefitEvery, loop.Paths
	if r.Horizon > 1 {
		s.notes = append(s.notes, "Each forecast is for "+table.Count(r.Horizon, s.Step)+" and is dated by the last. The periods do not overlap.")
	}
	return s, loop, nil
}

func checkDate(field, date string) error {
	if _, ok := table.ParseDay(date); !ok && date != "" {
		return fault.Bad(field, "{%s} must be a date such as 2008-09-15; it is %q.", field, date)
	}
	return nil
}
