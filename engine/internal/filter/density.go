package filter

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

const logTwoPi = 1.8378770664093453

// flush keeps βᵗ clear of the subnormal numbers, on which arithmetic is slow.
const flush = 1e-200

// sweep is the state of a loop that takes the density of each day. No such loop allocates, calls or branches:
// in WebAssembly, one range check inside a loop doubled its time.
type sweep struct {
	// start is what each lane's first variance has yet to add to a day's, and falls by beta a day. A trace leaves none.
	start, beta vector.Pair
	// byStart is the slope of the loss in the logarithm of that first variance.
	byStart vector.Pair
	// sums are the law's own.
	sums [3]vector.Pair
}

// density completes each day's variance and gives it its slopes. It returns the loss, and sets the shock's gradient.
func (l *likelihood) density(p *Params, s *sweep, gradient *Params) float64 {
	n := float64(len(l.values))
	switch l.spec.Shock {
	case Student:
		t := student{power: (p[Nu] + 1) / 2, thin: 1 / (p[Nu] - 2)}
		l.sweep(s, &t)
		variances := logVariances(l.days)
		kernels := logKernels(l.days) - variances
		gradient[Nu] = kernels/2 - t.power*t.thin*vector.Sum(s.sums[0]) - n*logPeakSlope(p[Nu])
		return variances/2 + t.power*kernels - n*law.StudentLogPeak(p[Nu])
	case SkewStudent:
		return l.skewDensity(p[Nu], p[Skew], s, gradient)
	default:
		l.sweep(s, nil)
		return (n*logTwoPi + logVariances(l.days) + vector.Sum(s.sums[0])) / 2
	}
}

// student holds the constants of a t density. The last four are for a skewed one.
type student struct {
	power, thin                float64
	mean, deviation, even, odd float64
}

// sweep runs the law's loop over the days, and keeps the spare place out of it.
func (l *likelihood) sweep(s *sweep, t *student) {
	if !l.hasSpare() {
		l.spec.Shock.sweep(l.days, s, t)
		return
	}
	last := len(l.days) - 1
	l.spec.Shock.sweep(l.days[:last], s, t)
	before, d := *s, &l.days[last]
	l.spec.Shock.sweep(l.days[last:], s, t)
	s.start, s.byStart = firstOf(s.start, before.start), firstOf(s.byStart, before.byStart)
	for i := range s.sums {
		s.sums[i] = firstOf(s.sums[i], before.sums[i])
	}
	zero, one := vector.Both(0), vector.Both(1)
	d.variance, d.kernel, d.byShock, d.byVariance = firstOf(d.variance, one), firstOf(d.kernel, one), firstOf(d.byShock, zero), firstOf(d.byVariance, zero)
}

// firstOf has the first lane of p and the second of q.
func firstOf(p, q vector.Pair) vector.Pair {
	first, _ := vector.Lanes(p)
	_, second := vector.Lanes(q)
	return vector.Of(first, second)
}

func (shock Shock) sweep(days []day, s *sweep, t *student) {
	switch shock {
	case Student:
		studentSweep(days, s, t)
	case SkewStudent:
		skewSweep(days, s, t)
	default:
		gaussianSweep(days, s)
	}
}

// gaussianSweep is for the terms (log 2π + log σ² + z²)/2, and sums z².
func gaussianSweep(days []day, s *sweep) {
	start, beta, byStart, squares := s.start, s.beta, s.byStart, s.sums[0]
	half, one, tiny := vector.Both(0.5), vector.Both(1), vector.Both(flush)
	for t := range days {
		d := &days[t]
		e, h := d.shock, d.variance.Add(start)
		inverse := one.Div(h)
		pull := e.Mul(inverse)
		square := e.Mul(pull)
		byVariance := half.Mul(inverse).Mul(one.Sub(square))
		d.variance, d.byShock, d.byVariance = h, pull, byVariance
		squares, byStart, start = squares.Add(square), byStart.Add(start.Mul(byVariance)), start.Mul(beta).Add(tiny)
	}
	s.start, s.byStart, s.sums[0] = start, byStart, squares
}

// studentSweep is for −log f(0) − (ν/2)·log σ² + ((ν + 1)/2)·log(σ² + ε²/(ν − 2)), and sums the share of ε² in that kernel.
func studentSweep(days []day, s *sweep, c *student) {
	start, beta, byStart, shares := s.start, s.beta, s.byStart, s.sums[0]
	power, twicePower, thin := vector.Both(c.power), vector.Both(2*c.power), vector.Both(c.thin)
	half, one, tiny := vector.Both(0.5), vector.Both(1), vector.Both(flush)
	for t := range days {
		d := &days[t]
		e, h := d.shock, d.variance.Add(start)
		thinned := thin.Mul(e)
		kernel := h.Add(thinned.Mul(e))
		both := one.Div(h.Mul(kernel))
		pull := thinned.Mul(h).Mul(both)
		share := pull.Mul(e)
		byVariance := half.Sub(power.Mul(share)).Mul(kernel.Mul(both))
		d.variance, d.kernel, d.byShock, d.byVariance = h, kernel, twicePower.Mul(pull), byVariance
		shares, byStart, start = shares.Add(share), byStart.Add(start.Mul(byVariance)), start.Mul(beta).Add(tiny)
	}
	s.start, s.byStart, s.sums[0] = start, byStart, shares
}

func logPeakSlope(nu float64) float64 {
	return (mathext.Digamma((nu+1)/2) - mathext.Digamma(nu/2) - 1/(nu-2)) / 2
}

// skewDensity is for the skewed law. With y = mean + deviation·z, its kernel is 1 + y²ξ^(∓2)/(ν − 2) = 1 + (even·y + odd·|y|)·y.
func (l *likelihood) skewDensity(nu, xi float64, s *sweep, gradient *Params) float64 {
	logPeak, peakSlope := law.StudentLogPeak(nu), logPeakSlope(nu)
	power, thin := (nu+1)/2, 1/(nu-2)
	absolute := math.Exp(logPeak) * (nu - 2) * 2 / (nu - 1)
	gap, square := xi-1/xi, xi*xi
	mean := absolute * gap
	deviation := math.Sqrt(square + 1/square - 1 - mean*mean)
	l.sweep(s, &student{power, thin, mean, deviation, thin * (1/square + square) / 2, thin * (1/square - square) / 2})
	byMean, byLogDeviation, signed := vector.Sum(s.sums[0]), vector.Sum(s.sums[1]), vector.Sum(s.sums[2])

	n, kernels := float64(len(l.values)), logKernels(l.days)
	byLogThin := (byLogDeviation + mean*byMean) / 2
	byVarianceOfY := (byLogDeviation - n) / (2 * deviation * deviation)
	byMean -= 2 * mean * byVarianceOfY
	gradient[Nu] = kernels/2 - thin*byLogThin - n*peakSlope + byMean*mean*(peakSlope+thin-1/(nu-1))
	gradient[Skew] = (n*gap/(xi+1/xi) - signed + byMean*absolute*(xi+1/xi) + 2*byVarianceOfY*(square-1/square)) / xi
	return logVariances(l.days)/2 + power*kernels - n*(logPeak+math.Log(2*deviation/(xi+1/xi)))
}

// skewSweep sums the slope in y: alone, times deviation·z, and times |y|.
func skewSweep(days []day, s *sweep, c *student) {
	start, beta, byStart, byMean, byLogDeviation, signed := s.start, s.beta, s.byStart, s.sums[0], s.sums[1], s.sums[2]
	mean, deviation, even, odd := vector.Both(c.mean), vector.Both(c.deviation), vector.Both(c.even), vector.Both(c.odd)
	twicePower, halved := vector.Both(2*c.power), vector.Both(0.5/(c.deviation*c.deviation))
	one, tiny := vector.Both(1), vector.Both(flush)
	for t := range days {
		d := &days[t]
		h := d.variance.Add(start)
		root := deviation.Div(h.Sqrt())
		spread := d.shock.Mul(root)
		y := mean.Add(spread)
		size := y.Abs()
		half := even.Mul(y).Add(odd.Mul(size))
		kernel := one.Add(half.Mul(y))
		byY := twicePower.Mul(half).Div(kernel)
		bySpread := byY.Mul(spread)
		byVariance := one.Sub(bySpread).Mul(halved.Mul(root).Mul(root))
		d.variance, d.kernel, d.byShock, d.byVariance = h, kernel, byY.Mul(root), byVariance
		byMean, byLogDeviation, signed = byMean.Add(byY), byLogDeviation.Add(bySpread), signed.Add(byY.Mul(size))
		byStart, start = byStart.Add(start.Mul(byVariance)), start.Mul(beta).Add(tiny)
	}
	s.start, s.byStart, s.sums[0], s.sums[1], s.sums[2] = start, byStart, byMean, byLogDeviation, signed
}

// logVariances is Σ log σ², eight factors of each lane to a step.
func logVariances(days []day) float64 {
	sum := numeric.NewLogProduct()
	for ; len(days) >= 8; days = days[8:] {
		d := (*[8]day)(days)
		low, high := d[0].variance.Mul(d[1].variance).Mul(d[2].variance.Mul(d[3].variance)), d[4].variance.Mul(d[5].variance).Mul(d[6].variance.Mul(d[7].variance))
		first, second := vector.Lanes(low.Mul(high))
		sum = sum.Times(first).Times(second)
	}
	rest := vector.Both(1)
	for t := range days {
		rest = rest.Mul(days[t].variance)
	}
	first, second := vector.Lanes(rest)
	return sum.Times(first).Times(second).Log()
}

// logKernels is the same for the kernels; reaching the field through a function would put a call in the loop.
func logKernels(days []day) float64 {
	sum := numeric.NewLogProduct()
	for ; len(days) >= 8; days = days[8:] {
		d := (*[8]day)(days)
		low, high := d[0].kernel.Mul(d[1].kernel).Mul(d[2].kernel.Mul(d[3].kernel)), d[4].kernel.Mul(d[5].kernel).Mul(d[6].kernel.Mul(d[7].kernel))
		first, second := vector.Lanes(low.Mul(high))
		sum = sum.Times(first).Times(second)
	}
	rest := vector.Both(1)
	for t := range days {
		rest = rest.Mul(days[t].kernel)
	}
	first, second := vector.Lanes(rest)
	return sum.Times(first).Times(second).Log()
}
