package portfolio

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Borrows reports whether a model's contributions are the shares of historical simulation, and so approximate.
func Borrows(name string, horizon int) bool {
	return !Has(name) && (horizon > 1 || name != model.Historical && name != model.PlainHistorical)
}

// ownForecast fits a single-series model to the weighted sum of the assets.
func (f *Forecaster) ownForecast(name string, weights []float64) (model.Forecast, slopes) {
	series := f.own
	if !slices.Equal(weights, f.weights) {
		series = f.seriesOf(f.changes.Combine(weights), f.simulation.Growth)
	}
	forecast := series.Forecast(name)
	return forecast, func(confidence float64) (ofVaR, ofES []float64) {
		if ofVaR, ofES = f.historicalSlopes(series, name, weights, confidence); ofVaR == nil {
			return nil, nil
		}
		return rescale(ofVaR, ofES, weights, law.RiskOf(forecast.Law, confidence))
	}
}

func (f *Forecaster) seriesOf(profits []float64, growth model.Growth) *model.Series {
	simulation := f.simulation
	simulation.Growth, simulation.Stops = growth, nil
	series := model.NewSeries(profits, f.spec.Spec, simulation)
	series.Advance(f.from, f.to, true)
	return series
}

// historicalSlopes splits the scenarios of historical simulation between the assets. Each asset's distance from
// its mean is rescaled as the portfolio's own shock is, from that day's volatility to tomorrow's.
func (f *Forecaster) historicalSlopes(series *model.Series, name string, weights []float64, confidence float64) (ofVaR, ofES []float64) {
	days := make(linear.Matrix, len(f.changes))
	for i, row := range f.changes {
		days[i] = row[f.from:f.to]
	}
	if f.spec.FilterOf(name).Static() {
		profits := days.Combine(weights)
		return tailMeans(days, profits, law.NewEmpirical(slices.Clone(profits)), confidence)
	}
	detail, ok := series.Detail(model.Normal)
	if !ok {
		return nil, nil
	}
	// Only days in or near the tail are read, so only they are rescaled.
	z, sample := detail.Path.Residuals, law.NewEmpirical(slices.Clone(detail.Path.Residuals))
	highest, tomorrow := sample.Quantile(2*(1-confidence)+1/float64(len(z))), math.Sqrt(detail.Fit.Next.Variance)
	for i, row := range days {
		mean, _ := numeric.MeanDeviation(row)
		days[i] = make([]float64, len(row))
		for t, shock := range z {
			if shock <= highest {
				days[i][t] = mean + (row[t]-mean)*tomorrow/detail.Path.Deviations[t]
			}
		}
	}
	return tailMeans(days, z, sample, confidence)
}

// StandAlone returns the law of each holding by itself under a model; nil for one that has no weight or no fit.
func (f *Forecaster) StandAlone(name string) []law.Law {
	laws := make([]law.Law, len(f.weights))
	for i, weight := range f.weights {
		switch {
		case weight == 0:
		case Has(name):
			alone := make([]float64, len(f.weights))
			alone[i] = weight
			forecast, _ := f.forecastAt(name, alone)
			laws[i] = forecast.Law
		default:
			if l := f.sideOf(i).Forecast(name).Law; l != nil {
				laws[i] = law.Scale(l, 0, math.Abs(weight))
			}
		}
	}
	return inGivenOrder(f, laws)
}

// sideOf returns the forecaster of one unit of an asset, long or short as it is held.
func (f *Forecaster) sideOf(asset int) *model.Series {
	weight, growth := f.weights[asset], f.simulation.Growth
	if weight > 0 && f.simulation.Horizon <= 1 {
		return f.assets[asset]
	}
	if weight < 0 && growth != model.Additive {
		growth = model.Compound + model.CompoundShort - growth
	}
	return f.seriesOf(scaled(f.changes[asset], math.Copysign(1, weight)), growth)
}
