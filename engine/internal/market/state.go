package market

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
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
	rates            map[Conversion][]float64
	room             []float64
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

// Room lends a number for each scenario, until it is next asked for.
func (m *Moves) Room() []float64 {
	if m.room == nil {
		m.room = make([]float64, m.Shifts.Columns())
	}
	return m.room
}

// Levels returns a factor's level in each scenario. They last until another factor's are asked for.
func (m *Moves) Levels(factor int) []float64 {
	if m.ofLevels != factor+1 {
		m.levels, m.ofLevels = append(m.levels[:0], m.Shifts[factor]...), factor+1
		addSpot(m.levels, m.Spots[factor])
	}
	return m.levels
}

// LogRatios returns log(level/spot) in the same way.
func (m *Moves) LogRatios(factor int) []float64 {
	if m.ofLogs != factor+1 {
		m.logs, m.ofLogs = append(m.logs[:0], m.Levels(factor)...), factor+1
		logRatios(m.logs, m.levels, m.Spots[factor])
	}
	return m.logs
}

// addSpot floors levels at zero, unless the spot is itself at or below it. Inlined, it runs at half the speed in WebAssembly.
//
//go:noinline
func addSpot(shifts []float64, spot float64) {
	for k, shift := range shifts {
		level := spot + shift
		if level < 0 && spot > 0 {
			level = 0
		}
		shifts[k] = level
	}
}

// logRatios writes log(x/base) for each x: near base by the series of 2·atanh, to 1e-15. It stays finite at zero.
func logRatios(out, xs []float64, base float64) {
	for i := logRatiosNear(out, xs, base, 0); i < len(xs); i = logRatiosNear(out, xs, base, i+1) {
		out[i] = math.Log(xs[i]/base + 1e-300)
	}
}

// logRatiosNear works on from one x until it meets one that is far from base, and returns its place.
//
//go:noinline
func logRatiosNear(out, xs []float64, base float64, from int) int {
	xs = xs[from:]
	out = out[from:][:len(xs)]
	for i, x := range xs {
		s := (x - base) / (x + base)
		s2 := s * s
		if s2 > 0.01 {
			return from + i
		}
		s4 := s2 * s2
		out[i] = s * (2 + s2*(2.0/3) + s4*(2.0/5+s2*(2.0/7)+s4*(2.0/9+s2*(2.0/11)+s4*(2.0/13))))
	}
	return from + len(xs)
}
