package engine

import (
	"context"
	"encoding/json"
	"testing"
)

// must runs an operation, and checks that its result can be written as JSON, which a NaN would prevent.
func must[Request, Result any](t *testing.T, operation func(context.Context, Request) (*Result, error), request Request) *Result {
	t.Helper()
	result, err := operation(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(result); err != nil {
		t.Fatal(err)
	}
	return result
}
