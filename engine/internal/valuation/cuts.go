package valuation

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	// cutGap is the share of the least ES within which a search has proved itself to be.
	cutGap   = 2e-4
	mostCuts = 1500
)

// cut finds the least ES on fixed scenarios by cutting planes, after Künzi-Bay and Mayer. ES is then convex and grows in
// proportion to the weights, so its slopes g at any mix give ES(w) ≥ g·w for every w. The least of the largest of those
// planes is a lower bound, and the search ends when the best mix has come down to it.
func (s *search) cut() (proved bool) {
	var planes *game
	var bound []float64
	for x, cuts := s.best, 0; s.allowance > 0 && cuts < mostCuts; cuts++ {
		_, _, slopes := s.try(x)
		if slopes == nil {
			return false
		}
		g := slopes()
		planes = cmp.Or(planes, newGame(g))
		// A step halfway from the best mix is steadier than one to the bound's, which is tried if that taught nothing.
		learnt := bound == nil || linear.Dot(g, bound) > planes.value()+cutGap/4*math.Abs(s.least)
		if !planes.add(g) {
			return false
		}
		if bound = planes.mix(); s.least-planes.value() <= cutGap*math.Abs(s.least) {
			return true
		}
		if x = bound; learnt {
			x = linear.Scaled(s.best, 0.7)
			linear.AddScaled(x, 0.3, bound)
		}
	}
	return false
}

// game finds the mix w that makes the largest of some planes g·w least. With every plane shifted above zero that is
// the linear programme max Σx under g·x ≤ 1, x ≥ 0, and w = x/Σx. It is kept as a condensed tableau, and mended by
// the dual simplex method as planes come. gonum's solver would start afresh each time, and needs its package mat.
type game struct {
	shift, scale float64
	// Row 0 is the objective. Each row reads: its variable = row[n] − Σ row[j] × the variable of column j.
	rows linear.Matrix
	// Variables under n are the x; the others are the planes' slacks.
	ofRow, ofColumn []int
}

func newGame(first []float64) *game {
	n, scale := len(first), max(floats.Norm(first, math.Inf(1)), 1e-300)
	// It starts from the plane that is 1 everywhere, which lies below all others, with x₀ taking up its slack.
	g := &game{shift: 20, scale: scale, rows: linear.New(2, n+1), ofRow: []int{-1, 0}, ofColumn: upTo(n)}
	g.rows[1], g.ofColumn[0], g.rows[0][0], g.rows[0][n] = slices.Repeat([]float64{1}, n+1), n, 1, 1
	return g
}

func (g *game) value() float64 { return (1/g.rows[0][len(g.ofColumn)] - g.shift) * g.scale }

func (g *game) mix() []float64 {
	n := len(g.ofColumn)
	x := make([]float64, n)
	for r, variable := range g.ofRow[1:] {
		if variable < n {
			x[variable] = max(g.rows[r+1][n], 0)
		}
	}
	return linear.Scaled(x, 1/floats.Sum(x))
}

func (g *game) add(plane []float64) (solved bool) {
	n := len(plane)
	row := make([]float64, n+1)
	row[n] = 1
	for j, variable := range g.ofColumn {
		if variable < n {
			row[j] = plane[variable]/g.scale + g.shift
		}
	}
	for r, variable := range g.ofRow[1:] {
		if variable < n {
			linear.AddScaled(row, -(plane[variable]/g.scale + g.shift), g.rows[r+1])
		}
	}
	g.rows, g.ofRow = append(g.rows, row), append(g.ofRow, n+len(g.rows))
	for range 20 * (n + 10) {
		r := 1
		for i := 2; i < len(g.rows); i++ {
			if g.rows[i][n] < g.rows[r][n] {
				r = i
			}
		}
		if g.rows[r][n] > -1e-12 {
			return true
		}
		column, least := -1, math.Inf(1)
		for j, a := range g.rows[r][:n] {
			if ratio := g.rows[0][j] / -a; a < -1e-10 && ratio < least {
				column, least = j, ratio
			}
		}
		if column < 0 {
			return false
		}
		g.pivot(r, column)
	}
	return false
}

func (g *game) pivot(r, column int) {
	row := g.rows[r]
	inverse := 1 / row[column]
	row[column] = 1
	linear.Scale(row, inverse)
	for i, other := range g.rows {
		if factor := other[column]; i != r && factor != 0 {
			other[column] = 0
			linear.AddScaled(other, -factor, row)
		}
	}
	g.ofRow[r], g.ofColumn[column] = g.ofColumn[column], g.ofRow[r]
}
