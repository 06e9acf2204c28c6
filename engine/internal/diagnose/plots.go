package diagnose

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

const (
	mostBars   = 200
	qqTailKept = 60
	qqBodyKept = 200
)

// Histogram returns the centres and densities of equal bars that cover the sample, about as wide as Freedman and
// Diaconis advise. A sample that does not vary has none.
func Histogram(x []float64) (centres, densities []float64) {
	ascending, n := sorted(x), float64(len(x))
	low, span := ascending[0], ascending[len(x)-1]-ascending[0]
	advised := 2.7 * robustSpread(ascending) / math.Cbrt(n)
	if !(advised > 0) {
		return nil, nil
	}
	bars := int(min(math.Ceil(span/advised), mostBars))
	width := span / float64(bars)
	centres, densities = make([]float64, bars), make([]float64, bars)
	for i := range centres {
		centres[i] = low + (float64(i)+0.5)*width
	}
	for _, value := range ascending {
		densities[min(int((value-low)/width), bars-1)] += 1 / (n * width)
	}
	return centres, densities
}

// QQ pairs a sample's order statistics with a law's quantiles at (i − ½)/n.
// It keeps every point of both tails, and thins those between, which would overlap in a plot.
func QQ(x []float64, l law.Law) (expected, observed []float64) {
	ascending, n := sorted(x), len(x)
	for i := 0; i < n; {
		expected = append(expected, l.Quantile((float64(i)+0.5)/float64(n)))
		observed = append(observed, ascending[i])
		fromEnd := min(i, n-1-i)
		i += max(1, min(fromEnd/qqTailKept*2, n/qqBodyKept))
	}
	return expected, observed
}
