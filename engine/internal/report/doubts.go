package report

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

const (
	// farFromHistory is the ratio to the plain historical figure beyond which a forecast is questioned.
	farFromHistory = 8
	// wildTail is the ratio of ES to VaR that a Pareto tail has at xi = 0.8.
	wildTail = 5
	// misfit is the ratio to the filtered historical VaR at which a law plainly does not describe the data.
	misfit   = 2.5
	fewPaths = 50
)

// Doubts warns of a figure that is computed rightly but that nobody should set a limit by unawares.
func (r *Risk) Doubts(row RiskRow, l law.Law) (warnings []fault.Warning) {
	if row.VaR == nil {
		return nil
	}
	doubt := func(format string, args ...any) {
		warnings = append(warnings, fault.Warn("implausible-figure", format, args...))
	}
	valueAtRisk := *row.VaR
	worst := valueAtRisk
	if row.ES != nil {
		worst = *row.ES
	}
	switch {
	case valueAtRisk <= 0 && r.IsBook():
		doubt("The VaR is zero or a gain: the model sees no loss at this confidence, as happens where time decay outweighs the moves of a calm history. Compare the other models.")
	case valueAtRisk <= 0:
		doubt("The VaR is zero or a gain: the model sees no loss at this confidence. Look at the ES, and check the data's kind and any stale or pegged stretch.")
	case worst > wildTail*valueAtRisk && !r.IsBook():
		doubt("The ES is over %d times the VaR: a few extreme moves decide it, and it is poorly known.", wildTail)
	}
	if r.Request.Horizon > 1 && row.Model != valuation.Blend && (!r.IsBook() || row.Model != valuation.Historical) {
		warnings = slices.Concat(warnings, r.serial(), r.doubtDrift(row, l))
	}
	if r.IsBook() { // the rest compares with the holdings' own series
		return warnings
	}
	if r.Growth > 0 && !r.IsPortfolio && worst > math.Abs(r.Weights[0]) {
		doubt("The loss is more than the whole position, which a price cannot lose. Check the data's kind, or use log changes.")
	}
	if usual := r.usualShortfall(row.Confidence); usual > 0 && worst > farFromHistory*usual {
		doubt("The forecast is over %d times what the history as a whole gives. Check the latest changes for an error, a split or a broken peg.", farFromHistory)
	} else if worst > 0 && worst < usual/farFromHistory {
		doubt("The forecast is under 1/%d of what the history as a whole gives. A quiet, stale or pegged stretch can end without notice: "+
			"compare plain-historical and the stressed figures.", farFromHistory)
	}
	if ratio := r.toHistorical(row); ratio > misfit || ratio < 1/misfit {
		doubt("The model's VaR and the historical one under the same filter differ by a factor of over %g, so it fits these data badly. "+
			"Prefer a model that passes the backtest.", misfit)
	}
	if paths, ok := l.(law.Simulated); ok && (1-row.Confidence)*float64(paths.Len()) < fewPaths {
		warnings = append(warnings, fault.Warn("thin-tail", "At %s fewer than %d simulated paths lie in the tail. Use more paths.",
			table.Percent(row.Confidence), fewPaths))
	}
	return warnings
}

// toHistorical is a fitted law's one-period VaR over the historical model's; NaN where the sample cannot judge it.
func (r *Risk) toHistorical(row RiskRow) float64 {
	spec := r.Spec()
	// Over a longer horizon, a multivariate model's one-period figure would cost a second fit of every asset.
	filtered := (model.Has(row.Model) || r.Request.Horizon == 1) && spec.FilterOf(row.Model).Volatility == spec.Filter.Volatility
	if !filtered || row.Model == valuation.Blend || (1-row.Confidence)*float64(len(r.Profits)) < 2 {
		return math.NaN()
	}
	onePeriod := func(name string) float64 {
		if name == row.Model && r.Request.Horizon == 1 {
			return *row.VaR
		}
		if l := r.onePeriod(name); l != nil {
			return law.RiskOf(l, row.Confidence).VaR
		}
		return math.NaN()
	}
	return onePeriod(row.Model) / onePeriod(model.Historical)
}

// usualShortfall is the plain historical ES, scaled by the root of the horizon.
func (r *Risk) usualShortfall(confidence float64) float64 {
	return math.Sqrt(float64(r.Request.Horizon)) * law.RiskOf(r.Past(), confidence).ES
}

// serialDependence is the warning of a model that takes the periods of a horizon as independent, where they are not.
func (r *Risk) serialDependence() []fault.Warning {
	ratio, independent := r.Ahead.VarianceRatio()
	if independent {
		return nil
	}
	cause := "tend to go on in one direction, as smoothed or stale prices do, so a model that takes periods as independent understates"
	if ratio < 1 {
		cause = "tend to reverse, as between markets that close at different times, so a model that takes periods as independent overstates"
	}
	return []fault.Warning{fault.Warn("serial-dependence", "Profits %s the risk: over five periods their variance is %.2g times what it assumes. The blend allows for this.", cause, ratio)}
}

// doubtDrift warns where the mean profit of the paths, which a history tells poorly, moves the VaR by over a tenth.
func (r *Risk) doubtDrift(row RiskRow, l law.Law) []fault.Warning {
	paths, ok := l.(law.Simulated)
	mean := r.Spec().FilterOf(row.Model).Mean
	if !ok || mean == filter.ZeroMean || r.Market.Factors[0].Kind == table.Losses || r.IsBook() {
		return nil
	}
	drift := paths.Mean()
	without := (*row.VaR + drift) / (1 + float64(r.Growth)*drift)
	if !(math.Abs(without-*row.VaR) > 0.1*math.Abs(without)) {
		return nil
	}
	w := fault.Warn("large-drift", "The drift of the window, carried over the horizon, moves the VaR by over a tenth. A past trend says little about the next one.")
	if mean == r.Request.Mean {
		w = w.WithFix("Use a zero mean", "mean", filter.ZeroMean)
	}
	return []fault.Warning{w}
}
