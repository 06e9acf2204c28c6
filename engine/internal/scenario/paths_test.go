package scenario

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func all(source Source, factors int) linear.Matrix {
	b := &Block{Changes: linear.New(factors, source.Len())}
	for n := range source.Len() {
		b.Numbers = append(b.Numbers, n)
	}
	source.Fill(b)
	return b.Changes
}

func pathsOf(fit filter.Fit, horizon, paths int, growth market.Growth) *Paths {
	shocks := dependence.NormalShocks(linear.Identity(1))
	return &Paths{
		Simulation: Simulation{Horizon: horizon, Paths: paths, Seed: 1}, Shocks: func(int) dependence.Shocks { return shocks },
		Tracks: []Track{{Fit: fit, Scale: 1, Growth: growth}},
	}
}

// The variance of a sum of uncorrelated GARCH days is the sum of the forecasts σ̄² + pᵏ(σ₁² − σ̄²).
func TestGarchVarianceRevertsAsForecast(t *testing.T) {
	fit := filter.Fit{Filter: gjr.With(filter.Params{filter.Omega: 2e-6, filter.Alpha: 0.08, filter.Beta: 0.9}), Next: filter.State{Variance: 9e-4}}
	want := 0.0
	for k := range 20 {
		want += 1e-4 + math.Pow(0.98, float64(k))*8e-4
	}
	_, deviation := numeric.MeanDeviation(all(pathsOf(fit, 20, 40_000, market.Additive), 1)[0])
	lawtest.Near(t, "variance", deviation*deviation, want, 0.03*want)
}

func TestWithNoNoiseAPathIsItsDrift(t *testing.T) {
	fit := filter.Fit{Filter: gjr.With(filter.Params{filter.Mu: 0.01}), Next: filter.State{Mean: 0.01}}
	for growth, want := range map[market.Growth]float64{market.Additive: 0.1, market.Compound: math.Pow(1.01, 10) - 1, market.CompoundShort: 1 - math.Pow(0.99, 10)} {
		lawtest.Near(t, "ten days", all(pathsOf(fit, 10, 100, growth), 1)[0][7], want, 1e-14)
	}
}

func TestAScenarioFollowsFromItsNumberAlone(t *testing.T) {
	fit := filter.Fit{Filter: gjr.With(filter.Params{filter.Omega: 1}), Next: filter.State{Variance: 1}}
	draws := func() *Draws {
		return &Draws{Window: &Window{Changes: linear.Matrix{{1, -2, 0, 3, 5}}}, Simulation: Simulation{Horizon: 2, Paths: 9000, Seed: 1}}
	}
	for _, source := range []func() Source{
		func() Source { return pathsOf(fit, 3, 9000, market.Additive) }, func() Source { return draws().Normal() }, func() Source { return draws().Kernel() },
	} {
		whole, b := all(source(), 1)[0], &Block{Numbers: []int{5, 4500, 8999}, Changes: linear.New(1, 3)}
		source().Fill(b)
		for k, n := range b.Numbers {
			lawtest.Near(t, "scenario", b.Changes[0][k], whole[n], 0)
		}
	}
}
