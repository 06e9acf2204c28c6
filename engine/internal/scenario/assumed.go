package scenario

import (
	"math"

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
	for i, assumed := range d.Assume {
		if assumed {
			d.assumed[i] = append(d.assumed[i][:0], make([]float64, count)...)
		}
	}
	n, earlier := d.window(), make([]int, count)
	for _, days := range d.days {
		for k, day := range days[:count] {
			earlier[k] = (day + (assumedLags*lagStep)*n - (d.lags[k]+1)*lagStep) % n
		}
		for i, f := range d.Factors {
			if d.Assume[i] {
				f.Under[d.Filter].stepAssumed(d.assumed[i], days, earlier, f.Leverage())
			}
		}
	}
	return d.assumed
}

//go:noinline
func (s *Shocks) stepAssumed(totals []float64, days, earlier []int, leverage float64) {
	z, unit, meanSize := s.Z, 1/math.Sqrt(s.meanSquare), s.meanSize
	days, earlier = days[:len(totals)], earlier[:len(totals)]
	for k, total := range totals {
		totals[k] = kept*total + unit*assumedMove(leverage, z[days[k]], z[earlier[k]], meanSize)
	}
}
