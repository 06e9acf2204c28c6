package dependence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// series holds the coefficients of Σ cₛHeₛ, with room for two orders more than a margin has.
type series [law.MaxOrder + 3]float64

// excess is a margin's polynomial less 1.
func excess(margin law.Hermite) (q series) {
	for s := 1; s <= margin.Order(); s++ {
		q[s] = margin.D(s)
	}
	return q
}

// at returns Σ cₛHeₛ(x), Σ cₛHeₛ₋₁(x) and Σ cₛHeₛ₋₂(x) over s from 2 to order. Times φ(x), −φ(x) and φ(x),
// they are what the series adds to a density, to a CDF and to a shortfall.
func (c *series) at(x float64, order int) (same, lessOne, lessTwo float64) {
	before, last := 1.0, x
	for s := 2; s <= order; s++ {
		next := x*last - float64(s-1)*before
		same, lessOne, lessTwo = same+c[s]*next, lessOne+c[s]*last, lessTwo+c[s]*before
		before, last = last, next
	}
	return same, lessOne, lessTwo
}

// additive is the density f(z) = φ_R(z) + Πφ(zᵢ)·Σqᵢ(zᵢ), whose margins are (1 + qᵢ)φ.
// Under correlation it is negative in places.
type additive struct {
	metric
	q     []series
	order int
}

func newAdditive(s Shape) additive {
	a := additive{metric: newMetric(s.R)}
	a.q, a.order = excesses(s.Margins)
	return a
}

func excesses(margins []law.Hermite) (q []series, order int) {
	for _, margin := range margins {
		q, order = append(q, excess(margin)), max(order, margin.Order())
	}
	return q, order
}

// sums returns Σqᵢ(zᵢ) and the sum of its positive terms.
func (a additive) sums(z []float64) (all, positive float64) {
	for i, x := range z {
		q, _, _ := a.q[i].at(x, a.order)
		all, positive = all+q, positive+(q+math.Abs(q))/2
	}
	return all, positive
}

// ratio is φ_R(z)/Πφ(zᵢ).
func (a additive) ratio(z []float64) float64 {
	distance := 0.0
	for i, row := range a.whiten {
		white := linear.Dot(z[:i+1], row)
		distance += white*white - z[i]*z[i]
	}
	return math.Exp(min(-distance/2-a.logRoot, 700))
}

// NegativeMass estimates ∫max(−f, 0) for an additive shape, and is zero for any other.
// Only the term Πφ·Σq is ever negative, so independent normal draws cover all of it, with weights of small variance.
func (s Shape) NegativeMass(rng *rand.Rand) float64 {
	if s.Margins == nil {
		return 0
	}
	a, n := newAdditive(s), len(s.R)
	draws := min(max(200_000/n, 1000), 50_000)
	z, total := make([]float64, n), 0.0
	for range draws {
		numeric.FillNormal(rng, z)
		if sum, _ := a.sums(z); sum < 0 {
			total += max(-sum-a.ratio(z), 0)
		}
	}
	return total / float64(draws)
}

// The bumps φ·max(qᵢ, 0) are tabulated in cells of this width, out to this reach.
const (
	bumpCell  = 1.0 / 32
	bumpReach = 8.0
	bumpCells = 2 * bumpReach / bumpCell
)

// bumps returns the running mass of Σφ·max(qᵢ, 0), cell by cell and asset after asset.
func (a additive) bumps() []float64 {
	running, total := make([]float64, 0, len(a.q)*bumpCells), 0.0
	for i := range a.q {
		for cell := range int(bumpCells) {
			x := (float64(cell)+0.5)*bumpCell - bumpReach
			q, _, _ := a.q[i].at(x, a.order)
			total += max(q, 0) * law.Normal{}.Density(x) * bumpCell
			running = append(running, total)
		}
	}
	return running
}

// drawPositive draws from the positive part of f, by rejection from the envelope φ_R + Πφ·Σmax(qᵢ, 0).
func (a additive) drawPositive(rng *rand.Rand, bumps, z []float64) {
	for {
		numeric.FillNormal(rng, z)
		total := bumps[len(bumps)-1]
		if pick := rng.Float64() * (1 + total); pick < total {
			place, _ := slices.BinarySearch(bumps, pick)
			z[place/bumpCells] = (float64(place%bumpCells)+rng.Float64())*bumpCell - bumpReach
		} else {
			for i := len(z) - 1; i >= 0; i-- {
				z[i] = linear.Dot(z[:i+1], a.root[i])
			}
		}
		all, positive := a.sums(z)
		if all == positive {
			return
		}
		if ratio := a.ratio(z); rng.Float64()*(ratio+positive) < ratio+all {
			return
		}
	}
}

// scores makes the margins of those draws uniform by their ranks within the block. A draw is placed at random
// within its rank's share of the unit interval, so that the far tails are not cut off.
func (a additive) scores() Shocks {
	bumps := a.bumps()
	return func(rng *rand.Rand, block *Block) {
		z := make([]float64, len(a.q))
		for path := range block.independent {
			a.drawPositive(rng, bumps, z)
			for i, x := range z {
				block.Draws[i][path] = x
			}
		}
		for _, row := range block.Draws {
			for rank, path := range ascending(row) {
				place := (float64(rng.Uint32()) + 0.5) / (1 << 32)
				row[path] = law.Normal{}.Quantile((float64(rank) + place) / float64(len(row)))
			}
		}
	}
}

// blend splits each day's density between the two terms of f = Πφ·(ratio + Σq). It returns Σ log(ratio + Σq),
// each day's ratio/(ratio + Σq) and its 1/(ratio + Σq). The first is −Inf where f is not positive on every day.
func (m metric) blend(z, pulls linear.Matrix, sums []float64) (logSum float64, shares, inverses []float64) {
	shares, inverses = columnDots(z, pulls), columnDots(z, z)
	for t, sum := range sums {
		logRatio := (inverses[t]-shares[t])/2 - m.logRoot
		shift := max(logRatio, 0) // the ratio of many assets overflows
		ratio, unit := 1.0, math.Exp(-math.Abs(logRatio))
		if logRatio < 0 {
			ratio, unit = unit, 1
		}
		total := ratio + sum*unit
		if !(total > 0) {
			return math.Inf(-1), nil, nil
		}
		logSum += shift + math.Log(total)
		shares[t], inverses[t] = ratio/total, unit/total
	}
	return logSum, shares, inverses
}
