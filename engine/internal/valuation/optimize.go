package valuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
)

const (
	// searchSeconds is the estimated time after which a search settles for the best weights so far.
	searchSeconds = 4
	sweepSteps    = 20
	// finestMove is the smallest shift of weight that a search without slopes tries.
	finestMove = 2e-4
)

// Goal is the figure to minimise.
type Goal struct {
	Model      string
	Confidence float64
	// Shortfall chooses ES rather than VaR.
	Shortfall bool
}

// Optimum is the outcome of a search.
type Optimum struct {
	// Weights are nil if no mix gives a figure; Best then says why.
	Weights []float64
	Best    Valuation
	// Settled is false if the search ran out of its allowance.
	Settled bool
	// Sweep holds the figures as one asset's weight goes through Shares.
	Shares []float64
	Sweep  []law.Risk
}

// Mix holds the factors in other weights, on the same side.
func (f *Forecaster) Mix(weights []float64) *Portfolio {
	return f.Portfolio.Resized(linear.Scaled(weights, f.side()))
}

func (h *Holdings) side() float64 {
	if h.Reversed {
		return -1
	}
	return 1
}

// Optimize searches the long-only weights that add up to 1, and sweeps one asset's weight from 0 to 1 while the others
// keep their proportions in base. No long-only point of the sweep has less risk than the best mix.
func (f *Forecaster) Optimize(goal Goal, base []float64, swept int) Optimum {
	n := len(base)
	s := &search{f: f, goal: goal, least: math.Inf(1), allowance: f.allowance(goal.Model)}
	var o Optimum
	for k := range sweepSteps + 1 {
		share := float64(k) / sweepSteps
		_, figures, _ := s.try(withShare(base, swept, share))
		o.Shares, o.Sweep = append(o.Shares, share), append(o.Sweep, figures)
	}
	equal := slices.Repeat([]float64{1 / float64(n)}, n)
	s.try(equal)
	s.try(base)
	if goal.Model != multivariate.Normal && f.simulation.Horizon <= 1 { // the normal optimum is cheap, and near
		guide := &search{f: f, goal: Goal{multivariate.Normal, goal.Confidence, goal.Shortfall}, least: math.Inf(1), allowance: 500}
		if guide.try(equal); guide.best != nil {
			guide.descend()
			s.try(guide.best)
		}
	}
	if s.best == nil {
		o.Best = f.Value(goal.Model, f.Mix(equal))
		return o
	}
	o.Settled = s.run()
	o.Weights, o.Best = s.best, f.Value(goal.Model, f.Mix(s.best))
	return o
}

// withShare gives one asset a weight, and scales the others to make up the rest.
func withShare(base []float64, asset int, share float64) []float64 {
	others := slices.Clone(base)
	others[asset] = 0
	if floats.Sum(others) < 1e-6 {
		others = slices.Repeat([]float64{1}, len(base))
		others[asset] = 0
	}
	weights := linear.Scaled(others, (1-share)/floats.Sum(others))
	weights[asset] = share
	return weights
}

// search keeps the best long-only weights that it has tried.
type search struct {
	f         *Forecaster
	goal      Goal
	best      []float64
	least     float64
	allowance int
}

// try returns the goal's figure for some weights, +Inf where there is none.
func (s *search) try(weights []float64) (risk float64, figures law.Risk, slopes func() []float64) {
	s.allowance--
	forecast := s.f.Value(s.goal.Model, s.f.Mix(weights))
	if forecast.Law == nil || forecast.Failed {
		return math.Inf(1), law.Risk{VaR: math.NaN(), ES: math.NaN()}, nil
	}
	figures = law.RiskOf(forecast.Law, s.goal.Confidence)
	if risk = figures.VaR; s.goal.Shortfall {
		risk = figures.ES
	}
	if math.IsNaN(risk) {
		return math.Inf(1), figures, nil
	}
	if risk < s.least && slices.Min(weights) >= 0 {
		s.best, s.least = weights, risk
	}
	return risk, figures, func() []float64 {
		switch all := forecast.Slopes([]float64{s.goal.Confidence}); {
		case all == nil:
			return nil
		case s.goal.Shortfall:
			return linear.Scaled(all[0].ES, s.f.side())
		default:
			return linear.Scaled(all[0].VaR, s.f.side())
		}
	}
}

// run goes by slopes where a model has true ones, and then by trial moves where those may have stopped short:
// at a kink between scenarios, or because the fitted shape moves with the weights.
func (s *search) run() (settled bool) {
	name := s.goal.Model
	byFactors := multivariate.Has(name)
	fromScenarios := name == Blend || multivariate.Simulates(name, s.f.simulation.Horizon) || name == model.PlainHistorical && s.f.simulation.Horizon == 1
	refitted := !byFactors && !fromScenarios && !borrows(name, s.f.simulation.Horizon) // true slopes, but of scenarios that move with the weights
	if byFactors || fromScenarios || refitted {
		settled = s.descend()
	}
	switch {
	case fromScenarios && s.goal.Shortfall && (name != Blend || s.f.LogSide == 0) && s.cut():
		return true
	case fromScenarios || refitted:
		s.drift(min(s.allowance/2, 1000))
	case byFactors && !multivariate.ShapedByWeights(name):
		return settled
	}
	return s.probe() || settled
}

// descend is projected gradient descent with the steps of Barzilai and Borwein.
func (s *search) descend() (settled bool) {
	x := s.best
	risk, _, slopes := s.try(x)
	gradient := slopes()
	step := 0.1 / spanOf(gradient)
	for s.allowance > 0 && gradient != nil {
		next := onSimplex(x, -step, gradient)
		moved := slices.Clone(next)
		linear.AddScaled(moved, -1, x)
		if !(linear.Dot(moved, moved) > 1e-18) {
			return true
		}
		nextRisk, _, slopes := s.try(next)
		if !(nextRisk <= risk+1e-4*linear.Dot(gradient, moved)) {
			step /= 4
			continue
		}
		nextGradient := slopes()
		if step *= 2; nextGradient != nil {
			if bend := linear.Dot(nextGradient, moved) - linear.Dot(gradient, moved); bend > 0 {
				step = linear.Dot(moved, moved) / bend
			}
		}
		x, risk, gradient = next, nextRisk, nextGradient
	}
	return false
}

func spanOf(gradient []float64) float64 {
	if gradient == nil {
		return 1
	}
	return max(slices.Max(gradient)-slices.Min(gradient), 1e-300)
}

// drift follows subgradients in shrinking steps whether or not the risk falls, which gets round kinks.
func (s *search) drift(steps int) {
	x := s.best
	for k := range steps {
		_, _, slopes := s.try(x)
		if slopes == nil {
			return
		}
		gradient := slopes()
		if gradient == nil {
			return
		}
		x = onSimplex(x, -0.03*math.Pow(0.003, float64(k)/float64(steps))/spanOf(gradient), gradient)
	}
}

// probe moves each asset's weight up and down, in moves that halve whenever none helps much.
func (s *search) probe() (settled bool) {
	for move := 0.04; move > finestMove; {
		before := s.least
		for asset := range s.best {
			for _, shift := range []float64{move, -move} {
				if s.allowance <= 0 {
					return move < 0.005
				}
				start := s.least
				if share := min(max(s.best[asset]+shift, 0), 1); share != s.best[asset] {
					s.try(withShare(s.best, asset, share))
				}
				if s.least < start {
					break
				}
			}
		}
		if before-s.least <= move*move*math.Abs(before) {
			move /= 2
		}
	}
	return true
}

// onSimplex returns the long-only weights adding up to 1 that are nearest to x + step·direction.
func onSimplex(x []float64, step float64, direction []float64) []float64 {
	moved := slices.Clone(x)
	linear.AddScaled(moved, step, direction)
	top := slices.Max(moved)
	for i := range moved { // a long step would otherwise drown the 1 in rounding
		moved[i] -= top
	}
	total, cut := -1.0, 0.0
	descending := slices.Sorted(slices.Values(moved))
	slices.Reverse(descending)
	for k, value := range descending {
		if total += value; value > total/float64(k+1) {
			cut = total / float64(k+1)
		}
	}
	for i := range moved {
		moved[i] = max(moved[i]-cut, 0)
	}
	return moved
}
