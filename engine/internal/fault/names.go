package fault

import (
	"fmt"
	"slices"
	"strings"
)

const namesListed = 12

// Unknown reports a name that is not among the valid ones, and suggests the nearest.
// The noun says what was named ("model"); field is the request field that holds it.
func Unknown(noun, field, name string, valid []string) *Error {
	if len(valid) == 0 {
		return Field(BadRequest, field, nil, "Unknown %s %q. Leave it out.", noun, name)
	}
	return Field(BadRequest, field, valid, "Unknown %s %q. Did you mean %q?[[ The choices are %s.]]",
		noun, name, Nearest(name, valid), List(valid))
}

// NoHistory is Unknown for a series that is held, and that the data lacks.
func NoHistory(noun, field, name string, valid []string) *Error {
	err := Unknown(noun, field, name, valid)
	err.Series = name
	return err
}

// OneOf returns nil if value is valid for the request field, and an Unknown error otherwise.
func OneOf(field, value string, valid ...string) error {
	if slices.Contains(valid, value) {
		return nil
	}
	return Unknown(field, field, value, valid)
}

// List joins names for a message, cutting a long list short.
func List(names []string) string {
	if len(names) <= namesListed {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:namesListed], ", "), len(names)-namesListed)
}

// Nearest returns the candidate most like name, ignoring case. One that holds the name, or is held in it, is favoured.
func Nearest(name string, candidates []string) string {
	const longestCompared = 64
	typed := []rune(strings.ToLower(name))
	typed = typed[:min(len(typed), longestCompared)]
	best, least := "", 0.0
	for i, candidate := range candidates {
		lower := strings.ToLower(candidate)
		cost := float64(editDistance(typed, []rune(lower)))
		if min(len(typed), len(lower)) >= 3 && (strings.Contains(lower, string(typed)) || strings.Contains(string(typed), lower)) {
			cost /= 3
		}
		if i == 0 || cost < least {
			best, least = candidate, cost
		}
	}
	return best
}

// editDistance is Levenshtein's, kept in one row.
func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			substitute := diagonal
			if x != y {
				substitute++
			}
			diagonal = row[j+1]
			row[j+1] = min(substitute, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
