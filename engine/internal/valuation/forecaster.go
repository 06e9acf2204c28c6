package valuation

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

// Holdings is what is held, through the history of its factors.
type Holdings struct {
	Market *market.History
	// On returns the portfolio after that many changes, or nil if it is not known.
	On func(day int) *Portfolio
	// Profits is the portfolio's own series, and Growth how it builds up. It is nil for a book, whose exposures change.
	Profits []float64
	Growth  market.Growth
	// Reversed has the multivariate models fitted to the factors' changes negated, as the losing side is then the upper one.
	Reversed bool
	// LogSide is 1 where profits are in log changes, −1 where they are a short's, and otherwise 0.
	LogSide float64
	// Assume marks the factors whose volatility is assumed to move; nil for none.
	Assume []bool
	// Needed marks the factors that the holdings depend on; nil for all.
	Needed []bool
	// Positions counts a book's, where they are known.
	Positions int
}

// IsBook reports whether the holdings are positions or Greeks, and not weights.
func (h *Holdings) IsBook() bool { return h.Profits == nil }

// Outcome is the profit over the changes [from, to) of what was held before them; NaN if that is not known.
func (h *Holdings) Outcome(from, to int) float64 {
	p := h.On(from)
	if p == nil {
		return math.NaN()
	}
	profit, _ := profits([]run{{scenario.Historical{Market: h.Market, From: from, To: to, Horizon: to - from}, p}}, 0, 1, nil)
	return profit[0][0]
}

// Valuation is a forecast with its parts.
type Valuation struct {
	model.Forecast
	// Stages holds the law at each of the simulation's Stops; nil where the model has none.
	Stages []law.Law
	// Slopes gives those at each confidence, or nil if they cannot be had. It is nil where there is no law.
	Slopes func(confidences []float64) []Slopes
	// Approximate marks slopes that borrow the shares of historical simulation.
	Approximate bool
	// Sample is nil for a closed form.
	Sample *Sample
}

// Forecaster is the model.Forecaster of any holdings, under any model.
type Forecaster struct {
	*Holdings
	// Portfolio is what is held at the end of the window; nil if that is not known.
	Portfolio *Portfolio
	// Own fits the single-series models to the portfolio's own series; nil for a book.
	Own *model.Series

	spec       multivariate.Spec
	simulation scenario.Simulation
	// drawn lists the book methods asked for that simulate, which share their draws, and profits what each has made of them.
	drawn    []string
	profits  [][]float64
	from, to int
	fits     *multivariate.Fits
	window   *scenario.Window
	alone    []*model.Series
	// filters are the blend's.
	filters []keptFilter
	// underGJR holds the portfolio's profit on each of the blend's days, once that is known.
	underGJR []float64
	// late marks a market of its own, whose short histories each window fills anew.
	late bool
}

// NewForecaster returns one for the named models. Its window is, until Advance moves it, the whole history.
func (h *Holdings) NewForecaster(names []string, spec multivariate.Spec, simulation scenario.Simulation) *Forecaster {
	f := &Forecaster{Holdings: h, spec: spec, simulation: simulation, drawn: h.drawnMethods(names), filters: make([]keptFilter, len(h.Market.Factors))}
	if own := h.Market.Refillable(); own != nil {
		f.Holdings, f.late = new(*h), true
		f.Market, f.Profits = own, slices.Clone(h.Profits)
	}
	if !h.IsBook() {
		f.Own = model.NewSeries(f.Profits, spec.Spec)
	}
	f.Advance(0, h.Market.Len(), true)
	return f
}

// Advance implements model.Forecaster.
func (f *Forecaster) Advance(from, to int, refit bool) {
	f.from, f.to, f.Portfolio, f.profits, f.alone, f.underGJR = from, to, f.On(to), nil, nil, nil
	if f.Market.Refill(from, to); f.late && !f.IsBook() {
		copy(f.Profits[from:], f.Market.Window(from, to).Combine(f.Portfolio.Sizes))
	}
	for i := range f.filters {
		f.filters[i].stale, f.filters[i].owed = true, f.filters[i].owed || refit
	}
	if refit {
		f.window = nil
	}
	if f.Own != nil {
		f.Own.Advance(from, to, refit)
	}
	if f.fits != nil {
		f.fits.Advance(from, to, refit)
	}
}

// Forecast implements model.Forecaster.
func (f *Forecaster) Forecast(name string) model.Forecast { return f.Value(name, f.Portfolio).Forecast }

// Value applies a model to the forecaster's portfolio or to another on the same factors.
func (f *Forecaster) Value(name string, p *Portfolio) Valuation {
	switch {
	case p == nil:
		return Valuation{Forecast: model.Forecast{Reason: "The Greeks of the day before are missing."}}
	case name == Blend:
		return f.byBlend(p, f.Filters(), f.stops(p))
	case multivariate.Has(name):
		return f.byFactors(name, p)
	case f.IsBook():
		return f.byMethod(methodNamed(name), p)
	default:
		return f.byOwnSeries(name, p)
	}
}

// stops lists the stages that are wanted of a portfolio: only the forecaster's own has any.
func (f *Forecaster) stops(p *Portfolio) []int {
	if p != f.Portfolio {
		return nil
	}
	return f.simulation.Stops
}

// Fits returns the multivariate models, on the current window.
func (f *Forecaster) Fits() *multivariate.Fits {
	if f.fits == nil {
		exposures, _ := f.Portfolio.exposures()
		f.fits = multivariate.New(f.Market, exposures, f.Reversed, f.spec, f.simulation)
		f.fits.Advance(f.from, f.to, true)
		f.fits.Leverages = map[int]float64{}
		for i, assumed := range f.Assume {
			if assumed {
				f.fits.Leverages[i] = f.Filter(i).Leverage()
			}
		}
	}
	return f.fits
}

// byFactors applies a multivariate model: in closed form to linear holdings where it has one, and otherwise by its draws.
func (f *Forecaster) byFactors(name string, p *Portfolio) Valuation {
	exposures, isLinear := p.exposures()
	// A model with no draws takes bonds and foreign holdings by their deltas, which is close. Options it refuses.
	byDeltas := f.Positions > 0 && !multivariate.Draws(name) && !slices.ContainsFunc(p.Instruments, instrument.HasVolatility)
	if !isLinear && !byDeltas || multivariate.Simulates(name, f.simulation.Horizon) {
		forecast, source, tails := f.Fits().Scenarios(name, exposures)
		if source == nil {
			return Valuation{Forecast: forecast}
		}
		return run{source, p}.simulate(forecast, f.stops(p), tails...)
	}
	forecast, slopes := f.Fits().ClosedForm(name, exposures)
	return Valuation{Forecast: forecast, Slopes: func(confidences []float64) (all []Slopes) {
		for _, confidence := range confidences {
			ofVaR, ofES := slopes(confidence)
			all = append(all, Slopes{p.inSizes(ofVaR), p.inSizes(ofES)})
		}
		return all
	}}
}
