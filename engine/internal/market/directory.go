package market

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Directory finds series by name. It forgives case, the mark of a share class, an exchange's suffix and the number of
// a second download, where only one series could be meant.
type Directory struct {
	Names  []string
	places map[string]int
	// roots lists the series that each bare symbol could mean.
	roots map[string][]string
}

// NewDirectory lists the series of a table.
func NewDirectory(data *table.Table) Directory {
	d := Directory{Names: table.Names(data), places: map[string]int{}, roots: map[string][]string{}}
	for i, name := range d.Names {
		root, _ := splitSymbol(unnumbered(name))
		d.places[name], d.roots[root] = i, append(d.roots[root], name)
	}
	return d
}

// unnumbered takes off what a browser adds to the name of a second download, as in "AAPL (1)".
func unnumbered(name string) string {
	if rest, closed := strings.CutSuffix(name, ")"); closed {
		if stem, opened := strings.CutSuffix(strings.TrimRight(rest, "0123456789"), "("); opened && len(rest)-len(stem) <= 3 {
			return strings.TrimSpace(stem)
		}
	}
	return name
}

// Find returns the series' own name, or "" if there is no such series, and whether the match rests on a suffix.
func (d Directory) Find(name string) (series string, bySuffix bool) {
	if _, exact := d.places[name]; exact {
		return name, false
	}
	root, exchange := splitSymbol(name)
	on := func(other string) int { _, its := splitSymbol(unnumbered(other)); return its }
	for loosest, fits := range []func(string) bool{
		func(other string) bool { return strings.EqualFold(other, strings.TrimSpace(name)) },
		func(other string) bool { return on(other) == exchange },
		func(other string) bool { return on(other) == 0 || exchange == 0 },
	} {
		if found := slices.DeleteFunc(slices.Clone(d.roots[root]), func(other string) bool { return !fits(other) }); len(found) == 1 {
			return found[0], loosest == 2
		} else if len(found) > 1 {
			break
		}
	}
	return "", false
}
