package backtest

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// mostAssessed bounds the rows of an assessment, each of which has its own simulated exceptions.
const mostAssessed = 200_000

// Columns names the series that hold forecasts made elsewhere.
type Columns struct {
	Outcome, VaR, ES string
	Confidence       float64
	Negate           bool
}

// SettleLevel takes a missing confidence from the VaR's name. Basel pairs a 99% VaR with a 97.5% ES, and an ES tested
// at the wrong level would fail for no fault of its own, so where the names state two levels the ES is left out.
func (r *Columns) SettleLevel() []fault.Warning {
	ofVaR, ofES := levelIn(r.VaR), levelIn(r.ES)
	if r.Confidence == 0 {
		if r.Confidence = ofVaR; ofVaR == 0 {
			r.Confidence = 0.99
			return []fault.Warning{fault.Warn("assumed-confidence", "The forecasts are taken to be at 99%%. Set {confidence} if they are not.")}
		}
	}
	if ofES == 0 || ofVaR == 0 || ofES == ofVaR || math.Abs(ofVaR-r.Confidence) > 1e-9 {
		return nil
	}
	name := r.ES
	r.ES = ""
	return []fault.Warning{fault.Warn("level-mismatch",
		"%s is left out: its name puts it at %s, and this test is at %s. An ES can only be tested beside the VaR of its own level.",
		name, table.Percent(ofES), table.Percent(r.Confidence))}
}

// names returns the series to read: the outcome, the VaR, and the ES if there is one.
func (r Columns) names(data *table.Table) ([]string, error) {
	if data == nil {
		return nil, fault.Bad("data", "There is no data. Give a table that holds the outcomes and the forecasts.")
	}
	all := table.Names(data)
	var names []string
	for _, role := range []struct{ field, name, holds string }{
		{"outcome", r.Outcome, "profits and losses"}, {"var", r.VaR, "VaR forecasts"}, {"es", r.ES, ""},
	} {
		switch {
		case role.name == "" && role.holds == "":
		case role.name == "":
			return nil, fault.Field(fault.BadRequest, role.field, all,
				"Name the series of %s in {%s}. The data holds %s.", role.holds, role.field, fault.List(all))
		case !slices.Contains(all, role.name):
			return nil, fault.Unknown("series", role.field, role.name, all)
		case slices.Contains(names, role.name):
			return nil, fault.Field(fault.BadRequest, role.field, all,
				"%s is named twice. The outcome, the VaR and the ES each need a series of their own.", role.name)
		default:
			names = append(names, role.name)
		}
	}
	return names, nil
}

// Read takes the columns from some rows of a table.
func (r Columns) Read(data *table.Table, selection table.Selection) (s Supplied, warnings []fault.Warning, err error) {
	names, err := r.names(data)
	if err != nil {
		return s, nil, err
	}
	selection.Names, selection.Kind = names, table.PnL
	rows, warnings, err := table.Align(data, selection)
	if err != nil {
		if known := fault.From(err); known.Field == "kind" { // its remedy, to read rows as losses, does not apply here
			err = fault.New(fault.Ambiguous, "The data has several rows for one date. Keep one outcome and one forecast for each.")
		}
		return s, nil, err
	}
	s = Supplied{
		Name: r.VaR, Dates: rows.Dates, Step: table.StepOfDates(rows.Dates), Outcomes: rows.Series[0].Values, Confidence: r.Confidence,
	}
	if len(s.Outcomes) > mostAssessed {
		return s, nil, fault.WithFix(fault.Field(fault.TooLarge, "last", nil,
			"There are %d rows to test, and the limit is %d.", len(s.Outcomes), mostAssessed), "Test the newest rows", "last", mostAssessed)
	}
	if s.VaR, err = orient(rows.Series[1].Values, s.Outcomes, r.VaR, r.Negate); err == nil && r.ES != "" {
		s.ES, err = orient(rows.Series[2].Values, s.Outcomes, r.ES, r.Negate)
	}
	if err != nil {
		return s, nil, err
	}
	return s, append(suspicions(s, r), warnings...), nil
}
