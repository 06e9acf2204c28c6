package filter

import "math"

const (
	mostMemory = 0.99 // bound on |ϕ| and |θ|
	leastNu    = 2.1
	mostNu     = 200
	mostSkew   = 10
)

// limit holds the bounds of a parameter's coordinate, and says in words what rests on each.
type limit struct {
	param            Param
	lower, upper     float64
	atLower, atUpper string
}

// box maps the constrained parameters to coordinates that have only upper and lower bounds. The volatility model
// maps its own; ν becomes 1/ν and the skew its logarithm, in which the likelihood is nearer to quadratic.
type box struct {
	spec         Spec
	volatility   volatility
	limits       []limit
	free         []Param
	lower, upper []float64
	// meanTerms counts the first of the free parameters, which are the mean's.
	meanTerms int
}

func newBox(spec Spec) box {
	b := box{spec: spec, volatility: spec.volatility()}
	ofMean := []limit{
		{param: Mu, lower: math.Inf(-1), upper: math.Inf(1)},
		{Phi, -mostMemory, mostMemory, "phi = -0.99", "phi = 0.99"},
		{Theta, -mostMemory, mostMemory, "theta = -0.99", "theta = 0.99"},
	}
	ofShock := []limit{
		{Nu, 1.0 / mostNu, 1 / leastNu, "nu = 200", "nu = 2.1"},
		{Skew, -math.Log(mostSkew), math.Log(mostSkew), "skew = 0.1", "skew = 10"},
	}
	b.meanTerms = map[string]int{ConstantMean: 1, AR1: 2, ARMA11: 3}[spec.Mean]
	b.limits = append(append(ofMean[:b.meanTerms], b.volatility.limits()...), ofShock[:spec.Shock]...)
	for _, l := range b.limits {
		b.free, b.lower, b.upper = append(b.free, l.param), append(b.lower, l.lower), append(b.upper, l.upper)
	}
	return b
}

// ownCoordinates is for a volatility model whose parameters need no more than bounds.
type ownCoordinates struct{}

func (ownCoordinates) params(*Params)        {}
func (ownCoordinates) coordinates(*Params)   {}
func (ownCoordinates) chain(_, _, _ *Params) {}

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

// setParams gives p the parameters at coordinates x.
func (b *box) setParams(p *Params, x []float64) {
	*p = b.scatter(x)
	b.toParams(p)
}

// toParams turns coordinates into parameters, in place.
func (b *box) toParams(p *Params) {
	if b.spec.Shock != Gaussian {
		p[Nu] = 1 / p[Nu]
	}
	if b.spec.Shock == SkewStudent {
		p[Skew] = math.Exp(p[Skew])
	}
	b.volatility.params(p)
}

// coordinates is the inverse of setParams, for parameters inside the bounds.
func (b *box) coordinates(p Params) []float64 {
	b.volatility.coordinates(&p)
	p[Nu], p[Skew] = 1/p[Nu], math.Log(p[Skew])
	return b.gather(&p, make([]float64, len(b.free)))
}

// chain turns slopes in the parameters p into slopes in their coordinates c.
func (b *box) chain(c, p, slopes *Params) {
	b.volatility.chain(c, p, slopes)
	slopes[Nu] *= -p[Nu] * p[Nu]
	slopes[Skew] *= p[Skew]
}

// Bounds describes those that a fit rests on, such as "alpha = 0".
type Bounds []string

func (b *box) touched(x []float64) (names Bounds) {
	for i := range b.limits {
		l := &b.limits[i]
		if x[i] > l.lower && x[i] < l.upper {
			continue
		}
		name := l.atUpper
		if x[i] <= l.lower {
			name = l.atLower
		}
		if names == nil || names[len(names)-1] != name {
			names = append(names, name)
		}
	}
	return names
}
