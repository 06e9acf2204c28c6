package book

import (
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// valuer gives a book's profit over the horizon. Moves have a row for each factor and a column for each scenario.
type valuer interface {
	// profit writes the whole book's profit in each scenario.
	profit(out []float64, moves linear.Matrix)
	// split visits the profit of each part of the book. The slice is reused between visits.
	split(moves linear.Matrix, visit func(part int, profit []float64))
}

// polynomial is a profit of second order in the factors' moves. It lists only the terms that are not zero.
type polynomial struct {
	constant float64
	linear   []term // weight·x[i]
	square   []term // weight·x[i]·x[j]
}

type term struct {
	i, j   int
	weight float64
}

func (p *polynomial) addLinear(i int, weight float64) {
	if weight != 0 {
		p.linear = append(p.linear, term{i: i, weight: weight})
	}
}

func (p *polynomial) addSquare(i, j int, weight float64) {
	if weight != 0 {
		p.square = append(p.square, term{i: i, j: j, weight: weight})
	}
}

func (p *polynomial) profit(out []float64, moves linear.Matrix) {
	for k := range out {
		out[k] = p.constant
	}
	for _, t := range p.linear {
		linear.AddScaled(out, t.weight, moves[t.i])
	}
	for _, t := range p.square {
		addProducts(out, t.weight, moves[t.i], moves[t.j])
	}
}

func addProducts(sum []float64, weight float64, x, y []float64) {
	x, y = x[:len(sum)], y[:len(sum)]
	for k := range sum {
		sum[k] += weight * x[k] * y[k]
	}
}

// expansion values a book by its Greeks, as ΘΔt + δ′ΔS + ½ΔS′ΓΔS.
type expansion struct {
	polynomial
	parts []polynomial
}

func (e *expansion) split(moves linear.Matrix, visit func(part int, profit []float64)) {
	out := make([]float64, moves.Columns())
	for i := range e.parts {
		e.parts[i].profit(out, moves)
		visit(i, out)
	}
}

// firstOrder keeps the deltas alone.
func (e *expansion) firstOrder() *expansion {
	first := &expansion{polynomial: polynomial{linear: e.linear}, parts: make([]polynomial, len(e.parts))}
	for i, part := range e.parts {
		first.parts[i].linear = part.linear
	}
	return first
}

// reduction is an expansion in normal factors, rewritten as a + Σ(bᵢZᵢ + λᵢZᵢ²) with ΔS = loadings·Z.
type reduction struct {
	*law.Quadratic
	parts    []polynomial
	loadings linear.Matrix
}

func (e *expansion) reduce(loadings linear.Matrix) reduction {
	rank := loadings.Columns()
	lambda := make([]float64, rank)
	if len(e.square) > 0 {
		image := linear.New(len(loadings), rank)
		for _, t := range e.square {
			linear.AddScaled(image[t.i], t.weight/2, loadings[t.j])
			linear.AddScaled(image[t.j], t.weight/2, loadings[t.i])
		}
		spectrum := linear.Eigen(linear.Product(loadings.Transpose(), image))
		lambda, loadings = spectrum.Values, linear.Cross(loadings, spectrum.Vectors)
	}
	b := make([]float64, rank)
	for _, t := range e.linear {
		linear.AddScaled(b, t.weight, loadings[t.i])
	}
	return reduction{Quadratic: law.NewQuadratic(e.constant, b, lambda), parts: e.parts, loadings: loadings}
}

// contributions returns each part's mean loss where the book's profit is at or below a level.
func (r reduction) contributions(level float64) []float64 {
	first, cells := r.TailMoments(level)
	second := make(linear.Matrix, len(first))
	for i := range second {
		second[i] = cells[i*len(first) : (i+1)*len(first)]
	}
	means, weighted := r.loadings.Apply(first), linear.Cross(r.loadings, second)
	losses := make([]float64, len(r.parts))
	for i, part := range r.parts {
		losses[i] -= part.constant
		for _, t := range part.linear {
			losses[i] -= t.weight * means[t.i]
		}
		for _, t := range part.square {
			losses[i] -= t.weight * linear.Dot(weighted[t.i], r.loadings[t.j])
		}
	}
	return losses
}
