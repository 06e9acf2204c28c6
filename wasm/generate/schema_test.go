package main

import (
	"reflect"
	"slices"
	"testing"
)

func described(t *testing.T) schema {
	t.Helper()
	s, err := readSources("../../engine")
	if err != nil {
		t.Fatal(err)
	}
	return describe(s)
}

func TestEveryOperationAndFieldIsDocumented(t *testing.T) {
	s := described(t)
	for name, op := range s.Operations {
		if op.Doc == "" {
			t.Errorf("operation %s has no doc comment", name)
		}
	}
	for name, structure := range s.Structs {
		for _, f := range structure.Fields {
			if f.Doc == "" {
				t.Errorf("%s.%s has no doc comment", name, f.Name)
			}
		}
	}
}

func TestShapesFollowTheJSON(t *testing.T) {
	s := described(t)
	for _, c := range []struct {
		structure, field string
		optional         bool
		shape            shape
	}{
		{"RiskRequest", "data", true, shape{Kind: "struct", Name: "Table"}},
		{"RiskRequest", "weights", true, shape{Kind: "map", Of: &shape{Kind: "number"}}},
		{"RiskRow", "var", false, shape{Kind: "nullable", Of: &shape{Kind: "number"}}},
		{"Series", "values", false, shape{Kind: "vector"}},
	} {
		fields := s.Structs[c.structure].Fields
		i := slices.IndexFunc(fields, func(f field) bool { return f.Name == c.field })
		if i < 0 || fields[i].Optional != c.optional || !reflect.DeepEqual(fields[i].Shape, c.shape) {
			t.Errorf("%s.%s is not as expected in %+v", c.structure, c.field, fields)
		}
	}
}

func TestCommentsLoseTheirGoSubject(t *testing.T) {
	for comment, want := range map[string]string{
		"Last is the number\nof days.\n": "The number of days.",
		"Last keeps the newest.":         "Keeps the newest.",
		"Last and First are the ends.":   "Last and First are the ends.",
	} {
		if got := withoutSubject("Last", comment); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
