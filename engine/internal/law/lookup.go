package law

import (
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// lookupReach is the normal score beyond which a Lookup asks the law itself: one draw in 1.7 million.
const lookupReach = 5.0

// Lookup is a table of a law's quantiles against normal scores, which makes a draw cost one normal draw.
// On that scale quantiles bend so little that linear interpolation, which keeps them monotone, is enough:
// with 256 steps a t(4) is within 0.04%.
type Lookup struct {
	law       Law
	quantiles []float64
	perScore  float64
}

// NewLookup tabulates a law in the given number of steps.
func NewLookup(l Law, steps int) *Lookup {
	t := &Lookup{law: l, quantiles: make([]float64, steps+1), perScore: float64(steps) / (2 * lookupReach)}
	for i := range t.quantiles {
		t.quantiles[i] = l.Quantile(Normal{}.CDF(float64(i)/t.perScore - lookupReach))
	}
	return t
}

// AtScore returns the quantile at Φ(score).
func (t *Lookup) AtScore(score float64) float64 {
	place := (score + lookupReach) * t.perScore
	i := int(place)
	if !(place >= 0) || i >= len(t.quantiles)-1 {
		return t.law.Quantile(Normal{}.CDF(min(max(score, -8), 8)))
	}
	return t.quantiles[i] + (place-float64(i))*(t.quantiles[i+1]-t.quantiles[i])
}

// Sampler returns the quickest way to make about the given number of draws from a law, a slice at a time.
func Sampler(l Law, draws int) func(rng *rand.Rand, into []float64) {
	switch l := l.(type) {
	case Scaled:
		fill := Sampler(l.Base, draws)
		return func(rng *rand.Rand, into []float64) {
			fill(rng, into)
			for i, z := range into {
				into[i] = l.Location + l.Scale*z
			}
		}
	case Normal:
		return numeric.FillNormal
	case *Empirical:
		return func(rng *rand.Rand, into []float64) { resample(rng, into, l, 0, nil) }
	case *ParetoTail:
		return func(rng *rand.Rand, into []float64) { resample(rng, into, l.sample, l.Exceedances, l) }
	}
	table := NewLookup(l, min(max(draws/200, 128), 2048))
	return func(rng *rand.Rand, into []float64) {
		numeric.FillNormal(rng, into)
		table.AtScores(into)
	}
}

// resample draws from a sample, but from the tail law where a draw falls among its lowest values.
func resample(rng *rand.Rand, into []float64, sample *Empirical, lowest int, tail Law) {
	sorted := sample.Sorted()
	for i := range into {
		u := openUniform(rng)
		if rank := int(u * float64(len(sorted))); rank >= lowest {
			into[i] = sorted[rank]
		} else {
			into[i] = tail.Quantile(u)
		}
	}
}

// openUniform is a uniform draw that is neither 0 nor 1.
func openUniform(rng *rand.Rand) float64 { return (float64(int64(rng.Uint64()>>12)) + 0.5) / (1 << 52) }
