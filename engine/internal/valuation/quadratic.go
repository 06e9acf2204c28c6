package valuation

import (
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// underNormal gives the exact law of a portfolio's expansion where the factors' shifts are loadings·Z, for independent
// standard normal Z. It turns the Z so that the profit is a + Σ(bᵢZᵢ + λᵢZᵢ²).
func (p *Portfolio) underNormal(loadings linear.Matrix) Valuation {
	e, rank := p.Expansion(), loadings.Columns()
	b, lambda := make([]float64, rank), make([]float64, rank)
	if len(e.Square) > 0 {
		image := linear.New(len(loadings), rank)
		for _, t := range e.Square {
			linear.AddScaled(image[t.I], t.Weight/2, loadings[t.J])
			linear.AddScaled(image[t.J], t.Weight/2, loadings[t.I])
		}
		spectrum := linear.Eigen(linear.Product(loadings.Transpose(), image))
		lambda, loadings = spectrum.Values, linear.Cross(loadings, spectrum.Vectors)
	}
	for _, t := range e.Linear {
		linear.AddScaled(b, t.Weight, loadings[t.I])
	}
	quadratic := law.NewQuadratic(e.Theta*p.Elapsed, b, lambda)
	var profit law.Law = quadratic
	if mean, deviation, _, _ := quadratic.Moments(); len(e.Square) == 0 && deviation > 0 {
		profit = law.Scale(law.Normal{}, mean, deviation)
	}
	return Valuation{Forecast: model.Forecast{Law: profit}, Slopes: func(confidences []float64) (all []Slopes) {
		for _, confidence := range confidences {
			first, second := quadratic.TailMoments(profit.Quantile(1 - confidence))
			all = append(all, Slopes{ES: p.meanLosses(loadings, first, second)})
		}
		return all
	}}
}

// meanLosses returns each instrument's, given the means of the Z and of their products.
func (p *Portfolio) meanLosses(loadings linear.Matrix, first, products []float64) []float64 {
	second := make(linear.Matrix, len(first))
	for i := range second {
		second[i] = products[i*len(first) : (i+1)*len(first)]
	}
	means, weighted := loadings.Apply(first), linear.Cross(loadings, second)
	losses := make([]float64, len(p.Instruments))
	for k, i := range p.Instruments {
		e := i.Expansion()
		losses[k] -= e.Theta * p.Elapsed
		for _, t := range e.Linear {
			losses[k] -= t.Weight * means[t.I]
		}
		for _, t := range e.Square {
			losses[k] -= t.Weight * linear.Dot(weighted[t.I], loadings[t.J])
		}
	}
	return losses
}
