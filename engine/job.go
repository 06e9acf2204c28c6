package engine

import (
	"context"
	"maps"
	"reflect"
	"slices"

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

// Operation is one of the engine's functions, for hosts that call them by name and spread their work.
type Operation struct {
	// Name is the operation's name in JavaScript.
	Name string
	// Request and Result are its struct types.
	Request, Result reflect.Type

	plan func(request any) (*Job, error)
}

var operations = map[string]Operation{}

func register[Request, Result any](name string, plan func(Request) (task[Result], error)) {
	operations[name] = Operation{
		Name: name, Request: reflect.TypeFor[Request](), Result: reflect.TypeFor[Result](),
		plan: func(request any) (*Job, error) {
			t, err := plan(*request.(*Request))
			if err != nil {
				return nil, err
			}
			job := &Job{units: t.units, run: t.run, add: t.add, result: func() (any, error) { return t.result() }}
			if t.partial != nil {
				job.partial = func() (any, error) { return t.partial() }
			}
			return job, nil
		},
	}
}

// Operations lists the operations by name.
func Operations() []Operation {
	var all []Operation
	for _, name := range slices.Sorted(maps.Keys(operations)) {
		all = append(all, operations[name])
	}
	return all
}

// Job is a request cut into units. Each worker opens its own Job for the same request and runs some units;
// one of them adds every unit's output and takes the result, which does not depend on who ran what.
type Job struct {
	units           int
	run             func(unit int) ([]byte, error)
	add             func(unit int, part []byte)
	result, partial func() (any, error)
}

// NewJob opens a job from a JSON request. Where attach is not nil, it is given a pointer to the decoded request,
// so that a host can fill in bulk data that did not travel as JSON.
func NewJob(operation string, request []byte, attach func(request any) error) (job *Job, err error) {
	defer contain(&err)
	op, ok := operations[operation]
	if !ok {
		return nil, fault.Unknown("operation", "", operation, slices.Sorted(maps.Keys(operations)))
	}
	decoded := reflect.New(op.Request).Interface()
	if err := decodeStrictly(request, decoded); err != nil {
		return nil, err
	}
	if attach != nil {
		if err := attach(decoded); err != nil {
			return nil, err
		}
	}
	return op.plan(decoded)
}

// Units is the number of units; it may be zero.
func (j *Job) Units() int { return j.units }

// Run does one unit and returns its output.
func (j *Job) Run(unit int) (part []byte, err error) {
	defer contain(&err)
	return j.run(unit)
}

// Add takes in the output of one unit, in any order.
func (j *Job) Add(unit int, part []byte) (err error) {
	defer contain(&err)
	j.add(unit, part)
	return nil
}

// Partial returns the result of the units added so far, or nil if the operation has no such thing.
func (j *Job) Partial() (result any, err error) {
	defer contain(&err)
	if j.partial == nil {
		return nil, nil
	}
	return j.partial()
}

// Result returns a pointer to the operation's result. Every unit must have been added.
func (j *Job) Result() (result any, err error) {
	defer contain(&err)
	return j.result()
}
