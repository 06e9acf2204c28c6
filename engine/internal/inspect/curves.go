package inspect

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

const (
	plottedLags = 20
	// widestCurve, in deviations, keeps one crash from squeezing the body of the law into a few points.
	widestCurve = 12
	// The threshold plot fits each whole percentage of the losses in this range.
	leastTailPercent, mostTailPercent = 2, 25
	leastPlottedExceedances           = 10
)

func fitCurves(detail *model.Detail, profits []float64) *FitCurves {
	z, unfiltered := detail.Path.Residuals, diagnose.Standardise(profits)
	s := diagnose.Summarise(z)
	twin := law.Scale(law.Normal{}, s.Mean, s.Deviation)
	low := max(min(s.Min-s.Deviation/4, s.Mean-4*s.Deviation), s.Mean-widestCurve*s.Deviation)
	high := min(max(s.Max+s.Deviation/4, s.Mean+4*s.Deviation), s.Mean+widestCurve*s.Deviation)
	c := &FitCurves{
		Law:                        calculator.Sample(detail.Shock, twin, low, high),
		Autocorrelations:           diagnose.Autocorrelations(z, plottedLags),
		SquaredAutocorrelations:    diagnose.Autocorrelations(linear.Times(z, z), plottedLags),
		UnfilteredAutocorrelations: diagnose.Autocorrelations(linear.Times(unfiltered, unfiltered), plottedLags),
		AutocorrelationBound:       law.Normal{}.Quantile(0.975) / math.Sqrt(float64(len(z))),
	}
	c.Histogram.X, c.Histogram.Y = diagnose.Histogram(z)
	c.QQ.X, c.QQ.Y = diagnose.QQ(z, detail.Shock)
	c.NormalQQ.X, c.NormalQQ.Y = diagnose.QQ(z, twin)
	return c
}

// thresholds refits the Pareto tail at each size. Where the forecast stays level, the choice of size does not matter.
func (w *Fit) thresholds() (rows []ThresholdRow) {
	spec, profits := w.Spec().Spec, w.Profits
	if len(profits) < spec.Filter.MinObservations() { // a plain model may be fitted to fewer
		return nil
	}
	detail, ok := w.Ahead.Own.Detail(model.Historical)
	if !ok {
		return nil
	}
	sample := law.NewEmpirical(slices.Clone(detail.Path.Residuals))
	for percent := leastTailPercent; percent <= mostTailPercent; percent++ {
		share := float64(percent) / 100
		k := law.Rank(share, len(profits))
		if k < leastPlottedExceedances {
			continue
		}
		tail, err := law.FitParetoTail(sample, k)
		if err != nil {
			continue
		}
		row := ThresholdRow{TailShare: share, Exceedances: k, Threshold: tail.Threshold, Xi: tail.Xi}
		next := law.Scale(tail, detail.Fit.Next.Mean, math.Sqrt(detail.Fit.Next.Variance))
		for _, confidence := range w.Request.Confidences {
			valueAtRisk := math.NaN()
			if (1-confidence)*float64(len(profits)) < float64(k)+1e-9 {
				valueAtRisk = law.RiskOf(next, confidence).VaR
			}
			row.VaR = append(row.VaR, valueAtRisk)
		}
		rows = append(rows, row)
	}
	return rows
}
