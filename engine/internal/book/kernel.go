package book

import (
	"math"
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// The Gaussian kernel estimate, by the fast Gauss transform (Greengard and Strain). Distances are in bandwidths.
// Points are summed up by their moments in boxes one unit wide, and the CDF in each cell near a box
// is a polynomial made from the moments of the boxes within reach. Empty stretches cost nothing.

const (
	kernelTerms = 14
	kernelReach = 7
)

// kernel is the estimate of one factor's law.
type kernel struct {
	centre, bandwidth float64 // the bandwidth is 0 for a sample that does not vary
	cells             []series
}

// series is a power series about a whole number of bandwidths from the centre.
type series struct {
	at    float64
	terms [kernelTerms]float64
}

// translations holds Φ and its derivatives at each whole distance within reach.
var translations = sync.OnceValue(func() *[2*kernelReach + 1][kernelTerms]float64 {
	var table [2*kernelReach + 1][kernelTerms]float64
	for i := range table {
		normalDerivatives(table[i][:], float64(i-kernelReach))
	}
	return &table
})

func newKernel(sample []float64) kernel {
	sorted := slices.Clone(sample)
	slices.Sort(sorted)
	n := len(sorted)
	k := kernel{centre: (sorted[(n-1)/2] + sorted[n/2]) / 2}
	if sorted[0] == sorted[n-1] {
		return k
	}
	spread := medianDistance(sorted, k.centre) / 0.6745
	if spread <= 1e-10*(sorted[n-1]-sorted[0]) { // zero, but for the rounding of differences
		_, spread = numeric.MeanDeviation(sorted)
		spread *= math.Sqrt(float64(n) / float64(n-1))
	}
	k.bandwidth = math.Pow(4/(3*float64(n)), 0.2) * spread
	k.cells = translate(k.boxes(sorted), float64(n))
	return k
}

// medianDistance merges the two halves of a sorted sample outward from its median.
func medianDistance(sorted []float64, median float64) float64 {
	n := len(sorted)
	left, right := (n-1)/2, (n-1)/2+1
	var previous, current float64
	for range n/2 + 1 {
		previous = current
		if right == n || left >= 0 && median-sorted[left] <= sorted[right]-median {
			current, left = median-sorted[left], left-1
		} else {
			current, right = sorted[right]-median, right+1
		}
	}
	if n%2 == 1 {
		return current
	}
	return (previous + current) / 2
}

// boxes returns Σ(−d)ʲ/j! over the points of each occupied box, d being a point's distance from its middle.
func (k *kernel) boxes(sorted []float64) []series {
	var boxes []series
	for _, x := range sorted {
		u := (x - k.centre) / k.bandwidth
		at := math.Floor(u + 0.5)
		if len(boxes) == 0 || boxes[len(boxes)-1].at != at {
			boxes = append(boxes, series{at: at})
		}
		moments, power := &boxes[len(boxes)-1].terms, 1.0
		for j := 0; j < kernelTerms; j += 2 {
			moments[j] += power
			moments[j+1] += power * (at - u)
			power *= (at - u) * (at - u)
		}
	}
	for i := range boxes {
		boxes[i].divideByFactorials(1)
	}
	return boxes
}

func (s *series) divideByFactorials(also float64) {
	for j := range s.terms {
		s.terms[j] /= also
		also *= float64(j + 1)
	}
}

// translate returns the series of the CDF in every cell within reach of a box, in ascending order.
func translate(boxes []series, n float64) []series {
	table := translations()
	cells := make([]series, 0, 2*len(boxes)+2*kernelReach)
	passed := 0.0
	for at := math.Inf(-1); len(boxes) > 0; at++ {
		at = max(at, boxes[0].at-kernelReach)
		cell := series{at: at}
		cell.terms[0] = passed
		for i := 0; i < len(boxes) && boxes[i].at <= at+kernelReach; i++ {
			cell.gather(&boxes[i].terms, &table[int(at-boxes[i].at)+kernelReach])
		}
		cell.divideByFactorials(n)
		cells = append(cells, cell)
		if at == boxes[0].at+kernelReach {
			passed, boxes = passed+boxes[0].terms[0], boxes[1:]
		}
	}
	return cells
}

func (s *series) gather(moments, derivatives *[kernelTerms]float64) {
	for m := range kernelTerms {
		sum := 0.0
		for j, derivative := range derivatives[m:] {
			sum += moments[j] * derivative
		}
		s.terms[m] += sum
	}
}

// evaluate returns the series and its derivative at a distance from its middle.
func (s *series) evaluate(d float64) (value, slope float64) {
	for j := kernelTerms - 1; j > 0; j -= 2 {
		slope, value = slope*d+value, value*d+s.terms[j]
		slope, value = slope*d+value, value*d+s.terms[j-1]
	}
	return value, slope
}

// transform writes the normal score y = Φ⁻¹(F(x)) of each point of the sample, and returns the mean of φ(y)/f(x).
func (k *kernel) transform(scores, sample []float64) (slope float64) {
	if k.bandwidth == 0 {
		clear(scores)
		return 0
	}
	for i, x := range sample {
		u := (x - k.centre) / k.bandwidth
		cell := k.cell(math.Floor(u + 0.5))
		cdf, density := cell.evaluate(u - cell.at)
		scores[i] = law.Normal{}.Quantile(cdf)
		slope += law.Normal{}.Density(scores[i]) / density
	}
	return slope * k.bandwidth / float64(len(sample))
}

// cell finds a cell that exists. Unless a gap lies between it and the middle of the list, its distance gives its place.
func (k *kernel) cell(at float64) *series {
	low, high := 0, len(k.cells)-1
	for {
		middle := (low + high) / 2
		guess := middle + int(at-k.cells[middle].at)
		if guess >= low && guess <= high && k.cells[guess].at == at {
			return &k.cells[guess]
		}
		if guess < middle {
			high = middle - 1
		} else {
			low = middle + 1
		}
	}
}

const (
	// scoreReach bounds the normal scores of a simulation; one draw in ten billion is cut back to it.
	scoreReach   = 6.5
	knotsPerCell = 16
	guideCells   = 1024
)

// inverse is x = F⁻¹(Φ(y)) as a broken line. Its knots are evenly spaced in x,
// so it keeps the steps that F⁻¹ takes across the gaps between outliers.
type inverse struct {
	knots []knot
	// guide gives, for even steps of y, the last knot at or before each.
	guide []int32
}

type knot struct{ y, x, slope float64 }

func (k *kernel) inverse() inverse {
	knots := make([]knot, 1, len(k.cells)*knotsPerCell+2)
	knots[0] = knot{y: -scoreReach, x: k.centre}
	for c := range k.cells {
		for i := range knotsPerCell {
			d := float64(i)/knotsPerCell - 0.5
			cdf, _ := k.cells[c].evaluate(d)
			next := knot{y: law.Normal{}.Quantile(cdf), x: k.centre + k.bandwidth*(k.cells[c].at+d)}
			switch last := &knots[len(knots)-1]; {
			case next.y <= -scoreReach && len(knots) == 1:
				last.x = next.x
			case next.y > last.y+1e-10 && next.y < scoreReach:
				last.slope = (next.x - last.x) / (next.y - last.y)
				knots = append(knots, next)
			}
		}
	}
	knots = append(knots, knot{y: math.Inf(1)})
	guide := make([]int32, guideCells+1)
	at := int32(0)
	for i := range guide {
		for knots[at+1].y <= scoreReach*(2*float64(i)/guideCells-1) {
			at++
		}
		guide[i] = at
	}
	return inverse{knots: knots, guide: guide}
}

// apply replaces each normal score by scale times its move.
func (v inverse) apply(scores []float64, scale float64) {
	knots, guide := v.knots, v.guide
	for i, y := range scores {
		if y < -scoreReach {
			y = -scoreReach
		} else if y > scoreReach {
			y = scoreReach
		}
		at := int(guide[int((y+scoreReach)*(guideCells/(2*scoreReach)))])
		for knots[at+1].y <= y {
			at++
		}
		k := &knots[at]
		scores[i] = scale * (k.x + k.slope*(y-k.y))
	}
}
