package numeric

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	maxIterations = 400
	maxBacktracks = 30
	// noiseFloor is the promised gain below which a failed line search means rounding, not trouble.
	noiseFloor = 1e-6
)

// Objective returns a function's value at x and fills in its gradient. It may return +Inf or NaN outside its domain.
type Objective func(x, gradient []float64) float64

// Search is a bounded quasi-Newton (BFGS) minimisation; gonum's has no bounds and cannot be resumed.
// It keeps its point and its curvature, so that running it again on a nearby function takes two or three evaluations.
type Search struct {
	// X is the start, and after Minimize the best point found.
	X            []float64
	Lower, Upper []float64
	// Curvature approximates the Hessian. It starts as the identity; a better guess saves steps.
	Curvature linear.Matrix
	// Value is the objective at X.
	Value float64
	// Abandon, if set, is asked after each step whether to give up.
	Abandon func() bool

	gradient, trial, trialGradient, step, move, work []float64
	// cells are those of the Curvature, and spare is room for a copy.
	cells, spare square
	held         []bool
}

// NewSearch prepares a search inside a box, from a copy of start.
func NewSearch(start, lower, upper []float64) *Search {
	n, stride := len(start), max(padded(len(start)), 8)
	pool := make([]float64, (7+2*n)*stride)
	row := func(i int) []float64 { return pool[i*stride : i*stride+n : (i+1)*stride] }
	s := &Search{
		X: row(0), Lower: lower, Upper: upper, Curvature: make(linear.Matrix, n), held: make([]bool, n),
		gradient: row(1), trial: row(2), trialGradient: row(3), step: row(4), move: row(5), work: row(6),
		cells: pool[7*stride:][:n*stride], spare: pool[(7+n)*stride:],
	}
	copy(s.X, start)
	for i := range n {
		s.Curvature[i] = row(7 + i)
		s.Curvature[i][i] = 1
	}
	return s
}

// Fork returns a new search from the same point, with the same curvature.
func (s *Search) Fork() *Search {
	fork := NewSearch(s.X, s.Lower, s.Upper)
	copy(fork.cells, s.cells)
	return fork
}

// Minimize runs until a further step promises less than tolerance, and reports whether it got there.
// If so, its last call of f was at X.
func (s *Search) Minimize(f Objective, tolerance float64) bool {
	for i, x := range s.X {
		if x < s.Lower[i] {
			s.X[i] = s.Lower[i]
		} else if x > s.Upper[i] {
			s.X[i] = s.Upper[i]
		}
	}
	s.Value = f(s.X, s.gradient)
	if !s.usable(s.Value, s.gradient) {
		s.Value = math.Inf(1)
		return false
	}
	stalls := 0
	for range maxIterations {
		solved := s.chooseStep()
		slope := inner(lanesOf(s.gradient), lanesOf(s.step))
		if solved && -slope/2 < tolerance {
			return true
		}
		if solved && s.advance(f, slope) {
			if s.Abandon != nil && s.Abandon() {
				return false
			}
			continue
		}
		if solved && -slope < noiseFloor {
			f(s.X, s.gradient)
			return true
		}
		if stalls++; stalls > 3 {
			return false
		}
		s.forgetCorrelations()
	}
	return false
}

func (s *Search) usable(value float64, gradient []float64) bool {
	sum := value + inner(lanesOf(gradient), lanesOf(gradient))
	return sum-sum == 0
}

// chooseStep minimises the quadratic model inside the box, by an active set.
func (s *Search) chooseStep() bool {
	clear(s.step)
	for i, x := range s.X {
		s.held[i] = x <= s.Lower[i] && s.gradient[i] >= 0 || x >= s.Upper[i] && s.gradient[i] <= 0
	}
	copy(s.work, s.gradient)
	for range 4*len(s.X) + 1 {
		copy(s.spare, s.cells)
		if !s.spare.solve(s.move, s.work, s.held) { // the way to the model's minimum is −move
			return false
		}
		share, blocker := s.reach()
		linear.AddScaled(s.step[:cap(s.step)], -share, s.move[:cap(s.move)])
		if blocker < 0 && !slices.Contains(s.held, true) {
			break
		}
		s.cells.times(s.work, s.step)
		linear.AddScaled(s.work[:cap(s.work)], 1, s.gradient[:cap(s.gradient)])
		if blocker >= 0 {
			s.held[blocker] = true
		} else if !s.release(s.work) {
			break
		}
	}
	return true
}

// reach is the share of the move that stays inside the box, and the coordinate that stops it, if any.
func (s *Search) reach() (share float64, blocker int) {
	share, blocker = 1, -1
	for i, back := range s.move {
		bound := s.Upper[i]
		if back > 0 {
			bound = s.Lower[i]
		}
		if room := math.Abs(bound - s.X[i] - s.step[i]); room < share*math.Abs(back) {
			share, blocker = room/math.Abs(back), i
		}
	}
	return share, blocker
}

// release frees a held coordinate that the model, whose slopes at the step are given, would move back inside the box.
func (s *Search) release(slopes []float64) bool {
	for i, held := range s.held {
		if !held {
			continue
		}
		x := s.X[i] + s.step[i]
		if atLower := x-s.Lower[i] < s.Upper[i]-x; atLower && slopes[i] < 0 || !atLower && slopes[i] > 0 {
			s.held[i] = false
			return true
		}
	}
	return false
}

// advance backtracks along the step until the value falls enough, then moves there.
func (s *Search) advance(f Objective, slope float64) bool {
	rounding := 1e-15 * math.Abs(s.Value)
	length := 1.0
	for range maxBacktracks {
		for i, x := range s.X {
			s.trial[i] = s.onto(i, x+length*s.step[i], x)
		}
		value := f(s.trial, s.trialGradient)
		if !s.usable(value, s.trialGradient) {
			length /= 5
			continue
		}
		if value <= s.Value+1e-4*length*slope+rounding {
			stuck := value >= s.Value && length < 1
			s.learnCurvature()
			copy(s.X, s.trial)
			copy(s.gradient, s.trialGradient)
			s.Value = value
			return !stuck
		}
		parabola := -slope * length / (2 * (value - s.Value - slope*length))
		length *= min(max(parabola, 0.1), 0.5)
	}
	return false
}

// onto keeps a coordinate inside its bounds, and lands it exactly on one that rounding alone keeps it from.
func (s *Search) onto(i int, x, from float64) float64 {
	slack := 1e-14 * math.Abs(from)
	switch {
	case x <= s.Lower[i]+slack:
		return s.Lower[i]
	case x >= s.Upper[i]-slack:
		return s.Upper[i]
	default:
		return x
	}
}

// learnCurvature is the BFGS update with Powell's damping, which keeps the matrix positive definite.
func (s *Search) learnCurvature() {
	moved, bent, change := s.step, s.work, s.move
	for i, x := range s.X {
		moved[i] = s.trial[i] - x
		change[i] = s.trialGradient[i] - s.gradient[i]
	}
	s.cells.times(bent, moved)
	expected, seen := inner(lanesOf(moved), lanesOf(bent)), inner(lanesOf(moved), lanesOf(change))
	if !(expected > 0) {
		return
	}
	if seen < 0.2*expected {
		mix := 0.8 * expected / (expected - seen)
		for i := range change {
			change[i] = mix*change[i] + (1-mix)*bent[i]
		}
		seen = 0.2 * expected
	}
	s.cells.addOuter(change, seen)
	s.cells.addOuter(bent, -expected)
}

// forgetCorrelations keeps the diagonal, and clears whatever a NaN has left in the padding.
func (s *Search) forgetCorrelations() {
	for i, row := range s.Curvature {
		own := row[i]
		if !(own > 0) || math.IsInf(own, 0) {
			own = 1
		}
		clear(row[:cap(row)])
		row[i] = own
	}
	for _, row := range [...][]float64{s.step, s.move, s.work} {
		clear(row[:cap(row)])
	}
}

// Distance is half the squared distance from X to a point in the metric of the curvature:
// how far above its minimum the quadratic model is there.
func (s *Search) Distance(point []float64) float64 {
	for i, x := range s.X {
		s.work[i] = point[i] - x
	}
	s.cells.times(s.move, s.work)
	return inner(lanesOf(s.work), lanesOf(s.move)) / 2
}

// Differenced gives a function a gradient by central differences, taken inside the box.
func Differenced(f func(x []float64) float64, lower, upper []float64) Objective {
	return func(x, gradient []float64) float64 {
		for i, at := range x {
			h := 1e-6 * (math.Abs(at) + 1e-2)
			above, below := min(at+h, upper[i]), max(at-h, lower[i])
			x[i] = above
			rise := f(x)
			x[i] = below
			gradient[i] = (rise - f(x)) / (above - below)
			x[i] = at
		}
		return f(x)
	}
}
