package scenario

import (
	"math"
	"math/bits"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

const (
	// scoreReach bounds the normal scores of a simulation; one draw in ten billion is cut back to it.
	scoreReach   = 6.5
	knotsPerCell = 16
	// The quick table has this many steps for each unit of score, out to quickReach.
	quickSteps = 64
	quickReach = 4
	quickCells = 2 * quickReach * quickSteps
	// quickTolerance is how far, in bandwidths, the quick table may stray from the knots.
	quickTolerance = 5e-4
)

// inverse is x = F⁻¹(Φ(y)) as a broken line. Its knots are evenly spaced in x,
// so it keeps the steps that F⁻¹ takes across the gaps between outliers.
type inverse struct {
	knots []knot
	// quick has a line for each even step of y, as its height at zero and its slope, which spares a search.
	// They are NaN where no line will do, as in the two end steps, which stand for all beyond.
	quick [quickCells]vector.Pair
	// firsts holds the knot in force where each step starts.
	firsts [quickCells + 1]int32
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
		v.firsts[i] = int32(len(v.knots) - len(ahead))
		early, late := walkTo(y+step/3), walkTo(y+2*step/3)
		end = walkTo(y + step)
		slope, limit := (end-start)*quickSteps, quickTolerance*k.bandwidth
		if i == 0 || i == quickCells-1 || math.Abs((2*start+end)/3-early) > limit || math.Abs((start+2*end)/3-late) > limit {
			slope = math.NaN()
		}
		v.quick[i] = vector.Of(start-slope*y, slope)
	}
	v.firsts[0], v.firsts[quickCells] = 0, int32(len(v.knots)-1)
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
	if y < v.knots[0].y {
		return v.knots[0].x
	}
	cell := min(max(int((y+quickReach)*quickSteps), 0), quickCells-1)
	knots := v.knots[v.firsts[cell] : v.firsts[cell+1]+1]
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
//
//go:noinline
func (v *inverse) apply(scores []float64, scale float64) {
	vector.Map(scores, scores, scores, func(moves, _, _ []vector.Pair) {
		var scores [64]vector.Pair
		for len(moves) > 0 {
			size := copy(scores[:], moves)
			for missed := v.applyQuick(moves[:size], vector.Both(scale)); missed != 0; missed &= missed - 1 {
				i := bits.TrailingZeros64(missed)
				first, second := vector.Lanes(moves[i])
				firstScore, secondScore := vector.Lanes(scores[i])
				if math.IsNaN(first) {
					first = scale * v.at(firstScore)
				}
				if math.IsNaN(second) {
					second = scale * v.at(secondScore)
				}
				moves[i] = vector.Of(first, second)
			}
			moves = moves[size:]
		}
	})
}

// applyQuick takes the line of each of up to 64 pairs, and sets a bit for each that this leaves with a NaN.
// Listing those in memory took half as long again.
//
//go:noinline
func (v *inverse) applyQuick(scores []vector.Pair, scale vector.Pair) (missed uint64) {
	quick, least, most := &v.quick, vector.Both(0), vector.Both(quickCells-1)
	steps, centre, rounder := vector.Both(quickSteps), vector.Both(quickCells/2-0.5), vector.Both(vector.Rounder)
	for i, y := range scores {
		a, b := vector.Bits(vector.Min(vector.Max(y.Mul(steps).Add(centre), least), most).Add(rounder))
		p, q := quick[a%quickCells], quick[b%quickCells]
		x := vector.Firsts(p, q).Add(vector.Seconds(p, q).Mul(y)).Mul(scale)
		if scores[i] = x; math.IsNaN(vector.Sum(x)) {
			missed |= 1 << (i & 63)
		}
	}
	return missed
}
