package book

import (
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// blockSize is the number of scenarios whose moves are in memory at one time.
const blockSize = 256

// scenarios makes the factors' moves for any scenario from its number alone. A simulation therefore keeps only
// its profits, can be cut up at will, and makes its worst paths again to split them between the positions.
type scenarios struct {
	o *Outlook
	// moves has a row for each factor and a column for each scenario of the block.
	moves linear.Matrix
	draws linear.Matrix
}

func (o *Outlook) scenarios() *scenarios {
	n := len(o.units)
	return &scenarios{o: o, moves: linear.New(n, blockSize), draws: linear.New(blockSize, n)}
}

// draw makes the independent normal draws of a block of paths.
func (s *scenarios) draw(paths []int) {
	var source pathSource
	rng := rand.New(&source)
	for k, path := range paths {
		source.seek(s.o.key, path)
		numeric.FillNormal(rng, s.draws[k])
	}
}

// move fills the moves of a block. For a simulation, its draws must have been made.
func (s *scenarios) move(from source, block []int) {
	for i := range s.moves {
		s.moves[i] = s.moves[i][:len(block)]
	}
	w, scales := s.o.window, s.o.scales()
	switch from {
	case normalDraws:
		w.normalLaw().correlate(s.moves, s.draws[:len(block)])
		for i, row := range s.moves {
			scale := scales[i] * w.normalLaw().deviations[i]
			for k := range row {
				row[k] *= scale
			}
		}
	case kernelDraws:
		w.transformedLaw().correlate(s.moves, s.draws[:len(block)])
		for i, margin := range w.inverseMargins() {
			margin.apply(s.moves[i], scales[i])
		}
	default:
		starts := make([]int, len(block))
		for k, scenario := range block {
			starts[k] = s.o.from + scenario
		}
		s.o.pastMoves(s.moves, starts)
	}
}

// Profits returns each method's profit in the scenarios [from, to). The simulations share their draws.
func (o *Outlook) Profits(names []string, from, to int) linear.Matrix {
	profits, s := linear.New(len(names), to-from), o.scenarios()
	block := make([]int, 0, blockSize)
	for start := from; start < to; start += blockSize {
		block = block[:min(blockSize, to-start)]
		for k := range block {
			block[k] = start + k
		}
		if methodNamed(names[0]).source.drawn() {
			s.draw(block)
		}
		for _, source := range []source{normalDraws, kernelDraws, historyMoves} {
			moved := false
			for i, name := range names {
				m := methodNamed(name)
				if m.source != source {
					continue
				}
				if !moved {
					s.move(source, block)
					moved = true
				}
				o.valuer(m).profit(profits[i][start-from:][:len(block)], s.moves)
			}
		}
	}
	return profits
}

// pathSource is the SplitMix64 generator, which can jump to any place in its sequence at no cost.
type pathSource struct{ state uint64 }

const (
	splitMixStep = 0x9e3779b97f4a7c15
	// pathStride is how many numbers are set aside for each path: far more than its factors can use.
	pathStride = 1 << 20
)

func (p *pathSource) seek(key uint64, path int) { p.state = key + uint64(path)*pathStride*splitMixStep }

func (p *pathSource) Uint64() uint64 {
	p.state += splitMixStep
	x := (p.state ^ p.state>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
