package filter

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const logTwoPi = 1.8378770664093453

// likelihood gives the negative log-likelihood of a standardised series together with its exact gradient.
// Three loops share one buffer: the shocks forward, the variances forward, then the chain rule backward,
// so the gradient costs the same for any number of parameters. No loop allocates, calls or branches:
// in WebAssembly, one range check inside a loop doubled its time.
type likelihood struct {
	spec Spec
	days []day
	// next is the state after the last evaluation.
	next State
}

// day holds one observation and what the last evaluation found there.
type day struct {
	value, shock, variance float64
	// kernel is the base of a t density's power.
	kernel float64
	// byShock and byVariance are the slopes of this day's term alone.
	byShock, byVariance float64
}

// load takes (series − centre)/scale.
func (l *likelihood) load(series []float64, centre, scale float64) {
	if cap(l.days) < len(series) {
		l.days = make([]day, len(series))
	}
	l.days = l.days[:len(series)]
	inverse := 1 / scale
	for t, r := range series {
		l.days[t].value = (r - centre) * inverse
	}
}

// recursion is σ²′ = omega + (even·ε + odd·|ε|)·ε + beta·σ², from σ₁² = first.
type recursion struct {
	omega, even, odd, beta, first float64
}

// sweep is what a forward loop over the variances returns.
type sweep struct {
	loss float64
	// byFirst is the slope of the loss in σ₁², which the backward loop needs from its start.
	byFirst      float64
	lastVariance float64
}

// flush keeps βᵗ clear of the subnormal numbers, on which arithmetic is slow.
const flush = 1e-200

func (l *likelihood) evaluate(p, gradient *Params) float64 {
	days := l.days
	meanSquare := shocks(days, p[Mu], p[Phi], p[Theta])
	persistence := p.Persistence()
	r := recursion{p[Omega], p[Alpha] + p[Gamma]/2, -p[Gamma] / 2, p[Beta], p[Omega] + persistence*meanSquare}
	var forward sweep
	switch l.spec.Shock {
	case Gaussian:
		forward = gaussianSweep(days, r)
	case Student:
		forward, gradient[Nu] = studentSweep(days, r, p[Nu])
	case SkewStudent:
		forward, gradient[Nu], gradient[Skew] = skewSweep(days, r, p[Nu], p[Skew])
	}
	if viaStart := 2 * forward.byFirst * persistence / float64(len(days)); l.spec.Mean == ARMA11 || l.spec.Volatility == GJR {
		backward(days, p, viaStart, gradient)
	} else {
		backwardPlain(days, p, viaStart, gradient)
	}
	startUp := forward.byFirst * meanSquare
	gradient[Omega] += forward.byFirst
	gradient[Alpha] += startUp
	gradient[Gamma] += startUp / 2
	gradient[Beta] += startUp
	last := days[len(days)-1]
	l.next = State{p[Mu] + p[Phi]*(last.value-p[Mu]) + p[Theta]*last.shock, forward.lastVariance}
	return forward.loss
}

// shocks fills in εₜ and returns the mean of their squares.
func shocks(days []day, mu, phi, theta float64) float64 {
	n, level := float64(len(days)), mu*(1-phi)
	previous, shock, squares := mu, 0.0, 0.0
	for ; len(days) >= 4; days = days[4:] { // so little is done per day that the loop itself would cost as much
		d := (*[4]day)(days)
		a := d[0].value - level - phi*previous - theta*shock
		b := d[1].value - level - phi*d[0].value - theta*a
		c := d[2].value - level - phi*d[1].value - theta*b
		shock, previous = d[3].value-level-phi*d[2].value-theta*c, d[3].value
		d[0].shock, d[1].shock, d[2].shock, d[3].shock = a, b, c, shock
		squares += a*a + b*b + (c*c + shock*shock)
	}
	for t := range days {
		shock, previous = days[t].value-level-phi*previous-theta*shock, days[t].value
		days[t].shock = shock
		squares += shock * shock
	}
	return squares / n
}

// gaussianSweep sums (log 2π + log σ² + z²)/2.
func gaussianSweep(days []day, r recursion) sweep {
	h, memory := r.first, 1.0
	omega, even, odd, beta := r.omega, r.even, r.odd, r.beta // a struct this large would be read from memory each day
	var squares, byFirst float64
	for t := range days {
		d := &days[t]
		e, inverse := d.shock, 1/h
		pull := e * inverse
		square := e * pull
		byVariance := 0.5 * inverse * (1 - square)
		d.variance, d.byShock, d.byVariance = h, pull, byVariance
		squares += square
		byFirst += memory * byVariance
		memory = memory*beta + flush
		h = omega + (even*e+odd*math.Abs(e))*e + beta*h
	}
	return sweep{(float64(len(days))*logTwoPi + logVariances(days) + squares) / 2, byFirst, h}
}

// studentSweep sums −log f(0) − (ν/2)·log σ² + ((ν + 1)/2)·log(σ² + ε²/(ν − 2)), and gives the slope in ν.
func studentSweep(days []day, r recursion, nu float64) (forward sweep, byNu float64) {
	h, memory := r.first, 1.0
	power, thin := (nu+1)/2, 1/(nu-2)
	var shares, byFirst float64
	for t := range days {
		d := &days[t]
		e := d.shock
		excess := thin * e * e
		kernel := h + excess
		both := 1 / (h * kernel)
		share := excess * h * both
		byVariance := (0.5 - power*share) * kernel * both
		d.variance, d.byShock, d.byVariance = h, 2*power*thin*e*h*both, byVariance
		shares += share
		d.kernel = kernel
		byFirst += memory * byVariance
		memory = memory*r.beta + flush
		h = r.omega + (r.even*e+r.odd*math.Abs(e))*e + r.beta*h
	}
	n, variances := float64(len(days)), logVariances(days)
	kernels := logKernels(days) - variances
	loss := variances/2 + power*kernels - n*law.StudentLogPeak(nu)
	return sweep{loss, byFirst, h}, kernels/2 - power*thin*shares - n*logPeakSlope(nu)
}

func logPeakSlope(nu float64) float64 {
	return (mathext.Digamma((nu+1)/2) - mathext.Digamma(nu/2) - 1/(nu-2)) / 2
}

// skewSweep is studentSweep for the skewed law. With y = mean + deviation·z, the kernel is
// 1 + y²ξ^(∓2)/(ν − 2) = 1 + (even·y + odd·|y|)·y.
func skewSweep(days []day, r recursion, nu, xi float64) (forward sweep, byNu, byXi float64) {
	logPeak, peakSlope := law.StudentLogPeak(nu), logPeakSlope(nu)
	power, thin := (nu+1)/2, 1/(nu-2)
	absolute := math.Exp(logPeak) * (nu - 2) * 2 / (nu - 1)
	gap, square := xi-1/xi, xi*xi
	mean := absolute * gap
	deviation := math.Sqrt(square + 1/square - 1 - mean*mean)
	even, odd := thin*(1/square+square)/2, thin*(1/square-square)/2

	h, memory := r.first, 1.0
	var byMean, byLogDeviation, signed, byFirst float64
	for t := range days {
		d := &days[t]
		e, root := d.shock, 1/math.Sqrt(h)
		spread := deviation * e * root
		y := mean + spread
		half := even*y + odd*math.Abs(y)
		kernel := 1 + half*y
		byY := 2 * power * half / kernel
		byVariance := 0.5 * (1 - byY*spread) * root * root
		d.variance, d.byShock, d.byVariance = h, byY*deviation*root, byVariance
		byMean += byY
		byLogDeviation += byY * spread
		signed += byY * math.Abs(y)
		d.kernel = kernel
		byFirst += memory * byVariance
		memory = memory*r.beta + flush
		h = r.omega + (r.even*e+r.odd*math.Abs(e))*e + r.beta*h
	}

	n, kernels := float64(len(days)), logKernels(days)
	loss := logVariances(days)/2 + power*kernels - n*(logPeak+math.Log(2*deviation/(xi+1/xi)))
	byLogThin := (byLogDeviation + mean*byMean) / 2
	byVarianceOfY := (byLogDeviation - n) / (2 * deviation * deviation)
	byMean -= 2 * mean * byVarianceOfY
	byNu = kernels/2 - thin*byLogThin - n*peakSlope + byMean*mean*(peakSlope+thin-1/(nu-1))
	byXi = (n*gap/(xi+1/xi) - signed + byMean*absolute*(xi+1/xi) + 2*byVarianceOfY*(square-1/square)) / xi
	return sweep{loss, byFirst, h}, byNu, byXi
}

// logVariances is Σ log σ², eight factors to a step.
func logVariances(days []day) float64 {
	sum := numeric.NewLogProduct()
	for ; len(days) >= 8; days = days[8:] {
		d := (*[8]day)(days)
		sum = sum.Times(d[0].variance * d[1].variance * (d[2].variance * d[3].variance) * (d[4].variance * d[5].variance * (d[6].variance * d[7].variance)))
	}
	for t := range days {
		sum = sum.Times(days[t].variance)
	}
	return sum.Log()
}

// logKernels is the same for the kernels; reaching the field through a function would put a call in the loop.
func logKernels(days []day) float64 {
	sum := numeric.NewLogProduct()
	for ; len(days) >= 8; days = days[8:] {
		d := (*[8]day)(days)
		sum = sum.Times(d[0].kernel * d[1].kernel * (d[2].kernel * d[3].kernel) * (d[4].kernel * d[5].kernel * (d[6].kernel * d[7].kernel)))
	}
	for t := range days {
		sum = sum.Times(days[t].kernel)
	}
	return sum.Log()
}

// backward carries the slopes in tomorrow's variance and shock to today's, and sums the parameters' slopes.
// Each shock also moves σ₁², which adds viaStart·ε to its slope.
func backward(days []day, p *Params, viaStart float64, gradient *Params) {
	twiceEven, twiceOdd, keep, theta := 2*p[Alpha]+p[Gamma], -p[Gamma], p[Beta], p[Theta]
	var byVariance, byShock, omega, even, odd, beta, level, byPhi, byTheta float64
	for t := uint(len(days)) - 1; t < uint(len(days)); t-- { // unsigned, so that the index needs no check
		d := &days[t]
		e := d.shock
		size, signed := math.Abs(e), byVariance*e
		omega += byVariance
		even += signed * e
		odd += signed * size
		beta += byVariance * d.variance
		level += byShock
		byPhi += byShock * d.value
		byTheta += byShock * e
		byShock = d.byShock + viaStart*e + byVariance*(twiceEven*e+twiceOdd*size) - theta*byShock
		byVariance = d.byVariance + keep*byVariance
	}
	gradient[Mu], gradient[Phi], gradient[Theta] = (p[Phi]-1)*level-byShock, p[Mu]*level-byPhi, -byTheta
	gradient[Omega], gradient[Alpha], gradient[Gamma], gradient[Beta] = omega, even, (even-odd)/2, beta
}

// backwardPlain is backward for θ = γ = 0, the default filter. Its sums all fit in registers, which saves a third.
func backwardPlain(days []day, p *Params, viaStart float64, gradient *Params) {
	twiceAlpha, keep := 2*p[Alpha], p[Beta]
	var byVariance, byShock, omega, alpha, beta, level, byPhi float64
	for t := uint(len(days)) - 1; t < uint(len(days)); t-- {
		d := &days[t]
		e := d.shock
		omega += byVariance
		alpha += byVariance * e * e
		beta += byVariance * d.variance
		level += byShock
		byPhi += byShock * d.value
		byShock = d.byShock + (viaStart+twiceAlpha*byVariance)*e
		byVariance = d.byVariance + keep*byVariance
	}
	gradient[Mu], gradient[Phi] = (p[Phi]-1)*level-byShock, p[Mu]*level-byPhi
	gradient[Omega], gradient[Alpha], gradient[Beta] = omega, alpha, beta
}
