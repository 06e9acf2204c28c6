package task

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// fieldCheck looks for unknown names at any depth of valid JSON, in one pass.
// Doing so through encoding/json took a third of the time of a trial trade on 5,000 positions.
type fieldCheck struct{ rest []byte }

// value passes one value. If it has the wrong shape for its type, that is left for the decoder to report.
func (c *fieldCheck) value(t reflect.Type, within string) (err error) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch opening := c.peek(); {
	case opening == '[' && t.Kind() == reflect.Slice:
		for c.token(); err == nil && !c.closes(); {
			err = c.value(t.Elem(), within)
		}
	case opening == '{' && t.Kind() == reflect.Struct:
		known := jsonFields(t)
		for c.token(); err == nil && !c.closes(); {
			err = c.field(known, within)
		}
	default:
		c.skip()
	}
	return err
}

func (c *fieldCheck) field(known map[string]reflect.Type, within string) error {
	quoted := c.token()
	if name := string(quoted[1 : len(quoted)-1]); known[name] != nil {
		return c.value(known[name], name)
	}
	var name string
	_ = json.Unmarshal(quoted, &name) // it may hold escapes
	if t := known[name]; t != nil {
		return c.value(t, name)
	}
	return fault.Unknown(strings.TrimSpace(within+" field"), "", name, slices.Sorted(maps.Keys(known)))
}

func (c *fieldCheck) skip() {
	for depth := 0; ; {
		switch c.token()[0] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth == 0 {
			return
		}
	}
}

// closes passes the end of a list or an object, if that is next.
func (c *fieldCheck) closes() bool {
	next := c.peek()
	if next == ']' || next == '}' {
		c.rest = c.rest[1:]
	}
	return next == ']' || next == '}'
}

// peek gives the first byte of the next token. Commas and colons count as space.
func (c *fieldCheck) peek() byte {
	for c.rest[0] <= ' ' || c.rest[0] == ',' || c.rest[0] == ':' {
		c.rest = c.rest[1:]
	}
	return c.rest[0]
}

// token passes a bracket, a quoted text, or a run of other bytes.
func (c *fieldCheck) token() []byte {
	end := 1
	switch first := c.peek(); {
	case first == '"':
		for ; c.rest[end] != '"'; end++ {
			if c.rest[end] == '\\' {
				end++
			}
		}
		end++
	case first != '{' && first != '}' && first != '[' && first != ']':
		for end < len(c.rest) && c.rest[end] != ',' && c.rest[end] != ']' && c.rest[end] != '}' {
			end++
		}
	}
	token := c.rest[:end]
	c.rest = c.rest[end:]
	return token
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
