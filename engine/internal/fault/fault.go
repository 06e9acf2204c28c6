// Package fault holds the errors and warnings that reach users.
package fault

import (
	"errors"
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
	// Parts cut the message up, where it names request fields.
	Parts []Part `json:"parts,omitempty"`
	// Series is the series that the data lacks, where that is the failure.
	Series string `json:"series,omitempty"`
	// File is the input file concerned, where there is one.
	File string `json:"file,omitempty"`
	// Field is the request field that would settle it.
	Field string `json:"field,omitempty"`
	// Choices are the values that the field could take.
	Choices []string `json:"choices,omitempty"`
	// Problems list the positions that cannot be modelled, where that is the failure.
	Problems []Problem `json:"problems,omitempty"`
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
	return Field(code, "", nil, format, args...)
}

// Bad returns the error of a request field that cannot be as it is.
func Bad(field, format string, args ...any) *Error {
	return Field(BadRequest, field, nil, format, args...)
}

// Field returns an error that the named request field would settle, with its choices if they are known.
func Field(code Code, field string, choices []string, format string, args ...any) *Error {
	return (&Error{Code: code, Field: field, Choices: choices}).Reword(format, args...)
}

// Reword replaces the message. The error itself may be among the arguments.
func (e *Error) Reword(format string, args ...any) *Error {
	e.Message, e.Parts = compose(format, args...)
	return e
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
	// Parts cut the message up, where it names request fields.
	Parts []Part `json:"parts,omitempty"`
	// Minor marks one that tells how the data was handled, and is no reason to doubt a figure.
	Minor bool `json:"minor,omitempty"`
	// Fix is a change to the request that settles the doubt.
	Fix *Fix `json:"fix,omitempty"`
}

// WithFix offers to set one request field.
func (w Warning) WithFix(label, field string, value any) Warning {
	w.Fix = &Fix{Label: label, Set: map[string]any{field: value}}
	return w
}

// Warn returns a warning with a formatted message.
func Warn(code, format string, args ...any) Warning {
	message, parts := compose(format, args...)
	return Warning{Code: code, Message: message, Parts: parts}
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
