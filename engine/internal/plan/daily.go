package plan

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// readDailyGreeks looks the user's record up row by row. It is not joined to the factors,
// whose history usually starts long before it.
func (p *Plan) readDailyGreeks() error {
	daily := *p.Request.DailyGreeks
	columns, err := dailyColumns(p.Request.Data, daily)
	if err != nil {
		return err
	}
	ends := p.Rows[len(p.Rows)-p.Market.Len():]
	p.holdGreeks(func(day int) *instrument.Greeks {
		known := true
		at := func(name string) float64 {
			if name == "" {
				return 0
			}
			x := columns[name][ends[day-1]]
			known = known && numeric.Finite(x)
			return x
		}
		n := len(daily.Factors)
		g := &instrument.Greeks{Delta: make([]float64, n), Gamma: linear.New(n, n), Theta: at(daily.Theta)}
		for i, name := range daily.Delta {
			g.Delta[i] = at(name)
		}
		for i, row := range daily.Gamma {
			for j, name := range row {
				g.Gamma[i][j] = at(name)
			}
		}
		if !known {
			return nil
		}
		return g
	})
	if daily.Outcome != "" {
		p.recorded = func(from, to int) float64 { return sumRecorded(columns[daily.Outcome], ends[from-1:to]) }
	}
	return nil
}

// missingGreeks refuses a history that goes on after the daily Greeks, and offers to end it with them.
func (p *Plan) missingGreeks() error {
	err := fault.Bad("to", "The daily Greeks are missing on the last row of the history. Set {to} to the last day that has them.")
	for day := p.Market.Len(); day > 0 && p.Market.Dates != nil; day-- {
		if p.On(day) != nil {
			return fault.WithFix(err, "End on "+p.Market.Dates[day-1], "to", p.Market.Dates[day-1])
		}
	}
	return err
}

func dailyColumns(data *table.Table, daily DailyGreeks) (map[string][]float64, error) {
	if strings.Join(slices.Concat(daily.Delta, slices.Concat(daily.Gamma...)), "") == "" {
		return nil, fault.Bad("dailyGreeks", "The daily Greeks name no series for a delta or a gamma. Name at least one.")
	}
	columns := map[string][]float64{}
	for _, series := range data.Series {
		columns[series.Name] = series.Values
	}
	for _, name := range slices.Concat(daily.Delta, slices.Concat(daily.Gamma...), []string{daily.Theta, daily.Outcome}) {
		if _, ok := columns[name]; !ok && name != "" {
			return nil, fault.Unknown("series", "dailyGreeks", name, table.Names(data))
		}
	}
	for i, row := range daily.Gamma {
		for j, name := range row[:i] {
			if other := daily.Gamma[j][i]; other != name {
				return nil, fault.Bad("dailyGreeks",
					"The gamma matrix is not symmetric: for %s with %s it names both %s and %s. Name one series in both places.",
					daily.Factors[j], daily.Factors[i], cmp.Or(other, "nothing"), cmp.Or(name, "nothing"))
			}
		}
	}
	return columns, nil
}

// sumRecorded adds the profits after the first of some kept rows, up to the last. A kept row must have one;
// a row between them, which some factor lacks, counts if it has.
func sumRecorded(profits []float64, kept []int) float64 {
	sum := 0.0
	for row := kept[0] + 1; row <= kept[len(kept)-1]; row++ {
		if !math.IsNaN(profits[row]) || slices.Contains(kept, row) {
			sum += profits[row]
		}
	}
	return sum
}

// useRecord tests against the user's own profits, over the days that have them and the Greeks of the day before.
func (p *Plan) useRecord(s *backtest.Subject) error {
	if p.recorded == nil {
		return fault.Bad("dailyGreeks", "A backtest of daily Greeks needs each day's profit. Name its series in {outcome}.")
	}
	var known []int
	for t := 1; t < p.Market.Len(); t++ {
		if p.On(t) != nil && !math.IsNaN(p.recorded(t, t+1)) {
			known = append(known, t)
		}
	}
	if known == nil {
		return fault.Field(fault.TooFewObservations, "dailyGreeks", nil,
			"No day has both a profit and the Greeks of the day before. Check that their dates are those of the factors.")
	}
	for i, t := range known {
		if gap := known[0] + i; t != gap {
			where := "change " + strconv.Itoa(gap+1)
			if s.Dates != nil {
				where = s.Dates[gap]
			}
			return fault.Bad("dailyGreeks",
				"The record lacks the profit of %s, or the Greeks of the day before. Fill them in, or leave that day out with {from} or {to}.", where)
		}
	}
	s.Outcome = p.recorded
	s.Unknown.Before, s.Unknown.After = known[0], p.Market.Len()-1-known[len(known)-1]
	return nil
}
