package instrument

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// point is one point of volatility, the unit of a volatility factor.
const point = 0.01

// contract is the terms of a European option under Black-Scholes-Merton.
type contract struct {
	side                            float64 // 1 for a call, −1 for a put
	strike, years, vol, rate, yield float64
}

// discounted returns today's worth of receiving the stock, and the strike, at expiry.
func (c contract) discounted(spot float64) (asset, cash float64) {
	return spot * math.Exp(-c.yield*c.years), c.strike * math.Exp(-c.rate*c.years)
}

func (c contract) quote(spot float64) Quote {
	asset, cash := c.discounted(spot)
	spread := c.vol * math.Sqrt(c.years)
	d1 := math.Log(asset/cash)/spread + spread/2
	d2 := d1 - spread
	normal := law.Normal{}
	assetLeg, cashLeg := c.side*asset*normal.CDF(c.side*d1), c.side*cash*normal.CDF(c.side*d2)
	peak := asset * normal.Density(d1)
	vega := peak * math.Sqrt(c.years)
	return Quote{
		Price: assetLeg - cashLeg,
		Delta: assetLeg / spot,
		Gamma: peak / (spot * spot * spread),
		Theta: c.yield*assetLeg - c.rate*cashLeg - peak*spread/(2*c.years),
		Vega:  vega * point,
		Vanna: -peak * d2 / (spot * c.vol) * point,
		Volga: vega * d1 * d2 / c.vol * point * point,
	}
}

// bounds returns the prices between which an option admits no arbitrage.
func (c contract) bounds(spot float64) (low, high float64) {
	asset, cash := c.discounted(spot)
	if c.side > 0 {
		return max(asset-cash, 0), asset
	}
	return max(cash-asset, 0), cash
}

// impliedVol returns the volatility at which the option is worth a price strictly within its bounds.
func (c contract) impliedVol(spot, price float64) float64 {
	const leastLog, mostLog = -30, 10
	return math.Exp(numeric.Root(func(logVol float64) float64 {
		c.vol = math.Exp(logVol)
		return c.quote(spot).Price - price
	}, leastLog, mostLog, 1e-14))
}

// impliedRate returns the rate that minimises the squared pricing errors of a call and a put, by Gauss-Newton steps.
// It fails where that rate is beyond ±100%.
func impliedRate(spot float64, pair [2]contract, prices [2]float64) (rate float64, ok bool) {
	for range 100 {
		var gradient, curvature float64
		for i, c := range pair {
			c.rate = rate
			q := c.quote(spot)
			rho := c.years * (spot*q.Delta - q.Price)
			gradient += rho * (q.Price - prices[i])
			curvature += rho * rho
		}
		step := min(max(gradient/curvature, -0.25), 0.25)
		rate -= step
		if math.Abs(step) < 1e-10 {
			return rate, math.Abs(rate) < mostRate
		}
	}
	return 0, false
}
