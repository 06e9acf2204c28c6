package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

var gap = math.NaN()

func daily(series ...Series) *Table {
	t := &Table{Series: series}
	for i := range series[0].Values {
		t.Dates = append(t.Dates, FormatDay(18262+i)) // from 2020-01-01
	}
	return t
}

func one(kind string, values ...float64) *Table { return daily(Series{"a", kind, values}) }

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 || math.IsNaN(x) && math.IsNaN(y) })
}

func TestChanges(t *testing.T) {
	claims := one(Losses, 1, 2, 2)
	claims.Dates = []string{"2020-01-01", "2020-01-01", "2020-01-01"}
	for name, c := range map[string]struct {
		table *Table
		s     Selection
		want  []float64
	}{
		"simple":         {one(Prices, 100, 110, gap, 99), Selection{}, []float64{0.1, -0.1}},
		"log":            {one(Prices, 1, math.E, 1), Selection{Changes: Log}, []float64{1, -1}},
		"rates":          {one(Rates, 0.5, -0.25, 0), Selection{}, []float64{-0.75, 0.25}},
		"percent":        {one(Returns, 1, -2), Selection{Kind: PercentReturns}, []float64{0.01, -0.02}},
		"losses":         {claims, Selection{}, []float64{-1, -2, -2}},
		"period":         {one(Prices, -1, 10, 11, 22, -1), Selection{From: "2020-01-02", To: "2020-01-04"}, []float64{0.1, 1}},
		"last of levels": {one(Prices, -1, 10, 11, 22), Selection{Last: 2}, []float64{0.1, 1}},
		"last of pnl":    {one(PnL, 1, 2, 3), Selection{Last: 2}, []float64{2, 3}},
	} {
		before := slices.Clone(c.table.Series[0].Values)
		sample, err := Select(c.table, c.s)
		if err != nil || !near(sample.Columns[0].Changes, c.want) || len(sample.Dates) != len(c.want) {
			t.Errorf("%s: got %+v, %v; want %v", name, sample, err, c.want)
		}
		if !near(before, c.table.Series[0].Values) {
			t.Errorf("%s: the caller's table was changed", name)
		}
	}
}

func TestJoinsOnLevels(t *testing.T) {
	data := daily(Series{"a", Prices, []float64{10, 15, 20, 10, 11, gap}}, Series{"b", Prices, []float64{4, gap, 5, gap, 4, 9}})
	sample, err := Select(data, Selection{Names: []string{"b", "a"}})
	if err != nil || !near(sample.Columns[1].Changes, []float64{1, -0.45}) || !slices.Equal(sample.Dates, []string{"2020-01-03", "2020-01-05"}) {
		t.Fatalf("got %+v, %v", sample, err)
	}
	if w := sample.Warnings[0]; w.Code != "dropped-dates" || w.Series != "b" || w.Minor || !strings.Contains(w.Message, "3 dates") {
		t.Errorf("got %+v", w)
	}
}

func TestRefusals(t *testing.T) {
	apart := daily(Series{"early", Prices, []float64{1, 2, gap}}, Series{"late", Prices, []float64{gap, gap, 3}})
	unsorted, repeated := one(Prices, 1, 2, 3), one(Returns, 0.1, 0.2, 0.3)
	slices.Reverse(unsorted.Dates)
	repeated.Dates[1] = repeated.Dates[0]
	for _, c := range []struct {
		table *Table
		s     Selection
		code  fault.Code
		says  string
	}{
		{nil, Selection{}, fault.BadRequest, "no data"},
		{apart, Selection{}, fault.Ambiguous, "early, late"},
		{apart, Selection{Names: []string{"lat"}}, fault.BadRequest, `mean "late"`},
		{apart, Selection{Names: []string{"early", "late"}}, fault.TooFewObservations, "late (2020-01-03"},
		{one(Prices, 5, -1, 4), Selection{}, fault.NonPositivePrice, "2020-01-02"},
		{one(Prices, 5, 5, 5), Selection{}, fault.NoVariation, "does not vary"},
		{one(Prices, 5, math.Inf(1), 5), Selection{}, fault.BadRequest, "2020-01-02"},
		{one(Prices, 1, 2, 3), Selection{From: "1/2/2020"}, fault.BadRequest, "YYYY-MM-DD"},
		{one(Prices, 1, 2, 3), Selection{From: "2021-01-01"}, fault.TooFewObservations, "2020-01-03"},
		{unsorted, Selection{}, fault.BadRequest, "oldest first"},
		{repeated, Selection{}, fault.Ambiguous, "losses"},
	} {
		_, err := Select(c.table, c.s)
		if err == nil || fault.From(err).Code != c.code || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v; want %s with %q", err, c.code, c.says)
		}
	}
}

// simulate returns independent normal values, or with a start above zero their random walk.
func simulate(start, deviation float64) []float64 {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, 300)
	for i := range values {
		values[i] = deviation * random.NormFloat64()
		if start > 0 {
			start *= math.Exp(values[i])
			values[i] = start
		}
	}
	return values
}

func TestInspect(t *testing.T) {
	scaled := func(by float64) *Table {
		prices := simulate(50, 0.01)
		for i := range prices[100:] {
			prices[100+i] *= by
		}
		return one(Prices, prices...)
	}
	stale, holed := scaled(1), scaled(1)
	copy(stale.Series[0].Values[20:], slices.Repeat([]float64{50}, 15))
	copy(holed.Series[0].Values[20:], wire.Gaps(30))
	for says, data := range map[string]*Table{
		"4-for-1 split": scaled(0.25), "change of unit": scaled(100), "15 rows": stale, "31 days": holed, "50%": one(Prices, 10, 10, 11),
	} {
		if step, warnings := Inspect(data); step != "day" || len(warnings) != 1 || !strings.Contains(warnings[0].Message, says) {
			t.Errorf("got %s, %v; want %q", step, warnings, says)
		}
	}
	if sample, err := Select(stale, Selection{}); err != nil || len(sample.Warnings) != 1 || sample.Warnings[0].Code != "stale-prices" {
		t.Errorf("a stale run in the chosen rows gave %+v, %v", sample, err)
	}
	if _, warnings := Inspect(scaled(0.77)); warnings != nil {
		t.Errorf("a crash is not a fault in the data: %v", warnings)
	}
}

func TestGuessKind(t *testing.T) {
	for _, c := range []struct {
		name             string
		start, deviation float64
		want             string
	}{
		{"x", 4, 0.01, Prices}, {"US10Y", 4, 0.01, Rates}, {"EUR/USD rate", 1.1, 0.01, Prices}, {"Total Return", 900, 0.01, Prices},
		{"High Yield ETF", 80, 0.01, Prices}, {"x", 0, 0.05, Returns}, {"x", 0, 0.4, PercentReturns}, {"pct_change", 0, 0.01, Returns},
		{"x", 0, 5000, PnL}, {"Daily P&L", 0, 1, PnL}, {"loss", 0, 1, Losses},
	} {
		if got := GuessKind(simulate(c.start, c.deviation), Hints{Name: c.name}); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestFileNamesHintAtRates(t *testing.T) {
	for name, want := range map[string]string{"Spain 10-Year Bond Yield": Rates, "US10Y": Rates, "acme_5y": Prices, "eurusd_rates": Prices} {
		if got := GuessKind(simulate(4, 0.01), Hints{Context: name}); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestDaysMatchTheStandardLibrary(t *testing.T) {
	for day := -40000; day < 40000; day += 7 {
		want := time.Unix(int64(day)*secondsPerDay, 0).UTC().Format(time.DateOnly)
		if back, ok := ParseDay(want); FormatDay(day) != want || !ok || back != day {
			t.Fatalf("%s came out as %s and %d", want, FormatDay(day), back)
		}
	}
	for _, date := range []string{"2021-02-29", "2020-13-01", "2020-00-10", "2020-01-00", "2020-1-2", "2020-01-0x", "2020/01/02"} {
		if _, ok := ParseDay(date); ok {
			t.Errorf("%s passed for a date", date)
		}
	}
}

func TestJoin(t *testing.T) {
	late := &Table{Dates: []string{"2020-01-02", "2020-01-09"}, Series: []Series{{"b", Prices, []float64{7, 8}}}}
	joined, err := Join([]*Table{one(Prices, 1, 2), late}, []string{"x", "y"})
	if err != nil || !near(joined.Series[0].Values, []float64{1, 2, gap}) || !near(joined.Series[1].Values, []float64{gap, 7, 8}) {
		t.Errorf("got %+v, %v", joined, err)
	}
	if _, err := Join([]*Table{late, {Series: late.Series}}, []string{"x", "y"}); err == nil || !strings.HasPrefix(err.Error(), "y has no dates") {
		t.Errorf("got %v", err)
	}
}
