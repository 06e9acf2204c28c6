package task

import (
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type nested struct {
	Name  string         `json:"name"`
	Free  map[string]any `json:"free"`
	Items []nested       `json:"items"`
	Size  *float64       `json:"size"`
}

func TestOnlyTheNamesOfStructsAreChecked(t *testing.T) {
	awkward := rapid.StringOf(rapid.SampledFrom([]rune(`"\{}[],: aé<`)))
	rapid.Check(t, func(t *rapid.T) {
		text := awkward.Draw(t, "text")
		item := nested{Name: text, Free: map[string]any{text: []any{text, nil, map[string]any{text: -1e-9}, []any{}}}}
		written, _ := json.MarshalIndent(nested{Items: []nested{item, {Size: new(2.5)}}}, "", rapid.SampledFrom([]string{"", "\t "}).Draw(t, "indent"))
		if err := decodeStrictly(written, &nested{}); err != nil {
			t.Fatalf("%s: %v", written, err)
		}
		err := decodeStrictly([]byte(strings.Replace(string(written), `"size": 2.5`, `"Size": 2.5`, 1)), &nested{})
		if err == nil || !strings.Contains(err.Error(), `"Size"`) {
			t.Fatalf("%s with Size: %v", written, err)
		}
	})
}

func TestOddRequestsAreReadOrRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"n\u0061me":"a"}`: "", `null`: "", ` {} `: "", `7`: "must be an object", `[{"nmae":1}]`: "must be an object",
		`{"items":{"nmae":1}}`: "a list is needed", `{"size":"a","nmae":1}`: `"nmae"`, `{"name":"a`: "not valid JSON", `{}}`: "not valid JSON",
	} {
		if err := decodeStrictly([]byte(text), &nested{}); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
