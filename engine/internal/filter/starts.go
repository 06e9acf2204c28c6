package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// varianceStarts holds pairs of GARCH's α and β. The first suits most series. The others lead to the maxima of
// long memory, of brief bursts, of samples ruled by one outlier, and of a steady drift.
var varianceStarts = [][2]float64{{0.08, 0.89}, {0.005, 0.99}, {0.15, 0.4}, {0.3, 0.68}, {0, 0.9995}}

// ridgeStarts holds, beside the first start's zero, values of ϕ = −θ, along which ARMA(1,1) has several maxima.
var ridgeStarts = []float64{0.85, -0.85}

const (
	// restartEvery is how many refits pass between fresh climbs from one of the variance starts.
	restartEvery = 16
	// faintReaction is the α + γ/2 under which the likelihood is so flat that its maxima come and go daily.
	faintReaction = 0.025
	// dailyPasses is what such restarts may spend on average, so that no series makes a backtest crawl.
	dailyPasses = 25
)

// restartVariance takes the variance starts in turn. Where the likelihood is flat it does so every day, and tries the drift too.
func (f *Fitter) restartVariance() {
	leader, drift := f.leader(), len(varianceStarts)-1
	f.credit = min(f.credit+dailyPasses, restartEvery*dailyPasses)
	flat := f.box.volatility.reaction(leader) < faintReaction && f.credit > 0
	if f.sinceRestart++; f.sinceRestart < restartEvery && !flat {
		return
	}
	turn, before := f.restarts%len(varianceStarts), f.evaluations
	f.sinceRestart, f.restarts = 0, f.restarts+1
	f.explore(f.withVariance(leader, varianceStarts[turn]), warmTolerance)
	if flat && turn != drift {
		f.explore(f.withVariance(leader, varianceStarts[drift]), warmTolerance)
	}
	f.credit -= f.evaluations - before
}

// firstStart is for a series of zero mean and unit variance.
func (f *Fitter) firstStart() Params {
	start := Params{Omega: 1, Nu: 7, Skew: 1}
	if f.reacts {
		return f.withVariance(start, varianceStarts[0])
	}
	return start
}

func (f *Fitter) withVariance(p Params, start [2]float64) Params {
	return f.box.volatility.start(p, start[0], start[1])
}

func onRidge(p Params, phi float64) Params {
	p[Phi], p[Theta] = phi, -phi
	return p
}

// clearCut reports whether, at the last evaluation, volatility clusters so plainly and outliers are so mild that the
// variance has no other maximum to look for. On 652 such windows of stocks, indices and currencies, none had one.
func (l *likelihood) clearCut() bool {
	var shocks, squares, fourths vector.Pair
	days := l.days
	for t := range days {
		shock := days[t].shock.Mul(days[t].shock)
		square := shock.Div(days[t].variance)
		shocks, squares, fourths = shocks.Add(shock), squares.Add(square), fourths.Add(square.Mul(square))
	}
	n := float64(len(l.values))
	gain := (n*(1+math.Log(vector.Sum(shocks)/n)) - logVariances(days) - vector.Sum(squares)) / 2
	return gain > 100 && vector.Sum(fourths)/n < 8
}
