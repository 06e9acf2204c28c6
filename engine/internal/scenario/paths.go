package scenario

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// A batch is the paths that move together. It keeps the hot loop in a function that is called often, which V8 needs
// before it optimises. The Gram-Charlier copula ranks its draws within one.
const largestBatch = 4096

// Paths runs shocks through each factor's filter, with no rebalancing. Every model of one day takes the same random numbers.
type Paths struct {
	Simulation
	Day    int
	Shocks func(step int) dependence.Shocks
	// Tracks has one entry for each row of the shocks.
	Tracks []Track
	// Assumed lists the volatilities that move with the tracks. Their totals follow the tracks' own.
	Assumed []Assumption
	// Keep holds on to every path, for a source that many portfolios will be valued on.
	Keep bool
	// Batch, if set, is the size of every batch but the last. Otherwise they are of one size.
	Batch int

	// starts holds the random stream as each batch found it, so that a batch can be run again.
	starts  []numeric.Xoshiro
	batches []linear.Matrix
	// The rest is room for one batch. Its stops are those of the batch numbered latest.
	shocks  *dependence.Block
	walks   []filter.Walk
	changes []float64
	stops   []linear.Matrix
	latest  int
}

// Track is the way from one row of shocks to a factor's change, which is Mean + Scale × the total of the filter's changes.
type Track struct {
	Factor      int
	Fit         filter.Fit
	Growth      market.Growth
	Mean, Scale float64
	// Centred takes the mean out of the shocks, so that no drift builds up from a law that has one.
	Centred bool
}

// Len implements Source.
func (p *Paths) Len() int { return p.Paths }

// Fill implements Source.
func (p *Paths) Fill(b *Block) {
	count := (p.Paths + largestBatch - 1) / largestBatch
	size := cmp.Or(p.Batch, (p.Paths+count-1)/count)
	if p.starts == nil {
		p.starts, p.batches = append(p.starts, numeric.Start(p.Seed, p.Day)), make([]linear.Matrix, (p.Paths+size-1)/size)
	}
	for done := 0; done < len(b.Numbers); {
		batch := b.Numbers[done] / size
		for p.batches[batch] == nil || len(b.Steps) > 0 && (p.latest != batch || len(p.stops) == 0) {
			p.run(min(batch, len(p.starts)-1), size, b.Steps)
		}
		end, _ := slices.BinarySearch(b.Numbers, (batch+1)*size)
		p.pick(b.Changes, done, p.batches[batch], b.Numbers[done:end], batch*size)
		p.pickAssumed(b, done, p.batches[batch][len(p.Tracks):], b.Numbers[done:end], batch*size)
		for s, stop := range b.Stops {
			p.pick(stop, done, p.stops[s], b.Numbers[done:end], batch*size)
		}
		done = end
	}
}

func (p *Paths) pick(into linear.Matrix, at int, totals linear.Matrix, numbers []int, first int) {
	for i := range p.Tracks {
		t := &p.Tracks[i]
		out, row, mean, scale := into[t.Factor][at:], totals[i], t.Mean, t.Scale
		for k, n := range numbers {
			out[k] = mean + scale*row[n-first]
		}
	}
}

func (p *Paths) pickAssumed(b *Block, at int, totals linear.Matrix, numbers []int, first int) {
	if at == 0 && p.Assumed != nil {
		b.Assumed = make(linear.Matrix, len(b.Changes))
	}
	for i, a := range p.Assumed {
		row := &b.Assumed[p.Tracks[a.Track].Factor]
		for _, n := range numbers {
			*row = append(*row, totals[i][n-first])
		}
	}
}

func (p *Paths) run(batch, size int, steps []int) {
	if p.Batch > 0 {
		size = min(size, p.Paths-batch*size)
	}
	totals := p.batches[p.latest]
	if !p.Keep {
		p.batches[p.latest] = nil
	}
	if p.Keep || totals == nil || totals.Columns() != size {
		totals = linear.New(len(p.Tracks)+len(p.Assumed), size)
	}
	if p.shocks == nil || p.shocks.Draws.Columns() != size {
		p.shocks, p.changes = dependence.NewBlock(len(p.Tracks), size), make([]float64, 2*size)
	}
	p.batches[batch], p.latest, p.stops = totals, batch, p.stops[:0]
	for _, row := range totals {
		clear(row)
	}
	if len(p.walks) != len(p.Tracks) {
		p.walks = make([]filter.Walk, len(p.Tracks))
	}
	for i := range p.Tracks {
		p.walks[i].Start(p.Tracks[i].Fit.Filter, p.Tracks[i].Fit.Next, size)
	}
	stream := p.starts[batch]
	rng := rand.New(&stream)
	for day := range p.Horizon {
		p.Shocks(day)(rng, p.shocks)
		for i := range p.Tracks {
			if p.Tracks[i].Centred {
				centre(p.shocks.Draws[i])
			}
			grow(totals[i], p.walks[i].Step(p.shocks.Draws[i], p.changes), p.Tracks[i].Growth)
		}
		for i, a := range p.Assumed {
			a.step(totals[len(p.Tracks)+i], p.shocks.Draws[a.Track])
		}
		if slices.Contains(steps, day+1) {
			p.stops = append(p.stops, totals.Clone())
		}
	}
	if len(p.starts) == batch+1 {
		p.starts = append(p.starts, stream)
	}
}

func grow(totals, changes []float64, growth market.Growth) {
	for path, change := range changes[:len(totals)] {
		totals[path] = growth.Add(totals[path], change)
	}
}

func centre(shocks []float64) {
	const fewest = 64 // with fewer, their mean is mostly noise
	if len(shocks) >= fewest {
		floats.AddConst(-floats.Sum(shocks)/float64(len(shocks)), shocks)
	}
}
