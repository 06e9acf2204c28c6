package law_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// disguised hides a law's type, and so its closed forms.
type disguised struct{ law.Law }

func nearRatio(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	lawtest.Near(t, what, got, want, tolerance*math.Abs(want))
}

// About its centre, each partial moment of a symmetric law is half of E|X|ᵐ, which has a closed form.
func TestPartialMomentsMatchClosedForms(t *testing.T) {
	for _, m := range []float64{0, 0.1, 0.5, 1, 2, 2.5, 4, 4.49, 9, 20} {
		normal := math.Pow(2, m/2) * math.Gamma((m+1)/2) / math.SqrtPi / 2
		for name, c := range map[string]struct {
			law.Law
			want float64
		}{
			"normal":           {law.Normal{}, normal},
			"scaled normal":    {law.Scale(law.Normal{}, 0, 1e-6), normal * math.Pow(1e-6, m)},
			"linear quadratic": {law.NewQuadratic(0, []float64{1}, []float64{0}), normal},
			"t":                {law.NewStudentT(4.5), math.Pow(2.5, m/2) * math.Gamma((m+1)/2) * math.Gamma((4.5-m)/2) / (2 * math.SqrtPi * math.Gamma(2.25))},
		} {
			p := law.PartialsOf(c.Law, 0)
			if name == "t" && m > 4.5 {
				if !math.IsInf(p.Lower(m), 1) || !math.IsNaN(p.Kappa(m)) {
					t.Errorf("t(4.5) has a moment of order %g", m)
				}
				continue
			}
			nearRatio(t, fmt.Sprint(name, " lower ", m), p.Lower(m), c.want, 1e-8)
			nearRatio(t, fmt.Sprint(name, " upper ", m), p.Upper(m), c.want, 1e-8)
		}
		chiSquare := law.PartialsOf(law.NewQuadratic(0, []float64{0}, []float64{-1}), 0)
		nearRatio(t, fmt.Sprint("chi-square ", m), chiSquare.Lower(m), math.Pow(2, m)*math.Gamma(m+0.5)/math.SqrtPi, 1e-7)
	}
}

func TestHermitePartialMomentsMatchQuadrature(t *testing.T) {
	h := law.NewHermite([]float64{1, 0.02, 0.1, -0.03, 0.1, 0.001, 0.018, 0, 0.0017})
	for _, threshold := range []float64{-2.9, -0.4, 0, 1.7, 30} {
		exact, plain := law.PartialsOf(h, threshold), law.PartialsOf(disguised{h}, threshold)
		for m := 0.0; m <= 8; m++ {
			nearRatio(t, fmt.Sprint("lower ", m, " about ", threshold), exact.Lower(m), plain.Lower(m), 1e-8)
			nearRatio(t, fmt.Sprint("upper ", m, " about ", threshold), exact.Upper(m), plain.Upper(m), 1e-8)
		}
	}
}

func fittedTail(t *testing.T, nu float64) *law.ParetoTail {
	t.Helper()
	rng, values := numeric.Stream(1), make([]float64, 1000)
	for i := range values {
		values[i] = law.NewStudentT(nu).Draw(rng)
	}
	tail, err := law.FitParetoTail(law.NewEmpirical(values), 100)
	if err != nil {
		t.Fatal(err)
	}
	return tail
}

func TestPartialMomentsAndExpectilesAgreeWithEachLaw(t *testing.T) {
	cornishFisher, _ := law.NewCornishFisher(-0.3, 2)
	for name, l := range map[string]law.Law{
		"skew-t":         law.Scale(law.NewSkewT(2.1, 0.7), 0.3, 2),
		"cornish-fisher": cornishFisher,
		"squared":        law.Squared(-0.03, 0.03),
		"heavy tail":     fittedTail(t, 3),
		"bounded tail":   fittedTail(t, 200),
		"quadratic":      law.NewQuadratic(-0.5, []float64{1}, []float64{0.5}),
		"empirical":      law.NewEmpirical([]float64{3, -1, 0.5, -7, 2}),
	} {
		for _, threshold := range []float64{-2.5, -0.3, 0.1, 4, 1e4} {
			p, about := law.PartialsOf(l, threshold), fmt.Sprint(name, " about ", threshold)
			nearRatio(t, about+": mass below", p.Lower(0), l.CDF(threshold), 1e-8)
			nearRatio(t, about+": whole mass", p.Lower(0)+p.Upper(0), 1, 1e-8)
			nearRatio(t, about+": shortfall", p.Lower(1), l.Shortfall(threshold), 1e-8)
			nearRatio(t, about+": excess", p.Excess(), law.Mean(l)-threshold, 1e-8)
		}
		for _, level := range []float64{0.001, 0.05, 0.5} {
			p := law.PartialsOf(l, law.Expectile(l, level))
			nearRatio(t, fmt.Sprint(name, " expectile ", level), level*p.Upper(1), (1-level)*p.Lower(1), 1e-7)
		}
	}
}

func TestMomentsMatchClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		law.Law
		want [4]float64
	}{
		"t":             {law.Scale(law.NewStudentT(4.1), 2, 3), [4]float64{2, 3, 0, 63}},
		"gram-charlier": {law.NewHermite([]float64{1, 0, 0, -0.05, 0.05}), [4]float64{0, 1, -0.3, 4.2}},
		"chi-square":    {law.NewQuadratic(0, []float64{0}, []float64{1}), [4]float64{1, math.Sqrt2, math.Sqrt(8), 15}},
	} {
		mean, deviation, skewness, kurtosis := law.Moments(c.Law)
		for i, got := range []float64{mean, deviation, skewness, kurtosis} {
			lawtest.Near(t, fmt.Sprint(name, " moment ", i+1), got, c.want[i], 1e-8)
		}
	}
	_, deviation, skewness, _ := law.Moments(law.NewSkewT(2.01, 0.5))
	lawtest.Near(t, "deviation of a skew-t", deviation, 1, 1e-8)
	if !math.IsNaN(skewness) {
		t.Errorf("a t(2.01) has skewness %g", skewness)
	}
}

func TestRatiosOfASmallSample(t *testing.T) {
	p := law.PartialsOf(law.NewEmpirical([]float64{-2, 0, 3, 7}), 1) // shortfalls 3 and 1, gains 2 and 6
	nearRatio(t, "Sortino", p.Kappa(2), 1/math.Sqrt(2.5), 1e-14)
	nearRatio(t, "Kappa", p.Kappa(3), 1/math.Cbrt(7), 1e-14)
	nearRatio(t, "Omega", p.FarinelliTibiletti(1, 1), 2, 1e-14)
	nearRatio(t, "Farinelli-Tibiletti", p.FarinelliTibiletti(2, 3), math.Sqrt(10)/math.Cbrt(7), 1e-14)
	if ratio := law.PartialsOf(law.NewEmpirical([]float64{1, 2}), 0).Kappa(2); !math.IsNaN(ratio) {
		t.Errorf("a sample with no shortfall has a Sortino ratio of %g", ratio)
	}
}
