package model

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

// The single-series models that other code refers to.
const (
	Normal          = "normal"
	StudentT        = "student-t"
	EVT             = "evt"
	GCMoments       = "gc-mm"
	GCLikelihood    = "gc-ml"
	Historical      = "historical"
	PlainHistorical = "plain-historical"
	PlainNormal     = "plain-normal"
)

// entry is a row of the registry.
type entry struct {
	Info
	// shock is the law fitted jointly with the filter.
	shock filter.Shock
	// shape, if set, replaces that law by one fitted to the filter's residuals.
	shape func(*residuals) (shape, error)
	// family, if set, offers the law to those who give its parameters themselves.
	family *law.Family
	// plain models ignore the request's filter.
	plain bool
	// resampled models have no parameters of their own, so they follow the window even between refits.
	resampled bool
}

var registry = []entry{
	{Info: Info{Normal, "normal", "The bell curve. It usually understates large losses.", true, false}, family: law.NormalFamily},
	{Info: Info{StudentT, "Student t", "Symmetric, with fat tails whose weight is fitted.", true, false}, shock: filter.Student, family: law.StudentTFamily},
	{Info: Info{"skew-t", "skewed t", "Fat tails that may be heavier on one side.", true, false}, shock: filter.SkewStudent, family: law.SkewTFamily},
	{Info: Info{EVT, "extreme value", "A Pareto tail fitted to the largest losses alone.", true, false}, shape: paretoTail},
	{Info: Info{GCMoments, "Gram-Charlier, moments", "A bell curve bent to the sample's skewness and kurtosis.", true, false}, shape: byMoments},
	{Info: Info{GCLikelihood, "Gram-Charlier, maximum likelihood", "A bell curve bent to fit the whole sample best.", true, false}, shape: byLikelihood},
	{Info: Info{"gc-aic", "Gram-Charlier, order by AIC", "As many bends as the sample can pay for, up to order 8.", true, false}, shape: byAIC},
	{Info: Info{Historical, "historical", "Past shocks as they were, scaled by the volatility filter.", true, false}, shape: resampled, resampled: true},
	{
		Info:  Info{PlainHistorical, "plain historical", "A percentile of past changes, with no filter.", true, false},
		shape: resampled, resampled: true, plain: true,
	},
	{Info: Info{PlainNormal, "plain normal", "A bell curve with the sample's mean and deviation, as a spreadsheet gives it.", true, false}, plain: true},
	{Info: Info{"edgeworth-sargan", "Edgeworth-Sargan", "A symmetric expansion of the bell curve in even terms up to 8.", false, false}, shape: edgeworthSargan},
	{Info: Info{"gc-squared", "Gram-Charlier, squared", "A squared expansion, which cannot be negative.", false, false}, shape: squared},
	{Info: Info{"gc-positive", "Gram-Charlier, positive", "A symmetric sum of squared terms, which cannot be negative.", false, false}, shape: positive},
	{Info: Info{"cornish-fisher", "Cornish-Fisher", "Normal quantiles corrected for skewness and kurtosis: modified VaR.", false, false}, shape: cornishFisher},
}

// Catalogue lists the single-series models.
func Catalogue() []Info {
	list := make([]Info, len(registry))
	for i := range registry {
		list[i] = registry[i].Info
	}
	return list
}

// Families lists the laws that the registry offers by themselves.
func Families() (families []*law.Family) {
	for _, e := range registry {
		if e.family != nil {
			families = append(families, e.family)
		}
	}
	return families
}

// Names lists the models of a catalogue: all of them, or only the defaults.
func Names(catalogue []Info, onlyDefaults bool) []string {
	var names []string
	for _, info := range catalogue {
		if info.Default || !onlyDefaults {
			names = append(names, info.Name)
		}
	}
	return names
}

func indexOf(name string) int {
	return slices.IndexFunc(registry, func(e entry) bool { return e.Name == name })
}

// Has reports whether name is a single-series model.
func Has(name string) bool { return indexOf(name) >= 0 }

// Spec holds the settings of the single-series models.
type Spec struct {
	// Filter names the mean and volatility; each model sets its Shock.
	Filter    filter.Spec
	Order     int
	TailShare float64
	// Quantile is the rule for the VaR of the historical models.
	Quantile string
}

// FilterOf returns the filter that a model is fitted with. For a name not in the registry it is the Gaussian one.
func (s Spec) FilterOf(name string) filter.Spec {
	spec := s.Filter
	if i := indexOf(name); i >= 0 {
		spec.Shock = registry[i].shock
		if registry[i].plain {
			return filter.Spec{Mean: filter.ConstantMean, Volatility: filter.ConstantVolatility}
		}
	}
	return spec
}

// Labelled returns models with their names for people, which say when they are filtered: "GARCH, skewed t".
// The registries write a label as it stands within a sentence.
func (s Spec) Labelled(catalogue []Info) []Info {
	for i, info := range catalogue {
		if prefix := s.FilterOf(info.Name).Model().Label; prefix != "" {
			info.Label = prefix + ", " + info.Label
		}
		catalogue[i].Label = strings.ToUpper(info.Label[:1]) + info.Label[1:]
	}
	return catalogue
}

// Find returns a model that is known to be in a catalogue.
func Find(catalogue []Info, name string) Info {
	return catalogue[slices.IndexFunc(catalogue, func(info Info) bool { return info.Name == name })]
}
