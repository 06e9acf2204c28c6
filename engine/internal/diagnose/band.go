package diagnose

import (
	"math"
	"math/rand/v2"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// Refitter shows how far a forecast could move by the luck of the sample. It rebuilds a history from resampled
// residuals, fits the model to that, and runs the new parameters over the real history, so that every draw
// starts from the same recent days.
type Refitter struct {
	name    string
	fit     *model.Detail
	profits []float64
	history []float64
	series  *model.Series
}

// NewRefitter takes a model's fit to the profits.
func NewRefitter(name string, fit *model.Detail, profits []float64, spec model.Spec) *Refitter {
	history := make([]float64, len(profits))
	return &Refitter{name: name, fit: fit, profits: profits, history: history, series: model.NewSeries(history, spec)}
}

// Draw returns the next period's law under one refit, or nil if that fails. Each refit starts from the last.
func (r *Refitter) Draw(rng *rand.Rand) law.Law {
	fit, path := &r.fit.Fit, &r.fit.Path
	for t := range r.history {
		r.history[t] = path.Residuals[rng.IntN(len(r.history))]
	}
	fit.History(filter.State{Mean: fit.Params[filter.Mu], Variance: path.Deviations[0] * path.Deviations[0]}, r.history)
	r.series.Advance(0, len(r.history), true)
	refit, ok := r.series.Detail(r.name)
	if !ok || refit.Failed {
		return nil
	}
	next := refit.Fit.Run(r.profits).Next
	return law.Scale(refit.Shock, next.Mean, math.Sqrt(next.Variance))
}
