package backtest

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// maxParameters bounds the parameters that are followed for one model; a large portfolio has thousands.
const maxParameters = 24

// ledger holds what the tests need of a run of days, so that no law has to be kept.
type ledger struct {
	grid     grid
	dates    []string
	outcomes []float64
	tracks   []*track
	warnings []fault.Warning
}

// track is one model's part of a ledger. Each column runs over the days, with NaN where a figure is missing.
type track struct {
	info model.Info
	grid grid
	// losses holds the loss quantile at each knot of the grid, and shortfalls the ES at each confidence.
	losses, shortfalls [][]float64
	// ranks is the forecast probability of the outcome or worse; 1 on days that are in no tested tail.
	ranks []float64
	// failed is 1 on days whose fit failed.
	failed     []float64
	parameters []Parameter
	// reason is why the first missing VaR is missing, and esReason the same for an ES.
	reason, esReason string
}

func newLedger(g grid, models []model.Info, days int) *ledger {
	l := &ledger{grid: g, outcomes: make([]float64, days)}
	for _, info := range models {
		t := &track{info: info, grid: g, ranks: wire.Gaps(days), failed: make([]float64, days)}
		for range g.knots {
			t.losses = append(t.losses, wire.Gaps(days))
		}
		for range g.confidences {
			t.shortfalls = append(t.shortfalls, wire.Gaps(days))
		}
		l.tracks = append(l.tracks, t)
	}
	return l
}

func (t *track) columns() [][]float64 {
	return slices.Concat(t.losses, t.shortfalls, [][]float64{t.ranks, t.failed})
}

// parameter returns the column of that name, adding it if there is room; hint is where it usually stands.
func (t *track) parameter(name string, hint int) []float64 {
	if hint < len(t.parameters) && t.parameters[hint].Name == name {
		return t.parameters[hint].Values
	}
	if i := slices.IndexFunc(t.parameters, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return t.parameters[i].Values
	}
	if len(t.parameters) == maxParameters {
		return nil
	}
	values := wire.Gaps(len(t.ranks))
	t.parameters = append(t.parameters, Parameter{Name: name, Values: values})
	return values
}

func (t *track) record(day int, forecast model.Forecast, outcome float64) {
	if forecast.Failed {
		t.failed[day] = 1
	}
	for i, p := range forecast.Params[:min(len(forecast.Params), maxParameters)] {
		if values := t.parameter(p.Name, i); values != nil {
			values[day] = p.Value
		}
	}
	if forecast.Law == nil {
		t.reason = cmp.Or(t.reason, forecast.Reason)
		return
	}
	if !numeric.Finite(outcome) {
		t.reason = cmp.Or(t.reason, "The outcome is not known.")
		return
	}
	inTail := false
	for c, confidence := range t.grid.confidences {
		risk := law.RiskOf(forecast.Law, confidence)
		t.losses[t.grid.knotOf[c]][day], t.shortfalls[c][day] = risk.VaR, risk.ES
		if math.IsNaN(risk.VaR) {
			t.reason = cmp.Or(t.reason, risk.Reason)
		} else {
			t.esReason = cmp.Or(t.esReason, risk.Reason)
		}
		inTail = inTail || -outcome > risk.VaR
	}
	for _, k := range t.grid.extra {
		t.losses[k][day] = law.VaROf(forecast.Law, t.grid.knots[k])
	}
	t.ranks[day] = 1
	if inTail {
		t.ranks[day] = forecast.Law.CDF(outcome)
	}
}

func (l *ledger) encode() []byte {
	var w wire.Writer
	w.Floats(l.outcomes)
	for _, t := range l.tracks {
		w.Text(t.reason)
		w.Text(t.esReason)
		for _, column := range t.columns() {
			w.Floats(column)
		}
		w.Int(len(t.parameters))
		for _, p := range t.parameters {
			w.Text(p.Name)
			w.Floats(p.Values)
		}
	}
	warnings, _ := json.Marshal(l.warnings)
	w.Text(string(warnings))
	return w.Bytes()
}

func decodeLedger(g grid, models []model.Info, data []byte) *ledger {
	r := wire.NewReader(data)
	outcomes := r.Floats()
	l := newLedger(g, models, len(outcomes))
	l.outcomes = outcomes
	for _, t := range l.tracks {
		t.reason, t.esReason = r.Text(), r.Text()
		for _, column := range t.columns() {
			copy(column, r.Floats())
		}
		for range r.Int() {
			t.parameters = append(t.parameters, Parameter{Name: r.Text(), Values: r.Floats()})
		}
	}
	_ = json.Unmarshal([]byte(r.Text()), &l.warnings)
	return l
}

// join lays ledgers of the same models end to end.
func join(pieces []*ledger) *ledger {
	days := 0
	for _, piece := range pieces {
		days += len(piece.outcomes)
	}
	var models []model.Info
	for _, t := range pieces[0].tracks {
		models = append(models, t.info)
	}
	all, day := newLedger(pieces[0].grid, models, days), 0
	for _, piece := range pieces {
		for m, t := range all.tracks {
			t.copyFrom(piece.tracks[m], day)
		}
		all.warnings = append(all.warnings, piece.warnings...)
		day += copy(all.outcomes[day:], piece.outcomes)
	}
	return all
}

func (t *track) copyFrom(piece *track, day int) {
	t.reason, t.esReason = cmp.Or(t.reason, piece.reason), cmp.Or(t.esReason, piece.esReason)
	columns := t.columns()
	for i, column := range piece.columns() {
		copy(columns[i][day:], column)
	}
	for i, p := range piece.parameters {
		if values := t.parameter(p.Name, i); values != nil {
			copy(values[day:], p.Values)
		}
	}
}
