package diagnose

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

const leastForNormality = 8

// JarqueBera tests a sample's skewness S and kurtosis K against a normal law's: n(S² + (K − 3)²/4)/6 is χ²(2).
func JarqueBera(x []float64) Diagnostic {
	if len(x) < leastForNormality {
		return tooShort(len(x), leastForNormality)
	}
	s := Summarise(x)
	skew, excess := s.Skewness*s.Skewness, (s.Kurtosis-3)*(s.Kurtosis-3)/4
	cause := "Not normal: the tails are fatter than a normal law's."
	switch {
	case skew > excess:
		cause = "Not normal: one tail is longer than the other."
	case s.Kurtosis < 3:
		cause = "Not normal: the tails are thinner than a normal law's."
	}
	statistic := float64(len(x)) * (skew + excess) / 6
	return judge(statistic, chiSquareTail(statistic, 2), "Skewness and kurtosis are in line with a normal law.", cause)
}

// Lilliefors tests the largest gap between a sample's distribution function and the normal one with its mean and deviation.
func Lilliefors(x []float64) Diagnostic {
	if len(x) < leastForNormality {
		return tooShort(len(x), leastForNormality)
	}
	z := Standardise(x)
	slices.Sort(z)
	n, gap := float64(len(z)), 0.0
	for i, value := range z {
		p := law.Normal{}.CDF(value)
		gap = max(gap, p-float64(i)/n, float64(i+1)/n-p)
	}
	return judge(gap, lillieforsTail(gap, n), "The shape is in line with a normal law.",
		"Not normal: the distribution strays from a normal law by more than chance.")
}

// lillieforsTail is Dallal and Wilkinson's approximation, which holds up to 0.1.
// Above that it is a piecewise quartic in Stephens's modified statistic, with the coefficients of R's nortest.
func lillieforsTail(gap, n float64) float64 {
	d, size := gap, n
	if n > 100 {
		d, size = gap*math.Pow(n/100, 0.49), 100
	}
	u := d * math.Sqrt(size+2.78019)
	p := math.Exp(-7.01256*u*u + 2.99587*u - 0.122119 + 0.974598/math.Sqrt(size) + 1.67997/size)
	if !(p > 0.1) {
		return p
	}
	switch k := gap * (math.Sqrt(n) - 0.01 + 0.85/math.Sqrt(n)); {
	case k <= 0.302:
		return 1
	case k <= 0.5:
		return min(1, 2.76773+k*(-19.828315+k*(80.709644+k*(-138.55152+k*81.218052))))
	case k <= 0.9:
		return max(0.1, -4.901232+k*(40.662806+k*(-97.490286+k*(94.029866-k*32.355711))))
	default:
		return 0.1
	}
}
