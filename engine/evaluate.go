package engine

import (
	"context"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Evaluate returns the VaR, ES, moments and curves of a law whose parameters are given. It needs no data.
func Evaluate(ctx context.Context, request EvaluateRequest) (*EvaluateResult, error) {
	return perform(ctx, quick(evaluate), request)
}

func evaluate(request EvaluateRequest) (*EvaluateResult, error) {
	var spec LawSpec
	if request.Law != nil {
		spec = *request.Law
	}
	request.Law = &spec // a copy, since its defaults are about to be filled in
	l, err := spec.build()
	if err != nil {
		return nil, err
	}
	if request.Confidences, err = settleConfidences(request.Confidences); err != nil {
		return nil, err
	}
	if err := request.settle(); err != nil {
		return nil, err
	}
	result := &EvaluateResult{Moments: lawMoments(l), Performance: request.score(l), Record: newRecord(request, nil, nil)}
	twin := normalTwin(result.Moments)
	for _, confidence := range request.Confidences {
		result.Rows = append(result.Rows, lawRow(l, twin, confidence))
	}
	const plotted = 0.0005
	low, high := l.Quantile(plotted), l.Quantile(1-plotted)
	if deepest := law.RiskOf(l, slices.Max(request.Confidences)); -deepest.ES < low {
		low = -deepest.ES
	}
	margin := 0.04 * (high - low)
	result.Curves = lawCurves(l, twin, low-margin, high+margin)
	if spec.Type == "gram-charlier" {
		d3, d4 := diagnose.DensityRegion(spec.hermiteWeights())
		result.Region = &Curve{X: d3, Y: d4}
	}
	return result, nil
}

func lawMoments(l law.Law) Moments {
	mean, deviation, skewness, kurtosis := law.Moments(l)
	m := Moments{Mean: wire.Figure(mean), Deviation: wire.Figure(deviation), Skewness: wire.Figure(skewness), Kurtosis: wire.Figure(kurtosis)}
	if m.Kurtosis == nil {
		m.Reason = whyNoMoment(l, 4)
	}
	return m
}

// normalTwin is the normal law with a given mean and deviation, or nil if there is none.
func normalTwin(m Moments) law.Law {
	if m.Mean == nil || m.Deviation == nil || *m.Deviation == 0 {
		return nil
	}
	return law.Scale(law.Normal{}, *m.Mean, *m.Deviation)
}

func lawRow(l, twin law.Law, confidence float64) LawRow {
	risk := law.RiskOf(l, confidence)
	row := LawRow{
		Confidence: confidence, VaR: wire.Figure(risk.VaR), ES: wire.Figure(risk.ES), Reason: risk.Reason,
		Expectile: wire.Figure(0 - law.Expectile(l, 1-confidence)),
	}
	if row.Expectile == nil && risk.Reason == "" {
		row.Reason = whyNoMoment(l, 1)
	}
	if twin != nil {
		normal := law.RiskOf(twin, confidence)
		row.NormalVaR, row.NormalES = wire.Figure(normal.VaR), wire.Figure(normal.ES)
	}
	return row
}

func lawCurves(l, twin law.Law, low, high float64) LawCurves {
	const points = 401
	var c LawCurves
	for i := range points {
		x, normal := low+(high-low)*float64(i)/(points-1), math.NaN()
		if twin != nil {
			normal = twin.Density(x)
		}
		density := l.Density(x)
		if math.IsInf(density, 0) {
			density = math.NaN()
		}
		c.X, c.Density, c.CDF, c.Normal = append(c.X, x), append(c.Density, density), append(c.CDF, l.CDF(x)), append(c.Normal, normal)
	}
	return c
}
