package multivariate

import (
	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// Rough times in WebAssembly, in seconds for each asset and day (or path) unless they say otherwise.
// They err on the slow side, and size work from its dimensions, never from a clock, so that a request is always treated alike.
const (
	filterSeconds   = 42e-9
	refitSeconds    = 150e-9
	coldRefits      = 12
	productSeconds  = 0.8e-9 // one multiplication and addition in a matrix product
	drawSeconds     = 60e-9
	dynamicSeconds  = 1.5e-6
	forecastSeconds = 40e-6  // one model's law and figures
	tableSeconds    = 400e-6 // one asset's table of quantiles
)

// CostOf estimates the work of the multivariate models among those named.
func CostOf(models []string, spec Spec, assets, window, horizon int) (c model.Cost) {
	n, cells := float64(assets), float64(assets*window)
	panels := map[bool]bool{}
	for _, name := range models {
		e := entryOf(name)
		if e == nil || e.oneDay && horizon > 1 {
			continue
		}
		c.Forecast += forecastSeconds
		c.Refit += cells * (e.refit + n*productSeconds)
		if spec.Estimation == Jointly {
			c.Refit += cells * e.jointRefit
		}
		if Simulates(name, horizon) {
			c.Path += n * float64(horizon) * (drawSeconds + n*productSeconds/2)
			c.Refit += n * tableSeconds
		}
		panels[e.copula] = true
	}
	for range panels {
		fits := cells * refitSeconds * spec.Filter.Model().Slowdown
		if spec.Filter.Mean == filter.ARMA11 {
			fits *= 3
		}
		c.Forecast += cells * filterSeconds
		c.Refit += fits + cells*n*productSeconds/2
		c.Start += coldRefits * fits
		if spec.Dynamic {
			c.Forecast += cells * n * productSeconds
			c.Refit += cells * (dynamicSeconds + 4*n*productSeconds)
			if assets <= dependence.MostFullAssets {
				c.Refit += cells * n * dynamicSeconds / 2
			}
		}
	}
	c.Start += 3 * c.Refit
	return c
}
