package multivariate

import (
	"cmp"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// newAdditive joins each asset's own Gram-Charlier law in the additive density.
func newAdditive(f *Fits) fitter {
	margin := model.GCMoments
	if f.spec.Estimation == ByLikelihood {
		margin = model.GCLikelihood
	}
	return f.stepwise(func(fitted *fit, l *correlation) error {
		margins, err := f.panelOf(margin)
		if err != nil {
			return err
		}
		shape, restore := dependence.Shape{R: l.tomorrow}, affine{}
		for _, shock := range margins.laws {
			scaled, _ := shock.(law.Scaled)
			hermite, _ := scaled.Base.(law.Hermite)
			shape.Margins = append(shape.Margins, hermite)
			restore.means, restore.scales = append(restore.means, scaled.Location), append(restore.scales, scaled.Scale)
		}
		fitted.failure = cmp.Or(fitted.failure, margins.stale)
		fitted.warnings = append(fitted.warnings, f.marginWarnings(margin))
		fitted.hold = fitted.ahead().after(restore).holdAdditive(shape)
		f.addMargins(fitted, shape, "", []int{3, 4, 5, 6, 7, 8}[:f.spec.Order-2]...)
		return nil
	})
}

func (a affine) holdAdditive(shape dependence.Shape) func(weights []float64) (holding, error) {
	return func(weights []float64) (holding, error) {
		projection := shape.Project(a.loadings(weights))
		return a.hold(weights, projection, projection.Slopes), nil
	}
}
