package law

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Quadratic is the law of a + Σ(bᵢZᵢ + λᵢZᵢ²) for independent standard normal Zᵢ.
// Its figures come from inverting the characteristic function, to about 1e-10 relative in either tail.
type Quadratic struct {
	a, deviation float64
	// terms describe (X − a)/deviation, largest |λ| first.
	terms []quadraticTerm
	// vertex[k] is −Σb²/4λ over the first k terms: their sum where each is at its extreme.
	vertex []float64
	// mean, least and most are those of (X − a)/deviation.
	mean, least, most float64
	// left and right bound the real s for which E[exp(sX)] exists.
	left, right float64
}

type quadraticTerm struct {
	b, lambda float64
	index     int
}

// NewQuadratic returns the law for finite coefficients; b and lambda have one length.
// If they are all zero, the law is a point mass at a.
func NewQuadratic(a float64, b, lambda []float64) *Quadratic {
	q := &Quadratic{a: a, vertex: []float64{0}, left: math.Inf(-1), right: math.Inf(1)}
	for i := range b {
		q.deviation = math.Hypot(q.deviation, math.Hypot(b[i], math.Sqrt2*lambda[i]))
	}
	q.terms = make([]quadraticTerm, len(b))
	for i := range b {
		q.terms[i].index = i
		if q.deviation > 0 {
			q.terms[i].b, q.terms[i].lambda = b[i]/q.deviation, lambda[i]/q.deviation
		}
	}
	numeric.SortStable(q.terms, func(x, y quadraticTerm) int { return cmp.Compare(math.Abs(y.lambda), math.Abs(x.lambda)) })
	for _, t := range q.terms {
		q.include(t)
	}
	return q
}

func (q *Quadratic) include(t quadraticTerm) {
	q.mean += t.lambda
	extreme := 0.0
	if t.lambda != 0 {
		extreme = -t.b * t.b / (4 * t.lambda)
	}
	q.vertex = append(q.vertex, q.vertex[len(q.vertex)-1]+extreme)
	switch {
	case t.lambda > 0:
		q.least, q.most, q.right = q.least+extreme, math.Inf(1), min(q.right, 0.5/t.lambda)
	case t.lambda < 0:
		q.least, q.most, q.left = math.Inf(-1), q.most+extreme, max(q.left, 0.5/t.lambda)
	case t.b != 0:
		q.least, q.most = math.Inf(-1), math.Inf(1)
	}
}

// Moments returns the mean, the deviation, and the plain moment ratios (0 and 3 for a normal law).
func (q *Quadratic) Moments() (mean, deviation, skewness, kurtosis float64) {
	kurtosis = 3
	for _, t := range q.terms {
		b2, l2 := t.b*t.b, t.lambda*t.lambda
		skewness += t.lambda * (6*b2 + 8*l2)
		kurtosis += 48 * l2 * (b2 + l2)
	}
	return q.a + q.deviation*q.mean, q.deviation, skewness, kurtosis
}

// Density implements Law. With one or two terms it may have a pole.
func (q *Quadratic) Density(x float64) float64 {
	if q.deviation == 0 {
		return 0
	}
	return q.invert((x-q.a)/q.deviation).density / q.deviation
}

// LogDensity implements Law.
func (q *Quadratic) LogDensity(x float64) float64 { return math.Log(q.Density(x)) }

// CDF implements Law.
func (q *Quadratic) CDF(x float64) float64 {
	switch {
	case q.deviation > 0:
		return q.invert((x - q.a) / q.deviation).below.mass
	case x < q.a:
		return 0
	default:
		return 1
	}
}

// Shortfall implements Law.
func (q *Quadratic) Shortfall(x float64) float64 {
	if q.deviation == 0 {
		return max(x-q.a, 0)
	}
	return q.deviation * q.invert((x-q.a)/q.deviation).below.moment
}

// Draw implements Law.
func (q *Quadratic) Draw(rng *rand.Rand) float64 {
	sum := 0.0
	for _, t := range q.terms {
		z := rng.NormFloat64()
		sum += z * (t.b + t.lambda*z)
	}
	return q.a + q.deviation*sum
}

// Quantile implements Law.
func (q *Quadratic) Quantile(p float64) float64 {
	switch {
	case q.deviation == 0:
		return q.a
	case p <= 0:
		return q.a + q.deviation*q.least
	case p >= 1:
		return q.a + q.deviation*q.most
	default:
		return q.a + q.deviation*q.solve(p)
	}
}

// solve finds a standardised quantile by steps that are exact for power and exponential tails,
// within Cantelli's bounds, which it halves wherever a step fails to close in.
func (q *Quadratic) solve(p float64) float64 {
	low := max(q.least, q.mean-math.Sqrt((1-p)/p))
	high := min(q.most, q.mean+math.Sqrt(p/(1-p)))
	x := q.mean + Normal{}.Quantile(p)
	if x <= low || x >= high {
		x = q.mean
	}
	lastMiss := math.Inf(1)
	for range 200 {
		at := q.invert(x)
		side, tail, wanted := 1.0, at.below, p
		if p > 0.5 {
			side, tail, wanted = -1, at.above, 1-p
		}
		miss := math.Log(wanted / tail.mass)
		if side*miss > 0 {
			low = x
		} else {
			high = x
		}
		next := x + side*tail.stepTo(miss, at.density)
		if next >= low && next <= high && (math.Abs(miss) < 1e-7 || math.Abs(next-x) <= 2e-16*math.Abs(x)) {
			return next
		}
		stalled := math.Abs(miss) > 0.7*lastMiss
		lastMiss = math.Abs(miss)
		if stalled || !(next > low && next < high) {
			next, lastMiss = (low+high)/2, math.Inf(1)
		}
		if next == low || next == high {
			return next
		}
		x = next
	}
	return x
}

// quadraticTail is the probability beyond a point, and the mean distance beyond it times that probability.
type quadraticTail struct{ mass, moment float64 }

// stepTo returns how far inward the log of the mass grows by miss, for the generalised Pareto tail
// that has this mass, moment and density.
func (t quadraticTail) stepTo(miss, density float64) float64 {
	scale := t.mass / density
	shape := scale*t.mass/t.moment - 1
	if math.Abs(shape*miss) < 1e-9 {
		return scale * miss
	}
	return scale * math.Expm1(shape*miss) / shape
}
