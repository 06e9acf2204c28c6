package task

import (
	"context"
	"errors"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

func codeOfError(err error) fault.Code {
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return known.Code
	}
	return ""
}

func TestAPanicBecomesAnInternalError(t *testing.T) {
	plan := Quick(func(request struct{}) (*int, error) { panic(request) })
	if _, err := Perform(t.Context(), plan, struct{}{}); codeOfError(err) != fault.Internal {
		t.Errorf("called directly: %v", err)
	}
	opened, err := Hosted(plan).Open([]byte(`{}`), nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := opened.Result(); codeOfError(err) != fault.Internal {
		t.Errorf("called by a host: %v", err)
	}
}

func TestCancellingStopsBetweenUnits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ran := 0
	_, err := Perform(ctx, func(struct{}) (Task[int], error) {
		return Task[int]{Units: 5, Run: func(int) ([]byte, error) { ran++; return nil, nil }, Add: func(int, []byte) { cancel() }}, nil
	}, struct{}{})
	if ran != 1 || codeOfError(err) != fault.Cancelled {
		t.Errorf("ran %d units and got %v", ran, err)
	}
}
