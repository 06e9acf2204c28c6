package multivariate

import (
	"github.com/tailgauge/tailgauge/engine/internal/dependence"
)

// The limits of the multivariate models.
const (
	// MostAssets is the largest portfolio that they take.
	MostAssets = 1000
	// MostJointAssets is the largest that is fitted jointly.
	MostJointAssets = dependence.MostFreeAssets

	// mostCells bounds paths × assets, which are all held in memory; mostDraws bounds paths × assets × horizon.
	mostCells = 25_000_000
	mostDraws = 1_000_000_000
)

// MostPaths is the largest simulation of so many assets over that horizon.
func MostPaths(assets, horizon int) int { return min(mostCells, mostDraws/horizon) / assets }

// MostDynamicHorizon is the longest that so many assets are simulated under DCC, which keeps a matrix for each day.
func MostDynamicHorizon(assets int) int { return mostCells / (assets * assets) }
