package book

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// leastSpread stands in for σ√T at a volatility of zero, where the formula would divide by it.
const leastSpread = 1e-100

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
	scratch := linear.New(4, moves.Columns())
	prices, logs, out, spare := scratch[0], scratch[1], scratch[2], scratch[3]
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
				later.scores(out, spare, logs, leg.side, leg.vol)
			} else {
				later.scoresAtVols(out, spare, logs, leg.side, leg.vol, moves[leg.volFactor])
			}
			normalCDFs(out)
			normalCDFs(spare)
			later.profits(out, spare, prices, leg)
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

// scores writes ±d₁ and ±d₂.
//
//go:noinline
func (t *laterTerms) scores(d1, d2, logs []float64, side, vol float64) {
	d1, d2 = d1[:len(logs)], d2[:len(logs)]
	spread := max(vol*t.rootYears, leastSpread)
	scale, half, logMoneyness := side/spread, side*spread/2, t.logMoneyness
	for k, x := range logs {
		middle := (x + logMoneyness) * scale
		d1[k], d2[k] = middle+half, middle-half
	}
}

func (t *laterTerms) scoresAtVols(d1, d2, logs []float64, side, vol float64, volMoves []float64) {
	d1, d2, volMoves = d1[:len(logs)], d2[:len(logs)], volMoves[:len(logs)]
	for k, x := range logs {
		spread := (vol + point*volMoves[k]) * t.rootYears
		if spread < leastSpread {
			spread = leastSpread
		}
		middle := (x + t.logMoneyness) / spread
		d1[k], d2[k] = side*(middle+spread/2), side*(middle-spread/2)
	}
}

// profits turns Φ(±d₁), in place, into the leg's profit.
//
//go:noinline
func (t *laterTerms) profits(first, second, prices []float64, leg *Leg) {
	first, second = first[:len(prices)], second[:len(prices)]
	asset, cash, before := leg.Size*leg.side*t.carry, leg.Size*leg.side*t.cash, leg.Size*leg.Quote.Price
	for k, price := range prices {
		first[k] = asset*price*first[k] - cash*second[k] - before
	}
}
