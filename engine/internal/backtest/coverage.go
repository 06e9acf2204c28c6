package backtest

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	dynamicLags = 4
	noException = "There was no exception."
	tooFewDays  = "There are too few days for this test."
)

// sample is one model's forecasts at one confidence, on the days that have one.
type sample struct {
	p float64
	// days are positions among all the test days.
	days                     []int
	losses, vars, ess, ranks []float64
	hits                     []bool
	exceptions               int
}

func newSample(t *track, outcomes []float64, knot int, ess []float64) sample {
	n := len(outcomes)
	s := sample{p: t.grid.knots[knot], days: make([]int, 0, n)}
	for day, v := range t.losses[knot] {
		if numeric.Finite(v) {
			s.days = append(s.days, day)
		}
	}
	pick := func(column []float64) []float64 {
		picked := make([]float64, len(s.days))
		for i, day := range s.days {
			picked[i] = column[day]
		}
		return picked
	}
	s.losses, s.vars, s.ess, s.ranks = pick(outcomes), pick(t.losses[knot]), pick(ess), pick(t.ranks)
	s.hits = make([]bool, len(s.days))
	for i := range s.days {
		s.losses[i] = 0 - s.losses[i]
		if s.hits[i] = s.losses[i] > s.vars[i]; s.hits[i] {
			s.exceptions++
		}
	}
	return s
}

func chiSquare(statistic float64, degrees int) Test {
	statistic = max(statistic, 0)
	return Test{Statistic: wire.Figure(statistic), P: wire.Figure(mathext.GammaIncRegComp(float64(degrees)/2, statistic/2))}
}

func twoSidedNormal(statistic float64) Test {
	return Test{Statistic: wire.Figure(statistic), P: wire.Figure(2 * law.Normal{}.CDF(-math.Abs(statistic)))}
}

// binomialMasses returns P(X = 0) to P(X = n), by the recurrence outward from the mode.
func binomialMasses(n int, p float64) []float64 {
	masses := make([]float64, n+1)
	mode, odds := int(float64(n+1)*p), p/(1-p)
	masses[mode] = 1
	for k := mode; k < n && masses[k] > 0; k++ {
		masses[k+1] = masses[k] * odds * float64(n-k) / float64(k+1)
	}
	for k := mode; k > 0 && masses[k] > 0; k-- {
		masses[k-1] = masses[k] / odds * float64(k) / float64(n-k+1)
	}
	linear.Scale(masses, 1/floats.Sum(masses))
	return masses
}

// binomial adds up the counts that are no likelier than the one seen, with R's allowance for rounding.
func binomial(exceptions, n int, p float64) Test {
	masses := binomialMasses(n, p)
	twoSided := 0.0
	for _, mass := range masses {
		if mass <= masses[exceptions]*(1+1e-7) {
			twoSided += mass
		}
	}
	side := masses[:exceptions+1]
	if float64(exceptions) > float64(n)*p*(1+1e-12) {
		side = masses[exceptions:]
	}
	return Test{Statistic: wire.Figure(float64(exceptions)), P: wire.Figure(min(twoSided, 1)), OneSided: wire.Figure(min(floats.Sum(side), 1))}
}

// zone is Basel's traffic light for any length. A clean record is green, however short.
func zone(exceptions, n int, p float64) string {
	switch cumulative := floats.Sum(binomialMasses(n, p)[:exceptions+1]); {
	case exceptions == 0 || cumulative < 0.95:
		return "green"
	case cumulative < 0.9999:
		return "yellow"
	default:
		return "red"
	}
}

// bernoulli is the log-likelihood of some misses and hits at the rate p, with 0·log 0 = 0.
func bernoulli(misses, hits, p float64) (sum float64) {
	if misses > 0 {
		sum += misses * math.Log1p(-p)
	}
	if hits > 0 {
		sum += hits * math.Log(p)
	}
	return sum
}

func bestBernoulli(misses, hits float64) float64 { return bernoulli(misses, hits, hits/(misses+hits)) }

func (s sample) kupiec() Test {
	hits, misses := float64(s.exceptions), float64(len(s.hits)-s.exceptions)
	return chiSquare(2*(bestBernoulli(misses, hits)-bernoulli(misses, hits, s.p)), 1)
}

func (s sample) independence() Test {
	if s.exceptions == 0 {
		return Test{Reason: noException}
	}
	var n [2][2]float64 // transitions, from and to
	for i := 1; i < len(s.hits); i++ {
		n[indicator(s.hits[i-1])][indicator(s.hits[i])]++
	}
	markov := bestBernoulli(n[0][0], n[0][1]) + bestBernoulli(n[1][0], n[1][1])
	return chiSquare(2*(markov-bestBernoulli(n[0][0]+n[1][0], n[0][1]+n[1][1])), 1)
}

func conditionalCoverage(kupiec, independence Test) Test {
	return chiSquare(*kupiec.Statistic+valueOr(independence.Statistic, 0), 2)
}

// dynamicQuantile is the squared length of the projection of hit − p on a constant, its lags and the VaR, over p(1 − p).
// Gram-Schmidt drops a regressor that adds nothing, such as a constant VaR, and with it a degree of freedom.
func (s sample) dynamicQuantile() Test {
	n := len(s.hits) - dynamicLags
	if n <= dynamicLags+2 {
		return Test{Reason: tooFewDays}
	}
	centred := make([]float64, len(s.hits))
	for i, hit := range s.hits {
		centred[i] = float64(indicator(hit)) - s.p
	}
	constant := make([]float64, n)
	floats.AddConst(1, constant)
	regressors := [][]float64{constant, s.vars[dynamicLags:]}
	for lag := 1; lag <= dynamicLags; lag++ {
		regressors = append(regressors, centred[dynamicLags-lag:][:n])
	}
	var basis [][]float64
	explained := 0.0
	for _, regressor := range regressors {
		rest := append([]float64(nil), regressor...)
		for _, b := range basis {
			linear.AddScaled(rest, -linear.Dot(rest, b), b)
		}
		if left := linear.Dot(rest, rest); left > 1e-18*linear.Dot(regressor, regressor) {
			linear.Scale(rest, 1/math.Sqrt(left))
			basis = append(basis, rest)
			along := linear.Dot(rest, centred[dynamicLags:])
			explained += along * along
		}
	}
	return chiSquare(explained/(s.p*(1-s.p)), len(basis))
}

func indicator(b bool) int {
	if b {
		return 1
	}
	return 0
}

func valueOr(x *float64, fallback float64) float64 {
	if x == nil {
		return fallback
	}
	return *x
}
