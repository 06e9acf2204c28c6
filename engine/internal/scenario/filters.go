package scenario

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// The blend's two filters.
const (
	GJR = iota
	EWMA
)

const (
	// leastDeviation is the floor of every σ, as a share of the window's deviation.
	leastDeviation = 0.2
	// largestShock holds |z| down, but never below what gives the day its own size again: a broken peg is not scaled up twice.
	largestShock = 10
)

var (
	gjr  = filter.Spec{Mean: filter.ZeroMean, Volatility: filter.GJR}
	ewma = filter.Params{filter.Alpha: 1 - filter.DefaultDecay, filter.Beta: filter.DefaultDecay}
)

// Filtered is one factor's window under both filters.
type Filtered struct {
	*market.Factor
	// Centred are the changes less their mean, and Deviation is theirs.
	Centred   []float64
	Deviation float64
	// Fitted is false where EWMA stands in for GJR.
	Fitted bool
	Under  [2]Shocks

	// level is that of a volatility at the end of the window, which turns its log change into points.
	level float64
	// drift is zero, but for a series of losses, whose mean is itself a loss.
	drift  float64
	fitter *filter.Fitter
}

// Shocks are a window's under one filter.
type Shocks struct {
	Params filter.Params
	// Z have a mean of zero, and Next is the σ of the period ahead.
	Z    []float64
	Next float64

	meanSquare, meanSize float64
	room                 []float64
}

// Advance moves the window to the changes [from, to). Without refit, GJR keeps its parameters.
func (f *Filtered) Advance(from, to int, refit bool) {
	changes := f.Changes
	if f.Logs != nil {
		changes = f.Logs
	}
	if f.Class == market.Volatility {
		f.level = f.Levels[to]
	}
	f.Centred = append(f.Centred[:0], changes[from:to]...)
	mean, deviation := numeric.MeanDeviation(f.Centred)
	if floats.AddConst(-mean, f.Centred); deviation <= 1e-10*math.Abs(mean) { // only the rounding of a steady trend
		deviation = 0
	}
	if f.Kind == table.Losses {
		f.drift = mean
	}
	if f.Deviation = deviation; refit || f.fitter == nil {
		f.fitter = cmp.Or(f.fitter, filter.NewFitter(gjr))
		f.Fitted, f.Under[GJR].Params, f.Under[EWMA].Params = false, ewma, ewma
		if to-from >= gjr.MinObservations() && deviation > 0 {
			if fit, err := f.fitter.Fit(f.Centred); err == nil {
				f.Fitted, f.Under[GJR].Params = true, fit.Params
			}
		}
	}
	for i := range f.Under {
		f.Under[i].run(f.Centred, deviation)
	}
}

func (s *Shocks) run(y []float64, deviation float64) {
	s.room = slices.Grow(s.room[:0], 2*len(y))[:2*len(y)]
	if deviation == 0 {
		clear(s.room)
		s.Z, s.Next, s.meanSquare, s.meanSize = s.room[:len(y)], 0, 1, 0
		return
	}
	path, floor := gjr.With(s.Params).RunInto(s.room, y), leastDeviation*deviation
	s.Z, s.Next = path.Residuals, max(math.Sqrt(path.Next.Variance), floor)
	sum := 0.0
	for t, z := range s.Z {
		if path.Deviations[t] < floor || z*z > largestShock*largestShock {
			most := max(largestShock, math.Abs(y[t])/s.Next)
			z = min(max(y[t]/max(path.Deviations[t], floor), -most), most)
			s.Z[t] = z
		}
		sum += z
	}
	s.meanSquare, s.meanSize = centredMoments(s.Z, sum/float64(len(y)))
}

// centredMoments takes the mean out, in place.
//
//go:noinline
func centredMoments(zs []float64, mean float64) (meanSquare, meanSize float64) {
	for t, z := range zs {
		z -= mean
		zs[t], meanSquare, meanSize = z, meanSquare+z*z, meanSize+math.Abs(z)
	}
	return meanSquare / float64(len(zs)), meanSize / float64(len(zs))
}

// Leverage is the share of the GJR filter's response to news that comes from falls alone, γ/(2α + γ).
func (f *Filtered) Leverage() float64 {
	p := &f.Under[GJR].Params
	if response := 2*p[filter.Alpha] + p[filter.Gamma]; response > 0 {
		return min(max(p[filter.Gamma]/response, 0), 1)
	}
	return 0
}
