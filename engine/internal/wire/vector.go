package wire

import (
	"encoding/json"
	"math"
	"strconv"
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
		if math.IsNaN(x) || math.IsInf(x, 0) {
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
