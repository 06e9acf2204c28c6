package law

import "math"

// Simulated is the empirical law of independent paths, whose figures carry a sampling error.
type Simulated struct {
	*Empirical
	lower, upper float64
}

// NewSimulated takes over the paths. A finite sample has every moment, so the laws that it was drawn from
// are named too, to say which moments really exist.
func NewSimulated(paths []float64, sources ...Law) Simulated {
	s := SimulatedFrom(NewEmpirical(paths))
	for _, source := range sources {
		lower, upper := TailIndex(source)
		s.lower, s.upper = min(s.lower, lower), min(s.upper, upper)
	}
	return s
}

// SimulatedFrom marks a sample as one of paths that have every moment.
func SimulatedFrom(sample *Empirical) Simulated { return Simulated{sample, math.Inf(1), math.Inf(1)} }

// TailIndex implements HeavyTailed.
func (s Simulated) TailIndex() (lower, upper float64) { return s.lower, s.upper }

// Shortfall implements Law.
func (s Simulated) Shortfall(x float64) float64 {
	if s.lower <= 1 {
		return math.Inf(1)
	}
	return s.Empirical.Shortfall(x)
}

// Limitation implements Limited.
func (s Simulated) Limitation() string {
	return "The paths are drawn from a tail so heavy that its losses have no mean, so ES does not exist."
}

// StandardErrors returns those of VaR, from the spacing of the order statistics around it,
// and of ES, which is the deviation of (q − X)₊ over p√n.
func (s Simulated) StandardErrors(confidence float64) (ofVaR, ofES float64) {
	p, n := 1-confidence, float64(s.Len())
	spread := 2 * math.Sqrt(p*confidence/n)
	ofVaR = (s.Quantile(p+spread) - s.Quantile(p-spread)) / 4
	q := s.Quantile(p)
	var sum, squares float64
	for _, x := range s.Smallest(Rank(p, s.Len())) {
		sum += q - x
		squares += (q - x) * (q - x)
	}
	return ofVaR, math.Sqrt(max(squares-sum*sum/n, 0)) / (p * n)
}

// Interval returns the order statistics that hold a simulation's true VaR with a probability of at least 95%,
// whatever its law. An end that the paths are too few to give is infinite.
func (s Simulated) Interval(confidence float64) (low, high float64) {
	worst, mildest := intervalRanks(s.Len(), 1-confidence)
	low, high = math.Inf(-1), math.Inf(1)
	profits := s.Smallest(mildest)
	if mildest <= len(profits) {
		low = 0 - profits[mildest-1]
	}
	if worst > 0 {
		high = 0 - profits[worst-1]
	}
	return low, high
}

// intervalRanks counts from the worst of n paths, from 1. The number of them below the true quantile is binomial.
func intervalRanks(n int, p float64) (worst, mildest int) {
	size := float64(n)
	logFactorial := func(x float64) float64 {
		value, _ := math.Lgamma(x + 1)
		return value
	}
	k, below := max(int(size*p-8*math.Sqrt(size*p)), 0), 0.0
	for ; below < 0.975 && k <= n; k++ {
		if below < 0.025 {
			worst = k
		}
		x := float64(k)
		below += math.Exp(logFactorial(size) - logFactorial(x) - logFactorial(size-x) + x*math.Log(p) + (size-x)*math.Log1p(-p))
	}
	return worst, k
}
