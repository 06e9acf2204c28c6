package filter

import "math"

const (
	mostMemory = 0.99 // bound on |ϕ| and |θ|
	leastNu    = 2.1
	mostNu     = 200
	mostSkew   = 10
	// leastOmega stands for ω > 0, as a share of the series' variance.
	leastOmega = 1e-10
	// ewmaOmega keeps an EWMA variance above zero through any run of unchanged prices.
	ewmaOmega = 1e-18
)

// box maps the constrained parameters to coordinates that have only upper and lower bounds.
// The variance terms break a stick, so that they are non-negative and sum to at most one:
//
//	garch:  α = a,                          β = b(1 − a)
//	gjr:    α/2 = a,  (α + γ)/2 = g(1 − a),  β = b(1 − a)(1 − g)
//
// ν becomes 1/ν and the skew its logarithm, in which the likelihood is nearer to quadratic.
type box struct {
	spec         Spec
	free         []Param
	lower, upper []float64
}

func newBox(spec Spec) box {
	lower := Params{math.Inf(-1), -mostMemory, -mostMemory, leastOmega, 0, 0, 0, 1.0 / mostNu, -math.Log(mostSkew)}
	upper := Params{math.Inf(1), mostMemory, mostMemory, math.Inf(1), 1, 1, 1, 1 / leastNu, math.Log(mostSkew)}
	b := box{spec: spec, free: spec.Free()}
	b.lower, b.upper = b.gather(&lower, nil), b.gather(&upper, nil)
	return b
}

func (b *box) gather(all *Params, into []float64) []float64 {
	into = into[:0]
	for _, p := range b.free {
		into = append(into, all[p])
	}
	return into
}

func (b *box) scatter(x []float64) (all Params) {
	for i, p := range b.free {
		all[p] = x[i]
	}
	return all
}

// params returns the parameters at coordinates c.
func (b *box) params(c *Params) Params {
	p := *c
	p[Beta] = c[Beta] * (1 - c[Alpha]) * (1 - c[Gamma])
	switch b.spec.Volatility {
	case EWMA:
		p[Omega], p[Alpha], p[Beta] = ewmaOmega, 1-b.spec.Decay, b.spec.Decay
	case GJR:
		p[Alpha] = 2 * c[Alpha]
		p[Gamma] = 2*c[Gamma]*(1-c[Alpha]) - p[Alpha]
	}
	if b.spec.Shock != Gaussian {
		p[Nu] = 1 / c[Nu]
	}
	if b.spec.Shock == SkewStudent {
		p[Skew] = math.Exp(c[Skew])
	}
	return p
}

// coordinates is the inverse of params, for parameters inside the bounds.
func (b *box) coordinates(p *Params) []float64 {
	const tiny = 1e-300 // where nothing is left of the stick, any coordinate will do
	c := *p
	c[Gamma] = 0
	if b.spec.Volatility == GJR {
		c[Alpha] = p[Alpha] / 2
		c[Gamma] = (p[Alpha] + p[Gamma]) / 2 / max(1-c[Alpha], tiny)
	}
	c[Beta] = p[Beta] / max((1-c[Alpha])*(1-c[Gamma]), tiny)
	c[Nu], c[Skew] = 1/p[Nu], math.Log(p[Skew])
	return b.gather(&c, nil)
}

// chain turns slopes in the parameters p into slopes in their coordinates c.
func (b *box) chain(c, p, slopes *Params) {
	alpha, gamma, beta := slopes[Alpha], slopes[Gamma], slopes[Beta]
	if b.spec.Volatility == GJR {
		slopes[Alpha] = 2 * (alpha - gamma*(1+c[Gamma]))
		slopes[Gamma] = (2*gamma - beta*c[Beta]) * (1 - c[Alpha])
	}
	slopes[Alpha] -= beta * c[Beta] * (1 - c[Gamma])
	slopes[Beta] = beta * (1 - c[Alpha]) * (1 - c[Gamma])
	slopes[Nu] *= -p[Nu] * p[Nu]
	slopes[Skew] *= p[Skew]
}

// limitNames says in words what rests on its lower and on its upper bound.
var limitNames = [paramCount][2]string{
	Phi:   {"phi = -0.99", "phi = 0.99"},
	Theta: {"theta = -0.99", "theta = 0.99"},
	Omega: {"omega = 0"},
	Alpha: {"alpha = 0", "persistence = 1"},
	Gamma: {"alpha + gamma = 0", "persistence = 1"},
	Beta:  {"beta = 0", "persistence = 1"},
	Nu:    {"nu = 200", "nu = 2.1"},
	Skew:  {"skew = 0.1", "skew = 10"},
}

// Bounds is a set of bounds that a fit rests on.
type Bounds uint32

func (b *box) touched(x []float64) (set Bounds) {
	for i, p := range b.free {
		if x[i] <= b.lower[i] {
			set |= 1 << (2 * p)
		} else if x[i] >= b.upper[i] {
			set |= 2 << (2 * p)
		}
	}
	return set
}

// Names describes the bounds, such as "alpha = 0".
func (set Bounds) Names() []string {
	var names []string
	for bit := range 2 * paramCount {
		if name := limitNames[bit/2][bit%2]; set&(1<<bit) != 0 && (names == nil || names[len(names)-1] != name) {
			names = append(names, name)
		}
	}
	return names
}
