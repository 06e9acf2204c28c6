package fault

import (
	"fmt"
	"slices"
	"strings"
)

// Part is a piece of a message, for an interface that has controls where a request has fields.
type Part struct {
	// Text is the piece as the message has it.
	Text string `json:"text"`
	// Field is the request field that the piece names, if it names one.
	Field string `json:"field,omitempty"`
	// Remedy marks words that only spell out the fix or the choices, and can go where buttons offer those.
	Remedy bool `json:"remedy,omitempty"`
}

// A message's format names a request field as {field}, and sets off a remedy as [[ Words.]]. These become Unicode's
// noncharacters before the arguments are put in, so that a user's text is never taken for either.
const fieldMark, remedyMark = "\ufdd0", "\ufdd1"

var marks = strings.NewReplacer("{", fieldMark, "}", fieldMark, "[[", remedyMark, "]]", remedyMark)

// compose writes a message, with its parts if it has any marks. An *Error among the arguments keeps its own.
func compose(format string, args ...any) (message string, parts []Part) {
	args = slices.Clone(args)
	for i, arg := range args {
		if inner, ok := arg.(*Error); ok && inner.Parts != nil {
			args[i] = marked(inner.Parts)
		}
	}
	text := fmt.Sprintf(marks.Replace(format), args...)
	if !strings.ContainsAny(text, fieldMark+remedyMark) {
		return text, nil
	}
	for i, section := range strings.Split(text, remedyMark) {
		for j, piece := range strings.Split(section, fieldMark) {
			part := Part{Text: piece, Remedy: i%2 == 1}
			if j%2 == 1 {
				part.Text, part.Field = `"`+piece+`"`, piece
			}
			if piece != "" {
				message, parts = message+part.Text, append(parts, part)
			}
		}
	}
	return message, parts
}

func marked(parts []Part) (text string) {
	for _, part := range parts {
		if part.Field != "" {
			part.Text = fieldMark + part.Field + fieldMark
		}
		if part.Remedy {
			part.Text = remedyMark + part.Text + remedyMark
		}
		text += part.Text
	}
	return text
}
