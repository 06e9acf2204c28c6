package instrument

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const (
	par          = 100
	mostCoupon   = 0.5
	mostBondDays = 200 * daysPerYear
	// seriesReach bounds periods × the relative change of 1 + y/f. Within it, the series of a price is good to 1e-12.
	seriesReach = 0.2
)

// bond is 100 of face with fixed coupons, priced by one yield. No time passes for it.
type bond struct {
	// coupon is paid so many more times, first after a part of a period.
	coupon, frequency, first float64
	coupons                  int
	// growth is 1 + y/f today, and spread the part of y that the curve does not give, in points.
	growth, spread float64
	price          float64
	// drivers give the yield's move, in points, from the factors'.
	drivers []Term
	// series is the profit's, in the relative change of growth, from the first power.
	series [8]float64
}

func checkBond(l *Leg) *fault.Error {
	p := &l.Position
	expiry := p.Expiry
	p.clearOptionTerms()
	p.Expiry, p.Frequency, p.Proxy = expiry, cmp.Or(p.Frequency, 2), ""
	switch _, dated := table.ParseDay(p.Expiry); {
	case p.Expiry == "":
		return l.refuse("needs its maturity, as its expiry.")
	case !dated:
		return l.refuse("has the maturity %q. Write it as YYYY-MM-DD.", p.Expiry)
	case p.Coupon < 0:
		return l.refuse("has a coupon of %s. Give a fraction from 0, such as 0.04.", plain(p.Coupon))
	case p.Coupon >= mostCoupon:
		return l.refuse("has a coupon of %s. Give a fraction: %s for %s%%.", plain(p.Coupon), plain(p.Coupon/100), plain(p.Coupon))
	case p.Frequency < 0 || 12%p.Frequency != 0:
		return l.refuse("has %d coupons a year. Give 1, 2, 3, 4, 6 or 12.", p.Frequency)
	}
	return nil
}

// findBond needs only the two tenors around its maturity.
func findBond(l *Leg, offer *market.Offer) *Trouble {
	p := &l.Position
	currency, _, _ := market.CurrencyOf(p.Currency)
	curve := offer.Curve(currency)
	if curve == nil {
		return &Trouble{NoCurve, currency, l.refuse("needs a yield curve%s. Add yields with names such as DGS10 or y10, or name them in {yieldCurves}.", inCurrency(currency))}
	}
	today, _ := table.ParseDay(offer.AsOf)
	maturity, _ := table.ParseDay(p.Expiry)
	l.tenors = curve.Around(float64(maturity-today) / daysPerYear)
	for i, tenor := range l.tenors {
		l.needs[[]role{underlying, longerTenor}[i]] = market.Need{Name: tenor.Series, Class: market.InterestRate}
	}
	return l.findSeries(offer, creditSpread, market.InterestRate, &p.SpreadSeries)
}

func inCurrency(currency string) string {
	if currency == "" {
		return ""
	}
	return " in " + currency
}

func priceBond(l *Leg, at Pricing) *fault.Error {
	p := &l.Position
	today, maturity, err := l.term(at, "matured")
	if err != nil {
		return err
	}
	if maturity-today > mostBondDays {
		return l.refuse("matures in over 200 years. Check its expiry.")
	}
	b := &bond{coupon: par * p.Coupon / float64(p.Frequency), frequency: float64(p.Frequency), drivers: []Term{{I: l.factors[underlying], Weight: 1}}}
	b.coupons, b.first = schedule(today, maturity, p.Frequency)
	if len(l.tenors) == 2 {
		share := min(max((float64(maturity-today)/daysPerYear-l.tenors[0].Years)/(l.tenors[1].Years-l.tenors[0].Years), 0), 1)
		b.drivers = []Term{{I: l.factors[underlying], Weight: 1 - share}, {I: l.factors[longerTenor], Weight: share}}
	}
	curve := 0.0
	for _, d := range b.drivers {
		curve += d.Weight * at.Spots[d.I]
	}
	if b.growth = 1 + curve/100/b.frequency; p.Price > 0 {
		const least, most = 0.5, 3
		excess := func(growth float64) float64 { return b.priceAt(growth) - p.Price - b.coupon*(1-b.first) }
		if !(excess(least) > 0 && excess(most) < 0) || p.Price < 2 && b.coupon > 0 {
			return l.refuse("has a price of %s, which no likely yield gives. Give it clean and per 100 of face, such as 96.5.", plain(p.Price))
		}
		b.growth = numeric.Root(excess, least, most, 1e-15)
	}
	if b.spread = 100*b.frequency*(b.growth-1) - curve; l.factors[creditSpread] >= 0 {
		b.drivers = append(b.drivers, Term{I: l.factors[creditSpread], Weight: 1})
	}
	b.expand()
	slope, curvature := b.perPoint()
	l.Instrument, l.Quote, l.Size = b, Quote{Price: b.price, Delta: slope, Gamma: 2 * curvature}, l.Size/par
	return nil
}

// schedule counts coupon dates back from maturity, and gives the share of the current period that is left. Month ends stay month ends.
func schedule(today, maturity, frequency int) (coupons int, left float64) {
	const day = 86400
	end := time.Unix(int64(maturity)*day, 0).UTC()
	year, month, date := end.Date()
	if end.AddDate(0, 0, 1).Day() == 1 {
		date = 31
	}
	back := func(periods int) int {
		last := time.Date(year, month+time.Month(1-periods*12/frequency), 0, 0, 0, 0, 0, time.UTC)
		return int(last.Unix()/day) - max(last.Day()-date, 0)
	}
	for coupons = max((maturity-today)*frequency/366, 1); back(coupons) > today; {
		coupons++
	}
	return coupons, float64(back(coupons-1)-today) / float64(back(coupons-1)-back(coupons))
}

// priceAt is the dirty price at a growth of 1 + y/f.
func (b *bond) priceAt(growth float64) float64 {
	worth := par + b.coupon
	for range b.coupons - 1 {
		worth = b.coupon + worth/growth
	}
	return worth * math.Pow(growth, -b.first)
}

// expand sums each payment's binomial series of (1 + u)^−t.
func (b *bond) expand() {
	b.price = b.priceAt(b.growth)
	discount := math.Pow(b.growth, -b.first)
	for k := range b.coupons {
		term := b.coupon * discount
		if k == b.coupons-1 {
			term += par * discount
		}
		for j := range b.series {
			term *= -(b.first + float64(k+j)) / float64(j+1)
			b.series[j] += term
		}
		discount /= b.growth
	}
}

// perPoint gives the first two terms of the profit in the yield's move.
func (b *bond) perPoint() (slope, curvature float64) {
	u := 1 / (100 * b.frequency * b.growth)
	return b.series[0] * u, b.series[1] * u * u
}

func (b *bond) Underlying() int { return b.drivers[0].I }

func (b *bond) Expansion() *Expansion {
	e := &Expansion{Approximate: true}
	slope, curvature := b.perPoint()
	for _, d := range b.drivers {
		e.AddLinear(d.I, slope*d.Weight)
		for _, other := range b.drivers {
			e.AddSquare(d.I, other.I, curvature*d.Weight*other.Weight)
		}
	}
	return e
}

func (b *bond) Profits(out []float64, moves *market.Moves) {
	clear(out)
	for _, d := range b.drivers {
		linear.AddScaled(out, d.Weight/(100*b.frequency*b.growth), moves.Shifts[d.I])
	}
	for rest := b.bySeries(out); len(rest) > 0; rest = b.bySeries(rest[1:]) {
		rest[0] = b.priceAt(max(b.growth*(1+rest[0]), 0.5)) - b.price
	}
}

// bySeries turns relative changes into profits until it meets one that is out of reach, and returns the rest.
//
//go:noinline
func (b *bond) bySeries(us []float64) []float64 {
	s, reach := b.series, seriesReach/float64(b.coupons+len(b.series)/2)
	for k, u := range us {
		if math.Abs(u) > reach {
			return us[k:]
		}
		u2 := u * u
		us[k] = u * (s[0] + u*s[1] + u2*(s[2]+u*s[3]) + u2*u2*(s[4]+u*s[5]+u2*(s[6]+u*s[7])))
	}
	return nil
}

// Yield returns a bond's, as a fraction, with the part of it that is over the curve; ok is false for any other leg.
func (l *Leg) Yield() (yield, spread float64, ok bool) {
	if b, isBond := l.local.(*bond); isBond {
		return b.frequency * (b.growth - 1), b.spread / 100, true
	}
	return 0, 0, false
}

// Tenors returns the points of a curve that a bond needs.
func (l *Leg) Tenors() []market.Tenor { return slices.Clip(l.tenors) }
