package main

import (
	"maps"
	"path"
	"reflect"
	"slices"

	"github.com/tailgauge/tailgauge/engine"
	"github.com/tailgauge/tailgauge/internal/host"
	"github.com/tailgauge/tailgauge/wasm/internal/parcel"
)

// The types of web/sdk/schema.ts.
type (
	schema struct {
		Version    string               `json:"version"`
		Operations map[string]operation `json:"operations"`
		Structs    map[string]structure `json:"structs"`
	}
	operation struct {
		Doc     string `json:"doc"`
		Request string `json:"request"`
		Result  string `json:"result"`
	}
	structure struct {
		Doc    string  `json:"doc"`
		Fields []field `json:"fields"`
	}
	field struct {
		Name     string `json:"name"`
		Doc      string `json:"doc"`
		Shape    shape  `json:"shape"`
		Optional bool   `json:"optional,omitempty"`
		// From is the embedded struct that brings the field in.
		From string `json:"from,omitempty"`
	}
	shape struct {
		Kind string `json:"kind"`
		Name string `json:"name,omitempty"`
		Of   *shape `json:"of,omitempty"`
	}
)

type describer struct {
	schema
	sources
	names map[reflect.Type]string
}

func describe(s sources) schema {
	d := describer{schema{engine.Version, map[string]operation{}, map[string]structure{}}, s, map[reflect.Type]string{}}
	for _, t := range []reflect.Type{reflect.TypeFor[engine.Table](), reflect.TypeFor[engine.Fix]()} {
		d.structName(t)
	}
	for _, name := range slices.Sorted(maps.Keys(host.Operations)) {
		op := host.Operations[name]
		d.Operations[name] = operation{d.docs["engine."+capitalise(name)], d.structName(op.Request), d.structName(op.Result)}
	}
	return d.schema
}

// structName describes a struct on first sight. It takes the name that package engine knows it by;
// an internal type whose name is not free there gets its package as a prefix.
func (d describer) structName(t reflect.Type) string {
	if name, ok := d.names[t]; ok {
		return name
	}
	name, public := d.aliases[t.String()]
	if !public {
		name = capitalise(t.Name())
		_, taken := d.Structs[name]
		if pkg := path.Base(t.PkgPath()); pkg != "engine" && (taken || d.docs["engine."+name] != "") {
			name = capitalise(pkg) + name
		}
	}
	d.names[t] = name
	d.Structs[name] = structure{}
	d.Structs[name] = structure{d.docs[t.String()], d.fields(t)}
	return name
}

func (d describer) fields(t reflect.Type) []field {
	fields := []field{}
	for _, f := range parcel.Fields(t) {
		owner := t
		for _, i := range f.Index[:len(f.Index)-1] {
			owner = pointee(owner.Field(i).Type)
		}
		described := field{Name: f.Name, Doc: d.docs[owner.String()+"."+t.FieldByIndex(f.Index).Name], Shape: d.shape(f.Type)}
		if f.OmitEmpty || f.OmitZero {
			described.Optional, described.Shape = true, d.shape(pointee(f.Type))
		}
		if f.Nullable {
			described.Shape = shape{Kind: "nullable", Of: new(described.Shape)}
		}
		if owner != t {
			described.From = owner.Name()
			described.Optional = described.Optional || t.Field(f.Index[0]).Type.Kind() == reflect.Pointer
		}
		fields = append(fields, described)
	}
	return fields
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func (d describer) shape(t reflect.Type) shape {
	switch t {
	case reflect.TypeFor[engine.Vector]():
		return shape{Kind: "vector"}
	case reflect.TypeFor[[]byte]():
		return shape{Kind: "bytes"}
	}
	around := func(kind string) shape { return shape{Kind: kind, Of: new(d.shape(t.Elem()))} }
	switch t.Kind() {
	case reflect.Pointer:
		return around("nullable")
	case reflect.Slice, reflect.Array:
		return around("list")
	case reflect.Map:
		return around("map")
	case reflect.Struct:
		return shape{Kind: "struct", Name: d.structName(t)}
	case reflect.String:
		return shape{Kind: "string"}
	case reflect.Bool:
		return shape{Kind: "boolean"}
	case reflect.Float64, reflect.Float32:
		return shape{Kind: "number"}
	case reflect.Interface:
		return shape{Kind: "unknown"}
	default:
		return shape{Kind: "integer"}
	}
}
