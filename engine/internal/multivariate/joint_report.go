package multivariate

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

func (j *joint) describe(r *Report, best maximum) {
	r.LogLikelihood, r.Parameters = best.logLikelihood, len(best.x)
	if normal := j.f.jointOf(dependence.Normal); normal != j {
		if simpler, err := normal.kept.refitted(j.f, normal.maximise); err == nil {
			r.against("the multivariate normal", simpler.logLikelihood, len(best.x)-len(simpler.x))
		}
	}
	errors := j.standardErrors(best.x, len(best.x))
	if n := len(j.units); errors == nil {
		r.Reason = "The likelihood has no clear peak in the shape, so the standard errors take the shape as given."
		errors = j.standardErrors(best.x, n*j.each+dependence.Pairs(n))
	}
	if errors == nil {
		r.Reason = "The likelihood is flat in some direction, so there are no standard errors."
	}
	next := 0
	fill := func(params []model.Param) (named []Estimate) {
		for _, p := range params {
			e := Estimate{Param: p, Error: math.NaN()}
			if errors != nil && errors[next] > 0 {
				e.Error = errors[next]
			}
			named, next = append(named, e), next+1
		}
		return named
	}
	shared, assets := j.named(best.x)
	r.Params = fill(shared)
	for i, params := range assets {
		r.Assets[i] = fill(params)
	}
}

// named returns the parameters at some coordinates: those that the assets share, and each asset's own.
func (j *joint) named(x []float64) (shared []model.Param, assets [][]model.Param) {
	shape := j.shape(x)
	if len(shape.R) == 2 {
		shared = append(shared, model.Param{Name: "rho", Value: shape.R[0][1]})
	}
	if shape.Nu > 0 {
		shared = append(shared, model.Param{Name: "nu", Value: shape.Nu})
	}
	assets = make([][]model.Param, len(shape.R))
	for i := range assets {
		params := j.filter(x, i).Estimates()
		for _, p := range j.f.spec.FilterOf(model.Normal).Free() {
			assets[i] = append(assets[i], model.Param{Name: p.String(), Value: params[p]})
		}
		if shape.Margins != nil {
			assets[i] = append(assets[i], model.HermiteParams(shape.Margins[i], evenTerms...)...)
		}
	}
	return shared, assets
}

func (j *joint) values(x []float64) (values []float64) {
	shared, assets := j.named(x)
	for _, params := range append([][]model.Param{shared}, assets...) {
		for _, p := range params {
			values = append(values, p.Value)
		}
	}
	return values
}

// standardErrors carries the inverse Hessian over to the named parameters by the delta method. Only the first count
// coordinates move, less those that rest on a bound. It returns nil if the Hessian is not positive definite.
func (j *joint) standardErrors(x []float64, count int) []float64 {
	var free []int
	for k, at := range x[:count] {
		if at > j.search.Lower[k] && at < j.search.Upper[k] {
			free = append(free, k)
		}
	}
	var hessian []float64
	var jacobian linear.Matrix
	for _, k := range free {
		row := j.hessianRow(x, k)
		for _, l := range free {
			hessian = append(hessian, row[l])
		}
		below, above := j.around(x, k, 1e-5)
		rise := j.values(above)
		linear.AddScaled(rise, -1, j.values(below))
		jacobian = append(jacobian, linear.Scaled(rise, 1/(above[k]-below[k])))
	}
	if linear.Cholesky(hessian, len(free), 0) < len(free) {
		return nil
	}
	var errors []float64
	for _, slopes := range jacobian.Transpose() {
		linear.SolveLower(hessian, slopes)
		errors = append(errors, math.Sqrt(linear.Dot(slopes, slopes)))
	}
	return errors
}
