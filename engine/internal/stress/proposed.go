package stress

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// crisis has the moves of the Dow Jones, as a fraction, and of the US 10-year yield, in points. Without them it is only replayed.
type crisis struct {
	name, label, from, to string
	stocks, yields        float64
}

var crises = []crisis{
	{"crash-1987", "Crash of 1987", "1987-10-02", "1987-10-19", -0.342, 0.55},
	{"bonds-1994", "Bond rout, 1994", "1994-01-31", "1994-04-04", -0.097, 1.46},
	{"russia-1998", "Russian default, 1998", "1998-07-17", "1998-08-31", -0.193, -0.46},
	{"september-2001", "September 2001", "2001-09-10", "2001-09-21", -0.143, -0.14},
	{"lehman-2008", "Lehman, 2008", "2008-09-12", "2008-11-20", -0.339, -0.64},
	{"euro-2011", "Euro crisis, 2011", "2011-07-22", "2011-08-10", -0.155, -0.82},
	{"taper-2013", "Taper tantrum, 2013", "2013-05-21", "2013-06-24", -0.047, 0.63},
	{"volatility-2018", "Volatility spike, 2018", "2018-01-26", "2018-02-08", -0.104, 0.19},
	{"covid-2020", "Covid, 2020", "2020-02-19", "2020-03-23", -0.367, -0.80},
	{"rates-2022", "Rising rates, 2022", "2022-01-03", "2022-10-12", -0.202, 2.28},
	{"tariffs-2025", "Tariffs, 2025", "2025-04-02", "2025-04-08", 0, 0},
}

// crisis replays one or, failing that, shocks a broad stock series and the dollar's or the base currency's curve as it moved them.
func (t *Tester) crisis(c crisis, stocks string) (m move, err error) {
	if m, err = t.replay(c.from, c.to); err == nil && m.of == nil && stocks != "" && c.stocks != 0 {
		s := Scenario{Name: c.label, Shocks: map[string]float64{stocks: c.stocks}}
		for _, f := range t.Factors {
			if f.Curve == "USD" || f.Curve == cmp.Or(t.Request.BaseCurrency, allCurves) {
				s.Shocks[f.Name] = c.yields
			}
		}
		if i, _ := t.place(stocks); t.Factors[i].InPoints {
			return m, fault.Bad("market", "{market} is %s, which moves in points. Name the prices or returns of a broad stock index.", stocks)
		}
		m, err = t.shock(s)
		m.Approximate = true
	}
	m.Name, m.Label, m.Kind, m.From, m.To = c.name, c.label, "crisis", c.from, c.to
	return m, err
}

const stretchesEach = 3

// worstStretches gives the worst that do not overlap, of 1, 10 and 60 periods, within the selected history.
func (t *Tester) worstStretches() (moves []move) {
	n := t.Market.Len()
	sums := linear.New(t.count(), n+1)
	for i, f := range t.Market.Factors {
		for k, change := range logChanges(f, t.levelsIn(i), t.Factors[i].InPoints) {
			sums[i][k+1] = sums[i][k] + change
		}
	}
	between := func(of []float64, from, to int) []float64 {
		for i, sum := range sums {
			if of[i] = sum[to] - sum[from]; !t.Factors[i].InPoints {
				of[i] = math.Expm1(of[i])
			}
		}
		return of
	}
	room := make([]float64, t.count())
	for _, length := range []int{1, 10, 60} {
		profits := t.profits(max(n-length+1, 0), func(from int) ([]float64, *float64, market.Class) { return between(room, from, from+length), nil, "" })
		for rank, from := range worstApart(profits, length) {
			m := t.stretch(from, length, rank)
			if m.of = between(make([]float64, t.count()), from, from+length); m.From != "" {
				m.until = func(day int) []float64 {
					if k, found := slices.BinarySearch(t.Market.Dates, table.FormatDay(day)); found {
						return between(make([]float64, t.count()), from, k+1)
					}
					return nil
				}
			}
			moves = append(moves, m)
		}
	}
	return moves
}

// worstApart picks the starts of the worst losses that have no period in common.
func worstApart(profits []float64, length int) (starts []int) {
	order := make([]int, len(profits))
	for k := range order {
		order[k] = k
	}
	numeric.SortStable(order, func(a, b int) int { return cmp.Compare(profits[a], profits[b]) })
	for _, from := range order {
		if len(starts) < stretchesEach && profits[from] < 0 && !slices.ContainsFunc(starts, func(other int) bool { return max(from-other, other-from) < length }) {
			starts = append(starts, from)
		}
	}
	return starts
}

func (t *Tester) stretch(from, length, rank int) (m move) {
	span := table.Count(length, t.Market.Step)
	if length == 1 {
		span = t.Market.Step
	}
	m.Row = Row{Name: fmt.Sprintf("worst-%d-%d", length, rank+1), Label: []string{"Worst ", "Second worst ", "Third worst "}[rank] + span, Kind: "stretch"}
	if m.To = t.Market.Date(from + length - 1); m.To != "" {
		// A history of changes alone has no date before its first.
		if start := len(t.Rows) - t.Market.Len() + from - 1; start >= 0 {
			m.From = t.Request.Data.Dates[t.Rows[start]]
		}
	}
	for _, f := range t.Market.Factors {
		if f.Late != nil && from < f.Late.Missing {
			m.Proxied = append(m.Proxied, f.Name)
		}
	}
	return m
}

// tail is the mean move on the blend's days beyond the VaR.
func (t *Tester) tail(confidence float64) move {
	of := t.forecaster.TailMove(confidence)
	floats.Div(of, t.scales)
	return move{Row: Row{Name: "beyond-var", Label: "Mean " + t.Market.Step + " beyond the " + table.Percent(confidence) + " VaR", Kind: "tail"}, of: of}
}
