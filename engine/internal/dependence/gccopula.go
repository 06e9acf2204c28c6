package dependence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Each margin of the Gram-Charlier copula has two coordinates: a kurtosis k, and a skewness as a share of the most
// that k allows. They span the Gram-Charlier densities, which are then mixed with the normal so that 1 + q ≥ 0.05.
const (
	marginShare   = 0.95
	leastKurtosis = 1e-4
	mostKurtosis  = 3.99
)

// CopulaDensity is f(x)/Πfᵢ(xᵢ) at xᵢ = Fᵢ⁻¹(uᵢ), for an additive shape. It is negative where f is.
func (s Shape) CopulaDensity(u []float64) float64 {
	a, x := newAdditive(s), make([]float64, len(u))
	margins := 1.0
	for i, margin := range s.Margins {
		x[i] = margin.Quantile(u[i])
		margins *= margin.Density(x[i]) / law.Normal{}.Density(x[i])
	}
	sum, _ := a.sums(x)
	return (a.ratio(x) + sum) / margins
}

// CopulaCDF is C(u, v) for an additive shape of two assets. Φ_ρ comes from Plackett's integral over ρ = sin θ.
func (s Shape) CopulaCDF(u, v float64) float64 {
	x, y := s.Margins[0].Quantile(u), s.Margins[1].Quantile(v)
	below, beside := law.Normal{}.CDF(x), law.Normal{}.CDF(y)
	angle := math.Asin(s.R[0][1])
	nodes, weights, linked := make([]float64, 64), make([]float64, 64), 0.0
	numeric.GaussLegendre(nodes, weights)
	for k, node := range nodes {
		sine, cosine := math.Sincos(node * angle)
		linked += weights[k] * angle / (2 * math.Pi) * math.Exp(-(x*x-2*x*y*sine+y*y)/(2*cosine*cosine))
	}
	return below*beside + linked + beside*(u-below) + below*(v-beside)
}

// edge returns the largest d₃ that goes with d₄ = k/24, and its slope in d₄. There the polynomial touches zero
// at some −1/v (Jondeau and Rockinger, "Gram-Charlier densities").
func edge(k float64) (d3, slope float64) {
	divisor := func(w float64) float64 { return 1 + w*(-3+w*9*(1+w)) }
	w := numeric.Root(func(w float64) float64 { return 72*w*w*(1-w) - k*divisor(w) }, 0, 1.0/3, 1e-15)
	v := math.Sqrt(w)
	return 4 * v * w * (1 - 3*w) / divisor(w), (1 - 6*w + 3*w*w) / (v * (1 - 3*w))
}

// GramCharlierFitter fits the Gram-Charlier copula, each time from where it last ended.
type GramCharlierFitter struct {
	search   *numeric.Search
	fixed    metric        // the correlation, where it has no coordinates
	uniforms linear.Matrix // the ranks over n + 1
	x        linear.Matrix // their quantiles under the margins last tried
	daily    linear.Matrix // each day's slope in each margin's coordinates, there
}

// Fit takes the Gaussian copula of the same scores, and returns it where no margins improve on it.
func (g *GramCharlierFitter) Fit(scores linear.Matrix, gaussian Copula) (c Copula, converged bool) {
	gaussian.Bound = true
	if gaussian.Repaired {
		return gaussian, true
	}
	g.fixed, g.x, g.uniforms = newMetric(gaussian.R), scores.Clone(), scores.Clone()
	for _, row := range g.uniforms {
		for t, score := range row {
			row[t] = law.Normal{}.CDF(score)
		}
	}
	g.daily = linear.New(2*len(scores), scores.Columns())
	if g.search == nil || !g.climb(1e-2) {
		g.start(gaussian.R)
		if !g.climb(1e-4) && -g.search.Value > gaussian.LogLikelihood {
			return gaussian, false
		}
	}
	if -g.search.Value <= gaussian.LogLikelihood {
		return gaussian, true
	}
	m, shapes := g.split(g.search.X)
	c = Copula{Shape: Shape{R: m.correlation()}, LogLikelihood: -g.search.Value}
	for pair := range slices.Chunk(shapes, 2) {
		most, _ := edge(pair[0])
		c.Margins = append(c.Margins, law.NewHermite([]float64{3: marginShare * pair[1] * most, 4: marginShare * pair[0] / 24}))
		c.Bound = c.Bound || pair[0] == leastKurtosis || pair[0] == mostKurtosis || math.Abs(pair[1]) == 1
	}
	return c, true
}

// climb maximises the likelihood, which has a wall at every day where f would vanish. BFGS learns walls slowly,
// but the outer product of the daily slopes has their curvature exactly, so early on it replaces the estimate.
func (g *GramCharlierFitter) climb(tolerance float64) bool {
	steps, size, shapes := 0, len(g.search.X), len(g.daily)
	g.search.Abandon = func() bool {
		if steps++; steps%2 == 1 && steps < 60 {
			for _, row := range g.search.Curvature {
				clear(row)
			}
			for k := range size - shapes {
				g.search.Curvature[k][k] = float64(g.x.Columns())
			}
			for k, row := range linear.Gram(g.daily) {
				row[k]++ // a margin that is all but normal has no slope in its skewness
				copy(g.search.Curvature[size-shapes+k][size-shapes:], row)
			}
		}
		return false
	}
	return g.search.Minimize(g.objective, tolerance)
}

// start takes the best of a few common margins, from fat to all but normal. Many leave f negative on some day.
func (g *GramCharlierFitter) start(r linear.Matrix) {
	var free []float64
	if len(r) <= MostFreeAssets {
		free = coordinatesOf(r)
	}
	point := func(coordinate []float64, k, skew float64) []float64 {
		return append(slices.Clone(coordinate), slices.Repeat([]float64{k, skew}, len(r))...)
	}
	all := func(x float64) []float64 { return slices.Repeat([]float64{x}, len(free)) }
	best, least := point(free, leastKurtosis, 0), math.Inf(1)
	gradient := make([]float64, len(best))
	for _, k := range []float64{1, 0.3, 0.1, 0.01, leastKurtosis} {
		for _, skew := range []float64{0, -0.5, 0.5} {
			if value := g.objective(point(free, k, skew), gradient); value < least {
				best, least = point(free, k, skew), value
			}
		}
	}
	g.search = numeric.NewSearch(best, point(all(-coordinateBound), leastKurtosis, -1), point(all(coordinateBound), mostKurtosis, 1))
	days := float64(g.x.Columns())
	for i, curvature := range point(all(days), days/50, days/50) {
		g.search.Curvature[i][i] = curvature
	}
}

func (g *GramCharlierFitter) split(point []float64) (m metric, shapes []float64) {
	n := len(g.x)
	if len(point) == 2*n {
		return g.fixed, point
	}
	return metricAt(point, n), point[Pairs(n):]
}

// objective is −Σ[log(ratio + Σqᵢ) − Σlog(1 + qᵢ)]. The quantiles move with the margins: ∂x/∂dₛ = Heₛ₋₁(x)/(1 + q).
func (g *GramCharlierFitter) objective(point, gradient []float64) float64 {
	m, shapes := g.split(point)
	n, free := len(g.x), len(point)-len(shapes)
	d3, d4 := make([]float64, n), make([]float64, n)
	sums, margins := make([]float64, g.x.Columns()), numeric.NewLogProduct()
	for i, row := range g.x {
		most, _ := edge(shapes[2*i])
		d3[i], d4[i] = marginShare*shapes[2*i+1]*most, marginShare*shapes[2*i]/24
		for t, u := range g.uniforms[i] {
			x := quarticQuantile(d3[i], d4[i], u, row[t])
			q := d3[i]*x*(x*x-3) + d4[i]*(x*x*(x*x-6)+3)
			row[t], sums[t], margins = x, sums[t]+q, margins.Times(1+q)
		}
	}
	pulls := linear.Product(m.inverse(), g.x)
	logSum, shares, inverses := m.blend(g.x, pulls, sums)
	if shares == nil {
		return math.Inf(1)
	}
	for i, row := range g.x {
		inK, inSkew := g.daily[2*i], g.daily[2*i+1]
		marginSlopes(inSkew, inK, d3[i], d4[i], row, pulls[i], shares, inverses)
		most, slope := edge(shapes[2*i])
		for t, in3 := range inSkew {
			inK[t], inSkew[t] = marginShare*(inK[t]+in3*shapes[2*i+1]*slope)/24, marginShare*in3*most
		}
		gradient[free+2*i], gradient[free+2*i+1] = floats.Sum(inK), floats.Sum(inSkew)
	}
	if free > 0 {
		m.coordinateSlopes(gradient, point, pulls, shares, floats.Sum(shares))
	}
	for k := range gradient {
		gradient[k] = -gradient[k]
	}
	return margins.Log() - logSum
}

// marginSlopes fills in each day's derivatives of the log-likelihood in one margin's d₃ and d₄.
func marginSlopes(in3, in4 []float64, d3, d4 float64, row, pulls, shares, inverses []float64) {
	for t, x := range row {
		he2, he3, he4 := x*x-1, x*(x*x-3), x*x*(x*x-6)+3
		inverse := 1 / (1 + d3*he3 + d4*he4)
		inQ := inverses[t] - inverse
		inX := (shares[t]*(x-pulls[t]) + inQ*(3*d3*he2+4*d4*he3)) * inverse
		in3[t], in4[t] = inQ*he3+inX*he2, inQ*he4+inX*he3
	}
}

// quarticQuantile solves F(x) = u by Halley's method from a guess, which a search leaves close.
func quarticQuantile(d3, d4, u, x float64) float64 {
	cdf := func(x float64) (value, slope float64) {
		bell := law.Normal{}.Density(x)
		return law.Normal{}.CDF(x) - bell*(d3*(x*x-1)+d4*x*(x*x-3)), bell * (1 + d3*x*(x*x-3) + d4*(x*x*(x*x-6)+3))
	}
	for range 3 {
		value, slope := cdf(x)
		step := (u - value) / slope
		if !(math.Abs(step) < 0.05) {
			break
		}
		bend := (3*d3*(x*x-1)+4*d4*x*(x*x-3))/(1+d3*x*(x*x-3)+d4*(x*x*(x*x-6)+3)) - x
		if x += step / (1 + step*bend/2); math.Abs(step) < 3e-4 {
			return x
		}
	}
	return numeric.Invert(cdf, u, x, 0.5)
}
