package filter

// Chart lends a filter's box to fits of several series at once. It is meant for a series of unit variance.
type Chart struct{ box box }

// NewChart returns the chart of a filter.
func NewChart(spec Spec) *Chart { return &Chart{newBox(spec)} }

// Bounds returns those of the coordinates, one for each free parameter.
func (c *Chart) Bounds() (lower, upper []float64) { return c.box.lower, c.box.upper }

// Coordinates returns those of a fit.
func (c *Chart) Coordinates(p Params) []float64 { return c.box.coordinates(&p) }

// Params returns the parameters at some coordinates.
func (c *Chart) Params(x []float64) Params {
	all := c.box.scatter(x)
	return c.box.params(&all)
}

// Touched returns the bounds that some coordinates rest on.
func (c *Chart) Touched(x []float64) Bounds { return c.box.touched(x) }

// Times returns the parameters that do for a series times scale what p does for the series.
func (p *Params) Times(scale float64) Params {
	scaled := *p
	scaled[Mu] *= scale
	scaled[Omega] *= scale * scale
	return scaled
}
