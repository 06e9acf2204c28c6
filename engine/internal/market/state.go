package market

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// State is the market on one day, facing a horizon.
type State struct {
	Spots []float64
	// Units turn each factor's change into the shift of its level.
	Units []float64
	// Elapsed is the horizon in years.
	Elapsed float64
	// Expiries are the periods short of the horizon after which the market is needed too.
	Expiries []int
}

// On returns the market after that many changes. At the end of the history it has today's spots.
func (h *History) On(day, horizon int) *State {
	s := &State{Elapsed: h.Years(horizon)}
	for _, f := range h.Factors {
		spot, unit := f.Spot, 1.0
		if f.Levels != nil && day < h.Len() {
			spot = f.Levels[day]
		}
		if f.Growth == Compound && !math.IsNaN(spot) {
			unit = spot
		}
		s.Spots, s.Units = append(s.Spots, spot), append(s.Units, unit)
	}
	return s
}

// Moves is the market at the horizon, in a block of scenarios.
type Moves struct {
	*State
	// Shifts are those of the levels: a row for each factor, and a column for each scenario.
	Shifts linear.Matrix
	// Assumed holds, by price factor, the move of the logarithm of a 30-day volatility; nil where none is assumed.
	Assumed linear.Matrix
	// Earlier holds the market after each number of periods, short of the horizon, at which something held expires.
	Earlier map[int]*Moves

	// The positions on one underlying are valued in turn, and share its levels and their logarithms.
	levels, logs     []float64
	ofLevels, ofLogs int // the factor plus one
	rates            []converting
	room             [2][]float64
}

// Move turns the factors' changes into shifts, in place.
func (s *State) Move(changes linear.Matrix) *Moves {
	for i, row := range changes {
		if unit := s.Units[i]; unit != 1 {
			linear.Scale(row, unit)
		}
	}
	return &Moves{State: s, Shifts: changes}
}

// Room lends one of two rows with a number for each scenario, until that row is next asked for.
func (m *Moves) Room(row int) []float64 {
	m.room[row] = m.sized(m.room[row])
	return m.room[row]
}

func (m *Moves) sized(row []float64) []float64 {
	return slices.Grow(row[:0], m.Shifts.Columns())[:m.Shifts.Columns()]
}

// Levels returns a factor's level in each scenario. They last until another factor's are asked for.
func (m *Moves) Levels(factor int) []float64 {
	if m.ofLevels != factor+1 {
		m.levels, m.ofLevels = m.sized(m.levels), factor+1
		addSpot(m.levels, m.Shifts[factor], m.Spots[factor])
	}
	return m.levels
}

// LogRatios returns log(level/spot) in the same way.
func (m *Moves) LogRatios(factor int) []float64 {
	if m.ofLogs != factor+1 {
		m.logs, m.ofLogs = m.sized(m.logs), factor+1
		logRatios(m.logs, m.Levels(factor), m.Spots[factor])
	}
	return m.logs
}

// addSpot floors levels at zero, unless the spot is itself at or below it.
//
//go:noinline
func addSpot(levels, shifts []float64, spot float64) {
	least := math.Inf(-1)
	if spot > 0 {
		least = 0
	}
	vector.Map(levels, shifts, shifts, func(levels, shifts, _ []vector.Pair) {
		spot, least := vector.Both(spot), vector.Both(least)
		for k, shift := range shifts[:len(levels)] {
			levels[k] = vector.Max(spot.Add(shift), least)
		}
	})
}

// nearLog is the size of a logarithm up to which its series is good to 1e-15. Beyond it the series still grows.
const nearLog = 0.2

// logRatios writes log(x/base) for each x: near base by the series of 2·atanh. It stays finite at zero.
//
//go:noinline
func logRatios(out, xs []float64, base float64) {
	far := false
	vector.Map(out, xs, xs, func(out, xs, _ []vector.Pair) {
		first, second := vector.Lanes(logSeries(out, xs, vector.Both(base)))
		far = far || first > nearLog || second > nearLog
	})
	for i := 0; far && i < len(out); i++ {
		if math.Abs(out[i]) > nearLog {
			out[i] = math.Log(xs[i]/base + 1e-300)
		}
	}
}

// logSeries returns the largest size that it wrote in each lane.
func logSeries(out, xs []vector.Pair, base vector.Pair) (largest vector.Pair) {
	c1, c3, c5, c7, c9, c11, c13 := vector.Both(2), vector.Both(2.0/3), vector.Both(2.0/5), vector.Both(2.0/7), vector.Both(2.0/9), vector.Both(2.0/11), vector.Both(2.0/13)
	for i, x := range xs[:len(out)] {
		s := x.Sub(base).Div(x.Add(base))
		s2 := s.Mul(s)
		s4 := s2.Mul(s2)
		log := c13.Mul(s4).Add(c11.Mul(s2).Add(c9)).Mul(s4).Add(c7.Mul(s2).Add(c5)).Mul(s4).Add(c3.Mul(s2).Add(c1)).Mul(s)
		out[i], largest = log, vector.Max(largest, log.Abs())
	}
	return largest
}
