package task

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// decodeStrictly fills the struct that target points to, and refuses a field that it lacks.
// encoding/json alone would accept any case and could not suggest the name that was meant.
func decodeStrictly(text []byte, target any) error {
	if len(bytes.TrimSpace(text)) == 0 {
		return nil
	}
	if err := checkFields(text, reflect.TypeOf(target), ""); err != nil {
		return err
	}
	err := json.Unmarshal(text, target)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := jsonPath(wrong.Field)
		if field == "" {
			return fault.New(fault.BadRequest, "The request must be %s; it is a JSON %s.", inWords(wrong.Type), wrong.Value)
		}
		return fault.Bad(field, "In the field %q, %s is needed where the request has a JSON %s.",
			field, inWords(wrong.Type), wrong.Value)
	}
	if err != nil {
		return fault.New(fault.BadRequest, "The request is not valid JSON: %v.", err)
	}
	return nil
}

// checkFields looks for unknown names at any depth. Values of the wrong shape are left for the decoder to report.
func checkFields(text []byte, t reflect.Type, within string) error {
	switch t.Kind() {
	case reflect.Pointer:
		return checkFields(text, t.Elem(), within)
	case reflect.Slice:
		var items []json.RawMessage
		if t.Elem().Kind() == reflect.Struct {
			_ = json.Unmarshal(text, &items)
		}
		for _, item := range items {
			if err := checkFields(item, t.Elem(), within); err != nil {
				return err
			}
		}
	case reflect.Struct:
		var object map[string]json.RawMessage
		_ = json.Unmarshal(text, &object)
		known := jsonFields(t)
		for _, name := range slices.Sorted(maps.Keys(object)) {
			field, ok := known[name]
			if !ok {
				return fault.Unknown(strings.TrimSpace(within+" field"), "", name, slices.Sorted(maps.Keys(known)))
			}
			if err := checkFields(object[name], field, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// knownFields holds what jsonFields has found, which would be a twentieth of a quick call.
var knownFields sync.Map

func jsonFields(t reflect.Type) map[string]reflect.Type {
	if known, ok := knownFields.Load(t); ok {
		return known.(map[string]reflect.Type)
	}
	fields := map[string]reflect.Type{}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = field.Type
		}
	}
	knownFields.Store(t, fields)
	return fields
}

// jsonPath drops the Go names of embedded structs from the decoder's path to a field.
func jsonPath(path string) string {
	steps := slices.DeleteFunc(strings.Split(path, "."), func(step string) bool {
		return step == "" || step[0] >= 'A' && step[0] <= 'Z'
	})
	return strings.Join(steps, ".")
}

func inWords(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return inWords(t.Elem())
	case reflect.Slice:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number"
	}
}
