//go:build js && wasm

package main

import (
	"errors"
	"syscall/js"

	"github.com/tailgauge/tailgauge/engine"
	"github.com/tailgauge/tailgauge/internal/host"
)

// jobs are those open on this worker, by the number that the pool gave them.
var jobs = map[int]host.Job{}

// openJob takes (job, operation, request) and returns the number of units.
func openJob(args []js.Value) (any, error) {
	operation, ok := host.Operations[args[1].String()]
	if !ok {
		return nil, errors.New("there is no operation " + args[1].String())
	}
	request, err := parcelFromJS(args[2])
	if err != nil {
		return nil, err
	}
	job, err := operation.Open(request.JSON, func(decoded any) error {
		if err := request.Attach(decoded); err != nil {
			return &engine.Error{Code: "bad-request", Message: err.Error()}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	jobs[args[0].Int()] = job
	return job.Units(), nil
}

// runUnit takes (job, unit) and returns the unit's output.
func runUnit(args []js.Value) (any, error) {
	part, err := jobs[args[0].Int()].Run(args[1].Int())
	return bytesToJS(part), err
}

// addPart takes (job, unit, output).
func addPart(args []js.Value) (any, error) {
	return nil, jobs[args[0].Int()].Add(args[1].Int(), bytesFromJS(args[2]))
}

// jobResult takes (job, partial) and returns the result, which is null where there is no partial one.
// The whole result closes the job.
func jobResult(args []js.Value) (any, error) {
	job := jobs[args[0].Int()]
	take := job.Result
	if args[1].Bool() {
		take = job.Partial
	} else {
		delete(jobs, args[0].Int())
	}
	result, err := take()
	if err != nil {
		return nil, err
	}
	return parcelToJS(result)
}

// closeJob takes (job).
func closeJob(args []js.Value) (any, error) {
	delete(jobs, args[0].Int())
	return nil, nil
}
