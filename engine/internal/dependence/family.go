package dependence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// Family is a set of shapes with coordinates in a box, for a fit that moves the residuals too.
// The coordinates of the correlation come first.
type Family int

// The families. EvenAdditive is the additive density with even terms to order 8.
const (
	Normal Family = iota
	Student
	EvenAdditive
)

// Box returns the coordinates of a start near the normal law with correlation r, and their bounds.
// The smaller the departure, the nearer the start, and the likelier an additive density is positive on every day.
func (f Family) Box(r linear.Matrix, departure float64) (start, lower, upper []float64) {
	start = coordinatesOf(r)
	switch f {
	case Student:
		start = append(start, 1.0/8)
	case EvenAdditive:
		start = append(start, slices.Repeat([]float64{0, departure / 20, math.Sqrt(departure) / 20, math.Sqrt(departure) / 20}, len(r))...)
	case Normal:
	}
	lower, upper = slices.Repeat([]float64{-coordinateBound}, len(start)), slices.Repeat([]float64{coordinateBound}, len(start))
	if f == Student {
		lower[len(start)-1], upper[len(start)-1] = 1/MostNu, 1/LeastNu
	}
	return start, lower, upper
}

// At returns the shape of n assets at some coordinates.
func (f Family) At(x []float64, n int) Shape {
	s := Shape{R: metricAt(x, n).correlation()}
	switch f {
	case Student:
		s.Nu = nuAt(x[Pairs(n)])
	case EvenAdditive:
		for margin := range slices.Chunk(x[Pairs(n):], 4) {
			q := evenSeries(margin)
			s.Margins = append(s.Margins, law.NewHermite(q[:law.MaxOrder+1]))
		}
	case Normal:
	}
	return s
}

// evenSeries expands ((1 + x₀h₂ + x₁h₄)² + (x₂h₁ + x₃h₃)²)/(1 + ‖x‖²), where hₛ = Heₛ/√s!.
// Every even density of order 8 that is positive at zero has this form, so the margins are valid with no constraint.
func evenSeries(x []float64) (q series) {
	a2, a4, b1, b3 := x[0]/math.Sqrt2, x[1]/math.Sqrt(24), x[2], x[3]/math.Sqrt(6)
	norm := 1 + linear.Dot(x, x)
	q[2] = (2*a2 + 4*a2*a2 + 24*a2*a4 + 96*a4*a4 + b1*b1 + 6*b1*b3 + 18*b3*b3) / norm
	q[4] = (2*a4 + a2*a2 + 16*a2*a4 + 72*a4*a4 + 2*b1*b3 + 9*b3*b3) / norm
	q[6] = (2*a2*a4 + 16*a4*a4 + b3*b3) / norm
	q[8] = a4 * a4 / norm
	return q
}

// LogLikelihood returns that of the residuals z, with its slope in each of them, and fills in its gradient in x.
// It is −Inf, with no slopes, where the density is not positive on every day.
func (f Family) LogLikelihood(x []float64, z linear.Matrix, gradient []float64) (value float64, inZ linear.Matrix) {
	n, days := len(z), z.Columns()
	m := metricAt(x, n)
	pulls := linear.Product(m.inverse(), z)
	spread := Spread{assets: n, distances: columnDots(z, pulls), logRoots: float64(days) * m.logRoot}
	inZ = linear.New(n, days)
	weights, count := slices.Repeat([]float64{1}, days), float64(days)
	switch f {
	case Normal:
		value = spread.Normal()
	case Student:
		const h = 1e-5
		at := x[Pairs(n)]
		value, weights = spread.Student(1/at), spread.studentWeights(1/at)
		gradient[Pairs(n)] = (spread.Student(1/(at+h)) - spread.Student(1/(at-h))) / (2 * h)
	case EvenAdditive:
		if value, weights = m.evenLikelihood(x[Pairs(n):], gradient[Pairs(n):], z, pulls, inZ); weights == nil {
			return value, nil
		}
		count = floats.Sum(weights)
	}
	for i, row := range inZ {
		for t, pull := range pulls[i] {
			row[t] -= weights[t] * pull
		}
	}
	m.coordinateSlopes(gradient, x, pulls, weights, count)
	return value, inZ
}

// evenLikelihood leaves in inZ the slopes of all but the term φ_R, and returns that term's share of each day.
func (m metric) evenLikelihood(x, gradient []float64, z, pulls, inZ linear.Matrix) (value float64, shares []float64) {
	sums := make([]float64, z.Columns())
	for i, row := range z {
		q := evenSeries(x[4*i : 4*i+4])
		for t, v := range row {
			same, _, _ := q.at(v, law.MaxOrder)
			sums[t] += same
		}
	}
	value, shares, inverses := m.blend(z, pulls, sums)
	if shares == nil {
		return value, nil
	}
	for i, row := range z {
		margin, slopes := x[4*i:4*i+4], gradient[4*i:4*i+4]
		clear(slopes)
		norm := 1 + linear.Dot(margin, margin)
		for t, v := range row {
			h2, h3, h4 := (v*v-1)/math.Sqrt2, v*(v*v-3)/math.Sqrt(6), (v*v*(v*v-6)+3)/math.Sqrt(24)
			even, odd := 1+margin[0]*h2+margin[1]*h4, margin[2]*v+margin[3]*h3
			height, k := (even*even+odd*odd)/norm, 2*inverses[t]/norm
			slopes[0] += k * (even*h2 - height*margin[0])
			slopes[1] += k * (even*h4 - height*margin[1])
			slopes[2] += k * (odd*v - height*margin[2])
			slopes[3] += k * (odd*h3 - height*margin[3])
			rise := even*(margin[0]*math.Sqrt2*v+margin[1]*2*h3) + odd*(margin[2]+margin[3]*math.Sqrt(3)*h2)
			inZ[i][t] = k*rise - (1-shares[t])*v
		}
	}
	return value + Spread{assets: len(z), distances: columnDots(z, z)}.Normal(), shares
}
