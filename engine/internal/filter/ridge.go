package filter

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// ridgeGrid holds the values of ρ = −θ at which the ridge ϕ ≈ −θ is scanned, closer together where it bends faster.
var ridgeGrid = [...]float64{-0.99, -0.95, -0.87, -0.7, -0.45, -0.15, 0.15, 0.45, 0.7, 0.87, 0.95, 0.99}

// contender is how far below the ridge's highest peak, in log-likelihood, another is still worth a climb.
const contender = 1.5

// ridgePoint is the best that ϕ can do for one ρ.
type ridgePoint struct {
	phi, gain float64
}

// scanRidge profiles the likelihood along the ridge, with μ and the variances of the last evaluation held.
// For yₜ = rₜ − μ and uₜ = yₜ₋₁ + ρuₜ₋₁, the shock is yₜ − (ϕ − ρ)uₜ: a weighted regression.
func (l *likelihood) scanRidge(mu float64) (points [len(ridgeGrid)]ridgePoint) {
	half := len(l.days)
	l.weights = slices.Grow(l.weights[:0], 2*half)[:2*half]
	for t := range l.days {
		l.weights[t], l.weights[half+t] = vector.Lanes(vector.Both(1).Div(l.days[t].variance))
	}
	var cross, squares [len(ridgeGrid)]float64
	for i := 0; i < len(ridgeGrid); i += 6 {
		ridgeSums(vector.Pairs(cross[i:]), vector.Pairs(squares[i:]), vector.Pairs(ridgeGrid[i:]), l.values, l.weights, mu)
	}
	for i, rho := range ridgeGrid {
		slope := cross[i] / squares[i]
		points[i] = ridgePoint{phi: rho + slope, gain: slope * cross[i] / 2}
	}
	return points
}

// ridgeSums gives Σ uₜyₜ/σₜ² and Σ uₜ²/σₜ² for three pairs of ρ, as many as the registers hold.
func ridgeSums(cross, squares, rhos []vector.Pair, values, weights []float64, mu float64) {
	rho1, rho2, rho3 := rhos[0], rhos[1], rhos[2]
	var u1, u2, u3, c1, c2, c3, s1, s2, s3 vector.Pair
	for t, weight := range weights[:len(values)] {
		y, w := vector.Both(values[t]-mu), vector.Both(weight)
		w1, w2, w3 := w.Mul(u1), w.Mul(u2), w.Mul(u3)
		c1, s1, u1 = c1.Add(w1.Mul(y)), s1.Add(w1.Mul(u1)), y.Add(rho1.Mul(u1))
		c2, s2, u2 = c2.Add(w2.Mul(y)), s2.Add(w2.Mul(u2)), y.Add(rho2.Mul(u2))
		c3, s3, u3 = c3.Add(w3.Mul(y)), s3.Add(w3.Mul(u3)), y.Add(rho3.Mul(u3))
	}
	cross[0], cross[1], cross[2], squares[0], squares[1], squares[2] = c1, c2, c3, s1, s2, s3
}

// exploreRidge climbs from each high peak of the scan that no track is near.
func (f *Fitter) exploreRidge(tolerance float64) {
	points := f.likelihood.scanRidge(f.leader()[Mu])
	highest := 0.0
	for _, point := range points {
		highest = max(highest, point.gain)
	}
	for i, point := range points {
		before, after := max(i-1, 0), min(i+1, len(points)-1)
		isPeak := point.gain >= points[before].gain && point.gain >= points[after].gain
		if isPeak && point.gain > highest-contender && !f.tracksBetween(ridgeGrid[before], ridgeGrid[after]) {
			start := f.leader()
			start[Phi], start[Theta] = min(max(point.phi, -mostMemory), mostMemory), -ridgeGrid[i]
			f.explore(start, tolerance)
		}
	}
}

func (f *Fitter) tracksBetween(low, high float64) bool {
	for _, t := range f.tracks {
		if rho := -f.box.scatter(t.X)[Theta]; rho >= low && rho <= high {
			return true
		}
	}
	return false
}
