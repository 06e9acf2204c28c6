package book

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	profilePoints     = 101
	profileDeviations = 6
	mostProfiles      = 20
)

var (
	stressMoves = []float64{-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2}
	stressVols  = []float64{20, 10, 5, 0, -5, -10}
)

// Profile is a book's profit over the horizon as one price, or all of them, move.
type Profile struct {
	// Factor is empty when all prices move by the same share.
	Factor string
	// Relative says that moves are shares of the spot.
	Relative bool
	// Exact and the stress grid, in which StressVols are points, are nil when only Greeks are known.
	Moves, Exact, Quadratic []float64
	StressMoves, StressVols []float64
	Stress                  linear.Matrix
}

// Profiles moves all the prices together, where there are several, and then each of the riskiest alone.
func (o *Outlook) Profiles() []Profile {
	var prices []int
	reach, risk := o.scales(), make([]float64, len(o.spots))
	for i, f := range o.book.Factors {
		reach[i] *= profileDeviations * o.window.normalLaw().deviations[i]
		risk[i] = reach[i] * (math.Abs(o.Greeks.Delta[i]) + reach[i]*math.Abs(o.Greeks.Gamma[i][i])/4)
		if !f.Volatility {
			prices = append(prices, i)
		}
	}
	var profiles []Profile
	if len(prices) > 1 && o.allPositive(prices) {
		profiles = append(profiles, o.profile(prices, reach))
	}
	slices.SortStableFunc(prices, func(i, j int) int { return cmp.Compare(risk[j], risk[i]) })
	for _, i := range prices[:min(len(prices), mostProfiles)] {
		p := o.profile([]int{i}, reach)
		p.Factor = o.book.Factors[i].Name
		profiles = append(profiles, p)
	}
	return profiles
}

func (o *Outlook) allPositive(factors []int) bool {
	return !slices.ContainsFunc(factors, func(i int) bool { return !(o.spots[i] > 0) })
}

func (o *Outlook) profile(factors []int, reach []float64) Profile {
	p := Profile{Relative: o.allPositive(factors), Moves: make([]float64, profilePoints), Quadratic: make([]float64, profilePoints)}
	units, width := make([]float64, len(o.spots)), 0.0
	for _, i := range factors {
		units[i] = 1
		if p.Relative {
			units[i] = o.spots[i]
		}
		width += reach[i] / units[i] / float64(len(factors))
	}
	if p.Relative {
		width = min(width, 1)
	}
	for k := range p.Moves {
		p.Moves[k] = width * (2*float64(k)/(profilePoints-1) - 1)
	}
	moves := outer(units, p.Moves)
	o.expansion.profit(p.Quadratic, moves)
	if exact, ok := o.exact.(*repricer); ok {
		p.Exact = make([]float64, profilePoints)
		exact.profit(p.Exact, moves)
		if p.Relative {
			p.StressMoves, p.StressVols = slices.Clone(stressMoves), slices.Clone(stressVols)
			p.Stress = exact.stress(factors, outer(units, stressMoves))
		}
	}
	return p
}

// stress reprices the book at each move and each change in the volatility of the options on those factors.
func (r *repricer) stress(factors []int, moves linear.Matrix) linear.Matrix {
	grid, shifted := linear.New(len(stressVols), moves.Columns()), *r
	for k, points := range stressVols {
		shifted.legs = slices.Clone(r.legs)
		for _, factor := range factors {
			for _, i := range r.byFactor[factor] {
				shifted.legs[i].vol += points * point
			}
		}
		shifted.profit(grid[k], moves)
	}
	return grid
}

func outer(column, row []float64) linear.Matrix {
	m := linear.New(len(column), len(row))
	for i, x := range column {
		linear.AddScaled(m[i], x, row)
	}
	return m
}
