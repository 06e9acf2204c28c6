package model

import (
	"fmt"
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// FarTail is the confidence above which a Hermite law, whose tail is Gaussian in the end, is not to be trusted.
const FarTail = 0.995

// hermiteTerms lists the free terms of each kind of fit: Edgeworth-Sargan, then orders 4, 6 and 8.
var hermiteTerms = [hermiteKinds][]int{{2, 4, 6, 8}, {3, 4}, {3, 4, 5, 6}, {3, 4, 5, 6, 7, 8}}

const (
	hermiteKinds = 4
	evenTerms    = 0
)

func kindOf(order int) int { return order/2 - 1 }

type hermiteResult struct {
	law.HermiteFit
	err  error
	done bool
}

func (r *residuals) hermite(kind int, z []float64) (law.HermiteFit, error) {
	result := &r.hermiteFits[kind]
	if !result.done {
		if r.hermiteFitters[kind] == nil {
			r.hermiteFitters[kind] = law.NewHermiteFitter(hermiteTerms[kind]...)
		}
		result.HermiteFit, result.err = r.hermiteFitters[kind].Fit(z)
		result.done = true
	}
	return result.HermiteFit, result.err
}

func byLikelihood(r *residuals) (shape, error) { return r.gramCharlier(r.settings.Order) }

func byAIC(r *residuals) (shape, error) {
	best, highest := 0, math.Inf(-1)
	for order := 4; order <= law.MaxOrder; order += 2 {
		fit, err := r.hermite(kindOf(order), r.standardised())
		if err != nil {
			return shape{}, err
		}
		if score := fit.Gain - float64(order); score > highest {
			best, highest = order, score
		}
	}
	return r.gramCharlier(best)
}

func (r *residuals) gramCharlier(order int) (shape, error) {
	s, err := r.hermiteShape(kindOf(order), r.standardised())
	if err == nil {
		s.law = r.restore(s.law)
	}
	return s, err
}

func edgeworthSargan(r *residuals) (shape, error) { return r.hermiteShape(evenTerms, r.raw()) }

func (r *residuals) hermiteShape(kind int, z []float64) (shape, error) {
	fit, err := r.hermite(kind, z)
	if err != nil {
		return shape{}, err
	}
	terms := hermiteTerms[kind]
	s := shape{law: fit.Law, params: HermiteParams(fit.Law, terms...), warnings: HermiteWarnings("")}
	if fit.Constrained { // on the edge of the region, the usual errors do not hold
		s.warnings = HermiteWarnings("The best-fitting expansion would be negative in places, so the best true density was fitted instead.")
		return s, nil
	}
	s.errors = shapeErrors(z, s.params, 1e-4, func(x []float64) law.Law {
		d := make([]float64, law.MaxOrder+1)
		for i, term := range terms {
			d[term] = x[i]
		}
		return law.NewHermite(d)
	})
	return s, nil
}

func byMoments(r *residuals) (shape, error) {
	asked := r.settings.Order
	h, factor := law.HermiteByMoments(r.standardised(), asked)
	constraint := ""
	switch {
	case factor == 0:
		constraint = "The sample's tails are thinner than a normal's, which no Gram-Charlier density of order 4 can be, so the normal is used."
	case factor < 1:
		constraint = fmt.Sprintf("The sample's skewness and kurtosis lie outside what a Gram-Charlier density can hold, "+
			"so they were shrunk to %.0f%% of their size. The far tail may be understated: compare evt.", math.Floor(100*factor))
	case h.Order() < asked:
		constraint = fmt.Sprintf("The moment estimates of order %d are negative in places, so order %d is used.", asked, h.Order())
	}
	return shape{law: r.restore(h), params: HermiteParams(h, hermiteTerms[kindOf(h.Order())]...), warnings: HermiteWarnings(constraint)}, nil
}

func squared(r *residuals) (shape, error) {
	z := r.standardised()
	start, err := r.hermite(kindOf(4), z)
	if err != nil {
		return shape{}, err
	}
	d3, d4, err := law.FitSquared(z, start.Law)
	params := []Param{{"d3", d3}, {"d4", d4}}
	return shape{
		law: r.restore(law.Squared(d3, d4)), params: params, warnings: HermiteWarnings(""),
		errors: shapeErrors(z, params, 1e-4, func(x []float64) law.Law { return law.Squared(x[0], x[1]) }),
	}, err
}

func positive(r *residuals) (shape, error) {
	z := r.standardised()
	d2, d4, err := law.FitPositive(z)
	params := []Param{{"d2", d2}, {"d4", d4}}
	return shape{
		law: r.restore(law.Positive(d2, d4)), params: params, warnings: HermiteWarnings(""),
		errors: shapeErrors(z, params, 1e-3, func(x []float64) law.Law { return law.Positive(x[0], x[1]) }),
	}, err
}

func cornishFisher(r *residuals) (shape, error) {
	var skewness, kurtosis float64
	z := r.standardised()
	for _, x := range z {
		skewness += x * x * x
		kurtosis += x * x * x * x
	}
	skewness, kurtosis = skewness/float64(len(z)), kurtosis/float64(len(z))
	l, monotone := law.NewCornishFisher(skewness, kurtosis-3)
	if !monotone {
		return shape{}, undefined(fmt.Sprintf("with skewness %.2f and kurtosis %.2f the Cornish-Fisher expansion is not monotone, "+
			"so it is no quantile function: use skew-t or evt", skewness, kurtosis))
	}
	return shape{law: r.restore(l), params: []Param{{"skewness", skewness}, {"kurtosis", kurtosis}}}, nil
}

// HermiteParams names the given coefficients d2 to d8.
func HermiteParams(h law.Hermite, terms ...int) []Param {
	params := make([]Param, len(terms))
	for i, s := range terms {
		params[i] = Param{[...]string{2: "d2", "d3", "d4", "d5", "d6", "d7", "d8"}[s], h.D(s)}
	}
	return params
}

// HermiteWarnings gives the warnings of a Hermite law; constraint, unless empty, says how it was held to a density.
func HermiteWarnings(constraint string) func(confidence float64) []Warning {
	return func(confidence float64) (warnings []Warning) {
		if constraint != "" {
			warnings = append(warnings, Warning{Code: "constrained-density", Message: constraint})
		}
		if confidence > FarTail {
			warnings = append(warnings, fault.Warn("far-tail",
				"Above 99.5%% a Gram-Charlier tail thins out like a normal's and may understate the loss. Use the extreme-value model there."))
		}
		return warnings
	}
}

// shapeErrors gives the errors of parameters fitted to z by maximum likelihood. Steps shrink with the order of
// a coefficient, as its scale does.
func shapeErrors(z []float64, params []Param, step float64, family func([]float64) law.Law) func() ([]float64, []float64, bool) {
	return func() (plain, robust []float64, ok bool) {
		at, steps := make([]float64, len(params)), make([]float64, len(params))
		for i, p := range params {
			order := float64(p.Name[1] - '0')
			at[i], steps[i] = p.Value, step/math.Sqrt(math.Gamma(order+1))
		}
		return numeric.LikelihoodErrors(func(x []float64) []float64 { return logDensities(family(x), z) }, at, steps)
	}
}

func logDensities(l law.Law, z []float64) []float64 {
	logs := make([]float64, len(z))
	for t, x := range z {
		logs[t] = l.LogDensity(x)
	}
	return logs
}
