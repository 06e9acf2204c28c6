package portfolio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// Asset is one holding. The portfolio's profit is the sum of Weight × Changes.
type Asset struct {
	Name    string
	Weight  float64
	Changes []float64
}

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

// Forecaster is the model.Forecaster of a portfolio, for multivariate and single-series models alike.
//
// It keeps the assets in the order of their names, so that no figure depends on the order of the columns,
// not even through random draws. Its exported methods take and give lists in the caller's order.
type Forecaster struct {
	spec       Spec
	simulation model.Simulation
	names      []string
	weights    []float64
	changes    linear.Matrix
	given      []int // each asset's place in the caller's order

	own    *model.Series
	assets []*model.Series

	from, to, turn int
	refit          bool

	gaussian, marginal estimate[*panel]
	link               linker
	ranks              ranking
	joints             map[dependence.Family]*joint
	fitters            map[string]fitter
	fits               map[string]*estimate[*fit]
	drawn              map[string]*scenarios
}

// New returns a forecaster whose window is, until Advance moves it, the whole history.
// It takes the forecaster of the portfolio's own series; the simulation's growth is that of each asset.
func New(assets []Asset, own *model.Series, spec Spec, simulation model.Simulation) *Forecaster {
	f := &Forecaster{
		spec: spec, simulation: simulation, own: own, to: len(assets[0].Changes), turn: 1, refit: true,
		joints: map[dependence.Family]*joint{}, fitters: map[string]fitter{},
		fits: map[string]*estimate[*fit]{}, drawn: map[string]*scenarios{},
	}
	for i := range assets {
		f.given = append(f.given, i)
	}
	slices.SortStableFunc(f.given, func(i, j int) int { return cmp.Compare(assets[i].Name, assets[j].Name) })
	for _, i := range f.given {
		a := assets[i]
		f.names, f.weights, f.changes = append(f.names, a.Name), append(f.weights, a.Weight), append(f.changes, a.Changes)
		f.assets = append(f.assets, model.NewSeries(a.Changes, spec.Spec, model.Simulation{Horizon: 1}))
	}
	return f
}

// Advance implements model.Forecaster.
func (f *Forecaster) Advance(from, to int, refit bool) {
	f.from, f.to, f.refit = from, to, refit
	f.turn++
	f.own.Advance(from, to, refit)
	for _, asset := range f.assets {
		asset.Advance(from, to, refit)
	}
}

// Forecast implements model.Forecaster.
func (f *Forecaster) Forecast(name string) model.Forecast {
	return f.forecastWithContributions(name, f.weights)
}

func (f *Forecaster) forecastWithContributions(name string, weights []float64) model.Forecast {
	forecast, slopes := f.forecastAt(name, weights)
	if forecast.Law != nil {
		forecast.Contributions = func(confidence float64) (toVaR, toES []float64) {
			ofVaR, ofES := slopes(confidence)
			if ofVaR == nil {
				return nil, nil
			}
			return inGivenOrder(f, linear.Times(ofVaR, weights)), inGivenOrder(f, linear.Times(ofES, weights))
		}
	}
	return forecast
}

// forecastAt prices some weights, which need not be the portfolio's own.
func (f *Forecaster) forecastAt(name string, weights []float64) (model.Forecast, slopes) {
	e := entryOf(name)
	if e == nil {
		return f.ownForecast(name, weights)
	}
	fitted, err := f.fitOf(e)
	if err != nil {
		_, refused := errors.AsType[refusal](err)
		return model.Forecast{Reason: err.Error(), Failed: !refused}, nil
	}
	var held holding
	if Simulates(name, f.simulation.Horizon) {
		held, err = f.scenariosOf(name, fitted).hold(weights)
	} else {
		held, err = fitted.hold(weights)
	}
	if err = cmp.Or(err, held.failure, fitted.failure); held.law == nil {
		return model.Forecast{Reason: err.Error(), Failed: true}, nil
	}
	forecast := model.Forecast{Law: held.law, Stages: held.stages, Params: slices.Concat(fitted.params, held.params)}
	if err != nil {
		forecast.Failed, forecast.Reason = true, err.Error()
	}
	forecast.Warnings = slices.Concat(fitted.warnings, held.warnings).at
	return forecast, held.slopes
}

// fitOf fits a multivariate model once for each window.
func (f *Forecaster) fitOf(e *entry) (*fit, error) {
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
	stages   []law.Law
	params   []model.Param
	warnings warnings
	failure  error
}

// slopes gives the derivatives of VaR and ES in each weight, with the fitted shapes held fixed.
// Times the weights they are Euler's contributions, which add up to the figures.
type slopes func(confidence float64) (ofVaR, ofES []float64)

// estimate is something computed from a window, and kept.
type estimate[T any] struct {
	value T
	err   error
	turn  int
	known bool
}

// ofWindow computes the value anew for every window.
func (e *estimate[T]) ofWindow(f *Forecaster, compute func() (T, error)) (T, error) {
	if e.turn != f.turn {
		e.turn = f.turn
		e.value, e.err = compute()
	}
	return e.value, e.err
}

// refitted computes it only for windows that are refitted. After a failure it gives the last good value, if known.
func (e *estimate[T]) refitted(f *Forecaster, compute func() (T, error)) (T, error) {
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

func inGivenOrder[T any](f *Forecaster, sorted []T) []T {
	list := make([]T, len(sorted))
	for i, place := range f.given {
		list[place] = sorted[i]
	}
	return list
}

func (f *Forecaster) inOwnOrder(given []float64) []float64 {
	sorted := make([]float64, len(given))
	for i, place := range f.given {
		sorted[i] = given[place]
	}
	return sorted
}
