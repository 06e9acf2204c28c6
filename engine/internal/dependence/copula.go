package dependence

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	// MostFreeAssets is the size up to which a correlation matrix is fitted by maximum likelihood.
	MostFreeAssets = 5
	// mostKendallAssets is the size up to which Kendall's τ is worth its cost; above it, normal scores serve.
	mostKendallAssets = 60
)

// Shape is a joint law: normal, or t if Nu is set, or additive if Margins are. As a copula it is that law's.
type Shape struct {
	R       linear.Matrix
	Nu      float64
	Margins []law.Hermite
}

// Copula is a copula fitted to the normal scores of a sample.
type Copula struct {
	Shape
	// LogLikelihood is NaN where the scores' correlation was singular, since there is then no density.
	LogLikelihood float64
	// Repaired says that it was singular.
	Repaired bool
	// Bound says that the shape is at the edge of its range.
	Bound bool
}

// FitGaussian fits the Gaussian copula.
func FitGaussian(scores linear.Matrix) Copula {
	r, repaired := linear.Repair(linear.Correlation(scores))
	if repaired {
		return Copula{Shape: Shape{R: r}, LogLikelihood: math.NaN(), Repaired: true}
	}
	if len(scores) <= MostFreeAssets {
		scatter := linear.Gram(scores)
		for moved, round := 1.0, 0; moved > 1e-10 && round < 100; round++ {
			r, moved = scoringStep(r, scatter, float64(scores.Columns()))
		}
	}
	independent := Spread{assets: len(scores), distances: columnDots(scores, scores)}
	return Copula{Shape: Shape{R: r}, LogLikelihood: newMetric(r).spread(scores).Normal() - independent.Normal()}
}

// scoringStep moves toward the correlation matrix of greatest normal likelihood for S = scatter/days.
// That solves R = S + RΛR for a diagonal Λ, which the unit diagonal fixes: (R∘R)λ = 1 − diag S.
func scoringStep(r, scatter linear.Matrix, days float64) (next linear.Matrix, moved float64) {
	n := len(r)
	squares, lambda := make([]float64, n*n), make([]float64, n)
	for i, row := range r {
		lambda[i] = 1 - scatter[i][i]/days
		for j, rho := range row {
			squares[i*n+j] = rho * rho
		}
	}
	if linear.Cholesky(squares, n, 0) < n {
		return r, 0
	}
	linear.SolveLower(squares, lambda)
	linear.SolveUpper(squares, lambda)
	next = weightedGram(r, lambda)
	for i, row := range next {
		linear.AddScaled(row, 1/days, scatter[i])
		row[i] = 1
		for j, rho := range row[:i] {
			moved = max(moved, math.Abs(rho-r[i][j]))
		}
	}
	if _, rank := linear.Root(next, 0); rank < n {
		return r, 0
	}
	return linear.Mirror(next), moved
}

// FitStudent fits the t copula, given the Gaussian one. The search for ν starts from guess.
func FitStudent(scores linear.Matrix, gaussian Copula, guess float64) Copula {
	c := gaussian
	free := len(scores) <= MostFreeAssets && !c.Repaired
	if !free && !c.Repaired && len(scores) <= mostKendallAssets {
		if r, repaired := linear.Repair(kendallCorrelation(scores)); !repaired {
			c.R = r
		}
	}
	r := c.R
	if c.Repaired {
		scores, r = distinct(scores, r)
	}
	m := newMetric(r)
	profile := func(nu float64) float64 {
		x, margins := toStudent(scores, nu)
		spread := m.spread(x)
		// Each round is an EM step: reweight the days, then move toward the normal estimate under those weights.
		for moved, round := 1.0, 0; free && moved > 1e-5 && round < 200; round++ {
			c.R, moved = scoringStep(c.R, weightedGram(x, spread.studentWeights(nu)), float64(x.Columns()))
			m = newMetric(c.R)
			spread = m.spread(x)
		}
		return spread.Student(nu) - margins
	}
	if c.Nu = MostNu; len(scores) > 1 {
		c.Nu = bestNu(profile, guess, 1e-4)
	}
	if !c.Repaired {
		c.LogLikelihood = profile(c.Nu)
	}
	c.Bound = c.Nu == LeastNu || c.Nu == MostNu
	return c
}

// Scores draws from the shape's copula, as normal scores: each row is standard normal.
func (s Shape) Scores() Shocks {
	switch {
	case s.Margins != nil:
		return newAdditive(s).scores()
	case s.Nu == 0:
		return NormalShocks(s.R)
	}
	draw, toScores := StudentShocks(s.R, s.Nu), studentScorer(s.Nu)
	return func(rng *rand.Rand, block *Block) {
		draw(rng, block)
		for _, row := range block.Draws {
			toScores(row)
		}
	}
}
