package valuation

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// mostAloneSteps bounds paths × holdings × horizon for the stand-alone risks of a single-series model, by cutting their paths.
const mostAloneSteps = 100_000_000

// borrows reports whether a single-series model's contributions are the shares of historical simulation.
func borrows(name string, horizon int) bool {
	return horizon > 1 || name != model.Historical && name != model.PlainHistorical
}

// byOwnSeries fits a single-series model to the past profits of a linear portfolio.
func (f *Forecaster) byOwnSeries(name string, p *Portfolio) Valuation {
	series := f.Own
	if p != f.Portfolio {
		exposures, _ := p.exposures()
		series = model.NewSeries(f.Market.Window(f.from, f.to).Combine(exposures), f.spec.Spec)
	}
	v := f.ahead(series, name, f.Growth, f.simulation.Paths, f.stops(p))
	forecast := v.Forecast
	v.Approximate, v.Slopes = borrows(name, f.simulation.Horizon), func(confidences []float64) []Slopes {
		source, keys := f.pastDays(series, name, p)
		if source == nil {
			return nil
		}
		return run{source, p}.valuation(forecast, keys, law.NewEmpirical(slices.Clone(keys))).Slopes(confidences)
	}
	return v
}

// ahead carries a series' forecast to the horizon, by paths through its filter with shocks from the model's law.
func (f *Forecaster) ahead(series *model.Series, name string, growth market.Growth, paths int, stops []int) Valuation {
	forecast, simulation := series.Forecast(name), f.simulation
	if forecast.Law == nil || simulation.Horizon <= 1 {
		return Valuation{Forecast: forecast}
	}
	simulation.Paths = paths
	detail, _ := series.Detail(name)
	fill := law.Sampler(detail.Shock, paths*simulation.Horizon)
	shocks := func(rng *rand.Rand, block *dependence.Block) { fill(rng, block.Draws[0]) }
	source := &scenario.Paths{
		Simulation: simulation, Day: f.to, Batch: 512, Shocks: func(int) dependence.Shocks { return shocks },
		Tracks: []scenario.Track{{Fit: detail.Fit, Growth: growth, Scale: 1, Centred: detail.Spec.Mean == filter.ZeroMean && f.Market.Factors[0].Kind != table.Losses}},
	}
	return run{source, exposure(1)}.simulate(forecast, stops, detail.Shock)
}

// exposure holds so much of the one factor of a source.
func exposure(size float64) *Portfolio {
	return NewPortfolio(&market.State{Spots: []float64{0}, Units: []float64{1}}, []instrument.Instrument{instrument.Exposure(0)}, []float64{size})
}

// pastDays gives the scenarios of historical simulation, and the keys that rank them. Each factor's distance from
// its mean is rescaled as the portfolio's own shock is, from that day's volatility to tomorrow's.
func (f *Forecaster) pastDays(series *model.Series, name string, p *Portfolio) (source scenario.Source, keys []float64) {
	days := scenario.Rescaled{Changes: f.Market.Window(f.from, f.to)}
	if f.spec.FilterOf(name).Static() {
		exposures, _ := p.exposures()
		return scenario.Historical{Market: f.Market, From: f.from, To: f.to, Horizon: 1}, days.Changes.Combine(exposures)
	}
	detail, ok := series.Detail(model.Normal)
	if !ok {
		return nil, nil
	}
	for _, row := range days.Changes {
		mean, _ := numeric.MeanDeviation(row)
		days.Means = append(days.Means, mean)
	}
	for _, deviation := range detail.Path.Deviations {
		days.Ratios = append(days.Ratios, math.Sqrt(detail.Fit.Next.Variance)/deviation)
	}
	return days, detail.Path.Residuals
}

// StandAlone applies a model to one weight by itself.
func (f *Forecaster) StandAlone(name string, holding int) model.Forecast {
	n, size := len(f.Portfolio.Sizes), f.Portfolio.Sizes[holding]
	if name == Blend {
		return f.byBlend(exposure(size), []*scenario.Filtered{f.Filter(holding)}, nil).Forecast
	}
	if multivariate.Has(name) {
		sizes := make([]float64, n)
		sizes[holding] = size
		return f.Value(name, f.Portfolio.Resized(sizes)).Forecast
	}
	// A single-series model is fitted to one unit of the factor, long or short as it is held.
	factor, side := f.Market.Factors[holding], math.Copysign(1, size)
	if f.alone == nil {
		f.alone = make([]*model.Series, n)
	}
	if f.alone[holding] == nil {
		f.alone[holding] = model.NewSeries(linear.Scaled(factor.Changes[f.from:f.to], side), f.spec.Spec)
	}
	paths := min(f.simulation.Paths, max(mostAloneSteps/(n*f.simulation.Horizon), 2000))
	forecast := f.ahead(f.alone[holding], name, market.Growth(side)*factor.Growth, paths, nil).Forecast
	if forecast.Law != nil {
		forecast.Law = law.Scale(forecast.Law, 0, math.Abs(size))
	}
	return forecast
}
