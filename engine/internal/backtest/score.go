package backtest

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// scores are a model's daily scores over all the test days, NaN where it has no forecast.
type scores struct {
	pinball []float64
	// fz0 is nil where the ES cannot be scored.
	fz0 []float64
}

// score returns the mean and the daily scores. esFault is why the ES cannot be scored, if it cannot.
func (s sample) score(testDays int, esFault string) (Losses, scores) {
	daily := scores{pinball: wire.Gaps(testDays)}
	if esFault == "" {
		daily.fz0 = wire.Gaps(testDays)
	}
	var excesses, squares, pinball, fz0 float64
	for i, day := range s.days {
		excess := max(s.losses[i]-s.vars[i], 0)
		excesses += excess
		squares += excess * excess
		daily.pinball[day] = excess + s.p*(s.vars[i]-s.losses[i])
		pinball += daily.pinball[day]
		if daily.fz0 != nil {
			daily.fz0[day] = (excess/s.p+s.vars[i])/s.ess[i] + math.Log(s.ess[i]) - 1
			fz0 += daily.fz0[day]
		}
	}
	n, exceptions := float64(len(s.days)), float64(s.exceptions)
	losses := Losses{
		ABLF: wire.Figure(exceptions / n), AQLF: wire.Figure((exceptions + squares) / n), UL: wire.Figure(excesses / n),
		Pinball: wire.Figure(pinball / n), Reason: esFault,
	}
	if daily.fz0 != nil {
		losses.FZ0 = wire.Figure(fz0 / n)
	}
	return losses, daily
}

// differences returns a − b on the days that both have.
func differences(a, b []float64) []float64 {
	d := make([]float64, 0, len(a))
	for day := range min(len(a), len(b)) {
		if gap := a[day] - b[day]; numeric.Finite(gap) {
			d = append(d, gap)
		}
	}
	return d
}

// dieboldMariano tests that two runs of scores have the same mean; above zero, a is the worse. Differences between
// volatility models persist, so the variance is Newey and West's, with ⌊4(n/100)^(2/9)⌋ lags.
func dieboldMariano(a, b []float64) Test {
	d := differences(a, b)
	if len(d) < 10 {
		return Test{Reason: "The two models have too few scored days in common."}
	}
	n := float64(len(d))
	mean := floats.Sum(d) / n
	floats.AddConst(-mean, d)
	lags := int(4 * math.Pow(n/100, 2.0/9))
	variance := lagProduct(d, 0)
	for lag := 1; lag <= lags; lag++ {
		variance += 2 * (1 - float64(lag)/float64(lags+1)) * lagProduct(d, lag)
	}
	if mean == 0 {
		return twoSidedNormal(0)
	}
	return twoSidedNormal(mean / max(math.Sqrt(variance)/n, 1e-12*math.Abs(mean)))
}
