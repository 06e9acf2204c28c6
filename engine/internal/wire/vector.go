package wire

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Vector is a column of numbers. A gap is NaN here and null in JSON; in JavaScript it is a Float64Array.
type Vector []float64

// MarshalJSON writes gaps as null.
func (v Vector) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 20*len(v)+2), '[')
	for i, x := range v {
		if i > 0 {
			out = append(out, ',')
		}
		if !numeric.Finite(x) {
			out = append(out, "null"...)
		} else {
			out = strconv.AppendFloat(out, x, 'g', -1, 64)
		}
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads null as a gap.
func (v *Vector) UnmarshalJSON(data []byte) error {
	var cells []*float64
	if err := json.Unmarshal(data, &cells); err != nil {
		return err
	}
	*v = make(Vector, len(cells))
	for i, cell := range cells {
		(*v)[i] = math.NaN()
		if cell != nil {
			(*v)[i] = *cell
		}
	}
	return nil
}

// Digest folds a column a word at a time: a bytewise hash of a large table would cost more than its models.
func Digest(values []float64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	sum := uint64(len(values))
	for _, x := range values {
		bits := math.Float64bits(x)
		if math.IsNaN(x) {
			bits = math.MaxUint64 // platforms spell NaN differently
		}
		sum = (sum ^ bits) * odd
		sum ^= sum >> 32
	}
	return sum
}

// Gaps returns a column with no values.
func Gaps(rows int) []float64 { return slices.Repeat([]float64{math.NaN()}, rows) }

// Figure returns x for a result, or nil where it does not exist.
func Figure(x float64) *float64 {
	if !numeric.Finite(x) {
		return nil
	}
	return &x
}

// Vectors returns the rows of a matrix.
func Vectors(rows [][]float64) (vectors []Vector) {
	for _, row := range rows {
		vectors = append(vectors, row)
	}
	return vectors
}

// Curve is a line to plot.
type Curve struct {
	// X holds the horizontal coordinates.
	X Vector `json:"x"`
	// Y holds the vertical coordinates.
	Y Vector `json:"y"`
}
