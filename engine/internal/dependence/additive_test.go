package dependence

import (
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func pair(rho float64) Shape {
	return Shape{R: banded(2, rho), Margins: []law.Hermite{quartic(-0.05, 0.04), quartic(-0.05, 0.04)}}
}

// plainDensity is the additive density of two assets, from its definition.
func plainDensity(s Shape, x, y float64) float64 {
	rho, bell := s.R[0][1], law.Normal{}.Density
	linked := math.Exp(-(x*x-2*rho*x*y+y*y)/(2*(1-rho*rho))) / (2 * math.Pi * math.Sqrt(1-rho*rho))
	return linked + s.Margins[0].Density(x)*bell(y) + bell(x)*s.Margins[1].Density(y) - 2*bell(x)*bell(y)
}

func TestProjectionMatchesQuadrature(t *testing.T) {
	s, a := pair(0.5), []float64{0.7, 0.4}
	p := s.Project(a)
	for _, y := range []float64{-3, -1.2, 0, 2} {
		const h = 0.05
		want := 0.0
		for x := -12.0; x < 12; x += h {
			want += plainDensity(s, x, (y-a[0]*x)/a[1]) * h / a[1]
		}
		lawtest.Near(t, "density", p.Density(y), want, 1e-10)
	}
	lawtest.Check(t, p)
}

func TestProjectionSlopes(t *testing.T) {
	s := Shape{R: banded(3, 0.3), Margins: []law.Hermite{quartic(-0.05, 0.04), quartic(0.02, 0.06), quartic(0, 0.01)}}
	a := []float64{0.7, -0.2, 0.4}
	ofVaR, ofES := s.Project(a).Slopes(0.99)
	for i := range a {
		const h = 1e-5
		above, below := slices.Clone(a), slices.Clone(a)
		above[i], below[i] = a[i]+h, a[i]-h
		high, low := law.RiskOf(s.Project(above), 0.99), law.RiskOf(s.Project(below), 0.99)
		lawtest.Near(t, "VaR", ofVaR[i], (high.VaR-low.VaR)/(2*h), 1e-7)
		lawtest.Near(t, "ES", ofES[i], (high.ES-low.ES)/(2*h), 1e-7)
	}
}

func TestAHedgeUnderHighCorrelationHasNoFigure(t *testing.T) {
	if risk := law.RiskOf(pair(0.95).Project([]float64{1, -1}), 0.95); !math.IsNaN(risk.VaR) || risk.Reason == "" {
		t.Errorf("got %+v from a CDF that falls", risk)
	}
}

func TestNegativeMassMatchesQuadrature(t *testing.T) {
	for _, rho := range []float64{0.3, 0.9} {
		const h = 0.04
		want := 0.0
		for x := -7.0; x < 7; x += h {
			for y := -7.0; y < 7; y += h {
				want += max(-plainDensity(pair(rho), x, y), 0) * h * h
			}
		}
		lawtest.Near(t, "negative mass", pair(rho).NegativeMass(numeric.Stream(1)), want, 0.01*math.Sqrt(want))
	}
}

func TestFamilyGradients(t *testing.T) {
	z := sample(NormalShocks(banded(3, 0.2)), 3, 100)
	for _, family := range []Family{Normal, Student, EvenAdditive} {
		start, _, _ := family.Box(banded(3, 0.25), 0.5)
		count := len(start)
		checkGradient(t, func(x, gradient []float64) float64 {
			z[1][5] = x[count]
			value, inZ := family.LogLikelihood(x[:count], z, gradient[:count])
			gradient[count] = inZ[1][5]
			return value
		}, append(start, 0.8))
	}
}

func TestEvenLikelihoodIsThatOfItsShape(t *testing.T) {
	x := []float64{0.2, 0.05, 0.04, 0.1, 0.05, -0.03, 0.02, 0.2, -0.04}
	z, shape, want := sample(NormalShocks(banded(2, 0.2)), 2, 50), EvenAdditive.At(x, 2), 0.0
	for day := range z.Columns() {
		want += math.Log(plainDensity(shape, z[0][day], z[1][day]))
	}
	got, _ := EvenAdditive.LogLikelihood(x, z, make([]float64, len(x)))
	lawtest.Near(t, "log-likelihood", got, want, 1e-9)
}

func dynamicSample(d DCC, days int) linear.Matrix {
	n := len(d.Mean)
	z, rng := linear.New(n, days), numeric.Stream(3, n)
	d.Walk(z, func(t int, q linear.Matrix) {
		draws := make([]float64, n)
		for i, row := range root(q) {
			draws[i] = rng.NormFloat64()
			z[i][t] = linear.Dot(row, draws) / math.Sqrt(q[i][i])
		}
	})
	return z
}

func TestDCCIsRecovered(t *testing.T) {
	for _, n := range []int{2, 4, 14} {
		z := dynamicSample(DCC{A: 0.05, B: 0.9, Mean: banded(n, 0.5)}, 4000)
		d, converged := new(DCCFitter).Fit(z, linear.Correlation(z), false)
		if !converged || d.OnBound() {
			t.Errorf("%d assets: converged %v, on a bound %v", n, converged, d.OnBound())
		}
		lawtest.Near(t, "a", d.A, 0.05, 0.02)
		lawtest.Near(t, "b", d.B, 0.9, 0.04)
	}
}

func TestDCCShortcutsMatchTheRecursion(t *testing.T) {
	d := DCC{A: 0.05, B: 0.9, Mean: banded(2, 0.5)}
	for _, days := range []int{40, 1000} {
		z := dynamicSample(d, days)
		walked, next := d.Walk(z, func(int, linear.Matrix) {}), d.Next(z)
		lawtest.Near(t, "tomorrow's Q", next[0][1], walked[0][1], 1e-12)
		lawtest.Near(t, "the far future", d.Ahead(next, 1000)[0][1], 0.5, 1e-12)
		lawtest.Near(t, "a pair's likelihood", -d.pairCost(z[0], z[1], 0.5)-float64(days)*math.Log(2*math.Pi), d.Spread(z).Normal(), 1e-8)
	}
}
