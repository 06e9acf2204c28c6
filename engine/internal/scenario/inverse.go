package scenario

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

const (
	// scoreReach bounds the normal scores of a simulation; one draw in ten billion is cut back to it.
	scoreReach   = 6.5
	knotsPerCell = 16
	// The quick table has this many steps for each unit of score, out to quickReach.
	quickSteps = 64
	quickReach = 4
	// quickTolerance is how far, in bandwidths, the quick table may stray from the knots.
	quickTolerance = 5e-4
)

// inverse is x = F⁻¹(Φ(y)) as a broken line. Its knots are evenly spaced in x,
// so it keeps the steps that F⁻¹ takes across the gaps between outliers.
type inverse struct {
	knots []knot
	// quick has a line for each even step of y, which spares a search; its slope is NaN where no line will do.
	quick [2 * quickReach * quickSteps]struct{ x, slope float64 }
}

type knot struct{ y, x, slope float64 }

func (k *knot) at(y float64) float64 { return k.x + k.slope*(y-k.y) }

func (k *kernel) inverse() *inverse {
	v := &inverse{knots: k.knots()}
	const step = 1.0 / quickSteps
	ahead := v.knots
	walkTo := func(y float64) float64 {
		for len(ahead) > 1 && ahead[1].y <= y {
			ahead = ahead[1:]
		}
		return ahead[0].at(y)
	}
	end := walkTo(-quickReach)
	for i := range v.quick {
		y, start := float64(i)*step-quickReach, end
		early, late := walkTo(y+step/3), walkTo(y+2*step/3)
		end = walkTo(y + step)
		v.quick[i].x, v.quick[i].slope = start, end-start
		if limit := quickTolerance * k.bandwidth; math.Abs((2*start+end)/3-early) > limit || math.Abs((start+2*end)/3-late) > limit {
			v.quick[i].slope = math.NaN()
		}
	}
	return v
}

func (k *kernel) knots() []knot {
	knots := make([]knot, 1, len(k.cells)*knotsPerCell+1)
	knots[0] = knot{y: -scoreReach, x: k.centre}
	for c := range k.cells {
		for i := range knotsPerCell {
			d := float64(i)/knotsPerCell - 0.5
			cdf, _ := k.cells[c].evaluate(d)
			next := knot{y: law.Normal{}.Quantile(cdf), x: k.centre + k.bandwidth*(k.cells[c].at+d)}
			switch last := &knots[len(knots)-1]; {
			case next.y <= -scoreReach && len(knots) == 1:
				last.x = next.x
			case next.y > last.y+1e-10 && next.y < scoreReach:
				last.slope = (next.x - last.x) / (next.y - last.y)
				knots = append(knots, next)
			}
		}
	}
	return knots
}

func (v *inverse) at(y float64) float64 {
	knots := v.knots
	if y < knots[0].y {
		return knots[0].x
	}
	for len(knots) > 1 {
		if half := len(knots) / 2; knots[half].y <= y {
			knots = knots[half:]
		} else {
			knots = knots[:half]
		}
	}
	return knots[0].at(y)
}

// apply replaces each normal score by scale times its move.
func (v *inverse) apply(scores []float64, scale float64) {
	for i := v.applyQuick(scores, 0, scale); i < len(scores); i = v.applyQuick(scores, i+1, scale) {
		scores[i] = scale * v.at(scores[i])
	}
}

// applyQuick works on from one score until it meets one that needs a search, and returns its place.
//
//go:noinline
func (v *inverse) applyQuick(scores []float64, from int, scale float64) int {
	rest, quick := scores[from:], &v.quick
	for i, y := range rest {
		place := (y + quickReach) * quickSteps
		floor := math.Floor(place)
		cell := uint(int(floor))
		if cell >= uint(len(quick)) || math.IsNaN(quick[cell].slope) {
			return from + i
		}
		rest[i] = scale * (quick[cell].x + quick[cell].slope*(place-floor))
	}
	return len(scores)
}
