// Package report turns a plan's forecasts into the rows, warnings and curves of a result.
package report

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Extras says what is wanted beyond the figures.
type Extras struct{ Term, Curves, StandAlone bool }

// Risk reports on a plan's models, with the fits that they share.
type Risk struct {
	*plan.Plan
	Extras
	// Ahead forecasts over the horizon, and next over one period.
	Ahead *valuation.Forecaster
	next  func() *valuation.Forecaster
	// Past is the law of the portfolio's own series.
	Past     func() law.Law
	Backdrop func() *RiskCurves
	stops    []int
	serial   func() []fault.Warning
}

// NewRisk is cheap: the fits wait for their first use.
func NewRisk(p *plan.Plan, extras Extras) *Risk {
	r, simulation := &Risk{Plan: p, Extras: extras}, p.Simulation()
	if extras.Term {
		r.stops = termStops(simulation.Horizon)
	}
	simulation.Stops = r.stops
	r.Ahead = p.Forecaster(simulation)
	r.next = sync.OnceValue(func() *valuation.Forecaster {
		simulation.Horizon, simulation.Stops = 1, nil
		return p.Forecaster(simulation)
	})
	r.serial = sync.OnceValue(r.serialDependence)
	r.Past = sync.OnceValue(func() law.Law { return law.NewEmpirical(slices.Clone(p.Profits)) })
	r.Backdrop = sync.OnceValue(r.backdrop)
	return r
}

// onePeriod is a model's law for the next period, if it has one.
func (r *Risk) onePeriod(name string) law.Law {
	if model.Has(name) {
		return r.Ahead.Own.Forecast(name).Law
	}
	return r.next().Forecast(name).Law
}

// ModelRisk is all that one model adds to a result.
type ModelRisk struct {
	Rows     []RiskRow
	Warnings []fault.Warning
	Density  wire.Vector

	law       law.Law
	valuation valuation.Valuation
}

// Model reports on one model.
func (r *Risk) Model(info model.Info) (m ModelRisk) {
	v := r.Ahead.Value(info.Name, r.Ahead.Portfolio)
	m.Rows, m.Warnings = rows(r.Plan, info, &v, r.Ahead.Portfolio.Sizes)
	if m.law, m.valuation = v.Law, v; v.Law == nil {
		return m
	}
	for i, row := range m.Rows {
		m.Warnings = append(m.Warnings, r.Doubts(row, v.Law)...)
		if multivariate.Has(info.Name) && !r.IsBook() {
			m.Rows[i].NegativeMass = wire.Figure(r.Ahead.Fits().NegativeMass(info.Name))
		}
	}
	if r.StandAlone && r.IsPortfolio {
		r.addStandAlone(m.Rows)
	}
	if r.Term && r.Request.Horizon > 1 && len(v.Stages) == len(r.stops) {
		r.addTerm(m.Rows, v)
	}
	for i := 0; r.Curves && i <= gridPoints; i++ {
		m.Density = append(m.Density, v.Law.Density(r.Backdrop().Grid[i]))
	}
	return m
}

// Simulates reports whether a model draws paths.
func (r *Risk) Simulates(info model.Info) bool {
	return multivariate.Simulates(info.Name, r.Request.Horizon) || r.Request.Horizon > 1
}

// Join puts together the reports on all the plan's models.
func (r *Risk) Join(models []ModelRisk) (rows []RiskRow, curves *RiskCurves, warnings []fault.Warning) {
	if warnings = slices.Clone(r.Warnings); r.Curves {
		curves = r.Backdrop()
	}
	for i, m := range models {
		rows, warnings = append(rows, m.Rows...), fault.Attribute(warnings, r.Models[i].Name, m.Warnings...)
		if len(m.Density) > 0 {
			curves.Densities = append(curves.Densities, ModelDensity{Model: r.Models[i].Name, Density: m.Density})
		}
	}
	return rows, curves, warnings
}

// rows gives a valuation's figures at each confidence, with its warnings. That of a failed fit loses its law.
func rows(p *plan.Plan, info model.Info, v *valuation.Valuation, sizes []float64) (rows []RiskRow, warnings []fault.Warning) {
	warnings = Vet(&v.Forecast, p.Request.Confidences)
	var slopes []valuation.Slopes
	if v.Law != nil && v.Slopes != nil && (p.IsPortfolio || p.IsBook()) {
		slopes = v.Slopes(p.Request.Confidences)
	}
	for c, confidence := range p.Request.Confidences {
		row := RiskRow{Model: info.Name, Label: info.Label, Confidence: confidence, Lead: info.Name == p.Lead(confidence), Reason: v.Reason}
		if v.Law != nil {
			row.fill(v.Law, p.Money)
		}
		if slopes != nil && row.VaR != nil {
			row.Approximate = v.Approximate
			row.split(p, slopes[c], sizes)
		}
		rows = append(rows, row)
	}
	return rows, warnings
}

// Vet returns a forecast's warnings, and takes its law away if the fit failed: the last good one is only for backtests.
func Vet(forecast *model.Forecast, confidences []float64) (warnings []fault.Warning) {
	if forecast.Failed {
		forecast.Law = nil
		return []fault.Warning{fault.Warn("failed-fit", "The model could not be fitted, so it gives no figures. %s", forecast.Reason)}
	}
	for i := 0; forecast.Law != nil && forecast.Warnings != nil && i < len(confidences); i++ {
		warnings = append(warnings, forecast.Warnings(confidences[i])...)
	}
	return warnings
}

func (row *RiskRow) fill(l law.Law, money plan.Money) {
	risk := law.RiskOf(l, row.Confidence)
	amounts := money.Amounts(l, row.Confidence, risk)
	row.VaR, row.ES, row.VaRAmount, row.ESAmount = wire.Figure(risk.VaR), wire.Figure(risk.ES), wire.Figure(amounts.VaR), wire.Figure(amounts.ES)
	row.Reason = cmp.Or(risk.Reason, amounts.Reason)
	if paths, ok := l.(law.Simulated); ok && row.VaR != nil {
		ofVaR, ofES := paths.StandardErrors(row.Confidence)
		if row.VaRError = wire.Figure(ofVaR); row.ES != nil {
			row.ESError = wire.Figure(ofES)
		}
	}
}

func orNaN(x *float64) float64 { return *cmp.Or(x, new(math.NaN())) }

// part prices some of a row's figures at the row's own rate, so that the amounts add up as the figures do.
func (row *RiskRow) part(name string, valueAtRisk, shortfall float64) Contribution {
	return Contribution{
		Series: name, VaR: wire.Figure(valueAtRisk), ES: wire.Figure(shortfall),
		VaRAmount: wire.Figure(valueAtRisk * orNaN(row.VaRAmount) / orNaN(row.VaR)), ESAmount: wire.Figure(shortfall * orNaN(row.ESAmount) / orNaN(row.ES)),
	}
}

func (row *RiskRow) split(p *plan.Plan, slopes valuation.Slopes, sizes []float64) {
	if slopes.VaR == nil {
		slopes.VaR = wire.Gaps(len(sizes))
	}
	toVaR, toES := linear.Times(slopes.VaR, sizes), linear.Times(slopes.ES, sizes)
	for i := range sizes {
		part := row.part("", toVaR[i], toES[i]+0*orNaN(row.ES))
		if !p.IsBook() {
			part.Series = p.Market.Factors[i].Name
		}
		row.Contributions = append(row.Contributions, part)
	}
}

func (r *Risk) addStandAlone(rows []RiskRow) {
	total := make([]law.Risk, len(rows))
	for holding, name := range r.Market.Names() {
		forecast := r.Ahead.StandAlone(rows[0].Model, holding)
		for i := range rows {
			row, risk := &rows[i], law.Risk{VaR: math.NaN(), ES: math.NaN(), Reason: forecast.Reason}
			if row.VaR == nil {
				continue
			}
			if forecast.Law != nil && !forecast.Failed {
				risk = law.RiskOf(forecast.Law, row.Confidence)
			}
			if math.IsNaN(risk.VaR + risk.ES) {
				row.Reason = cmp.Or(row.Reason, "The model gives "+name+" no figure by itself. "+risk.Reason)
			}
			total[i].VaR, total[i].ES = total[i].VaR+risk.VaR, total[i].ES+risk.ES
			saved := row.part("", total[i].VaR-*row.VaR, total[i].ES-orNaN(row.ES))
			row.StandAlone = append(row.StandAlone, row.part(name, risk.VaR, risk.ES))
			row.Diversification = &Benefit{VaR: saved.VaR, ES: saved.ES, VaRAmount: saved.VaRAmount, ESAmount: saved.ESAmount}
		}
	}
}

// Holdings describes a portfolio's; nil for one series.
func (r *Risk) Holdings() *PortfolioRisk {
	if !r.IsPortfolio {
		return nil
	}
	holdings := &PortfolioRisk{Series: r.Market.Names(), Weights: r.Weights}
	if r.StandAlone {
		holdings.Correlations = wire.Vectors(r.Ahead.Fits().Correlation(multivariate.Normal))
	}
	return holdings
}
