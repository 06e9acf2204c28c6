package model

import (
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// stage is one filter as it moves through the windows, shared by every model that uses it.
type stage struct {
	spec   filter.Spec
	fitter *filter.Fitter
	// turn is the forecaster's turn for which the rest is up to date.
	turn int
	// fit is the last good one, if fitted; err is the failure in this window.
	fit    filter.Fit
	fitted bool
	err    error
	residuals
}

func newStage(spec filter.Spec, settings *Spec) *stage {
	s := &stage{spec: spec, fitter: filter.NewFitter(spec), fit: filter.Fit{Filter: spec.With(filter.Params{})}}
	s.settings = settings
	return s
}

func (s *stage) advance(window []float64, refit bool) {
	s.err = nil
	fresh := false
	if refit || !s.fitted {
		var fit filter.Fit
		if fit, s.err = s.fitter.Fit(window); s.err == nil {
			s.fit, s.fitted, fresh = fit, true, true
		}
	}
	s.residuals = residuals{workspace: s.workspace, filter: &s.fit.Filter, window: window}
	if s.fitted && !fresh {
		s.fit.Next = s.path().Next
	}
}

// residuals gives estimators what they need of a filtered window, each piece computed once.
type residuals struct {
	workspace
	filter *filter.Filter
	window []float64

	run             filter.Path
	standard        []float64
	mean, deviation float64
	empirical       *law.Empirical
	hermiteFits     [hermiteKinds]hermiteResult
}

// workspace is what outlives a window: fitters, which start warm, and buffers, since collecting garbage is slow in WebAssembly.
type workspace struct {
	settings               *Spec
	hermiteFitters         [hermiteKinds]*law.HermiteFitter
	pathRoom, standardRoom []float64
}

func sized(room *[]float64, size int) []float64 {
	if cap(*room) < size {
		*room = make([]float64, size)
	}
	return (*room)[:size]
}

func (r *residuals) path() *filter.Path {
	if r.run.Residuals == nil {
		r.run = r.filter.RunInto(sized(&r.pathRoom, 2*len(r.window)), r.window)
	}
	return &r.run
}

func (r *residuals) raw() []float64 { return r.path().Residuals }

// standardised returns the residuals re-centred and re-scaled; restore puts their mean and deviation back.
func (r *residuals) standardised() []float64 {
	if r.standard == nil {
		r.standard = sized(&r.standardRoom, len(r.window))
		r.mean, r.deviation = numeric.StandardiseInto(r.standard, r.raw())
	}
	return r.standard
}

func (r *residuals) restore(l law.Law) law.Law { return law.Scale(l, r.mean, r.deviation) }

func (r *residuals) sample() *law.Empirical {
	if r.empirical == nil {
		r.empirical = law.NewEmpirical(append([]float64(nil), r.raw()...))
		r.empirical.Rule = r.settings.Quantile
	}
	return r.empirical
}

// shape is a fitted law of z.
type shape struct {
	law    law.Law
	params []Param
	// stepped marks a law with no true density, and so no likelihood.
	stepped bool
	// warnings and errors may be nil. The errors are those of the params, given the filter, in order; NaN for none.
	warnings func(confidence float64) []Warning
	errors   func() (plain, robust []float64, ok bool)
}

// undefined is the error of a model that has no law for these data, which no earlier fit should stand in for.
type undefined string

func (u undefined) Error() string { return string(u) }
