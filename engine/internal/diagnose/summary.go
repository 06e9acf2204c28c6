package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Summary holds a sample's moments and range. A figure that does not exist is NaN.
type Summary struct {
	// Deviation has the divisor n − 1. Skewness and Kurtosis are plain moment ratios, 0 and 3 for a normal law.
	Mean, Deviation, Skewness, Kurtosis, Min, Max float64
}

// Summarise describes a sample that is not empty.
func Summarise(x []float64) Summary {
	n := float64(len(x))
	s := Summary{Mean: floats.Sum(x) / float64(len(x)), Min: slices.Min(x), Max: slices.Max(x), Skewness: math.NaN(), Kurtosis: math.NaN()}
	spread := s.Max - s.Min
	if spread <= roundingNoise*max(math.Abs(s.Min), math.Abs(s.Max)) {
		s.Deviation = 0 / (n - 1)
		return s
	}
	var m2, m3, m4 float64
	for _, value := range x {
		d := (value - s.Mean) / spread // so that fourth powers stay in range whatever the units
		m2 += d * d
		m3 += d * d * d
		m4 += d * d * d * d
	}
	s.Deviation = spread * math.Sqrt(m2/(n-1))
	s.Skewness = math.Sqrt(n) * m3 / (m2 * math.Sqrt(m2))
	s.Kurtosis = n * m4 / (m2 * m2)
	return s
}

// roundingNoise is the relative spread under which values count as equal, as the returns of a price that grows steadily do.
const roundingNoise = 1e-11

// Standardise returns the sample less its mean, over its deviation; NaN throughout if it does not vary.
func Standardise(x []float64) []float64 {
	s := Summarise(x)
	if s.Deviation == 0 {
		s.Deviation = math.NaN()
	}
	z := make([]float64, len(x))
	for i, value := range x {
		z[i] = (value - s.Mean) / s.Deviation
	}
	return z
}

func sorted(x []float64) []float64 {
	ordered := slices.Clone(x)
	slices.Sort(ordered)
	return ordered
}

// percentile interpolates between the order statistics of an ascending sample.
func percentile(ascending []float64, p float64) float64 {
	place, fraction := math.Modf(p * float64(len(ascending)-1))
	i := int(place)
	if fraction == 0 || ascending[i] == ascending[i+1] {
		return ascending[i]
	}
	return ascending[i] + fraction*(ascending[i+1]-ascending[i])
}

// robustSpread is the smaller of the deviation and its estimate from the quartiles, unless ties make that zero.
func robustSpread(ascending []float64) float64 {
	const normalQuartileRange = 1.349
	deviation := Summarise(ascending).Deviation
	quartiles := (percentile(ascending, 0.75) - percentile(ascending, 0.25)) / normalQuartileRange
	if quartiles < deviation/20 {
		return deviation
	}
	return min(deviation, quartiles)
}
