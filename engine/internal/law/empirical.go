package law

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Empirical gives equal weight to each value of a sample. Risk needs only the smallest values,
// so it sorts no more of them than it is asked about.
type Empirical struct {
	values    []float64
	sorted    int // values[:sorted] are the smallest, in order
	bandwidth float64
	// Rule says where between two values a VaR lies. It leaves the law, and so the ES, as it is.
	Rule string
}

// NewEmpirical takes over the values, which it reorders. They must not be NaN.
func NewEmpirical(values []float64) *Empirical { return &Empirical{values: values} }

// Len is the size of the sample.
func (e *Empirical) Len() int { return len(e.values) }

// Mean is the sample's.
func (e *Empirical) Mean() float64 { return floats.Sum(e.values) / float64(len(e.values)) }

// Smallest returns the count smallest values in order. The caller must not change them.
func (e *Empirical) Smallest(count int) []float64 {
	count = min(count, len(e.values))
	if count > e.sorted {
		e.sorted += numeric.SortSmallest(e.values[e.sorted:], count-e.sorted)
	}
	return e.values[:count]
}

// Sorted returns the whole sample in order. The caller must not change it.
func (e *Empirical) Sorted() []float64 { return e.Smallest(len(e.values)) }

// Rank is the index, from 0, of the p-quantile among n sorted values: that of the ⌈(1 − p)n⌉-th smallest loss.
func Rank(p float64, n int) int {
	const rounding = 1e-13 // 1 − 0.9 is a hair under 0.1
	return min(max(int((p+rounding)*float64(n)), 0), n-1)
}

// Quantile implements Law.
func (e *Empirical) Quantile(p float64) float64 {
	rank := Rank(p, len(e.values))
	return e.Smallest(rank + 1)[rank]
}

// The rules for the VaR of n values at the tail probability p.
const (
	Lower        = "lower"        // the ⌊np⌋ + 1-th worst, which is the quantile
	Upper        = "upper"        // the ⌈np⌉-th worst, as in Hull
	Interpolated = "interpolated" // a spreadsheet's PERCENTILE.INC
)

// byRule returns the profit whose loss is the VaR, where that is not the law's quantile.
func byRule(l Law, p float64) (float64, bool) {
	switch l := l.(type) {
	case Scaled:
		x, ok := byRule(l.Base, p)
		return l.Location + l.Scale*x, ok
	case Simulated:
		return byRule(l.Empirical, p)
	case *Empirical:
		if l.Rule == Upper || l.Rule == Interpolated {
			return ruled(l.Rule, p, l.Len(), l.Smallest), true
		}
	}
	return 0, false
}

func ruled(rule string, p float64, n int, smallest func(count int) []float64) float64 {
	rank := Rank(p, n) + 1
	switch rule {
	case Upper:
		rank = max(int(math.Ceil((p-1e-13)*float64(n))), 1)
	case Interpolated:
		whole, part := math.Modf(p * float64(n-1))
		values := smallest(int(whole) + 2)
		return (1-part)*values[int(whole)] + part*values[len(values)-1]
	}
	return smallest(rank)[rank-1]
}

// VaROf is the VaR alone, at a tail probability.
func VaROf(l Law, p float64) float64 {
	if x, ok := byRule(l, p); ok {
		return 0 - x
	}
	return 0 - l.Quantile(p)
}

// TailSize is how many of the worst of n values TailRisk needs at a confidence.
func TailSize(confidence float64, n int) int { return min(Rank(1-confidence, n)+2, n) }

// TailRisk gives the VaR under a rule, and the ES, of n values from at least their worst, which it reorders.
func TailRisk(worst []float64, n int, confidence float64, rule string) (valueAtRisk, shortfall float64) {
	p := 1 - confidence
	worst = NewEmpirical(worst).Smallest(TailSize(confidence, n))
	rank := Rank(p, n)
	beyond := floats.Sum(worst[:rank]) - float64(rank)*worst[rank]
	return 0 - ruled(rule, p, n, func(count int) []float64 { return worst[:min(count, len(worst))] }), 0 - worst[rank] - beyond/(p*float64(n))
}

// Blended averages two samples of one size, rank by rank. Given a tail, only that share of the worst is paired by rank.
func Blended(a, b *Empirical, tail float64) *Empirical {
	count := a.Len()
	if tail > 0 {
		count = min(Rank(tail, count)+2, count)
	}
	a.Smallest(count)
	b.Smallest(count)
	values := make([]float64, a.Len())
	for i, x := range a.values {
		values[i] = (x + b.values[i]) / 2
	}
	return &Empirical{values: values, sorted: count, Rule: Upper}
}

// Transform replaces each value by an increasing function of it.
func (e *Empirical) Transform(g func(float64) float64) {
	for i, x := range e.values {
		e.values[i] = g(x)
	}
}

// below counts the values up to x, and sums their distances from it.
func (e *Empirical) below(x float64) (count int, distance float64) {
	for i, v := range e.values {
		if v <= x {
			count++
			distance += x - v
		} else if i < e.sorted {
			break
		}
	}
	return count, distance
}

// LogDensity implements Law.
func (e *Empirical) LogDensity(x float64) float64 { return math.Log(e.Density(x)) }

// CDF implements Law.
func (e *Empirical) CDF(x float64) float64 {
	count, _ := e.below(x)
	return float64(count) / float64(len(e.values))
}

// Shortfall implements Law.
func (e *Empirical) Shortfall(x float64) float64 {
	_, distance := e.below(x)
	return distance / float64(len(e.values))
}

// Draw implements Law.
func (e *Empirical) Draw(rng *rand.Rand) float64 { return e.Sorted()[rng.IntN(len(e.values))] }

// Density is a Gaussian kernel estimate, for plots: the law itself has none.
func (e *Empirical) Density(x float64) float64 { return e.kernelSum(e.Sorted(), x) }

// kernelSum is the share of the density at x that comes from some of the sorted values.
func (e *Empirical) kernelSum(sorted []float64, x float64) float64 {
	const reach = 7
	h := e.Bandwidth()
	first, _ := slices.BinarySearch(sorted, x-reach*h)
	end, _ := slices.BinarySearch(sorted, x+reach*h)
	stride := 1 + (end-first)/2000 // in a simulation, one value stands for its close neighbours
	sum := 0.0
	for i := first; i < end; i += stride {
		size := min(stride, end-i)
		sum += float64(size) * Normal{}.Density((x-sorted[i+size/2])/h)
	}
	return sum / (h * float64(len(e.values)))
}

// Bandwidth is the kernel's deviation, by Silverman's rule.
func (e *Empirical) Bandwidth() float64 {
	if e.bandwidth == 0 {
		_, spread := numeric.MeanDeviation(e.Sorted())
		if quartiles := (e.Quantile(0.75) - e.Quantile(0.25)) / 1.349; quartiles > 0 {
			spread = min(spread, quartiles)
		}
		e.bandwidth = max(0.9*spread*math.Pow(float64(len(e.values)), -0.2), 1e-300)
	}
	return e.bandwidth
}

func (e *Empirical) tailMean(p float64, g func(float64) float64) float64 {
	n := len(e.values)
	return stepIntegral(e.Smallest(Rank(p, n)+1), p*float64(n), g) / (p * float64(n))
}

// stepIntegral sums g over the values, the last taking what is left of the total weight.
func stepIntegral(values []float64, weight float64, g func(float64) float64) float64 {
	whole := len(values) - 1
	sum := (weight - float64(whole)) * g(values[whole])
	for _, v := range values[:whole] {
		sum += g(v)
	}
	return sum
}
