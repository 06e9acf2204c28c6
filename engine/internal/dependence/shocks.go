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

// Root is a lower triangular L whose L·Lᵀ is a correlation matrix. That may be singular: a variable that repeats
// earlier ones, as some must where there are more variables than days, has a column of zeros.
type Root linear.Matrix

// RootOf factors a correlation matrix.
func RootOf(r linear.Matrix) Root {
	const roundingError = 1e-9
	l, _ := linear.Root(r, roundingError)
	return Root(l)
}

// Correlate turns independent draws, a row for each path, into correlated ones, a row for each variable.
func (l Root) Correlate(out, independent linear.Matrix) {
	linear.LowerCrossInto(out, linear.Matrix(l), independent)
}

// NormalShocks draws from N(0, R).
func NormalShocks(r linear.Matrix) Shocks { return ellipticalShocks(r, nil) }

// StudentShocks draws from the t of unit variance: a normal draw times √((ν − 2)/χ²).
func StudentShocks(r linear.Matrix, nu float64) Shocks {
	return ellipticalShocks(r, func(rng *rand.Rand) float64 { return math.Sqrt((nu - 2) / (2 * numeric.DrawGamma(nu/2, rng))) })
}

func ellipticalShocks(r linear.Matrix, radius func(*rand.Rand) float64) Shocks {
	l := RootOf(r)
	return func(rng *rand.Rand, block *Block) {
		numeric.FillNormal(rng, block.cells)
		for k := 0; radius != nil && k < len(block.independent); k++ {
			linear.Scale(block.independent[k], radius(rng))
		}
		l.Correlate(block.Draws, block.independent)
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
