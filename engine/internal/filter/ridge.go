package filter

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
	for i := 0; i < len(ridgeGrid); i += 3 {
		cross, squares := ridgeSums(l.days, mu, ridgeGrid[i], ridgeGrid[i+1], ridgeGrid[i+2])
		for k := range cross {
			slope := cross[k] / squares[k]
			points[i+k] = ridgePoint{phi: ridgeGrid[i+k] + slope, gain: slope * cross[k] / 2}
		}
	}
	return points
}

// ridgeSums gives Σ uₜyₜ/σₜ² and Σ uₜ²/σₜ² for three values of ρ, as many as the registers hold.
func ridgeSums(days []day, mu, rho1, rho2, rho3 float64) (cross, squares [3]float64) {
	var u1, u2, u3, c1, c2, c3, s1, s2, s3 float64
	for t := range days {
		y, weight := days[t].value-mu, 1/days[t].variance
		c1, s1, u1 = c1+weight*u1*y, s1+weight*u1*u1, y+rho1*u1
		c2, s2, u2 = c2+weight*u2*y, s2+weight*u2*u2, y+rho2*u2
		c3, s3, u3 = c3+weight*u3*y, s3+weight*u3*u3, y+rho3*u3
	}
	return [3]float64{c1, c2, c3}, [3]float64{s1, s2, s3}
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
