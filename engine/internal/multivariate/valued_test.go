package multivariate_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	. "github.com/tailgauge/tailgauge/engine/internal/multivariate" //nolint:revive // the tests read as those inside the package do
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

func growing(growth market.Growth, assets []Asset, spec Spec, simulation scenario.Simulation) *valuation.Forecaster {
	h, weights := MarketOf(assets, growth)
	var exposures []instrument.Instrument
	for i := range weights {
		exposures = append(exposures, instrument.Exposure(i))
	}
	held := valuation.NewPortfolio(h.On(0, 1), exposures, weights)
	holdings := &valuation.Holdings{Market: h, On: func(int) *valuation.Portfolio { return held }, Profits: h.Window(0, h.Len()).Combine(weights), Growth: growth}
	return holdings.NewForecaster(nil, spec, simulation)
}

func forecaster(assets []Asset, spec Spec, simulation scenario.Simulation) *valuation.Forecaster {
	return growing(market.Additive, assets, spec, simulation)
}

func contributions(f *valuation.Forecaster, name string) (toVaR, toES []float64) {
	slopes := f.Value(name, f.Portfolio).Slopes([]float64{0.99})[0]
	return linear.Times(slopes.VaR, f.Portfolio.Sizes), linear.Times(slopes.ES, f.Portfolio.Sizes)
}

// drawsOf returns all of a model's scenarios, a row for each factor.
func drawsOf(f *valuation.Forecaster, name string) linear.Matrix {
	_, source, _ := f.Fits().Scenarios(name, f.Portfolio.Sizes)
	b := &scenario.Block{Changes: linear.New(len(f.Portfolio.Sizes), source.Len())}
	for n := range source.Len() {
		b.Numbers = append(b.Numbers, n)
	}
	source.Fill(b)
	return b.Changes
}

func riskOf(t *testing.T, forecast model.Forecast) law.Risk {
	t.Helper()
	if forecast.Law == nil || forecast.Failed {
		t.Fatalf("no forecast: %s", forecast.Reason)
	}
	return law.RiskOf(forecast.Law, 0.99)
}

func warns(forecast model.Forecast, code string) bool {
	return slices.ContainsFunc(forecast.Warnings(0.99), func(w fault.Warning) bool { return w.Code == code })
}

func everyModel() []string {
	return append(model.Names(Catalogue(), false), model.EVT, model.Historical, model.PlainHistorical)
}

func TestContributionsAddUpWhateverTheOrderAndScale(t *testing.T) {
	assets := FatMarket(400, 0.7, -0.2, 0.5)
	turned := []Asset{assets[2], assets[0], assets[1]}
	for i := range turned {
		turned[i].Changes = linear.Scaled(turned[i].Changes, 1<<20)
	}
	for variant, spec := range Variants() {
		f, other := forecaster(assets, spec, OneDay), forecaster(turned, spec, OneDay)
		for _, name := range everyModel() {
			what, forecast := variant+" "+name, f.Forecast(name)
			risk := riskOf(t, forecast)
			toVaR, toES := contributions(f, name)
			lawtest.Near(t, what+" VaR", floats.Sum(toVaR), risk.VaR, 1e-11)
			lawtest.Near(t, what+" ES", floats.Sum(toES), risk.ES, 1e-11)
			_, otherES := contributions(other, name)
			for k, i := range []int{2, 0, 1} {
				lawtest.Near(t, what+" reordered", otherES[k]/(1<<20), toES[i], 1e-8)
			}
		}
	}
}

func TestContributionsAreEulers(t *testing.T) {
	assets := FatMarket(400, 0.7, -0.2, 0.5)
	f := forecaster(assets, Usual(), OneDay)
	for _, name := range []string{Normal, Student, "gc-sum", "mgc", "copula-t", model.PlainHistorical} {
		toVaR, toES := contributions(f, name)
		for i := range assets {
			const h = 1e-6
			above, below := slices.Clone(f.Portfolio.Sizes), slices.Clone(f.Portfolio.Sizes)
			above[i], below[i] = above[i]*(1+h), below[i]*(1-h)
			high, low := riskOf(t, f.Value(name, f.Mix(above)).Forecast), riskOf(t, f.Value(name, f.Mix(below)).Forecast)
			lawtest.Near(t, name+" ES", toES[i], (high.ES-low.ES)/(2*h), 1e-8)
			if Has(name) && !Simulates(name, 1) {
				lawtest.Near(t, name+" VaR", toVaR[i], (high.VaR-low.VaR)/(2*h), 1e-8)
			}
		}
	}
}

func TestClosedFormsMatchTheirOwnDraws(t *testing.T) {
	f := forecaster(FatMarket(600, 0.7, -0.2, 0.5), Variants()["dcc"], scenario.Simulation{Horizon: 1, Paths: 200_000, Seed: 1})
	for _, name := range []string{Normal, Student, "gc-sum"} {
		paths := law.NewSimulated(drawsOf(f, name).Combine(f.Portfolio.Sizes))
		exact, drawn := riskOf(t, f.Forecast(name)), law.RiskOf(paths, 0.99)
		ofVaR, ofES := paths.StandardErrors(0.99)
		lawtest.Near(t, name+" VaR", drawn.VaR, exact.VaR, 3.5*ofVaR)
		lawtest.Near(t, name+" ES", drawn.ES, exact.ES, 3.5*ofES)
	}
}

func TestHorizonsOfIndependentNormalDays(t *testing.T) {
	spec := Usual()
	spec.Filter.Volatility, spec.Marginal = filter.ConstantVolatility, model.Normal
	assets := Filtered(dependence.NormalShocks(Equicorrelated(2, 0.5)), 2000, 1, -0.4)
	day := forecaster(assets, spec, OneDay).Forecast(Normal).Law.(law.Scaled)
	f := forecaster(assets, spec, scenario.Simulation{Horizon: 9, Paths: 40_000, Seed: 1, Stops: []int{4}})
	for _, name := range []string{Normal, "copula-gaussian", model.PlainNormal} {
		forecast := f.Value(name, f.Portfolio)
		for h, l := range map[float64]law.Law{4: forecast.Stages[0], 9: forecast.Law} {
			want := law.RiskOf(law.Scale(law.Normal{}, h*day.Location, math.Sqrt(h)*day.Scale), 0.99).ES
			lawtest.Near(t, name, law.RiskOf(l, 0.99).ES, want, 0.03*want)
		}
	}
	if forecast := f.Forecast("snp"); forecast.Law != nil || forecast.Failed || forecast.Reason == "" {
		t.Errorf("snp over nine days gave %+v, want only a reason", forecast)
	}
}

func TestAHoldingCompoundsWithoutRebalancing(t *testing.T) {
	f := growing(market.Compound, FatMarket(300, 0.6, 0.4), Usual(), scenario.Simulation{Horizon: 20, Paths: 4000, Seed: 1})
	draws := drawsOf(f, Student)
	for i, weight := range f.Portfolio.Sizes {
		want := law.NewEmpirical(slices.Clone(draws[i])).Quantile(0.01) * weight
		lawtest.Near(t, "a holding by itself", -riskOf(t, f.StandAlone(Student, i)).VaR, want, 1e-15)
	}
	lawtest.Near(t, "the whole", f.Forecast(Student).Law.Quantile(0.01), law.NewEmpirical(draws.Combine(f.Portfolio.Sizes)).Quantile(0.01), 1e-15)
}

func TestSingularCorrelationsGiveFigures(t *testing.T) {
	twice := FatMarket(200, 0.5, 0.5)
	twice[1].Changes = twice[0].Changes
	wide := FatMarket(40, slices.Repeat([]float64{0.02}, 45)...)
	for _, assets := range [][]Asset{twice, wide} {
		for _, dynamic := range []bool{false, true} {
			spec := Usual()
			spec.Dynamic, spec.Filter.Volatility, spec.Filter.Decay = dynamic, filter.EWMA, filter.DefaultDecay
			f := forecaster(assets, spec, scenario.Simulation{Horizon: 1, Paths: 2000, Seed: 1})
			plain := riskOf(t, f.Forecast(model.Normal)).VaR
			for _, info := range Catalogue() {
				forecast := f.Forecast(info.Name)
				lawtest.Near(t, info.Name, math.Log(riskOf(t, forecast).VaR/plain), 0, 0.7)
				if !warns(forecast, "repaired-correlation") {
					t.Errorf("%s does not warn of the repair", info.Name)
				}
			}
		}
	}
}

func TestTheSumOwnsUpToThinTails(t *testing.T) {
	weights := slices.Repeat([]float64{0.05}, 20)
	if !warns(forecaster(FatMarket(1500, weights...), Usual(), OneDay).Forecast("gc-sum"), "thin-model") {
		t.Error("no warning where twenty assets share their wild days")
	}
	if warns(forecaster(Filtered(dependence.NormalShocks(Equicorrelated(20, 0.3)), 1500, weights...), Usual(), OneDay).Forecast("gc-sum"), "thin-model") {
		t.Error("a warning on normal shocks")
	}
}

func TestMovingWindowsMatchFreshFitsAndSeeNoFuture(t *testing.T) {
	assets, altered := FatMarket(330, 0.6, 0.4), FatMarket(330, 0.6, 0.4)
	altered[0].Changes[310] = -0.3
	for variant, spec := range Variants() {
		moving, blind, fresh := forecaster(assets, spec, OneDay), forecaster(altered, spec, OneDay), forecaster(assets, spec, OneDay)
		for from := range 11 {
			moving.Advance(from, from+300, from%5 == 0)
			blind.Advance(from, from+300, from%5 == 0)
			for _, name := range everyModel() {
				lawtest.Near(t, variant+" "+name, riskOf(t, blind.Forecast(name)).VaR, riskOf(t, moving.Forecast(name)).VaR, 0)
			}
		}
		fresh.Advance(10, 310, true)
		for _, name := range everyModel() {
			if variant == "joint" && name == "snp" {
				continue // its likelihood has several maxima, and a moving fit stays on its own
			}
			forecast := fresh.Forecast(name)
			want, noise := riskOf(t, forecast).ES, 0.0
			if paths, ok := forecast.Law.(law.Simulated); ok {
				_, noise = paths.StandardErrors(0.99)
			}
			lawtest.Near(t, variant+" "+name+" warm", riskOf(t, moving.Forecast(name)).ES, want, 0.005*want+2*noise)
		}
	}
}

func TestOptimumOfTheNormalIsTheLeastVariance(t *testing.T) {
	spec := Usual()
	spec.Filter.Mean = filter.ZeroMean
	f := forecaster(FatMarket(500, 0.5, 0.5), spec, OneDay)
	best := f.Optimize(valuation.Goal{Model: Normal, Confidence: 0.99}, f.Portfolio.Sizes, 0)
	a, b := 2*f.StandAlone(Normal, 0).Law.(law.Scaled).Scale, 2*f.StandAlone(Normal, 1).Law.(law.Scaled).Scale
	covariance := f.Fits().Correlation(Normal)[0][1] * a * b
	lawtest.Near(t, "weight", best.Weights[0], (b*b-covariance)/(a*a+b*b-2*covariance), 1e-6)
}

func TestNoMixOnAGridBeatsTheOptimum(t *testing.T) {
	f := forecaster(FatMarket(300, 0.2, 0.3, 0.5), Usual(), scenario.Simulation{Horizon: 1, Paths: 2000, Seed: 1})
	for _, name := range []string{"gc-sum", "snp", "copula-t", model.PlainHistorical, model.GCLikelihood} {
		o := f.Optimize(valuation.Goal{Model: name, Confidence: 0.99, Shortfall: true}, f.Portfolio.Sizes, 1)
		least := riskOf(t, o.Best.Forecast).ES
		if slices.Min(o.Weights) < 0 || !o.Settled {
			t.Errorf("%s: weights %v, settled %v", name, o.Weights, o.Settled)
		}
		lawtest.Near(t, name+" total", floats.Sum(o.Weights), 1, 1e-12)
		for i := range 9 {
			for j := range 9 - i {
				mix := []float64{float64(i) / 8, float64(j) / 8, float64(8-i-j) / 8}
				if es := riskOf(t, f.Value(name, f.Mix(mix)).Forecast).ES; es < least*(1-1e-4) {
					t.Errorf("%s: %v has %v, under the optimum's %v", name, mix, es, least)
				}
			}
		}
	}
}
