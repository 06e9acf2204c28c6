package multivariate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

var truth = filter.Params{filter.Mu: 4e-4, filter.Omega: 4e-6, filter.Alpha: 0.08, filter.Beta: 0.88}

func Equicorrelated(n int, rho float64) linear.Matrix {
	r := linear.New(n, n)
	for i, row := range r {
		copy(row, slices.Repeat([]float64{rho}, n))
		row[i] = 1
	}
	return r
}

// Asset is a factor with its weight.
type Asset struct {
	Name    string
	Weight  float64
	Changes []float64
}

// Filtered runs shocks through the true filter; each asset is a little more volatile than the last.
func Filtered(shocks dependence.Shocks, days int, weights ...float64) (assets []Asset) {
	block := dependence.NewBlock(len(weights), days)
	shocks(numeric.Stream(5, days), block)
	for i, row := range block.Draws {
		Usual().Filter.With(truth).History(filter.State{Mean: truth[filter.Mu], Variance: 1e-4}, row)
		linear.Scale(row, 1+float64(i)/4)
		assets = append(assets, Asset{Name: fmt.Sprint("asset", i), Weight: weights[i], Changes: row})
	}
	return assets
}

func FatMarket(days int, weights ...float64) []Asset {
	return Filtered(dependence.StudentShocks(Equicorrelated(len(weights), 0.35), 6), days, weights...)
}

func Usual() Spec {
	return Spec{
		Spec:       model.Spec{Filter: filter.Spec{Mean: filter.ConstantMean, Volatility: filter.GARCH}, Order: 4, TailShare: 0.1},
		Estimation: ByMoments, Marginal: model.StudentT,
	}
}

var OneDay = scenario.Simulation{Horizon: 1, Paths: 5000, Seed: 1}

func MarketOf(assets []Asset, growth market.Growth) (h *market.History, weights []float64) {
	h = &market.History{}
	for _, a := range assets {
		h.Factors, weights = append(h.Factors, market.Factor{Name: a.Name, Changes: a.Changes, Growth: growth, Spot: math.NaN()}), append(weights, a.Weight)
	}
	return h, weights
}

func forecaster(assets []Asset, spec Spec, simulation scenario.Simulation) *Fits {
	h, weights := MarketOf(assets, market.Additive)
	f := New(h, weights, false, spec, simulation)
	f.Advance(0, h.Len(), true)
	return f
}

func reportOf(f *Fits, name string) *Report {
	forecast, _ := f.ClosedForm(name, f.weights)
	return f.Report(name, forecast)
}

func Variants() map[string]Spec {
	dynamic, jointly := Usual(), Usual()
	dynamic.Dynamic, dynamic.Estimation, jointly.Estimation = true, ByLikelihood, Jointly
	return map[string]Spec{"stepwise": Usual(), "dcc": dynamic, "joint": jointly}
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

func TestSNPShocksMatchTheDefinition(t *testing.T) {
	f := forecaster(FatMarket(300, 0.7, 0, -0.2, 0.5), Variants()["dcc"], OneDay)
	p, _ := f.gaussianPanel()
	dynamic := &correlation{mean: Equicorrelated(4, 0.3), dcc: &dependence.DCC{A: 0.05, B: 0.9, Mean: Equicorrelated(4, 0.3)}}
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

func estimateOf(list []Estimate, name string) Estimate {
	return list[slices.IndexFunc(list, func(e Estimate) bool { return e.Name == name })]
}

func TestJointGradientUnderEveryFilter(t *testing.T) {
	for _, chosen := range []filter.Spec{
		{Mean: filter.ARMA11, Volatility: filter.GJR}, {Mean: filter.AR1, Volatility: filter.GARCH},
		{Mean: filter.ConstantMean, Volatility: filter.EGARCH}, {Mean: filter.AR1, Volatility: filter.APARCH},
		{Mean: filter.ConstantMean, Volatility: filter.EWMA, Decay: 0.94}, {Mean: filter.ZeroMean, Volatility: filter.ConstantVolatility},
	} {
		spec := Usual()
		spec.Filter = chosen
		j := forecaster(FatMarket(200, 0.5, 0.5), spec, OneDay).jointOf(dependence.Student)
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
	assets := Filtered(dependence.StudentShocks(Equicorrelated(2, 0.6), 6), 3000, 0.5, 0.5)
	joint, stepwise := reportOf(forecaster(assets, Variants()["joint"], OneDay), Student), reportOf(forecaster(assets, Usual(), OneDay), Student)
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
	f := forecaster(Filtered(shocks, 3000, 0.5, 0.5), Variants()["joint"], OneDay)
	report := reportOf(f, "snp")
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
