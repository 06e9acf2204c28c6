package filter

// Parametrisation lends a filter's box to fits of several series at once. It is meant for a series of unit variance.
type Parametrisation struct{ box box }

// NewParametrisation returns that of a filter.
func NewParametrisation(spec Spec) *Parametrisation { return &Parametrisation{newBox(spec)} }

// Bounds returns those of the coordinates, one for each free parameter.
func (c *Parametrisation) Bounds() (lower, upper []float64) { return c.box.lower, c.box.upper }

// Coordinates returns those of a filter.
func (c *Parametrisation) Coordinates(f Filter) []float64 { return c.box.coordinates(f.Params) }

// Filter returns the one at some coordinates.
func (c *Parametrisation) Filter(x []float64) Filter {
	f := Filter{volatility: c.box.volatility}
	c.box.setParams(&f.Params, x)
	return f
}

// Touched returns the bounds that some coordinates rest on.
func (c *Parametrisation) Touched(x []float64) Bounds { return c.box.touched(x) }

// Trial is a filter's run at some coordinates, as a search takes it: with any kink rounded.
type Trial struct {
	Path
	box    *box
	at     Params
	series []float64
	trace  trace
}

// Try runs the filter at coordinates x.
func (c *Parametrisation) Try(x, series []float64) *Trial {
	t := &Trial{box: &c.box, at: c.box.scatter(x), series: series}
	t.trace.prepare(c.box.spec, series)
	c.box.setParams(&t.trace.params, x)
	t.Next = t.trace.forward(c.box.volatility, series)
	t.Residuals, t.Deviations = t.trace.byShock, t.trace.byVariance
	copy(t.Residuals, t.trace.shocks)
	copy(t.Deviations, t.trace.variances)
	standardise(t.Residuals, t.Deviations)
	return t
}

// Slopes fills in the gradient of g(z) − Σ log σₜ, given the slopes of g in each residual. It uses up the path.
func (t *Trial) Slopes(gradient, inResiduals []float64) {
	for day, z := range t.Residuals {
		t.trace.byShock[day] = inResiduals[day] / t.Deviations[day]
		t.trace.byVariance[day] = -(inResiduals[day]*z + 1) / (2 * t.trace.variances[day])
	}
	var slopes Params
	t.trace.backward(t.box.volatility, t.series, &slopes)
	t.box.chain(&t.at, &t.trace.params, &slopes)
	t.box.gather(&slopes, gradient)
}
