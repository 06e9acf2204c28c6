package scenario

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Each path is followed by hand from the days that it drew.
func TestFilteredPathsMatchTheirDefinition(t *testing.T) {
	const n, horizon, omega, alpha, gamma, beta = 80, 6, 2e-5, 0.03, 0.12, 0.8
	changes := make([]float64, n)
	numeric.FillNormal(numeric.Stream(2), changes)
	linear.Scale(changes, 0.02)
	f := &Filtered{Factor: &market.Factor{Changes: changes, Growth: market.Compound}}
	f.Advance(0, n, true)
	f.Under[GJR].Params = filter.Params{filter.Omega: omega, filter.Alpha: alpha, filter.Gamma: gamma, filter.Beta: beta}
	f.Advance(0, n, false)
	source := &FilteredDays{Factors: []*Filtered{f}, Simulation: Simulation{Horizon: horizon, Paths: 20, Seed: 1}, Assume: []bool{true}}
	b := &Block{Numbers: []int{0, 3, 4, 11, 19}, Changes: linear.New(1, 5)}
	source.Fill(b)

	z, leverage := f.Under[GJR].Z, gamma/(2*alpha+gamma)
	usual, unit, meanSize := stat.PopVariance(changes, nil), stat.PopStdDev(z, nil), 0.0
	for _, x := range z {
		meanSize += math.Abs(x) / unit / n
	}
	for k := range b.Numbers {
		level, variance, volatility := 1.0, f.Under[GJR].Next*f.Under[GJR].Next, 0.0
		for _, days := range source.days {
			u, earlier := z[days[k]]/unit, z[(days[k]+n-7*(source.lags[k]+1))%n]/unit
			level *= 1 + math.Sqrt(variance)*z[days[k]]
			variance = 0.98*(omega+(alpha*u*u+gamma*min(u, 0)*min(u, 0)+beta)*variance) + 0.02*usual
			volatility = 0.98*volatility - 0.045*leverage*u + (0.03-0.018*leverage)*(math.Abs(u)-meanSize) - 0.045*earlier
		}
		lawtest.Near(t, "return", b.Changes[0][k], level-1, 1e-13)
		lawtest.Near(t, "volatility", b.Assumed[0][k], volatility, 1e-13)
	}
}

func TestRescalingKeepsEachFactorsMean(t *testing.T) {
	b := &Block{Numbers: []int{1}, Changes: linear.New(1, 1)}
	Rescaled{Changes: linear.Matrix{{0, 5}}, Means: []float64{2}, Ratios: []float64{1, 3}}.Fill(b)
	lawtest.Near(t, "change", b.Changes[0][0], 2+3*3, 0)
}

// Two series that rise together have scores that do too, however unlike their shapes.
func TestTheKernelCopulaTakesTheCorrelationOfTheScores(t *testing.T) {
	changes := linear.New(2, 500)
	numeric.FillNormal(numeric.Stream(3), changes[0])
	for day, x := range changes[0] {
		changes[1][day] = math.Sinh(2 * x)
	}
	g := (&Window{Changes: changes}).Transformed()
	if r := g.root[1][0]; r < 0.96 || stat.Correlation(changes[0], changes[1], nil) > 0.8 {
		t.Errorf("the scores' correlation is %g", r)
	}
}
