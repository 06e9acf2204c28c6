package table

import (
	"slices"
	"sort"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// Split is a change in the number of a series' shares.
type Split struct {
	// Series names the prices.
	Series string `json:"series"`
	// Date is the first day at the new price.
	Date string `json:"date"`
	// Ratio is the number of new shares for an old one: 4 for a 4-for-1 split, 0.1 for a 1-for-10.
	Ratio float64 `json:"ratio"`
}

func (s Split) isOf(name string) bool { return strings.EqualFold(name, s.Series) }

const mostSplits = 10_000

func checkSplits(splits []Split, names []string) error {
	if len(splits) > mostSplits {
		return fault.Field(fault.TooLarge, "splits", nil, "There are %s splits, and the limit is %s. Use adjusted prices.", Whole(len(splits)), Whole(mostSplits))
	}
	for _, split := range splits {
		switch _, dated := ParseDay(split.Date); {
		case !slices.ContainsFunc(names, split.isOf):
			return fault.Unknown("series", "splits", split.Series, names)
		case !dated || !(split.Ratio > 0 && numeric.Finite(split.Ratio)):
			return fault.Bad("splits", "The split of %s needs a date as YYYY-MM-DD and a ratio above zero, such as 4 for a 4-for-1.", split.Series)
		}
	}
	return nil
}

// undoSplits divides the chosen series' prices before each split by its ratio.
func undoSplits(chosen *Table, splits []Split) error {
	for _, split := range splits {
		i := slices.IndexFunc(Names(chosen), split.isOf)
		if i < 0 {
			continue
		}
		s := &chosen.Series[i]
		if s.Kind != Prices || chosen.Dates == nil {
			return fault.Bad("splits", "A split needs prices with dates, which %s does not hold. Leave it out of {splits}.", s.Name)
		}
		s.Values = slices.Clone(s.Values)
		for row := range sort.SearchStrings(chosen.Dates, split.Date) {
			s.Values[row] /= split.Ratio
		}
	}
	return nil
}
