package filter

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	// coldTolerance gives the published GARCH benchmark to five digits and more.
	coldTolerance = 1e-12
	// warmTolerance leaves a refit about a hundredth of a standard error from its maximum.
	warmTolerance = 1e-4
	// surveyTolerance is enough to rank maxima, even on a flat ridge.
	surveyTolerance = 1e-7
	// sameHill is the drop in log-likelihood, by a track's quadratic model, within which a point belongs to its maximum.
	sameHill = 0.3
	// hopeless is the lag in log-likelihood at which a track is dropped.
	hopeless   = 6
	mostTracks = 4
	// mostUnrounded is about how many evaluations a first fit may spend among the kinks.
	mostUnrounded = 40
)

// ErrNoVariation is the failure of a window whose values are all equal.
var ErrNoVariation = errors.New("the changes in the window are all equal")

// Fit is a fitted filter, in the units of the series.
type Fit struct {
	Filter
	LogLikelihood float64
	Bounds        Bounds
	// Next is the state for the day after the window.
	Next State
}

// Fitter fits one filter to window after window.
//
// The likelihood can have several maxima: along ϕ ≈ −θ, and where volatility barely clusters. So the first fit
// climbs from every start and keeps each distinct maximum as a track. Later fits move every track on, with its
// curvature, and now and then try one start afresh in case a new maximum has risen.
type Fitter struct {
	box        box
	likelihood likelihood
	objective  numeric.Objective
	tracks     []*track
	reacts     bool
	// centre and scale standardise the current window.
	centre, scale float64
	// sinceRestart counts refits, and credit the passes that restarts may still spend.
	sinceRestart, restarts, credit int
	evaluations                    int
	// last is the latest evaluation on this window, if any: a search often starts where one has just been made.
	last evaluation
	// room holds what paramsOf last gave, which would otherwise be garbage for each window.
	room Params
}

type evaluation struct {
	at, params, slopes Params
	loss               float64
	made               bool
}

type track struct {
	*numeric.Search
	next State
}

// NewFitter returns a fitter with no memory yet.
func NewFitter(spec Spec) *Fitter {
	f := &Fitter{box: newBox(spec), likelihood: newLikelihood(spec), reacts: spec.Model().reacts}
	f.objective = f.loss
	return f
}

// Free lists the estimated parameters. The caller must not change the list.
func (f *Fitter) Free() []Param { return f.box.free }

// Fit maximises the likelihood of the window, starting from the last fit if there is one.
func (f *Fitter) Fit(window []float64) (Fit, error) {
	spec := f.box.spec
	centre, scale := numeric.MeanDeviation(window)
	if !(scale > 0) || math.IsInf(scale, 0) {
		return Fit{}, ErrNoVariation
	}
	if spec.Mean == ZeroMean {
		centre, scale = 0, math.Hypot(centre, scale)
	}
	if n := float64(len(window)); spec.Static() && spec.Shock == Gaussian {
		return Fit{
			Filter: Filter{Params{Mu: centre, Omega: scale * scale}, f.box.volatility}, Next: State{centre, scale * scale},
			LogLikelihood: -n * ((logTwoPi+1)/2 + math.Log(scale)),
		}, nil
	}
	f.likelihood.load(window, centre, scale)
	f.last.made = false
	f.restandardise(centre, scale)
	if len(f.tracks) > 0 {
		f.follow()
	}
	cold := len(f.tracks) == 0
	if cold {
		f.survey()
	}
	if len(f.tracks) == 0 {
		return Fit{}, law.ErrNotConverged
	}
	best := f.tracks[0]
	if f.likelihood.trace.rounding > 0 {
		best = f.unround(best, cold)
	}
	return f.fitAt(best)
}

func (f *Fitter) loss(x, gradient []float64) float64 {
	last := &f.last
	if c := f.box.scatter(x); !last.made || c != last.at {
		f.evaluations++
		last.at, last.params, last.made = c, c, true
		f.box.toParams(&last.params)
		last.loss = f.likelihood.evaluate(&last.params, &last.slopes)
		f.box.chain(&last.at, &last.params, &last.slopes)
	}
	f.box.gather(&last.slopes, gradient)
	return last.loss
}

// restandardise rewrites the tracks in the units of a new window.
func (f *Fitter) restandardise(centre, scale float64) {
	ratio := f.scale / scale
	for _, t := range f.tracks {
		for i, p := range f.box.free {
			if p == Mu {
				t.X[i] = t.X[i]*ratio + (f.centre-centre)/scale
			} else if p == Omega && t.X[i] > f.box.lower[i] {
				t.X[i] = f.box.volatility.scaledOmega(f.paramsOf(t), ratio)
			}
		}
	}
	f.centre, f.scale = centre, scale
}

// survey climbs from every start that could matter, then polishes the best.
func (f *Fitter) survey() {
	spec := f.box.spec
	f.explore(f.firstStart(), surveyTolerance)
	if f.reacts && (len(f.tracks) == 0 || !f.likelihood.clearCut()) {
		for _, start := range varianceStarts[1:] {
			f.explore(f.withVariance(f.firstStart(), start), surveyTolerance)
		}
	}
	if spec.Mean == ARMA11 {
		for _, phi := range ridgeStarts {
			f.explore(onRidge(f.leader(), phi), surveyTolerance)
		}
		f.exploreRidge(surveyTolerance)
	}
	if len(f.tracks) == 0 {
		return
	}
	best := f.tracks[0]
	if before := slices.Clone(best.X); !f.climb(best, coldTolerance) { // rounding can block the last digits
		copy(best.X, before)
		f.climb(best, math.Inf(1))
	}
}

// leader returns the standardised parameters of the best track so far, for a new start to borrow from.
func (f *Fitter) leader() Params {
	if len(f.tracks) == 0 {
		return f.firstStart()
	}
	return f.paramsOf(f.tracks[0])
}

func (f *Fitter) paramsOf(t *track) Params {
	f.box.setParams(&f.room, t.X)
	return f.room
}

// follow moves the tracks to the new window, and drops those that fail or run into one another.
func (f *Fitter) follow() {
	old := f.tracks
	f.tracks = f.tracks[:0]
	for i, t := range old {
		if f.climb(t, warmTolerance) && !f.met(t) {
			f.tracks = append(f.tracks, t)
		} else if i == 0 {
			return // with the leader lost, only a survey can be trusted
		}
	}
	f.rank()
	if f.reacts {
		f.restartVariance()
	}
	if f.box.spec.Mean == ARMA11 {
		f.exploreRidge(warmTolerance)
	}
}

// explore climbs from a start, giving up as soon as it is on the hill of a known track.
func (f *Fitter) explore(start Params, tolerance float64) {
	t := &track{Search: numeric.NewSearch(f.box.coordinates(start), f.box.lower, f.box.upper)}
	f.loss(t.X, make([]float64, len(t.X)))
	f.likelihood.information(&f.box, &f.last, t.Curvature)
	t.Abandon = func() bool { return f.met(t) }
	if f.climb(t, tolerance) {
		t.Abandon = nil
		f.tracks = append(f.tracks, t)
		f.rank()
	}
}

func (f *Fitter) climb(t *track, tolerance float64) bool {
	converged := t.Minimize(f.objective, tolerance)
	t.next = f.likelihood.next
	return converged
}

// met reports whether t is close below a known track.
func (f *Fitter) met(t *track) bool {
	for _, other := range f.tracks {
		if t.Value > other.Value-warmTolerance && other.Distance(t.X) < sameHill {
			return true
		}
	}
	return false
}

// rank puts the best track first, and drops those too far behind it to catch up soon.
func (f *Fitter) rank() {
	slices.SortStableFunc(f.tracks, func(a, b *track) int { return cmp.Compare(a.Value, b.Value) })
	for n := len(f.tracks); n > mostTracks || n > 1 && f.tracks[n-1].Value > f.tracks[0].Value+hopeless; n-- {
		f.tracks = f.tracks[:n-1]
	}
}

// unround returns a track's point under the model as it is defined, kinks and all. A first fit climbs on from there,
// to the maximum or to a kink beside it.
func (f *Fitter) unround(t *track, climb bool) *track {
	exact := &track{Search: t.Fork()}
	f.likelihood.trace.rounding, f.last.made = 0, false
	if limit := f.evaluations + mostUnrounded; climb {
		exact.Abandon = func() bool { return f.evaluations > limit }
		f.climb(exact, coldTolerance)
	}
	f.climb(exact, math.Inf(1))
	return exact
}

func (f *Fitter) fitAt(t *track) (Fit, error) {
	if !numeric.Finite(t.Value + t.next.Variance) {
		return Fit{}, law.ErrNotConverged
	}
	fitted := Filter{f.paramsOf(t), f.box.volatility}.Times(f.scale)
	fitted.Params[Mu] += f.centre
	return Fit{
		Filter:        fitted,
		LogLikelihood: -t.Value - float64(len(f.likelihood.values))*math.Log(f.scale),
		Bounds:        f.box.touched(t.X),
		Next:          State{f.centre + f.scale*t.next.Mean, f.scale * f.scale * t.next.Variance},
	}, nil
}
