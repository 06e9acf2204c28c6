package scenario

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	// runLength is the number of days that are drawn together where they are not independent.
	runLength = 5
	// pull is the weight of the window's variance in each step's, without which EWMA would never calm down.
	pull = 0.02
)

// FilteredDays is filtered historical simulation: every factor takes the shock of the same past day, at its own
// volatility of today. Over one period each day is a scenario; over more, each path draws its days.
type FilteredDays struct {
	// Factors is nil for those that need not move.
	Factors []*Filtered
	// Filter is GJR or EWMA. The two take the same days.
	Filter int
	Simulation
	Day int
	// InRuns draws consecutive days together.
	InRuns bool
	// Assume marks the factors that have an assumed volatility; nil for none.
	Assume []bool

	// These are room for one block: a row of days for each step, and a lag for each scenario.
	days      [][]int
	lags      []int
	variances []float64
	assumed   linear.Matrix
}

func (d *FilteredDays) window() int { return len(cmp.Or(d.Factors...).Centred) }

// Unassuming has the same days, and moves no volatility of its own accord.
func (d *FilteredDays) Unassuming() *FilteredDays {
	return &FilteredDays{Factors: d.Factors, Filter: d.Filter, Simulation: d.Simulation, Day: d.Day, InRuns: d.InRuns}
}

// Len implements Source.
func (d *FilteredDays) Len() int {
	switch {
	case d.Horizon > 1:
		return d.Paths
	case d.Assume != nil:
		return d.window() * assumedLags
	default:
		return d.window()
	}
}

// Fill implements Source.
func (d *FilteredDays) Fill(b *Block) {
	d.pick(b.Numbers)
	for i, f := range d.Factors {
		if f == nil {
			continue
		}
		row := b.Changes[i]
		if s := &f.Under[d.Filter]; d.Horizon > 1 {
			d.walk(f, b, i)
		} else {
			scaleDays(row, s.Z, d.days[0], s.Next, f.growth())
		}
		f.fromOwnUnits(row, d.Horizon)
	}
	if d.Assume != nil {
		b.Assumed = d.assume(len(b.Numbers))
	}
}

// pick finds the days and the lags of some scenarios.
func (d *FilteredDays) pick(numbers []int) {
	if len(d.lags) < len(numbers) {
		d.lags, d.variances = make([]int, len(numbers)), make([]float64, len(numbers))
		d.days = slices.Collect(slices.Chunk(make([]int, d.Horizon*len(numbers)), len(numbers)))
	}
	n := d.window()
	if d.Horizon == 1 && d.Assume == nil {
		copy(d.days[0], numbers)
		return
	}
	var stream numeric.PathStream
	below := func(limit int) int { return int(stream.Uint64() >> 32 * uint64(limit) >> 32) }
	key := numeric.Stream(d.Seed, d.Day).Uint64()
	for k, number := range numbers {
		if d.Horizon == 1 {
			d.days[0][k], d.lags[k] = number%n, number/n
			continue
		}
		stream.Seek(key, number)
		d.lags[k] = below(assumedLags)
		for step, days := range d.days {
			if d.InRuns && step%runLength != 0 {
				days[k] = (d.days[step-1][k] + 1) % n
			} else {
				days[k] = below(n)
			}
		}
	}
}

func (f *Filtered) growth() market.Growth {
	if f.Logs != nil {
		return market.Additive
	}
	return f.Growth
}

// fromOwnUnits turns log changes into returns, or for a volatility into points, and puts any drift back.
func (f *Filtered) fromOwnUnits(totals []float64, periods int) {
	if f.drift != 0 {
		floats.AddConst(float64(periods)*f.drift, totals)
	}
	for k := 0; f.Logs != nil && k < len(totals); k++ {
		totals[k] = cmp.Or(f.level, 1) * math.Expm1(totals[k])
	}
}

func scaleDays(out, z []float64, days []int, deviation float64, growth market.Growth) {
	for k, day := range days[:len(out)] {
		out[k] = growth.Add(0, deviation*z[day])
	}
}

// walk takes one factor through the horizon. Its variance takes z²/mean(z²) for z², so that the shocks do not bias it.
func (d *FilteredDays) walk(f *Filtered, b *Block, factor int) {
	s, totals, usual := &f.Under[d.Filter], b.Changes[factor], f.Deviation*f.Deviation
	p := s.Params
	p[filter.Omega], p[filter.Beta] = (1-pull)*p[filter.Omega]+pull*usual, (1-pull)*p[filter.Beta]
	p[filter.Alpha], p[filter.Gamma] = (1-pull)*p[filter.Alpha]/s.meanSquare, (1-pull)*p[filter.Gamma]/s.meanSquare
	for k := range totals {
		totals[k], d.variances[k] = 0, s.Next*s.Next
	}
	for step, days := range d.days {
		stepDays(totals, d.variances, s.Z, days, &p, leastDeviation*leastDeviation*usual, f.growth())
		if stop := slices.Index(b.Steps, step+1); stop >= 0 {
			copy(b.Stops[stop][factor], totals)
			f.fromOwnUnits(b.Stops[stop][factor], step+1)
		}
	}
}

func stepDays(totals, variances, z []float64, days []int, p *filter.Params, floor float64, growth market.Growth) {
	variances, days = variances[:len(totals)], days[:len(totals)]
	omega, alpha, gamma, beta := p[filter.Omega], p[filter.Alpha], p[filter.Gamma], p[filter.Beta]
	for k, variance := range variances {
		if variance < floor {
			variance = floor
		}
		move := math.Sqrt(variance) * z[days[k]]
		downside := (move - math.Abs(move)) / 2
		totals[k], variances[k] = growth.Add(totals[k], move), omega+alpha*move*move+gamma*downside*downside+beta*variance
	}
}

// VarianceRatio is the variance of the overlapping sums of a run of profits, over what independent ones would give.
func VarianceRatio(profits []float64) (ratio float64, independent bool) {
	sums := make([]float64, len(profits)-runLength+1)
	for t := range sums {
		sums[t] = floats.Sum(profits[t : t+runLength])
	}
	_, ofSums := numeric.MeanDeviation(sums)
	_, ofOne := numeric.MeanDeviation(profits)
	ratio = ofSums * ofSums / (runLength * ofOne * ofOne)
	return ratio, !(ratio < 0.75 || ratio > 1.33)
}
