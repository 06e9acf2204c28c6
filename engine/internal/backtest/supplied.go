package backtest

import (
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
	return judge{ledger: l, seed: seed, step: s.Step, horizon: 1, final: true, standIn: standIn}.report()
}
