// Package multivariate fits the models that start from each factor: filters, their correlation, and a joint shape.
//
// A fit then draws scenarios for any holdings, or gives the closed form of linear ones.
package multivariate

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// The multivariate models that other code refers to.
const (
	Normal  = "mv-normal"
	Student = "mv-t"
)

// The ways of estimating.
const (
	ByMoments    = "moments"
	ByLikelihood = "ml"
	Jointly      = "joint"
)

// entry is a row of the registry.
type entry struct {
	model.Info
	// newFitter returns a function that fits the model to each window in turn.
	newFitter func(*Fits) fitter
	// joint is the family that a joint fit uses instead, for the models that have one.
	joint *dependence.Family
	// copula models take each asset's own marginal model, and always simulate.
	copula bool
	// oneDay models have no paths to simulate.
	oneDay bool
	// shapedByWeights models fit their shape anew to each set of weights.
	shapedByWeights bool
	// mostAssets, if set, is a limit below MostAssets.
	mostAssets int
	// refit is the cost of an estimate, and jointRefit that of a joint one, in seconds for each asset and day.
	refit, jointRefit float64
}

// fitter returns the fit to the forecaster's current window, or an error that says why there is none.
type fitter func() (*fit, error)

var registry = []entry{
	{
		Info:      info(Normal, "multivariate normal", "Each asset's own volatility, joined by a correlation matrix.", true),
		newFitter: newNormal, joint: new(dependence.Normal), jointRefit: 1e-6,
	},
	{
		Info:      info(Student, "multivariate t", "The same with one fat tail, so that assets fall together.", true),
		newFitter: newStudent, joint: new(dependence.Student), refit: 10e-9, jointRefit: 2e-6,
	},
	{
		Info:      info("snp", "SNP, three-step", "Volatilities and correlations, then an expansion fitted to the portfolio's shocks.", true),
		newFitter: newSNP, joint: new(dependence.EvenAdditive), oneDay: true, shapedByWeights: true, refit: 20e-9, jointRefit: 40e-6,
	},
	{
		Info:      info("gc-sum", "Gram-Charlier sum", "The exact law of a sum of independent fat-tailed components.", true),
		newFitter: newSum, refit: 20e-9,
	},
	{
		Info:      info("mgc", "multivariate Gram-Charlier", "One joint density with each asset's own skewness and kurtosis.", true),
		newFitter: newAdditive, oneDay: true, refit: 30e-9,
	},
	{
		Info:      info("copula-gaussian", "Gaussian copula", "Each asset's own law, linked as normal variables are.", false),
		newFitter: newGaussianCopula, copula: true, refit: 60e-9,
	},
	{
		Info:      info("copula-t", "Student t copula", "Each asset's own law, linked so that extremes come together.", false),
		newFitter: newStudentCopula, copula: true, refit: 4e-6,
	},
	{
		Info:      info("copula-gc", "Gram-Charlier copula", "Each asset's own law, linked by the multivariate Gram-Charlier density.", false),
		newFitter: newGramCharlierCopula, copula: true, mostAssets: 50, refit: 6e-6,
	},
}

func info(name, label, summary string, byDefault bool) model.Info {
	return model.Info{Name: name, Label: label, Summary: summary, Default: byDefault}
}

// Catalogue lists the multivariate models.
func Catalogue() []model.Info {
	list := make([]model.Info, len(registry))
	for i := range registry {
		list[i] = registry[i].Info
	}
	return list
}

// CatalogueBy is the catalogue under an estimation: a joint fit is not made in three steps.
func CatalogueBy(estimation string) []model.Info {
	list := Catalogue()
	if estimation == Jointly {
		for i := range list {
			list[i].Label = strings.Replace(list[i].Label, "three-step", "joint", 1)
		}
	}
	return list
}

// entryOf returns nil for a single-series model.
func entryOf(name string) *entry {
	if i := slices.IndexFunc(registry, func(e entry) bool { return e.Name == name }); i >= 0 {
		return &registry[i]
	}
	return nil
}

// Has reports whether name is a multivariate model.
func Has(name string) bool { return entryOf(name) != nil }

// Simulates reports whether name is a multivariate model that draws paths at that horizon.
func Simulates(name string, horizon int) bool {
	e := entryOf(name)
	return e != nil && (e.copula || horizon > 1 && !e.oneDay)
}

// ShapedByWeights reports whether name is a multivariate model that fits its shape anew to each set of weights.
func ShapedByWeights(name string) bool { return Has(name) && entryOf(name).shapedByWeights }
