package filter

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// likelihood gives the negative log-likelihood of a standardised series together with its exact gradient.
// The shocks and variances go forward, the density sweeps over them, and the chain rule goes backward,
// so the gradient costs the same for any number of parameters.
//
// The two halves of the series lie side by side, in the lanes of its days. So one fit has the use of both lanes,
// and does not depend on what else is being fitted.
type likelihood struct {
	spec       Spec
	volatility volatility
	// fused marks a model that has the fast form. Any other goes through the trace.
	fused  bool
	trace  trace
	values []float64
	// days has a spare place at the end of the second lane where the length is odd. That place adds nothing to any sum.
	days []day
	// next is the state after the last evaluation.
	next State
	// weights is room for the scan of the ridge.
	weights []float64
}

// day holds two observations, and what the last evaluation found there.
type day struct {
	value, shock, variance vector.Pair
	// kernel is the base of a t density's power.
	kernel vector.Pair
	// byShock and byVariance are the slopes of this day's term alone.
	byShock, byVariance vector.Pair
}

func newLikelihood(spec Spec) likelihood {
	model := spec.volatility()
	_, fused := model.(interface{ fuses() })
	return likelihood{spec: spec, volatility: model, fused: fused}
}

func (l *likelihood) hasSpare() bool { return len(l.values)%2 == 1 }

// load takes (series − centre)/scale.
func (l *likelihood) load(series []float64, centre, scale float64) {
	n, half := len(series), (len(series)+1)/2
	l.values, l.days = slices.Grow(l.values[:0], 2*half)[:2*half], slices.Grow(l.days[:0], half)[:half]
	l.values[2*half-1] = 0
	linear.Rescale(l.values, series, centre, 1/scale)
	loadHalves(l.days, l.values[:half], l.values[half:])
	if l.values = l.values[:n]; !l.fused {
		l.trace.prepare(l.spec, l.values)
	}
}

//go:noinline
func loadHalves(days []day, early, late []float64) {
	early, late = early[:len(days)], late[:len(days)]
	for t := range days {
		days[t].value = vector.Of(early[t], late[t])
	}
}

func (l *likelihood) evaluate(p, gradient *Params) float64 {
	if l.fused {
		return l.evaluateFused(p, gradient)
	}
	t, half := &l.trace, len(l.days)
	t.params = *p
	l.next = t.forward(l.volatility, l.values)
	for i := range l.days {
		lateShock, lateVariance := 0.0, 1.0
		if half+i < len(t.shocks) {
			lateShock, lateVariance = t.shocks[half+i], t.variances[half+i]
		}
		l.days[i].shock, l.days[i].variance = vector.Of(t.shocks[i], lateShock), vector.Of(t.variances[i], lateVariance)
	}
	loss := l.density(p, &sweep{}, gradient)
	for i := range l.days {
		d := &l.days[i]
		var lateShock, lateVariance float64
		t.byShock[i], lateShock = vector.Lanes(d.byShock)
		t.byVariance[i], lateVariance = vector.Lanes(d.byVariance)
		if half+i < len(t.shocks) {
			t.byShock[half+i], t.byVariance[half+i] = lateShock, lateVariance
		}
	}
	t.backward(l.volatility, l.values, gradient)
	return loss
}
