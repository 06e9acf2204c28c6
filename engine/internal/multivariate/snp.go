package multivariate

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

var evenTerms = []int{2, 4, 6, 8}

// newSNP fits an Edgeworth-Sargan law to the portfolio's standardised shocks, so each set of weights has its own.
func newSNP(f *Fits) fitter {
	var kept estimate[law.HermiteFit]
	warm := law.NewHermiteFitter(evenTerms...)
	return f.stepwise(func(fitted *fit, l *correlation) error {
		fitted.hold = func(weights []float64) (held holding, err error) {
			estimated, fitter := new(estimate[law.HermiteFit]), law.NewHermiteFitter(evenTerms...)
			if slices.Equal(weights, f.weights) {
				estimated, fitter = &kept, warm
			}
			shape, err := estimated.refitted(f, func() (law.HermiteFit, error) {
				shocks, _ := fitted.standardShocks(weights, l)
				return fitter.Fit(shocks)
			})
			if err != nil {
				err = failure("The expansion of the portfolio's shocks could not be fitted. Use another model.")
			}
			if !estimated.known {
				return held, err
			}
			held = fitted.ahead().holdShape(weights, l.tomorrow, shape.Law)
			constraint := ""
			if shape.Constrained {
				constraint = "The best-fitting expansion would be negative in places, so the best true density was fitted instead."
			}
			held.params, held.warnings, held.failure = model.HermiteParams(shape.Law, evenTerms...), warnings{model.HermiteWarnings(constraint)}, err
			return held, nil
		}
		fitted.describe = func(r *Report) {
			shocks, deviations := fitted.standardShocks(f.weights, l)
			normal := -(linear.Dot(shocks, shocks)+float64(len(shocks))*math.Log(2*math.Pi))/2 - sumOfLogs(deviations)
			r.LogLikelihood, r.Parameters = normal+kept.value.Gain, r.Parameters+len(evenTerms)
			r.against("normal shocks to the portfolio", normal, len(evenTerms))
			r.Reason = "This likelihood is that of the portfolio's own series, so it cannot be set against a joint one."
		}
		return nil
	})
}

// standardShocks returns ηₜ = w′εₜ/√(aₜ′Rₜaₜ) and those divisors. Assets of no weight cost nothing.
func (p *panel) standardShocks(weights []float64, l *correlation) (shocks, deviations []float64) {
	var held []int
	var loadings, z linear.Matrix
	shocks = make([]float64, p.z.Columns())
	for i, weight := range weights {
		if weight != 0 {
			row := linear.Scaled(p.deviations[i], weight)
			held, loadings, z = append(held, i), append(loadings, row), append(z, p.z[i])
			linear.AddProducts(shocks, row, p.z[i])
		}
	}
	mean := l.mean.Among(held)
	deviations = make([]float64, len(shocks))
	if l.dcc == nil {
		for i, row := range mean { // a′Ra is twice the form of this triangle
			row[i] /= 2
			clear(row[i+1:])
		}
		for i, row := range linear.LowerProduct(mean, loadings) {
			linear.AddProducts(deviations, row, loadings[i])
		}
	} else {
		dcc, day := *l.dcc, make([]float64, len(held))
		dcc.Mean = mean
		dcc.Walk(z, func(t int, q linear.Matrix) {
			for i, row := range q {
				day[i] = loadings[i][t] / math.Sqrt(row[i])
				deviations[t] += day[i] * (linear.Dot(day[:i], row) + day[i]*row[i]/2)
			}
		})
	}
	for t, half := range deviations {
		deviations[t] = math.Sqrt(2 * half)
		shocks[t] /= deviations[t]
	}
	return shocks, deviations
}
