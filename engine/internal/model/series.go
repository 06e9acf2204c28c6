package model

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// Warning qualifies a forecast.
type Warning = fault.Warning

// Series is the Forecaster of one series of profits, for one period.
type Series struct {
	spec    Spec
	profits []float64

	from, to int
	refit    bool
	turn     int
	stages   []*stage
	// shapes holds, by place in the registry, each model's last good law of z.
	shapes []keptShape
}

type keptShape struct {
	shape
	turn int
	err  error
}

// NewSeries returns a forecaster whose window is, until Advance moves it, the whole series.
func NewSeries(profits []float64, spec Spec) *Series {
	return &Series{
		spec: spec, profits: profits,
		to: len(profits), refit: true, turn: 1, shapes: make([]keptShape, len(registry)),
	}
}

// Advance implements Forecaster.
func (s *Series) Advance(from, to int, refit bool) {
	s.from, s.to, s.refit = from, to, refit
	s.turn++
}

func (s *Series) stageOf(name string) *stage {
	spec := s.spec.FilterOf(name)
	i := slices.IndexFunc(s.stages, func(st *stage) bool { return st.spec == spec })
	if i < 0 {
		i = len(s.stages)
		s.stages = append(s.stages, newStage(spec, &s.spec))
	}
	st := s.stages[i]
	if st.turn != s.turn {
		st.turn = s.turn
		st.advance(s.profits[s.from:s.to], s.refit)
	}
	return st
}

// shapeOf fits a model's law of z once per window. After a failure it still holds the last good one, if any.
func (s *Series) shapeOf(index int, st *stage) *keptShape {
	e, kept := &registry[index], &s.shapes[index]
	if kept.turn == s.turn {
		return kept
	}
	kept.turn, kept.err = s.turn, st.err
	switch {
	case !st.fitted:
	case e.shape == nil:
		kept.law = e.shock.Law(&st.fit.Params)
	case kept.law == nil || (s.refit || e.resampled) && st.err == nil:
		fitted, err := e.shape(&st.residuals)
		if _, none := errors.AsType[undefined](err); err == nil || none {
			kept.shape = fitted
		}
		kept.err = errors.Join(st.err, err)
	}
	return kept
}

// Forecast implements Forecaster.
func (s *Series) Forecast(name string) Forecast {
	index, st := indexOf(name), s.stageOf(name)
	if registry[index].resampled && st.spec.Static() {
		// Scaling there and back would round, and turn a loss equal to the VaR into an exception.
		window := s.profits[s.from:s.to]
		sample := law.NewEmpirical(slices.Clone(window))
		sample.Rule = s.spec.Quantile
		return Forecast{Law: sample, Params: st.named(nil), Warnings: ThinTail(len(window))}
	}
	kept := s.shapeOf(index, st)
	forecast := Forecast{Failed: kept.err != nil}
	if kept.err != nil {
		forecast.Reason = sentence(kept.err)
	}
	if kept.law == nil {
		return forecast
	}
	next, shapeWarnings := st.fit.Next, kept.warnings
	forecast.Params = st.named(kept.params)
	forecast.Warnings = func(confidence float64) []Warning {
		warnings := FilterWarnings(&st.fit, st.raw())
		if shapeWarnings != nil {
			warnings = append(warnings, shapeWarnings(confidence)...)
		}
		return warnings
	}
	forecast.Law = law.Scale(kept.law, next.Mean, math.Sqrt(next.Variance))
	return forecast
}

// named lists the filter's parameters, followed by those of the shape.
func (st *stage) named(shapeParams []Param) []Param {
	params, estimates := make([]Param, 0, len(st.fitter.Free())+len(shapeParams)), st.fit.Estimates()
	for _, p := range st.fitter.Free() {
		params = append(params, Param{p.String(), estimates[p]})
	}
	return append(params, shapeParams...)
}

// FilterWarnings gives those of a filter that rests on bounds, or does not forget its start.
func FilterWarnings(fit *filter.Fit, residuals []float64) (warnings []Warning) {
	if len(fit.Bounds) > 0 {
		warnings = append(warnings, fault.Warn("boundary-fit",
			"The fit rests on a bound (%s). It is the best that the model allows, but the data would take it further, "+
				"and its standard errors are only a guide.", strings.Join(fit.Bounds, ", ")))
	}
	if !fit.Forgets(residuals) {
		warnings = append(warnings, fault.Warn("unstable-filter",
			"The fitted filter magnifies its own errors, so its volatility depends on the day that the history starts. "+
				"Use a longer history, or GJR.").WithFix("Use GJR", "volatility", filter.GJR))
	}
	return warnings
}

func sentence(err error) string {
	text, _, _ := strings.Cut(err.Error(), "\n")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}
