package law

// HermiteByMoments estimates dₛ = mean(Heₛ(z))/s! for s from 3 to order (4, 6 or 8), on standardised values.
// It steps down to the highest even order that is a density; if order 4 is none, it multiplies d₃ and d₄
// by the largest factor that gives one. That factor is 1 where nothing was shrunk.
func HermiteByMoments(z []float64, order int) (h Hermite, factor float64) {
	var m3, m4, m5, m6, m7, m8 float64
	for _, x := range z {
		square := x * x
		third, fourth := square*x, square*square
		m3, m4, m5, m6 = m3+third, m4+fourth, m5+fourth*x, m6+fourth*square
		m7, m8 = m7+fourth*third, m8+fourth*fourth
	}
	n := float64(len(z))
	moments := [MaxOrder + 1]float64{1, 0, 1, m3 / n, m4 / n, m5 / n, m6 / n, m7 / n, m8 / n}
	c := make([]float64, order+1)
	c[0] = 1
	for s := 3; s <= order; s++ {
		for k, moment := range moments {
			c[s] += powers[s][k] * moment
		}
	}
	for ; order >= 4; order -= 2 {
		if h = (Hermite{c[:order+1]}); h.IsDensity() {
			return h, 1
		}
	}
	factor = 1 / (1 - h.Floor())
	c[3] *= factor
	c[4] *= factor
	return h, factor
}
