package filter

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// informationDays is about how many days the fast form sums the information over; it only guides the first steps.
const informationDays = 48

// padding is added to the diagonal for each day, since ϕ = −θ and α = 0 leave a direction with no information at all.
var padding = Params{Mu: 1e-4, Phi: 0.01, Theta: 0.01, Omega: 1e-4, Alpha: 0.01, Gamma: 0.01, Beta: 0.01, Delta: 0.002, Nu: 2.5, Skew: 1}

// information fills curvature with an estimate of the expected Hessian, Σ ∂σ²∂σ²′/(2σ⁴) + ∂ε∂ε′/σ², at the
// last evaluation. Starting from it, a search needs a third of the steps.
func (l *likelihood) information(b *box, last *evaluation, curvature linear.Matrix) {
	ofVariance := 0.5
	if nu := last.params[Nu]; b.spec.Shock != Gaussian {
		ofVariance *= nu / (nu + 3)
	}
	for _, row := range curvature {
		clear(row)
	}
	if l.fused {
		l.fusedInformation(b, last, ofVariance, curvature)
	} else {
		l.tracedInformation(b, last, ofVariance, curvature)
	}
	for i, row := range b.free {
		for j := range i {
			curvature[j][i] = curvature[i][j]
		}
		curvature[i][i] = 1.002*curvature[i][i] + padding[row]*float64(len(l.values))
	}
}

// tracedInformation takes the slopes of any model by differences.
func (l *likelihood) tracedInformation(b *box, last *evaluation, ofVariance float64, curvature linear.Matrix) {
	const step = 1e-7
	t, size := &l.trace, len(b.free)
	shocks, variances := slices.Clone(t.shocks), slices.Clone(t.variances)
	ofShocks, ofVariances := linear.New(size, len(shocks)), linear.New(size, len(shocks))
	for i, p := range b.free {
		if p >= Nu {
			break
		}
		x := b.gather(&last.at, nil)
		x[i] += step
		b.setParams(&t.params, x)
		t.forward(l.volatility, l.values)
		for day, variance := range variances {
			ofShocks[i][day], ofVariances[i][day] = (t.shocks[day]-shocks[day])/(step*math.Sqrt(variance)), (t.variances[day]/variance-1)/step
		}
		for j := range i + 1 {
			curvature[i][j] = linear.Dot(ofShocks[i], ofShocks[j]) + ofVariance*linear.Dot(ofVariances[i], ofVariances[j])
		}
	}
}

// fusedInformation treats each lane as a series. The variance's slopes in the mean's parameters are small, and left out.
func (l *likelihood) fusedInformation(b *box, last *evaluation, ofVariance float64, curvature linear.Matrix) {
	one, stride := vector.Both(1), max(len(l.values)/informationDays, 1)
	s := tangents{eMu: vector.Both(-1), hOmega: one, hEven: one, hBeta: one}
	var mean, variance [2]Params
	for end := stride; end < len(l.days); end += stride {
		s.advance(l.days[end-stride:end], &last.params)
		mean[0][Mu], mean[1][Mu] = vector.Lanes(s.eMu)
		mean[0][Phi], mean[1][Phi] = vector.Lanes(s.ePhi)
		mean[0][Theta], mean[1][Theta] = vector.Lanes(s.eTheta)
		variance[0][Omega], variance[1][Omega] = vector.Lanes(s.hOmega)
		variance[0][Alpha], variance[1][Alpha] = vector.Lanes(s.hEven)
		variance[0][Gamma], variance[1][Gamma] = vector.Lanes(s.hEven.Sub(s.hOdd).Mul(vector.Both(0.5)))
		variance[0][Beta], variance[1][Beta] = vector.Lanes(s.hBeta)
		b.chain(&last.at, &last.params, &variance[0])
		b.chain(&last.at, &last.params, &variance[1])
		inverse := one.Div(l.days[end].variance)
		var slopes [paramCount]vector.Pair
		for i, row := range b.free {
			slopes[i] = vector.Of(mean[0][row]+variance[0][row], mean[1][row]+variance[1][row])
			weighted := slopes[i].Mul(inverse).Mul(vector.Both(float64(stride)))
			from := 0
			if row >= Omega {
				weighted, from = weighted.Mul(inverse).Mul(vector.Both(ofVariance)), b.meanTerms
			}
			for j := from; j <= i; j++ {
				curvature[i][j] += vector.Sum(weighted.Mul(slopes[j]))
			}
		}
	}
}

// tangents are the slopes of a day's ε and σ² in the terms of their recursions.
type tangents struct{ eMu, ePhi, eTheta, hOmega, hEven, hOdd, hBeta vector.Pair }

func (s *tangents) advance(days []day, p *Params) {
	mu, lessPhi, rho, beta, one := vector.Both(p[Mu]), vector.Both(p[Phi]-1), vector.Both(-p[Theta]), vector.Both(p[Beta]), vector.Both(1)
	eMu, ePhi, eTheta, hOmega, hEven, hOdd, hBeta := s.eMu, s.ePhi, s.eTheta, s.hOmega, s.hEven, s.hOdd, s.hBeta
	for t := range days {
		d := &days[t]
		e := d.shock
		eMu, ePhi, eTheta = lessPhi.Add(rho.Mul(eMu)), mu.Sub(d.value).Add(rho.Mul(ePhi)), rho.Mul(eTheta).Sub(e)
		hOmega, hEven, hOdd, hBeta = one.Add(beta.Mul(hOmega)), e.Mul(e).Add(beta.Mul(hEven)), e.Mul(e.Abs()).Add(beta.Mul(hOdd)), d.variance.Add(beta.Mul(hBeta))
	}
	*s = tangents{eMu, ePhi, eTheta, hOmega, hEven, hOdd, hBeta}
}
