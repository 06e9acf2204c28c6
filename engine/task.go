package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// task is the work of one request. Planning it checks the request and is cheap; heavy set-up waits for first use.
type task[Result any] struct {
	// units is how many pieces of the work can run anywhere, in any order. A quick task has none.
	units int
	// run does one unit. Its output depends on the request and the unit's number alone.
	run func(unit int) ([]byte, error)
	// add takes in the output of a unit, which may have run on another worker.
	add func(unit int, part []byte)
	// result finishes the work once every unit is added.
	result func() (*Result, error)
	// partial, if set, gives the result of the units added so far.
	partial func() (*Result, error)
}

// quick plans an operation that is done in one go.
func quick[Request, Result any](do func(Request) (*Result, error)) func(Request) (task[Result], error) {
	return func(request Request) (task[Result], error) {
		return task[Result]{result: func() (*Result, error) { return do(request) }}, nil
	}
}

// perform plans a request and does all its work in order, looking at ctx between units.
func perform[Request, Result any](
	ctx context.Context, plan func(Request) (task[Result], error), request Request,
) (result *Result, err error) {
	defer contain(&err)
	t, err := plan(request)
	if err != nil {
		return nil, err
	}
	for unit := 0; unit < t.units && ctx.Err() == nil; unit++ {
		part, err := t.run(unit)
		if err != nil {
			return nil, err
		}
		t.add(unit, part)
	}
	if ctx.Err() != nil {
		return nil, fault.New(fault.Cancelled, "The calculation was cancelled.")
	}
	return t.result()
}

// contain, when deferred, turns a panic or a stray error into an *Error.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fault.New(fault.Internal, "Tailgauge failed unexpectedly (%v). Your data is unchanged; please report this.", cause)
	} else if *err != nil {
		*err = fault.From(*err)
	}
}
