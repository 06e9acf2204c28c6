package scenario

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
	kernelTerms = 10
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
var translations = sync.OnceValue(func() *[2*kernelReach + 1][2*kernelTerms - 1]float64 {
	var table [2*kernelReach + 1][2*kernelTerms - 1]float64
	for i := range table {
		law.NormalDerivatives(table[i][:], float64(i-kernelReach))
	}
	return &table
})

func newKernel(sample []float64) kernel {
	sorted := sortedCopy(sample)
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

// sortedCopy deals the values into buckets of equal width first, which leaves only short runs to compare.
// That halves the time of a plain sort, the largest part of an estimate.
func sortedCopy(sample []float64) []float64 {
	const reach = 4 // deviations; the end buckets take the rest
	mean, deviation := numeric.MeanDeviation(sample)
	sorted, ends := slices.Clone(sample), make([]int32, len(sample))
	if deviation == 0 {
		return sorted
	}
	half := float64(len(ends)) / 2
	scale := half / (reach * deviation)
	bucket := func(x float64) int { return min(max(int(half+(x-mean)*scale), 0), len(ends)-1) }
	for _, x := range sample {
		ends[bucket(x)]++
	}
	var start int32
	for b, count := range ends {
		ends[b], start = start, start+count
	}
	for _, x := range sample {
		b := bucket(x)
		sorted[ends[b]] = x
		ends[b]++
	}
	start = 0
	for _, end := range ends {
		if end-start > 1 {
			slices.Sort(sorted[start:end])
		}
		start = end
	}
	return sorted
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
	boxes := make([]series, 0, 64)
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

// gather adds a box's share of each derivative. The sum is written out: in WebAssembly a loop here tripled the time.
func (s *series) gather(a *[kernelTerms]float64, derivatives *[2*kernelTerms - 1]float64) {
	for m := range kernelTerms {
		d := (*[kernelTerms]float64)(derivatives[m:])
		s.terms[m] += a[0]*d[0] + a[1]*d[1] + a[2]*d[2] + a[3]*d[3] + a[4]*d[4] + (a[5]*d[5] + a[6]*d[6] + a[7]*d[7] + a[8]*d[8] + a[9]*d[9])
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
		slope += law.QuickNormalDensity(scores[i]) / density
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
