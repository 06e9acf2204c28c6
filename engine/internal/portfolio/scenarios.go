package portfolio

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// scenarios holds equally likely outcomes of every asset: asset i earns means[i] + scales[i]·draws[i][path].
type scenarios struct {
	affine
	draws   linear.Matrix
	sources []law.Law
	// atStops holds the profits of the portfolio's own weights at each stop short of the horizon.
	atStops [][]float64
	key     any
}

func (s *scenarios) profits(weights []float64) []float64 {
	profits, mean := s.draws.Combine(s.loadings(weights)), linear.Dot(weights, s.means)
	for path := range profits {
		profits[path] += mean
	}
	return profits
}

func (s *scenarios) hold(weights []float64) (holding, error) {
	profits := s.profits(weights)
	if !numeric.Finite(linear.Dot(profits, profits)) {
		return holding{}, failure("The simulated volatility grows without limit over this horizon. Use a shorter one, or another model.")
	}
	var sources []law.Law
	for i, source := range s.sources {
		if weights[i] > 0 {
			sources = append(sources, source)
		} else if weights[i] < 0 {
			sources = append(sources, shorted{source})
		}
	}
	simulated := law.NewSimulated(profits, sources...)
	held := holding{law: simulated, slopes: func(confidence float64) (ofVaR, ofES []float64) {
		ofVaR, ofES = tailMeans(s.draws, s.profits(weights), simulated.Empirical, confidence)
		return rescale(s.inWeights(ofVaR), s.inWeights(ofES), weights, law.RiskOf(simulated, confidence))
	}}
	for _, values := range s.atStops {
		held.stages = append(held.stages, law.NewSimulated(values, sources...))
	}
	return held, nil
}

// shorted says which moments a short position in a law has.
type shorted struct{ law.Law }

// TailIndex implements law.HeavyTailed.
func (s shorted) TailIndex() (lower, upper float64) {
	upper, lower = law.TailIndex(s.Law)
	return lower, upper
}

// tailMeans returns each row's mean loss over the paths whose keys are near the quantile, and over those in the tail.
// The sample is the law of the keys.
func tailMeans(draws linear.Matrix, keys []float64, sample *law.Empirical, confidence float64) (near, beyond []float64) {
	tail := 1 - confidence
	rank := law.Rank(tail, len(keys))
	band := min(int(math.Sqrt(float64(len(keys)))), rank)
	smallest := sample.Smallest(rank + band + 1)
	low, quantile, high := smallest[rank-band], smallest[rank], smallest[len(smallest)-1]
	var nearby, under, equal []int
	for path, key := range keys {
		if key > high {
			continue
		}
		if key >= low {
			nearby = append(nearby, path)
		}
		if key < quantile {
			under = append(under, path)
		} else if key == quantile {
			equal = append(equal, path)
		}
	}
	// The paths at the quantile share what is left of the tail's weight.
	weight := tail * float64(len(keys))
	share := (weight - float64(len(under))) / float64(len(equal))
	for _, row := range draws {
		near = append(near, -sumAt(row, nearby)/float64(len(nearby)))
		beyond = append(beyond, -(sumAt(row, under)+share*sumAt(row, equal))/weight)
	}
	return near, beyond
}

func sumAt(row []float64, paths []int) (sum float64) {
	for _, path := range paths {
		sum += row[path]
	}
	return sum
}

// rescale makes slopes add up, under the weights, to the figures.
func rescale(ofVaR, ofES, weights []float64, risk law.Risk) (toVaR, toES []float64) {
	return addUpTo(risk.VaR, ofVaR, weights), addUpTo(risk.ES, ofES, weights)
}

func addUpTo(figure float64, slopes, weights []float64) []float64 {
	total := linear.Dot(slopes, weights)
	if ratio := figure / total; ratio > 0.1 && ratio < 10 {
		return linear.Scaled(slopes, ratio)
	}
	// Near a figure of zero a ratio means nothing, so the difference is shared out instead.
	slopes = slices.Clone(slopes)
	linear.AddScaled(slopes, (figure-total)/linear.Dot(weights, weights), weights)
	return slopes
}
