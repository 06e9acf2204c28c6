package plan

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Money turns figures in the units of the changes into amounts.
type Money struct {
	// perUnit is the worth of a profit of 1; zero where no amounts are known.
	perUnit float64
	// Value is the position's worth, where it has one.
	Value float64
	// log says that profits are log returns, negated if short.
	log, short bool
	// reason says why amounts that were asked for cannot be given.
	reason string
}

// loss is the amount lost for a loss in the units of the changes; NaN where there are no amounts.
func (m Money) loss(loss float64) float64 {
	switch {
	case m.perUnit == 0:
		return math.NaN()
	case !m.log:
		return m.perUnit * loss
	case m.short:
		return m.perUnit * math.Expm1(loss)
	default:
		return -m.perUnit * math.Expm1(-loss)
	}
}

// Amounts converts a law's figures. Under log changes the ES amount is the mean amount lost in the tail,
// which is not the amount at the mean loss.
func (m Money) Amounts(l law.Law, confidence float64, risk law.Risk) law.Risk {
	amounts := law.Risk{VaR: m.loss(risk.VaR), ES: m.loss(risk.ES), Reason: m.reason}
	if !m.log || math.IsNaN(amounts.VaR) {
		return amounts
	}
	if lower, _ := law.TailIndex(l); m.short && !math.IsInf(lower, 1) {
		amounts.ES = math.Inf(1)
	} else {
		amounts.ES = max(amounts.VaR, law.TailMean(l, 1-confidence, func(x float64) float64 { return m.loss(-x) }))
	}
	if !numeric.Finite(amounts.ES) {
		amounts.Reason = "A short's loss grows as the exponential of a log return, and under so heavy a tail it has no mean. Use simple changes."
	}
	return amounts
}

// PerUnit is the worth of a simple return or a difference of 1; zero where no amounts are known.
func (m Money) PerUnit() float64 { return m.perUnit }
