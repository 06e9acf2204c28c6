package law

import (
	"math"
	"math/cmplx"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// The inversion. With K the cumulant function, (1/2πi)∫exp(K(s) − sx)(−s)⁻ᵏds up a line left of zero is the density
// (k = 0), the CDF (k = 1) or the shortfall (k = 2); right of zero it gives those of the upper tail.
// On a straight line the integrand oscillates and may decay as slowly as 1/√s. All its singularities are real,
// so the line may be bent: ours leaves the saddle point and heads downhill in straight segments.

const (
	contourNodes    = 10
	contourSegments = 160
	contourCutoff   = 1e-13
	// contourLean is the greatest angle between a segment and the vertical. Past π/4 a normal term would grow.
	contourLean = 0.7
)

var contourPoints, contourWeights = func() (x, w [contourNodes]float64) {
	numeric.GaussLegendre(x[:], w[:])
	return x, w
}()

type quadraticFigures struct {
	density      float64
	below, above quadraticTail
}

// invert returns the figures at a standardised point. The tail away from the mean is integrated, the other deduced.
func (q *Quadratic) invert(x float64) quadraticFigures {
	var density, mass, moment float64
	q.integrate(x, func(s, weight complex128) {
		inverse := reciprocal(s)
		density += imag(weight)
		mass += imag(weight * inverse)
		moment += imag(weight * inverse * inverse)
	})
	near := quadraticTail{mass: min(math.Abs(mass), 1), moment: max(moment, 0)}
	far := quadraticTail{mass: 1 - near.mass, moment: near.moment + math.Abs(x-q.mean)}
	if x <= q.mean {
		return quadraticFigures{density: max(density, 0), below: near, above: far}
	}
	return quadraticFigures{density: max(density, 0), below: far, above: near}
}

// TailMoments returns E[Zᵢ | X ≤ x] and, row by row, E[ZᵢZⱼ | X ≤ x], from which contributions to ES follow.
// Weighted by exp(sX), the Zᵢ stay independent and normal, with variance v = 1/(1 − 2λs) and mean bsv.
func (q *Quadratic) TailMoments(x float64) (first, second []float64) {
	n := len(q.terms)
	first, second = make([]float64, n), make([]float64, n*n)
	mass, whole := 0.0, 1.0
	if q.deviation > 0 {
		x = (x - q.a) / q.deviation
		if x <= q.mean {
			whole = 0
		}
		means := make([]complex128, n)
		q.integrate(x, func(s, weight complex128) {
			weight *= -reciprocal(s)
			mass += imag(weight)
			for _, t := range q.terms {
				variance := reciprocal(1 - times(2*t.lambda, s))
				means[t.index] = times(t.b, s*variance)
				second[t.index*(n+1)] += imag(weight * variance)
			}
			for i, mean := range means {
				weighted := weight * mean
				first[i] += imag(weighted)
				row := second[i*n : i*n+i+1]
				for j := range row {
					row[j] += imag(weighted * means[j])
				}
			}
		})
	}
	mass += whole
	for i := range n {
		first[i] /= mass
		second[i*(n+1)] += whole
		for j := range i + 1 {
			second[i*n+j] /= mass
			second[j*n+i] = second[i*n+j]
		}
	}
	return first, second
}

// integrate visits the nodes of the upper half of the contour.
// For g real on the real line, (1/2πi)∫exp(K(s) − sx)g(s)ds is the sum of Im(weight·g(s)).
func (q *Quadratic) integrate(x float64, visit func(s, weight complex128)) {
	if !(x > q.least && x < q.most) {
		return
	}
	saddle := q.saddle(x)
	start := complex(saddle, 0)
	exponent, _ := q.transform(start, saddle, x)
	peak := real(exponent)
	logHeight := peak
	for _, t := range q.terms {
		logHeight -= math.Log1p(-2*t.lambda*saddle) / 2
	}
	height := math.Exp(logHeight) / math.Pi
	if !(height > 0) {
		return
	}
	var width float64
	for segment := range contourSegments {
		step := q.segment(start, x)
		if segment == 0 {
			width = imag(step)
		}
		squares := 0.0
		for i, point := range contourPoints {
			s := start + times(point, step)
			exponent, root := q.transform(s, saddle, x)
			value := cmplx.Exp(exponent-complex(peak, 0)) * root
			squares += norm(value)
			visit(s, times(height*contourWeights[i], value*step))
		}
		start += step
		if squares*norm(step) < contourCutoff*contourCutoff*width*width {
			return
		}
	}
}

// transform returns exp(K(s) − sx) as exp(exponent)·root, less the constant Π(1 − 2λ·saddle)^(−1/2).
// Where |2λs| > 1 a term's growth in s is merged with that of sx, which it would otherwise cancel beside a pole.
func (q *Quadratic) transform(s complex128, saddle, x float64) (exponent, root complex128) {
	var linear, square complex128
	root = 1
	merged, size := 0, 4*norm(s)
	for _, t := range q.terms {
		v := reciprocal(1 - times(2*t.lambda, s))
		if t.lambda*t.lambda*size > 1 {
			linear += times(t.b*t.b/(4*t.lambda), v)
			merged++
		} else {
			square += times(t.b*t.b/2, v)
		}
		root *= principalRoot(times(1-2*t.lambda*saddle, v))
	}
	return s * (complex(q.vertex[merged]-x, 0) + linear + s*square), root
}

// slope returns the derivative of K(s) − sx − log s, and a bound on its second derivative that is exact on the real line.
func (q *Quadratic) slope(s complex128, x float64) (slope complex128, curvature float64) {
	merged, size := 0, 4*norm(s)
	slope, curvature = -reciprocal(s), 4/size
	for _, t := range q.terms {
		v := reciprocal(1 - times(2*t.lambda, s))
		if t.lambda*t.lambda*size > 1 {
			slope += times(t.b*t.b/(4*t.lambda), v*v)
			merged++
		} else {
			slope += times(t.b*t.b/2, s*v*(1+v))
		}
		slope += times(t.lambda, v)
		curvature += norm(v) * (2*t.lambda*t.lambda + t.b*t.b*math.Sqrt(norm(v)))
	}
	return slope + complex(q.vertex[merged]-x, 0), curvature
}

// saddle returns a point near the least of K(s) − sx − log|s| on the side of zero that x is of the mean.
// Any point gives the same integral; near the saddle nothing cancels.
func (q *Quadratic) saddle(x float64) float64 {
	side, outer := -1.0, -q.left
	if x > q.mean {
		side, outer = 1, q.right
	}
	inner := 0.0
	size := min(1+math.Abs(x-q.mean), outer/2)
	for range 400 {
		slope, curvature := q.slope(complex(side*size, 0), x)
		outward := side * real(slope)
		if outward*outward < 0.01*curvature || size > 1e60 {
			break
		}
		if outward < 0 {
			inner = size
		} else {
			outer = size
		}
		next := size - outward/curvature
		if !(next > inner && next < outer) {
			next = (inner + outer) / 2
		}
		if !(next > inner && next < outer) {
			break
		}
		size = next
	}
	return side * size
}

// segment returns the next step from s: as nearly downhill as the lean allows,
// and short enough, against the integrand's scales and the nearest singularity, for Gauss's rule.
func (q *Quadratic) segment(s complex128, x float64) complex128 {
	slope, curvature := q.slope(s, x)
	length := min(3/math.Sqrt(curvature), 10/math.Sqrt(norm(slope)))
	clearance := norm(s)
	for _, t := range q.terms {
		if t.lambda != 0 {
			clearance = min(clearance, norm(s-complex(0.5/t.lambda, 0)))
		}
	}
	length = min(length, math.Sqrt(clearance))
	if imag(s) == 0 {
		return complex(0, length)
	}
	sin, cos := math.Sincos(min(max(math.Atan2(-real(slope), imag(slope)), -contourLean), contourLean))
	return complex(length*sin, length*cos)
}

// The complex helpers below skip the range checks of cmplx and of complex division, which cost most of the time in wasm.

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func times(k float64, z complex128) complex128 { return complex(k*real(z), k*imag(z)) }

func reciprocal(z complex128) complex128 {
	k := 1 / norm(z)
	return complex(k*real(z), -k*imag(z))
}

// principalRoot is accurate away from the negative real line, which the contour's lean keeps it from.
func principalRoot(z complex128) complex128 {
	re := math.Sqrt((math.Sqrt(norm(z)) + real(z)) / 2)
	return complex(re, imag(z)/(2*re))
}
