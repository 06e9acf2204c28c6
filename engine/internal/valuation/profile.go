package valuation

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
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

// BookProfile is the profit over the horizon as a function of spot and volatility.
type BookProfile struct {
	// Factor names the price that moves; absent when all move by the same share.
	Factor string `json:"factor,omitempty"`
	// Relative says that moves are fractions of the spot, and not in the factor's own units.
	Relative bool `json:"relative"`
	// Moves are the moves of the spot.
	Moves wire.Vector `json:"moves"`
	// Exact is the profit by repricing at each move; absent when only Greeks are given.
	Exact wire.Vector `json:"exact,omitempty"`
	// Quadratic is the profit by delta, gamma and theta at each move.
	Quadratic wire.Vector `json:"quadratic"`
	// StressMoves are the moves of the spot across the stress grid.
	StressMoves wire.Vector `json:"stressMoves,omitempty"`
	// StressVols are the changes of volatility down the stress grid, in points.
	StressVols wire.Vector `json:"stressVols,omitempty"`
	// Stress is the profit by repricing: a row for each change of volatility.
	Stress []wire.Vector `json:"stress,omitempty"`
}

// Profiles moves all the prices together, where there are several, and then each of the riskiest alone.
func (f *Forecaster) Profiles(greeks instrument.Greeks) []BookProfile {
	var prices []int
	hasPrices := slices.ContainsFunc(f.Market.Factors, func(factor market.Factor) bool { return factor.Class == market.Price })
	reach, risk := linear.Times(f.Portfolio.Units, f.Window().Normal().Deviations), make([]float64, len(greeks.Delta))
	for i, factor := range f.Market.Factors {
		reach[i] *= profileDeviations * math.Sqrt(float64(f.simulation.Horizon))
		risk[i] = reach[i] * (math.Abs(greeks.Delta[i]) + reach[i]*math.Abs(greeks.Gamma[i][i])/4)
		if factor.Class == market.Price || factor.Class != market.Volatility && !hasPrices {
			prices = append(prices, i)
		}
	}
	var profiles []BookProfile
	if len(prices) > 1 && f.allPositive(prices) {
		profiles = append(profiles, f.profile(prices, reach))
	}
	slices.SortStableFunc(prices, func(i, j int) int { return cmp.Compare(risk[j], risk[i]) })
	for _, i := range prices[:min(len(prices), mostProfiles)] {
		p := f.profile([]int{i}, reach)
		p.Factor = f.Market.Factors[i].Name
		profiles = append(profiles, p)
	}
	return profiles
}

func (f *Forecaster) allPositive(factors []int) bool {
	return !slices.ContainsFunc(factors, func(i int) bool { return !(f.Portfolio.Spots[i] > 0) })
}

func (f *Forecaster) profile(factors []int, reach []float64) BookProfile {
	p := BookProfile{Relative: f.allPositive(factors), Moves: make([]float64, profilePoints)}
	units, width := make([]float64, len(f.Portfolio.Spots)), 0.0
	for _, i := range factors {
		units[i] = 1
		if p.Relative {
			units[i] = f.Portfolio.Spots[i]
		}
		width += reach[i] / units[i] / float64(len(factors))
	}
	if p.Relative {
		width = min(width, 1)
	}
	for k := range p.Moves {
		p.Moves[k] = width * (2*float64(k)/(profilePoints-1) - 1)
	}
	at := func(held *Portfolio, moves []float64) []float64 {
		out := make([]float64, len(moves))
		held.Profits(out, &market.Moves{State: held.State, Shifts: outer(units, moves)})
		return out
	}
	p.Quadratic = at(f.Portfolio.to(byGreeks), p.Moves)
	if f.Positions == 0 {
		return p
	}
	if p.Exact = at(f.Portfolio, p.Moves); p.Relative {
		p.StressMoves, p.StressVols = slices.Clone(stressMoves), slices.Clone(stressVols)
		for _, points := range stressVols {
			p.Stress = append(p.Stress, at(f.Portfolio.Map(f.Portfolio.State, func(i instrument.Instrument) instrument.Instrument {
				if units[i.Underlying()] == 0 {
					return i
				}
				return instrument.WithVolShift(i, points)
			}), stressMoves))
		}
	}
	return p
}

func outer(column, row []float64) linear.Matrix {
	m := linear.New(len(column), len(row))
	for i, x := range column {
		linear.AddScaled(m[i], x, row)
	}
	return m
}
