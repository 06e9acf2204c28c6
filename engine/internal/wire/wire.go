// Package wire packs the output of a unit of work for its trip between workers.
// Unlike JSON it keeps NaN and costs no formatting; unlike gob it adds nothing to the binary.
package wire

import (
	"encoding/binary"
	"math"
	"slices"
)

// Writer appends values to a buffer. Its zero value is ready.
type Writer struct{ buffer []byte }

// Bytes returns all that was written.
func (w *Writer) Bytes() []byte { return w.buffer }

// Int writes an integer.
func (w *Writer) Int(n int) { w.buffer = binary.AppendVarint(w.buffer, int64(n)) }

// Float writes one number.
func (w *Writer) Float(x float64) {
	w.buffer = binary.LittleEndian.AppendUint64(w.buffer, math.Float64bits(x))
}

// Floats writes a list of numbers with its length.
func (w *Writer) Floats(xs []float64) {
	w.Int(len(xs))
	w.buffer = slices.Grow(w.buffer, 8*len(xs))
	for _, x := range xs {
		w.Float(x)
	}
}

// Text writes a string with its length.
func (w *Writer) Text(s string) {
	w.Int(len(s))
	w.buffer = append(w.buffer, s...)
}

// Reader takes values back in the order that they were written.
type Reader struct{ rest []byte }

// NewReader reads what a Writer wrote.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Int reads an integer.
func (r *Reader) Int() int {
	n, size := binary.Varint(r.rest)
	r.rest = r.rest[size:]
	return int(n)
}

// Float reads one number.
func (r *Reader) Float() float64 {
	bits := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[8:]
	return math.Float64frombits(bits)
}

// Floats reads a list of numbers.
func (r *Reader) Floats() []float64 {
	xs := make([]float64, r.Int())
	for i := range xs {
		xs[i] = r.Float()
	}
	return xs
}

// Text reads a string.
func (r *Reader) Text() string {
	n := r.Int()
	s := string(r.rest[:n])
	r.rest = r.rest[n:]
	return s
}
