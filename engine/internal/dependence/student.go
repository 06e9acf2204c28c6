package dependence

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// The bounds on the degrees of freedom of a t.
const (
	LeastNu = 2.1
	MostNu  = 200.0
)

// Spread is where a sample's days lie against their correlation: all that the normal and t likelihoods need.
type Spread struct {
	assets    int
	distances []float64 // zₜ′Rₜ⁻¹zₜ
	logRoots  float64   // Σ ½ log |Rₜ|
}

// NewSpread measures a sample against one correlation matrix. If that was singular, it measures distinct assets only.
func NewSpread(z, r linear.Matrix, singular bool) Spread {
	if singular {
		z, r = distinct(z, r)
	}
	return newMetric(r).spread(z)
}

func (m metric) spread(z linear.Matrix) Spread {
	return Spread{assets: len(z), distances: m.distances(z), logRoots: float64(z.Columns()) * m.logRoot}
}

// Normal is the log-likelihood under the normal law.
func (s Spread) Normal() float64 {
	sum := float64(s.assets*len(s.distances)) * math.Log(2*math.Pi)
	for _, d := range s.distances {
		sum += d
	}
	return -sum/2 - s.logRoots
}

// Student is the log-likelihood under the t of unit variance.
func (s Spread) Student(nu float64) float64 {
	n, inverse := float64(s.assets), 1/(nu-2)
	kernel := numeric.NewLogProduct()
	for _, d := range s.distances {
		kernel = kernel.Times(1 + d*inverse)
	}
	upper, _ := math.Lgamma((nu + n) / 2)
	lower, _ := math.Lgamma(nu / 2)
	return float64(len(s.distances))*(upper-lower-n/2*math.Log(math.Pi*(nu-2))) - (nu+n)/2*kernel.Log() - s.logRoots
}

// FitNu returns the ν of greatest likelihood.
func (s Spread) FitNu() float64 { return bestNu(s.Student, 8, 1e-7) }

// studentWeights returns the weight (ν + n)/(ν − 2 + δₜ) that a t gives each day in its estimates.
func (s Spread) studentWeights(nu float64) []float64 {
	weights := make([]float64, len(s.distances))
	for t, d := range s.distances {
		weights[t] = (nu + float64(s.assets)) / (nu - 2 + d)
	}
	return weights
}

// bestNu searches in 1/ν, where a likelihood is nearly a parabola.
func bestNu(logLikelihood func(nu float64) float64, guess, tolerance float64) float64 {
	at, _ := numeric.Peak(func(x float64) float64 { return logLikelihood(1 / x) }, 1/MostNu, 1/guess, 1/LeastNu, tolerance)
	return nuAt(at)
}

func nuAt(inverse float64) float64 {
	switch inverse {
	case 1 / MostNu:
		return MostNu
	case 1 / LeastNu:
		return LeastNu
	default:
		return 1 / inverse
	}
}

// toStudent returns the unit-variance t values that have the given normal scores, and their log-likelihood one by one.
// The ratio of log(1 + x²/(ν − 2)) to the squared score is so smooth that a short series replaces the t's quantile.
func toStudent(scores linear.Matrix, nu float64) (x linear.Matrix, logLikelihood float64) {
	t := law.NewStudentT(nu)
	reach := law.Normal{}.Quantile(1 / float64(scores.Columns()+1))
	ratio := newChebyshev(reach*reach, func(square float64) float64 {
		q := t.Quantile(law.Normal{}.CDF(-math.Sqrt(square)))
		return math.Log1p(q*q/(nu-2)) / square
	})
	x = linear.New(len(scores), scores.Columns())
	kernel := 0.0
	for i, row := range scores {
		out := x[i]
		for k, y := range row {
			logKernel := y * y * ratio.at(y*y)
			out[k] = math.Copysign(math.Sqrt((nu-2)*(math.Exp(logKernel)-1)), y)
			kernel += logKernel
		}
	}
	return x, float64(len(x)*x.Columns())*law.StudentLogPeak(nu) - (nu+1)/2*kernel
}

// studentScorer returns the map from a row of unit-variance t values to their normal scores, in place.
// It is tabulated against |x|/(1 + |x|), so that a draw costs no logarithm.
func studentScorer(nu float64) func(row []float64) {
	const steps, tabulated = 768, 700 // out to |x| = 10
	t := law.NewStudentT(nu)
	score := func(size float64) float64 { return -law.Normal{}.Quantile(t.CDF(-size)) }
	table := make([]float64, tabulated+1)
	for k := range table {
		table[k] = score(float64(k) / float64(steps-k))
	}
	return func(row []float64) {
		for k, x := range row {
			place := steps * math.Abs(x) / (1 + math.Abs(x))
			if i := int(place); i < tabulated {
				row[k] = math.Copysign(table[i]+(place-float64(i))*(table[i+1]-table[i]), x)
			} else {
				row[k] = math.Copysign(score(math.Abs(x)), x)
			}
		}
	}
}

// chebyshev interpolates a smooth function between zero and an end.
type chebyshev struct {
	c     [12]float64
	scale float64
}

func newChebyshev(end float64, f func(float64) float64) *chebyshev {
	s := &chebyshev{scale: 4 / end}
	n := float64(len(s.c))
	for node := range s.c {
		angle := math.Pi * (float64(node) + 0.5) / n
		value := f(end * (1 + math.Cos(angle)) / 2)
		for k := range s.c {
			s.c[k] += 2 / n * value * math.Cos(float64(k)*angle)
		}
	}
	return s
}

// at is Clenshaw's recurrence.
func (s *chebyshev) at(x float64) float64 {
	twice := x*s.scale - 2
	odd, even := s.c[len(s.c)-1], 0.0
	for k := len(s.c) - 2; k > 0; k -= 2 {
		even = s.c[k] + twice*odd - even
		odd = s.c[k-1] + twice*even - odd
	}
	return (s.c[0]+twice*odd)/2 - even
}
