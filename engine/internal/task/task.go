// Package task runs the work of an operation: in order for a caller in Go, or unit by unit for a host that has workers.
package task

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/internal/host"
)

// Task is the work of one request. Planning it checks the request and is cheap; heavy set-up waits for first use.
type Task[Result any] struct {
	// Units is how many pieces of the work can run anywhere, in any order. A quick task has none.
	Units int
	// Run does one unit. Its output depends on the request and the unit's number alone.
	Run func(unit int) ([]byte, error)
	// Add takes in the output of a unit, which may have run on another worker.
	Add func(unit int, part []byte)
	// Finish finishes the work once every unit is added.
	Finish func() (*Result, error)
	// Partial, if set, gives the result of the units added so far.
	Partial func() (*Result, error)
}

// Quick plans an operation that is done in one go.
func Quick[Request, Result any](do func(Request) (*Result, error)) func(Request) (Task[Result], error) {
	return func(request Request) (Task[Result], error) {
		return Task[Result]{Finish: func() (*Result, error) { return do(request) }}, nil
	}
}

// Perform plans a request and does all its work in order, looking at ctx between units.
func Perform[Request, Result any](
	ctx context.Context, plan func(Request) (Task[Result], error), request Request,
) (result *Result, err error) {
	defer contain(&err)
	t, err := plan(request)
	if err != nil {
		return nil, err
	}
	for unit := 0; unit < t.Units && ctx.Err() == nil; unit++ {
		part, err := t.Run(unit)
		if err != nil {
			return nil, err
		}
		t.Add(unit, part)
	}
	if ctx.Err() != nil {
		return nil, fault.New(fault.Cancelled, "The calculation was cancelled.")
	}
	return t.Finish()
}

// contain, when deferred, turns a panic or a stray error into an *Error.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fault.New(fault.Internal, "Tailgauge failed unexpectedly (%v). Your data is unchanged; please report this.", cause)
	} else if *err != nil {
		*err = fault.From(*err)
	}
}

// Hosted offers an operation to hosts.
func Hosted[Request, Result any](plan func(Request) (Task[Result], error)) host.Operation {
	open := func(text []byte, attach func(any) error) (_ host.Job, err error) {
		defer contain(&err)
		var request Request
		if err = decodeStrictly(text, &request); err == nil && attach != nil {
			err = attach(&request)
		}
		if err != nil {
			return nil, err
		}
		t, err := plan(request)
		if err != nil {
			return nil, err
		}
		return &job[Result]{t}, nil
	}
	return host.Operation{Request: reflect.TypeFor[Request](), Result: reflect.TypeFor[Result](), Open: open}
}

// job is a task as a host.Job.
type job[Result any] struct{ task Task[Result] }

func (j *job[R]) Units() int { return j.task.Units }

func (j *job[R]) Run(unit int) (part []byte, err error) {
	defer contain(&err)
	return j.task.Run(unit)
}

func (j *job[R]) Add(unit int, part []byte) (err error) {
	defer contain(&err)
	j.task.Add(unit, part)
	return nil
}

func (j *job[R]) Partial() (result any, err error) {
	defer contain(&err)
	if j.task.Partial == nil {
		return nil, nil
	}
	return j.task.Partial()
}

func (j *job[R]) Result() (result any, err error) {
	defer contain(&err)
	return j.task.Finish()
}

// Gather joins the JSON lists that some units gave.
func Gather[Row any](parts [][]byte) (rows []Row, err error) {
	for _, part := range parts {
		var some []Row
		if err := json.Unmarshal(part, &some); err != nil {
			return nil, err
		}
		rows = append(rows, some...)
	}
	return rows, nil
}

// Spread does the same work on each of some items, and finishes with all their outputs. Each costly item is a unit.
func Spread[Item, Output, Result any](items []Item, costly func(Item) bool, do func(Item) Output, finish func([]Output) *Result) Task[Result] {
	var places []int
	for i, item := range items {
		if costly(item) {
			places = append(places, i)
		}
	}
	parts := make([][]byte, len(items))
	return Task[Result]{
		Units: len(places),
		Run:   func(unit int) ([]byte, error) { return json.Marshal(do(items[places[unit]])) },
		Add:   func(unit int, part []byte) { parts[places[unit]] = part },
		Finish: func() (*Result, error) {
			outputs := make([]Output, len(items))
			for i, part := range parts {
				if part == nil {
					outputs[i] = do(items[i])
				} else if err := json.Unmarshal(part, &outputs[i]); err != nil {
					return nil, err
				}
			}
			return finish(outputs), nil
		},
	}
}
