package report

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const gridPoints = 400

// termStops picks the horizons between 1 and the request's that a chart needs.
func termStops(horizon int) []int {
	ladder := []int{2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 125, 180}
	return slices.DeleteFunc(ladder, func(stop int) bool { return stop >= horizon || horizon > 30 && (stop == 3 || stop == 4 || stop == 7) })
}

func (r *Risk) addTerm(rows []RiskRow, forecast valuation.Valuation) {
	first := r.onePeriod(rows[0].Model)
	if first == nil {
		return
	}
	laws := slices.Concat([]law.Law{first}, forecast.Stages, []law.Law{forecast.Law})
	for i := range rows {
		base := law.RiskOf(first, rows[i].Confidence)
		for k, horizon := range slices.Concat([]int{1}, r.stops, []int{r.Request.Horizon}) {
			risk, root := law.RiskOf(laws[k], rows[i].Confidence), math.Sqrt(float64(horizon))
			rows[i].Term = append(rows[i].Term, TermPoint{
				Horizon: horizon, VaR: wire.Figure(risk.VaR), ES: wire.Figure(risk.ES), RootVaR: wire.Figure(root * base.VaR), RootES: wire.Figure(root * base.ES),
			})
		}
	}
}

// scenarios are an empirical model's outcomes for the next period; nil if its filter could not be fitted.
func (r *Risk) scenarios(name string) []float64 {
	detail, ok := r.Ahead.Own.Detail(name)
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
func (r *Risk) backdrop() *RiskCurves {
	curves := &RiskCurves{Dates: r.Market.Dates, Changes: r.Profits, Densities: []ModelDensity{}}
	name := model.Historical
	detail, ok := r.Ahead.Own.Detail(name)
	if !ok {
		name = model.PlainHistorical
		detail, _ = r.Ahead.Own.Detail(name)
	}
	curves.Deviation = detail.Path.Deviations
	for t, z := range detail.Path.Residuals {
		curves.Mean = append(curves.Mean, r.Profits[t]-detail.Path.Deviations[t]*z)
	}

	outcomes := r.scenarios(name)
	if r.Request.Horizon > 1 {
		simulation := r.Simulation()
		simulation.Paths = min(simulation.Paths, 10_000)
		if paths, ok := r.Forecaster(simulation).Forecast(name).Law.(law.Simulated); ok {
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

// Intervals holds each model to the empirical figures under its own filter: a forecast for a calm day
// is rightly far from the percentile of all days.
func (r *Risk) Intervals(rows []RiskRow) (intervals []RiskInterval, warnings []fault.Warning) {
	if r.Request.Horizon > 1 {
		return nil, []fault.Warning{fault.Warn("no-intervals",
			"Bootstrap intervals are for one period. Over a longer horizon, each figure carries its simulation error instead.")}
	}
	spec := r.Spec()
	for _, yardstick := range []string{model.Historical, model.PlainHistorical} {
		outcomes := r.scenarios(yardstick)
		if outcomes == nil {
			continue
		}
		for i, u := range diagnose.BootstrapRisk(outcomes, r.Request.Confidences, numeric.Stream(r.Request.Seed)) {
			intervals = append(intervals, RiskInterval{
				Model: yardstick, Confidence: r.Request.Confidences[i],
				VaR: u.VaR, VaRLow: u.VaRInterval.Low, VaRHigh: u.VaRInterval.High, ES: u.ES, ESLow: u.ESInterval.Low, ESHigh: u.ESInterval.High,
			})
			for k := range rows {
				row := &rows[k]
				own := spec.FilterOf(row.Model)
				own.Shock = spec.FilterOf(yardstick).Shock
				if row.Confidence == r.Request.Confidences[i] && own == spec.FilterOf(yardstick) && row.Model != yardstick && row.Model != valuation.Blend {
					row.VaROutside = row.VaR != nil && !u.VaRInterval.Holds(*row.VaR)
					row.ESOutside = row.ES != nil && !u.ESInterval.Holds(*row.ES)
				}
			}
		}
	}
	return intervals, nil
}

// Stressed gives the plain historical figures of the worst stretch of the whole history.
func (r *Risk) Stressed() (*StressedRisk, []fault.Warning) {
	request := r.Request
	request.Last, request.Models = 0, []string{model.PlainHistorical}
	whole, err := plan.New(request)
	if err != nil {
		return nil, []fault.Warning{fault.Warn("no-stress-period", "Stressed figures look at the whole history. %v", err)}
	}
	worst, ok := diagnose.WorstStretch(whole.Profits, diagnose.StretchLength)
	if !ok {
		return nil, []fault.Warning{fault.Warn("no-stress-period",
			"Stressed figures need at least %d changes, and the history has %d.", diagnose.StretchLength, len(whole.Profits))}
	}
	f, end := whole.Forecaster(whole.Simulation()), worst.Start+diagnose.StretchLength
	f.Advance(worst.Start, end, true)
	stressed := &StressedRisk{From: whole.Market.Date(worst.Start), To: whole.Market.Date(end - 1), Observations: diagnose.StretchLength}
	stressed.Rows, _ = rows(whole, whole.Models[0], &valuation.Valuation{Forecast: f.Forecast(model.PlainHistorical)}, nil)
	return stressed, nil
}
