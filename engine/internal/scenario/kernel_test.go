package scenario

import (
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func awkwardSamples() map[string][]float64 {
	rng := numeric.Stream(5)
	samples := map[string][]float64{}
	for i := range 300 {
		z := rng.NormFloat64()
		samples["normal"] = append(samples["normal"], 1e6+z)
		samples["Cauchy"] = append(samples["Cauchy"], 1e-6*z/rng.NormFloat64())
		samples["ticks"] = append(samples["ticks"], math.Round(2*z))
		samples["pegged"] = append(samples["pegged"], z*float64(i%5/4))
	}
	samples["devalued"] = append(slices.Clone(samples["Cauchy"]), -0.3, 0.1, 0.1)
	samples["short"] = samples["normal"][:31]
	return samples
}

func exactSums(sample []float64, bandwidth, x float64) (cdf, density float64) {
	n := float64(len(sample))
	for _, centre := range sample {
		cdf += law.Normal{}.CDF((x-centre)/bandwidth) / n
		density += law.Normal{}.Density((x-centre)/bandwidth) / (n * bandwidth)
	}
	return cdf, density
}

func median(xs []float64) float64 {
	xs = slices.Sorted(slices.Values(xs))
	return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
}

func TestBandwidthFollowsTheRule(t *testing.T) {
	for name, sample := range awkwardSamples() {
		centre, distances := median(sample), slices.Clone(sample)
		for i := range distances {
			distances[i] = math.Abs(distances[i] - centre)
		}
		spread := median(distances) / 0.6745
		if spread == 0 {
			spread = math.Sqrt(linear.Covariance(linear.Matrix{sample})[0][0])
		}
		lawtest.Near(t, name, newKernel(sample).bandwidth/spread, math.Pow(4/(3*float64(len(sample))), 0.2), 1e-12)
	}
}

func TestKernelMatchesTheExactSums(t *testing.T) {
	for name, sample := range awkwardSamples() {
		k, scores, want := newKernel(sample), make([]float64, len(sample)), 0.0
		slope := k.transform(scores, sample)
		for i, x := range sample {
			cdf, density := exactSums(sample, k.bandwidth, x)
			y := law.Normal{}.Quantile(cdf)
			lawtest.Near(t, name+" score", scores[i], y, 1e-6)
			want += law.Normal{}.Density(y) / density / float64(len(sample))
		}
		lawtest.Near(t, name+" slope", slope/want, 1, 1e-6)
	}
}

func TestInverseMatchesTheExactSums(t *testing.T) {
	for name, sample := range awkwardSamples() {
		k := newKernel(sample)
		table := k.inverse()
		for y := -4.0; y <= 4; y += 0.037 {
			x := []float64{y}
			table.apply(x, 1)
			cdf, _ := exactSums(sample, k.bandwidth, x[0])
			lawtest.Near(t, name+" probability", cdf, law.Normal{}.CDF(y), 1e-4)
			lawtest.Near(t, name+" score", law.Normal{}.Quantile(cdf), y, 5e-4)
		}
		ends := []float64{-40, -6, 6, 40}
		if table.apply(ends, 1); !slices.IsSorted(ends) || ends[1] > slices.Min(sample) || ends[2] < slices.Max(sample) {
			t.Errorf("%s: the far scores give %v", name, ends)
		}
	}
}

func TestAFactorAtRestKeepsItsMove(t *testing.T) {
	sample := slices.Repeat([]float64{0.5}, 40)
	k, moves := newKernel(sample), []float64{-3, 2}
	k.inverse().apply(moves, 2)
	if slope := k.transform(make([]float64, 40), sample); slope != 0 || !slices.Equal(moves, []float64{1, 1}) {
		t.Errorf("the slope is %g and the moves %v", slope, moves)
	}
}

func TestLoadingsGiveBackASingularCovariance(t *testing.T) {
	checkLoadings(t, 12, 8, 1e-9)
	checkLoadings(t, 300, 120, 1e-2) // variances reach 90,000
}

func checkLoadings(t *testing.T, factors, days int, tolerance float64) {
	t.Helper()
	rng, w := numeric.Stream(6), Window{Changes: linear.New(factors, days)}
	for i, row := range w.Changes {
		for day := range row {
			row[day] = float64(i) * rng.NormFloat64()
		}
	}
	copy(w.Changes[2], w.Changes[1])
	got := linear.Gram(w.Normal().Loadings(slices.Repeat([]float64{1}, factors)))
	for i, row := range linear.Covariance(w.Changes) {
		for j, want := range row {
			lawtest.Near(t, "covariance", got[i][j], want, tolerance)
		}
	}
}
