package instrument

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

func randomContracts(count int) []contract {
	rng := numeric.Stream(3)
	contracts := make([]contract, count)
	for i := range contracts {
		contracts[i] = contract{
			side: float64(2*(i%2) - 1), strike: 85 + 30*rng.Float64(), years: 0.1 + 2*rng.Float64(),
			vol: 0.15 + 0.6*rng.Float64(), rate: 0.1*rng.Float64() - 0.02, yield: 0.05 * rng.Float64(),
		}
	}
	return contracts
}

func TestPriceIsTheDiscountedMeanPayoff(t *testing.T) {
	const spot, step = 100, 1e-3
	for _, c := range randomContracts(10) {
		mean := 0.0
		for z := -9.0; z < 11; z += step {
			final := spot * math.Exp((c.rate-c.yield-c.vol*c.vol/2)*c.years+c.vol*math.Sqrt(c.years)*z)
			mean += step * law.Normal{}.Density(z) * max(c.side*(final-c.strike), 0)
		}
		lawtest.Near(t, "price", c.quote(spot).Price, math.Exp(-c.rate*c.years)*mean, 1e-5)
	}
}

func TestGreeksAreTheSlopesOfThePrice(t *testing.T) {
	const h = 0.01
	for _, c := range randomContracts(20) {
		price := func(spot, points, years float64) float64 {
			moved := c
			moved.vol, moved.years = c.vol+points*point, c.years-years
			return moved.quote(100 + spot).Price
		}
		q := c.quote(100)
		lawtest.Near(t, "delta", q.Delta, (price(h, 0, 0)-price(-h, 0, 0))/(2*h), 1e-6)
		lawtest.Near(t, "gamma", q.Gamma, (price(h, 0, 0)-2*q.Price+price(-h, 0, 0))/(h*h), 1e-7)
		lawtest.Near(t, "vega", q.Vega, (price(0, h, 0)-price(0, -h, 0))/(2*h), 1e-6)
		lawtest.Near(t, "volga", q.Volga, (price(0, h, 0)-2*q.Price+price(0, -h, 0))/(h*h), 1e-7)
		lawtest.Near(t, "vanna", q.Vanna, (price(h, h, 0)-price(h, -h, 0)-price(-h, h, 0)+price(-h, -h, 0))/(4*h*h), 1e-7)
		lawtest.Near(t, "theta", q.Theta, (price(0, 0, 1e-6)-price(0, 0, -1e-6))/2e-6, 1e-6)
	}
}

func TestPricesGiveBackTheirVolAndRate(t *testing.T) {
	for _, c := range randomContracts(40) {
		price, twin := c.quote(100).Price, c
		twin.side, twin.vol = -c.side, 1.1*c.vol
		lawtest.Near(t, "implied vol", c.impliedVol(100, price), c.vol, 1e-10)
		rate, ok := impliedRate(100, [2]contract{c, twin}, [2]float64{price, twin.quote(100).Price})
		if !ok || math.Abs(rate-c.rate) > 1e-9 {
			t.Errorf("%+v implies a rate of %g", c, rate)
		}
	}
}

func TestBatchFunctionsMatchTheLibrary(t *testing.T) {
	xs := []float64{-1e12, 1e12}
	for x := -10.0; x < 10; x += 0.00137 {
		xs = append(xs, x)
	}
	for _, x := range xs {
		first, second := vector.Lanes(law.NormalCDFs(vector.Of(x, 1-x)))
		lawtest.Near(t, "Φ", first, law.Normal{}.CDF(x), 1e-13)
		lawtest.Near(t, "Φ", second, law.Normal{}.CDF(1-x), 1e-13)
		lawtest.Near(t, "φ", law.QuickNormalDensity(x), law.Normal{}.Density(x), 1e-10)
	}
}

func TestRepricingMatchesThePlainFormula(t *testing.T) {
	const elapsed = 0.3 // past the expiry of some
	moves := linear.Matrix{{0, -150, -30, -1, 2, 80, 5}, {0, 1, 12, -3, -200, 4, 0}}
	state := &market.State{Spots: []float64{100, 20}, Units: []float64{1, 1}, Elapsed: elapsed}
	for i, c := range randomContracts(30) {
		o, got := &option{contract: c, spot: 100, volScale: 1, volFactor: 1 - 2*(i/2%2)}, make([]float64, moves.Columns())
		o.On(state).Profits(got, state.Move(moves))
		for k := range got {
			later, spot := c, max(100+moves[0][k], 0)
			later.years -= elapsed
			if o.volFactor > 0 {
				later.vol = max(c.vol+moves[1][k]/100, 0)
			}
			want := later.quote(spot).Price
			if later.years <= 0 {
				want = max(c.side*(spot-c.strike), 0)
			}
			lawtest.Near(t, "profit", got[k], want-c.quote(100).Price, 1e-10)
		}
	}
}
