package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// An implied volatility that has no history of its own moves with its underlying's shock u, with the size of that shock,
// and with the shock of an earlier day, which stands for what prices do not explain. docs/options.md has the evidence.
const (
	perShock                = -0.045 // times the leverage, and for the earlier day in full
	perSize, lessByLeverage = 0.03, 0.018
	assumedLags, lagStep    = 8, 7
	// kept is the share of the move so far that each step keeps.
	kept = 0.98
)

func assumedMove(leverage, u, unexplained, meanSize float64) float64 {
	return perShock*(leverage*u+unexplained) + (perSize-lessByLeverage*leverage)*(math.Abs(u)-meanSize)
}

// Assumption is an assumed volatility beside a row of drawn shocks.
type Assumption struct {
	Track    int
	Leverage float64
}

// step adds one period's moves. Paths are independent, so another's shock stands for what prices do not explain.
func (a Assumption) step(totals, shocks []float64) {
	u, _, _ := numeric.Standardise(shocks)
	meanSize := floats.Norm(u, 1) / float64(len(u))
	for k := range totals {
		totals[k] = kept*totals[k] + assumedMove(a.Leverage, u[k], u[(k+lagStep)%len(u)], meanSize)
	}
}

// assume returns the moves of the logarithm of a 30-day volatility, in the scenarios that were last picked.
func (d *FilteredDays) assume(count int) linear.Matrix {
	if d.assumed == nil {
		d.assumed = make(linear.Matrix, len(d.Factors))
	}
	for i, f := range d.Factors {
		if !d.Assume[i] {
			continue
		}
		s, leverage := &f.Under[d.Filter], f.Leverage()
		z, unit := s.Z, 1/math.Sqrt(s.meanSquare)
		n, meanSize := len(z), floats.Norm(z, 1)/float64(len(z))
		row := slices.Grow(d.assumed[i][:0], count)[:count]
		clear(row)
		for _, days := range d.days {
			for k, day := range days[:count] {
				earlier := (day + (assumedLags*lagStep)*n - (d.lags[k]+1)*lagStep) % n
				row[k] = kept*row[k] + unit*assumedMove(leverage, z[day], z[earlier], meanSize)
			}
		}
		d.assumed[i] = row
	}
	return d.assumed
}
