package law_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// oneTermCDF is P(bZ + λZ² ≤ x), from the roots of the quadratic.
func oneTermCDF(b, lambda, x float64) float64 {
	phi := law.Normal{}.CDF
	discriminant := b*b + 4*lambda*x
	if discriminant <= 0 {
		return (1 - math.Copysign(1, lambda)) / 2
	}
	half := -(math.Abs(b) + math.Sqrt(discriminant)) / 2
	low, high := min(half/lambda, -x/half), max(half/lambda, -x/half)
	if lambda > 0 {
		return phi(high) - phi(low)
	}
	return phi(low) + phi(-high)
}

// twoTermCDF conditions on the first variable, and splits the integral where the second's CDF has a corner.
func twoTermCDF(b, lambda []float64, x float64) float64 {
	cuts := []float64{-12, -8, -4, -2, 0, 2, 4, 8, 12}
	gap := x + b[1]*b[1]/(4*lambda[1])
	if d := b[0]*b[0] + 4*lambda[0]*gap; d > 0 {
		half := -(b[0] + math.Copysign(math.Sqrt(d), b[0])) / 2
		cuts = append(cuts, min(max(half/lambda[0], -12), 12), min(max(-gap/half, -12), 12))
	}
	cuts = append(cuts, min(max(-b[0]/(2*lambda[0]), -12), 12))
	slices.Sort(cuts)
	sum := 0.0
	for i, from := range cuts[:len(cuts)-1] {
		width := cuts[i+1] - from
		sum += quad.Fixed(func(u float64) float64 { // the cosine removes the square roots at the ends
			z := from + width*(1-math.Cos(u))/2
			return width * math.Sin(u) / 2 * law.Normal{}.Density(z) * oneTermCDF(b[1], lambda[1], x-z*(b[0]+lambda[0]*z))
		}, 0, math.Pi, 120, nil, 0)
	}
	return sum
}

func TestQuadraticPassesTheKit(t *testing.T) {
	lawtest.Check(t, law.NewQuadratic(0.1, []float64{1, -2, 0.3}, []float64{-0.5, 0.2, 0}))
	lawtest.Check(t, law.NewQuadratic(0, []float64{1, 0.5}, []float64{1e-9, -1e-9}))
	lawtest.Check(t, law.NewQuadratic(-3, []float64{0, 1, 0, 0}, []float64{1, 2, 1, 0.5}))
	lawtest.Check(t, law.NewQuadratic(0, []float64{1}, []float64{-0.05})) // the kit cannot integrate up to a pole; chi-square covers that
}

func TestQuadraticIsChiSquare(t *testing.T) {
	for _, n := range []int{1, 2, 3, 7, 500} {
		long := law.NewQuadratic(0, make([]float64, n), slices.Repeat([]float64{1}, n))
		short := law.NewQuadratic(0, make([]float64, n), slices.Repeat([]float64{-1}, n))
		chi, higher := distuv.ChiSquared{K: float64(n)}, distuv.ChiSquared{K: float64(n + 2)}
		for _, p := range []float64{1e-9, 1e-4, 0.01, 0.3, 0.5, 0.9} {
			x, y := long.Quantile(p), -short.Quantile(p)
			for name, ratio := range map[string]float64{
				"lower quantile":  chi.CDF(x) / p,
				"upper quantile":  chi.Survival(y) / p,
				"density":         long.Density(x) / chi.Prob(x),
				"lower shortfall": long.Shortfall(x) / (x*chi.CDF(x) - chi.K*higher.CDF(x)),
				"upper shortfall": short.Shortfall(-y) / (chi.K*higher.Survival(y) - y*chi.Survival(y)),
			} {
				if !(math.Abs(ratio-1) < 1e-8) {
					t.Errorf("%d degrees, p = %g: the %s is off by %g", n, p, name, ratio-1)
				}
			}
		}
	}
}

func TestQuadraticMatchesItsRootsAtEveryScale(t *testing.T) {
	for power := -12.0; power <= 12; power += 0.25 {
		for _, lambda := range []float64{math.Pow(10, power), -math.Pow(10, power)} {
			l := law.NewQuadratic(0, []float64{1}, []float64{lambda})
			for _, p := range []float64{1e-7, 1e-3, 0.05, 0.5, 0.7, 0.999} {
				x := l.Quantile(p)
				if nudge := 1e-8 * (math.Abs(x) + 1e-3); !(oneTermCDF(1, lambda, x-nudge) <= p && oneTermCDF(1, lambda, x+nudge) >= p) {
					t.Errorf("λ = %g: the quantile of %g is %g, where the CDF is %g", lambda, p, x, oneTermCDF(1, lambda, x))
				}
			}
		}
	}
}

func TestQuadraticMatchesQuadrature(t *testing.T) {
	rng := numeric.Stream(4)
	coefficient := func(decades float64) float64 { return rng.NormFloat64() * math.Pow(10, -decades*rng.Float64()) }
	for range 150 {
		shrink := math.Pow(10, -4*rng.Float64())
		b := []float64{shrink * coefficient(2), coefficient(2)}
		lambda := []float64{shrink * coefficient(3), coefficient(3)}
		l := law.NewQuadratic(0, b, lambda)
		if math.Hypot(b[0], lambda[0]) > math.Hypot(b[1], lambda[1]) {
			slices.Reverse(b)
			slices.Reverse(lambda)
		}
		for _, p := range []float64{0.001, 0.05, 0.6} {
			if got := twoTermCDF(b, lambda, l.Quantile(p)); !(math.Abs(got/p-1) < 1e-7) {
				t.Errorf("b = %v, λ = %v: the quantile of %g has probability %.12g", b, lambda, p, got)
			}
		}
	}
}

// With one normal term the characteristic function dies fast enough for Gil-Pelaez's integral along the real line.
func TestQuadraticOfManyScalesMatchesGilPelaez(t *testing.T) {
	rng := numeric.Stream(8)
	for range 25 {
		b, lambda := []float64{0.25}, []float64{0}
		for range 1 + rng.IntN(12) {
			b = append(b, rng.NormFloat64()*math.Pow(10, -3*rng.Float64()))
			lambda = append(lambda, rng.NormFloat64()*math.Pow(10, -4*rng.Float64()))
		}
		l := law.NewQuadratic(0, b, lambda)
		for _, p := range []float64{0.001, 0.7} {
			const step = 0.03
			x, cdf := l.Quantile(p), 0.5
			for u := step / 2; u < 30; u += step {
				s := complex(0, u)
				logTransform := -s * complex(x, 0)
				for i := range b {
					w := 1 - complex(2*lambda[i], 0)*s
					logTransform += (complex(b[i]*b[i], 0)*s*s/w - cmplx.Log(w)) / 2
				}
				cdf -= imag(cmplx.Exp(logTransform)) * step / (math.Pi * u)
			}
			lawtest.Near(t, "probability", cdf/p, 1, 1e-8)
		}
	}
}

func TestQuadraticAtAnInnerPole(t *testing.T) {
	l := law.NewQuadratic(3, []float64{0, 0}, []float64{1, -1})
	// Z₁² − Z₂² is twice a product of normals, whose mean absolute value is 2/π.
	if cdf, shortfall := l.CDF(3), l.Shortfall(3); !(math.Abs(cdf-0.5) < 1e-10 && math.Abs(shortfall-2/math.Pi) < 1e-10) {
		t.Errorf("the CDF is %g and the shortfall %g", cdf, shortfall)
	}
}

func TestQuadraticWithoutVariation(t *testing.T) {
	for _, zeros := range [][]float64{nil, {0, 0}} {
		if risk := law.RiskOf(law.NewQuadratic(-2, zeros, zeros), 0.99); risk.VaR != 2 || risk.ES != 2 {
			t.Errorf("a sure loss of 2 gives %+v", risk)
		}
	}
}

func TestQuadraticTailMomentsMatchSimulation(t *testing.T) {
	b, lambda := []float64{0.3, -1, 0.5}, []float64{0, 0.2, -0.6}
	l := law.NewQuadratic(1, b, lambda)
	for _, p := range []float64{0.1, 0.8} {
		x, rng := l.Quantile(p), numeric.Stream(2)
		want, count := make([]float64, 12), 0.0
		for range 300_000 {
			z, sum := [3]float64{}, 1.0
			for i := range z {
				z[i] = rng.NormFloat64()
				sum += z[i] * (b[i] + lambda[i]*z[i])
			}
			if sum <= x {
				count++
				for k := range 3 {
					want[k] += z[k]
				}
				for k := range 9 {
					want[3+k] += z[k/3] * z[k%3]
				}
			}
		}
		for k, got := range slices.Concat(l.TailMoments(x)) {
			if !(math.Abs(got-want[k]/count) < 0.04) {
				t.Errorf("p = %g: moment %d is %g, and %g by simulation", p, k, got, want[k]/count)
			}
		}
	}
}

func BenchmarkQuadraticRisk(b *testing.B) {
	l := law.NewQuadratic(0, []float64{1}, []float64{-0.2})
	for b.Loop() {
		law.RiskOf(l, 0.99)
	}
}
