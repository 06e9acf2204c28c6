package numeric

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// Point is a vector of up to MaxDegree coordinates, the rest being zero.
type Point [MaxDegree]float64

// Dot is the inner product.
func (p *Point) Dot(q *Point) float64 {
	return vector.Sum(vector.EightOf((*[8]float64)(p)).Dot(vector.EightOf((*[8]float64)(q))))
}

// Add adds a multiple of q.
func (p *Point) Add(times float64, q *Point) {
	vector.EightOf((*[8]float64)(p)).Add(vector.Both(times), vector.EightOf((*[8]float64)(q)))
}

// Projection finds the point of a convex set nearest to a start, as half-spaces that hold the set are added
// one at a time (the dual method of Goldfarb and Idnani).
type Projection struct {
	// At is the nearest point of the half-spaces added so far; set it to the start.
	At Point

	normals     [MaxDegree]Point
	multipliers Point
	labels      [MaxDegree]int
	active      int
}

// Binding lists the labels of the half-spaces on whose edge the point rests.
func (p *Projection) Binding() []int { return p.labels[:p.active] }

// Require adds a half-space that the point misses: normal·At must rise by shortfall.
// It reports false if no point can do so.
func (p *Projection) Require(normal Point, shortfall float64, label int) bool {
	multiplier := 0.0
	for {
		direction, shares := p.split(normal)
		full := math.Inf(1)
		length := direction.Dot(&direction)
		if length > 1e-22*normal.Dot(&normal) && p.active < MaxDegree {
			full = shortfall / length
		}
		step, leaving := full, -1
		for j, share := range shares[:p.active] {
			if share > 0 && p.multipliers[j]/share < step {
				step, leaving = p.multipliers[j]/share, j
			}
		}
		if !Finite(step) {
			return false
		}
		p.At.Add(step, &direction)
		p.multipliers.Add(-step, &shares)
		multiplier += step
		shortfall -= step * length
		if leaving < 0 {
			p.normals[p.active], p.multipliers[p.active], p.labels[p.active] = normal, multiplier, label
			p.active++
			return true
		}
		p.active--
		last := p.active
		p.normals[leaving], p.multipliers[leaving], p.labels[leaving] = p.normals[last], p.multipliers[last], p.labels[last]
	}
}

// split writes normal as Σ shares·(active normals) + rest, with rest orthogonal to them, by Gram-Schmidt.
func (p *Projection) split(normal Point) (rest, shares Point) {
	var basis, mix [MaxDegree]Point
	var lengths Point
	for j := 0; j <= p.active; j++ {
		rest, shares = normal, Point{}
		if j < p.active {
			rest = p.normals[j]
		}
		for k := range j {
			shares[k] = rest.Dot(&basis[k]) / lengths[k]
			rest.Add(-shares[k], &basis[k])
		}
		if j < p.active {
			basis[j], mix[j], lengths[j] = rest, shares, rest.Dot(&rest)
		}
	}
	for j := p.active - 1; j > 0; j-- {
		shares.Add(-shares[j], &mix[j])
	}
	return rest, shares
}
