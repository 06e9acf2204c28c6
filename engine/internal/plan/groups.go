package plan

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

const noGroup = "(none)"

var groupFields = map[string]func(p *instrument.Position) string{
	"currency":   func(p *instrument.Position) string { currency, _, _ := market.CurrencyOf(p.Currency); return currency },
	"type":       func(p *instrument.Position) string { return p.Type },
	"portfolio":  func(p *instrument.Position) string { return p.Portfolio },
	"underlying": func(p *instrument.Position) string { return p.Underlying },
}

// Groupings lists what the positions can be grouped by.
func (p *Plan) Groupings() []string {
	if p.Legs == nil {
		return nil
	}
	tags := map[string]bool{}
	for _, leg := range p.Legs {
		for tag := range *cmp.Or(leg.Position.Tags, &instrument.Tags{}) {
			tags[tag] = groupFields[tag] == nil
		}
	}
	maps.DeleteFunc(tags, func(_ string, isTag bool) bool { return !isTag })
	return append(slices.Sorted(maps.Keys(tags)), "type", "currency", "underlying", "portfolio")
}

// Groups returns the names of the positions' groups under a tag or a field, with each position's place among them; nil for no heading.
func (p *Plan) Groups(by string) (names []string, groupOf []int, err error) {
	if by == "" {
		return nil, nil, nil
	}
	valid := p.Groupings()
	if valid == nil {
		return nil, nil, fault.Bad("groupBy", "Only a book of positions can be grouped. Leave {groupBy} out.")
	}
	if i := slices.IndexFunc(valid, func(name string) bool { return strings.EqualFold(name, by) }); i >= 0 && !slices.Contains(valid, by) {
		by = valid[i]
	}
	if err := fault.OneOf("groupBy", by, valid...); err != nil {
		return nil, nil, err
	}
	places := map[string]int{}
	for i := range p.Legs {
		position, group := &p.Legs[i].Position, ""
		if field := groupFields[by]; field != nil {
			group = field(position)
		} else if position.Tags != nil {
			group = (*position.Tags)[by]
		}
		group = cmp.Or(strings.TrimSpace(group), noGroup)
		if _, known := places[group]; !known {
			places[group], names = len(names), append(names, group)
		}
		groupOf = append(groupOf, places[group])
	}
	return names, groupOf, nil
}
