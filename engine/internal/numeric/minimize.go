package numeric

import (
	"math"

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
	// Curvature approximates the Hessian, row by row. It starts as the identity; a better guess saves steps.
	Curvature []float64
	// Value is the objective at X.
	Value float64
	// Abandon, if set, is asked after each step whether to give up.
	Abandon func() bool

	gradient, trial, trialGradient, step, work, factor []float64
	free                                               []int
	held                                               []bool
}

// NewSearch prepares a search inside a box, from a copy of start.
func NewSearch(start, lower, upper []float64) *Search {
	n := len(start)
	pool := make([]float64, 6*n+2*n*n)
	take := func(size int) []float64 {
		part := pool[:size:size]
		pool = pool[size:]
		return part
	}
	s := &Search{
		X: take(n), Lower: lower, Upper: upper, Curvature: take(n * n),
		gradient: take(n), trial: take(n), trialGradient: take(n), step: take(n), work: take(n), factor: take(n * n),
		free: make([]int, 0, n), held: make([]bool, n),
	}
	copy(s.X, start)
	for i := range n {
		s.Curvature[i*n+i] = 1
	}
	return s
}

// Minimize runs until a further step promises less than tolerance, and reports whether it got there.
// If so, its last call of f was at X.
func (s *Search) Minimize(f Objective, tolerance float64) bool {
	for i, x := range s.X {
		s.X[i] = min(max(x, s.Lower[i]), s.Upper[i])
	}
	s.Value = f(s.X, s.gradient)
	if !s.usable(s.Value, s.gradient) {
		s.Value = math.Inf(1)
		return false
	}
	stalls := 0
	for range maxIterations {
		solved := s.chooseStep()
		slope := linear.Dot(s.gradient, s.step)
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
	sum := value + linear.Dot(gradient, gradient)
	return sum-sum == 0
}

// chooseStep minimises the quadratic model inside the box, by an active set.
func (s *Search) chooseStep() bool {
	n := len(s.X)
	clear(s.step)
	for i, x := range s.X {
		s.held[i] = x <= s.Lower[i] && s.gradient[i] >= 0 || x >= s.Upper[i] && s.gradient[i] <= 0
	}
	for range 4*n + 1 {
		move, ok := s.newtonMove()
		if !ok {
			return false
		}
		share, blocker := 1.0, -1
		for k, i := range s.free {
			room := s.Upper[i] - s.X[i] - s.step[i]
			if move[k] < 0 {
				room = s.Lower[i] - s.X[i] - s.step[i]
			}
			if math.Abs(room) < share*math.Abs(move[k]) {
				share, blocker = math.Abs(room/move[k]), i
			}
		}
		for k, i := range s.free {
			s.step[i] += share * move[k]
		}
		if blocker >= 0 {
			s.held[blocker] = true
		} else if !s.release() {
			break
		}
	}
	return true
}

// newtonMove returns the move of the free coordinates from the current step to the model's minimum.
func (s *Search) newtonMove() ([]float64, bool) {
	n := len(s.X)
	s.free = s.free[:0]
	for i, held := range s.held {
		if !held {
			s.free = append(s.free, i)
		}
	}
	m := len(s.free)
	move := s.work[:m]
	for k, i := range s.free {
		move[k] = -s.modelSlope(i)
		for l, j := range s.free[:k+1] {
			s.factor[k*m+l] = s.Curvature[i*n+j]
		}
	}
	if linear.Cholesky(s.factor, m, 0) < m {
		return nil, false
	}
	linear.SolveLower(s.factor, move)
	linear.SolveUpper(s.factor, move)
	return move, true
}

func (s *Search) modelSlope(i int) float64 {
	return s.gradient[i] + linear.Dot(s.step, s.Curvature[i*len(s.X):])
}

// release frees a held coordinate that the model would move back inside the box.
func (s *Search) release() bool {
	for i, held := range s.held {
		if !held {
			continue
		}
		x, slope := s.X[i]+s.step[i], s.modelSlope(i)
		if atLower := x-s.Lower[i] < s.Upper[i]-x; atLower && slope < 0 || !atLower && slope > 0 {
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
	n := len(s.X)
	moved, bent, change := s.step, s.work, s.factor[:n]
	for i := range n {
		moved[i] = s.trial[i] - s.X[i]
		change[i] = s.trialGradient[i] - s.gradient[i]
	}
	for i := range n {
		bent[i] = linear.Dot(moved, s.Curvature[i*n:])
	}
	expected, seen := linear.Dot(moved, bent), linear.Dot(moved, change)
	if !(expected > 0) {
		return
	}
	if seen < 0.2*expected {
		mix := 0.8 * expected / (expected - seen)
		for i := range n {
			change[i] = mix*change[i] + (1-mix)*bent[i]
		}
		seen = 0.2 * expected
	}
	for i := range n {
		gain, loss := change[i]/seen, bent[i]/expected
		row := s.Curvature[i*n : i*n+n]
		for j := range row {
			row[j] += gain*change[j] - loss*bent[j]
		}
	}
}

func (s *Search) forgetCorrelations() {
	n := len(s.X)
	for k, v := range s.Curvature {
		switch {
		case k/n != k%n:
			s.Curvature[k] = 0
		case !(v > 0) || math.IsInf(v, 0):
			s.Curvature[k] = 1
		}
	}
}

// Distance is half the squared distance from X to a point in the metric of the curvature:
// how far above its minimum the quadratic model is there.
func (s *Search) Distance(point []float64) float64 {
	n := len(s.X)
	for i, x := range s.X {
		s.work[i] = point[i] - x
	}
	sum := 0.0
	for i, d := range s.work {
		sum += d * linear.Dot(s.work, s.Curvature[i*n:])
	}
	return sum / 2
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
