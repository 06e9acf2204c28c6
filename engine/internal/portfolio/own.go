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
		series = f.seriesOf(f.changes.Combine(weights), f.simulation)
	}
	forecast := series.Forecast(name)
	return forecast, func(confidence float64) (ofVaR, ofES []float64) {
		if ofVaR, ofES = f.historicalSlopes(series, name, weights, confidence); ofVaR == nil {
			return nil, nil
		}
		return rescale(ofVaR, ofES, weights, law.RiskOf(forecast.Law, confidence))
	}
}

func (f *Forecaster) seriesOf(profits []float64, simulation model.Simulation) *model.Series {
	simulation.Stops = nil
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

// StandAlone returns, for each holding by itself, its figures at each confidence under a model.
func (f *Forecaster) StandAlone(name string, confidences []float64) [][]law.Risk {
	risks := make([][]law.Risk, len(f.weights))
	for i := range risks {
		forecast := f.alone(name, i)
		for _, confidence := range confidences {
			risk := law.Risk{VaR: math.NaN(), ES: math.NaN(), Reason: forecast.Reason}
			if forecast.Law != nil && !forecast.Failed {
				risk = law.RiskOf(forecast.Law, confidence)
			}
			risks[i] = append(risks[i], risk)
		}
	}
	return inGivenOrder(f, risks)
}

func (f *Forecaster) alone(name string, asset int) (forecast model.Forecast) {
	weight, simulation := f.weights[asset], f.simulation
	if Has(name) {
		weights := make([]float64, len(f.weights))
		weights[asset] = weight
		forecast, _ = f.forecastAt(name, weights)
		return forecast
	}
	// A single-series model is fitted to one unit of the asset, long or short as it is held.
	series := f.assets[asset]
	if weight < 0 && simulation.Growth != model.Additive {
		simulation.Growth = model.Compound + model.CompoundShort - simulation.Growth
	}
	if weight < 0 || simulation.Horizon > 1 {
		simulation.Paths = min(simulation.Paths, max(mostSteps/(len(f.weights)*simulation.Horizon), 2000))
		series = f.seriesOf(linear.Scaled(f.changes[asset], math.Copysign(1, weight)), simulation)
	}
	if forecast = series.Forecast(name); forecast.Law != nil {
		forecast.Law = law.Scale(forecast.Law, 0, math.Abs(weight))
	}
	return forecast
}
