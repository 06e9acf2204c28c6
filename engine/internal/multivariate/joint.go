package multivariate

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// joint fits the filters, the correlation and the shape together by maximum likelihood.
// Its coordinates are each asset's in turn, then the family's.
type joint struct {
	f       *Fits
	family  dependence.Family
	filters *filter.Parametrisation
	each    int // coordinates of one asset
	// window holds the changes divided by units, the deviations of the first window.
	window linear.Matrix
	units  []float64
	search *numeric.Search
	kept   estimate[maximum]
}

type maximum struct {
	x             []float64
	logLikelihood float64
}

func (f *Fits) jointOf(family dependence.Family) *joint {
	if f.joints[family] == nil {
		spec := f.spec.FilterOf(model.Normal)
		f.joints[family] = &joint{f: f, family: family, filters: filter.NewParametrisation(spec), each: len(spec.Free())}
	}
	return f.joints[family]
}

func (j *joint) fit() (*fit, error) {
	f := j.f
	best, stale := j.kept.refitted(f, j.maximise)
	if !j.kept.known {
		return nil, stale
	}
	p := &panel{model: model.Normal}
	for i, row := range f.changes {
		own := j.filter(best.x, i)
		p.add(filter.Fit{Filter: own, Bounds: j.filters.Touched(j.part(best.x, i))}, own.Run(row[f.from:f.to]), law.Normal{})
	}
	shape := j.shape(best.x)
	l := &correlation{mean: shape.R, tomorrow: shape.R, stale: stale}
	fitted := f.newFit(p, l)
	if shape.Margins == nil {
		fitted.makeElliptical(l, shape.Nu)
	} else {
		fitted.hold = p.ahead().holdAdditive(shape)
		fitted.warnings = append(fitted.warnings, model.HermiteWarnings(""))
		f.addMargins(fitted, shape, "", evenTerms...)
	}
	fitted.describe = func(r *Report) { j.describe(r, best) }
	return fitted, nil
}

func (j *joint) part(x []float64, asset int) []float64 { return x[asset*j.each : (asset+1)*j.each] }

// filter is an asset's, in the units of its changes.
func (j *joint) filter(x []float64, asset int) filter.Filter {
	return j.filters.Filter(j.part(x, asset)).Times(j.units[asset])
}

func (j *joint) shape(x []float64) dependence.Shape {
	return j.family.At(x[len(j.units)*j.each:], len(j.units))
}

func (j *joint) maximise() (maximum, error) {
	if j.search != nil {
		if j.standardise(); j.search.Minimize(j.objective, 1e-3) {
			return j.reached(), nil
		}
	}
	if err := j.start(); err != nil {
		return maximum{}, err
	}
	// The additive likelihood has a wall at every day where the density would vanish, and can take several rounds.
	for range 5 {
		if j.search.Minimize(j.objective, 1e-7) {
			return j.reached(), nil
		}
	}
	j.search = nil
	return maximum{}, failure("The joint fit did not converge. Use the stepwise fit, or fewer assets.")
}

func (j *joint) reached() maximum {
	return maximum{slices.Clone(j.search.X), -j.search.Value - float64(j.window.Columns())*sumOfLogs(j.units)}
}

func (j *joint) standardise() {
	j.window = j.window[:0]
	for i, row := range j.f.changes {
		row = row[j.f.from:j.f.to]
		if len(j.units) == i {
			_, deviation := numeric.MeanDeviation(row)
			j.units = append(j.units, deviation)
		}
		j.window = append(j.window, linear.Scaled(row, 1/j.units[i]))
	}
}

// start sets out from the stepwise fit. The fat-tailed families go by way of the joint normal one,
// so that they cannot end below the model that they are tested against.
func (j *joint) start() error {
	f := j.f
	p, err := f.gaussianPanel()
	if err != nil {
		return err
	}
	l, err := f.correlations.of(f, p.z)
	if err != nil || l.repaired {
		return cmp.Or[error](err, refusal("The joint fit needs a correlation matrix that is not singular. Drop the repeated series."))
	}
	j.standardise()
	var filters, lower, upper []float64
	for i, fit := range p.filters {
		low, high := j.filters.Bounds()
		filters = append(filters, j.filters.Coordinates(fit.Times(1/j.units[i]))...)
		lower, upper = append(lower, low...), append(upper, high...)
	}
	r := l.mean
	if normal := f.jointOf(dependence.Normal); normal != j {
		if best, err := normal.kept.refitted(f, normal.maximise); err == nil && slices.Equal(normal.units, j.units) {
			filters, r = best.x[:len(filters)], normal.shape(best.x).R
		}
	}
	least := math.Inf(1)
	for departure := 1.0; departure > 1e-30; departure /= 10 {
		shape, low, high := j.family.Box(r, departure)
		x := slices.Concat(filters, shape)
		value := j.objective(x, make([]float64, len(x)))
		if numeric.Finite(least) && value >= least {
			break
		}
		least, j.search = value, numeric.NewSearch(x, slices.Concat(lower, low), slices.Concat(upper, high))
	}
	j.guessCurvature()
	return nil
}

// guessCurvature starts the search from the Hessian's diagonal, as the coordinates differ in scale by thousands.
func (j *joint) guessCurvature() {
	for k := range j.search.X {
		if curvature := math.Abs(j.hessianRow(j.search.X, k)[k]); numeric.Finite(curvature) {
			j.search.Curvature[k][k] = max(curvature, 1)
		}
	}
}

// around returns two values of coordinate k on either side of x, inside the box.
func (j *joint) around(x []float64, k int, step float64) (below, above []float64) {
	below, above = slices.Clone(x), slices.Clone(x)
	step *= math.Abs(x[k]) + 0.01
	below[k], above[k] = max(x[k]-step, j.search.Lower[k]), min(x[k]+step, j.search.Upper[k])
	return below, above
}

func (j *joint) hessianRow(x []float64, k int) []float64 {
	below, above := j.around(x, k, 1e-4)
	row, lower := make([]float64, len(x)), make([]float64, len(x))
	sum := j.objective(above, row) + j.objective(below, lower)
	linear.AddScaled(row, -1, lower)
	return linear.Scaled(row, 1/(above[k]-below[k])+0*sum) // NaN beside a wall
}

// objective is the negated log-likelihood. The family gives its slope in each residual, and the filters carry that back.
func (j *joint) objective(x, gradient []float64) float64 {
	paths, z := make([]*filter.Trial, len(j.window)), make(linear.Matrix, len(j.window))
	for i, row := range j.window {
		paths[i] = j.filters.Try(j.part(x, i), row)
		z[i] = paths[i].Residuals
	}
	filters := len(z) * j.each
	value, inZ := j.family.LogLikelihood(x[filters:], z, gradient[filters:])
	if inZ == nil {
		return math.Inf(1)
	}
	for i, path := range paths {
		value -= sumOfLogs(path.Deviations)
		path.Slopes(j.part(gradient, i), inZ[i])
	}
	for k := range gradient {
		gradient[k] = -gradient[k]
	}
	return -value
}

func sumOfLogs(xs []float64) float64 {
	product := numeric.NewLogProduct()
	for _, x := range xs {
		product = product.Times(x)
	}
	return product.Log()
}
