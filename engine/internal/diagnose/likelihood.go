package diagnose

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// LikelihoodRatio tests a model against a simpler one that it contains: twice the gain in log-likelihood is χ²(freedom).
func LikelihoodRatio(full, simpler float64, freedom int) Diagnostic {
	statistic := max(2*(full-simpler), 0)
	return judge(statistic, chiSquareTail(statistic, freedom),
		"The simpler model fits about as well.", "The fit is clearly better than the simpler model's.")
}

// Criteria returns Akaike's and Schwarz's criteria for k estimates from n observations.
func Criteria(logLikelihood float64, k, n int) (aic, bic float64) {
	return 2*float64(k) - 2*logLikelihood, float64(k)*math.Log(float64(n)) - 2*logLikelihood
}

// Estimates counts what a model takes from the data. A law fitted to re-centred and re-scaled residuals
// takes a location and a scale too, which add nothing only where the filter has fitted its own.
func Estimates(fit *model.Detail) int {
	count := len(fit.Params)
	if _, restored := fit.Shock.(law.Scaled); restored {
		for _, p := range []filter.Param{filter.Mu, filter.Omega} {
			if !slices.Contains(fit.Spec.Free(), p) {
				count++
			}
		}
	}
	return count
}

// Nested is a likelihood-ratio test against a simpler model, named in words.
type Nested struct {
	Against string
	Freedom int
	Diagnostic
}

// stepDown is a simpler mean or law.
type stepDown struct{ name, words string }

var simplerMeans = map[string]stepDown{
	filter.ARMA11:       {filter.AR1, "an AR(1) mean"},
	filter.AR1:          {filter.ConstantMean, "a constant mean"},
	filter.ConstantMean: {filter.ZeroMean, "a zero mean"},
}

func simplerLaws(fit *model.Detail) []stepDown {
	normal := stepDown{model.Normal, "the normal law"}
	switch fit.Shock.(type) {
	case law.Normal, *law.Empirical:
		return nil
	case law.SkewT:
		return []stepDown{normal, {model.StudentT, "the symmetric Student t"}}
	default:
		return []stepDown{normal}
	}
}

// NestedTests sets a fit against each model that is one step simpler in its law, its volatility or its mean.
// Filters are compared by the likelihood that they were fitted by.
func NestedTests(series *model.Series, fit *model.Detail, profits []float64) (tests []Nested) {
	for _, simpler := range simplerLaws(fit) {
		other, ok := series.Detail(simpler.name)
		if full := fit.LogLikelihood(); ok && numeric.Finite(full) {
			freedom := Estimates(fit) - Estimates(&other)
			tests = append(tests, Nested{simpler.words, freedom, LikelihoodRatio(full, other.Fit.LogLikelihood, freedom)})
		}
	}
	against := func(spec filter.Spec, words string) {
		if other, err := filter.NewFitter(spec).Fit(profits); err == nil {
			freedom := len(fit.Spec.Free()) - len(spec.Free())
			tests = append(tests, Nested{words, freedom, LikelihoodRatio(fit.Fit.LogLikelihood, other.LogLikelihood, freedom)})
		}
	}
	if simpler := fit.Spec.Model().Simpler; simpler != "" {
		spec := fit.Spec
		spec.Volatility = simpler
		against(spec, spec.Model().Words)
	}
	if simpler, ok := simplerMeans[fit.Spec.Mean]; ok {
		spec := fit.Spec
		spec.Mean = simpler.name
		against(spec, simpler.words)
	}
	return tests
}

// ARMATerms counts the autoregressive and moving-average terms of a filter.
func ARMATerms(spec filter.Spec) int {
	return len(slices.DeleteFunc(spec.Free(), func(p filter.Param) bool { return p != filter.Phi && p != filter.Theta }))
}
