package parcel

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine"
)

// Shorter lists of strings are cheaper as JSON.
const manyStrings = 64

var (
	vectorType    = reflect.TypeFor[engine.Vector]()
	bytesType     = reflect.TypeFor[[]byte]()
	stringsType   = reflect.TypeFor[[]string]()
	figuresType   = reflect.TypeFor[map[string]float64]()
	marshalerType = reflect.TypeFor[json.Marshaler]()
)

// Pack writes a value as encoding/json would, which has no way to set columns aside. It also writes a nil list
// or map as an empty one and a number that is not finite as null, so that results match their TypeScript types.
// The blobs share the value's memory.
func Pack(value any) (Parcel, error) {
	var p packer
	p.value(reflect.ValueOf(value))
	return p.Parcel, p.err
}

type packer struct {
	Parcel
	path []string
	err  error
	// names are the sorted keys of the last map of figures, and quoted holds each as JSON.
	names  []string
	quoted [][]byte
}

func (p *packer) raw(text string) { p.JSON = append(p.JSON, text...) }

func (p *packer) value(v reflect.Value) {
	kind := v.Kind()
	switch {
	case kind == reflect.Invalid:
		p.raw("null")
	case kind == reflect.Pointer || kind == reflect.Interface:
		p.value(v.Elem())
	case kind == reflect.Slice && p.setAside(v):
		p.raw("null")
	case v.Type().NumMethod() > 0 && v.Type().Implements(marshalerType):
		p.delegate(v.Interface())
	case kind == reflect.Struct:
		p.object(v)
	case v.Type() == figuresType:
		p.figures(v.Interface().(map[string]float64))
	case kind == reflect.Map:
		p.dictionary(v)
	case kind == reflect.Slice || kind == reflect.Array:
		p.list(v)
	case kind == reflect.Float64:
		p.number(v.Float())
	case v.CanInt():
		p.JSON = strconv.AppendInt(p.JSON, v.Int(), 10)
	default:
		p.delegate(v.Interface())
	}
}

// setAside makes a blob of a slice that can be one.
func (p *packer) setAside(v reflect.Value) bool {
	var blob Blob
	switch t := v.Type(); {
	case t == vectorType:
		blob = Blob{Kind: Numbers, Data: asBytes(v.Interface().(engine.Vector))}
	case t == bytesType:
		blob = Blob{Kind: Bytes, Data: v.Bytes()}
	case t == stringsType && v.Len() >= manyStrings:
		joined := strings.Join(v.Interface().([]string), "\x00")
		if strings.Count(joined, "\x00") >= v.Len() {
			return false
		}
		blob = Blob{Kind: Strings, Data: []byte(joined)}
	default:
		return false
	}
	blob.Path = append([]string{}, p.path...)
	p.Blobs = append(p.Blobs, blob)
	return true
}

func (p *packer) delegate(value any) {
	text, err := json.Marshal(value)
	if err != nil {
		p.err = err
	}
	p.JSON = append(p.JSON, text...)
}

func (p *packer) number(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		p.raw("null")
		return
	}
	p.JSON = strconv.AppendFloat(p.JSON, x, 'g', -1, 64)
}

// child writes the value under a name or index, and a comma that end takes back after the last.
func (p *packer) child(step string, v reflect.Value) {
	p.path = append(p.path, step)
	p.value(v)
	p.path = p.path[:len(p.path)-1]
	p.raw(",")
}

func (p *packer) end(bracket string) {
	if last := len(p.JSON) - 1; p.JSON[last] == ',' {
		p.JSON = p.JSON[:last]
	}
	p.raw(bracket)
}

func (p *packer) list(v reflect.Value) {
	p.raw("[")
	for i := range v.Len() {
		p.child(strconv.Itoa(i), v.Index(i))
	}
	p.end("]")
}

func (p *packer) object(v reflect.Value) {
	p.raw("{")
	for _, f := range Fields(v.Type()) {
		field, behindNil := v.FieldByIndexErr(f.Index)
		if behindNil != nil || f.OmitEmpty && isEmpty(field) || f.OmitZero && field.IsZero() {
			continue
		}
		if f.Nullable && field.IsZero() {
			field = reflect.Value{}
		}
		p.raw(`"`)
		p.raw(f.Name)
		p.raw(`":`)
		p.child(f.Name, field)
	}
	p.end("}")
}

func (p *packer) dictionary(v reflect.Value) {
	entries := make(map[string]reflect.Value, v.Len())
	for _, key := range v.MapKeys() {
		entries[fmt.Sprint(key.Interface())] = v.MapIndex(key)
	}
	p.raw("{")
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		p.delegate(name)
		p.raw(":")
		p.child(name, entries[name])
	}
	p.end("}")
}

// figures is dictionary without reflection. A stress test has a map of the same factors in each row, so they are sorted and quoted once.
func (p *packer) figures(figures map[string]float64) {
	if len(figures) != len(p.names) || slices.ContainsFunc(p.names, func(name string) bool { _, has := figures[name]; return !has }) {
		p.names, p.quoted = slices.Sorted(maps.Keys(figures)), nil
		for _, name := range p.names {
			text, _ := json.Marshal(name) // a string always marshals
			p.quoted = append(p.quoted, append(text, ':'))
		}
	}
	p.raw("{")
	for i, name := range p.names {
		p.JSON = append(p.JSON, p.quoted[i]...)
		p.number(figures[name])
		p.raw(",")
	}
	p.end("}")
}

func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Slice, reflect.Map, reflect.Array:
		return v.Len() == 0
	case reflect.Struct:
		return false
	default:
		return v.IsZero()
	}
}
