package fault

import (
	"slices"
	"testing"
)

func TestAMessageCarriesItsFieldsAndItsRemedy(t *testing.T) {
	err := Field(Ambiguous, "decimal", nil, "Row 2 has %s.[[ Set {%s} to point.]]", "{to} [[1]]", "decimal")
	err = err.Reword("%s: %v", "a{b}.csv", err)
	want := []Part{
		{Text: "a{b}.csv: Row 2 has {to} [[1]]."},
		{Text: " Set ", Remedy: true}, {Text: `"decimal"`, Field: "decimal", Remedy: true}, {Text: " to point.", Remedy: true},
	}
	if !slices.Equal(err.Parts, want) || err.Message != `a{b}.csv: Row 2 has {to} [[1]]. Set "decimal" to point.` {
		t.Errorf("got %q in %+v", err.Message, err.Parts)
	}
	if plain := Warn("code", "Row 3 has %q.", "value"); plain.Parts != nil {
		t.Errorf("a message that names no field has the parts %+v", plain.Parts)
	}
}
