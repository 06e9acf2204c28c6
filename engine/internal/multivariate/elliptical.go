package multivariate

import (
	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

func newNormal(f *Fits) fitter {
	return f.stepwise(func(fitted *fit, l *correlation) error {
		fitted.makeElliptical(l, 0)
		fitted.describe = func(r *Report) {
			if r.Reason = l.noLikelihood(); r.Reason == "" {
				r.LogLikelihood = l.spread(fitted.z).Normal() - fitted.logDeviations()
			}
		}
		return nil
	})
}

func newStudent(f *Fits) fitter {
	var kept estimate[float64]
	return f.stepwise(func(fitted *fit, l *correlation) error {
		nu, _ := kept.refitted(f, func() (float64, error) { return l.spread(fitted.z).FitNu(), nil })
		fitted.makeElliptical(l, nu)
		fitted.describe = func(r *Report) {
			if r.Reason = l.noLikelihood(); r.Reason == "" {
				spread, deviations := l.spread(fitted.z), fitted.logDeviations()
				r.LogLikelihood = spread.Student(nu) - deviations
				r.against("the multivariate normal", spread.Normal()-deviations, 1)
			}
		}
		return nil
	})
}

// makeElliptical gives a fit the normal law, or the t if nu is set. Any sum of the assets has that same shape.
func (fitted *fit) makeElliptical(l *correlation, nu float64) {
	var shape law.Law = law.Normal{}
	fitted.shocks = l.shocks(dependence.NormalShocks)
	if nu > 0 {
		shape = law.NewStudentT(nu)
		fitted.addNu(nu)
		fitted.shocks = l.shocks(func(r linear.Matrix) dependence.Shocks { return dependence.StudentShocks(r, nu) })
		fitted.sources = everyAsset(shape, len(fitted.z))
	}
	fitted.hold = func(weights []float64) (holding, error) {
		return fitted.ahead().holdShape(weights, l.tomorrow, shape), nil
	}
}

func everyAsset(l law.Law, assets int) []law.Law {
	laws := make([]law.Law, assets)
	for i := range laws {
		laws[i] = l
	}
	return laws
}

const singularReason = "With a singular correlation matrix there is no density, and so no likelihood."

// noLikelihood says why the joint likelihood cannot be given, if so.
func (l *correlation) noLikelihood() string {
	switch {
	case l.repaired:
		return singularReason
	case l.dcc != nil && !l.daily():
		return "The dynamic correlation of so many assets is fitted pair by pair, which gives no joint likelihood."
	default:
		return ""
	}
}
