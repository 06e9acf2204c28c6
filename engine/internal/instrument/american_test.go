package instrument

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// byTree is a binomial tree whose last step is by Black-Scholes, extrapolated from two sizes.
func byTree(c contract, spot float64) float64 {
	tree := func(steps int) float64 {
		last := c
		last.years /= float64(steps)
		up := math.Exp(c.vol * math.Sqrt(last.years))
		chance, discount := (math.Exp((c.rate-c.yield)*last.years)-1/up)/(up-1/up), math.Exp(-c.rate*last.years)
		values := make([]float64, steps)
		for i := steps - 1; i >= 0; i-- {
			for j, price := 0, spot*math.Pow(up, float64(-i)); j <= i; j, price = j+1, price*up*up {
				if i == steps-1 {
					values[j] = last.quote(price).Price
				} else {
					values[j] = discount * (chance*values[j+1] + (1-chance)*values[j])
				}
				if now := c.side * (price - c.strike); now > values[j] {
					values[j] = now
				}
			}
		}
		return values[0]
	}
	return 2*tree(1600) - tree(800)
}

func earlyContracts(count int) (contracts []contract) {
	for _, c := range randomContracts(count) {
		if rate, _ := c.asPut(); c.paysToExercise() && rate >= 0 {
			contracts = append(contracts, c)
		}
	}
	return append(contracts, contract{side: 1, strike: 95, years: 1, vol: 0.2, rate: -0.02}, contract{side: -1, strike: 101, years: 0.02, vol: 0.08, rate: 0.1})
}

func TestAmericanPricesAreThoseOfATree(t *testing.T) {
	for _, c := range earlyContracts(12) {
		lawtest.Near(t, "price", c.americanQuote(100).Price, byTree(c, 100), 1e-5*c.strike)
	}
	// Andersen, Lake and Offengenden, "High-Performance American Option Pricing", give a premium of 0.106952702747.
	c := contract{side: -1, strike: 100, years: 1, vol: 0.25, rate: 0.05, yield: 0.05}
	lawtest.Near(t, "the published premium", c.americanQuote(100).Price-c.quote(100).Price, 0.106952702747, 1e-5)
}

func TestAnAmericanPriceImpliesItsVol(t *testing.T) {
	for _, c := range earlyContracts(12) {
		lawtest.Near(t, "vol", c.americanVol(100, c.americanQuote(100).Price), c.vol, 1e-7)
	}
	o := option{contract: contract{side: -1, strike: 150, years: 1, rate: 0.05}, spot: 100, early: true}
	if o.breach(50) == "" || o.breach(49) == "" || o.breach(51) != "" {
		t.Errorf("at the exercise value: %q", o.breach(50))
	}
}

func TestThePremiumTableHoldsFarFromToday(t *testing.T) {
	rng := numeric.Stream(5)
	for _, c := range earlyContracts(30) {
		table := newPremiumTable(c, 100)
		for range 40 {
			moved, log := c, c.vol*math.Sqrt(c.years)*rng.NormFloat64()
			moved.vol *= math.Exp(0.6 * rng.NormFloat64())
			spot := 100 * math.Exp(log)
			price := []float64{moved.quote(spot).Price}
			table.add(price, []float64{spot}, []float64{log}, []float64{moved.vol - c.vol}, []float64{0}, true, 0)
			lawtest.Near(t, "price", price[0], moved.americanPrice(c.early().at(moved.vol, exactSweeps), spot), 5e-5*max(c.strike, c.side*spot))
		}
	}
}
