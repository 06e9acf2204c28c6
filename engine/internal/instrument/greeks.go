package instrument

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Greeks are the sensitivities of a book, in money.
type Greeks struct {
	// Factors names the series that move the book.
	Factors []string `json:"factors"`
	// Delta is the profit per unit rise of each factor.
	Delta []float64 `json:"delta"`
	// Gamma is the symmetric matrix of second derivatives (default zero).
	Gamma [][]float64 `json:"gamma,omitempty"`
	// Theta is the profit per year from the passing of time.
	Theta float64 `json:"theta,omitempty"`
}

// Instruments makes one of each factor, with half of every cross term, and a last one of the passing of time.
func (g *Greeks) Instruments() (parts []Instrument) {
	for i, delta := range g.Delta {
		part := &Expansion{}
		part.AddLinear(i, delta)
		for j := range g.Gamma {
			part.AddSquare(i, j, g.Gamma[i][j]/2)
		}
		parts = append(parts, part)
	}
	return append(parts, &Expansion{Theta: g.Theta})
}

// Check refuses Greeks whose shapes disagree, or whose gamma is not symmetric.
func (g *Greeks) Check(field string) error {
	if err := CheckShape(field, g.Factors, g.Delta, g.Gamma); err != nil {
		return err
	}
	if !sound(g.Theta) || !sound(g.Delta...) || slices.ContainsFunc(g.Gamma, func(row []float64) bool { return !sound(row...) }) {
		return fault.Bad(field, "The Greeks hold a number that is not finite, or is too large to be meant. Correct it.")
	}
	for i, row := range g.Gamma {
		for j, below := range row[:i] {
			above := g.Gamma[j][i]
			size := max(math.Abs(below), math.Abs(above), math.Sqrt(math.Abs(row[i]*g.Gamma[j][j])))
			if math.Abs(below-above) > 1e-8*size {
				return fault.Bad(field, "The gamma matrix is not symmetric: it has %s for %s with %s (row %d, column %d), but %s for %s with %s. Make the two equal.",
					plain(above), g.Factors[j], g.Factors[i], j+1, i+1, plain(below), g.Factors[i], g.Factors[j])
			}
		}
	}
	return nil
}

// CheckShape requires a delta for each factor, and a square gamma or none.
func CheckShape[T any](field string, factors []string, delta []T, gamma [][]T) error {
	n := len(factors)
	switch {
	case n == 0:
		return fault.Bad(field, "The Greeks name no factor. List the series that move the book in {factors}.")
	case len(delta) != n:
		return fault.Bad(field, "The Greeks have %s and %s. Give one delta for each factor, 0 where there is none.",
			table.Count(n, "factor"), table.Count(len(delta), "delta"))
	case len(gamma) > 0 && (len(gamma) != n || slices.ContainsFunc(gamma, func(row []T) bool { return len(row) != n })):
		return fault.Bad(field, "The gamma matrix must be %d by %d: a row and a column for each of %s.", n, n, fault.List(factors))
	}
	for i, name := range factors {
		if slices.Contains(factors[:i], name) {
			return fault.Bad(field, "The Greeks name the factor %q twice. Add its sensitivities up.", name)
		}
	}
	return nil
}
