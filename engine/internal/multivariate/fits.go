package multivariate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

// Spec holds the settings of the portfolio models.
type Spec struct {
	model.Spec
	// Dynamic asks for DCC instead of a constant correlation.
	Dynamic bool
	// Estimation is ByMoments, ByLikelihood or Jointly.
	Estimation string
	// Marginal is the single-series model of each asset under a copula.
	Marginal string
}

// Fits holds the multivariate models of some factors, as a window moves.
//
// It keeps the factors in the order of their names, so that no figure depends on the order of the columns,
// not even through random draws. Its exported methods take and give lists in the market's order.
type Fits struct {
	// Leverages gives those of the factors whose volatility the draws move. It must be set before the first draw.
	Leverages map[int]float64

	spec       Spec
	simulation scenario.Simulation
	market     *market.History
	// side is −1 where the changes are negated before they are fitted.
	side    float64
	names   []string
	weights []float64
	changes linear.Matrix
	given   []int // each asset's place in the caller's order

	assets []*model.Series

	from, to, turn int
	refit          bool

	gaussian, marginal estimate[*panel]
	correlations       correlationFitter
	ranks              ranking
	joints             map[dependence.Family]*joint
	fitters            map[string]fitter
	fits               map[string]*estimate[*fit]
	drawn              map[string]drawn
}

// New returns the models of a market, with no window yet. The exposures are those that snp is fitted to, day after day.
func New(h *market.History, exposures []float64, reversed bool, spec Spec, simulation scenario.Simulation) *Fits {
	f := &Fits{
		spec: spec, simulation: simulation, market: h, side: 1,
		joints: map[dependence.Family]*joint{}, fitters: map[string]fitter{}, fits: map[string]*estimate[*fit]{}, drawn: map[string]drawn{},
	}
	for i := range h.Factors {
		f.given = append(f.given, i)
	}
	slices.SortStableFunc(f.given, func(i, j int) int { return cmp.Compare(h.Factors[i].Name, h.Factors[j].Name) })
	for _, i := range f.given {
		changes := h.Factors[i].Changes
		if reversed {
			f.side, changes = -1, linear.Scaled(changes, -1)
		}
		f.names, f.changes, f.assets = append(f.names, h.Factors[i].Name), append(f.changes, changes), append(f.assets, model.NewSeries(changes, spec.Spec))
	}
	f.weights = linear.Scaled(f.inOwnOrder(exposures), f.side)
	return f
}

// Advance moves the window, as that of a model.Forecaster.
func (f *Fits) Advance(from, to int, refit bool) {
	f.from, f.to, f.refit = from, to, refit
	f.turn++
	for i, asset := range f.assets {
		if factor := &f.market.Factors[f.given[i]]; f.side < 0 && factor.Late != nil { // the window has been filled anew
			floats.ScaleTo(f.changes[i][from:to], -1, factor.Changes[from:to])
		}
		asset.Advance(from, to, refit)
	}
}

// ClosedForm gives the law of Σ exposure × change over one period, and its slopes in the exposures. It is not for copulas.
func (f *Fits) ClosedForm(name string, exposures []float64) (model.Forecast, func(confidence float64) (ofVaR, ofES []float64)) {
	fitted, err := f.fitOf(entryOf(name))
	if err != nil {
		return withoutLaw(err), nil
	}
	held, err := fitted.hold(linear.Scaled(f.inOwnOrder(exposures), f.side))
	if err != nil {
		return withoutLaw(err), nil
	}
	return fitted.forecast(held), func(confidence float64) (ofVaR, ofES []float64) {
		ofVaR, ofES = held.slopes(confidence)
		return linear.Scaled(inGivenOrder(f, ofVaR), f.side), linear.Scaled(inGivenOrder(f, ofES), f.side)
	}
}

func withoutLaw(err error) model.Forecast {
	_, refused := errors.AsType[refusal](err)
	return model.Forecast{Reason: err.Error(), Failed: !refused}
}

func (fitted *fit) forecast(held holding) model.Forecast {
	forecast := model.Forecast{Law: held.law, Params: slices.Concat(fitted.params, held.params), Warnings: slices.Concat(fitted.warnings, held.warnings).at}
	if err := cmp.Or(held.failure, fitted.failure); err != nil {
		forecast.Failed, forecast.Reason = true, err.Error()
	}
	return forecast
}

// fitOf fits a multivariate model once for each window.
func (f *Fits) fitOf(e *entry) (*fit, error) {
	if most := cmp.Or(e.mostAssets, MostAssets); len(f.names) > most {
		return nil, refusal(fmt.Sprintf("The model %s takes at most %d assets, and this portfolio has %d. Use another model.",
			e.Name, most, len(f.names)))
	}
	if e.oneDay && f.simulation.Horizon > 1 {
		return nil, refusal(fmt.Sprintf("The model %s describes one period and has no paths to simulate. "+
			"For a longer horizon use mv-t, gc-sum or a copula.", e.Name))
	}
	if f.fitters[e.Name] == nil {
		f.fits[e.Name] = new(estimate[*fit])
		if f.fitters[e.Name] = e.newFitter(f); f.spec.Estimation == Jointly && e.joint != nil {
			f.fitters[e.Name] = f.jointOf(*e.joint).fit
		}
	}
	return f.fits[e.Name].ofWindow(f, f.fitters[e.Name])
}

// refusal is the error of a model that does not apply, as against one whose fit failed.
type refusal string

func (r refusal) Error() string { return string(r) }

// failure is an error that is a whole sentence, to stand as a row's reason.
type failure string

func (e failure) Error() string { return string(e) }

// fit is a multivariate model on one window.
type fit struct {
	*panel
	// correlation is that of the period ahead.
	correlation linear.Matrix
	params      []model.Param
	// assetParams, if set, adds to the parameters of an asset's own model.
	assetParams func(asset int) []model.Param
	warnings    warnings
	// failure is set where some estimate is the last good one, not this window's.
	failure error
	// hold gives the closed form of one period; nil for a copula.
	hold func(weights []float64) (holding, error)
	// shocks draws the standardised residuals of a day, counted from 0; nil for a one-day model.
	shocks func(day int) dependence.Shocks
	// sources are the laws that each asset's shocks come from, where those may lack moments.
	sources []law.Law
	// drawnAs, if set, stays the same for as long as the shocks do.
	drawnAs any
	// negativeMass is set for an additive density.
	negativeMass func() float64
	// describe, if set, adds what only a report needs.
	describe func(*Report)
}

// holding is a fit's answer for one set of weights.
type holding struct {
	law      law.Law
	slopes   slopes
	params   []model.Param
	warnings warnings
	failure  error
}

// slopes gives the derivatives of VaR and ES in each weight, with the fitted shapes held fixed.
type slopes func(confidence float64) (ofVaR, ofES []float64)

// estimate is something computed from a window, and kept.
type estimate[T any] struct {
	value T
	err   error
	turn  int
	known bool
}

// ofWindow computes the value anew for every window.
func (e *estimate[T]) ofWindow(f *Fits, compute func() (T, error)) (T, error) {
	if e.turn != f.turn {
		e.turn = f.turn
		e.value, e.err = compute()
	}
	return e.value, e.err
}

// refitted computes it only for windows that are refitted. After a failure it gives the last good value, if known.
func (e *estimate[T]) refitted(f *Fits, compute func() (T, error)) (T, error) {
	if e.turn != f.turn {
		e.turn, e.err = f.turn, nil
		if f.refit || !e.known {
			var value T
			if value, e.err = compute(); e.err == nil {
				e.value, e.known = value, true
			}
		}
	}
	return e.value, e.err
}

func inGivenOrder[T any](f *Fits, sorted []T) []T {
	list := make([]T, len(sorted))
	for i, place := range f.given {
		list[place] = sorted[i]
	}
	return list
}

func (f *Fits) inOwnOrder(given []float64) []float64 {
	sorted := make([]float64, len(given))
	for i, place := range f.given {
		sorted[i] = given[place]
	}
	return sorted
}
