package filter

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// searchRounding is the |z| under which a kink is rounded in a search. With the kinks, which every day adds to the
// likelihood of the mean, a search stalls on one and never learns that it has arrived.
const searchRounding = 0.005

// trace is a filter's pass over a series, day by day and for any volatility model, with the way back for slopes.
type trace struct {
	params            Params
	shocks, variances []float64
	meanSquare        float64
	// byShock and byVariance are the slopes of some function in each day's ε and σ², the others being held.
	byShock, byVariance []float64
	// rounding is the |z| under which a model smooths its kink, and meanSize the usual |ε|. Only searches round.
	rounding, meanSize float64

	room []float64
}

// prepare readies a trace for a search on a series.
func (t *trace) prepare(spec Spec, series []float64) {
	n := len(series)
	all := slices.Grow(t.shocks[:0], 4*n)[:4*n]
	t.shocks, t.variances, t.byShock, t.byVariance = all[:n], all[n:2*n], all[2*n:3*n], all[3*n:]
	if spec.Model().kinked && spec.Mean != ZeroMean {
		t.rounding, t.meanSize = searchRounding, floats.Norm(series, 1)/float64(n)
	}
}

// row lends a volatility model one of some rows as long as the series, which last from run to back.
func (t *trace) row(index, of int) []float64 {
	n := len(t.shocks)
	t.room = slices.Grow(t.room[:0], of*n)[:of*n]
	return t.room[index*n:][:n]
}

// forward fills in the shocks and the variances, and returns the state for the day after.
func (t *trace) forward(model volatility, series []float64) State {
	mu, phi, theta := t.params[Mu], t.params[Phi], t.params[Theta]
	shocks, expected, squares := t.shocks[:len(series)], mu, 0.0
	for day, r := range series {
		shock := r - expected
		shocks[day] = shock
		squares += shock * shock
		expected = mu + phi*(r-mu) + theta*shock
	}
	t.meanSquare = squares / float64(len(series))
	return State{expected, model.run(t)}
}

// backward turns byShock and byVariance, which it uses up, into slopes in the parameters of the variance and the mean.
func (t *trace) backward(model volatility, series []float64, slopes *Params) {
	model.back(t, slopes)
	mu, theta := t.params[Mu], t.params[Theta]
	shocks, byShock := t.shocks[:len(series)], t.byShock[:len(series)]
	var later, level, byPhi, byTheta float64
	for day := len(series) - 1; day >= 0; day-- {
		level += later
		byPhi -= later * (series[day] - mu)
		byTheta -= later * shocks[day]
		later = byShock[day] - theta*later
	}
	slopes[Mu], slopes[Phi], slopes[Theta] = (t.params[Phi]-1)*level-later, byPhi, byTheta
}

// rounded is a cubic that stands in for uᵟ on [0, 1], with its slope. It is flat at zero, and meets uᵟ smoothly at one.
func rounded(u, delta float64) (value, slope float64) {
	return u * u * (3 - delta + (delta-2)*u), u * (2*(3-delta) + 3*(delta-2)*u)
}
