package valuation

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
)

// Slopes are the derivatives of VaR and ES in the size of each position, with the fitted shapes held fixed.
// Times the sizes they are Euler's contributions, which add up to the figures. VaR is nil where it has none.
type Slopes struct{ VaR, ES []float64 }

// tailMeans makes the worst scenarios again, and returns each instrument's mean loss near each quantile and beyond it.
func (r run) tailMeans(keys []float64, sample *law.Empirical, confidences []float64) []Slopes {
	_, _, edge := around(sample, slices.Min(confidences))
	var tail []int
	var tailKeys []float64
	for number, key := range keys {
		if key <= edge {
			tail, tailKeys = append(tail, number), append(tailKeys, key)
		}
	}
	var weights, means []Slopes
	for _, confidence := range confidences {
		n := len(r.portfolio.Instruments)
		weights, means = append(weights, weigh(tailKeys, sample, confidence)), append(means, Slopes{make([]float64, n), make([]float64, n)})
	}
	inBlocks(len(tail), func(place int) int { return tail[place] }, len(r.portfolio.Spots), r.portfolio.Expiries, func(place int, b *scenario.Block) {
		r.portfolio.each(r.moves(b), func(k int, profits []float64) {
			for c, w := range weights {
				means[c].VaR[k] -= linear.Dot(profits, w.VaR[place:])
				means[c].ES[k] -= linear.Dot(profits, w.ES[place:])
			}
		})
	})
	return means
}

// around returns a sample's quantile between the values √n places to either side of it, or as many as the tail has.
func around(sample *law.Empirical, confidence float64) (low, quantile, high float64) {
	rank := law.Rank(1-confidence, sample.Len())
	band := min(int(math.Sqrt(float64(sample.Len()))), rank)
	smallest := sample.Smallest(rank + band + 1)
	return smallest[rank-band], smallest[rank], smallest[len(smallest)-1]
}

// weigh gives the scenarios near the quantile equal weights in the VaR. In the ES those beyond it weigh 1/np each,
// and those exactly at it share what is left.
func weigh(keys []float64, sample *law.Empirical, confidence float64) Slopes {
	low, quantile, high := around(sample, confidence)
	w, each := Slopes{make([]float64, len(keys)), make([]float64, len(keys))}, 1/((1-confidence)*float64(sample.Len()))
	var equal []int
	near, left := 0.0, 1.0
	for k, key := range keys {
		if key >= low && key <= high {
			w.VaR[k], near = 1, near+1
		}
		if key < quantile {
			w.ES[k], left = each, left-each
		} else if key == quantile {
			equal = append(equal, k)
		}
	}
	linear.Scale(w.VaR, 1/near)
	for _, k := range equal {
		w.ES[k] = left / float64(len(equal))
	}
	return w
}

// addUpTo makes slopes add up, under the sizes, to a figure.
func addUpTo(figure float64, slopes, sizes []float64) []float64 {
	total := linear.Dot(slopes, sizes)
	if ratio := figure / total; ratio > 0.1 && ratio < 10 {
		linear.Scale(slopes, ratio)
	} else if figure != total { // near a figure of zero a ratio means nothing, so the difference is shared out instead
		linear.AddScaled(slopes, (figure-total)/linear.Dot(sizes, sizes), sizes)
	}
	return slopes
}
