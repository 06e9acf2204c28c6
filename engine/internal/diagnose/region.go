package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/law"
)

type point struct{ d3, d4 float64 }

// DensityRegion outlines the (d₃, d₄) that make a Hermite law a density, its other dₛ staying as they are.
// The outline is closed, and empty if there is no such pair. d holds d₀ to d₈.
//
// Each x asks that a function linear in (d₃, d₄) be positive, so the region is a box cut down by half-planes.
func DensityRegion(d []float64) (d3, d4 []float64) {
	const cuts, box = 1201, 10
	outline := []point{{-box, -box}, {box, -box}, {box, box}, {-box, box}}
	for i := range cuts {
		x := 3 * math.Tan(math.Pi*((float64(i)+0.5)/cuts-0.5))
		he := []float64{1, x}
		others := 1.0
		for s := 2; s < len(d); s++ {
			he = append(he, x*he[s-1]-float64(s-1)*he[s-2])
			if s != 3 && s != 4 {
				others += d[s] * he[s]
			}
		}
		outline = halfPlane{others, he[3], he[4]}.clip(outline)
	}
	if len(outline) == 0 {
		return nil, nil
	}
	for _, p := range append(outline, outline[0]) {
		d3, d4 = append(d3, p.d3), append(d4, p.d4)
	}
	if !isDensity(d, point{floats.Sum(d3) / float64(len(d3)), floats.Sum(d4) / float64(len(d4))}) { // it fails beyond the last cut
		return nil, nil
	}
	return d3, d4
}

// halfPlane is where constant + he3·d₃ + he4·d₄ is not negative.
type halfPlane struct{ constant, he3, he4 float64 }

func (h halfPlane) at(p point) float64 { return h.constant + h.he3*p.d3 + h.he4*p.d4 }

// clip cuts a convex polygon in place. The corners that it loses are one run, which it replaces by two.
func (h halfPlane) clip(polygon []point) []point {
	inside := slices.IndexFunc(polygon, func(p point) bool { return h.at(p) >= 0 })
	if inside < 0 {
		return nil
	}
	polygon = append(polygon, polygon[:inside+1]...)[inside:] // now it starts and ends inside
	first, last := 1, len(polygon)-2
	for first <= last && h.at(polygon[first]) >= 0 {
		first++
	}
	for last > first && h.at(polygon[last]) >= 0 {
		last--
	}
	if first <= last {
		polygon = slices.Replace(polygon, first, last+1, h.crossing(polygon[first-1], polygon[first]), h.crossing(polygon[last+1], polygon[last]))
	}
	return polygon[:len(polygon)-1]
}

func (h halfPlane) crossing(inside, outside point) point {
	return inside.toward(outside, h.at(inside)/(h.at(inside)-h.at(outside)))
}

func (p point) toward(q point, share float64) point {
	return point{p.d3 + share*(q.d3-p.d3), p.d4 + share*(q.d4-p.d4)}
}

func isDensity(d []float64, p point) bool {
	d = slices.Clone(d)
	d[3], d[4] = p.d3, p.d4
	return law.NewHermite(d).IsDensity()
}

// NearbyDensity moves (d₃, d₄) toward the middle of the DensityRegion, to the first round values that lie in it.
func NearbyDensity(d []float64) (d3, d4 float64, ok bool) {
	xs, ys := DensityRegion(d)
	if len(xs) == 0 {
		return 0, 0, false
	}
	asked := point{d[3], d[4]}
	middle := point{(slices.Min(xs) + slices.Max(xs)) / 2, (slices.Min(ys) + slices.Max(ys)) / 2}
	found, inside, outside := middle, 0.0, 1.0
	for range 40 {
		share := (inside + outside) / 2
		p := middle.toward(asked, share)
		p = point{math.Round(p.d3*1e4)/1e4 + 0, math.Round(p.d4*1e4)/1e4 + 0}
		if isDensity(d, p) {
			found, inside = p, share
		} else {
			outside = share
		}
	}
	return found.d3, found.d4, isDensity(d, found)
}
