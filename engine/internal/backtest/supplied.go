package backtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// Supplied is a run of forecasts made elsewhere. It has no gaps.
type Supplied struct {
	Name  string
	Dates []string
	Step  string
	// ES is nil where only the VaR was forecast.
	Outcomes, VaR, ES []float64
	Confidence        float64
}

// Assess tests supplied forecasts. They have no law, so the ES p-values are drawn from a t(5) scaled to each day's VaR.
// Its paths are divided by its own ES: dividing by the supplied one would build any fault of that into the null.
func Assess(s Supplied, seed int64) (*Report, []fault.Warning) {
	g := newGrid([]float64{s.Confidence})
	l := newLedger(g, []model.Info{{Name: s.Name, Label: s.Name}, {}}, len(s.Outcomes))
	supplied, standIn := l.tracks[0], l.tracks[1]
	l.tracks, l.dates, l.outcomes = l.tracks[:1], s.Dates, s.Outcomes

	copy(supplied.losses[g.knotOf[0]], s.VaR)
	copy(supplied.shortfalls[0], s.ES)
	supplied.esReason = "No ES forecasts were given."
	standIn.record(0, model.Forecast{Law: law.NewStudentT(5)}, 0)
	for _, column := range standIn.columns() {
		for day := range column {
			column[day] = column[0] // loss/ES is the same at any scale
		}
	}
	j := judge{ledger: l, seed: seed, step: s.Step, horizon: 1, final: true, standIn: standIn, overlap: overlapOf(s.Outcomes)}
	if j.overlap > 0 {
		l.warnings = append(l.warnings, fault.Warn("overlapping-outcomes", "The outcomes look like overlapping sums of about %.0f periods. Their exceptions come in clusters "+
			"under any model, so only the count is judged, and with more room. For a full test, keep only outcomes that do not overlap.", j.overlap))
	}
	return j.report()
}

// overlapOf is the h whose overlapping sums have the outcomes' first autocorrelation, 1 − 1/h; 0 if that is far under a half.
// It goes by their sides of the median, so that a run of crashes is not taken for an overlap.
func overlapOf(outcomes []float64) float64 {
	n, median := float64(len(outcomes)), law.NewEmpirical(slices.Clone(outcomes)).Quantile(0.5)
	sides := make([]float64, len(outcomes))
	for t, x := range outcomes {
		sides[t] = float64(cmp.Compare(x, median))
	}
	if first := math.Sin(math.Pi / 2 * lagProduct(sides, 1) / n); first > max(0.4, 4.5/math.Sqrt(n)) {
		return min(max(1/(1-first), 2), n)
	}
	return 0
}
