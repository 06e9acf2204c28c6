package filter

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// evaluateFused is the fast form of the quadratic models: one loop forward and one back, each for both the mean and the
// variance. Those recursions are linear, so the second half of the series need not wait for the first: its variances
// start from zero, and the sweep adds the βᵗ·σ² that they lack. In the same way its slope joins the first half's.
func (l *likelihood) evaluateFused(p, gradient *Params) float64 {
	days, half := l.days, len(l.days)
	carried := carry(l.values[:half], p[Mu], p[Phi], p[Theta])
	end := forward(days, p, vector.Of(p[Mu], p[Mu]+carried.excess))
	if last := &days[half-1]; l.hasSpare() {
		_, shock := vector.Lanes(last.shock)
		end.expected, end.variance = firstOf(end.expected, last.value.Sub(last.shock)), firstOf(end.variance, last.variance)
		end.squares -= shock * shock
		last.shock = firstOf(last.shock, vector.Both(0))
	}
	n := float64(len(l.values))
	meanSquare, fade := end.squares/n, wholePower(p[Beta], half)
	first := p[Omega] + persistence(p)*meanSquare
	middle, _ := vector.Lanes(end.variance)
	middle += fade * first

	s := sweep{start: vector.Of(first, middle), beta: vector.Both(p[Beta])}
	loss := l.density(p, &s, gradient)
	_, l.next.Mean = vector.Lanes(end.expected)
	_, l.next.Variance = vector.Lanes(end.variance.Add(s.start))

	byFirst, byMiddle := vector.Lanes(s.byStart.Div(vector.Of(first, middle)))
	byFirst += fade * byMiddle
	var b backSums
	switch viaStart, later := 2*byFirst*persistence(p)/n, vector.Of(byMiddle, 0); {
	case l.spec.Volatility == GJR:
		b.backward(days, p, viaStart, later)
	case l.spec.Mean == ARMA11:
		b.backwardEven(days, p, viaStart, later)
	default:
		b.backwardPlain(days, p, viaStart, later)
	}
	setQuadraticSlopes(gradient, b.omega, b.even, b.odd, b.beta, byFirst, meanSquare)
	byEarly, byLate := vector.Lanes(b.byShock)
	gradient[Mu] = (p[Phi]-1)*b.level - byEarly - byLate*(1+carried.byMu)
	gradient[Phi] = p[Mu]*b.level - b.byValue - byLate*carried.byPhi
	gradient[Theta] = -b.byLastShock - byLate*carried.byTheta
	return loss
}

func wholePower(x float64, n int) float64 {
	power := 1.0
	for ; n > 0; n, x = n/2, x*x+flush {
		if n%2 == 1 {
			power *= x
		}
	}
	return power
}

// carried is how far above μ the mean of the day after some values is, with its slopes.
type carried struct{ excess, byMu, byPhi, byTheta float64 }

// carry sums (ϕ + θ)·Σ ρᵏ(value − μ) back from the last, for ρ = −θ. Alternate days take the two lanes.
func carry(values []float64, mu, phi, theta float64) carried {
	rho := -theta
	if reach := 2 + 42/(1-math.Abs(rho)); rho == 0 { // older days weigh under e⁻⁴²
		values = values[max(len(values)-2, 0):]
	} else if reach > 0 && reach < float64(len(values)) {
		values = values[len(values)-int(reach):]
	}
	sums, slopes, odd := vector.Both(0), vector.Both(0), len(values)%2
	if odd == 1 {
		sums = vector.Of(0, values[0]-mu)
	}
	square, centre := vector.Both(rho*rho), vector.Both(mu)
	for _, pair := range vector.Pairs(values[odd:]) {
		sums, slopes = sums.Mul(square).Add(pair.Sub(centre)), slopes.Mul(square).Add(sums)
	}
	older, newer := vector.Lanes(sums)
	ofOlder, ofNewer := vector.Lanes(slopes)
	sum, byRho := newer+rho*older, older+2*rho*(ofNewer+rho*ofOlder)
	weights := (1 - wholePower(rho, len(values))) / (1 - rho)
	return carried{(phi + theta) * sum, -(phi + theta) * weights, sum, sum - (phi+theta)*byRho}
}

// forwardEnd is each lane's state after its last day, and Σε².
type forwardEnd struct {
	expected, variance vector.Pair
	squares            float64
}

// forward fills in ε, and σ² as it would be from a start of zero.
func forward(days []day, p *Params, expected vector.Pair) forwardEnd {
	level, phi, theta := vector.Both(p[Mu]*(1-p[Phi])), vector.Both(p[Phi]), vector.Both(p[Theta])
	omega, alpha, beta := vector.Both(p[Omega]), vector.Both(p[Alpha]), vector.Both(p[Beta])
	h, squares := vector.Both(0), vector.Both(0)
	if p[Theta] == 0 && p[Gamma] == 0 {
		for t := range days {
			d := &days[t]
			e := d.value.Sub(expected)
			square := e.Mul(e)
			d.shock, d.variance = e, h
			expected, h, squares = level.Add(phi.Mul(d.value)), omega.Add(alpha.Mul(square)).Add(beta.Mul(h)), squares.Add(square)
		}
		return forwardEnd{expected, h, vector.Sum(squares)}
	}
	evenSide, oddSide := sides(p)
	even, odd, both := vector.Both(evenSide), vector.Both(oddSide), phi.Add(theta)
	for t := range days {
		d := &days[t]
		e := d.value.Sub(expected)
		d.shock, d.variance = e, h
		expected, squares = level.Add(both.Mul(d.value)).Sub(theta.Mul(expected)), squares.Add(e.Mul(e))
		h = omega.Add(even.Mul(e).Add(odd.Mul(e.Abs())).Mul(e)).Add(beta.Mul(h))
	}
	return forwardEnd{expected, h, vector.Sum(squares)}
}

// backSums are the slopes in the terms of the two recursions, and in each lane's first shock.
type backSums struct {
	omega, even, odd, beta, level, byValue, byLastShock float64
	byShock                                             vector.Pair
}

// backward carries the slopes in tomorrow's variance and shock to today's, from byVariance after the last day.
// Each shock also moves σ₁², which adds viaStart·ε to its slope.
func (b *backSums) backward(days []day, p *Params, viaStart float64, byVariance vector.Pair) {
	twiceEven, twiceOdd, keep, theta, start := vector.Both(2*p[Alpha]+p[Gamma]), vector.Both(-p[Gamma]), vector.Both(p[Beta]), vector.Both(p[Theta]), vector.Both(viaStart)
	var byShock, omega, even, odd, beta, level, byValue, byLastShock vector.Pair
	for t := uint(len(days)) - 1; t < uint(len(days)); t-- { // unsigned, so that the index needs no check
		d := &days[t]
		e := d.shock
		signed, size := byVariance.Mul(e), byVariance.Mul(e.Abs())
		omega, even, odd, beta = omega.Add(byVariance), even.Add(signed.Mul(e)), odd.Add(size.Mul(e)), beta.Add(byVariance.Mul(d.variance))
		level, byValue, byLastShock = level.Add(byShock), byValue.Add(byShock.Mul(d.value)), byLastShock.Add(byShock.Mul(e))
		byShock = d.byShock.Add(start.Mul(e)).Add(twiceEven.Mul(signed).Add(twiceOdd.Mul(size))).Sub(theta.Mul(byShock))
		byVariance = d.byVariance.Add(keep.Mul(byVariance))
	}
	*b = backSums{vector.Sum(omega), vector.Sum(even), vector.Sum(odd), vector.Sum(beta), vector.Sum(level), vector.Sum(byValue), vector.Sum(byLastShock), byShock}
}

// backwardEven is backward for γ = 0.
func (b *backSums) backwardEven(days []day, p *Params, viaStart float64, byVariance vector.Pair) {
	twiceAlpha, keep, theta, start := vector.Both(2*p[Alpha]), vector.Both(p[Beta]), vector.Both(p[Theta]), vector.Both(viaStart)
	var byShock, omega, even, beta, level, byValue, byLastShock vector.Pair
	for t := uint(len(days)) - 1; t < uint(len(days)); t-- {
		d := &days[t]
		e := d.shock
		omega, even, beta = omega.Add(byVariance), even.Add(byVariance.Mul(e).Mul(e)), beta.Add(byVariance.Mul(d.variance))
		level, byValue, byLastShock = level.Add(byShock), byValue.Add(byShock.Mul(d.value)), byLastShock.Add(byShock.Mul(e))
		byShock = d.byShock.Add(start.Add(twiceAlpha.Mul(byVariance)).Mul(e)).Sub(theta.Mul(byShock))
		byVariance = d.byVariance.Add(keep.Mul(byVariance))
	}
	*b = backSums{vector.Sum(omega), vector.Sum(even), 0, vector.Sum(beta), vector.Sum(level), vector.Sum(byValue), vector.Sum(byLastShock), byShock}
}

// backwardPlain is backward for θ = γ = 0, the default filter. Its sums all fit in registers, which saves a third.
func (b *backSums) backwardPlain(days []day, p *Params, viaStart float64, byVariance vector.Pair) {
	twiceAlpha, keep, start := vector.Both(2*p[Alpha]), vector.Both(p[Beta]), vector.Both(viaStart)
	var byShock, omega, even, beta, level, byValue vector.Pair
	for t := uint(len(days)) - 1; t < uint(len(days)); t-- {
		d := &days[t]
		e := d.shock
		omega, even, beta = omega.Add(byVariance), even.Add(byVariance.Mul(e).Mul(e)), beta.Add(byVariance.Mul(d.variance))
		level, byValue = level.Add(byShock), byValue.Add(byShock.Mul(d.value))
		byShock = d.byShock.Add(start.Add(twiceAlpha.Mul(byVariance)).Mul(e))
		byVariance = d.byVariance.Add(keep.Mul(byVariance))
	}
	*b = backSums{omega: vector.Sum(omega), even: vector.Sum(even), beta: vector.Sum(beta), level: vector.Sum(level), byValue: vector.Sum(byValue), byShock: byShock}
}
