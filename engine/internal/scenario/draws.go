package scenario

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Draws simulates one period from a window's estimates, and scales it by the root of the horizon.
// Its two sources share their independent normal draws, and each path has its own stream of them.
type Draws struct {
	Window *Window
	Simulation
	Day int

	// bridges draw what lies between the start and the horizon, one for each stop; label sets their streams apart.
	bridges     []*Draws
	label       []int
	numbers     []int
	independent linear.Matrix
}

// Normal has normal changes, with the sample's covariance.
func (d *Draws) Normal() Source { return normalDraws{d} }

// Kernel has each factor's kernel estimate, joined by a Gaussian copula.
func (d *Draws) Kernel() Source { return kernelDraws{d} }

type (
	normalDraws struct{ *Draws }
	kernelDraws struct{ *Draws }
)

// Len implements Source.
func (d *Draws) Len() int { return d.Paths }

func (d normalDraws) Fill(b *Block) {
	law := d.Window.Normal()
	law.root.Correlate(b.Changes, d.normals(b))
	for i, row := range b.Changes {
		linear.Scale(row, math.Sqrt(float64(d.Horizon))*law.Deviations[i])
	}
	d.bridge(b, (*Draws).Normal)
}

func (d kernelDraws) Fill(b *Block) {
	d.Window.Transformed().root.Correlate(b.Changes, d.normals(b))
	for i, margin := range d.Window.inverseMargins() {
		margin.apply(b.Changes[i], math.Sqrt(float64(d.Horizon)))
	}
	d.bridge(b, (*Draws).Kernel)
}

// bridge fills a block's stops by a Brownian bridge, from the latest back: given X at step m,
// that at step e is (e/m)·X + √(e(m − e)/m) times a fresh draw of one period.
func (d *Draws) bridge(b *Block, source func(*Draws) Source) {
	later, m := b.Changes, float64(d.Horizon)
	for s := len(d.bridges); s < len(b.Steps); s++ {
		d.bridges = append(d.bridges, &Draws{Window: d.Window, Simulation: Simulation{Horizon: 1, Seed: d.Seed}, Day: d.Day, label: []int{s}})
	}
	for s, step := range slices.Backward(b.Steps) {
		e := float64(step)
		source(d.bridges[s]).Fill(&Block{Numbers: b.Numbers, Changes: b.Stops[s]})
		for i, row := range b.Stops[s] {
			linear.Scale(row, math.Sqrt(e*(m-e)/m))
			linear.AddScaled(row, e/m, later[i])
		}
		later, m = b.Stops[s], e
	}
}

// normals returns a row of independent draws for each path of a block.
func (d *Draws) normals(b *Block) linear.Matrix {
	if len(d.independent) < len(b.Numbers) {
		d.independent = linear.New(len(b.Numbers), len(b.Changes))
	}
	if !slices.Equal(d.numbers, b.Numbers) {
		d.numbers = append(d.numbers[:0], b.Numbers...)
		var stream numeric.PathStream
		key, rng := numeric.Stream(d.Seed, append([]int{d.Day}, d.label...)...).Uint64(), rand.New(&stream)
		for k, path := range b.Numbers {
			stream.Seek(key, path)
			numeric.FillNormal(rng, d.independent[k])
		}
	}
	return d.independent[:len(b.Numbers)]
}
