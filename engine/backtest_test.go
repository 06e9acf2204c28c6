package engine

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/internal/host"
)

// stormyReturns is a dated table of GARCH(1,1) returns with t(5) shocks.
func stormyReturns(days int, names ...string) *Table {
	data := &Table{}
	for day := range days {
		data.Dates = append(data.Dates, table.FormatDay(15000+day))
	}
	for i, name := range names {
		rng, variance, values := numeric.Stream(7, i), 1e-4, make(Vector, days)
		for day := range values {
			values[day] = math.Sqrt(variance) * law.NewStudentT(5).Draw(rng)
			variance = 2e-6 + 0.09*values[day]*values[day] + 0.89*variance
		}
		data.Series = append(data.Series, Series{Name: name, Kind: table.Returns, Values: values})
	}
	return data
}

func backtested(t *testing.T, request BacktestRequest) *BacktestResult {
	t.Helper()
	result, err := Backtest(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func sameFigures(a, b Vector) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
}

func TestBacktestNeverLooksAhead(t *testing.T) {
	const window, changed = 250, 135
	for name, request := range map[string]BacktestRequest{
		"every model": {Forecasting: Forecasting{Models: model.Names(model.Catalogue(), false)}},
		"arma, gjr":   {Fitting: Fitting{Mean: "arma11", Volatility: "gjr"}, RefitEvery: 10},
		"egarch":      {Fitting: Fitting{Volatility: "egarch"}, RefitEvery: 10},
		"aparch":      {Fitting: Fitting{Volatility: "aparch"}, RefitEvery: 10},
		"five days":   {Forecasting: Forecasting{Horizon: 5, Paths: 500}},
		"portfolio":   {Holding: Holding{Series: []string{"a", "b"}}, RefitEvery: 5},
	} {
		request.Data, request.Window = stormyReturns(window+150, "a", "b"), window
		if request.Series == nil {
			request.Series = []string{"a"}
		}
		before := backtested(t, request).Forecasts
		request.Data.Series[0].Values[window+changed] = -0.2
		after := backtested(t, request).Forecasts

		known := changed/max(request.Horizon, 1) + 1
		for i, line := range before.Lines {
			other := after.Lines[i]
			if !sameFigures(line.VaR[:known], other.VaR[:known]) || !sameFigures(line.ES[:known], other.ES[:known]) {
				t.Errorf("%s: %s saw the future", name, line.Model)
			}
			if !math.IsNaN(line.VaR[known]) && sameFigures(line.ES[known:], other.ES[known:]) {
				t.Errorf("%s: %s did not see the crash afterwards", name, line.Model)
			}
		}
	}
}

func TestBacktestIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	data, _ := json.Marshal(stormyReturns(800, "a"))
	request := []byte(`{"window": 200, "models": ["student-t", "gc-ml", "gc-aic", "evt"], "data": ` + string(data) + `}`)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var results []string
	for _, workers := range []int{1, 2, 5} {
		jobs := make([]host.Job, workers)
		for i := range jobs {
			job, err := host.Operations["backtest"].Open(request, nil)
			must(err)
			jobs[i] = job
		}
		for turn, unit := range numeric.Stream(1, workers).Perm(jobs[0].Units()) {
			part, err := jobs[turn%workers].Run(unit)
			must(err)
			must(jobs[0].Add(unit, part))
			_, err = jobs[0].Partial()
			must(err)
		}
		result, err := jobs[0].Result()
		must(err)
		text, err := json.Marshal(result)
		must(err)
		results = append(results, string(text))
	}
	if len(slices.Compact(results)) != 1 {
		t.Error("the results differ")
	}
}

func TestBacktestForecastsAreThoseOfRiskOnTheDayBefore(t *testing.T) {
	data := stormyReturns(640, "a")
	short := Holding{Value: -1000}
	tested := backtested(t, BacktestRequest{History: History{Data: data}, Holding: short}).Forecasts
	last := len(tested.Dates) - 1
	today, err := Risk(t.Context(), RiskRequest{History: History{Data: data, To: tested.Dates[last-1], Last: 500}, Holding: short})
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range today.Rows {
		if line := tested.Lines[i]; line.Model != row.Model || math.Abs(line.VaR[last] / *row.VaR - 1) > 0.01 {
			t.Errorf("%s at %g: the backtest has %g and risk %g", row.Model, row.Confidence, line.VaR[last], *row.VaR)
		}
	}
	if tested.Outcomes[last] != -data.Series[0].Values[639] {
		t.Errorf("a short's outcome is %g", tested.Outcomes[last])
	}
}

func TestBacktestRecommendsFatTailsForFatTailedData(t *testing.T) {
	result := backtested(t, BacktestRequest{
		History: History{Data: stormyReturns(4000, "a")}, Window: 1000, RefitEvery: 25,
		Forecasting: Forecasting{Models: []string{"plain-normal", "student-t"}, Confidences: []float64{0.995}},
	})
	if result.Recommended[0].Model != "student-t" || result.Rows[0].Verdict == "pass" || len(result.Regulatory) != 2 {
		t.Errorf("got %+v; %s", result.Recommended, result.Rows[0].Summary)
	}
}

func TestBacktestOverSeveralDaysCompoundsPeriodsThatDoNotOverlap(t *testing.T) {
	data := stormyReturns(325, "a", "b")
	forecasts := backtested(t, BacktestRequest{
		History: History{Data: data}, Holding: Holding{Weights: map[string]float64{"a": 1.5, "b": -0.5}}, Window: 300,
		Forecasting: Forecasting{Models: []string{"normal"}, Horizon: 10},
	}).Forecasts
	a, b := 1.0, 1.0
	for day := 315; day < 325; day++ {
		a, b = a*(1+data.Series[0].Values[day]), b*(1+data.Series[1].Values[day])
	}
	if !slices.Equal(forecasts.Dates, []string{data.Dates[314], data.Dates[324]}) || math.Abs(forecasts.Outcomes[1]-(1.5*a-0.5*b-1)) > 1e-14 {
		t.Errorf("got %v, %v", forecasts.Dates, forecasts.Outcomes)
	}
}

func TestBacktestSurvivesAStretchWithNoMovement(t *testing.T) {
	data := stormyReturns(700, "a")
	clear(data.Series[0].Values[250:420])
	result := backtested(t, BacktestRequest{History: History{Data: data}, Window: 150, Forecasting: Forecasting{Confidences: []float64{0.99}}})
	if _, err := json.Marshal(result); err != nil {
		t.Fatal(err)
	}
	for _, row := range result.Rows {
		if row.Days+row.Missing != 550 || row.Model == "normal" && (row.Failed < 21 || row.Missing > 0) {
			t.Errorf("%s: %d days, %d failed, %d missing", row.Model, row.Days, row.Failed, row.Missing)
		}
	}
}

func TestBacktestRefusals(t *testing.T) {
	for says, c := range map[string]struct {
		request BacktestRequest
		code    fault.Code
	}{
		"A window of 150 would leave 250 days": {BacktestRequest{}, fault.TooFewObservations},
		"at least 100":                         {BacktestRequest{Window: 50}, fault.TooFewObservations},
		"above zero":                           {BacktestRequest{RefitEvery: -1}, fault.BadRequest},
		"not a date":                           {BacktestRequest{TestFrom: "last year"}, fault.BadRequest},
		"tests can run from 2011-08-14":        {BacktestRequest{Window: 200, TestFrom: "2030-01-01"}, fault.TooFewObservations},
	} {
		c.request.Data = stormyReturns(400, "a")
		_, err := Backtest(t.Context(), c.request)
		if err == nil || fault.From(err).Code != c.code || !strings.Contains(err.Error(), says) {
			t.Errorf("want %s saying %q, got %v", c.code, says, err)
		}
	}
}
