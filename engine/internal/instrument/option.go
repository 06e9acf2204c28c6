package instrument

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

const (
	mostVol      = 5
	daysPerYear  = 365
	assumedTenor = 30
	// leastSpread stands in for σ√T at a volatility of zero, where the formula would divide by it.
	leastSpread = 1e-9
)

// option is a call or a put. It is valued as a European one, unless it is part of an american.
type option struct {
	contract
	factor, volFactor int // volFactor is −1 where there is none
	spot              float64
	// early marks an American option that it can pay to exercise.
	early bool
	today Quote
	// volScale turns a move of its volatility series, or of an assumed 30-day volatility, into its own.
	volScale float64
	// expires is the period of the horizon in which it does so; 0 if it outlasts the horizon.
	expires int
	// These hold at the horizon in every scenario. rootYears is zero if the option has expired by then.
	rootYears, carry, cash, logMoneyness float64
}

func checkOption(l *Leg) *fault.Error {
	p := &l.Position
	p.Style = strings.ToLower(strings.TrimSpace(p.Style))
	switch _, dated := table.ParseDay(p.Expiry); {
	case p.Style != "" && p.Style != European && p.Style != American:
		return l.refuse("has the style %q. The choices are european and american.", p.Style)
	case p.Multiplier == 0 && strings.HasPrefix(p.Underlying, "/"): // brokers write a future so
		return l.refuse("needs a multiplier, as an option on a future: the money that one contract makes when its price rises by 1.")
	case p.Strike <= 0:
		return l.refuse("needs a strike above zero.")
	case p.Expiry == "":
		return l.refuse("needs an expiry date.")
	case !dated:
		return l.refuse("has the expiry %q. Write it as YYYY-MM-DD.", p.Expiry)
	case p.Vol < 0:
		return l.refuse("has a vol of %g. Give a fraction above zero, such as 0.25.", p.Vol)
	case p.Vol >= mostVol:
		return l.refuse("has a vol of %s, which is %s%% a year. Give a fraction: %s for %s%%.",
			plain(p.Vol), plain(100*p.Vol), plain(p.Vol/100), plain(p.Vol))
	case p.Vol == 0 && p.Price == 0:
		return l.refuse("has neither a vol nor a price. Give one of them.")
	case p.VolDays < 0:
		return l.refuse("has a volDays of %g. Give the tenor of its volatility series in days, such as 30.", p.VolDays)
	case math.Abs(p.Yield) >= mostRate:
		return l.refuse("has a yield of %s. Give a fraction: %s for %s%%.", plain(p.Yield), plain(p.Yield/100), plain(p.Yield))
	}
	return nil
}

func findOption(l *Leg, offer *market.Offer) *Trouble {
	return cmp.Or(l.findUnderlying(offer, market.Price), l.findSeries(offer, volatility, market.Volatility, &l.Position.VolSeries))
}

func priceOption(l *Leg, at Pricing) *fault.Error {
	p, spot := &l.Position, at.Spots[l.factors[underlying]]
	today, expiry, err := l.term(at, "expired")
	if err != nil {
		return err
	}
	if spot <= 0 {
		return fault.Field(fault.NonPositivePrice, "spots", nil,
			"%s cannot be priced at a spot of %s: Black-Scholes needs one above zero. Give it in {spots}.", l.name(), plain(spot))
	}
	o := option{factor: l.factors[underlying], volFactor: l.factors[volatility], spot: spot, volScale: 1, expires: at.PeriodOf(today, expiry)}
	if o.volFactor < 0 {
		o.volScale = tenorScale(assumedTenor, expiry-today)
	} else if p.VolDays > 0 {
		o.volScale = tenorScale(p.VolDays, expiry-today)
	}
	o.contract = contract{side: 1, strike: p.Strike, years: float64(expiry-today) / daysPerYear, vol: p.Vol, rate: at.Rate, yield: p.Yield}
	if p.Type == Put {
		o.side = -1
	}
	o.early = p.Style == American && o.paysToExercise()
	if rate, _ := o.asPut(); o.early && rate < 0 {
		return l.refuse("has a rate and a yield that are both below zero, where an American option has two exercise boundaries. Set its yield to 0, or its style to european.")
	}
	if p.Vol == 0 {
		if breach := o.breach(p.Price); breach != "" {
			return l.refuse("%s, so no volatility gives it. Check the price, the spot, the rate and the valuation date, or give a vol.", breach)
		}
		if o.early {
			o.vol = o.americanVol(spot, p.Price)
		} else {
			o.vol = o.impliedVol(spot, p.Price)
		}
		p.Vol, l.Implied = o.vol, true
	}
	l.Instrument = o.On(at.State)
	l.Quote = optionOf(l.Instrument).today
	return nil
}

// optionOf returns nil for any other instrument.
func optionOf(i Instrument) *option {
	if a, ok := i.(*american); ok {
		return a.option
	}
	o, _ := i.(*option)
	return o
}

// tenorScale is how much further the volatility of an option with so many days left moves than that of another tenor.
func tenorScale(tenor float64, days int) float64 { return math.Pow(tenor/float64(max(days, 7)), 0.4) }

// breach describes a price outside the no-arbitrage bounds.
func (o *option) breach(price float64) string {
	low, high := o.bounds(o.spot)
	if o.early {
		low, high = o.americanBounds(o.spot)
	}
	if now := o.side * (o.spot - o.strike); o.early && math.Abs(price-now) <= 1e-9*o.strike {
		return fmt.Sprintf("has a price of %s, which is what exercising it gives", plain(price))
	}
	if price <= low || price >= high {
		return fmt.Sprintf("has a price of %s, outside the no-arbitrage bounds of %.6g to %.6g at a spot of %.6g and a rate of %s",
			plain(price), low, high, o.spot, plain(o.rate))
	}
	return ""
}

func (o *option) Underlying() int { return o.factor }

// On strikes the option again at the same moneyness, time to expiry and volatility.
func (o *option) On(state *market.State) Instrument {
	n := &option{contract: o.contract, factor: o.factor, volFactor: o.volFactor, spot: state.Spots[o.factor], early: o.early, volScale: o.volScale, expires: o.expires}
	n.strike *= n.spot / o.spot
	if later := n.contract; later.years > state.Elapsed && o.expires == 0 {
		later.years -= state.Elapsed
		n.carry, n.cash = later.discounted(1)
		n.rootYears, n.logMoneyness = math.Sqrt(later.years), math.Log(n.spot*n.carry/n.cash)
	}
	if n.early {
		n.today = n.americanQuote(n.spot)
		return &american{option: n}
	}
	n.today = n.quote(n.spot)
	return n
}

// WithVolShift returns an instrument whose volatility at the horizon, if it has one, is so many points higher.
func WithVolShift(i Instrument, points float64) Instrument {
	if o, ok := i.(interface{ withVolShift(float64) Instrument }); ok {
		return o.withVolShift(points)
	}
	return i
}

func (o *option) withVolShift(points float64) Instrument {
	shifted := *o
	shifted.vol += points * point
	return &shifted
}

// HasVolatility reports whether an instrument's value depends on one.
func HasVolatility(i Instrument) bool {
	if c, ok := i.(converted); ok {
		i = c.Instrument
	}
	return optionOf(i) != nil
}

func (o *option) Expansion() *Expansion {
	q, e := o.today, &Expansion{Theta: o.today.Theta, Approximate: true}
	e.AddLinear(o.factor, q.Delta)
	e.AddSquare(o.factor, o.factor, q.Gamma/2)
	if v := o.volFactor; v >= 0 {
		e.AddLinear(v, q.Vega*o.volScale)
		e.AddSquare(v, v, q.Volga/2*o.volScale*o.volScale)
		e.AddSquare(o.factor, v, q.Vanna*o.volScale)
	}
	return e
}

func (o *option) Profits(out []float64, moves *market.Moves) {
	if earlier := moves.Earlier[o.expires]; earlier != nil {
		moves = earlier
	}
	if o.rootYears == 0 {
		o.payoffs(out, moves.Levels(o.factor))
		return
	}
	points, unit := o.volMoves(out, moves)
	o.reprice(out, moves, points, unit)
}

// volMoves returns the moves of its volatility, in some unit; nil if it stays. They may be written in room.
func (o *option) volMoves(room []float64, moves *market.Moves) (points []float64, unit float64) {
	switch {
	case o.volFactor >= 0:
		return moves.Shifts[o.volFactor], point * o.volScale
	case moves.Assumed != nil:
		growths(room, moves.Assumed[o.factor], o.volScale)
		return room, o.vol
	}
	return nil, 0
}

// reprice is the Black-Scholes formula, from σ√T and log(forward/strike)/σ√T in each scenario.
func (o *option) reprice(out []float64, moves *market.Moves, points []float64, unit float64) {
	logs, spreads := moves.LogRatios(o.factor), moves.Room(1)
	if points == nil {
		spread := o.side * max(o.vol*o.rootYears, leastSpread)
		linear.Fill(spreads, spread)
		linear.Rescale(out, logs, -o.logMoneyness, 1/spread)
	} else {
		o.movedSpreads(spreads, points, unit)
		o.middles(out, logs, spreads)
	}
	vector.Map(out, moves.Levels(o.factor), spreads, o.blackScholes)
}

// Needs lists the periods short of a horizon in which some of the legs expire, and marks the factors whose
// options have no volatility series; nil if there are none.
func Needs(legs []Leg, factors, horizon int) (expiries []int, bare []bool) {
	for _, o := range options(legs) {
		if o.expires > 0 && o.expires < horizon && !slices.Contains(expiries, o.expires) {
			expiries = append(expiries, o.expires)
		}
		if o.volFactor < 0 && o.rootYears > 0 {
			bare = append(bare, make([]bool, factors-len(bare))...)
			bare[o.factor] = true
		}
	}
	slices.Sort(expiries)
	return expiries, bare
}

// growths writes exp(scale·x) − 1, as the 16th power of a series: to 1e-13 for an exponent within ±1.
//
//go:noinline
func growths(out, xs []float64, scale float64) {
	vector.Map(out, xs, xs, func(out, xs, _ []vector.Pair) {
		scale, one := vector.Both(scale/16), vector.Both(1)
		c2, c3, c4, c5, c6, c7 := vector.Both(1.0/2), vector.Both(1.0/6), vector.Both(1.0/24), vector.Both(1.0/120), vector.Both(1.0/720), vector.Both(1.0/5040)
		for k, x := range xs[:len(out)] {
			x = x.Mul(scale)
			square := x.Mul(x)
			e := c7.Mul(x).Add(c6).Mul(square).Add(c5.Mul(x).Add(c4)).Mul(square).Add(c3.Mul(x).Add(c2)).Mul(square).Add(x).Add(one)
			e = e.Mul(e)
			e = e.Mul(e)
			e = e.Mul(e)
			out[k] = e.Mul(e).Sub(one)
		}
	})
}

//go:noinline
func (o *option) payoffs(out, prices []float64) {
	out = out[:len(prices)]
	side, strike, before := o.side, o.strike, o.today.Price
	for k, price := range prices {
		worth := side * (price - strike)
		out[k] = (worth+math.Abs(worth))/2 - before
	}
}

//go:noinline
func (o *option) movedSpreads(spreads, points []float64, unit float64) {
	vector.Map(spreads, points, points, func(spreads, points, _ []vector.Pair) {
		side, now, perPoint, least := vector.Both(o.side), vector.Both(o.vol*o.rootYears), vector.Both(unit*o.rootYears), vector.Both(leastSpread)
		for k, point := range points[:len(spreads)] {
			spreads[k] = side.Mul(vector.Max(now.Add(perPoint.Mul(point)), least))
		}
	})
}

//go:noinline
func (o *option) middles(out, logs, spreads []float64) {
	vector.Map(out, logs, spreads, func(out, logs, spreads []vector.Pair) {
		logMoneyness, spreads := vector.Both(o.logMoneyness), spreads[:len(out)]
		for k, log := range logs[:len(out)] {
			out[k] = log.Add(logMoneyness).Div(spreads[k])
		}
	})
}

// blackScholes turns each (d₁ + d₂)/2 into a profit. For a put, those and the spreads are negated.
//
//go:noinline
func (o *option) blackScholes(middles, prices, spreads []vector.Pair) {
	asset, cash, before, half := vector.Both(o.side*o.carry), vector.Both(o.side*o.cash), vector.Both(o.today.Price), vector.Both(0.5)
	prices, spreads = prices[:len(middles)], spreads[:len(middles)]
	for k, middle := range middles {
		apart := half.Mul(spreads[k])
		ofAsset := law.NormalCDFs(middle.Add(apart))
		ofCash := law.NormalCDFs(middle.Sub(apart))
		middles[k] = asset.Mul(prices[k]).Mul(ofAsset).Sub(cash.Mul(ofCash)).Sub(before)
	}
}
