package law

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Partials computes a law's partial moments about one threshold τ. A moment that does not exist is +Inf.
type Partials struct {
	base             Law
	threshold, scale float64 // in the units of base, and the size of those units
	lower, upper     *halfLine
}

// PartialsOf prepares the partial moments of a law. The orders asked of one Partials share their calls to the law.
func PartialsOf(l Law, threshold float64) *Partials {
	s := Scale(l, 0, 1)
	return &Partials{base: s.Base, threshold: s.standard(threshold), scale: s.Scale}
}

// Lower is E[(τ − X)₊ᵐ] for any order m ≥ 0; order 0 gives P(X < τ).
func (p *Partials) Lower(order float64) float64 { return p.moment(-1, &p.lower, order) }

// Upper is E[(X − τ)₊ᵐ].
func (p *Partials) Upper(order float64) float64 { return p.moment(1, &p.upper, order) }

func (p *Partials) moment(side float64, line **halfLine, order float64) float64 {
	if order >= tailIndexOn(p.base, side) {
		return math.Inf(1)
	}
	value, exact := exactPartial(p.base, p.threshold, side, order)
	if !exact {
		if *line == nil {
			*line = newHalfLine(p.base, p.threshold, side)
		}
		value += (*line).moment(order)
	}
	return max(value, 0) * math.Pow(p.scale, order)
}

func tailIndexOn(l Law, side float64) float64 {
	lower, upper := TailIndex(l)
	if side < 0 {
		return lower
	}
	return upper
}

// exactPartial returns the part of a moment that needs no quadrature, and whether that is all of it.
func exactPartial(l Law, threshold, side, order float64) (value float64, whole bool) {
	switch l := l.(type) {
	case Normal:
		return Hermite{[]float64{1}}.partial(threshold, side, order)
	case Hermite:
		return l.partial(threshold, side, order)
	case *ParetoTail:
		return powerSum(l.Body(), threshold, side, order) / float64(l.sample.Len()), false
	case interface{ Sorted() []float64 }:
		return powerSum(l.Sorted(), threshold, side, order) / float64(len(l.Sorted())), true
	default:
		return 0, false
	}
}

func powerSum(values []float64, threshold, side, order float64) float64 {
	sum := 0.0
	for _, x := range values {
		if distance := side * (x - threshold); distance > 0 {
			sum += math.Pow(distance, order)
		}
	}
	return sum
}

// partial is m! times the (m + 1)-fold integral of the density. Each integration turns Heₛφ into −Heₛ₋₁φ until φ is
// left, whose j-fold integrals obey (j − 1)Jⱼ = xJⱼ₋₁ + Jⱼ₋₂. That loses digits at high orders and far out in the tail,
// and those cases are declined.
func (h Hermite) partial(threshold, side, order float64) (value float64, ok bool) {
	m, x := int(order), -side*threshold // the upper moment is the lower one of −X
	if float64(m) != order || m > 8 || x < -3 || x > hermiteReach {
		return 0, false
	}
	integrals := []float64{Normal{}.Density(x), Normal{}.CDF(x)}
	for j := 2; j <= m+1; j++ {
		integrals = append(integrals, (x*integrals[j-1]+integrals[j-2])/float64(j-1))
	}
	sign, rest := 1.0, Hermite{[]float64{0}}
	for s, c := range h.c {
		if s <= m+1 {
			value += sign * h.D(s) * integrals[m+1-s]
		} else {
			for k := s - m; k <= s; k++ {
				c /= math.Sqrt(float64(k))
			}
			rest.c = append(rest.c, sign*c*float64(1-(s-m-1)%2*2))
		}
		sign *= side
	}
	series, _, _ := rest.series(x)
	return (value + (series-1)*integrals[0]) * math.Gamma(order+1), true
}

// Excess is E[X] − τ.
func (p *Partials) Excess() float64 { return p.odd(1) }

// odd is E[(X − τ)ᵐ] for an odd m. Sides that differ only by the error of quadrature give exactly zero.
func (p *Partials) odd(order float64) float64 {
	upper, lower := p.Upper(order), p.Lower(order)
	if math.Abs(upper-lower) < 10*quadratureTolerance*upper {
		return 0
	}
	return upper - lower
}

// Kappa is (E[X] − τ)/Lower(m)^(1/m). Order 2 is Sortino's ratio.
func (p *Partials) Kappa(order float64) float64 { return p.overShortfall(p.Excess(), order) }

// FarinelliTibiletti is Upper(u)^(1/u)/Lower(l)^(1/l). With both orders 1 it is the Omega ratio.
func (p *Partials) FarinelliTibiletti(upper, lower float64) float64 {
	return p.overShortfall(math.Pow(p.Upper(upper), 1/upper), lower)
}

// overShortfall is NaN where the lower moment is zero or does not exist.
func (p *Partials) overShortfall(gain, order float64) float64 {
	shortfall := math.Pow(p.Lower(order), 1/order)
	if shortfall == 0 || !numeric.Finite(shortfall) {
		return math.NaN()
	}
	return gain / shortfall
}

// Mean is E[X]; not finite where it does not exist.
func Mean(l Law) float64 {
	s := Scale(l, 0, 1)
	centre := 0.0
	switch base := s.Base.(type) {
	case Normal, StudentT, SkewT:
	case Hermite:
		centre = base.D(1)
	case *Quadratic:
		centre, _, _, _ = base.Moments()
	default:
		centre = base.Quantile(0.5)
		centre += PartialsOf(base, centre).Excess()
	}
	return s.Location + s.Scale*centre
}

// Moments returns the mean, the deviation and the plain moment ratios. Those that do not exist are not finite.
func Moments(l Law) (mean, deviation, skewness, kurtosis float64) {
	s := Scale(l, 0, 1)
	if q, ok := s.Base.(*Quadratic); ok {
		mean, deviation, skewness, kurtosis = q.Moments()
		return s.Location + s.Scale*mean, s.Scale * deviation, skewness, kurtosis
	}
	if mean = Mean(s.Base); !numeric.Finite(mean) {
		return mean, math.NaN(), math.NaN(), math.NaN()
	}
	p := PartialsOf(s.Base, mean)
	variance := p.Upper(2) + p.Lower(2)
	deviation = math.Sqrt(variance)
	return s.Location + s.Scale*mean, s.Scale * deviation,
		p.odd(3) / (variance * deviation), (p.Upper(4) + p.Lower(4)) / (variance * variance)
}
