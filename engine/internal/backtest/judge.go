package backtest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// level is the size of the tests that decide verdicts and recommendations.
const level = 0.05

// The verdicts.
const (
	pass      = "pass"
	tooMany   = "too-many"
	tooFew    = "too-few"
	clustered = "clustered"
	tooLow    = "too-low"
)

// judge turns a ledger into a report.
type judge struct {
	*ledger
	seed    int64
	step    string
	horizon int
	// final is false while days are still to come.
	final bool
	// lead names the default model; it is nil where there is nothing to choose between.
	lead func(confidence float64) string
	// standIn, if set, is the track that ES p-values are drawn from, for forecasts that have no law.
	standIn *track
	// overlap, if set, is about how many periods each outcome covers, where neighbours share all but one of them.
	overlap float64
}

// entry is a row with the daily scores that rank it.
type entry struct {
	*Row
	scores
}

func (j judge) report() (*Report, []fault.Warning) {
	confidences := j.grid.confidences
	size := len(j.tracks) * len(confidences)
	r := &Report{
		Rows: make([]Row, size), Regulatory: j.lights(),
		Forecasts: Forecasts{Dates: j.dates, Outcomes: j.outcomes, Lines: make([]Line, size), Fits: j.fits()},
	}
	for c, confidence := range confidences {
		nulls, entries := j.nulls(c), make([]entry, len(j.tracks))
		for m, t := range j.tracks {
			i := m*len(confidences) + c
			s := newSample(t, j.outcomes, j.grid.knotOf[c], t.shortfalls[c])
			entries[m].Row = &r.Rows[i]
			r.Rows[i], entries[m].scores = j.row(t, confidence, s, nulls[m])
			r.Forecasts.Lines[i] = Line{
				Model: t.info.Name, Confidence: confidence, VaR: t.losses[j.grid.knotOf[c]], ES: t.shortfalls[c],
				Exceptions: j.exceptions(s),
			}
		}
		if choice := j.recommend(entries, confidence); choice != nil {
			r.Recommended = append(r.Recommended, *choice)
		}
	}
	return r, j.warn(r.Rows)
}

func (j judge) nulls(c int) [][]nullPath {
	switch {
	case !j.final:
		return make([][]nullPath, len(j.tracks))
	case j.standIn != nil:
		return simulateNull(j.grid, c, []*track{j.standIn}, j.seed)
	default:
		return simulateNull(j.grid, c, j.tracks, j.seed)
	}
}

func (j judge) row(t *track, confidence float64, s sample, null []nullPath) (Row, scores) {
	n := len(s.days)
	row := Row{
		Model: t.info.Name, Label: t.info.Label, Confidence: confidence, Days: n, Exceptions: s.exceptions,
		Expected: expected(n, s.p), Failed: len(t.failedDays()), Missing: len(j.outcomes) - n,
	}
	if row.Missing > 0 {
		row.Reason = cmp.Or(t.reason, "The model gave no forecast.")
	}
	if n == 0 {
		none := Test{Reason: row.Reason}
		row.Tests = Tests{none, none, none, none, none, none, none, none, none, none}
		row.Losses.Reason = row.Reason
		row.Summary = "No forecasts. " + row.Reason
		return row, scores{}
	}
	esFault := s.unusableES(t.esReason)
	var daily scores
	row.Losses, daily = s.score(len(j.outcomes), esFault)
	row.Tests = j.tests(s, null, esFault)
	row.Zone, row.Years = zone(s.exceptions, n, s.p), j.years(s)
	if j.final && n >= verdictDays {
		if row.Verdict = verdict(row, j.overlap); esFault == "" {
			row.ESVerdict = esVerdict(row.Tests.Z1, j.overlap)
		}
	}
	row.Summary = j.summary(row)
	return row, daily
}

// expected is n·p without the rounding error that p = 1 − confidence carries.
func expected(n int, p float64) float64 { return float64(int64(float64(n)*p*1e9+0.5)) / 1e9 }

func (j judge) tests(s sample, null []nullPath, esFault string) Tests {
	t := Tests{
		Binomial: binomial(s.exceptions, len(s.days), s.p), Kupiec: s.kupiec(), Independence: s.independence(),
		DynamicQuantile: s.dynamicQuantile(), Z1: Test{Reason: esFault}, Z2: Test{Reason: esFault},
		DieboldMariano: Test{Reason: "There is no recommended model to compare with."},
	}
	t.ConditionalCoverage = conditionalCoverage(t.Kupiec, t.Independence)
	t.DuEscanciano, t.DuEscancianoConditional = s.duEscanciano()
	if j.overlap > 0 {
		const note = "The outcomes overlap, so this test rejects even a right model."
		t.Independence.Note, t.ConditionalCoverage.Note, t.DynamicQuantile.Note = note, note, note
	}
	if esFault == "" {
		source := "each day's own law"
		if j.standIn != nil {
			source = "a Student t(5) scaled to each day's VaR, since the forecasts' own law is not known"
		}
		t.Z1, t.Z2 = s.acerbiSzekely(null, fmt.Sprintf("One-sided, from %d paths drawn from %s.", nullPaths, source))
	}
	return t
}

// Passed reports whether a row has a verdict that holds nothing against it.
func Passed(r *Row) bool { return r.Verdict == pass && r.ESVerdict != tooLow }

func rejects(t Test) bool { return t.P != nil && *t.P < level }

// verdict blames a rejection on the larger of the two parts of conditional coverage.
// Overlapping outcomes cluster whatever the model, and only their count is judged, as if from that many times fewer.
func verdict(row Row, overlap float64) string {
	const critical = 3.841 // of χ² with one degree of freedom, at 5%
	switch t := row.Tests; {
	case overlap > 0 && *t.Kupiec.Statistic < critical*overlap, overlap == 0 && !rejects(t.ConditionalCoverage):
		return pass
	case overlap == 0 && valueOr(t.Independence.Statistic, 0) > *t.Kupiec.Statistic:
		return clustered
	case float64(row.Exceptions) > row.Expected:
		return tooMany
	default:
		return tooFew
	}
}

// esVerdict asks for a shortfall that is both large and sure. Overlapping outcomes are too few apart to be sure by.
func esVerdict(z1 Test, overlap float64) string {
	switch {
	case valueOr(z1.Statistic, 0) <= 0.10 || valueOr(z1.P, 1) > 0.01:
		return pass
	case overlap > 0:
		return ""
	default:
		return tooLow
	}
}

func (j judge) exceptions(s sample) []Exception {
	list := make([]Exception, 0, s.exceptions)
	for i, day := range s.days {
		if !s.hits[i] {
			continue
		}
		exception := Exception{Day: day, Loss: s.losses[i]}
		if j.dates != nil {
			exception.Date = j.dates[day]
		}
		list = append(list, exception)
	}
	return list
}

func (j judge) years(s sample) (years []Year) {
	if j.dates == nil {
		return nil
	}
	for i, day := range s.days {
		name := j.dates[day][:min(4, len(j.dates[day]))]
		if years == nil || years[len(years)-1].Year != name {
			years = append(years, Year{Year: name})
		}
		years[len(years)-1].Days++
		years[len(years)-1].Exceptions += indicator(s.hits[i])
	}
	for i, y := range years {
		years[i].Expected, years[i].Zone = expected(y.Days, s.p), zone(y.Exceptions, y.Days, s.p)
	}
	return years
}

func (j judge) lights() []Light {
	lights, knot := []Light{}, slices.Index(j.grid.knots, regulatoryShare)
	if j.horizon > 1 || len(j.outcomes) < verdictDays {
		return lights
	}
	for _, t := range j.tracks {
		light := Light{Model: t.info.Name}
		for day := len(j.outcomes) - verdictDays; day < len(j.outcomes); day++ {
			light.Days += indicator(numeric.Finite(t.losses[knot][day]))
			light.Exceptions += indicator(-j.outcomes[day] > t.losses[knot][day])
		}
		if light.Days > 0 {
			light.Zone = zone(light.Exceptions, light.Days, regulatoryShare)
			lights = append(lights, light)
		}
	}
	return lights
}

func (j judge) fits() []Fit {
	fits := make([]Fit, len(j.tracks))
	for m, t := range j.tracks {
		fits[m] = Fit{Model: t.info.Name, Parameters: []Parameter{}, FailedDays: t.failedDays()}
		if j.final {
			fits[m].Parameters = append(fits[m].Parameters, t.parameters...)
		}
	}
	return fits
}

func (t *track) failedDays() []int {
	days := []int{}
	for day, failed := range t.failed {
		if failed == 1 {
			days = append(days, day)
		}
	}
	return days
}

func (j judge) warn(rows []Row) []fault.Warning {
	list, n := slices.Clone(j.warnings), len(j.outcomes)
	if j.final && n < verdictDays {
		list = append(list, fault.Warn("short-backtest",
			"Only %s could be tested. The statistics are given, but a verdict needs at least %d.", j.span(n), verdictDays))
	}
	for _, row := range rows {
		if row.Failed > 0 {
			list = fault.Attribute(list, row.Model, fault.Warn("failed-windows",
				"The fit failed on %s of %s windows, which kept the last good parameters where there were any.",
				table.Whole(row.Failed), table.Whole(n)))
		}
		if row.Missing > 0 {
			list = fault.Attribute(list, row.Model, fault.Warn("missing-forecasts",
				"There is no forecast for %s of %s, which the tests leave out. %s", table.Whole(row.Missing), j.span(n), row.Reason))
		}
	}
	return list
}
