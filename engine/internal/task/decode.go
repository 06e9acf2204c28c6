package task

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// decodeStrictly fills the struct that target points to, and refuses a field that it lacks.
// encoding/json alone would accept any case and could not suggest the name that was meant.
func decodeStrictly(text []byte, target any) error {
	if len(bytes.TrimSpace(text)) == 0 {
		return nil
	}
	err := json.Unmarshal(text, target)
	if _, broken := errors.AsType[*json.SyntaxError](err); !broken {
		if err := (&fieldCheck{text}).value(reflect.TypeOf(target), ""); err != nil {
			return err
		}
	}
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
