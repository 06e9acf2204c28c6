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
}

func (d kernelDraws) Fill(b *Block) {
	d.Window.Transformed().root.Correlate(b.Changes, d.normals(b))
	for i, margin := range d.Window.inverseMargins() {
		margin.apply(b.Changes[i], math.Sqrt(float64(d.Horizon)))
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
		key, rng := numeric.Stream(d.Seed, d.Day).Uint64(), rand.New(&stream)
		for k, path := range b.Numbers {
			stream.Seek(key, path)
			numeric.FillNormal(rng, d.independent[k])
		}
	}
	return d.independent[:len(b.Numbers)]
}
