// Package fault holds the errors and warnings that reach users.
package fault

import (
	"errors"
	"fmt"
	"slices"
)

// Code names a kind of failure. The set is fixed: programs switch on it.
type Code string

// The error codes.
const (
	BadRequest         Code = "bad-request"
	Unreadable         Code = "unreadable"
	Ambiguous          Code = "ambiguous"
	TooFewObservations Code = "too-few-observations"
	NoVariation        Code = "no-variation"
	NonPositivePrice   Code = "non-positive-price"
	TooLarge           Code = "too-large"
	Cancelled          Code = "cancelled"
	Storage            Code = "storage"
	Internal           Code = "internal"
)

// Error is a failure that a user can act on.
type Error struct {
	// Code is the kind of failure.
	Code Code `json:"code"`
	// Message says what is wrong, where, and what to do.
	Message string `json:"message"`
	// File is the input file concerned, where there is one.
	File string `json:"file,omitempty"`
	// Field is the request field that would settle it.
	Field string `json:"field,omitempty"`
	// Choices are the values that the field could take.
	Choices []string `json:"choices,omitempty"`
	// Fix is a change to the request that avoids the failure.
	Fix *Fix `json:"fix,omitempty"`
}

// Fix is a ready-made change to a request.
type Fix struct {
	// Label describes the change, as on a button.
	Label string `json:"label"`
	// Set holds the request fields to replace.
	Set map[string]any `json:"set"`
}

func (e *Error) Error() string { return e.Message }

// New returns an error with a formatted message.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Field returns an error that the named request field would settle, with its choices if they are known.
func Field(code Code, field string, choices []string, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...), Field: field, Choices: choices}
}

// WithFix offers to set one request field.
func WithFix(e *Error, label, field string, value any) *Error {
	e.Fix = &Fix{Label: label, Set: map[string]any{field: value}}
	return e
}

// From returns err as an Error; anything unforeseen is internal.
func From(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	return New(Internal, "Tailgauge failed unexpectedly (%v). Your data is unchanged; please report this.", err)
}

// Warning qualifies a figure without withholding it.
type Warning struct {
	// Code is the kind of warning.
	Code string `json:"code"`
	// Message says what was found and what it means for the figures.
	Message string `json:"message"`
	// Models are the models concerned; absent when it concerns them all.
	Models []string `json:"models,omitempty"`
	// Series is the series concerned, where there is one.
	Series string `json:"series,omitempty"`
}

// Warn returns a warning with a formatted message.
func Warn(code, format string, args ...any) Warning {
	return Warning{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Attribute adds a model's warnings to a list. Models that share a warning share its entry.
func Attribute(list []Warning, model string, warnings ...Warning) []Warning {
	for _, w := range warnings {
		i := slices.IndexFunc(list, func(old Warning) bool {
			return old.Code == w.Code && old.Message == w.Message && old.Series == w.Series
		})
		switch {
		case i < 0:
			w.Models = []string{model}
			list = append(list, w)
		case list[i].Models != nil && !slices.Contains(list[i].Models, model):
			list[i].Models = append(list[i].Models, model)
		}
	}
	return list
}
