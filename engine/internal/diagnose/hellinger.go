package diagnose

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

const (
	hellingerDraws    = 499
	leastForHellinger = 30
	cellsPerBandwidth = 3
	kernelReach       = 4 * cellsPerBandwidth
	mostCellsASide    = 400
)

// Hellinger tests the distance √(1 − ∫√(f̂f)) between a Gaussian kernel estimate f̂ of a sample's density and a law's, f.
// The p-value ranks it among samples drawn from the law. They are not refitted, so after a fit the test errs toward passing.
func Hellinger(x []float64, l law.Law, rng *rand.Rand) Diagnostic {
	if len(x) < leastForHellinger {
		return tooShort(len(x), leastForHellinger)
	}
	g, ok := newGrid(sorted(x), l)
	if !ok {
		return untestable("The sample or the law has no density to compare.")
	}
	counts := make([]float64, len(g.upTo))
	for _, value := range x {
		counts[int(min(max((value-g.low)/g.width, 0), float64(len(counts)-1)))]++
	}
	observed, asFar := g.distance(counts, len(x)), 1
	for range hellingerDraws {
		g.draw(counts, len(x), uniforms(rng.Uint64()))
		if g.distance(counts, len(x)) >= observed {
			asFar++
		}
	}
	return judge(observed, float64(asFar)/(hellingerDraws+1), "The fitted law matches the shape of the residuals.",
		"The fitted law misses the shape of the residuals by more than chance.")
}

// grid cuts the line into narrow cells, the outer two taking all that lies beyond them.
// A resample is then a set of counts, and costs no call to the law.
type grid struct {
	low, width float64
	upTo       []float64 // the law's probability up to the end of each cell
	guide      []int32   // for each slice of (0, 1), the first cell that can hold it
	kernel     [2*kernelReach + 1]float64
	smooth     []float64
}

func newGrid(ascending []float64, l law.Law) (*grid, bool) {
	n := len(ascending)
	bandwidth := 0.9 * robustSpread(ascending) * math.Pow(float64(n), -0.2) // Silverman's rule
	g := &grid{width: bandwidth / cellsPerBandwidth}
	centre, reach := percentile(ascending, 0.5), mostCellsASide*g.width
	g.low = max(min(ascending[0], l.Quantile(1e-4))-kernelReach*g.width, centre-reach)
	high := min(max(ascending[n-1], l.Quantile(1-1e-4))+kernelReach*g.width, centre+reach)
	if !(high > g.low) {
		return nil, false
	}
	cells := int(math.Ceil((high - g.low) / g.width))
	g.upTo, g.smooth, g.guide = make([]float64, cells), make([]float64, cells), make([]int32, 8*cells)
	reached := 0.0
	for i := range g.upTo {
		reached = min(max(reached, l.CDF(g.low+float64(i+1)*g.width)), 1)
		g.upTo[i] = reached
	}
	g.upTo[cells-1] = 1
	cell := int32(0)
	for i := range g.guide {
		for g.upTo[cell] < float64(i)/float64(len(g.guide)) {
			cell++
		}
		g.guide[i] = cell
	}
	for i := range g.kernel {
		g.kernel[i] = law.Normal{}.Density(float64(i-kernelReach)/cellsPerBandwidth) / cellsPerBandwidth
	}
	return g, !math.IsNaN(reached)
}

func (g *grid) draw(counts []float64, n int, source uniforms) {
	clear(counts)
	for range n {
		u := source.next()
		cell := g.guide[int(u*float64(len(g.guide)))]
		for g.upTo[cell] < u {
			cell++
		}
		counts[cell]++
	}
}

func (g *grid) distance(counts []float64, n int) float64 {
	clear(g.smooth)
	for cell, count := range counts {
		for i := 0; i < len(g.kernel) && count > 0; i++ {
			g.smooth[min(max(cell+i-kernelReach, 0), len(counts)-1)] += count * g.kernel[i]
		}
	}
	sum, before := 0.0, 0.0
	for cell, upTo := range g.upTo {
		gap := math.Sqrt(g.smooth[cell]/float64(n)) - math.Sqrt(upTo-before)
		sum += gap * gap
		before = upTo
	}
	return math.Sqrt(sum / 2)
}

// uniforms is the top half of Knuth's 64-bit congruential generator. It inlines into a resampling loop,
// where a call through rand.Rand would be most of the cost.
type uniforms uint64

func (u *uniforms) next() float64 {
	*u = *u*6364136223846793005 + 1442695040888963407
	return float64(int64(*u>>32)) / (1 << 32)
}
