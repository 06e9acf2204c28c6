package valuation

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

// Blend is the model that leads: filtered historical simulation under two filters, averaged rank by rank.
const Blend = "blend"

// BlendInfo presents it.
var BlendInfo = model.Info{
	Name: Blend, Label: "Blend", Default: true, Lead: true,
	Summary: "Every holding repriced under past days, rescaled to today's volatility by two filters whose results are averaged.",
}

// mostBlendSteps bounds paths × factors × horizon, by cutting the paths.
const mostBlendSteps = 250_000_000

// Filters returns each factor's, on the current window; nil for one that is not needed.
func (f *Forecaster) Filters() []*scenario.Filtered {
	filters := make([]*scenario.Filtered, len(f.Market.Factors))
	for i := range filters {
		if f.Needed == nil || f.Needed[i] {
			filters[i] = f.Filter(i)
		}
	}
	return filters
}

// Filter returns one factor's, on the current window.
func (f *Forecaster) Filter(factor int) *scenario.Filtered {
	k := &f.filters[factor]
	if k.Filtered == nil {
		k.Filtered = &scenario.Filtered{Factor: &f.Market.Factors[factor]}
	}
	if k.stale {
		k.Advance(f.from, f.to, k.owed)
		k.stale, k.owed = false, false
	}
	return k.Filtered
}

// keptFilter is behind while stale, and then owes a refit if one was asked for.
type keptFilter struct {
	*scenario.Filtered
	stale, owed bool
}

// VarianceRatio says whether the holdings' profits on past days, under GJR, can be taken as independent.
func (f *Forecaster) VarianceRatio() (ratio float64, independent bool) {
	return f.varianceRatio(f.Portfolio, f.Filters())
}

func (f *Forecaster) varianceRatio(p *Portfolio, factors []*scenario.Filtered) (ratio float64, independent bool) {
	state := *p.State
	state.Expiries = nil
	days := &scenario.FilteredDays{Factors: factors, Filter: scenario.GJR, Simulation: scenario.Simulation{Horizon: 1}}
	past, _ := profits([]run{{days, p.Map(&state, func(i instrument.Instrument) instrument.Instrument { return i })}}, 0, days.Len(), nil)
	return scenario.VarianceRatio(past[0])
}

func (f *Forecaster) byBlend(p *Portfolio, factors []*scenario.Filtered, stops []int) Valuation {
	days := scenario.FilteredDays{Factors: factors, Simulation: f.simulation, Day: f.to, Assume: f.Assume}
	if days.Horizon > 1 {
		_, independent := f.varianceRatio(p, factors)
		days.InRuns, days.Paths = !independent, f.blendPaths()
	}
	var runs [2]run
	var keys [2][]float64
	var stages [2]linear.Matrix
	for under := range runs {
		source := days
		source.Filter, runs[under] = under, run{&source, p.watched()}
		final, atStops := profits(runs[under:under+1], 0, source.Len(), stops)
		if keys[under], stages[under] = final[0], atStops; !numeric.Finite(linear.Dot(final[0], final[0])) {
			return runaway
		}
	}
	forecast := model.Forecast{Law: f.blended(keys[0], keys[1]), Warnings: f.blendWarnings(factors)}
	if len(factors) == 1 && factors[0].Fitted {
		forecast.Params = GJRParams(factors[0])
	}
	v := split(forecast, p, func(confidences []float64) []Slopes {
		means := runs[0].tailMeans(keys[0], law.NewEmpirical(slices.Clone(keys[0])), confidences)
		for c, other := range runs[1].tailMeans(keys[1], law.NewEmpirical(slices.Clone(keys[1])), confidences) {
			for k := range other.ES {
				means[c].VaR[k], means[c].ES[k] = (means[c].VaR[k]+other.VaR[k])/2, (means[c].ES[k]+other.ES[k])/2
			}
		}
		return means
	})
	if v.Sample = (&Sample{runs: runs[:], Profits: keys[:], InRuns: days.InRuns, rule: law.Upper}); p == f.Portfolio && days.Horizon == 1 {
		f.underGJR = keys[scenario.GJR]
	}
	for s := range stops {
		v.Stages = append(v.Stages, f.blended(stages[0][s], stages[1][s]))
	}
	return v
}

// Beside is the blend of the portfolio together with another, whose profits in the same scenarios are known.
func (f *Forecaster) Beside(known [2][]float64, inRuns bool) Valuation {
	if !slices.Contains(f.Needed, true) { // cash in the base currency
		return Valuation{Forecast: model.Forecast{Law: f.blended(known[0], known[1])}}
	}
	days := scenario.FilteredDays{Factors: f.Filters(), Simulation: f.simulation, Day: f.to, Assume: f.Assume, InRuns: inRuns}
	days.Paths = len(known[0])
	var sums [2][]float64
	for under := range sums {
		source := days
		source.Filter = under
		own, _ := profits([]run{{&source, f.Portfolio}}, 0, source.Len(), nil)
		// Where only one of the two assumes a volatility, it has several scenarios for each of the other's days.
		for k := range max(len(own[0]), len(known[under])) {
			sums[under] = append(sums[under], own[0][k%len(own[0])]+known[under][k%len(known[under])])
		}
		if !numeric.Finite(linear.Dot(sums[under], sums[under])) {
			return runaway
		}
	}
	return Valuation{Forecast: model.Forecast{Law: f.blended(sums[0], sums[1])}}
}

func (f *Forecaster) blendPaths() int {
	return min(f.simulation.Paths, max(mostBlendSteps/(len(f.Market.Factors)*f.simulation.Horizon)/1000, 1)*1000)
}

// blended is the law of the two filters' profits. Those are in proportion to money, so under log changes they are turned back.
func (f *Forecaster) blended(first, second []float64) law.Law {
	sample := law.Blended(law.NewEmpirical(slices.Clone(first)), law.NewEmpirical(slices.Clone(second)), f.simulation.Tail)
	if side := f.LogSide; side != 0 {
		sample.Transform(func(x float64) float64 { return side * math.Log1p(max(side*x, 1e-15-1)) })
	}
	if f.simulation.Horizon > 1 {
		return law.SimulatedFrom(sample)
	}
	return sample
}

// GJRParams names the estimates of a factor's GJR filter.
func GJRParams(factor *scenario.Filtered) (params []model.Param) {
	for _, p := range []filter.Param{filter.Omega, filter.Alpha, filter.Gamma, filter.Beta} {
		params = append(params, model.Param{Name: p.String(), Value: factor.Under[scenario.GJR].Params[p]})
	}
	return params
}

func (f *Forecaster) blendWarnings(factors []*scenario.Filtered) func(confidence float64) []fault.Warning {
	return func(confidence float64) (warnings []fault.Warning) {
		var still, unfitted []string
		for _, factor := range factors {
			if factor.Deviation == 0 {
				still = append(still, factor.Name)
			} else if !factor.Fitted {
				unfitted = append(unfitted, factor.Name)
			}
		}
		if still != nil {
			warnings = append(warnings, fault.Warn("stale-prices", "%s did not move in the window, so no risk is seen there. A peg or a stale price can end without notice.", fault.List(still)))
		}
		if unfitted != nil {
			warnings = append(warnings, fault.Warn("ewma-only", "GJR could not be fitted to %s (it needs 100 changes that vary), so EWMA stands in for it.", fault.List(unfitted)))
		}
		if f.simulation.Horizon == 1 {
			return append(warnings, model.ThinTail(f.to-f.from)(confidence)...)
		}
		if paths := f.blendPaths(); paths < f.simulation.Paths {
			warnings = append(warnings, fault.Warn("fewer-paths", "For %d series over %d periods, the blend takes at most %d paths.", len(f.Market.Factors), f.simulation.Horizon, paths))
		}
		return warnings
	}
}
