// Package calculator gives the figures of any law, and builds one from given parameters.
package calculator

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// MomentsOf describes a law's shape.
func MomentsOf(l law.Law) Moments {
	mean, deviation, skewness, kurtosis := law.Moments(l)
	m := Moments{Mean: wire.Figure(mean), Deviation: wire.Figure(deviation), Skewness: wire.Figure(skewness), Kurtosis: wire.Figure(kurtosis)}
	if m.Kurtosis == nil {
		m.Reason = whyNoMoment(l, 4)
	}
	return m
}

// NormalTwin is the normal law with a given mean and deviation, or nil if there is none.
func NormalTwin(m Moments) law.Law {
	if m.Mean == nil || m.Deviation == nil || *m.Deviation == 0 {
		return nil
	}
	return law.Scale(law.Normal{}, *m.Mean, *m.Deviation)
}

// RowOf gives a law's risk beside that of its normal twin, which may be nil.
func RowOf(l, twin law.Law, confidence float64) LawRow {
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

// Sample tabulates a law and its twin between two profits.
func Sample(l, twin law.Law, low, high float64) LawCurves {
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

// Curves samples a law over nearly all its mass, and as far as its ES.
func Curves(l, twin law.Law, confidence float64) LawCurves {
	const plotted = 0.0005
	low, high := l.Quantile(plotted), l.Quantile(1-plotted)
	if deepest := law.RiskOf(l, confidence); -deepest.ES < low {
		low = -deepest.ES
	}
	margin := 0.04 * (high - low)
	return Sample(l, twin, low-margin, high+margin)
}
