package engine

import (
	"context"
	"errors"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

func codeOfError(err error) fault.Code {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Code
	}
	return ""
}

func TestAPanicBecomesAnInternalError(t *testing.T) {
	plan := quick(func(request ModelsRequest) (*ModelsResult, error) { panic(request) })
	if _, err := perform(t.Context(), plan, ModelsRequest{}); codeOfError(err) != fault.Internal {
		t.Errorf("called directly: %v", err)
	}
	opened, err := hosted(plan).Open([]byte(`{}`), nil)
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
	_, err := perform(ctx, func(ModelsRequest) (task[ModelsResult], error) {
		return task[ModelsResult]{units: 5, run: func(int) ([]byte, error) { ran++; return nil, nil }, add: func(int, []byte) { cancel() }}, nil
	}, ModelsRequest{})
	if ran != 1 || codeOfError(err) != fault.Cancelled {
		t.Errorf("ran %d units and got %v", ran, err)
	}
}
