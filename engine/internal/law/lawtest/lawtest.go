// Package lawtest is the kit of consistency checks that every law must pass.
package lawtest

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

var levels = []float64{1e-4, 0.001, 0.01, 0.025, 0.05, 0.2, 0.5, 0.8, 0.99, 0.9999}

// Check holds a continuous law to unit mass, a quantile that inverts the CDF, an ES that agrees with quadrature
// and is not under the VaR, and draws that follow the CDF.
func Check(t *testing.T, l law.Law) {
	t.Helper()
	for _, p := range levels {
		Near(t, "CDF of the quantile", l.CDF(l.Quantile(p)), p, 1e-7*min(p, 1-p))
		Near(t, "log-density", l.LogDensity(l.Quantile(p)), math.Log(l.Density(l.Quantile(p))), 1e-7)
	}
	for i, p := range levels[1:] {
		mass := integrate(l.Density, l.Quantile(levels[i]), l.Quantile(p), 8)
		Near(t, "mass between quantiles", mass, p-levels[i], 1e-6)
	}
	checkRisk(t, l, 1)
	checkDraws(t, l, 0)
}

// CheckStepped does the same for a law with atoms of at most the given mass, whose density is only for plots.
func CheckStepped(t *testing.T, l law.Law, atom float64) {
	t.Helper()
	for _, p := range levels {
		Near(t, "CDF of the quantile", l.CDF(l.Quantile(p)), p+atom/2, atom/2+1e-9)
	}
	low, high := l.Quantile(1e-6), l.Quantile(1-1e-6)
	margin := l.Quantile(0.9) - l.Quantile(0.1)
	Near(t, "mass", integrate(l.Density, low-margin, high+margin, 400), 1, 2e-3)
	checkRisk(t, l, 40) // quadrature needs many more points to see steps
	checkDraws(t, l, atom)
}

// checkRisk uses ES = VaR + (1/p)∫F(x)dx below the quantile, on panels that widen into the tail.
func checkRisk(t *testing.T, l law.Law, panels int) {
	t.Helper()
	spread := l.Quantile(0.75) - l.Quantile(0.25)
	for _, confidence := range []float64{0.6, 0.95, 0.99} {
		risk, p := law.RiskOf(l, confidence), 1-confidence
		if !(risk.ES >= risk.VaR) {
			t.Errorf("at %v, ES %v is not at least VaR %v", confidence, risk.ES, risk.VaR)
		}
		Near(t, "ES against the mean of the quantiles", risk.ES, law.TailMean(l, p, func(x float64) float64 { return -x }), 1e-6*spread)
		area := 0.0
		for edge, width := -risk.VaR, spread/50; width < 1e9*spread && l.CDF(edge) > 0; edge, width = edge-width, 1.3*width {
			area += integrate(l.CDF, edge-width, edge, panels)
		}
		Near(t, "ES against the area under the CDF", risk.ES, risk.VaR+area/p, 5e-4*spread)
	}
}

// checkDraws is Kolmogorov's test at the 0.1% level.
func checkDraws(t *testing.T, l law.Law, atom float64) {
	t.Helper()
	const n = 4000
	rng := numeric.Stream(11)
	draws := make([]float64, n)
	for i := range draws {
		draws[i] = l.Draw(rng)
	}
	slices.Sort(draws)
	for i := 20; i < n; i += 40 {
		Near(t, "CDF of the sorted draws", l.CDF(draws[i]), float64(i)/n, 1.95/math.Sqrt(n)+atom)
	}
}

func integrate(f func(float64) float64, from, to float64, panels int) float64 {
	sum, width := 0.0, (to-from)/float64(panels)
	for i := range panels {
		sum += quad.Fixed(f, from+float64(i)*width, from+float64(i+1)*width, 16, nil, 0)
	}
	return sum
}

// Near fails the test unless got is within tolerance of want.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.12g, want %.12g ± %.2g", what, got, want, tolerance)
	}
}
