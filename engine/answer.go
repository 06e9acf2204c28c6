package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/headline"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// AnswerRequest asks for the headline of a series, a portfolio or a book.
type AnswerRequest struct {
	History
	Holding
	OptionBook
	Fitting
	Forecasting
	Question
	// Window is the number of changes that each forecast is fitted to (default the longest usual one that leaves a backtest).
	Window int `json:"window,omitempty"`
	// Days keeps only this many of the newest test days (default what the budget allows, up to 2500).
	Days int `json:"days,omitempty"`
	// RefitEvery is the number of days from one fit to the next (default what the budget allows).
	RefitEvery int `json:"refitEvery,omitempty"`
	// Budget is the time that the backtest may take on one worker, in seconds (default 5).
	Budget float64 `json:"budget,omitempty"`
}

// AnswerResult is the headline, with what it rests on.
type AnswerResult struct {
	Headline
	// Window is the number of changes that the figures are fitted to.
	Window int `json:"window"`
	// AsOf is the date of the last change; absent for undated data.
	AsOf string `json:"asOf,omitempty"`
	// Horizon is the number of periods ahead.
	Horizon int `json:"horizon"`
	// Step is the length of a period: day, week, month and so on.
	Step string `json:"step"`
	// Unit is what var and es are in: fraction, points or money.
	Unit string `json:"unit"`
	BookExtent
	// Plan is the extent of the backtest, or says why there was none.
	Plan BacktestPlan `json:"plan"`
	// Notes say what was assumed and tested.
	Notes []string `json:"notes"`
	Record
}

// HeadlineRequest asks which of some figures lead.
type HeadlineRequest struct {
	Question
	Evidence
}

// HeadlineResult is the choice.
type HeadlineResult struct {
	Headline
	Record
}

// Answer chooses a window, backtests every model within a budget, picks one, and gives its VaR and ES in a sentence.
// It takes a series, a portfolio or a book. Its partial result is the untested figure.
func Answer(ctx context.Context, request AnswerRequest) (*AnswerResult, error) {
	return task.Perform(ctx, planAnswer, request)
}

// ChooseHeadline is the last step of answer, for a caller that has run the backtest and the forecasts itself.
func ChooseHeadline(ctx context.Context, request HeadlineRequest) (*HeadlineResult, error) {
	return task.Perform(ctx, task.Quick(chooseHeadline), request)
}

func planAnswer(r AnswerRequest) (t task.Task[AnswerResult], err error) {
	a, err := headline.NewAnswer(
		r.Question, plan.Request{History: r.History, Holding: r.Holding, OptionBook: r.OptionBook, Fitting: r.Fitting, Forecasting: r.Forecasting},
		backtest.Options{Window: r.Window, Days: r.Days, RefitEvery: r.RefitEvery, Budget: r.Budget},
	)
	if err != nil {
		return t, err
	}
	p := a.Plan
	r.Question, r.Fitting, r.Seed, r.Budget = a.Question, p.Request.Fitting, p.Request.Seed, a.Budget
	result := func(tested bool) *AnswerResult {
		h, warnings := a.Headline(tested)
		return &AnswerResult{
			Headline: *h, Window: p.Market.Len(), AsOf: p.Market.End(), Horizon: p.Request.Horizon, Step: p.Market.Step, Unit: p.Unit,
			BookExtent: extentOf(p), Plan: a.Loop.Plan, Notes: a.Notes, Record: newRecord(r, warnings),
		}
	}
	return task.Task[AnswerResult]{
		Units: a.Loop.Units(), Run: a.Loop.Run, Add: a.Loop.Add,
		Partial: func() (*AnswerResult, error) { return result(false), nil }, Finish: func() (*AnswerResult, error) { return result(true), nil },
	}, nil
}

func chooseHeadline(r HeadlineRequest) (*HeadlineResult, error) {
	if err := headline.Settle(&r.Question); err != nil {
		return nil, err
	}
	h, err := headline.Choose(r.Question, r.Evidence)
	if err != nil {
		return nil, err
	}
	return &HeadlineResult{Headline: *h, Record: newRecord(r.Question, nil)}, nil
}
