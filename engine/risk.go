package engine

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Risk gives the next period's VaR and ES of a series or a portfolio, under each model.
func Risk(ctx context.Context, request RiskRequest) (*RiskResult, error) {
	return perform(ctx, planRisk, request)
}

// riskWork is a checked request, with the fits that its models share.
type riskWork struct {
	RiskRequest
	position  *position
	catalogue []model.Info
	stops     []int
	// ahead forecasts over the horizon and next over one period; for a horizon of 1 they are the same.
	ahead, next func() model.Forecaster
	// own fits the position's own series for one period.
	own    func() *model.Series
	past   func() law.Law
	curves func() *RiskCurves
}

// modelAnswer is all that one model adds to a result.
type modelAnswer struct {
	Rows     []RiskRow
	Warnings []Warning
	Density  Vector
}

func planRisk(request RiskRequest) (task[RiskResult], error) {
	w, err := newRiskWork(request)
	if err != nil {
		return task[RiskResult]{}, err
	}
	// Only simulations are worth another worker's repeating the fits.
	spread := slices.DeleteFunc(slices.Clone(w.Models), func(name string) bool { return w.Horizon == 1 && !simulatesOnePeriod(name) })
	parts := map[string][]byte{}
	return task[RiskResult]{
		units:  len(spread),
		run:    func(unit int) ([]byte, error) { return json.Marshal(w.answer(spread[unit])) },
		add:    func(unit int, part []byte) { parts[spread[unit]] = part },
		result: func() (*RiskResult, error) { return w.result(parts) },
	}, nil
}

func newRiskWork(request RiskRequest) (w *riskWork, err error) {
	w = &riskWork{RiskRequest: request}
	if err := cmp.Or(w.applyPreset(), w.Fitting.settle()); err != nil {
		return nil, err
	}
	if w.position, err = newPosition(&w.History, &w.Holding); err != nil {
		return nil, err
	}
	p := w.position
	p.admit(&w.Holding, w.Models)
	w.catalogue = p.catalogue(w.spec())
	if err := w.Forecasting.settle(w.catalogue); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.checkLength(w.spec(), w.Models), checkPortfolio(p, &w.Fitting, &w.Forecasting)); err != nil {
		return nil, err
	}
	over := func(horizon int, stops []int) func() model.Forecaster {
		return sync.OnceValue(func() model.Forecaster {
			simulation := p.simulation(&w.Forecasting)
			simulation.Horizon, simulation.Stops = horizon, stops
			f := p.forecaster(&w.Fitting, simulation)
			f.Advance(0, len(p.profits), true)
			return f
		})
	}
	if w.TermStructure {
		w.stops = termStops(w.Horizon)
	}
	w.ahead, w.next = over(w.Horizon, w.stops), over(1, nil)
	if w.Horizon == 1 {
		w.next = w.ahead
	}
	w.own = sync.OnceValue(func() *model.Series { return model.NewSeries(p.profits, w.spec(), model.Simulation{}) })
	w.past = sync.OnceValue(func() law.Law { return law.NewEmpirical(slices.Clone(p.profits)) })
	w.curves = sync.OnceValue(w.backdrop)
	return w, nil
}

func (w *riskWork) applyPreset() error {
	if w.Preset == "" {
		return nil
	}
	if err := fault.OneOf("preset", w.Preset, "basel"); err != nil {
		return err
	}
	pair := []float64{0.975, 0.99}
	if len(w.Confidences) > 0 && !slices.Equal(w.Confidences, pair) {
		return fault.Bad("confidences", "The basel preset sets the confidences to 0.975 and 0.99. Leave out {confidences} or {preset}.")
	}
	w.Confidences, w.Stressed = pair, true
	return nil
}

func (w *riskWork) answer(name string) modelAnswer {
	var answer modelAnswer
	forecast := w.ahead().Forecast(name)
	if forecast.Failed {
		answer.Warnings = append(answer.Warnings, fault.Warn("failed-fit", "The model could not be fitted, so it gives no figures. %s", forecast.Reason))
		forecast.Law = nil
	}
	for _, confidence := range w.Confidences {
		row := w.position.row(infoOf(w.catalogue, name), forecast, confidence)
		if forecast.Law != nil && forecast.Warnings != nil {
			answer.Warnings = append(answer.Warnings, forecast.Warnings(confidence)...)
		}
		answer.Warnings = append(answer.Warnings, w.doubts(row, forecast.Law)...)
		answer.Rows = append(answer.Rows, row)
	}
	if forecast.Law != nil {
		w.addHoldings(answer.Rows)
	}
	if forecast.Law != nil && w.TermStructure && w.Horizon > 1 && len(forecast.Stages) == len(w.stops) {
		w.addTerm(answer.Rows, forecast)
	}
	if forecast.Law != nil && w.Curves {
		for _, x := range w.curves().Grid {
			answer.Density = append(answer.Density, forecast.Law.Density(x))
		}
	}
	return answer
}

// row gives a forecast's figures at one confidence.
func (p *position) row(info model.Info, forecast model.Forecast, confidence float64) RiskRow {
	row := RiskRow{Model: info.Name, Label: info.Label, Confidence: confidence, Lead: info.Name == leadModel(confidence)}
	if forecast.Law == nil {
		row.Reason = forecast.Reason
		return row
	}
	risk := law.RiskOf(forecast.Law, confidence)
	amounts := p.money.amounts(forecast.Law, confidence, risk)
	row.VaR, row.ES, row.VaRAmount, row.ESAmount = wire.Figure(risk.VaR), wire.Figure(risk.ES), wire.Figure(amounts.VaR), wire.Figure(amounts.ES)
	row.Reason = cmp.Or(risk.Reason, amounts.Reason)
	if paths, ok := forecast.Law.(law.Simulated); ok && row.VaR != nil {
		ofVaR, ofES := paths.StandardErrors(confidence)
		if row.VaRError = wire.Figure(ofVaR); row.ES != nil {
			row.ESError = wire.Figure(ofES)
		}
	}
	if forecast.Contributions != nil && row.VaR != nil {
		row.Contributions = p.contributions(forecast, confidence, risk, amounts)
	}
	return row
}

// contributions shares out the amounts as the figures are shared, so that they too add up.
func (p *position) contributions(forecast model.Forecast, confidence float64, risk, amounts law.Risk) []Contribution {
	toVaR, toES := forecast.Contributions(confidence)
	if toVaR == nil {
		return nil
	}
	list := make([]Contribution, len(toVaR))
	for i, name := range p.names() {
		es := toES[i]
		if math.IsNaN(risk.ES) {
			es = risk.ES
		}
		list[i] = Contribution{
			Series: name, VaR: wire.Figure(toVaR[i]), ES: wire.Figure(es),
			VaRAmount: wire.Figure(toVaR[i] * amounts.VaR / risk.VaR), ESAmount: wire.Figure(es * amounts.ES / risk.ES),
		}
	}
	return list
}

func (w *riskWork) result(parts map[string][]byte) (*RiskResult, error) {
	p := w.position
	result := &RiskResult{
		Observations: len(p.profits), AsOf: p.date(len(p.profits) - 1), Step: p.sample.Step,
		Unit: p.unit(), LosesOn: p.losesOn(), Value: p.money.value,
	}
	if w.Curves {
		result.Curves = w.curves()
	}
	warnings := slices.Clone(p.warnings)
	for _, name := range w.Models {
		var answer modelAnswer
		if part, ok := parts[name]; !ok {
			answer = w.answer(name)
		} else if err := json.Unmarshal(part, &answer); err != nil {
			return nil, err
		}
		result.Rows = append(result.Rows, answer.Rows...)
		warnings = fault.Attribute(warnings, name, answer.Warnings...)
		if len(answer.Density) > 0 {
			result.Curves.Densities = append(result.Curves.Densities, ModelDensity{Model: name, Density: answer.Density})
		}
	}
	result.Warnings = warnings
	if w.Intervals {
		w.addIntervals(result)
	}
	if w.Stressed {
		w.addStressed(result)
	}
	if p.isPortfolio() {
		w.addPortfolio(result)
	}
	request := w.RiskRequest
	request.Data = nil
	result.Record = newRecord(request, w.Data, result.Warnings)
	return result, nil
}
