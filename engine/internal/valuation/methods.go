package valuation

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// The book methods that other code has to name.
const (
	DeltaNormal = "delta-normal"
	DeltaGammaQ = "delta-gamma-q"
	PartialMC   = "partial-mc"
	FullMC      = "full-mc"
	Historical  = "historical"
)

// A method is a law of the factors' moves and a way to value the book under them.
type method struct {
	name, label, summary string
	source               source
	approximation        approximation
}

type source int

const (
	normalMoves  source = iota // normal, with the sample covariance, in closed form
	slopeMoves                 // normal, with the mean slopes and the scores' correlation, in closed form
	normalDraws                // as normalMoves, by simulation
	kernelDraws                // kernel margins joined by a Gaussian copula, by simulation
	historyMoves               // the moves that happened
)

type approximation int

const (
	byDelta approximation = iota
	byGreeks
	byRepricing
)

var methods = []method{
	{DeltaNormal, "Delta-normal", "Normal moves and deltas alone: it sees no curvature and no time decay.", normalMoves, byDelta},
	{"delta-gamma-normal", "Delta-gamma, normal", "Normal moves through delta, gamma and theta, by Fourier inversion.", normalMoves, byGreeks},
	{"delta-gamma-normal-mc", "Delta-gamma, normal, simulated", "The same law as delta-gamma, normal, by simulation.", normalDraws, byGreeks},
	{DeltaGammaQ, "Delta-Gamma-Q", "Each factor is mapped to a normal one by its mean slope: quick, but fat tails are lost.", slopeMoves, byGreeks},
	{PartialMC, "Partial Monte Carlo", "Fat-tailed moves drawn from kernel estimates, through delta, gamma and theta.", kernelDraws, byGreeks},
	{FullMC, "Full Monte Carlo", "Fat-tailed moves drawn from kernel estimates, with every position repriced.", kernelDraws, byRepricing},
	{Historical, "Historical simulation", "Every position repriced under each move in the history.", historyMoves, byRepricing},
}

func methodNamed(name string) method {
	return methods[slices.IndexFunc(methods, func(m method) bool { return m.name == name })]
}

// IsMethod reports whether a model of a book is one of the methods, which fit no filter.
func IsMethod(name string) bool {
	return slices.ContainsFunc(methods, func(m method) bool { return m.name == name })
}

// Methods presents the methods, for a book of positions or for one known only by its Greeks.
func Methods(positions bool) []model.Info {
	var catalogue []model.Info
	for _, m := range methods {
		if m.name == Historical && !positions {
			m.label, m.summary = "Historical, by the Greeks", "Each move in the history, through delta, gamma and theta."
		}
		catalogue = append(catalogue, model.Info{Name: m.name, Label: m.label, Summary: m.summary, Default: true})
	}
	return catalogue
}

// GapCode is the warning that a method earns by straying from the lead; none for one that reprices.
func GapCode(name string) string {
	if !IsMethod(name) {
		return ""
	}
	return map[approximation]string{byDelta: "linear-gap", byGreeks: "approximation-gap"}[methodNamed(name).approximation]
}

func (s source) drawn() bool { return s == normalDraws || s == kernelDraws }

// drawnMethods picks out the book methods that draw paths and can be applied to the holdings, in the order of the registry.
func (h *Holdings) drawnMethods(names []string) (drawn []string) {
	for _, m := range methods {
		if h.IsBook() && m.source.drawn() && slices.Contains(names, m.name) && (m.name != FullMC || h.Positions > 0) {
			drawn = append(drawn, m.name)
		}
	}
	return drawn
}

// Window returns the estimates that the book methods stand on. Between refits they are kept.
func (f *Forecaster) Window() *scenario.Window {
	if f.window == nil {
		f.window = &scenario.Window{Changes: f.Market.Window(f.from, f.to)}
	}
	return f.window
}

// draw returns the profits of the drawn methods on the paths [from, to).
func (f *Forecaster) draw(from, to int) linear.Matrix {
	draws := f.draws()
	var runs []run
	for _, name := range f.drawn {
		runs = append(runs, f.runOf(methodNamed(name), draws, f.Portfolio))
	}
	final, _ := profits(runs, from, to, nil)
	return final
}

// Share cuts the paths of the drawn methods into units that other workers can run. Only their profits travel.
func (f *Forecaster) Share() (units int, run func(unit int) ([]byte, error), add func(unit int, part []byte)) {
	if f.drawn == nil {
		return 0, nil, nil
	}
	const unitSeconds = 0.08
	paths, size := f.simulation.Paths, int(math.Ceil(unitSeconds/f.methodsCost(f.drawn, f.to-f.from, 1).Path))
	run = func(unit int) ([]byte, error) {
		var w wire.Writer
		for _, row := range f.draw(unit*size, min((unit+1)*size, paths)) {
			w.Floats(row)
		}
		return w.Bytes(), nil
	}
	return (paths + size - 1) / size, run, func(unit int, part []byte) {
		if f.profits == nil {
			f.profits = linear.New(len(f.drawn), paths)
		}
		r := wire.NewReader(part)
		for _, row := range f.profits {
			copy(row[unit*size:], r.Floats())
		}
	}
}

func (f *Forecaster) draws() *scenario.Draws {
	return &scenario.Draws{Window: f.Window(), Simulation: f.simulation, Day: f.to}
}

func (f *Forecaster) runOf(m method, draws *scenario.Draws, p *Portfolio) run {
	r := run{scenario.Historical{Market: f.Market, From: f.from, To: f.to, Horizon: f.simulation.Horizon}, p.to(m.approximation)}
	switch m.source {
	case normalDraws:
		r.source = draws.Normal()
	case kernelDraws:
		r.source = draws.Kernel()
	default:
	}
	return r
}

// to returns the portfolio as an approximation sees it.
func (p *Portfolio) to(a approximation) *Portfolio {
	if p.seen[a] == nil {
		p.seen[a] = p.Map(p.State, func(i instrument.Instrument) instrument.Instrument {
			switch a {
			case byDelta:
				return &instrument.Expansion{Linear: i.Expansion().Linear}
			case byGreeks:
				return i.Expansion()
			default:
				return i
			}
		})
	}
	return p.seen[a]
}

func (f *Forecaster) byMethod(m method, p *Portfolio) Valuation {
	if m.name == FullMC && f.Positions == 0 {
		return Valuation{Forecast: model.Forecast{Reason: "Repricing needs the positions, and only Greeks were given. Partial Monte Carlo takes the same draws."}}
	}
	r, scales := f.runOf(m, f.draws(), p), linear.Scaled(f.Portfolio.Units, math.Sqrt(float64(f.simulation.Horizon)))
	switch m.source {
	case normalMoves:
		return r.portfolio.underNormal(f.Window().Normal().Loadings(scales))
	case slopeMoves:
		return r.portfolio.underNormal(f.Window().Transformed().Loadings(scales))
	case historyMoves:
		past, _ := profits([]run{r}, 0, r.source.Len(), nil)
		sample := law.NewEmpirical(slices.Clone(past[0]))
		sample.Rule = f.spec.Quantile
		return r.valuation(model.Forecast{Law: sample, Warnings: model.ThinTail(sample.Len())}, past[0], sample)
	default: // only the forecaster's own portfolio is drawn for: its parts are taken on its sample
		if f.profits == nil {
			f.profits = f.draw(0, f.simulation.Paths)
		}
		drawn := f.profits[slices.Index(f.drawn, m.name)]
		paths := law.NewSimulated(slices.Clone(drawn))
		return r.valuation(model.Forecast{Law: paths, Warnings: model.ThinTail(len(drawn))}, drawn, paths.Empirical)
	}
}
