package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

const (
	testLags           = 10
	leastForDependence = 3 * testLags

	noClusters = "No sign that large moves cluster."
	clusters   = "Large moves cluster: the size of recent moves helps to predict the size of the next."
)

// Autocorrelations returns those of lags 1 to lags; NaN if the sample does not vary.
func Autocorrelations(x []float64, lags int) []float64 {
	z := Standardise(x)
	r := make([]float64, min(lags, len(z)-1))
	for i := range r {
		r[i] = linear.Dot(z[i+1:], z) / float64(len(z)-1)
	}
	return r
}

// LjungBox tests for autocorrelation. Each of the fitted ARMA terms that left these residuals costs a degree of freedom.
func LjungBox(z []float64, fitted int) Diagnostic {
	return portmanteau(z, fitted, "No sign that one move predicts the next.",
		"Moves are autocorrelated: recent ones help to predict the next.")
}

// LjungBoxSquared tests for autocorrelation in the squares.
func LjungBoxSquared(z []float64) Diagnostic {
	return portmanteau(linear.Times(z, z), 0, noClusters, clusters)
}

// portmanteau judges Q = n(n + 2)Σ rₖ²/(n − k).
func portmanteau(x []float64, fitted int, stands, falls string) Diagnostic {
	if len(x) < leastForDependence {
		return tooShort(len(x), leastForDependence)
	}
	n, q := float64(len(x)), 0.0
	for i, r := range Autocorrelations(x, testLags) {
		q += n * (n + 2) * r * r / (n - float64(i+1))
	}
	return judge(q, chiSquareTail(q, testLags-fitted), stands, falls)
}

// ArchLM is Engle's test: the rows times R² of a regression of each square on those before it is χ²(lags).
func ArchLM(z []float64) Diagnostic {
	if len(z) < leastForDependence {
		return tooShort(len(z), leastForDependence)
	}
	statistic := float64(len(z)-testLags) * explainedShare(lagCovariances(Standardise(linear.Times(z, z))))
	return judge(statistic, chiSquareTail(statistic, testLags), noClusters, clusters)
}

// lagMatrix is symmetric, and kept in its upper triangle.
type lagMatrix [testLags + 1][testLags + 1]float64

// lagCovariances returns the centred cross products of a series' lags 0 to testLags, over the rows that have them all.
// Each entry differs from the one up its diagonal by a term at either end, so only the first row takes a pass.
func lagCovariances(s []float64) *lagMatrix {
	const q = testLags
	n := len(s)
	var means [q + 1]float64
	for lag := range means {
		means[lag] = floats.Sum(s[q-lag:n-lag]) / float64(len(s[q-lag:n-lag]))
	}
	c := new(lagMatrix)
	for gap := range q + 1 {
		sum := linear.Dot(s[q:], s[q-gap:])
		for i, j := 0, gap; j <= q; i, j = i+1, j+1 {
			if i > 0 {
				sum += s[q-i]*s[q-j] - s[n-i]*s[n-j]
			}
			c[i][j] = sum - float64(n-q)*means[i]*means[j]
		}
	}
	return c
}

// explainedShare is the R² of the first variable on the others. It eliminates them one by one,
// and passes over any that the earlier ones already span.
func explainedShare(c *lagMatrix) float64 {
	const floor = 1e-8 // of sums of squares of standardised values
	total := c[0][0]
	if !(total > floor) {
		return math.NaN()
	}
	for k := testLags; k > 0; k-- {
		pivot := c[k][k]
		for i := 0; i < k && pivot > floor; i++ {
			for j := i; j < k; j++ {
				c[i][j] -= c[i][k] * c[j][k] / pivot
			}
		}
	}
	return 1 - c[0][0]/total
}
