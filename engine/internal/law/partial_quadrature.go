package law

import "math"

const (
	// doublings is how many panels, each twice as wide as the last, lie on either side of the median.
	doublings           = 40
	quadratureTolerance = 1e-11
	mostHalvings        = 36
)

// halfLine integrates powers of the distance from a threshold over one side of it.
// It works in y = side·x, so that outward is always up.
type halfLine struct {
	// height is the density at y or, with byTail, the probability beyond y.
	height    func(y float64) float64
	byTail    bool
	edges     []float64 // of the panels
	threshold float64
	median    float64
	tailIndex float64
	known     map[float64]float64
}

func newHalfLine(l Law, threshold, side float64) *halfLine {
	h := &halfLine{
		height: func(y float64) float64 { return l.Density(side * y) }, threshold: side * threshold,
		median: side * l.Quantile(0.5), tailIndex: tailIndexOn(l, side), known: map[float64]float64{},
	}
	spread := l.Quantile(0.75) - l.Quantile(0.25)
	from, to := h.threshold, math.Inf(1)
	switch l := l.(type) {
	case *Quadratic: // its density may have a pole
		h.byTail, spread = true, l.deviation
		h.height = func(y float64) float64 {
			at := l.invert((side*y - l.a) / l.deviation)
			if side < 0 {
				return at.below.mass
			}
			return at.above.mass
		}
	case *ParetoTail: // only the tail has a density
		h.median, spread = -side*l.Threshold, l.Scale
		if side < 0 {
			from = max(from, h.median)
		} else {
			to = h.median
		}
	}
	h.edges = []float64{from}
	for k := -doublings; k <= doublings; k++ {
		offset := math.Copysign(math.Exp2(math.Abs(float64(k)))-1, float64(k))
		edge := min(h.median+spread*offset, to)
		if sliver := edge < from+spread/4 && edge < to; !sliver && edge > h.edges[len(h.edges)-1] {
			h.edges = append(h.edges, edge)
		}
	}
	return h
}

func (h *halfLine) at(y float64) float64 {
	value, ok := h.known[y]
	if !ok {
		value = h.height(y)
		h.known[y] = value
	}
	return value
}

// moment is ∫tᵐf dt, or by parts ∫m·tᵐ⁻¹S dt, over the distance t from the threshold.
func (h *halfLine) moment(order float64) float64 {
	power, factor := order, 1.0
	if h.byTail {
		if order == 0 {
			return h.at(h.threshold)
		}
		power, factor = order-1, order
	}
	level := 0.0
	integrand := func(y float64) float64 {
		if height := h.at(y) - level; height != 0 && y > h.threshold {
			return factor * height * math.Pow(y-h.threshold, power)
		}
		return 0
	}
	rough := h.sweep(integrand, 0)
	if power < 0 && len(h.edges) > 1 { // the first panel has a pole, which is taken out and integrated exactly
		rest := *h
		rest.edges = h.edges[1:]
		beyond := rest.sweep(integrand, rough)
		level = h.at(h.threshold)
		return beyond + level*math.Pow(h.edges[1]-h.threshold, order) + refine(integrand, h.edges[0], h.edges[1], rough, mostHalvings)
	}
	return h.sweep(integrand, rough) + h.powerTail(integrand, order)
}

// sweep adds up the panels until they stop mattering. Given the rough size of the total, it refines each.
func (h *halfLine) sweep(f func(float64) float64, size float64) float64 {
	sum := 0.0
	for i := 1; i < len(h.edges); i++ {
		part := refine(f, h.edges[i-1], h.edges[i], size, mostHalvings)
		sum += part
		if i > 1 && h.edges[i-1] > h.median && math.Abs(part) <= 1e-17*math.Abs(sum) {
			break
		}
	}
	return sum
}

// powerTail is what lies beyond the last panel, where a heavy tail has become a pure power.
func (h *halfLine) powerTail(f func(float64) float64, order float64) float64 {
	last := h.edges[len(h.edges)-1]
	if math.IsInf(h.tailIndex, 1) {
		return 0
	}
	return f(last) * (last - h.median) / (h.tailIndex - order)
}

// refine halves a panel until Gauss's rule on it agrees with the rule on its halves. A size of zero takes it as it is.
func refine(f func(float64) float64, from, to, size float64, halvings int) float64 {
	whole, middle := gaussRule(f, from, to), (from+to)/2
	if size == 0 || halvings == 0 {
		return whole
	}
	halves := gaussRule(f, from, middle) + gaussRule(f, middle, to)
	if size = max(math.Abs(size), math.Abs(halves)); !(math.Abs(halves-whole) > quadratureTolerance*size) {
		return halves
	}
	return refine(f, from, middle, size, halvings-1) + refine(f, middle, to, size, halvings-1)
}

func gaussRule(f func(float64) float64, from, to float64) float64 {
	nodes, weights := legendre()
	sum := 0.0
	for i, node := range nodes {
		sum += weights[i] * f(from+(to-from)*node)
	}
	return sum * (to - from)
}
