package stress

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// The longest replay that is followed from day to day: in days, and in days times holdings.
const (
	mostPathDays  = 1500
	mostPathParts = 5_000_000
)

// value reprices every holding under each move.
func (t *Tester) value(moves []move, o Options) []Row {
	var sound []*move
	for i := range moves {
		if moves[i].of != nil {
			sound = append(sound, &moves[i])
		}
	}
	parts := t.held.EachUnder(t.source(len(sound), func(k int) ([]float64, *float64, market.Class) { return sound[k].of, sound[k].volatility, "" }))
	base := t.base()
	for k, m := range sound {
		linear.Scale(parts[k], t.perUnit())
		if m.Profit = wire.Figure(floats.Sum(parts[k]) + 0); m.Profit == nil {
			m.Reason, m.Moves = "The moves are too large to compute with. Make them smaller.", nil
			continue
		}
		m.Share, m.Contributions = wire.Figure(*m.Profit/base), parts[k]
		if m.Moves == nil {
			m.Moves = make(map[string]float64, len(m.of))
		}
		for i, x := range slices.Backward(m.of) {
			m.Moves[t.Factors[i].Name] = x + 0
		}
		if len(moves) <= mostDetailed {
			t.detail(m, o)
		} else {
			m.Detail = Detail{}
		}
	}
	rows := make([]Row, len(moves))
	for i, m := range moves {
		rows[i] = m.Row
	}
	return rows
}

func (t *Tester) detail(m *move, o Options) {
	if m.explained != nil {
		m.Explained = m.explained()
	}
	for i, x := range m.of {
		if assumed := t.assumed(i, x, m.volatility); assumed != 0 {
			if m.Volatilities == nil {
				m.Volatilities = map[string]float64{}
			}
			m.Volatilities[t.Factors[i].Name] = math.Expm1(assumed)
		}
	}
	classes := slices.DeleteFunc([]market.Class{market.Price, market.ExchangeRate, market.InterestRate, market.Volatility}, func(class market.Class) bool {
		return !slices.ContainsFunc(t.Factors[:t.count()], func(f Factor) bool { return f.Class == string(class) }) && (class != market.Volatility || m.Volatilities == nil)
	})
	alone := t.profits(len(classes), func(k int) ([]float64, *float64, market.Class) { return m.of, m.volatility, classes[k] })
	for k, class := range classes {
		m.Classes = append(m.Classes, Part{string(class), alone[k]})
	}
	if rest := *m.Profit - floats.Sum(alone); math.Abs(rest) > 1e-9*floats.Norm(m.Contributions, 1) {
		m.Classes = append(m.Classes, Part{"interaction", rest})
	}
	for _, name := range o.Groups {
		m.Groups = append(m.Groups, Part{Name: name})
	}
	for i, g := range o.GroupOf {
		m.Groups[g].Profit += m.Contributions[i]
	}
	numeric.SortStable(m.Groups, func(a, b Part) int { return cmp.Compare(a.Profit, b.Profit) })
	if m.until != nil {
		m.Path = t.path(m)
	}
}

// path replays up to each date that the data has, leaving out those on which some factor has no level.
func (t *Tester) path(m *move) *Path {
	dates := t.Request.Data.Dates
	first, _ := slices.BinarySearch(dates, m.From+"~")
	last, _ := slices.BinarySearch(dates, m.To)
	if last-first > min(mostPathDays, mostPathParts/len(t.held.Sizes)) {
		return nil
	}
	path, steps := &Path{Dates: []string{m.From}}, [][]float64{make([]float64, t.count())}
	for _, date := range append(slices.Compact(slices.Clone(dates[first:last])), m.To) {
		day, _ := table.ParseDay(date)
		if of := m.until(day); of != nil {
			path.Dates, steps = append(path.Dates, date), append(steps, of)
		}
	}
	path.Profits = t.profits(len(steps), func(k int) ([]float64, *float64, market.Class) { return steps[k], m.volatility, "" })
	if path.Profits[0] = 0; !numeric.Finite(floats.Sum(path.Profits)) {
		return nil
	}
	lowest := floats.MinIdx(path.Profits)
	path.Lowest, path.LowestOn = path.Profits[lowest], path.Dates[lowest]
	return path
}
