package engine

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const gridPoints = 400

// termStops picks the horizons between 1 and the request's that a chart needs.
func termStops(horizon int) []int {
	ladder := []int{2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 125, 180}
	return slices.DeleteFunc(ladder, func(stop int) bool { return stop >= horizon || horizon > 30 && (stop == 3 || stop == 4 || stop == 7) })
}

func (w *riskWork) addTerm(rows []RiskRow, forecast model.Forecast) {
	first := w.next().Forecast(rows[0].Model).Law
	if first == nil {
		return
	}
	laws := slices.Concat([]law.Law{first}, forecast.Stages, []law.Law{forecast.Law})
	for i := range rows {
		base := law.RiskOf(first, rows[i].Confidence)
		for k, horizon := range slices.Concat([]int{1}, w.stops, []int{w.Horizon}) {
			risk, root := law.RiskOf(laws[k], rows[i].Confidence), math.Sqrt(float64(horizon))
			rows[i].Term = append(rows[i].Term, TermPoint{
				Horizon: horizon, VaR: wire.Figure(risk.VaR), ES: wire.Figure(risk.ES), RootVaR: wire.Figure(root * base.VaR), RootES: wire.Figure(root * base.ES),
			})
		}
	}
}

// scenarios are an empirical model's outcomes for the next period; nil if its filter could not be fitted.
func (w *riskWork) scenarios(name string) []float64 {
	detail, ok := w.own().Detail(name)
	if !ok {
		return nil
	}
	outcomes := make([]float64, len(detail.Path.Residuals))
	for t, z := range detail.Path.Residuals {
		outcomes[t] = detail.Fit.Next.Mean + math.Sqrt(detail.Fit.Next.Variance)*z
	}
	return outcomes
}

// backdrop returns the curves that belong to no one model.
func (w *riskWork) backdrop() *RiskCurves {
	p := w.position
	curves := &RiskCurves{Dates: p.sample.Dates, Changes: p.profits, Densities: []ModelDensity{}}
	name := model.Historical
	detail, ok := w.own().Detail(name)
	if !ok {
		name = model.PlainHistorical
		detail, _ = w.own().Detail(name)
	}
	curves.Deviation = detail.Path.Deviations
	for t, z := range detail.Path.Residuals {
		curves.Mean = append(curves.Mean, p.profits[t]-detail.Path.Deviations[t]*z)
	}

	outcomes := w.scenarios(name)
	if w.Horizon > 1 {
		simulation := p.simulation(&w.Forecasting)
		simulation.Paths = min(simulation.Paths, 10_000)
		if paths, ok := model.NewSeries(p.profits, w.spec(), simulation).Forecast(name).Law.(law.Simulated); ok {
			outcomes = paths.Sorted()
		}
	}
	curves.Histogram.X, curves.Histogram.Y = diagnose.Histogram(outcomes)

	// One crash must not squeeze the body of the law into a few points.
	mean, deviation := numeric.MeanDeviation(outcomes)
	low := min(max(slices.Min(outcomes)-deviation/2, mean-12*deviation), mean-5*deviation)
	high := max(min(slices.Max(outcomes)+deviation/2, mean+8*deviation), mean+4*deviation)
	for i := range gridPoints + 1 {
		curves.Grid = append(curves.Grid, low+(high-low)*float64(i)/gridPoints)
	}
	return curves
}

// addIntervals holds each model to the empirical figures under its own filter: a forecast for a calm day
// is rightly far from the percentile of all days.
func (w *riskWork) addIntervals(result *RiskResult) {
	if w.Horizon > 1 {
		result.Warnings = append(result.Warnings, fault.Warn("no-intervals",
			"Bootstrap intervals are for one period. Over a longer horizon, each figure carries its simulation error instead."))
		return
	}
	spec := w.spec()
	for _, yardstick := range []string{model.Historical, model.PlainHistorical} {
		outcomes := w.scenarios(yardstick)
		if outcomes == nil {
			continue
		}
		for i, u := range diagnose.BootstrapRisk(outcomes, w.Confidences, numeric.Stream(w.Seed)) {
			result.Intervals = append(result.Intervals, RiskInterval{
				Model: yardstick, Confidence: w.Confidences[i],
				VaR: u.VaR, VaRLow: u.VaRInterval.Low, VaRHigh: u.VaRInterval.High, ES: u.ES, ESLow: u.ESInterval.Low, ESHigh: u.ESInterval.High,
			})
			for r := range result.Rows {
				row := &result.Rows[r]
				own := spec.FilterOf(row.Model)
				own.Shock = spec.FilterOf(yardstick).Shock
				if row.Confidence == w.Confidences[i] && own == spec.FilterOf(yardstick) && row.Model != yardstick {
					row.VaROutside = row.VaR != nil && !u.VaRInterval.Holds(*row.VaR)
					row.ESOutside = row.ES != nil && !u.ESInterval.Holds(*row.ES)
				}
			}
		}
	}
}

func (w *riskWork) addStressed(result *RiskResult) {
	history, holding := w.History, w.Holding
	history.Last = 0
	whole, err := newPosition(&history, &holding)
	if err != nil {
		result.Warnings = append(result.Warnings, fault.Warn("no-stress-period", "Stressed figures look at the whole history. %v", err))
		return
	}
	worst, ok := diagnose.WorstStretch(whole.profits, diagnose.StretchLength)
	if !ok {
		result.Warnings = append(result.Warnings, fault.Warn("no-stress-period",
			"Stressed figures need at least %d changes, and the history has %d.", diagnose.StretchLength, len(whole.profits)))
		return
	}
	end := worst.Start + diagnose.StretchLength
	forecast := model.NewSeries(whole.profits[worst.Start:end], w.spec(), whole.simulation(&w.Forecasting)).Forecast(model.PlainHistorical)
	result.Stressed = &StressedRisk{From: whole.date(worst.Start), To: whole.date(end - 1), Observations: diagnose.StretchLength}
	for _, confidence := range w.Confidences {
		result.Stressed.Rows = append(result.Stressed.Rows, whole.row(infoOf(w.catalogue, model.PlainHistorical), forecast, confidence))
	}
}
