package book

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Outlook is a day's book facing a window of history: all that the methods need.
type Outlook struct {
	*Exposure
	window   *window
	from, to int
	key      uint64
}

// Outlook faces the book with the changes [from, to).
func (e *Exposure) Outlook(from, to int, seed int64) *Outlook {
	return e.outlook(newWindow(e.book.Factors, from, to), from, to, seed)
}

func (e *Exposure) outlook(w *window, from, to int, seed int64) *Outlook {
	return &Outlook{Exposure: e, window: w, from: from, to: to, key: numeric.Stream(seed, to).Uint64()}
}

func (o *Outlook) valuer(m method) valuer {
	if m.valuation == byRepricing {
		return o.exact
	}
	return o.expansion
}

// Estimate is one method's law of profit.
type Estimate struct {
	law.Law
	// Scenarios is the number of paths or past moves; 0 for a law in closed form.
	Scenarios int
	// Contributions splits the ES at each confidence between the legs, or between the factors and then time.
	Contributions func(confidences []float64) linear.Matrix
}

// Estimate applies a method. A simulated one is handed its Profits, which may have been computed elsewhere.
func (o *Outlook) Estimate(name string, profits []float64) Estimate {
	m := methodNamed(name)
	switch m.source {
	case normalMoves:
		return o.closedForm(m, o.window.normalLaw())
	case slopeMoves:
		return o.closedForm(m, o.window.transformedLaw())
	case historyMoves:
		profits = o.Profits([]string{name}, 0, o.to-o.from-o.book.Horizon+1)[0]
	case normalDraws, kernelDraws:
	}
	var sample law.Law = law.NewSimulated(slices.Clone(profits))
	if m.source == historyMoves {
		sample = sample.(law.Simulated).Empirical
	}
	return Estimate{Law: sample, Scenarios: len(profits), Contributions: func(confidences []float64) linear.Matrix {
		return o.splitTails(m, sample, profits, confidences)
	}}
}

func (o *Outlook) closedForm(m method, factors *gaussian) Estimate {
	e := o.expansion
	if m.valuation == byDelta {
		e = e.firstOrder()
	}
	r := e.reduce(factors.loadings(o.scales()))
	var profit law.Law = r.Quadratic
	if mean, deviation, _, _ := r.Moments(); len(e.square) == 0 && deviation > 0 {
		profit = law.Scale(law.Normal{}, mean, deviation)
	}
	return Estimate{Law: profit, Contributions: func(confidences []float64) linear.Matrix {
		var losses linear.Matrix
		for _, c := range confidences {
			losses = append(losses, r.contributions(profit.Quantile(1-c)))
		}
		return losses
	}}
}

// splitTails makes the scenarios of the tails again, and weights each part's loss in them as the ES weights the book's.
func (o *Outlook) splitTails(m method, sample law.Law, profits, confidences []float64) linear.Matrix {
	tail, weights := tailWeights(sample, profits, confidences)
	losses, s := linear.New(len(confidences), len(o.expansion.parts)), o.scenarios()
	for start := 0; start < len(tail); start += blockSize {
		block := tail[start:min(start+blockSize, len(tail))]
		if m.source.drawn() {
			s.draw(block)
		}
		s.move(m.source, block)
		o.valuer(m).split(s.moves, func(part int, profit []float64) {
			for c := range confidences {
				losses[c][part] -= linear.Dot(profit, weights[c][start:])
			}
		})
	}
	return losses
}

// tailWeights lists the scenarios in any of the tails, with their weights in the ES at each confidence.
// Scenarios beyond the VaR weigh 1/np each, and a block's worth of those exactly at it share what is left.
func tailWeights(sample law.Law, profits, confidences []float64) (tail []int, weights linear.Matrix) {
	edge, ties := sample.Quantile(1-slices.Min(confidences)), 0
	for i, profit := range profits {
		if profit == edge {
			ties++
		}
		if profit < edge || profit == edge && ties <= blockSize {
			tail = append(tail, i)
		}
	}
	weights = linear.New(len(confidences), len(tail))
	for c, confidence := range confidences {
		level, each := sample.Quantile(1-confidence), 1/((1-confidence)*float64(len(profits)))
		left := 1.0
		var atLevel []int
		for k, i := range tail {
			if profits[i] < level {
				weights[c][k], left = each, left-each
			} else if profits[i] == level {
				atLevel = append(atLevel, k)
			}
		}
		for _, k := range atLevel {
			weights[c][k] = left / float64(len(atLevel))
		}
	}
	return tail, weights
}

// Margin returns a factor's bandwidth and mean slope, and what turns its change into its move, for one period.
func (o *Outlook) Margin(factor int) (bandwidth, slope, unit float64) {
	o.window.estimateMargins()
	unit = o.units[factor]
	return unit * o.window.kernels[factor].bandwidth, unit * o.window.slopes[factor], unit
}

// Warnings says where too few scenarios lie in the tail.
func (e Estimate) Warnings(confidence float64) []fault.Warning {
	const few = 5
	if beyond := (1 - confidence) * float64(e.Scenarios); e.Scenarios > 0 && beyond < few-1e-9 {
		return []fault.Warning{fault.Warn("thin-tail", "At %.6g%%, only %.2g of the %d scenarios lie in the tail, so its VaR and ES are rough.",
			100*confidence, beyond, e.Scenarios)}
	}
	return nil
}

// Interval returns the order statistics that hold a simulation's true VaR with a probability of at least 95%,
// whatever its law. An end that the paths are too few to give is infinite.
func Interval(s law.Simulated, confidence float64) (low, high float64) {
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
