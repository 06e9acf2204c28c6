package filter

import "math"

// Parametrisation lends a filter's box to fits of several series at once. It is meant for a series of unit variance.
type Parametrisation struct{ box box }

// NewParametrisation returns that of a filter.
func NewParametrisation(spec Spec) *Parametrisation { return &Parametrisation{newBox(spec)} }

// Bounds returns those of the coordinates, one for each free parameter.
func (c *Parametrisation) Bounds() (lower, upper []float64) { return c.box.lower, c.box.upper }

// Coordinates returns those of a fit.
func (c *Parametrisation) Coordinates(p Params) []float64 { return c.box.coordinates(&p) }

// Params returns the parameters at some coordinates.
func (c *Parametrisation) Params(x []float64) Params {
	all := c.box.scatter(x)
	return c.box.params(&all)
}

// Touched returns the bounds that some coordinates rest on.
func (c *Parametrisation) Touched(x []float64) Bounds { return c.box.touched(x) }

// Times returns the parameters that do for a series times scale what p does for the series.
func (p *Params) Times(scale float64) Params {
	scaled := *p
	scaled[Mu] *= scale
	scaled[Omega] *= scale * scale
	return scaled
}

// Slopes fills in the gradient, in the coordinates x, of g(z) − Σ log σₜ, given the run of the filter at x and the
// slopes of g in each residual. It goes back through the variances and then through the mean.
func (c *Parametrisation) Slopes(gradient, x, series []float64, path Path, inResiduals []float64) {
	at := c.box.scatter(x)
	p := c.box.params(&at)
	var slopes Params
	inShocks := make([]float64, len(series))
	later, squares := 0.0, 0.0 // the slope in the next day's variance, and Σε²
	for t := len(series) - 1; t >= 0; t-- {
		z, deviation := path.Residuals[t], path.Deviations[t]
		shock, variance := z*deviation, deviation*deviation
		downside := (shock - math.Abs(shock)) / 2
		inShocks[t] = inResiduals[t]/deviation + 2*later*(p[Alpha]*shock+p[Gamma]*downside)
		slopes[Alpha] += later * shock * shock
		slopes[Gamma] += later * downside * downside
		slopes[Beta] += later * variance
		later = p[Beta]*later - (inResiduals[t]*z+1)/(2*variance)
		slopes[Omega] += later
		squares += shock * shock
	}
	first := later / float64(len(series)) // the first variance rests on every shock
	slopes[Alpha] += first * squares
	slopes[Gamma] += first * squares / 2
	slopes[Beta] += first * squares
	first, later = 2*first*p.Persistence(), 0
	for t := len(series) - 1; t >= 0; t-- {
		shock := path.Residuals[t] * path.Deviations[t]
		slopes[Phi] -= later * (series[t] - p[Mu])
		slopes[Theta] -= later * shock
		slopes[Mu] += later * p[Phi]
		later = inShocks[t] + first*shock - p[Theta]*later
		slopes[Mu] -= later
	}
	c.box.chain(&at, &p, &slopes)
	c.box.gather(&slopes, gradient)
}
