package book

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// leastSpread stands in for σ√T at a volatility of zero, where the formula would divide by it.
const leastSpread = 1e-9

// repricer values a book by pricing every position again at the horizon.
type repricer struct {
	legs  []Leg
	spots []float64
	// byFactor lists the legs on each underlying, which share its prices and their logarithms.
	byFactor [][]int
	later    []laterTerms
}

// laterTerms is what an option's price at the horizon needs that no scenario changes.
type laterTerms struct {
	rootYears, carry, cash, logMoneyness float64
}

func newRepricer(legs []Leg, spots []float64, elapsed float64) *repricer {
	r := &repricer{legs: legs, spots: spots, byFactor: make([][]int, len(spots)), later: make([]laterTerms, len(legs))}
	for i, leg := range legs {
		r.byFactor[leg.factor] = append(r.byFactor[leg.factor], i)
		if c := leg.contract; c.side != 0 && c.years > elapsed {
			c.years -= elapsed
			carry, cash := c.discounted(1)
			r.later[i] = laterTerms{math.Sqrt(c.years), carry, cash, math.Log(spots[leg.factor] * carry / cash)}
		}
	}
	return r
}

func (r *repricer) profit(out []float64, moves linear.Matrix) {
	clear(out)
	r.split(moves, func(_ int, profit []float64) { linear.AddScaled(out, 1, profit) })
}

func (r *repricer) split(moves linear.Matrix, visit func(part int, profit []float64)) {
	scratch := linear.New(3, moves.Columns())
	prices, logs, out := scratch[0], scratch[1], scratch[2]
	for factor, members := range r.byFactor {
		if len(members) == 0 {
			continue
		}
		movePrices(prices, r.spots[factor], moves[factor])
		logged := false
		for _, i := range members {
			leg, later := &r.legs[i], &r.later[i]
			if later.rootYears == 0 {
				leg.payoffs(out, prices)
				visit(i, out)
				continue
			}
			if !logged {
				logRatios(logs, prices, r.spots[factor])
				logged = true
			}
			if leg.volFactor < 0 {
				later.profits(out, prices, logs, leg)
			} else {
				later.profitsAtVols(out, prices, logs, moves[leg.volFactor], leg)
			}
			visit(i, out)
		}
	}
}

// The loops below are kept out of split: inlined there, they run at half the speed in WebAssembly.

// movePrices floors prices at zero, unless the spot is itself at or below it.
//
//go:noinline
func movePrices(prices []float64, spot float64, moves []float64) {
	prices = prices[:len(moves)]
	for k, move := range moves {
		price := spot + move
		if price < 0 && spot > 0 {
			price = 0
		}
		prices[k] = price
	}
}

// payoffs writes the profits of a stock, or of an option that has expired by the horizon.
//
//go:noinline
func (l *Leg) payoffs(out, prices []float64) {
	out = out[:len(prices)]
	side, strike, size, before := l.side, l.strike, l.Size, l.Quote.Price
	for k, worth := range prices {
		if side != 0 {
			if worth = side * (worth - strike); worth < 0 {
				worth = 0
			}
		}
		out[k] = size * (worth - before)
	}
}

// profits writes an option's profits at a fixed volatility.
//
//go:noinline
func (t *laterTerms) profits(out, prices, logs []float64, leg *Leg) {
	out, logs = out[:len(prices)], logs[:len(prices)]
	spread := max(leg.vol*t.rootYears, leastSpread)
	scale, half, logMoneyness := leg.side/spread, leg.side*spread/2, t.logMoneyness
	asset, cash, before := t.amounts(leg)
	for k, price := range prices {
		middle := (logs[k] + logMoneyness) * scale
		out[k] = asset*price*cdfIn(cdfCell(middle+half)) - cash*cdfIn(cdfCell(middle-half)) - before
	}
}

// profitsAtVols does the same where the volatility moves too.
//
//go:noinline
func (t *laterTerms) profitsAtVols(out, prices, logs, volMoves []float64, leg *Leg) {
	out, logs, volMoves = out[:len(prices)], logs[:len(prices)], volMoves[:len(prices)]
	side, spreadNow, perPoint, logMoneyness := leg.side, leg.vol*t.rootYears, point*t.rootYears, t.logMoneyness
	asset, cash, before := t.amounts(leg)
	for k, price := range prices {
		spread := spreadNow + perPoint*volMoves[k] - leastSpread
		spread = side * (leastSpread + (spread+math.Abs(spread))/2)
		middle := (logs[k] + logMoneyness) / spread
		out[k] = asset*price*cdfIn(cdfCell(middle+spread/2)) - cash*cdfIn(cdfCell(middle-spread/2)) - before
	}
}

// amounts returns the weights of S·Φ(±d₁) and Φ(±d₂) in a leg's value, and that value today.
func (t *laterTerms) amounts(leg *Leg) (asset, cash, before float64) {
	return leg.Size * leg.side * t.carry, leg.Size * leg.side * t.cash, leg.Size * leg.Quote.Price
}
