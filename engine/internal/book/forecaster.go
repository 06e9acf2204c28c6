package book

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// forecaster rolls a book through its history.
type forecaster struct {
	book      *Book
	simulated []string
	paths     int
	seed      int64

	window  *window
	outlook *Outlook
	profits linear.Matrix
}

// Forecaster returns the forecaster of the named methods. Between refits it keeps the kernel estimates and correlations.
func (b *Book) Forecaster(names []string, paths int, seed int64) model.Forecaster {
	return &forecaster{book: b, simulated: b.Simulated(names), paths: paths, seed: seed}
}

func (f *forecaster) Advance(from, to int, refit bool) {
	if refit || f.window == nil {
		f.window = newWindow(f.book.Factors, from, to)
	}
	f.outlook, f.profits = nil, nil
	if e := f.book.On(to); e != nil {
		f.outlook = e.outlook(f.window, from, to, f.seed)
	}
}

func (f *forecaster) Forecast(name string) model.Forecast {
	if reason := f.book.Obstacle(name); reason != "" {
		return model.Forecast{Reason: reason}
	}
	if f.outlook == nil {
		return model.Forecast{Reason: "The Greeks of the day before are missing."}
	}
	var profits []float64
	if i := slices.Index(f.simulated, name); i >= 0 {
		if f.profits == nil {
			f.profits = f.outlook.Profits(f.simulated, 0, f.paths)
		}
		profits = f.profits[i]
	}
	estimate := f.outlook.Estimate(name, profits)
	return model.Forecast{Law: estimate.Law, Warnings: estimate.Warnings}
}

// Cost estimates, in seconds of one WebAssembly worker, what the named methods spend on estimating a window
// of that length, on each forecast from it, and on each simulated path.
func (b *Book) Cost(names []string, window int) (refit, forecast, path float64) {
	const nanosecond = 1e-9
	n, days, legs := float64(len(b.Factors)), float64(window), float64(len(b.Legs))
	valuations := map[valuation]float64{byGreeks: 6 * n, byRepricing: 22 * legs}
	if b.Legs == nil {
		valuations[byGreeks] += n * n / 2
		valuations[byRepricing] = valuations[byGreeks]
	}
	sources := map[source]bool{}
	for _, name := range names {
		m := methodNamed(name)
		sources[m.source] = true
		switch {
		case m.source.drawn():
			path += valuations[m.valuation] + 150
		case m.source == historyMoves:
			forecast += days * (valuations[m.valuation] + 5*n*float64(b.Horizon) + 100)
		case m.valuation == byDelta:
			forecast += 5e3 + 2*n*n
		default:
			forecast += 5e5 + 8e4*n + 6*n*n*n
		}
	}
	correlation := n*n*days/2 + n*n*n/5
	if sources[normalMoves] || sources[normalDraws] {
		refit += correlation + 10*n*days
	}
	if sources[slopeMoves] || sources[kernelDraws] {
		refit += correlation + n*(2.5e5+300*days)
	}
	for _, s := range []source{normalDraws, kernelDraws} {
		if sources[s] {
			path += n * (20 + 0.4*n)
		}
	}
	return refit * nanosecond, (forecast + 1000*legs) * nanosecond, path * nanosecond
}
