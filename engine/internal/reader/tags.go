package reader

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

var securityNumbers = setOf("isin cusip symbolisin symboolisin simboloisin tickerisin codeisin")

// tagColumns are those that say something of a position without being one of its terms or the broker's figures.
func (r *reading) tagColumns(l *listing, entries []*entry) []int {
	const most = 30
	columns := slices.DeleteFunc(l.unknownColumns(), func(column int) bool { return isFigure(l.label(column)) && r.holdsAmounts(l, column) })
	for column, label := range l.labels {
		isClass := slices.Contains(l.fields[typeField], column) && (term(label) == "assetclass" || entries[0].inAccountOfType)
		if isClass || slices.Contains(l.fields[homeCurrencyField], column) || securityNumbers[term(label)] && term(label) != l.term(nameField) {
			columns = append(columns, column)
		}
	}
	slices.Sort(columns)
	return columns[:min(len(columns), most)]
}

func (r *reading) fillTags(e *entry, columns []int) {
	for _, column := range columns {
		if cell := r.cell(e.row, column); !isMissing(cell) || cell == "NA" { // North America
			if e.Tags == nil {
				e.Tags = &instrument.Tags{}
			}
			(*e.Tags)[strings.TrimPrefix(strings.ToLower(e.table.label(column)), "tags.")] = tidy(cell)
		}
	}
}

// fieldNames are how a note names the fields that a book takes.
var fieldNames = [fieldCount]string{
	portfolioField: "portfolio", nameField: "underlying", descriptionField: "name", typeField: "type", sideField: "side", quantityField: "quantity",
	moneyField: "value", baseMoneyField: "value in the base currency", notionalField: "notional", currencyField: "currency", fxField: "exchange rate",
	strikeField: "strike", expiryField: "expiry", volField: "vol", priceField: "price", multiplierField: "multiplier", yieldField: "yield",
	volSeriesField: "volSeries", volDaysField: "volDays", styleField: "style", couponField: "coupon", frequencyField: "frequency",
	spreadSeriesField: "spreadSeries", proxyField: "proxy", asOfField: "date", baseCurrencyField: "base currency", spotField: "spot",
	bidField: "bid", askField: "ask", levelField: "level of detail",
}

func (r *reading) noteFields(l *listing, tagged []int) {
	var used, tags, unused []string
	read := map[int]bool{}
	for _, column := range tagged {
		tags, read[column] = append(tags, l.label(column)), true
	}
	for f, name := range fieldNames {
		for i, column := range l.fields[f] {
			if name != "" && column < len(l.labels) && !read[column] && (i == 0 || field(f) == typeField) && (field(f) != moneyField || l.valued) {
				if read[column] = true; !strings.EqualFold(l.label(column), name) {
					used = append(used, l.label(column)+" as "+name)
				}
			}
		}
	}
	for column, label := range l.labels {
		if !read[column] && label != "" && (!l.marked || column > 1) && !slices.Contains(l.fields[nameField], column) && !slices.Contains(l.fields[pledgedField], column) {
			unused = append(unused, label)
		}
	}
	if used != nil {
		r.note("Read %s.", strings.Join(used, ", "))
	}
	if tags != nil {
		r.note("Kept as tags: %s.", fault.List(tags))
	}
	if unused != nil {
		r.note("Not used: %s.", fault.List(unused))
	}
}
