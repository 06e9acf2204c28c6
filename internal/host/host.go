// Package host lets the bridge call the engine's operations by name and spread their work,
// without that becoming part of the public API.
package host

import "reflect"

// Operations are added by importing package engine.
var Operations = map[string]Operation{}

// Operation is one of the engine's functions.
type Operation struct {
	// Request and Result are its struct types.
	Request, Result reflect.Type
	// Open checks a JSON request and plans its work. Where attach is not nil, it is given a pointer to the
	// decoded request, so that a host can fill in bulk data that did not travel as JSON.
	Open func(request []byte, attach func(request any) error) (Job, error)
}

// Job is a request cut into units. Each worker opens its own Job for the same request and runs some units;
// one of them adds every unit's output and takes the result, which does not depend on who ran what.
// No method panics, and every error is an *engine.Error.
type Job interface {
	// Units is the number of units; it may be zero.
	Units() int
	// Run does one unit and returns its output.
	Run(unit int) ([]byte, error)
	// Add takes in the output of one unit, in any order.
	Add(unit int, part []byte) error
	// Partial returns the result of the units added so far, or nil if there is no such thing.
	Partial() (any, error)
	// Result returns a pointer to the operation's result. Every unit must have been added.
	Result() (any, error)
}
