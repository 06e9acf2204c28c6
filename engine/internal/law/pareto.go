package law

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// LeastXi is the lowest tail shape fitted: below it, maximum likelihood loses its usual properties.
const LeastXi = -0.5

// ParetoTail is a sample whose largest losses are replaced by a generalised Pareto tail:
// P(loss > Threshold + y) = (k/n)(1 + ξy/Scale)^(−1/ξ).
type ParetoTail struct {
	Xi, Scale, Threshold float64
	// Exceedances is k, the number of losses that the tail stands for.
	Exceedances int

	sample *Empirical
}

var errTiedTail = errors.New("so many of the largest losses are equal that no Pareto tail fits them")

// FitParetoTail fits the k largest losses over the next one, by maximum likelihood.
func FitParetoTail(sample *Empirical, k int) (*ParetoTail, error) {
	smallest := sample.Smallest(k + 1)
	largest := smallest[k] - smallest[0]
	if largest <= 0 {
		return nil, errTiedTail
	}
	excesses := make([]float64, k)
	for i := range excesses {
		excesses[i] = (smallest[k] - smallest[i]) / largest
	}
	xi, scale, ok := fitPareto(excesses)
	if !ok {
		return nil, errTiedTail
	}
	return &ParetoTail{Xi: xi, Scale: scale * largest, Threshold: -smallest[k], Exceedances: k, sample: sample}, nil
}

// fitPareto profiles the likelihood in θ = ξ/scale, for excesses whose largest is 1. It climbs from the exponential
// to the nearest maximum, because zero excesses make the likelihood grow without end as θ does.
func fitPareto(excesses []float64) (xi, scale float64, ok bool) {
	score := func(s float64) float64 { // θ = eˢ − 1 covers (−1, ∞)
		var slope float64
		xi, scale, slope = paretoProfile(excesses, math.Expm1(s))
		return slope * math.Exp(s)
	}
	stride := math.Copysign(0.75, score(0))
	for s := stride; math.Abs(s) < 30; s += stride {
		if score(s)*stride <= 0 {
			score(numeric.Root(score, s-stride, s, 1e-11))
			return xi, scale, true
		}
	}
	return 0, 0, false
}

// paretoProfile returns the best ξ and scale for θ, and the slope in θ of the mean log-likelihood there.
func paretoProfile(excesses []float64, theta float64) (xi, scale, slope float64) {
	k := float64(len(excesses))
	if math.Abs(theta) < 1e-4 { // the general form cancels, so expand it in θ
		var m1, m2, m3 float64
		for _, y := range excesses {
			m1, m2, m3 = m1+y/k, m2+y*y/k, m3+y*y*y/k
		}
		scale = m1 - theta*m2/2 + theta*theta*m3/3
		return theta * scale, scale, (m2/2-2*theta*m3/3)/scale - (m1 - theta*m2)
	}
	logs, ratio := numeric.NewLogProduct(), 0.0
	for _, y := range excesses {
		logs = logs.Times(1 + theta*y)
		ratio += y / (1 + theta*y)
	}
	xi = max(logs.Log()/k, LeastXi)
	return xi, xi / theta, 1/theta - ratio/k*(1+1/xi)
}

func (t *ParetoTail) share() float64 { return float64(t.Exceedances) / float64(t.sample.Len()) }

// survival is the probability, within the tail, of an outcome below x.
func (t *ParetoTail) survival(x float64) float64 {
	y := (-x - t.Threshold) / t.Scale
	switch {
	case t.Xi == 0:
		return math.Exp(-y)
	case t.Xi*y <= -1:
		return 0
	default:
		return math.Exp(-math.Log1p(t.Xi*y) / t.Xi)
	}
}

// localScale is the tail's scale for losses beyond −x.
func (t *ParetoTail) localScale(x float64) float64 { return t.Scale + t.Xi*(-x-t.Threshold) }

// Density is exact in the tail, and above it a kernel estimate reflected at the threshold.
func (t *ParetoTail) Density(x float64) float64 {
	if x >= -t.Threshold {
		body := t.sample.Sorted()[t.Exceedances:]
		return t.sample.kernelSum(body, x) + t.sample.kernelSum(body, -2*t.Threshold-x)
	}
	if survival := t.survival(x); survival > 0 {
		return t.share() * survival / t.localScale(x)
	}
	return 0
}

// LogDensity implements Law.
func (t *ParetoTail) LogDensity(x float64) float64 { return math.Log(t.Density(x)) }

// CDF implements Law.
func (t *ParetoTail) CDF(x float64) float64 {
	if x >= -t.Threshold {
		return t.sample.CDF(x)
	}
	return t.share() * t.survival(x)
}

// Quantile is −u − (b/ξ)((pn/k)^−ξ − 1) in the tail.
func (t *ParetoTail) Quantile(p float64) float64 {
	if p >= t.share() {
		return t.sample.Quantile(p)
	}
	depth := math.Log(t.share() / p)
	if t.Xi != 0 {
		depth = math.Expm1(t.Xi*depth) / t.Xi
	}
	return -t.Threshold - t.Scale*depth
}

// Shortfall implements Law.
func (t *ParetoTail) Shortfall(x float64) float64 {
	edge := -t.Threshold
	switch {
	case t.Xi >= 1:
		return math.Inf(1)
	case x > edge:
		return t.Shortfall(edge) + t.sample.Shortfall(x) - t.sample.Shortfall(edge)
	default:
		return t.share() * t.survival(x) * t.localScale(x) / (1 - t.Xi)
	}
}

// Draw implements Law.
func (t *ParetoTail) Draw(rng *rand.Rand) float64 { return t.Quantile(openUniform(rng)) }

// TailIndex implements HeavyTailed.
func (t *ParetoTail) TailIndex() (lower, upper float64) {
	if t.Xi > 0 {
		return 1 / t.Xi, math.Inf(1)
	}
	return math.Inf(1), math.Inf(1)
}

// Limitation implements Limited.
func (t *ParetoTail) Limitation() string {
	return "The fitted tail is so heavy (xi is 1 or more) that its losses have no mean, so ES does not exist."
}

// Body returns the sorted values above the tail. The caller must not change them.
func (t *ParetoTail) Body() []float64 { return t.sample.Sorted()[t.Exceedances:] }

func (t *ParetoTail) tailMean(p float64, g func(float64) float64) float64 {
	if p <= t.share() {
		return smoothTailMean(t, p, g)
	}
	n, k := t.sample.Len(), t.Exceedances
	body := stepIntegral(t.sample.Smallest(Rank(p, n) + 1)[k:], p*float64(n)-float64(k), g)
	return (float64(k)*smoothTailMean(t, t.share(), g) + body) / (p * float64(n))
}
