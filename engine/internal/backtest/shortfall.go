package backtest

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const depthLags = 5

// unusableES says why the ES forecasts cannot be scored, or is empty. The cause is that of a missing one.
func (s sample) unusableES(cause string) string {
	for _, es := range s.ess {
		if math.IsNaN(es) {
			return cmp.Or(cause, "Some days have no ES forecast.")
		}
		if es <= 0 {
			return "Some ES forecasts are not above zero."
		}
	}
	return ""
}

// acerbiSzekely returns Z1 and Z2, with one-sided p-values from histories in which the forecasts are right.
func (s sample) acerbiSzekely(null []nullPath, note string) (z1, z2 Test) {
	seen := nullPath{exceptions: float64(s.exceptions)}
	for i, hit := range s.hits {
		if hit {
			seen.ratios += s.losses[i] / s.ess[i]
		}
	}
	test := func(statistic func(nullPath) float64) Test {
		observed := statistic(seen)
		if null == nil {
			return Test{Statistic: wire.Figure(observed), Reason: "The p-value comes when the backtest is complete."}
		}
		beyond, all := 1.0, 1.0 // the observed history counts as one
		for _, path := range null {
			if simulated := statistic(path); !math.IsNaN(simulated) {
				all++
				beyond += float64(indicator(simulated >= observed))
			}
		}
		return Test{Statistic: wire.Figure(observed), P: wire.Figure(beyond / all), Note: note}
	}
	z1 = Test{Reason: noException}
	if s.exceptions > 0 {
		z1 = test(func(path nullPath) float64 { return path.ratios/path.exceptions - 1 })
	}
	return z1, test(func(path nullPath) float64 { return path.ratios/(float64(len(s.hits))*s.p) - 1 })
}

// duEscanciano tests the cumulative violations H = (p − u)₊/p, which under a right law are independent,
// with mean p/2 and variance p(1/3 − p/4).
func (s sample) duEscanciano() (unconditional, conditional Test) {
	n := float64(len(s.ranks))
	centred := make([]float64, len(s.ranks))
	for i, u := range s.ranks {
		centred[i] = max(s.p-max(u, 0), 0)/s.p - s.p/2
	}
	sum := floats.Sum(centred)
	if math.IsNaN(sum) {
		none := Test{Reason: "This test needs each day's whole law."}
		return none, none
	}
	unconditional = twoSidedNormal(sum / math.Sqrt(n*s.p*(1.0/3-s.p/4)))
	switch {
	case floats.Max(centred) == -s.p/2:
		return unconditional, Test{Reason: noException}
	case len(centred) <= 2*depthLags:
		return unconditional, Test{Reason: tooFewDays}
	}
	variance, squares := linear.Dot(centred, centred)/n, 0.0
	for lag := 1; lag <= depthLags; lag++ {
		correlation := lagProduct(centred, lag) / (n - float64(lag)) / variance
		squares += correlation * correlation
	}
	return unconditional, chiSquare(n*squares, depthLags)
}

// lagProduct is Σ x[t]·x[t − lag].
func lagProduct(x []float64, lag int) float64 { return linear.Dot(x[lag:], x[:len(x)-lag]) }
