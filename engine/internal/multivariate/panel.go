package multivariate

import (
	"fmt"
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// panel is every asset's filter, run over the window.
type panel struct {
	// model is the single-series model that each asset was fitted with.
	model   string
	filters []filter.Fit
	// z holds the residuals and deviations the σₜ, a row for each asset.
	z, deviations linear.Matrix
	// laws are those of each asset's z.
	laws []law.Law
	// means and scales are each asset's μ and σ for the period ahead.
	means, scales []float64
	// stale is set where some filter is the last good one, not this window's.
	stale error
}

func (p *panel) add(fit filter.Fit, path filter.Path, shock law.Law) {
	fit.Next = path.Next
	p.filters, p.laws = append(p.filters, fit), append(p.laws, shock)
	p.z, p.deviations = append(p.z, path.Residuals), append(p.deviations, path.Deviations)
	p.means, p.scales = append(p.means, path.Next.Mean), append(p.scales, math.Sqrt(path.Next.Variance))
}

// panelOf fits a single-series model to each asset. Models with one filter share its fit.
func (f *Fits) panelOf(name string) (*panel, error) {
	reserve(len(f.assets) * (f.to - f.from))
	p := &panel{model: name}
	for i, asset := range f.assets {
		detail, ok := asset.Detail(name)
		if !ok || detail.Failed {
			p.stale = failure(fmt.Sprintf("The series %q could not be fitted. %s", f.names[i], asset.Forecast(name).Reason))
		}
		if !ok {
			return nil, p.stale
		}
		p.add(detail.Fit, detail.Path, detail.Shock)
	}
	return p, nil
}

func (f *Fits) gaussianPanel() (*panel, error) {
	return f.gaussian.ofWindow(f, func() (*panel, error) { return f.panelOf(model.Normal) })
}

// logDeviations is Σ log σᵢₜ, by which the likelihood of the changes falls short of that of the residuals.
func (p *panel) logDeviations() (sum float64) {
	for _, row := range p.deviations {
		sum += sumOfLogs(row)
	}
	return sum
}

// affine says how tomorrow's changes follow from standardised shocks: means + scales × shocks.
type affine struct{ means, scales []float64 }

func (p *panel) ahead() affine { return affine{p.means, p.scales} }

// after composes it with an earlier map of the shocks.
func (a affine) after(first affine) affine {
	both := affine{linear.Times(a.scales, first.means), linear.Times(a.scales, first.scales)}
	linear.AddScaled(both.means, 1, a.means)
	return both
}

// loadings are aᵢ = wᵢσᵢ.
func (a affine) loadings(weights []float64) []float64 { return linear.Times(weights, a.scales) }

// hold takes the law of Σaᵢzᵢ and its slopes in the loadings, and returns the holding of the weights.
func (a affine) hold(weights []float64, centred law.Law, inLoadings slopes) holding {
	return holding{
		law: law.Scale(centred, linear.Dot(weights, a.means), 1),
		slopes: func(confidence float64) (ofVaR, ofES []float64) {
			ofVaR, ofES = inLoadings(confidence)
			return a.inWeights(ofVaR), a.inWeights(ofES)
		},
	}
}

func (a affine) inWeights(inLoadings []float64) []float64 {
	slopes := linear.Times(inLoadings, a.scales)
	linear.AddScaled(slopes, -1, a.means)
	return slopes
}

// holdShape is the holding whose law is m + √(a′Ra)·shape.
func (a affine) holdShape(weights []float64, r linear.Matrix, shape law.Law) holding {
	loadings := a.loadings(weights)
	pulled := r.Combine(loadings)
	deviation := math.Sqrt(linear.Dot(loadings, pulled))
	return a.hold(weights, law.Scale(shape, 0, deviation), func(confidence float64) (ofVaR, ofES []float64) {
		risk := law.RiskOf(shape, confidence)
		return linear.Scaled(pulled, risk.VaR/deviation), linear.Scaled(pulled, risk.ES/deviation)
	})
}
