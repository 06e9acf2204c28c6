package book

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// Factor is a series that moves a book.
type Factor struct {
	Name string
	// Volatility marks a series in points that moves options' volatilities.
	Volatility bool
	// Changes are simple returns where Relative is set, and otherwise the moves themselves.
	Changes  []float64
	Relative bool
	// Levels has one more entry than Changes; nil for a series that came as changes.
	Levels []float64
	// Spot is today's level; NaN where there is none, and a return is then its own move.
	Spot float64
}

// Leg is a position made ready for pricing.
type Leg struct {
	// Position has its defaults and any implied volatility filled in. Line is its place in the request, from 1.
	Position Position
	Line     int
	Implied  bool
	// Size is quantity × multiplier, and Quote is that of one unit.
	Size  float64
	Quote Quote

	contract
	factor, volFactor int // volFactor is −1 where there is none
}

// Book is a set of positions, or of Greeks, with the history of its factors.
type Book struct {
	Factors []Factor
	// Legs is nil when only Greeks are known.
	Legs []Leg
	// GreeksAt gives the Greeks held after that many changes, if they are known, for a book without legs.
	GreeksAt func(day int) (Greeks, bool)
	// Horizon is in periods, and Elapsed is the same span in years.
	Horizon int
	Elapsed float64
}

// Len is the number of changes in the history.
func (b *Book) Len() int { return len(b.Factors[0].Changes) }

// Exposure is a book as it stands on one day.
type Exposure struct {
	Greeks Greeks

	book  *Book
	spots []float64
	// units turn each factor's change into its move.
	units     []float64
	expansion *expansion
	// exact is the repricer, or the expansion when only Greeks are known.
	exact valuer
}

// Today returns the book at today's spots, or nil if its Greeks are not known.
func (b *Book) Today() *Exposure {
	spots := make([]float64, len(b.Factors))
	for i, f := range b.Factors {
		spots[i] = f.Spot
	}
	return b.expose(b.Len(), spots, b.Legs)
}

// On returns the book as it would have stood after that many changes, each option struck again
// at today's moneyness, time to expiry and volatility. It is nil if that day's Greeks are not known.
func (b *Book) On(day int) *Exposure {
	spots := make([]float64, len(b.Factors))
	for i, f := range b.Factors {
		spots[i] = f.Spot
		if f.Levels != nil {
			spots[i] = f.Levels[day]
		}
	}
	var legs []Leg
	for _, leg := range b.Legs {
		if leg.side != 0 {
			leg.strike *= spots[leg.factor] / b.Factors[leg.factor].Spot
		}
		leg.Quote = leg.quote(spots[leg.factor])
		legs = append(legs, leg)
	}
	return b.expose(day, spots, legs)
}

func (b *Book) expose(day int, spots []float64, legs []Leg) *Exposure {
	e := &Exposure{book: b, spots: spots, units: make([]float64, len(spots)), expansion: &expansion{}}
	for i, f := range b.Factors {
		e.units[i] = 1
		if f.Relative && !math.IsNaN(spots[i]) {
			e.units[i] = spots[i]
		}
	}
	if legs != nil {
		e.addLegs(legs)
		e.exact = newRepricer(legs, spots, b.Elapsed)
	} else {
		greeks, known := b.GreeksAt(day)
		if !known {
			return nil
		}
		e.addGreeks(greeks)
		e.exact = e.expansion
	}
	whole := &e.expansion.polynomial
	whole.constant = e.Greeks.Theta * b.Elapsed
	for i, row := range e.Greeks.Gamma {
		e.Greeks.Factors = append(e.Greeks.Factors, b.Factors[i].Name)
		whole.addLinear(i, e.Greeks.Delta[i])
		whole.addSquare(i, i, row[i]/2)
		for j, gamma := range row[:i] {
			whole.addSquare(i, j, gamma)
		}
	}
	return e
}

// addLegs sums the Greeks, and makes each leg a part of the expansion.
func (e *Exposure) addLegs(legs []Leg) {
	delta, gamma := make([]float64, len(e.spots)), linear.New(len(e.spots), len(e.spots))
	for _, leg := range legs {
		q, s, v := leg.Quote, leg.factor, leg.volFactor
		part := polynomial{constant: leg.Size * q.Theta * e.book.Elapsed}
		part.addLinear(s, leg.Size*q.Delta)
		part.addSquare(s, s, leg.Size*q.Gamma/2)
		if v >= 0 {
			part.addLinear(v, leg.Size*q.Vega)
			part.addSquare(v, v, leg.Size*q.Volga/2)
			part.addSquare(s, v, leg.Size*q.Vanna)
		}
		for _, t := range part.linear {
			delta[t.i] += t.weight
		}
		for _, t := range part.square {
			gamma[t.i][t.j] += t.weight
			gamma[t.j][t.i] += t.weight
		}
		e.Greeks.Theta += leg.Size * q.Theta
		e.expansion.parts = append(e.expansion.parts, part)
	}
	e.Greeks.Delta, e.Greeks.Gamma = delta, gamma
}

// addGreeks makes each factor a part, with half of every cross term, and the passing of time a last part.
func (e *Exposure) addGreeks(g Greeks) {
	if len(g.Gamma) == 0 {
		g.Gamma = linear.New(len(g.Delta), len(g.Delta))
	}
	e.Greeks = Greeks{Delta: g.Delta, Gamma: g.Gamma, Theta: g.Theta}
	for i, row := range g.Gamma {
		var part polynomial
		part.addLinear(i, g.Delta[i])
		for j, gamma := range row {
			part.addSquare(i, j, gamma/2)
		}
		e.expansion.parts = append(e.expansion.parts, part)
	}
	e.expansion.parts = append(e.expansion.parts, polynomial{constant: g.Theta * e.book.Elapsed})
}

// scales turn each factor's change over one period into its move over the horizon, by the square-root rule.
func (e *Exposure) scales() []float64 {
	scales := make([]float64, len(e.units))
	linear.AddScaled(scales, math.Sqrt(float64(e.book.Horizon)), e.units)
	return scales
}

// pastMoves writes, for each start, the factors' moves over the horizon from there, at this day's levels.
func (e *Exposure) pastMoves(moves linear.Matrix, starts []int) {
	for i, f := range e.book.Factors {
		for k, start := range starts {
			total := 0.0
			for _, change := range f.Changes[start : start+e.book.Horizon] {
				if f.Relative {
					change *= 1 + total
				}
				total += change
			}
			moves[i][k] = total * e.units[i]
		}
	}
}

// Outcome is the profit that the book of one day went on to make over the horizon; NaN if its Greeks are not known.
func (b *Book) Outcome(day int) float64 {
	e := b.On(day)
	if e == nil {
		return math.NaN()
	}
	moves, profit := linear.New(len(b.Factors), 1), []float64{0}
	e.pastMoves(moves, []int{day})
	e.exact.profit(profit, moves)
	return profit[0]
}
