package market

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Tenor is a point of a yield curve.
type Tenor struct {
	Series string
	Years  float64
}

// Curve is a currency's tenors, shortest first.
type Curve []Tenor

// Around returns the two tenors between which a maturity lies, or the one that it is at or beyond.
func (c Curve) Around(years float64) []Tenor {
	i, exact := slices.BinarySearchFunc(c, years, func(t Tenor, years float64) int { return cmp.Compare(t.Years, years) })
	if exact || i == 0 || i == len(c) {
		return c[min(i, len(c)-1):][:1]
	}
	return c[i-1 : i+1]
}

// tenorUnits are the ways to write a tenor, as what stands before and after its number, with its periods in a year.
var tenorUnits = map[[2]string]float64{
	{"DGS", ""}: 1, {"DGS", "MO"}: 12, {"RIFLGFCY", "_N.B"}: 1, {"RIFLGFCM", "_N.B"}: 12, {"Y", ""}: 1, {"M", ""}: 12,
	{"", "Y"}: 1, {"", "YR"}: 1, {"", "YEAR"}: 1, {"", "YEARS"}: 1, {"", "M"}: 12, {"", "MO"}: 12, {"", "MONTH"}: 12, {"", "MONTHS"}: 12,
}

// tenorIn reads DGS10, DGS3MO, y10, m3, 10 Yr and the like. Those of the Federal Reserve are in dollars.
func tenorIn(name string) (years float64, inDollars bool) {
	name = strings.ToUpper(strings.NewReplacer(" ", "", "-", "").Replace(name))
	from, to := strings.IndexAny(name, "0123456789"), strings.LastIndexAny(name, "0123456789")+1
	if from < 0 {
		return 0, false
	}
	number, _ := strconv.ParseFloat(name[from:to], 64)
	if perYear := tenorUnits[[2]string{name[:from], name[to:]}]; perYear > 0 && number/perYear <= 100 {
		return number / perYear, from > 1
	}
	return 0, false
}

// findCurves takes those that are stated or, with none, the base currency's from the series' names.
func (o *Offer) findCurves(stated map[string]map[string]float64) error {
	for _, code := range slices.Sorted(maps.Keys(stated)) {
		currency, _, ok := CurrencyOf(code)
		if !ok {
			return fault.Bad("yieldCurves", "{yieldCurves} has the currency %q. Give a code of three letters, such as USD.", code)
		}
		for _, name := range slices.Sorted(maps.Keys(stated[code])) {
			series, _ := o.Find(name)
			if series == "" {
				return fault.NoHistory("series", "yieldCurves", name, o.Names)
			}
			if years := stated[code][name]; !(years > 0 && years <= 200) || !o.addTenor(currency, Tenor{series, years}) {
				return fault.Bad("yieldCurves", "{yieldCurves} gives %s a tenor of %g. Give each series of a curve its own number of years, above zero.", name, years)
			}
		}
		if o.Base == "" && len(stated) == 1 {
			o.curves[""] = o.curves[currency]
		}
	}
	o.curvesByName = len(stated) == 0
	for _, s := range o.data.Series {
		years, inDollars := tenorIn(s.Name)
		if !o.curvesByName || years == 0 || !table.IsLevel(cmp.Or(s.Kind, table.Rates)) || s.Kind == table.Prices && !(o.LastPrice(s.Name) < highestUsualRate) {
			continue
		}
		if inDollars && o.Base != "" {
			o.addTenor("USD", Tenor{s.Name, years})
		} else {
			o.addTenor(o.Base, Tenor{s.Name, years})
		}
	}
	return nil
}

func (o *Offer) addTenor(currency string, t Tenor) (added bool) {
	i, taken := slices.BinarySearchFunc(o.curves[currency], t, func(a, b Tenor) int { return cmp.Compare(a.Years, b.Years) })
	if !taken {
		o.curves[currency] = slices.Insert(o.curves[currency], i, t)
	}
	return !taken
}

// Curve returns a currency's, or nil.
func (o *Offer) Curve(currency string) Curve { return o.curves[currency] }
