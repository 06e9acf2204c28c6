package backtest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// scripted is a forecaster whose answers are a function of where it stands.
type scripted struct {
	from, to, fitted int
	lastGood         law.Law
	answer           func(s *scripted, name string) model.Forecast
}

func (s *scripted) Advance(from, to int, refit bool) {
	s.from, s.to = from, to
	if refit {
		s.fitted = to
	}
}

func (s *scripted) Forecast(name string) model.Forecast { return s.answer(s, name) }

func subjectOf(changes []float64, answer func(*scripted, string) model.Forecast, names ...string) Subject {
	s := Subject{
		Changes: len(changes), Step: "day", LeastWindow: 30,
		Forecaster: func(int) model.Forecaster { return &scripted{answer: answer} },
		Outcome:    func(from, to int) float64 { return floats.Sum(changes[from:to]) },
		Lead:       func(float64) string { return names[0] },
		Cost:       func(int) model.Cost { return model.Cost{Forecast: 1e-5} },
	}
	for _, name := range names {
		s.Models = append(s.Models, model.Info{Name: name, Label: name})
	}
	return s
}

func planned(t *testing.T, s Subject, o Options) *Loop {
	t.Helper()
	o.Horizon = max(o.Horizon, 1)
	if o.Confidences == nil {
		o.Confidences = []float64{0.99}
	}
	loop, err := NewLoop(s, o)
	if err != nil {
		t.Fatal(err)
	}
	return loop
}

func completed(t *testing.T, s Subject, o Options) (*Report, []fault.Warning) {
	t.Helper()
	loop := planned(t, s, o)
	for unit := range loop.Units() {
		loop.Add(unit, ran(loop, unit))
	}
	return loop.Report()
}

// witness has changes equal to their positions, and parameters that say what each forecast saw.
func witness(n int) Subject {
	changes, dates := make([]float64, n), make([]string, n)
	for i := range changes {
		changes[i], dates[i] = float64(i), fmt.Sprintf("%d-%03d", 2000+i/250, i%250)
	}
	s := subjectOf(changes, func(s *scripted, _ string) model.Forecast {
		return model.Forecast{Law: law.Normal{}, Params: []model.Param{
			{Name: "from", Value: float64(s.from)}, {Name: "to", Value: float64(s.to)}, {Name: "fitted", Value: float64(s.fitted)},
		}}
	}, "witness")
	s.Dates = dates
	return s
}

func TestWindowsEndWhereTheirPeriodsStart(t *testing.T) {
	s := witness(1003)
	for _, c := range []struct {
		options               Options
		first, periods, refit int
	}{
		{Options{}, 500, 503, 1},
		{Options{Window: 100, Days: 400, RefitEvery: 7}, 603, 400, 7},
		{Options{Window: 100, RefitEvery: 300}, 100, 903, 300},
		{Options{Window: 100, Horizon: 10, RefitEvery: 25}, 103, 90, 3},
		{Options{Window: 100, From: "2001-000", To: "2002-249"}, 250, 500, 1},
	} {
		report, _ := completed(t, s, c.options)
		f, horizon := report.Forecasts, max(c.options.Horizon, 1)
		if len(f.Outcomes) != c.periods || report.Rows[0].Days != c.periods {
			t.Fatalf("%+v: %d periods", c.options, len(f.Outcomes))
		}
		seen := f.Fits[0].Parameters
		for i, outcome := range f.Outcomes {
			start := c.first + i*horizon
			got := []int{int(seen[0].Values[i]), int(seen[1].Values[i]), int(seen[2].Values[i]), int(outcome)}
			want := []int{start - planned(t, s, c.options).Window, start, start - i%c.refit*horizon, horizon * (2*start + horizon - 1) / 2}
			if !slices.Equal(got, want) || f.Dates[i] != s.Dates[start+horizon-1] {
				t.Fatalf("%+v, period %d (%s): got %v, want %v", c.options, i, f.Dates[i], got, want)
			}
		}
	}
}

func TestPartialReportsEndAtThePresentAndGiveNoVerdict(t *testing.T) {
	s := witness(1100)
	loop := planned(t, s, Options{Window: 100})
	loop.Add(1, ran(loop, 1))
	if report, _ := loop.Report(); report != nil {
		t.Fatal("a report without the newest days")
	}
	for _, unit := range []int{0, 2, 4} {
		loop.Add(unit, ran(loop, unit))
	}
	report, _ := loop.Report()
	if !slices.Equal(report.Forecasts.Dates, s.Dates[1100-3*usualBlock:]) || report.Rows[0].Verdict != "" || report.Recommended != nil {
		t.Errorf("got %+v", report.Rows[0])
	}
}

func TestFailedWindowsAreCountedAndKeepTheLastGoodFit(t *testing.T) {
	boundary := 100 + usualBlock
	s := subjectOf(make([]float64, 500), func(s *scripted, name string) model.Forecast {
		switch {
		case name == "never" || name == "sometimes" && s.to%100 == 0:
			return model.Forecast{Reason: "Not today."}
		case name == "fragile" && s.to >= boundary-2 && s.to <= boundary+2:
			return model.Forecast{Law: s.lastGood, Failed: true}
		}
		s.lastGood = map[bool]law.Law{true: law.Normal{}, false: s.lastGood}[name == "fragile"]
		return model.Forecast{Law: law.Normal{}}
	}, "fragile", "sometimes", "never")
	report, warnings := completed(t, s, Options{Window: 100})

	for i, want := range [][3]int{{400, 5, 0}, {396, 0, 4}, {0, 0, 400}} {
		if row := report.Rows[i]; [3]int{row.Days, row.Failed, row.Missing} != want || (row.Missing > 0) != (row.Reason == "Not today.") {
			t.Errorf("%s: %d days, %d failed, %d missing (%q)", row.Model, row.Days, row.Failed, row.Missing, row.Reason)
		}
	}
	if got := report.Forecasts.Fits[0].FailedDays; !slices.Equal(got, []int{123, 124, 125, 126, 127}) {
		t.Errorf("failed days %v", got)
	}
	if len(warnings) != 3 || warnings[0].Code != "failed-windows" || !math.IsNaN(report.Forecasts.Lines[1].VaR[100]) {
		t.Errorf("warnings %+v", warnings)
	}
}

func TestShortHistorySaysWhatWouldFit(t *testing.T) {
	refusal := fault.From(planned(t, witness(420), Options{}).Refusal())
	if refusal.Code != fault.TooFewObservations || refusal.Fix.Set["window"] != 150 || !strings.Contains(refusal.Message, "419") {
		t.Errorf("got %+v", refusal)
	}
	if plan := planned(t, witness(200), Options{Budget: 3}).Plan; plan.Days != 0 || plan.Window != 200 || plan.Note == "" {
		t.Errorf("got %+v", plan)
	}
}

func TestEndlessWorkIsRefusedAtOnce(t *testing.T) {
	s := witness(2500)
	s.Cost = func(int) model.Cost { return model.Cost{Path: 1e-4} }
	_, err := NewLoop(s, Options{Paths: 1_000_000, Horizon: 1, Confidences: []float64{0.99}})
	if err == nil || fault.From(err).Code != fault.TooLarge || fault.From(err).Fix.Set["days"].(int) > 864 {
		t.Errorf("got %v", err)
	}
}

func TestBudgetChoosesTheWindow(t *testing.T) {
	for changes, want := range map[int][2]int{9000: {1000, 2500}, 1500: {1000, 500}, 1499: {500, 999}, 999: {250, 749}} {
		if plan := planned(t, witness(changes), Options{Budget: 3}).Plan; [2]int{plan.Window, plan.Days} != want {
			t.Errorf("%d changes: %+v", changes, plan)
		}
	}
}

func TestBudgetTrimsOnlyWhatHelpsAndWasLeftOpen(t *testing.T) {
	s := witness(6000)
	for _, c := range []struct {
		cost    model.Cost
		options Options
		want    [3]int
		says    string
	}{
		{model.Cost{Refit: 4e-3}, Options{}, [3]int{2500, 5, 10_000}, "refits every 5 days"},
		{model.Cost{Refit: 4e-3}, Options{RefitEvery: 1}, [3]int{750, 1, 10_000}, "newest 750 of 5,000 days"},
		{model.Cost{Path: 1e-6}, Options{}, [3]int{1500, 1, 2000}, "2,000 paths for each forecast. The full run takes about 50 seconds"},
		{model.Cost{Forecast: 1}, Options{}, [3]int{0, 1, 10_000}, "The full run takes about 83 minutes"},
	} {
		s.Cost, c.options.Budget = func(int) model.Cost { return c.cost }, 3.01
		plan := planned(t, s, c.options).Plan
		if [3]int{plan.Days, plan.RefitEvery, plan.Paths} != c.want || !strings.Contains(plan.Note, c.says) {
			t.Errorf("%+v: %+v", c.cost, plan)
		}
	}
}

func ran(l *Loop, unit int) []byte {
	part, _ := l.Run(unit)
	return part
}
