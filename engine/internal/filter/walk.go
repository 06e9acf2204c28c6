package filter

import (
	"math"
	"slices"
)

// Walk carries a filter into the future, along many paths at once.
type Walk struct {
	filter           Filter
	means, variances []float64
}

// Start puts that many paths in one state. It reuses the memory of the last walk.
func (w *Walk) Start(f Filter, from State, paths int) {
	all := slices.Grow(w.means[:0], 2*paths)[:2*paths]
	w.filter, w.means, w.variances = f, all[:paths], all[paths:]
	for path := range paths {
		w.means[path], w.variances[path] = from.Mean, from.Variance
	}
}

// Step takes a z for each path, and returns that day's changes. It writes them in room, which holds two numbers a path.
func (w *Walk) Step(z, room []float64) []float64 {
	p, means := &w.filter.Params, w.means
	mu, phi, theta := p[Mu], p[Phi], p[Theta]
	variances, changes, z := w.variances[:len(means)], room[:len(means)], z[:len(means)]
	for path, mean := range means {
		shock := math.Sqrt(variances[path]) * z[path]
		changes[path], means[path] = mean+shock, mu+phi*(mean+shock-mu)+theta*shock
	}
	w.filter.volatility.step(p, variances, z, room[len(means):])
	return changes
}

// History replaces each z of one path, which sets out from a state, by the change that it makes.
func (f Filter) History(from State, z []float64) {
	var w Walk
	w.Start(f, from, 1)
	room := make([]float64, 2)
	for day := range z {
		z[day] = w.Step(z[day:], room)[0]
	}
}

// Unfiltered is the fit whose changes are its z.
func Unfiltered() Fit {
	return Fit{Filter: Filter{Params{Omega: 1}, constant{}}, Next: State{Variance: 1}}
}
