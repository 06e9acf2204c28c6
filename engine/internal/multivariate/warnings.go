package multivariate

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	boundaryFit = "boundary-fit"
	// notableMass is the negative mass above which an additive density is warned of.
	notableMass = 0.001
)

// warner builds warnings on demand.
type warner = func(confidence float64) []fault.Warning

type warnings []warner

// at gathers them. Of several that share a code and a message, the first stands.
func (list warnings) at(confidence float64) (all []fault.Warning) {
	for _, warn := range list {
		for _, w := range warn(confidence) {
			if !slices.ContainsFunc(all, func(old fault.Warning) bool { return old.Code == w.Code && old.Message == w.Message }) {
				all = append(all, w)
			}
		}
	}
	return all
}

func always(w fault.Warning) warner {
	return func(float64) []fault.Warning { return []fault.Warning{w} }
}

// byAsset turns the assets' warnings into one for each code, which names the assets concerned.
func (f *Fits) byAsset(of func(asset int, confidence float64) []fault.Warning) warner {
	return func(confidence float64) (merged []fault.Warning) {
		names := map[string][]string{}
		for i, name := range f.names {
			for _, w := range of(i, confidence) {
				if names[w.Code] == nil {
					merged = append(merged, w)
				}
				names[w.Code] = append(names[w.Code], name)
			}
		}
		for k := range merged {
			w := &merged[k]
			switch concerned := names[w.Code]; {
			case w.Code == "far-tail":
			case len(concerned) == 1:
				w.Series, w.Message = concerned[0], concerned[0]+": "+w.Message
			default:
				w.Message = fmt.Sprintf("%s: %s Likewise for %s.", concerned[0], w.Message, fault.List(concerned[1:]))
			}
		}
		return merged
	}
}

func (f *Fits) filterWarnings(p *panel) warner {
	return f.byAsset(func(i int, _ float64) []fault.Warning { return model.FilterWarnings(&p.filters[i], p.z[i]) })
}

// marginWarnings are those of each asset's own model.
func (f *Fits) marginWarnings(name string) warner {
	return f.byAsset(func(i int, confidence float64) []fault.Warning {
		if warn := f.assets[i].Forecast(name).Warnings; warn != nil {
			return warn(confidence)
		}
		return nil
	})
}

func (f *Fits) repairWarning(r linear.Matrix) warner {
	days := f.to - f.from
	return func(float64) []fault.Warning {
		cause := "some series are combinations of the others"
		if len(r) >= days {
			cause = fmt.Sprintf("there are %d series and only %d observations", len(r), days)
		}
		for i, row := range r {
			if j := slices.IndexFunc(row[:i], func(rho float64) bool { return math.Abs(rho) > 1-1e-6 }); j >= 0 {
				cause = fmt.Sprintf("%q and %q move as one", f.names[j], f.names[i])
				break
			}
		}
		return []fault.Warning{fault.Warn("repaired-correlation",
			"The correlation matrix is singular, because %s. It was repaired, but some mixes of these assets look riskless, "+
				"and fat tails may be understated. Merge or drop series, or use a longer history.", cause)}
	}
}

func (fitted *fit) addNu(nu float64) {
	fitted.params = append(fitted.params, model.Param{Name: "nu", Value: nu})
	if nu == dependence.LeastNu || nu == dependence.MostNu {
		fitted.warnings = append(fitted.warnings, always(fault.Warn(boundaryFit,
			"The joint tail rests on a bound (nu = %g). It is the best that the model allows, but the data would take it further.", nu)))
	}
}

// addMargins reports the margins of an additive density, and the mass that it lacks.
func (f *Fits) addMargins(fitted *fit, shape dependence.Shape, prefix string, terms ...int) {
	fitted.assetParams = func(i int) []model.Param {
		params := model.HermiteParams(shape.Margins[i], terms...)
		for k := range params {
			if prefix != "" {
				params[k].Name = prefix + "D" + params[k].Name[1:]
			}
		}
		return params
	}
	fitted.negativeMass = sync.OnceValue(func() float64 { return shape.NegativeMass(numeric.Stream(f.simulation.Seed)) })
	fitted.warnings = append(fitted.warnings, func(float64) []fault.Warning {
		if mass := fitted.negativeMass(); mass > notableMass {
			return []fault.Warning{fault.Warn("negative-mass",
				"Under this much correlation the joint density is negative in places: it totals 100%% only as %.1f%% above zero less "+
					"%.1f%% below. So it is not a true law, and may understate the tail. Compare mv-t and copula-t.", 100+100*mass, 100*mass)}
		}
		return nil
	})
}
