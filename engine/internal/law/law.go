// Package law holds the distributions that models end in, with their estimators.
// A law describes a return or a profit, so losses lie in its lower tail.
package law

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Law is the distribution of a profit X. Every model ends in one.
type Law interface {
	Density(x float64) float64
	// LogDensity stays exact where a Gaussian tail makes the density underflow.
	LogDensity(x float64) float64
	CDF(x float64) float64
	Quantile(p float64) float64
	// Shortfall is the first lower partial moment E[(x − X)₊]; +Inf where the tail has no mean.
	Shortfall(x float64) float64
	Draw(rng *rand.Rand) float64
}

// Limited is a law that lacks some figures. It answers NaN or an infinity for them, and says why.
type Limited interface {
	Limitation() string
}

// HeavyTailed is a law whose moments exist only below some order.
type HeavyTailed interface {
	// TailIndex is that order for each tail; +Inf for a tail that has every moment.
	TailIndex() (lower, upper float64)
}

// Risk is a law's figures at one confidence, positive for a loss. One that does not exist is NaN, with a Reason.
type Risk struct {
	VaR, ES float64
	Reason  string
}

// RiskOf returns VaR = −q(p) and ES = VaR + E[(q(p) − X)₊]/p for p = 1 − confidence.
// That ES is the mean of the quantiles below p for any law, steps included, and is never under the VaR.
func RiskOf(l Law, confidence float64) Risk {
	p := 1 - confidence
	q := l.Quantile(p)
	if !numeric.Finite(q) {
		return Risk{VaR: math.NaN(), ES: math.NaN(), Reason: limitation(l)}
	}
	shortfall, valueAtRisk := l.Shortfall(q), 0-q // never a negative zero
	if x, ok := byRule(l, p); ok {
		valueAtRisk = 0 - x
	}
	if !numeric.Finite(shortfall) {
		return Risk{VaR: valueAtRisk, ES: math.NaN(), Reason: limitation(l)}
	}
	return Risk{VaR: valueAtRisk, ES: max(max(shortfall, 0)/p-q, valueAtRisk)}
}

// TailIndex returns the orders below which the moments of each tail exist.
func TailIndex(l Law) (lower, upper float64) {
	if heavy, ok := l.(HeavyTailed); ok {
		return heavy.TailIndex()
	}
	return math.Inf(1), math.Inf(1)
}

func limitation(l Law) string {
	if limited, ok := l.(Limited); ok {
		return limited.Limitation()
	}
	return "The law has no finite figure this far into its tail."
}
