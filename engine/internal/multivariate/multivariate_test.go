package multivariate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

var truth = filter.Params{filter.Mu: 4e-4, filter.Omega: 4e-6, filter.Alpha: 0.08, filter.Beta: 0.88}

func equicorrelated(n int, rho float64) linear.Matrix {
	r := linear.New(n, n)
	for i, row := range r {
		copy(row, slices.Repeat([]float64{rho}, n))
		row[i] = 1
	}
	return r
}

// market runs shocks through the true filter; each asset is a little more volatile than the last.
func market(shocks dependence.Shocks, days int, weights ...float64) (assets []Asset) {
	block := dependence.NewBlock(len(weights), days)
	shocks(numeric.Stream(5, days), block)
	for i, row := range block.Draws {
		state := filter.State{Mean: truth[filter.Mu], Variance: 1e-4}
		for t, z := range row {
			shock := math.Sqrt(state.Variance) * z
			row[t], state = (state.Mean+shock)*(1+float64(i)/4), truth.Next(state, shock)
		}
		assets = append(assets, Asset{Name: fmt.Sprint("asset", i), Weight: weights[i], Changes: row})
	}
	return assets
}

func fatMarket(days int, weights ...float64) []Asset {
	return market(dependence.StudentShocks(equicorrelated(len(weights), 0.35), 6), days, weights...)
}

func usual() Spec {
	return Spec{
		Spec:       model.Spec{Filter: filter.Spec{Mean: filter.ConstantMean, Volatility: filter.GARCH}, Order: 4, TailShare: 0.1},
		Estimation: ByMoments, Marginal: model.StudentT,
	}
}

var oneDay = model.Simulation{Horizon: 1, Paths: 5000, Seed: 1}

func forecaster(assets []Asset, spec Spec, simulation model.Simulation) *Fits {
	profits := make([]float64, len(assets[0].Changes))
	for _, asset := range assets {
		linear.AddScaled(profits, asset.Weight, asset.Changes)
	}
	return New(assets, model.NewSeries(profits, spec.Spec, simulation), spec, simulation)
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

func variants() map[string]Spec {
	dynamic, jointly := usual(), usual()
	dynamic.Dynamic, dynamic.Estimation, jointly.Estimation = true, ByLikelihood, Jointly
	return map[string]Spec{"stepwise": usual(), "dcc": dynamic, "joint": jointly}
}

func everyModel() []string {
	return append(model.Names(Catalogue(), false), model.EVT, model.Historical, model.PlainHistorical)
}

func TestContributionsAddUpWhateverTheOrderAndScale(t *testing.T) {
	assets := fatMarket(400, 0.7, -0.2, 0.5)
	turned := []Asset{assets[2], assets[0], assets[1]}
	for i := range turned {
		turned[i].Changes = linear.Scaled(turned[i].Changes, 1<<20)
	}
	for variant, spec := range variants() {
		f, other := forecaster(assets, spec, oneDay), forecaster(turned, spec, oneDay)
		for _, name := range everyModel() {
			what, forecast := variant+" "+name, f.Forecast(name)
			risk := riskOf(t, forecast)
			toVaR, toES := forecast.Contributions(0.99)
			lawtest.Near(t, what+" VaR", floats.Sum(toVaR), risk.VaR, 1e-11)
			lawtest.Near(t, what+" ES", floats.Sum(toES), risk.ES, 1e-11)
			_, otherES := other.Forecast(name).Contributions(0.99)
			for k, i := range []int{2, 0, 1} {
				lawtest.Near(t, what+" reordered", otherES[k]/(1<<20), toES[i], 1e-8)
			}
		}
	}
}

func TestContributionsAreEulers(t *testing.T) {
	assets := fatMarket(400, 0.7, -0.2, 0.5)
	f := forecaster(assets, usual(), oneDay)
	for _, name := range []string{Normal, Student, "gc-sum", "mgc", "copula-t", model.PlainHistorical} {
		toVaR, toES := f.Forecast(name).Contributions(0.99)
		for i := range assets {
			const h = 1e-6
			above, below := slices.Clone(f.weights), slices.Clone(f.weights)
			above[i], below[i] = above[i]*(1+h), below[i]*(1-h)
			high, low := riskOf(t, f.Price(name, above).Forecast), riskOf(t, f.Price(name, below).Forecast)
			lawtest.Near(t, name+" ES", toES[i], (high.ES-low.ES)/(2*h), 1e-8)
			if Has(name) && !Simulates(name, 1) {
				lawtest.Near(t, name+" VaR", toVaR[i], (high.VaR-low.VaR)/(2*h), 1e-8)
			}
		}
	}
}

func TestSumSlopesAddUpForManyComponents(t *testing.T) {
	for _, n := range []int{1, 45, 500} {
		laws, loadings := slices.Repeat([]law.Hermite{law.NewHermite([]float64{4: 1.0 / 6})}, n), slices.Repeat([]float64{0.1}, n)
		loadings[0] = 1
		at := func(first float64) law.Scaled { return law.HermiteSum(laws, append([]float64{first}, loadings[1:]...)) }
		ofVaR, _ := sumSlopes(at(1), slices.Repeat([]float64{1.0 / 6}, n), loadings, 0.999)
		lawtest.Near(t, "total", linear.Dot(ofVaR, loadings), law.RiskOf(at(1), 0.999).VaR, 1e-10)
		lawtest.Near(t, "slope", ofVaR[0], (law.RiskOf(at(1+1e-5), 0.999).VaR-law.RiskOf(at(1-1e-5), 0.999).VaR)/2e-5, 1e-6)
	}
}

func TestClosedFormsMatchTheirOwnDraws(t *testing.T) {
	f := forecaster(fatMarket(600, 0.7, -0.2, 0.5), variants()["dcc"], model.Simulation{Horizon: 1, Paths: 200_000, Seed: 1})
	for _, name := range []string{Normal, Student, "gc-sum"} {
		fitted, _ := f.fitOf(entryOf(name))
		held, _ := f.scenariosOf(name, fitted).hold(f.weights)
		exact, drawn := riskOf(t, f.Forecast(name)), law.RiskOf(held.law, 0.99)
		ofVaR, ofES := held.law.(law.Simulated).StandardErrors(0.99)
		lawtest.Near(t, name+" VaR", drawn.VaR, exact.VaR, 3.5*ofVaR)
		lawtest.Near(t, name+" ES", drawn.ES, exact.ES, 3.5*ofES)
	}
}

func TestSNPShocksMatchTheDefinition(t *testing.T) {
	f := forecaster(fatMarket(300, 0.7, 0, -0.2, 0.5), variants()["dcc"], oneDay)
	p, _ := f.gaussianPanel()
	dynamic := &correlation{mean: equicorrelated(4, 0.3), dcc: &dependence.DCC{A: 0.05, B: 0.9, Mean: equicorrelated(4, 0.3)}}
	for _, l := range []*correlation{{mean: dynamic.mean}, dynamic} {
		shocks, _ := p.standardShocks(f.weights, l)
		loadings, z := p.deviations.Transpose(), p.z.Transpose()
		dynamic.dcc.Walk(p.z, func(day int, q linear.Matrix) {
			r, a := l.mean, linear.Times(f.weights, loadings[day])
			if l.dcc != nil {
				r = linear.UnitDiagonal(linear.Mirror(q.Clone()))
			}
			lawtest.Near(t, "η", shocks[day], linear.Dot(a, z[day])/math.Sqrt(linear.Dot(a, r.Apply(a))), 1e-12)
		})
	}
}

func TestHorizonsOfIndependentNormalDays(t *testing.T) {
	spec := usual()
	spec.Filter.Volatility, spec.Marginal = filter.ConstantVolatility, model.Normal
	assets := market(dependence.NormalShocks(equicorrelated(2, 0.5)), 2000, 1, -0.4)
	day := forecaster(assets, spec, oneDay).Forecast(Normal).Law.(law.Scaled)
	f := forecaster(assets, spec, model.Simulation{Horizon: 9, Paths: 40_000, Seed: 1, Stops: []int{4}})
	for _, name := range []string{Normal, "copula-gaussian"} {
		forecast := f.Forecast(name)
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
	f := forecaster(fatMarket(300, 0.6, 0.4), usual(), model.Simulation{Horizon: 20, Paths: 4000, Seed: 1, Growth: model.Compound})
	f.Forecast(Student)
	draws := f.drawn[Student].draws
	for i, alone := range f.StandAlone(Student, []float64{0.99}) {
		want := law.NewEmpirical(slices.Clone(draws[i])).Quantile(0.01) * f.weights[i]
		lawtest.Near(t, "a holding by itself", -alone[0].VaR, want, 1e-15)
	}
	lawtest.Near(t, "the whole", f.Forecast(Student).Law.Quantile(0.01), law.NewEmpirical(draws.Combine(f.weights)).Quantile(0.01), 1e-15)
}

func estimateOf(list []Estimate, name string) Estimate {
	return list[slices.IndexFunc(list, func(e Estimate) bool { return e.Name == name })]
}

func TestJointGradientUnderEveryFilter(t *testing.T) {
	for _, chosen := range []filter.Spec{
		{Mean: filter.ARMA11, Volatility: filter.GJR}, {Mean: filter.AR1, Volatility: filter.GARCH},
		{Mean: filter.ConstantMean, Volatility: filter.EWMA, Decay: 0.94}, {Mean: filter.ZeroMean, Volatility: filter.ConstantVolatility},
	} {
		spec := usual()
		spec.Filter = chosen
		j := forecaster(fatMarket(200, 0.5, 0.5), spec, oneDay).jointOf(dependence.Student)
		j.standardise()
		x := append(slices.Repeat([]float64{0.1, 0.3, 0.2, 0.15, 0.1, 0.05, 0.7}[:j.each], 2), 0.4, 0.2)
		gradient, scratch := make([]float64, len(x)), make([]float64, len(x))
		j.objective(x, gradient)
		for k := range x {
			above, below := slices.Clone(x), slices.Clone(x)
			above[k], below[k] = x[k]+1e-6, x[k]-1e-6
			lawtest.Near(t, chosen.Volatility, gradient[k], (j.objective(above, scratch)-j.objective(below, scratch))/2e-6, 1e-4)
		}
	}
}

func TestJointFitRecoversTheTruth(t *testing.T) {
	assets := market(dependence.StudentShocks(equicorrelated(2, 0.6), 6), 3000, 0.5, 0.5)
	joint, stepwise := forecaster(assets, variants()["joint"], oneDay).Report(Student), forecaster(assets, usual(), oneDay).Report(Student)
	for want, e := range map[float64]Estimate{
		0.6: estimateOf(joint.Params, "rho"), 6: estimateOf(joint.Params, "nu"), 4e-4: estimateOf(joint.Assets[0], "mu"),
		0.08: estimateOf(joint.Assets[1], "alpha"), 0.88: estimateOf(joint.Assets[1], "beta"),
	} {
		lawtest.Near(t, e.Name, e.Value, want, 3*e.Error)
		if !(e.Error < want/2) {
			t.Errorf("%s has a standard error of %v", e.Name, e.Error)
		}
	}
	if joint.LogLikelihood < stepwise.LogLikelihood || joint.LogLikelihood < joint.Simpler.LogLikelihood+50 {
		t.Errorf("joint %v, stepwise %v, joint normal %v", joint.LogLikelihood, stepwise.LogLikelihood, joint.Simpler.LogLikelihood)
	}
}

func TestJointAdditiveFitRecoversTheMargins(t *testing.T) {
	// Uncorrelated, with one fat margin, the additive density is a product that can be drawn exactly.
	margins := []law.Hermite{law.NewHermite([]float64{4: 0.08}), law.NewHermite(nil)}
	shocks := dependence.MixedShocks(linear.Identity(2), []*law.Lookup{law.NewLookup(margins[0], 512), law.NewLookup(margins[1], 512)})
	f := forecaster(market(shocks, 3000, 0.5, 0.5), variants()["joint"], oneDay)
	riskOf(t, f.Forecast("snp"))
	report := f.Report("snp")
	for i, margin := range margins {
		d := make([]float64, 9)
		for _, s := range evenTerms {
			d[s] = estimateOf(report.Assets[i], fmt.Sprint("d", s)).Value
		}
		// The filter's scale and d₂ stand in for each other, so it is the standardised margin that is known.
		lawtest.Near(t, "1% quantile", law.NewHermite(d).Standardised().Quantile(0.01), margin.Quantile(0.01), 0.12)
	}
	if report.Simpler.Freedom != 8 || report.LogLikelihood < report.Simpler.LogLikelihood+30 {
		t.Errorf("%v against %+v", report.LogLikelihood, report.Simpler)
	}
}

func TestSingularCorrelationsGiveFigures(t *testing.T) {
	twice := fatMarket(200, 0.5, 0.5)
	twice[1].Changes = twice[0].Changes
	wide := fatMarket(40, slices.Repeat([]float64{0.02}, 45)...)
	for _, assets := range [][]Asset{twice, wide} {
		for _, dynamic := range []bool{false, true} {
			spec := usual()
			spec.Dynamic, spec.Filter.Volatility, spec.Filter.Decay = dynamic, filter.EWMA, filter.DefaultDecay
			f := forecaster(assets, spec, model.Simulation{Horizon: 1, Paths: 2000, Seed: 1})
			usual := riskOf(t, f.Forecast(model.Normal)).VaR
			for _, info := range Catalogue() {
				forecast := f.Forecast(info.Name)
				lawtest.Near(t, info.Name, math.Log(riskOf(t, forecast).VaR/usual), 0, 0.7)
				if !warns(forecast, "repaired-correlation") {
					t.Errorf("%s does not warn of the repair", info.Name)
				}
			}
		}
	}
}

func TestTheSumOwnsUpToThinTails(t *testing.T) {
	weights := slices.Repeat([]float64{0.05}, 20)
	if !warns(forecaster(fatMarket(1500, weights...), usual(), oneDay).Forecast("gc-sum"), "thin-model") {
		t.Error("no warning where twenty assets share their wild days")
	}
	if warns(forecaster(market(dependence.NormalShocks(equicorrelated(20, 0.3)), 1500, weights...), usual(), oneDay).Forecast("gc-sum"), "thin-model") {
		t.Error("a warning on normal shocks")
	}
}

func TestMovingWindowsMatchFreshFitsAndSeeNoFuture(t *testing.T) {
	assets, altered := fatMarket(330, 0.6, 0.4), fatMarket(330, 0.6, 0.4)
	altered[0].Changes[310] = -0.3
	for variant, spec := range variants() {
		moving, blind, fresh := forecaster(assets, spec, oneDay), forecaster(altered, spec, oneDay), forecaster(assets, spec, oneDay)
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
	spec := usual()
	spec.Filter.Mean = filter.ZeroMean
	f := forecaster(fatMarket(500, 0.5, 0.5), spec, oneDay)
	best := f.Optimize(Goal{Model: Normal, Confidence: 0.99}, f.weights, 0)
	p, _ := f.gaussianPanel()
	a, b := p.scales[0], p.scales[1]
	covariance := f.Correlation(Normal)[0][1] * a * b
	lawtest.Near(t, "weight", best.Best.Weights[0], (b*b-covariance)/(a*a+b*b-2*covariance), 1e-6)
}

func TestNoMixOnAGridBeatsTheOptimum(t *testing.T) {
	f := forecaster(fatMarket(300, 0.2, 0.3, 0.5), usual(), model.Simulation{Horizon: 1, Paths: 2000, Seed: 1})
	for _, name := range []string{"gc-sum", "snp", "copula-t", model.PlainHistorical, model.GCLikelihood} {
		o := f.Optimize(Goal{Model: name, Confidence: 0.99, Shortfall: true}, f.weights, 1)
		least := riskOf(t, o.Best.Forecast).ES
		if slices.Min(o.Best.Weights) < 0 || !o.Settled {
			t.Errorf("%s: weights %v, settled %v", name, o.Best.Weights, o.Settled)
		}
		lawtest.Near(t, name+" total", floats.Sum(o.Best.Weights), 1, 1e-12)
		for i := range 9 {
			for j := range 9 - i {
				mix := []float64{float64(i) / 8, float64(j) / 8, float64(8-i-j) / 8}
				if es := riskOf(t, f.Price(name, mix).Forecast).ES; es < least*(1-1e-4) {
					t.Errorf("%s: %v has %v, under the optimum's %v", name, mix, es, least)
				}
			}
		}
	}
}
