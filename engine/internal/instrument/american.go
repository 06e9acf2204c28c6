package instrument

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// leastEarlyVol is the volatility below which early exercise is valued as at that one.
const leastEarlyVol = 1e-4

// asPut gives the rate and yield of the put that a contract mirrors: a call on S at K is a put on K at S, with the two swapped.
func (c contract) asPut() (rate, yield float64) {
	if c.side > 0 {
		return c.yield, c.rate
	}
	return c.rate, c.yield
}

// paysToExercise reports whether an American option can be worth more than a European one.
func (c contract) paysToExercise() bool {
	rate, yield := c.asPut()
	return rate > 0 || yield < rate
}

func (c contract) early() *earlyPut {
	rate, yield := c.asPut()
	return newEarlyPut(c.years, rate, yield)
}

// americanPrice takes the boundary at the contract's own volatility.
func (c contract) americanPrice(b *boundary, spot float64) float64 {
	x, now := -c.side*math.Log(spot/c.strike), c.side*(spot-c.strike)
	if x <= b.today {
		return now
	}
	unit := c.strike
	if c.side > 0 {
		unit = spot
	}
	return max(c.quote(spot).Price+unit*b.premiumAt(x), now)
}

// americanQuote takes the Greeks by differences, and theta from the Black-Scholes equation.
func (c contract) americanQuote(spot float64) Quote {
	put := c.early()
	h := spot * min(c.vol*math.Sqrt(c.years), 1) / 200
	at := func(vol float64) (q Quote) {
		c := c
		c.vol = vol
		b := put.at(vol, exactSweeps)
		down, up := c.americanPrice(b, spot-h), c.americanPrice(b, spot+h)
		if q.Price = c.americanPrice(b, spot); q.Price == c.side*(spot-c.strike) {
			return Quote{Price: q.Price, Delta: c.side}
		}
		q.Delta, q.Gamma = (up-down)/(2*h), (up-2*q.Price+down)/(h*h)
		q.Theta = c.rate*q.Price - (c.rate-c.yield)*spot*q.Delta - vol*vol*spot*spot*q.Gamma/2
		return q
	}
	q, below, above := at(c.vol), at(0.99*c.vol), at(1.01*c.vol)
	points := 0.01 * c.vol / point
	q.Vega, q.Vanna, q.Volga = (above.Price-below.Price)/(2*points), (above.Delta-below.Delta)/(2*points), (above.Price-2*q.Price+below.Price)/(points*points)
	return q
}

// americanBounds returns the prices at no volatility and at an endless one.
func (c contract) americanBounds(spot float64) (low, high float64) {
	low, high = c.bounds(spot)
	// With no volatility the best time to exercise is now, at expiry, or when the yield on the stock has come to equal the interest on the strike.
	if turn := math.Log(c.rate*c.strike/(c.yield*spot)) / (c.rate - c.yield); turn > 0 && turn < c.years {
		c.years = turn
		then, _ := c.bounds(spot)
		low = max(low, then)
	}
	c.years = 0
	now, most := c.bounds(spot)
	return max(low, now+1e-9*c.strike), max(high, most)
}

// americanVol returns the volatility at which the option is worth a price strictly within its bounds.
func (c contract) americanVol(spot, price float64) float64 {
	put, most := c.early(), 50.0
	if _, high := c.bounds(spot); price < high {
		most = 1.001 * c.impliedVol(spot, price) // early exercise only adds to a price
	}
	excess := func(logVol float64) float64 {
		c.vol = math.Exp(logVol)
		return c.americanPrice(put.at(c.vol, exactSweeps), spot) - price
	}
	high := math.Log(most)
	low := high - 0.2
	for ; excess(low) > 0; low, high = low-1, low {
		if low < math.Log(leastEarlyVol) {
			return leastEarlyVol
		}
	}
	return math.Exp(numeric.Root(excess, low, high, 1e-9))
}

// american is an option that may be exercised early. In a scenario it is the European one, plus a premium from a table.
type american struct {
	*option
	table *premiumTable
}

// Profits implements Instrument. One that expires within the horizon is held until then.
func (a *american) Profits(out []float64, moves *market.Moves) {
	if a.rootYears == 0 {
		a.option.Profits(out, moves)
		return
	}
	if a.table == nil {
		later := a.contract
		later.years = a.rootYears * a.rootYears
		a.table = newPremiumTable(later, a.spot)
	}
	vols := moves.Room(0)
	points, unit := a.volMoves(vols, moves)
	a.reprice(out, moves, points, unit)
	if points != nil {
		linear.Rescale(vols, points, 0, unit)
	}
	a.table.add(out, moves.Levels(a.factor), moves.LogRatios(a.factor), vols, moves.Room(1), points != nil, a.today.Price)
}

func (a *american) withVolShift(points float64) Instrument {
	return &american{option: a.option.withVolShift(points).(*option)}
}
