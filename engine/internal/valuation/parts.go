package valuation

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

const (
	// mostKept bounds the worst profits that are in memory at one time. More parts than that allows take another pass.
	mostKept = 6_000_000
	// mostClosedForms is the number of parts that a model with no scenarios is applied to, one by one.
	mostClosedForms = 200
)

// Sample is the scenarios behind a valuation: one set, or the blend's two, whose figures are averaged.
type Sample struct {
	runs []run
	// Profits are the whole portfolio's in each set.
	Profits linear.Matrix
	// InRuns says that the blend drew consecutive days together.
	InRuns bool
	rule   string
}

// Risk is a VaR and an ES; both are NaN where there is none.
type Risk struct{ VaR, ES float64 }

// tail keeps the worst of a stream of profits.
type tail struct {
	worst []float64
	// bar is the profit from which others cannot be among them.
	bar float64
}

func newTail(size int) tail { return tail{make([]float64, 0, size+max(size, 32)), math.Inf(1)} }

// add takes in the profits base + weight·own.
func (t *tail) add(size int, base, own []float64, weight float64) {
	for from := 0; from < len(own); {
		if from += t.fill(base[from:], own[from:], weight); len(t.worst) == cap(t.worst) {
			t.worst = law.NewEmpirical(t.worst).Smallest(size)[:size:cap(t.worst)]
			t.bar = t.worst[size-1]
		}
	}
}

//go:noinline
func (t *tail) fill(base, own []float64, weight float64) (taken int) {
	worst, bar, n := t.worst[:cap(t.worst)], t.bar, len(t.worst)
	for base = base[:len(own)]; taken < len(own); taken++ {
		if x := base[taken] + weight*own[taken]; x < bar {
			if worst[n], n = x, n+1; n == len(worst) {
				taken++
				break
			}
		}
	}
	t.worst = worst[:n]
	return taken
}

// Parts are the figures of parts of a portfolio.
type Parts struct {
	// Without holds the risk with each instrument sold, at the highest confidence. Groups holds each group's alone, by confidence.
	Without []Risk
	Groups  [][]Risk
}

// Parts values the portfolio without each instrument, if asked, and each group by itself. groupOf numbers the instruments' groups from 0.
func (f *Forecaster) Parts(name string, v Valuation, confidences []float64, without bool, groupOf []int) (parts Parts) {
	if groupOf != nil {
		parts.Groups = make([][]Risk, slices.Max(groupOf)+1)
	}
	if without {
		parts.Without = make([]Risk, len(f.Portfolio.Sizes))
	}
	if v.Sample == nil {
		f.closedParts(name, &parts, confidences, groupOf)
		return parts
	}
	for g := range parts.Groups {
		parts.Groups[g] = make([]Risk, len(confidences))
	}
	count, size := len(parts.Without)+len(parts.Groups), law.TailSize(slices.Min(confidences), v.Sample.runs[0].source.Len())
	for set := range v.Sample.runs {
		for from, step := 0, max(mostKept/(2*size), 1); from < count; from += step {
			v.Sample.addParts(set, &parts, from, min(from+step, count), confidences, groupOf)
		}
	}
	return parts
}

// addParts adds one set's share to the parts numbered [from, to): first those without an instrument, then the groups.
func (s *Sample) addParts(set int, parts *Parts, from, to int, confidences []float64, groupOf []int) {
	r, sold := s.runs[set], len(parts.Without)
	n, p := r.source.Len(), r.portfolio
	ofSold, ofGroup := law.TailSize(slices.Max(confidences), n), law.TailSize(slices.Min(confidences), n)
	tails, firstGroup := make([]tail, to-from), max(from, sold)
	for i := range tails {
		tails[i] = newTail(map[bool]int{true: ofSold, false: ofGroup}[from+i < sold])
	}
	sums, zeros, holdings := linear.New(max(to-firstGroup, 0), blockSize), make([]float64, blockSize), upTo(len(p.Sizes))
	order, totals := s.worstFirst(set)
	inBlocks(n, func(place int) int { return order[place] }, len(p.Spots), p.Expiries, func(place int, b *scenario.Block) {
		// Selling a holding lowers a total by at most its largest gain. So most of a large book is done with after the worst few blocks.
		isSold := func(k int) bool {
			return k >= from && k < min(to, sold) && (p.gains == nil || totals[place]-p.gains[k] < tails[k-from].bar)
		}
		isGrouped := func(k int) bool { return groupOf != nil && sold+groupOf[k] >= firstGroup && sold+groupOf[k] < to }
		wanted := func(k int) bool { return isSold(k) || isGrouped(k) }
		if !slices.ContainsFunc(holdings, wanted) {
			return
		}
		p.eachOf(wanted, r.moves(b), func(k int, profits []float64) {
			if isSold(k) {
				tails[k-from].add(ofSold, totals[place:], profits, -p.Sizes[k])
			}
			if isGrouped(k) {
				linear.AddScaled(sums[sold+groupOf[k]-firstGroup][:len(profits)], p.Sizes[k], profits)
			}
		})
		for g, sum := range sums {
			tails[firstGroup+g-from].add(ofGroup, zeros, sum[:len(b.Numbers)], 1)
			clear(sum)
		}
	})
	for i, t := range tails {
		if part := from + i; part < sold {
			s.addRisk(&parts.Without[part], t.worst, n, slices.Max(confidences))
		} else {
			for c, confidence := range confidences {
				s.addRisk(&parts.Groups[part-sold][c], t.worst, n, confidence)
			}
		}
	}
}

// worstFirst orders a set's scenarios by their profits, where its holdings' gains are known. Other sources are quicker in their own order.
func (s *Sample) worstFirst(set int) (numbers []int, profits []float64) {
	all := s.Profits[set]
	if numbers = upTo(len(all)); s.runs[set].portfolio.gains == nil {
		return numbers, all
	}
	slices.SortFunc(numbers, func(a, b int) int { return cmp.Compare(all[a], all[b]) })
	for _, number := range numbers {
		profits = append(profits, all[number])
	}
	return numbers, profits
}

// addRisk adds one set's share of the figures of n profits, given at least their worst. Averaging two sets rank by rank averages their figures.
func (s *Sample) addRisk(sum *Risk, worst []float64, n int, confidence float64) {
	valueAtRisk, shortfall := law.TailRisk(worst, n, confidence, s.rule)
	sum.VaR, sum.ES = sum.VaR+valueAtRisk/float64(len(s.runs)), sum.ES+shortfall/float64(len(s.runs))
}

func (f *Forecaster) closedParts(name string, parts *Parts, confidences []float64, groupOf []int) {
	only := func(keep func(k int) bool, confidences []float64) []Risk {
		sizes := make([]float64, len(f.Portfolio.Sizes))
		for k, size := range f.Portfolio.Sizes {
			if keep(k) {
				sizes[k] = size
			}
		}
		return f.closedRisk(name, f.Portfolio.Resized(sizes), confidences)
	}
	if len(parts.Without) > mostClosedForms {
		parts.Without = nil
	}
	if len(parts.Groups) > mostClosedForms {
		parts.Groups = nil
	}
	for sold := range parts.Without {
		parts.Without[sold] = only(func(k int) bool { return k != sold }, []float64{slices.Max(confidences)})[0]
	}
	for g := range parts.Groups {
		parts.Groups[g] = only(func(k int) bool { return groupOf[k] == g }, confidences)
	}
}

func (f *Forecaster) closedRisk(name string, p *Portfolio, confidences []float64) []Risk {
	risks, e := make([]Risk, len(confidences)), p.Expansion()
	if e.Linear == nil && e.Square == nil && e.Theta == 0 {
		return risks
	}
	l := f.Value(name, p).Law
	for c, confidence := range confidences {
		if risks[c] = (Risk{math.NaN(), math.NaN()}); l != nil {
			risk := law.RiskOf(l, confidence)
			risks[c] = Risk{risk.VaR, risk.ES}
		}
	}
	return risks
}

// oneClass is a source in which only the factors of one class move.
type oneClass struct {
	scenario.Source
	market *market.History
	class  market.Class
}

func (o oneClass) Fill(b *scenario.Block) {
	o.Source.Fill(b)
	for i, factor := range o.market.Factors {
		if factor.Class != o.class {
			clear(b.Changes[i])
			for _, stop := range b.Stops {
				clear(stop[i])
			}
		}
	}
	if o.class != market.Volatility {
		b.Assumed = nil
	}
}

// ClassRisk gives the figures, at each confidence, when only the factors of one class move and no time passes.
// The instruments that it can move are numbered in moved.
func (f *Forecaster) ClassRisk(name string, v Valuation, confidences []float64, class market.Class, moved []int) []Risk {
	p := f.Portfolio.subset(moved)
	if v.Sample == nil {
		outside := func(t instrument.Term) bool { return f.Market.Factors[t.I].Class != class }
		return f.closedRisk(name, p.Map(p.State, func(i instrument.Instrument) instrument.Instrument {
			e := i.Expansion()
			return &instrument.Expansion{Linear: slices.DeleteFunc(slices.Clone(e.Linear), outside), Square: slices.DeleteFunc(slices.Clone(e.Square),
				func(t instrument.Term) bool { return outside(t) || f.Market.Factors[t.J].Class != class })}
		}), confidences)
	}
	risks := make([]Risk, len(confidences))
	for _, r := range v.Sample.runs {
		if days, ok := r.source.(*scenario.FilteredDays); ok && class != market.Volatility {
			r.source = days.Unassuming() // which has an eighth of the scenarios
		}
		r = run{oneClass{r.source, f.Market, class}, r.portfolio.subset(moved)}
		final, _ := profits([]run{r}, 0, r.source.Len(), nil)
		decay := r.portfolio.decay(func(int, float64) {})
		for k := range final[0] {
			final[0][k] -= decay
		}
		for c, confidence := range confidences {
			v.Sample.addRisk(&risks[c], final[0], len(final[0]), confidence)
		}
	}
	return risks
}

func (p *Portfolio) subset(numbers []int) *Portfolio {
	instruments, sizes := make([]instrument.Instrument, len(numbers)), make([]float64, len(numbers))
	for i, k := range numbers {
		instruments[i], sizes[i] = p.Instruments[k], p.Sizes[k]
	}
	return NewPortfolio(p.State, instruments, sizes)
}

// decay visits each holding's profit over the horizon if nothing moves, and returns their sum.
func (p *Portfolio) decay(visit func(k int, profit float64)) (sum float64) {
	p.each(p.Move(linear.New(len(p.Spots), 1)), func(k int, profits []float64) {
		visit(k, p.Sizes[k]*profits[0])
		sum += p.Sizes[k] * profits[0]
	})
	return sum
}

// Day is a past day's shocks at today's volatility, with each holding's profit from them.
type Day struct {
	Change  int
	Profits []float64
}

// WorstDays returns those under the blend's GJR filter, worst first. No time passes in them, and an assumed volatility takes the mean of its moves.
func (f *Forecaster) WorstDays(count int) []Day {
	state := *f.Portfolio.State
	state.Expiries = nil
	p := &Portfolio{State: &state, Instruments: f.Portfolio.Instruments, Sizes: f.Portfolio.Sizes, order: f.Portfolio.order}
	r := run{&scenario.FilteredDays{Factors: f.Filters(), Filter: scenario.GJR, Simulation: scenario.Simulation{Horizon: 1}, Assume: f.Assume}, p}
	all, n := f.underGJR, f.to-f.from
	if all == nil {
		final, _ := profits([]run{r}, 0, r.source.Len(), nil)
		all = final[0]
	}
	totals, order, lags := make([]float64, n), upTo(n), len(all)/n
	for sameLag := range slices.Chunk(all, n) {
		linear.AddScaled(totals, 1, sameLag)
	}
	numeric.SortStable(order, func(a, b int) int { return cmp.Compare(totals[a], totals[b]) })
	days, still := make([]Day, min(count, n)), make([]float64, len(p.Sizes))
	p.decay(func(k int, profit float64) { still[k] = -profit })
	for i := range days {
		days[i] = Day{f.from + order[i], slices.Clone(still)}
	}
	inBlocks(len(days)*lags, func(place int) int { return order[place/lags] + place%lags*n }, len(p.Spots), nil, func(place int, b *scenario.Block) {
		p.each(r.moves(b), func(k int, profits []float64) {
			for j, profit := range profits {
				days[(place+j)/lags].Profits[k] += p.Sizes[k] * profit / float64(lags)
			}
		})
	})
	return days
}
