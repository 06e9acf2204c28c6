package parcel

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine"
)

type Inner struct {
	Shadowed string `json:"name"`
	Count    int    `json:"count,omitempty"`
}

type Absent struct {
	Never int `json:"never"`
}

type sample struct {
	Inner
	*Absent
	Name     string                   `json:"name"`
	Skipped  int                      `json:"-"`
	Figure   *float64                 `json:"figure"`
	Optional *float64                 `json:"optional,omitempty"`
	Zero     Inner                    `json:"zero,omitzero"`
	Anything any                      `json:"anything"`
	Words    []string                 `json:"words"`
	Withheld []string                 `json:"withheld" nil:"null"`
	Table    *engine.Table            `json:"table,omitempty"`
	Columns  map[string]engine.Vector `json:"columns"`
	Content  []byte                   `json:"content,omitempty"`
}

func TestPackAgreesWithEncodingJSON(t *testing.T) {
	value := sample{
		Inner: Inner{"hidden", -3}, Name: "a \"b\" <é>\n\xff", Skipped: 1, Optional: new(0.0),
		Anything: map[string]any{"z": []float64{1e-300, 1e21, -0.1}, "a": true, "n": nil, "raw": json.RawMessage(`[1]`),
			"figures": []map[string]float64{{"b": 1, `"`: 2}, {"b": 3, `"`: 4}, {"b": 5, "c": 6}, {"c": 7}, {}}},
		Words: []string{"x"}, Columns: map[string]engine.Vector{},
	}
	packed, err := Pack(&value)
	plain, plainErr := json.Marshal(value)
	var got, want any
	if err := errors.Join(err, plainErr, json.Unmarshal(packed.JSON, &got), json.Unmarshal(plain, &want)); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %s\nwant %s", packed.JSON, plain)
	}
}

func TestPackWritesNothingThatTheTypesRuleOut(t *testing.T) {
	packed, err := Pack(sample{Figure: new(math.NaN()), Anything: math.Inf(1)})
	want := `{"name":"","figure":null,"anything":null,"words":[],"withheld":null,"columns":{}}`
	if err != nil || string(packed.JSON) != want {
		t.Errorf("got %s, %v; want %s", packed.JSON, err, want)
	}
}

func TestColumnsTravelBesideTheJSONAndComeBack(t *testing.T) {
	sent := sample{
		Words:   append(slices.Repeat([]string{"w"}, manyStrings), "holds\x00the separator"),
		Table:   &engine.Table{Dates: slices.Repeat([]string{"2024-01-31"}, manyStrings), Series: []engine.Series{{Name: "a", Values: engine.Vector{1.25, -2}}}},
		Columns: map[string]engine.Vector{"k": {3.5}},
		Content: []byte{0, 255},
	}
	packed, err := Pack(sent)
	if text := string(packed.JSON); len(packed.Blobs) != 4 || strings.Contains(text, "1.25") || strings.Contains(text, "2024") {
		t.Fatalf("%d blobs beside %s", len(packed.Blobs), text)
	}
	var received sample
	if err := errors.Join(err, json.Unmarshal(packed.JSON, &received), packed.Attach(&received)); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(received, sent) {
		t.Errorf("got %+v, want %+v", received, sent)
	}
}

func TestAttachRefusesABlobInTheWrongPlace(t *testing.T) {
	for _, path := range []string{"name", "nowhere", "words", "words.0", "columns.missing", "table.series.-1", "name.deeper"} {
		p := Parcel{Blobs: []Blob{{Path: strings.Split(path, "."), Kind: Numbers, Data: asBytes([]float64{1})}}}
		if err := p.Attach(&sample{}); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
