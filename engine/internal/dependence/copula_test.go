package dependence

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// banded has the correlation rho^|i − j|.
func banded(n int, rho float64) linear.Matrix {
	r := linear.New(n, n)
	for i, row := range r {
		for j := range row {
			row[j] = math.Pow(rho, math.Abs(float64(i-j)))
		}
	}
	return r
}

func sample(shocks Shocks, assets, days int) linear.Matrix {
	block := NewBlock(assets, days)
	shocks(numeric.Stream(7, assets, days), block)
	return block.Draws
}

func quartic(d3, d4 float64) law.Hermite { return law.NewHermite([]float64{3: d3, 4: d4}) }

func checkGradient(t *testing.T, f numeric.Objective, x []float64) {
	t.Helper()
	gradient, scratch := make([]float64, len(x)), make([]float64, len(x))
	if value := f(x, gradient); math.IsInf(value, 0) {
		t.Fatal("the point is outside the domain")
	}
	for k := range x {
		const h = 1e-5
		above, below := slices.Clone(x), slices.Clone(x)
		above[k], below[k] = x[k]+h, x[k]-h
		want := (f(above, scratch) - f(below, scratch)) / (2 * h)
		lawtest.Near(t, "a slope", gradient[k], want, 1e-4*(1+math.Abs(want)))
	}
}

func TestScoresAverageTies(t *testing.T) {
	for k, score := range Scores(linear.Matrix{{0.5, -1, 0.5, 2}})[0] {
		lawtest.Near(t, "rank", 5*law.Normal{}.CDF(score), []float64{2.5, 1, 2.5, 4}[k], 1e-12)
	}
}

func TestKendallMatchesTheDefinition(t *testing.T) {
	z := sample(NormalShocks(banded(2, 0.6)), 2, 300)
	want := math.Sin(math.Pi / 2 * stat.Kendall(z[0], z[1], nil))
	lawtest.Near(t, "untied", kendallCorrelation(z)[0][1], want, 1e-12)
	// Of these six pairs four agree, none disagree, and each series ties one: τ-b = 4/5.
	lawtest.Near(t, "tied", kendallCorrelation(linear.Matrix{{1, 1, 2, 3}, {1, 2, 2, 3}})[0][1], math.Sin(0.4*math.Pi), 1e-12)
}

func TestStudentSeriesMatchTheLaw(t *testing.T) {
	for _, nu := range []float64{LeastNu, 5, MostNu} {
		scores := Scores(sample(NormalShocks(banded(1, 0)), 1, 1000))
		x, logLikelihood := toStudent(scores, nu)
		student, want := law.NewStudentT(nu), 0.0
		for k, score := range scores[0] {
			q := student.Quantile(law.Normal{}.CDF(score))
			want += math.Log(student.Density(q))
			lawtest.Near(t, "quantile", x[0][k], q, 1e-6*(1+math.Abs(q)))
		}
		lawtest.Near(t, "likelihood", logLikelihood, want, 1e-4)
		studentScorer(nu)(x[0])
		for k, score := range scores[0] {
			lawtest.Near(t, "score", x[0][k], score, 1e-4)
		}
	}
}

func TestCopulaDrawsHaveUniformMargins(t *testing.T) {
	const days = 20000
	r := banded(2, 0.8)
	for _, shape := range []Shape{{R: r}, {R: r, Nu: 3}, {R: r, Margins: []law.Hermite{quartic(-0.05, 0.1), quartic(0, 0.04)}}} {
		for _, row := range sample(shape.Scores(), 2, days) {
			slices.Sort(row)
			for k, score := range row {
				lawtest.Near(t, "Kolmogorov distance", law.Normal{}.CDF(score), (float64(k)+0.5)/days, 1.95/math.Sqrt(days))
			}
		}
	}
}

func TestEllipticalCopulasAreRecovered(t *testing.T) {
	for _, n := range []int{3, 8} {
		r := banded(n, 0.6)
		gaussian := FitGaussian(Scores(sample(Shape{R: r}.Scores(), n, 4000)))
		scores := Scores(sample(Shape{R: r, Nu: 5}.Scores(), n, 4000))
		student := FitStudent(scores, FitGaussian(scores), 8)
		lawtest.Near(t, "ν", student.Nu, 5, 0.7)
		for j := range n {
			lawtest.Near(t, "Gaussian ρ", gaussian.R[0][j], r[0][j], 0.045)
			lawtest.Near(t, "t ρ", student.R[0][j], r[0][j], 0.045)
		}
	}
}

func TestEllipticalFitsReachTheMaximum(t *testing.T) {
	scores := Scores(sample(Shape{R: banded(4, 0.7), Nu: 4}.Scores(), 4, 200))
	gaussian := FitGaussian(scores)
	student := FitStudent(scores, gaussian, 8)
	gradient := make([]float64, 7)
	Normal.LogLikelihood(coordinatesOf(gaussian.R), scores, gradient)
	lawtest.Near(t, "Gaussian gradient", linear.Dot(gradient, gradient), 0, 1e-10)
	x, _ := toStudent(scores, student.Nu)
	Student.LogLikelihood(append(coordinatesOf(student.R), 1/student.Nu), x, gradient)
	lawtest.Near(t, "t gradient", linear.Dot(gradient[:6], gradient), 0, 1e-3)
}

func TestRepeatedColumnsLeaveNuAlone(t *testing.T) {
	z := sample(StudentShocks(banded(2, 0.5), 5), 2, 3000)
	repeated := linear.Matrix{z[0], z[0], z[1]}
	r, singular := linear.Repair(linear.Correlation(repeated))
	want := NewSpread(z, linear.Correlation(z), false).FitNu()
	lawtest.Near(t, "ν of the sample", want, 5, 0.6)
	lawtest.Near(t, "ν with a repeat", NewSpread(repeated, r, singular).FitNu(), want, 1e-3)
	scores := Scores(repeated)
	lawtest.Near(t, "the copula's ν", FitStudent(scores, FitGaussian(scores), 8).Nu, 5, 1.2)
}

// The truth has next to no negative mass: with more, draws come from the positive part and the likelihood leans outward.
func TestGramCharlierCopulaIsRecovered(t *testing.T) {
	truth := Shape{R: banded(2, 0.3), Margins: []law.Hermite{quartic(-0.02, 0.015), quartic(0.01, 0.015)}}
	scores := Scores(sample(truth.Scores(), 2, 36000))
	gaussian := FitGaussian(scores)
	var fitter GramCharlierFitter
	c, converged := fitter.Fit(scores, gaussian)
	if !converged || c.LogLikelihood < gaussian.LogLikelihood+5 {
		t.Fatalf("converged %v at %v, against the Gaussian %v", converged, c.LogLikelihood, gaussian.LogLikelihood)
	}
	lawtest.Near(t, "ρ", c.R[0][1], 0.3, 0.03)
	for i, margin := range c.Margins {
		lawtest.Near(t, "d₃", margin.D(3), truth.Margins[i].D(3), 0.025)
		lawtest.Near(t, "d₄", margin.D(4), truth.Margins[i].D(4), 0.008)
	}
	sum := 0.0
	for day := range scores.Columns() {
		sum += math.Log(c.CopulaDensity([]float64{fitter.uniforms[0][day], fitter.uniforms[1][day]}))
	}
	lawtest.Near(t, "likelihood by the density", c.LogLikelihood, sum, 1e-5)
}

func TestGramCharlierGradient(t *testing.T) {
	scores := Scores(sample(Shape{R: banded(3, 0.2)}.Scores(), 3, 200))
	var fitter GramCharlierFitter
	fitter.Fit(scores, FitGaussian(scores))
	checkGradient(t, fitter.objective, []float64{0.2, 0.1, 0.15, 0.3, 0.2, 0.2, -0.1, 0.4, 0.1})
}

func TestMarginsKeepTheirFloor(t *testing.T) {
	for _, k := range []float64{leastKurtosis, 0.5, 2.4, mostKurtosis} {
		d3, _ := edge(k)
		lawtest.Near(t, "floor", quartic(marginShare*d3, marginShare*k/24).Floor(), 0.05, 1e-9)
	}
}

func TestCopulaCDFMatchesDensityAndDraws(t *testing.T) {
	s := Shape{R: banded(2, 0.25), Margins: []law.Hermite{quartic(-0.02, 0.02), quartic(0.01, 0.015)}}
	const days, h = 40000, 1e-4
	scores := sample(s.Scores(), 2, days)
	for _, at := range [][]float64{{0.05, 0.05}, {0.3, 0.8}, {0.5, 0.5}} {
		u, v := at[0], at[1]
		mixed := (s.CopulaCDF(u+h, v+h) - s.CopulaCDF(u+h, v-h) - s.CopulaCDF(u-h, v+h) + s.CopulaCDF(u-h, v-h)) / (4 * h * h)
		lawtest.Near(t, "density", s.CopulaDensity(at), mixed, 1e-4)
		lawtest.Near(t, "margin", s.CopulaCDF(u, 1-1e-12), u, 1e-9)
		x, y, count := law.Normal{}.Quantile(u), law.Normal{}.Quantile(v), 0.0
		for day := range days {
			if scores[0][day] <= x && scores[1][day] <= y {
				count++
			}
		}
		want := s.CopulaCDF(u, v)
		lawtest.Near(t, "share of draws", count/days, want, 3.5*math.Sqrt(want/days))
	}
}

// Engle and Sheppard's forecast: the gap to the mean shrinks by A + B each day, and is whole on the first.
func TestDCCRevertsFromTheDayAfterTheSample(t *testing.T) {
	d := DCC{A: 0.1, B: 0.7, Mean: linear.Matrix{{1, 0.2}, {0.2, 1}}}
	for days, want := range []float64{0.7, 0.6, 0.52} {
		lawtest.Near(t, "correlation", d.Ahead(linear.Matrix{{1, 0.7}, {0.7, 1}}, days)[0][1], want, 1e-12)
	}
}
