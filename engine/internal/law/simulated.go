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
	s := Simulated{Empirical: NewEmpirical(paths), lower: math.Inf(1), upper: math.Inf(1)}
	for _, source := range sources {
		lower, upper := TailIndex(source)
		s.lower, s.upper = min(s.lower, lower), min(s.upper, upper)
	}
	return s
}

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
