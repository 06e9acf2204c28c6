package filter

import "math"

// informationDays is about how many days the information matrix is summed over; it only guides the first steps.
const informationDays = 48

// information fills curvature with an estimate of the expected Hessian, Σ ∂σ²∂σ²′/(2σ⁴) + ∂ε∂ε′/σ², at the
// coordinates of the last evaluation. Starting from it, a search needs a third of the steps.
func (l *likelihood) information(b *box, x, curvature []float64) {
	c := b.scatter(x)
	p := b.params(&c)
	size, n := len(x), len(l.days)
	stride := max(n/informationDays, 1)
	ofVariance := 0.5
	if b.spec.Shock != Gaussian {
		ofVariance *= p[Nu] / (p[Nu] + 3)
	}
	clear(curvature)
	beta, theta := p[Beta], p[Theta]
	// The variance's slopes in the mean's parameters are small, and left out.
	eMu, ePhi, eTheta := -1.0, 0.0, 0.0
	hOmega, hEven, hOdd, hBeta := 1.0, 1.0, 0.0, 1.0
	for start := 0; start < n; start += stride {
		stretch := l.days[start:min(start+stride, n)]
		for t := range stretch {
			d := &stretch[t]
			e := d.shock
			eMu, ePhi, eTheta = p[Phi]-1-theta*eMu, p[Mu]-d.value-theta*ePhi, -e-theta*eTheta
			hOmega, hEven, hOdd, hBeta = 1+beta*hOmega, e*e+beta*hEven, e*math.Abs(e)+beta*hOdd, d.variance+beta*hBeta
		}
		h := l.days[min(start+stride, n-1)].variance
		mean, variance := Params{Mu: eMu, Phi: ePhi, Theta: eTheta}, Params{Omega: hOmega, Alpha: hEven, Gamma: (hEven - hOdd) / 2, Beta: hBeta}
		b.chain(&c, &p, &variance)
		for i, row := range b.free {
			meanWeight, varianceWeight := mean[row]/h, ofVariance*variance[row]/(h*h)
			for j, column := range b.free[:i+1] {
				curvature[i*size+j] += meanWeight*mean[column] + varianceWeight*variance[column]
			}
		}
	}
	// Each diagonal gains a little, since ϕ = −θ and α = 0 leave a direction with no information at all.
	extra := Params{Mu: 1e-4, Phi: 0.01, Theta: 0.01, Omega: 1e-4, Alpha: 0.01, Gamma: 0.01, Beta: 0.01, Nu: 2.5, Skew: 1}
	for i, row := range b.free {
		for j := range i + 1 {
			curvature[i*size+j] *= float64(stride)
			curvature[j*size+i] = curvature[i*size+j]
		}
		curvature[i*size+i] = 1.002*curvature[i*size+i] + extra[row]*float64(n)
	}
}
