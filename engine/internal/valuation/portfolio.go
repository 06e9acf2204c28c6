// Package valuation takes holdings through a source of scenarios to profits, a law and each position's part in it.
// Closed forms are its fast way where they exist. It knows nothing of requests.
package valuation

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// Portfolio is so many units of each of some instruments, on one day.
type Portfolio struct {
	*market.State
	Instruments []instrument.Instrument
	Sizes       []float64

	// order brings the instruments on one underlying together. It is nil if they are all expansions, which are valued as their sum.
	order []int
	sum   *instrument.Expansion
	seen  [byRepricing + 1]*Portfolio
	// gains, if not nil, keeps the largest profit that each holding has made in Profits.
	gains []float64
}

// NewPortfolio takes instruments that are priced in that state.
func NewPortfolio(state *market.State, instruments []instrument.Instrument, sizes []float64) *Portfolio {
	p := &Portfolio{State: state, Instruments: instruments, Sizes: sizes}
	if slices.ContainsFunc(instruments, func(i instrument.Instrument) bool { _, ok := i.(*instrument.Expansion); return !ok }) {
		p.order = upTo(len(instruments))
		slices.SortStableFunc(p.order, func(i, j int) int { return cmp.Compare(instruments[i].Underlying(), instruments[j].Underlying()) })
	}
	return p
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// Resized holds the same instruments in other amounts.
func (p *Portfolio) Resized(sizes []float64) *Portfolio {
	return &Portfolio{State: p.State, Instruments: p.Instruments, Sizes: sizes, order: p.order}
}

// Map holds the same amounts of other instruments.
func (p *Portfolio) Map(state *market.State, change func(instrument.Instrument) instrument.Instrument) *Portfolio {
	changed := make([]instrument.Instrument, len(p.Instruments))
	for k, i := range p.Instruments {
		changed[k] = change(i)
	}
	return NewPortfolio(state, changed, p.Sizes)
}

// Profits writes the whole portfolio's profit in each scenario.
func (p *Portfolio) Profits(out []float64, moves *market.Moves) {
	if p.order == nil {
		p.Expansion().Profits(out, moves)
		return
	}
	clear(out)
	p.each(moves, func(k int, profits []float64) {
		if p.gains == nil {
			linear.AddScaled(out, p.Sizes[k], profits)
		} else {
			p.gains[k] = addWatching(out, p.Sizes[k], profits, p.gains[k])
		}
	})
}

// watched is the same portfolio, keeping its gains.
func (p *Portfolio) watched() *Portfolio {
	if p.order == nil {
		return p
	}
	w := p.Resized(p.Sizes)
	w.gains = make([]float64, len(p.Sizes))
	return w
}

//go:noinline
func addWatching(out []float64, size float64, profits []float64, gain float64) float64 {
	vector.Map(out, profits, profits, func(out, profits, _ []vector.Pair) {
		size, gains := vector.Both(size), vector.Both(gain)
		for j, profit := range profits[:len(out)] {
			profit = profit.Mul(size)
			out[j], gains = out[j].Add(profit), vector.Max(gains, profit)
		}
		gain = vector.Greatest(gains)
	})
	return gain
}

// each visits the profits of one unit of each instrument. The slice is reused between visits.
func (p *Portfolio) each(moves *market.Moves, visit func(k int, profits []float64)) {
	p.eachOf(func(int) bool { return true }, moves, visit)
}

func (p *Portfolio) eachOf(wanted func(k int) bool, moves *market.Moves, visit func(k int, profits []float64)) {
	out := make([]float64, moves.Shifts.Columns())
	for k := range p.Instruments {
		if p.order != nil {
			k = p.order[k]
		}
		if wanted(k) {
			p.Instruments[k].Profits(out, moves)
			visit(k, out)
		}
	}
}

// Expansion is the whole portfolio's, with one term for each factor and each pair.
func (p *Portfolio) Expansion() *instrument.Expansion {
	if p.sum != nil {
		return p.sum
	}
	n := len(p.Spots)
	p.sum = &instrument.Expansion{}
	delta, squares := make([]float64, n), make(linear.Matrix, n)
	for k, i := range p.Instruments {
		e, size := i.Expansion(), p.Sizes[k]
		p.sum.Theta, p.sum.Approximate = p.sum.Theta+size*e.Theta, p.sum.Approximate || e.Approximate
		for _, t := range e.Linear {
			delta[t.I] += size * t.Weight
		}
		for _, t := range e.Square {
			row := max(t.I, t.J)
			if squares[row] == nil {
				squares[row] = make([]float64, row+1)
			}
			squares[row][min(t.I, t.J)] += size * t.Weight
		}
	}
	for i, row := range squares {
		p.sum.AddLinear(i, delta[i])
		for j, weight := range row {
			p.sum.AddSquare(i, j, weight)
		}
	}
	return p.sum
}

// Greeks writes that expansion out in full.
func (p *Portfolio) Greeks(factors []string) instrument.Greeks {
	e, n := p.Expansion(), len(factors)
	g := instrument.Greeks{Factors: factors, Delta: make([]float64, n), Gamma: linear.New(n, n), Theta: e.Theta}
	for _, t := range e.Linear {
		g.Delta[t.I] = t.Weight
	}
	for _, t := range e.Square {
		g.Gamma[t.I][t.J] += t.Weight
		g.Gamma[t.J][t.I] += t.Weight
	}
	return g
}

// exposures are the profits per unit of each factor's change. They tell the whole story of a linear portfolio.
func (p *Portfolio) exposures() (exposures []float64, isLinear bool) {
	e := p.Expansion()
	exposures = make([]float64, len(p.Spots))
	for _, t := range e.Linear {
		exposures[t.I] = t.Weight * p.Units[t.I]
	}
	return exposures, !e.Approximate && e.Square == nil && e.Theta == 0
}

// inSizes turns slopes in the exposures into slopes in the sizes.
func (p *Portfolio) inSizes(inExposures []float64) []float64 {
	slopes := make([]float64, len(p.Instruments))
	for k, i := range p.Instruments {
		for _, t := range i.Expansion().Linear {
			slopes[k] += t.Weight * p.Units[t.I] * inExposures[t.I]
		}
	}
	return slopes
}
