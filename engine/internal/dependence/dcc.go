package dependence

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// MostFullAssets is the size up to which each day's correlation matrix is factored.
// Above it, DCC is fitted by the composite likelihood of neighbouring pairs.
const MostFullAssets = 10

// DCC is Engle's dynamic conditional correlation: Qₜ = (1 − A − B)·Mean + A·zₜ₋₁zₜ₋₁′ + B·Qₜ₋₁, from Q₁ = Mean,
// and Rₜ is Qₜ scaled to a unit diagonal.
type DCC struct {
	A, B float64
	Mean linear.Matrix
}

// step moves the lower triangle of q on by day t.
func (d DCC) step(q, z linear.Matrix, t int, day []float64) {
	for i, row := range z {
		day[i] = row[t]
	}
	rest := 1 - d.A - d.B
	for i, row := range q {
		shock, mean := d.A*day[i], d.Mean[i][:i+1]
		for j, x := range day[:i+1] {
			row[j] = rest*mean[j] + shock*x + d.B*row[j]
		}
	}
}

// Walk shows visit the lower triangle of each day's Qₜ, and returns the Q of the day after the sample.
func (d DCC) Walk(z linear.Matrix, visit func(t int, q linear.Matrix)) linear.Matrix {
	q, day := d.Mean.Clone(), make([]float64, len(z))
	for t := range z.Columns() {
		visit(t, q)
		d.step(q, z, t, day)
	}
	return linear.Mirror(q)
}

// Next returns the Q of the day after the sample, as a weighted sum of the days that it still remembers.
func (d DCC) Next(z linear.Matrix) linear.Matrix {
	days := z.Columns()
	memory, weight, remembered := make([]float64, days), d.A, 0.0
	for ; days > 0 && weight > 1e-18; weight *= d.B {
		days--
		memory[days], remembered = weight, remembered+weight
	}
	recent := make(linear.Matrix, len(z))
	for i, row := range z {
		recent[i] = row[days:]
	}
	q := weightedGram(recent, memory[days:])
	for i, row := range q {
		linear.AddScaled(row, 1-remembered, d.Mean[i])
	}
	return linear.Mirror(q)
}

// Ahead returns the correlation expected some days after next, as Q reverts to its mean.
func (d DCC) Ahead(next linear.Matrix, days int) linear.Matrix {
	kept := math.Pow(d.A+d.B, float64(days))
	q := linear.New(len(next), len(next))
	for i, row := range q {
		linear.AddScaled(row, kept, next[i])
		linear.AddScaled(row, 1-kept, d.Mean[i])
	}
	r, _ := linear.Repair(linear.UnitDiagonal(q))
	return r
}

// Spread measures each day against its own correlation. Its distances are NaN if one is not positive definite.
func (d DCC) Spread(z linear.Matrix) Spread {
	n := len(z)
	s := Spread{assets: n, distances: make([]float64, z.Columns())}
	factor, white, determinants := make([]float64, n*n), make([]float64, n), numeric.NewLogProduct()
	d.Walk(z, func(t int, q linear.Matrix) {
		for i, row := range q {
			for j, x := range row[:i+1] {
				factor[i*n+j] = x
			}
			white[i] = z[i][t] * math.Sqrt(row[i])
		}
		if linear.Cholesky(factor, n, 0) < n {
			s.distances[t] = math.NaN()
			return
		}
		linear.SolveLower(factor, white)
		for i, x := range white {
			s.distances[t] += x * x
			determinants = determinants.Times(factor[i*n+i] * factor[i*n+i] / q[i][i])
		}
	})
	s.logRoots = determinants.Log() / 2
	return s
}

// pairCost is the negated normal log-likelihood of two assets, less a constant.
func (d DCC) pairCost(first, second []float64, mean float64) float64 {
	rest := 1 - d.A - d.B
	qx, qy, qxy := 1.0, 1.0, mean
	distances, determinants := 0.0, numeric.NewLogProduct()
	second = second[:len(first)]
	for t, x := range first {
		y := second[t]
		rho := qxy / math.Sqrt(qx*qy)
		determinant := 1 - rho*rho
		distances += (x*x - 2*rho*x*y + y*y) / determinant
		determinants = determinants.Times(determinant)
		qx, qy, qxy = rest+d.A*x*x+d.B*qx, rest+d.A*y*y+d.B*qy, rest*mean+d.A*x*y+d.B*qxy
	}
	return (distances + determinants.Log()) / 2
}

// DCCFitter estimates A and B by the normal likelihood, each time from where it last ended.
type DCCFitter struct{ search *numeric.Search }

// The search runs over A and B/(1 − A), so that a box keeps A + B under 1.
var dccLower, dccUpper = []float64{0, 0}, []float64{0.5, 0.9995}

func dccAt(x []float64, mean linear.Matrix) DCC {
	return DCC{A: x[0], B: x[1] * (1 - x[0]), Mean: mean}
}

// Fit takes the sample's correlation as the mean. If that was singular, it goes by pairs whatever their number.
func (f *DCCFitter) Fit(z, mean linear.Matrix, singular bool) (d DCC, converged bool) {
	cost := func(x []float64) (sum float64) {
		d := dccAt(x, mean)
		if len(z) > 2 && len(z) <= MostFullAssets && !singular {
			return -d.Spread(z).Normal()
		}
		for i := 1; i < len(z); i++ {
			if math.Abs(mean[i][i-1]) < 1-1e-6 { // a repeated column says nothing
				sum += d.pairCost(z[i-1], z[i], mean[i][i-1])
			}
		}
		return sum
	}
	objective := numeric.Differenced(cost, dccLower, dccUpper)
	// With A at zero B has no slope, so a search that ended there must start afresh.
	if f.search == nil || f.search.X[0] == 0 || !f.search.Minimize(objective, 1e-4) {
		f.start(cost, float64(len(z)*z.Columns()))
		if !f.search.Minimize(objective, 1e-6) {
			return DCC{Mean: mean}, false
		}
	}
	if f.search.X[0] == 0 {
		return DCC{Mean: mean}, true
	}
	return dccAt(f.search.X, mean), true
}

func (f *DCCFitter) start(cost func([]float64) float64, size float64) {
	best, least := dccLower, math.Inf(1)
	for _, x := range [][]float64{{0.003, 0.99}, {0.01, 0.99}, {0.03, 0.98}, {0.01, 0.9}, {0.05, 0.9}, {0.05, 0.5}} {
		if value := cost(x); value < least {
			best, least = x, value
		}
	}
	f.search = numeric.NewSearch(best, dccLower, dccUpper)
	fading := 1 - best[1]*best[1]
	f.search.Curvature[0][0] = size / fading
	f.search.Curvature[1][1] = size * best[0] * best[0] / (fading * fading * fading)
}

// OnBound reports whether the estimates are at the edge of their range.
func (d DCC) OnBound() bool {
	return d.A == dccLower[0] || d.A == dccUpper[0] || d.B == 0 || d.B >= dccUpper[1]*(1-d.A)
}
