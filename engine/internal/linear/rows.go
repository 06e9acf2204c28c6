package linear

import "github.com/tailgauge/tailgauge/engine/internal/vector"

// Dot returns Σ x[i]·y[i] over the length of x.
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	if len(x) >= 8 {
		sum, x, y = dotEights(x, y), x[len(x)&^7:], y[len(x)&^7:]
	}
	for i, y := range y[:len(x)] {
		sum += x[i] * y
	}
	return sum
}

// The loops over eights are functions of their own: beside another loop, they would lose their registers.
//
//go:noinline
func dotEights(x, y []float64) float64 {
	xs := vector.Eights(x)
	ys := vector.Eights(y)
	var sum vector.Pair
	for i := range ys[:len(xs)] {
		sum = sum.Add(xs[i].Dot(&ys[i]))
	}
	return vector.Sum(sum)
}

// AddScaled adds scale·x to sum.
func AddScaled(sum []float64, scale float64, x []float64) {
	x = x[:len(sum)]
	addScaledEights(sum, vector.Both(scale), x)
	for i := len(sum) &^ 7; i < len(sum); i++ {
		sum[i] += scale * x[i]
	}
}

//go:noinline
func addScaledEights(sum []float64, scale vector.Pair, x []float64) {
	sums := vector.Eights(sum)
	xs := vector.Eights(x)
	for i := range xs[:len(sums)] {
		sums[i].Add(scale, &xs[i])
	}
}

// Rescale writes (x − origin)·factor for each x into out, which may be xs itself.
func Rescale(out, xs []float64, origin, factor float64) {
	out = out[:len(xs)]
	rescaleEights(out, xs, vector.Both(origin), vector.Both(factor))
	for i := len(xs) &^ 7; i < len(xs); i++ {
		out[i] = (xs[i] - origin) * factor
	}
}

//go:noinline
func rescaleEights(out, x []float64, origin, factor vector.Pair) {
	outs := vector.Eights(out)
	xs := vector.Eights(x)
	for i := range outs[:len(xs)] {
		o, x := &outs[i], &xs[i]
		o[0], o[1], o[2], o[3] = x[0].Sub(origin).Mul(factor), x[1].Sub(origin).Mul(factor), x[2].Sub(origin).Mul(factor), x[3].Sub(origin).Mul(factor)
	}
}

// Scale multiplies xs by a factor, in place.
func Scale(xs []float64, factor float64) { Rescale(xs, xs, 0, factor) }

// Fill sets every number to x.
func Fill(xs []float64, x float64) {
	if len(xs) > 0 {
		xs[0] = x
	}
	for done := 1; done < len(xs); done *= 2 {
		copy(xs[done:], xs[:done])
	}
}

// AddProducts adds x[i]·y[i] to each sum[i].
func AddProducts(sum, x, y []float64) { AddScaledProducts(sum, 1, x, y) }

// AddScaledProducts adds scale·x[i]·y[i] to each sum[i].
//
//go:noinline
func AddScaledProducts(sum []float64, scale float64, x, y []float64) {
	vector.Map(sum, x, y, func(sum, x, y []vector.Pair) {
		scale, x, y := vector.Both(scale), x[:len(sum)], y[:len(sum)]
		for i, s := range sum {
			sum[i] = s.Add(scale.Mul(x[i]).Mul(y[i]))
		}
	})
}

// Scaled returns factor·xs.
func Scaled(xs []float64, factor float64) []float64 {
	product := make([]float64, len(xs))
	AddScaled(product, factor, xs)
	return product
}

// Times returns each a[i]·b[i], with no negative zeros.
func Times(a, b []float64) []float64 {
	product := make([]float64, len(a))
	AddProducts(product, a, b)
	return product
}
