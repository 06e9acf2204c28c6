package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// nextVariance holds the published recursions, in the names of a fit's parameters.
var nextVariance = map[string]func(p map[string]float64, variance, z float64) float64{
	"egarch": func(p map[string]float64, variance, z float64) float64 {
		return math.Exp(p["omega"] + p["alpha"]*z + p["gamma"]*(math.Abs(z)-math.Sqrt(2/math.Pi)) + p["beta"]*math.Log(variance))
	},
	"aparch": func(p map[string]float64, variance, z float64) float64 {
		news := p["alpha"] * math.Pow(math.Abs(z)-p["gamma"]*z, p["delta"])
		return math.Pow(p["omega"]+(news+p["beta"])*math.Pow(variance, p["delta"]/2), 2/p["delta"])
	},
}

func leveragedProfits(n int) []float64 {
	p, rng := map[string]float64{"omega": 0.4, "alpha": -0.25, "gamma": 0.4, "beta": 0.9}, numeric.Stream(3)
	profits, variance := make([]float64, n), 50.0
	for t := range profits {
		z := rng.NormFloat64()
		profits[t], variance = math.Sqrt(variance)*z, nextVariance["egarch"](p, variance, z)
	}
	return profits
}

// The chance of a two-day loss is a normal one, averaged over the first day's shock.
func TestTwoDaysAheadFollowThePublishedRecursion(t *testing.T) {
	history := History{Data: tableOf("pnl", leveragedProfits(1500))}
	for name, next := range nextVariance {
		fitting := Fitting{Mean: "zero", Volatility: name}
		fit := must(t, Fit, FitRequest{History: history, Fitting: fitting, Model: "normal", Confidences: []float64{0.99}})
		risk := must(t, Risk, RiskRequest{
			History: history, Fitting: fitting, Forecasting: Forecasting{Models: []string{"normal"}, Confidences: []float64{0.99}, Horizon: 2},
		})
		deviation, normal, chance := *fit.Rows[0].VaR/normalVaR, law.Normal{}, 0.0
		for z := -8.0; z < 8; z += 0.01 {
			chance += 0.01 * normal.Density(z) * normal.CDF((-*risk.Rows[0].VaR-deviation*z)/math.Sqrt(next(fit.Params, deviation*deviation, z)))
		}
		lawtest.Near(t, name, chance, 0.01, 3*math.Sqrt(0.01*0.99/100_000))
	}
}

func TestPortfoliosAndBooksTakeEgarchAndAparch(t *testing.T) {
	for name := range nextVariance {
		for _, estimation := range []string{"moments", "joint"} {
			figures := func(volatility string) []float64 {
				portfolio, book := threeHoldings("mv-t"), worldBook("mv-normal")
				portfolio.Volatility, portfolio.Estimation, portfolio.Horizon, portfolio.Paths = volatility, estimation, 3, 4000
				book.Volatility, book.Paths = volatility, 4000
				return []float64{*must(t, Risk, portfolio).Rows[0].VaR, *must(t, BookRisk, book).Rows[0].VaR}
			}
			usual := figures("gjr")
			for i, figure := range figures(name) {
				if ratio := figure / usual[i]; ratio == 1 || !(ratio > 0.75 && ratio < 1.33) {
					t.Errorf("%s, %s: %v, where gjr gives %v", name, estimation, figure, usual[i])
				}
			}
		}
	}
}

func TestAnEgarchThatDoesNotForgetSaysSo(t *testing.T) {
	warned := 0
	for seed := range int64(30) {
		profits := changesOf(walk(100, seed), func(before, after float64) float64 { return after - before })
		fit := must(t, Fit, FitRequest{History: History{Data: tableOf("pnl", profits)}, Fitting: Fitting{Mean: "zero", Volatility: "egarch"}, Model: "normal"})
		last := func(variance float64) float64 {
			for _, e := range profits {
				variance = nextVariance["egarch"](fit.Params, variance, e/math.Sqrt(variance))
			}
			return variance
		}
		mean, deviation := numeric.MeanDeviation(profits)
		first := mean*mean + deviation*deviation
		growth := math.Abs(last(first*(1+1e-9))/last(first)-1) / 1e-9
		warns := slices.ContainsFunc(fit.Warnings, func(w Warning) bool { return w.Code == "unstable-filter" })
		if math.Abs(growth-1) > 1e-3 && warns != (growth > 1) {
			t.Errorf("seed %d: an error grows %v times, and the warning is %v", seed, growth, warns)
		}
		if warns {
			warned++
		}
	}
	if warned == 0 {
		t.Error("no history was short enough")
	}
}
