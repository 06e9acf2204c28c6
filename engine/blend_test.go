package engine

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// plainShocks is the definition of one filter's part in the blend, step by step. It returns σₙ₊₁ and the shocks.
func plainShocks(changes []float64, omega, alpha, gamma, beta float64) (next float64, z []float64) {
	y := slices.Clone(changes)
	floats.AddConst(-stat.Mean(y, nil), y)
	s := stat.PopStdDev(y, nil)
	variance, deviations := omega+(alpha+gamma/2+beta)*s*s, []float64(nil)
	for _, x := range y {
		deviations = append(deviations, max(math.Sqrt(variance), 0.2*s))
		variance = omega + alpha*x*x + gamma*min(x, 0)*min(x, 0) + beta*variance
	}
	next = max(math.Sqrt(variance), 0.2*s)
	for t, x := range y {
		z = append(z, math.Copysign(min(math.Abs(x)/deviations[t], max(10, math.Abs(x)/next)), x))
	}
	floats.AddConst(-stat.Mean(z, nil), z)
	return next, z
}

// plainBlend averages the sorted profits of the two filters, and returns the 99% VaR and ES of a whole number of hundreds.
func plainBlend(t *testing.T, data *Table, changes []float64, profits func(next float64, z []float64, leverage float64) []float64) (valueAtRisk, shortfall float64) {
	t.Helper()
	p := must(t, Fit, FitRequest{History: History{Data: data}, Model: "blend"}).Params
	leverage := min(max(p["gamma"]/(2*p["alpha"]+p["gamma"]), 0), 1)
	next, z := plainShocks(changes, p["omega"], p["alpha"], p["gamma"], p["beta"])
	sum := slices.Sorted(slices.Values(profits(next, z, leverage)))
	next, z = plainShocks(changes, 0, 0.06, 0, 0.94)
	floats.Add(sum, slices.Sorted(slices.Values(profits(next, z, leverage))))
	tail := sum[:len(sum)/100]
	return -tail[len(tail)-1] / 2, -stat.Mean(tail, nil) / 2
}

var blendAt99 = Forecasting{Models: []string{"blend"}, Confidences: []float64{0.99}}

func TestTheBlendOfASeriesMatchesItsDefinition(t *testing.T) {
	stormy, pegged := stormyReturns(600, "a").Series[0].Values, stormyReturns(600, "a").Series[0].Values
	floats.Scale(1e-3, pegged[:590])
	pegged[590] = -0.15
	for _, returns := range [][]float64{stormy, pegged} {
		data := tableOf("returns", returns)
		wantVaR, wantES := plainBlend(t, data, returns, func(next float64, z []float64, _ float64) []float64 { return linear.Scaled(z, next) })
		row := must(t, Risk, RiskRequest{History: History{Data: data}, Forecasting: blendAt99}).Rows[0]
		lawtest.Near(t, "VaR", *row.VaR, wantVaR, 1e-9)
		lawtest.Near(t, "ES", *row.ES, wantES, 1e-9)
	}
}

func TestAssumedVolatilityMatchesItsDefinition(t *testing.T) {
	const n, days = 500, 60
	returns, prices := stormyReturns(n, "a").Series[0].Values, []float64{100}
	for i := range returns { // a fall raises the volatility more than a rise
		if i > 0 && returns[i-1] < 0 {
			returns[i] *= 1.4
		}
		prices = append(prices, prices[i]*(1+returns[i]))
	}
	data, spot := tableOf("prices", prices), prices[n]
	wantVaR, wantES := plainBlend(t, data, returns, func(next float64, z []float64, leverage float64) (profits []float64) {
		u := linear.Scaled(z, 1/stat.PopStdDev(z, nil))
		for k := 7; k <= 56; k += 7 {
			for day := range u {
				move := -0.045*leverage*u[day] + (0.03-0.018*leverage)*(math.Abs(u[day])-floats.Norm(u, 1)/n) - 0.045*u[(day+n-k)%n]
				later := blackScholesPut(spot*(1+next*z[day]), spot, 0.2*math.Exp(move*math.Pow(30.0/days, 0.4)), days/365.0-1.0/252)
				profits = append(profits, blackScholesPut(spot, spot, 0.2, days/365.0)-later)
			}
		}
		return profits
	})
	request := BookRiskRequest{History: History{Data: data}, Forecasting: blendAt99, OptionBook: OptionBook{
		AsOf: "2024-01-01", Book: []Position{{Underlying: "x", Type: "put", Quantity: -1, Strike: spot, Expiry: "2024-03-01", Vol: 0.2}},
	}}
	result := must(t, BookRisk, request)
	lawtest.Near(t, "VaR", *result.Rows[0].VaR, wantVaR, 1e-8)
	lawtest.Near(t, "ES", *result.Rows[0].ES, wantES, 1e-8)
	request.AssumeVol = new(false)
	if without := must(t, BookRisk, request); !result.warns("assumed-vol") || result.warns("no-vol-risk") || !without.warns("no-vol-risk") || *without.Rows[0].ES >= wantES {
		t.Errorf("with it %v, and without it %v", result.Warnings, without.Warnings)
	}
}

// Of a deep, long-dated put's profit nearly all is vega, so its risk scales as its volatility's moves do.
func TestVolDaysScaleTheSeriesToTheOptionsTenor(t *testing.T) {
	request := mixedBook()
	request.Book, request.Models = request.Book[2:], []string{"delta-normal"}
	plain := must(t, BookRisk, request).Greeks.Delta[1]
	request.Book[0].VolDays = 30
	lawtest.Near(t, "vega", must(t, BookRisk, request).Greeks.Delta[1], plain*math.Pow(30.0/49, 0.4), 1e-9)
}

// With shocks of ±1 the variance of every step is known: EWMA keeps it, and the pull changes nothing.
func TestBlendPathsOfACoinHaveTheBinomialLaw(t *testing.T) {
	rng, steps := numeric.Stream(7), slices.Repeat([]float64{1, -1}, 45)
	rng.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
	result := mustRiskOf(t, tableOf("pnl", steps), `{"models": ["blend", "plain-normal"], "confidences": [0.9], "horizon": 4, "paths": 100000}`)
	if warnsOf(result, "serial-dependence") || !warnsOf(result, "ewma-only") {
		t.Fatalf("warnings: %v", result.Warnings)
	}
	lawtest.Near(t, "VaR", *result.Rows[0].VaR, 2, 1e-9)
	lawtest.Near(t, "ES", *result.Rows[0].ES, 2+2*(1.0/16)/0.1, 0.05)
}

func TestDaysThatUndoEachOtherAreDrawnInRuns(t *testing.T) {
	rng, profits, before := numeric.Stream(4), make([]float64, 1000), 0.0
	for i := range profits {
		level := rng.NormFloat64()
		profits[i], before = level-before, level
	}
	result := mustRiskOf(t, tableOf("pnl", profits), `{"models": ["blend", "plain-normal"], "confidences": [0.99], "horizon": 5, "paths": 20000}`)
	lawtest.Near(t, "five days sum to the difference of two levels", *result.Rows[0].VaR, math.Sqrt2*normalVaR, 0.8)
	if w := result.Warnings[slices.IndexFunc(result.Warnings, func(w Warning) bool { return w.Code == "serial-dependence" })]; !slices.Equal(w.Models, []string{"plain-normal"}) {
		t.Errorf("the warning is for %v", w.Models)
	}
}

func TestTheBlendKeepsTheMeanOfASeriesOfLosses(t *testing.T) {
	losses := stormyReturns(500, "a").Series[0].Values
	floats.AddConst(50, losses)
	lawtest.Near(t, "VaR", *must(t, Risk, RiskRequest{History: History{Data: tableOf("losses", losses)}, Forecasting: blendAt99}).Rows[0].VaR, 50.05, 0.05)
}

func TestAPeggedHoldingAddsNothingAndIsNamed(t *testing.T) {
	data := bookHistory(2, 300, 5)
	data.Series[1].Values = slices.Repeat([]float64{7.8}, 301)
	both := mustRiskOf(t, data, `{"weights": {"s0": 1, "s1": 1}, "confidences": [0.99]}`)
	alone := must(t, Risk, RiskRequest{History: History{Data: data}, Holding: Holding{Series: []string{"s0"}}, Forecasting: blendAt99})
	if lead := both.Rows[len(both.Rows)-1]; !lead.Lead || *lead.VaR != *alone.Rows[0].VaR || !warnsOf(both, "stale-prices") {
		t.Errorf("got %+v, with %v", lead, both.Warnings)
	}
}

func TestTheLead(t *testing.T) {
	for request, want := range map[string]string{
		`{"confidences": [0.99]}`: "blend", `{"confidences": [0.999]}`: "evt", `{"confidences": [0.99], "models": ["normal", "gc-ml"]}`: "gc-ml",
		`{"confidences": [0.99], "models": ["lead"]}`: "blend", `{"confidences": [0.99], "models": ["lead"], "volatility": "ewma"}`: "gc-ml",
	} {
		rows := slices.DeleteFunc(mustRiskOf(t, stormyReturns(300, "a"), request).Rows, func(row RiskRow) bool { return !row.Lead })
		if len(rows) != 1 || rows[0].Model != want {
			t.Errorf("%s: got %+v", request, rows)
		}
	}
}

func TestTheBlendsContributionsAreTheMeansOfItsTwoTails(t *testing.T) {
	data := stormyReturns(500, "a", "b")
	var want [2]float64
	for _, ewma := range []bool{false, true} {
		var moves [2][]float64
		for i, series := range data.Series {
			p := must(t, Fit, FitRequest{History: History{Data: tableOf("returns", series.Values)}, Model: "blend"}).Params
			if ewma {
				p = map[string]float64{"alpha": 0.06, "beta": 0.94}
			}
			next, z := plainShocks(series.Values, p["omega"], p["alpha"], p["gamma"], p["beta"])
			moves[i] = linear.Scaled(z, next/2)
		}
		days := make([]int, 500)
		floats.Argsort(floats.AddTo(make([]float64, 500), moves[0], moves[1]), days)
		for _, day := range days[:5] {
			want[0], want[1] = want[0]-moves[0][day]/10, want[1]-moves[1][day]/10
		}
	}
	for i, part := range must(t, Risk, RiskRequest{History: History{Data: data}, Holding: Holding{Series: []string{"a", "b"}}, Forecasting: blendAt99}).Rows[0].Contributions {
		lawtest.Near(t, part.Series, *part.ES, want[i], 1e-9)
	}
}
