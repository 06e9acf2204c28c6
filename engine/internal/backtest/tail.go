package backtest

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	regulatoryConfidence = 0.99
	// regulatoryShare is computed as 1 − confidence is at run time, so that the two are equal to the last bit.
	regulatoryShare = 1 - float64(regulatoryConfidence)
	nullPaths       = 999
	// widestStep is the largest gap between knots, in log probability, above the deepest confidence.
	widestStep = 1.3
)

// grid is the tail probabilities at which each day's law is read. Between them the loss is taken to be linear
// in log probability: an exact quantile for every simulated exception would cost more than the fits.
type grid struct {
	confidences []float64
	// knots descend; knotOf finds each confidence among them, and extra lists the others.
	knots         []float64
	knotOf, extra []int
}

func newGrid(confidences []float64) grid {
	shares := []float64{regulatoryShare}
	for _, confidence := range confidences {
		shares = append(shares, 1-confidence)
	}
	slices.Sort(shares)
	shares = slices.Compact(shares)

	g := grid{confidences: confidences}
	for _, depth := range []float64{6, 3, 1.2} {
		g.knots = append(g.knots, shares[0]*math.Exp(-depth))
	}
	for i, share := range shares {
		if i > 0 {
			gap := math.Log(share / shares[i-1])
			steps := math.Ceil(gap / widestStep)
			for step := 1.0; step < steps; step++ {
				g.knots = append(g.knots, shares[i-1]*math.Exp(gap*step/steps))
			}
		}
		g.knots = append(g.knots, share)
	}
	slices.Reverse(g.knots)
	for _, confidence := range confidences {
		g.knotOf = append(g.knotOf, slices.Index(g.knots, 1-confidence))
	}
	for k := range g.knots {
		if !slices.Contains(g.knotOf, k) {
			g.extra = append(g.extra, k)
		}
	}
	return g
}

// tail is the part of the grid beyond one VaR, on the scale depth = log(p/u), where an exception's depth is
// a unit exponential. Segment i starts at depths[i], and the last has no end.
type tail struct {
	first  int // the VaR's knot
	depths []float64
	// widths are the distances between knots, and masses the probability of each segment.
	widths, masses []float64
}

func (g grid) tail(c int) tail {
	t := tail{first: g.knotOf[c]}
	knots := g.knots[t.first:]
	for i := range len(knots) - 1 {
		t.depths = append(t.depths, math.Log(knots[0]/knots[i]))
		t.widths = append(t.widths, math.Log(knots[i]/knots[i+1]))
		t.masses = append(t.masses, (knots[i]-knots[i+1])/knots[0])
	}
	t.masses[len(t.masses)-1] += knots[len(knots)-1] / knots[0]
	return t
}

// segment gives loss/ES = level + slope·(depth − the segment's start).
type segment struct{ level, slope float64 }

// trace fills in a day's loss/ES beyond the VaR. The slopes are scaled so that its mean is exactly 1.
func (t tail) trace(segments []segment, losses [][]float64, es float64, day int) {
	losses = losses[t.first:]
	excess := 0.0
	for i := range segments {
		segments[i].slope = max(losses[i+1][day]-losses[i][day], 0) / t.widths[i]
		excess += segments[i].slope * t.masses[i]
	}
	if !(excess > 0 && numeric.Finite(excess)) { // no usable quantiles this deep: take an exponential tail
		for i := range segments {
			segments[i].slope = 1
		}
		excess = 1
	}
	level := losses[0][day] / es
	scale := (1 - level) / excess
	for i := range segments {
		segments[i] = segment{level, segments[i].slope * scale}
		level += segments[i].slope * t.widths[i]
	}
}

// nullPath is a simulated history in which the forecasts are right.
type nullPath struct {
	exceptions float64
	ratios     float64 // Σ loss/ES over the exceptions
}

// hit is an exception on one path, at some distance into a segment of the tail.
type hit struct {
	path, segment int
	offset        float64
}

// simulateNull draws nullPaths histories for each track at confidence c. Only the exceptions are drawn,
// by geometric jumps along the paths, and the tracks share them.
func simulateNull(g grid, c int, tracks []*track, seed int64) [][]nullPath {
	paths := make([][]nullPath, len(tracks))
	for m := range paths {
		paths[m] = make([]nullPath, nullPaths)
	}
	t, rng := g.tail(c), numeric.Stream(seed, nullPaths)
	meanJump := -1 / math.Log(g.confidences[c])
	segments := make([]segment, len(t.depths))
	var hits []hit
	next := int(rng.ExpFloat64() * meanJump)
	for day := range tracks[0].ranks {
		hits = hits[:0]
		for ; next < nullPaths; next += 1 + int(rng.ExpFloat64()*meanJump) {
			hits = append(hits, t.locate(next, rng.ExpFloat64()))
		}
		next -= nullPaths
		for m, track := range tracks {
			if es := track.shortfalls[c][day]; es > 0 {
				t.trace(segments, track.losses, es, day)
				addHits(paths[m], hits, segments)
			}
		}
	}
	return paths
}

func (t tail) locate(path int, depth float64) hit {
	i := 0
	for i+1 < len(t.depths) && depth >= t.depths[i+1] {
		i++
	}
	return hit{path, i, depth - t.depths[i]}
}

func addHits(paths []nullPath, hits []hit, segments []segment) {
	for _, h := range hits {
		path, s := &paths[h.path], segments[h.segment]
		path.exceptions++
		path.ratios += s.level + s.slope*h.offset
	}
}
