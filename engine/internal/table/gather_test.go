package table

import (
	"math"
	"testing"
	"time"
)

func TestReturnsAreCompoundedAcrossDatesThatAJoinDrops(t *testing.T) {
	gap := math.NaN()
	data := &Table{Dates: []string{"2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05"}, Series: []Series{
		{"r", Returns, []float64{0.01, 0.1, -0.2, 0.03}}, {"pct", PercentReturns, []float64{1, 10, -20, 3}},
		{"pnl", PnL, []float64{1, 10, -20, 3}}, {"closed", Returns, []float64{0.01, gap, 0.02, 0.03}},
	}}
	sample, err := Select(data, Selection{Names: Names(data)})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{-0.12, -0.12, -10, 0.02} {
		if c := sample.Columns[i]; math.Abs(c.Changes[1]-want) > 1e-12 || len(c.Changes) != 3 {
			t.Errorf("%s: got %v", c.Name, c.Changes)
		}
	}
}

func TestDailyReturnsAreCompoundedToMonthEndsThatAreNotTradingDays(t *testing.T) {
	data := &Table{Series: []Series{{Name: "daily", Kind: Returns}, {Name: "monthly", Kind: Returns}}}
	for day := time.Date(2023, 11, 1, 0, 0, 0, 0, time.UTC); day.Month() != time.July; day = day.AddDate(0, 0, 1) {
		daily, monthly := 0.01, math.NaN()
		if day.Weekday()%6 == 0 {
			daily = math.NaN()
		}
		if day.AddDate(0, 0, 1).Day() == 1 && day.Year() == 2024 {
			monthly = float64(day.Month()) / 100
		}
		data.Dates = append(data.Dates, day.Format(time.DateOnly))
		data.Series[0].Values, data.Series[1].Values = append(data.Series[0].Values, daily), append(data.Series[1].Values, monthly)
	}
	sample, err := Select(data, Selection{Names: Names(data)})
	if err != nil || sample.Step != "month" || sample.Len() != 5 {
		t.Fatalf("got %+v, %v", sample, err)
	}
	for i, weekdays := range []float64{21, 21, 22, 23, 20} { // February to June
		if got := sample.Columns[0].Changes[i]; math.Abs(got-(math.Pow(1.01, weekdays)-1)) > 1e-12 {
			t.Errorf("%s: got %g", sample.Dates[i], got)
		}
	}
}
