package dependence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Shocks fills a block, which has a row for each asset and a column for each path, with one day's draws.
type Shocks func(rng *rand.Rand, block *Block)

// Block is room for the draws of some paths.
type Block struct {
	Draws linear.Matrix // one row for each asset
	// independent has one row for each path, and cells is all of it.
	independent linear.Matrix
	cells       []float64
}

// NewBlock makes the room.
func NewBlock(assets, paths int) *Block {
	b := &Block{Draws: linear.New(assets, paths), cells: make([]float64, paths*assets)}
	b.independent = slices.Collect(slices.Chunk(b.cells, assets))
	return b
}

// NormalShocks draws from N(0, R).
func NormalShocks(r linear.Matrix) Shocks { return ellipticalShocks(r, nil) }

// StudentShocks draws from the t of unit variance: a normal draw times √((ν − 2)/χ²).
func StudentShocks(r linear.Matrix, nu float64) Shocks {
	return ellipticalShocks(r, func(rng *rand.Rand) float64 { return math.Sqrt((nu - 2) / (2 * numeric.DrawGamma(nu/2, rng))) })
}

func ellipticalShocks(r linear.Matrix, radius func(*rand.Rand) float64) Shocks {
	l := root(r)
	return func(rng *rand.Rand, block *Block) {
		numeric.FillNormal(rng, block.cells)
		for k := 0; radius != nil && k < len(block.independent); k++ {
			path, scale := block.independent[k], radius(rng)
			for i := range path {
				path[i] *= scale
			}
		}
		linear.LowerCrossInto(block.Draws, l, block.independent)
	}
}

// MixedShocks draws mix·X for independent Xᵢ, each from its own table of quantiles.
func MixedShocks(mix linear.Matrix, components []*law.Lookup) Shocks {
	return func(rng *rand.Rand, block *Block) {
		for i, row := range block.Draws {
			numeric.FillNormal(rng, row)
			components[i].AtScores(row)
			cells, stride := block.cells[i:], len(components)
			for path, x := range row {
				cells[path*stride] = x
			}
		}
		linear.CrossInto(block.Draws, mix, block.independent)
	}
}
