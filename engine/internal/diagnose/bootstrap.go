package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	// IntervalDraws is the number of resamples behind an interval for historical VaR or ES.
	IntervalDraws = 10_000
	// exactRanks is how many of a resample's worst days are drawn one by one. The sum of the
	// milder ones beyond them, which are many and close together, is drawn from its normal limit.
	exactRanks = 1000
)

// Interval holds the ends of a 95% interval.
type Interval struct{ Low, High float64 }

// Holds reports whether x lies in the interval.
func (i Interval) Holds(x float64) bool { return i.Low <= x && x <= i.High }

// Percentiles returns the interval that holds the middle 95% of some draws, which it sorts.
func Percentiles(draws []float64) Interval {
	slices.Sort(draws)
	n := float64(len(draws))
	tail := max(0.025*(n+1)-1, 0) / (n - 1) // the rank 0.025(n + 1), under which a further draw falls 2.5% of the time
	return Interval{Low: percentile(draws, tail), High: percentile(draws, 1-tail)}
}

// Uncertainty is a sample's historical VaR and ES, with their percentile bootstrap intervals.
type Uncertainty struct {
	VaR, ES                 float64
	VaRInterval, ESInterval Interval
}

// BootstrapRisk resamples the profits IntervalDraws times for each confidence.
func BootstrapRisk(profits, confidences []float64, rng *rand.Rand) []Uncertainty {
	r := newResampler(profits)
	all := make([]Uncertainty, len(confidences))
	vars, shortfalls := make([]float64, IntervalDraws), make([]float64, IntervalDraws)
	seed := rng.Uint64()
	for i, confidence := range confidences {
		own := rand.New(rand.NewPCG(seed, math.Float64bits(confidence))) // the same whatever other levels are asked for
		rank := tailRank(len(profits), confidence)
		for draw := range vars {
			quantile, sum := r.tail(rank, own)
			vars[draw], shortfalls[draw] = tailRisk(quantile, sum, rank, len(profits), confidence)
		}
		all[i] = Uncertainty{VaRInterval: Percentiles(vars), ESInterval: Percentiles(shortfalls)}
		all[i].VaR, all[i].ES = historical(r.ascending, confidence)
	}
	return all
}

// tailRank counts, from the worst profit, to the one that is the ⌈cn⌉-th smallest loss.
func tailRank(n int, confidence float64) int { return law.Rank(1-confidence, n) + 1 }

// tailRisk gives VaR and ES from the profit at the tail's rank and the sum of those below it.
func tailRisk(quantile, sumBelow float64, rank, n int, confidence float64) (valueAtRisk, es float64) {
	beyond := max(float64(rank-1)*quantile-sumBelow, 0)
	return 0 - quantile, beyond/((1-confidence)*float64(n)) - quantile
}

func historical(ascending []float64, confidence float64) (valueAtRisk, es float64) {
	rank, sum := tailRank(len(ascending), confidence), 0.0
	for _, profit := range ascending[:rank-1] {
		sum += profit
	}
	return tailRisk(ascending[rank-1], sum, rank, len(ascending), confidence)
}

// resampler draws only the tail of a resample. A resample is n uniform places in the sorted sample:
// the k-th lowest place is a beta variate, and given it the lower ones are uniform beneath it.
type resampler struct {
	ascending     []float64
	sums, squares []float64 // running totals over ascending, for samples long enough to need them
}

func newResampler(profits []float64) *resampler {
	r := &resampler{ascending: sorted(profits)}
	if len(profits) > exactRanks {
		r.sums, r.squares = make([]float64, len(profits)+1), make([]float64, len(profits)+1)
		for i, x := range r.ascending {
			r.sums[i+1], r.squares[i+1] = r.sums[i]+x, r.squares[i]+x*x
		}
	}
	return r
}

// tail returns the rank-th lowest value of a resample, and the sum of those below it.
func (r *resampler) tail(rank int, rng *rand.Rand) (quantile, sumBelow float64) {
	n := len(r.ascending)
	inside := math.Nextafter(float64(n), 0)
	place := inside * orderStatistic(rank, n, rng)
	if rank <= 2*exactRanks {
		return r.ascending[int(place)], r.sumBeneath(place, rank-1, uniforms(rng.Uint64()))
	}
	split := place * orderStatistic(exactRanks, rank-1, rng)
	sumBelow = r.ascending[int(split)] + r.sumBeneath(split, exactRanks-1, uniforms(rng.Uint64()))
	from, to, count := int(split), int(place)+1, float64(rank-1-exactRanks)
	average := (r.sums[to] - r.sums[from]) / float64(to-from)
	variance := max((r.squares[to]-r.squares[from])/float64(to-from)-average*average, 0)
	return r.ascending[int(place)], sumBelow + count*average + math.Sqrt(count*variance)*rng.NormFloat64()
}

func (r *resampler) sumBeneath(place float64, count int, source uniforms) float64 {
	sum := 0.0
	for range count {
		sum += r.ascending[int(source.next()*place)]
	}
	return sum
}

// orderStatistic draws the k-th smallest of n uniform numbers.
func orderStatistic(k, n int, rng *rand.Rand) float64 {
	below := numeric.DrawGamma(float64(k), rng)
	return below / (below + numeric.DrawGamma(float64(n+1-k), rng))
}
