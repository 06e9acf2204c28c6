package filter

import "math"

// varianceStarts holds pairs of α and β. The first suits most series. The others lead to the maxima of
// a slow drift, of brief bursts, and of samples ruled by one outlier.
var varianceStarts = [][2]float64{{0.08, 0.89}, {0.005, 0.99}, {0.15, 0.4}, {0.3, 0.68}, {0, 0.9995}}

// ridgeStarts holds, beside the first start's zero, values of ϕ = −θ, along which ARMA(1,1) has several maxima.
var ridgeStarts = []float64{0.85, -0.85}

// restartInterval is how many refits pass between fresh climbs from one of the variance starts.
// Where shocks hardly move the variance, the likelihood is flat and new maxima come and go quickly.
func restartInterval(leader *Params) int {
	if leader[Alpha]+leader[Gamma]/2 < 0.025 {
		return 1
	}
	return 16
}

func (s Spec) fitsVariance() bool { return s.Volatility == GARCH || s.Volatility == GJR }

// firstStart is for a series of zero mean and unit variance.
func firstStart(spec Spec) Params {
	start := Params{Omega: 1, Nu: 7, Skew: 1}
	if spec.fitsVariance() {
		return withVariance(start, varianceStarts[0])
	}
	return start
}

func withVariance(p Params, start [2]float64) Params {
	p[Alpha], p[Gamma], p[Beta] = start[0], 0, start[1]
	p[Omega] = 1 - p.Persistence()
	return p
}

func onRidge(p Params, phi float64) Params {
	p[Phi], p[Theta] = phi, -phi
	return p
}

// clearCut reports whether, at the last evaluation, volatility clusters so plainly and outliers are so mild that the
// variance has no other maximum to look for. On 652 such windows of stocks, indices and currencies, none had one.
func (l *likelihood) clearCut() bool {
	var shocks, squares, fourths float64
	for _, d := range l.days {
		square := d.shock * d.shock / d.variance
		shocks, squares, fourths = shocks+d.shock*d.shock, squares+square, fourths+square*square
	}
	n := float64(len(l.days))
	gain := (n*(1+math.Log(shocks/n)) - logVariances(l.days) - squares) / 2
	return gain > 100 && fourths/n < 8
}
