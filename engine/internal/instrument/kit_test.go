package instrument

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

var kitLevels = map[string]float64{"ACME": 100, "VIX": 20, "y2": 4.2, "y10": 3.8, "BBB": 1.5, "GBPUSD": 1.25, "USDJPY": 150}

var kit = []Position{
	{Type: Stock, Underlying: "ACME"},
	{Type: Cash},
	{Type: Future, Underlying: "ACME", Multiplier: 50},
	{Type: DV01, Underlying: "y10"},
	{Type: Bond, Coupon: 0.045, Expiry: "2031-02-15", SpreadSeries: "BBB"},
	{Type: Bond, Expiry: "2054-05-15", Frequency: 1},
	{Type: Call, Underlying: "ACME", Strike: 105, Expiry: "2025-03-21", Vol: 0.3, Yield: 0.02},
	{Type: Put, Underlying: "ACME", Strike: 95, Expiry: "2024-09-20", Vol: 0.25, VolSeries: "VIX", VolDays: 30},
	{Type: Put, Underlying: "ACME", Strike: 108, Expiry: "2025-06-20", Vol: 0.25, VolSeries: "VIX", Style: American},
	{Type: Call, Underlying: "ACME", Strike: 95, Expiry: "2025-06-20", Vol: 0.2, Yield: 0.08, Style: American},
}

// pricedAt prices a position in pounds, at the kit's levels moved by some shifts and so many days later.
func pricedAt(t *testing.T, p Position, shifts map[string]float64, days int, elapsed float64) (*Leg, *market.State, []market.Factor) {
	t.Helper()
	data := &table.Table{}
	for _, name := range slices.Sorted(maps.Keys(kitLevels)) {
		data.Series = append(data.Series, table.Series{Name: name, Values: []float64{kitLevels[name]}})
	}
	curve := map[string]float64{"y2": 2, "y10": 10}
	offer, _ := market.NewOffer(data, market.Terms{Base: "GBP", AsOf: "2024-06-28", Curves: map[string]map[string]float64{"GBP": curve, "USD": curve, "JPY": curve}})
	legs, _ := Choose([]Position{p}, "", nil)
	legs[0].Find(offer)
	factors, state := Tie(legs), &market.State{Elapsed: elapsed}
	for _, f := range factors {
		state.Spots, state.Units = append(state.Spots, kitLevels[f.Name]+shifts[f.Name]), append(state.Units, 1)
	}
	if p.VolSeries != "" { // a price takes its volatility from the position
		legs[0].Position.Vol += shifts[p.VolSeries] * point * map[bool]float64{false: 1, true: math.Pow(30.0/84, 0.4)}[p.VolDays > 0]
	}
	today, _ := table.ParseDay("2024-06-28")
	if legs[0].Trouble == nil {
		legs[0].Price(Pricing{State: state, AsOf: table.FormatDay(today + days), Rate: 0.05, PeriodOf: func(int, int) int { return 0 }})
	}
	if legs[0].Trouble != nil {
		t.Fatal(legs[0].Trouble.Err)
	}
	return &legs[0], state, factors
}

// eachOfKit runs a test on every product: in the base currency, in another by a reciprocal, and in a third by a cross rate.
func eachOfKit(t *testing.T, test func(t *testing.T, p Position)) {
	for product := range products {
		if !slices.ContainsFunc(kit, func(p Position) bool { return p.Type == product }) {
			t.Errorf("the kit has no %s", product)
		}
	}
	for i, p := range kit {
		for _, p.Currency = range []string{"GBP", "GBp", "USD", "JPY"} {
			if p.Quantity = 100; p.Type != Cash || p.Currency[0] != 'G' {
				t.Run(fmt.Sprint(i, p.Type, p.Currency), func(t *testing.T) { test(t, p) })
			}
		}
	}
}

func profitOf(leg *Leg, i Instrument, state *market.State, factors []market.Factor, shifts map[string]float64) float64 {
	moves, out := linear.New(len(factors), 1), []float64{math.NaN()}
	for k, f := range factors {
		moves[k][0] = shifts[f.Name]
	}
	i.Profits(out, state.Move(moves))
	return leg.Size * out[0]
}

var kitMove = map[string]float64{"ACME": -4, "VIX": 3, "y2": 0.3, "y10": 0.2, "BBB": 0.1, "GBPUSD": 0.02, "USDJPY": -3}

func TestNoProfitWithoutAMove(t *testing.T) {
	eachOfKit(t, func(t *testing.T, p Position) {
		leg, state, factors := pricedAt(t, p, nil, 0, 0)
		lawtest.Near(t, "profit", profitOf(leg, leg.Instrument, state, factors, nil), 0, 1e-8)
	})
}

func TestALongAndAShortCancel(t *testing.T) {
	eachOfKit(t, func(t *testing.T, p Position) {
		long, state, factors := pricedAt(t, p, nil, 0, 1.0/252)
		p.Quantity = -p.Quantity
		short, _, _ := pricedAt(t, p, nil, 0, 1.0/252)
		gain := profitOf(long, long.Instrument, state, factors, kitMove)
		if gain == 0 || long.Value() != -short.Value() || gain != -profitOf(short, short.Instrument, state, factors, kitMove) {
			t.Errorf("the long makes %g, and is worth %g against %g", gain, long.Value(), short.Value())
		}
	})
}

func TestAProfitIsTheChangeInValue(t *testing.T) {
	eachOfKit(t, func(t *testing.T, p Position) {
		days, shifts := map[bool]int{true: 0, false: 3}[p.Type == Bond], maps.Clone(kitMove)
		shifts["BBB"] = 0 // its level is no part of a price
		leg, state, factors := pricedAt(t, p, nil, 0, float64(days)/365)
		after, _, _ := pricedAt(t, p, shifts, days, 0)
		want := after.Value() - leg.Value() + after.Rate*map[string]float64{Future: 100 * 50 * -4, DV01: 100 * -20}[p.Type]
		lawtest.Near(t, "profit", profitOf(leg, leg.Instrument, state, factors, shifts), want, 1e-8+map[bool]float64{true: 2e-5 * p.Strike * 100 * leg.Rate}[p.Style == American])
	})
}

func TestGreeksAreTheDifferencesOfProfits(t *testing.T) {
	eachOfKit(t, func(t *testing.T, p Position) {
		leg, state, factors := pricedAt(t, p, nil, 0, 0)
		tolerance := map[bool]float64{false: 2e-3, true: 3e-2}[p.Style == American]
		// Odd and even parts along each factor, and along all at once, pick out the first and the second derivatives.
		for _, only := range append(leg.Series(), "") {
			up, down := map[string]float64{}, map[string]float64{}
			for name, shift := range kitMove {
				if only == "" || name == only {
					up[name], down[name] = shift/4, -shift/4
				}
			}
			var odd, even [2]float64
			for k, i := range []Instrument{leg.Instrument.Expansion(), leg.Instrument} {
				rise, fall := profitOf(leg, i, state, factors, up), profitOf(leg, i, state, factors, down)
				odd[k], even[k] = rise-fall, rise+fall
			}
			lawtest.Near(t, "slope in "+only, odd[0], odd[1], tolerance*math.Abs(odd[1]))
			lawtest.Near(t, "curvature in "+only, even[0], even[1], tolerance*math.Abs(even[1])+1e-2*tolerance*math.Abs(odd[1]))
		}
		later, then, _ := pricedAt(t, p, nil, 0, 1.0/365)
		decay := profitOf(later, later.Instrument, then, factors, nil)
		lawtest.Near(t, "theta", profitOf(later, later.Instrument.Expansion(), then, factors, nil), decay, 0.01*math.Abs(decay))
	})
}

// The first is the example of a spreadsheet's PRICE function, whose 30/360 count is here that of actual days: 90/180 = 91/182.
func TestBondsHaveTheirTextbookPrices(t *testing.T) {
	day := func(date string) int { n, _ := table.ParseDay(date); return n }
	for _, c := range []struct {
		today, maturity string
		frequency, left int
		share           float64
	}{
		{"2008-02-14", "2017-11-15", 2, 20, 91.0 / 182}, {"2024-02-15", "2025-02-15", 2, 2, 1},
		{"2024-03-01", "2025-02-28", 2, 2, 183.0 / 184}, {"2024-03-01", "2024-08-30", 2, 1, 182.0 / 183}, {"2024-06-28", "2124-06-30", 4, 401, 2.0 / 91},
	} {
		if left, share := schedule(day(c.today), day(c.maturity), c.frequency); left != c.left || math.Abs(share-c.share) > 1e-15 {
			t.Errorf("%v has %d coupons, the first after %g", c, left, share)
		}
	}
	b := bond{coupon: 5.75 / 2, frequency: 2, first: 0.5, coupons: 20}
	lawtest.Near(t, "clean price", b.priceAt(1+0.065/2)-b.coupon/2, 94.63436, 5e-6)

	leg, state, factors := pricedAt(t, Position{Type: Bond, Currency: "GBP", Quantity: 1000, Coupon: 0.06, Expiry: "2034-06-28", Price: 100}, nil, 0, 0)
	yield, spread, _ := leg.Yield()
	lawtest.Near(t, "a par bond's yield", yield, 0.06, 1e-13)
	lawtest.Near(t, "its spread", spread, 0.022, 1e-13)
	for _, points := range []float64{-5, 0.5, 14} {
		y := (6 + points) / 200
		lawtest.Near(t, "the annuity formula", profitOf(leg, leg.Instrument, state, factors, map[string]float64{"y10": points}), 1000*(0.03/y-1)*(1-math.Pow(1+y, -20)), 1e-8)
	}
}
