// Package parcel carries requests and results between JavaScript and Go: the structure as JSON, and columns
// as raw bytes beside it. web/sdk/parcel.ts is the other end.
package parcel

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// Parcel is a value in transit. Its JSON has null wherever a blob belongs.
type Parcel struct {
	JSON  []byte
	Blobs []Blob
}

// Blob is a bulk value and its place.
type Blob struct {
	// Path leads from the root to the value, by JSON names and list indices.
	Path []string `json:"path"`
	Kind Kind     `json:"kind"`
	Data []byte   `json:"-"`
}

// Kind says how to read a blob's bytes.
type Kind string

// The kinds of blob.
const (
	Numbers Kind = "numbers" // float64 in the machine's byte order
	Bytes   Kind = "bytes"
	Strings Kind = "strings" // UTF-8, separated by NUL
)

// Columns are viewed as bytes in place, since a copy of a large table would double the memory that it takes.

func asBytes(xs []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(xs))), 8*len(xs))
}

func asNumbers(data []byte) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/8)
}

// Field is a struct field as JSON sees it.
type Field struct {
	Name                string
	Index               []int
	Type                reflect.Type
	OmitEmpty, OmitZero bool
	// Nullable marks a list, tagged nil:"null", whose absence means something other than that it is empty.
	Nullable bool
}

var fieldCache sync.Map

// Fields lists a struct's JSON fields in order, those of embedded structs included.
// Of two with one name, the less deeply embedded stands.
func Fields(t reflect.Type) []Field {
	if known, ok := fieldCache.Load(t); ok {
		return known.([]Field)
	}
	all := declaredFields(t, nil)
	var fields []Field
	for _, f := range all {
		if !slices.ContainsFunc(all, func(g Field) bool { return g.Name == f.Name && len(g.Index) < len(f.Index) }) {
			fields = append(fields, f)
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

func declaredFields(t reflect.Type, within []int) []Field {
	var fields []Field
	for i := range t.NumField() {
		f := t.Field(i)
		index := append(slices.Clone(within), i)
		tag := strings.Split(f.Tag.Get("json"), ",")
		inner := f.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch name := tag[0]; {
		case f.Anonymous && name == "" && inner.Kind() == reflect.Struct:
			fields = append(fields, declaredFields(inner, index)...)
		case f.IsExported() && name != "-":
			if name == "" {
				name = f.Name
			}
			fields = append(fields, Field{
				Name: name, Index: index, Type: f.Type, Nullable: f.Tag.Get("nil") == "null",
				OmitEmpty: slices.Contains(tag[1:], "omitempty"), OmitZero: slices.Contains(tag[1:], "omitzero"),
			})
		}
	}
	return fields
}

// MisplacedError reports a blob that does not suit the field it was sent for.
type MisplacedError struct{ Blob Blob }

func (e *MisplacedError) Error() string {
	return fmt.Sprintf("The field %q cannot take a list of %s.", strings.Join(e.Blob.Path, "."), e.Blob.Kind)
}
