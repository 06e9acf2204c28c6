package engine

import (
	"maps"
	"slices"
	"strconv"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/portfolio"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const shortSample = 250

// position is what a request holds: one series or a portfolio, as profits, with the way to turn them into money.
type position struct {
	sample *table.Sample
	// weights are by column, as fractions of the value (or units held, for absolute changes).
	weights []float64
	// exposures are the weights with the side applied: profits = Σ exposureᵢ·changeᵢ.
	exposures []float64
	profits   []float64
	// short says that the position loses when its series rise.
	short    bool
	growth   model.Growth
	money    money
	warnings []Warning
	// asPortfolio makes a portfolio of a single weighted series.
	asPortfolio bool
}

// selectSample cuts and differences the named series.
func (h *History) selectSample(names []string) (*table.Sample, error) {
	return table.Select(h.Data, table.Selection{Names: names, Kind: h.Kind, From: h.From, To: h.To, Last: h.Last, Changes: h.Changes})
}

// newPosition reads what is held, and writes the defaults that it took back into the request.
func newPosition(history *History, holding *Holding) (*position, error) {
	names, err := holding.names(history.Data)
	if err != nil {
		return nil, err
	}
	sample, err := history.selectSample(names)
	if err != nil {
		return nil, err
	}
	if err := checkAlike(sample.Columns); err != nil {
		return nil, err
	}
	p := &position{sample: sample, warnings: slices.Clone(sample.Warnings)}
	if err := p.weigh(holding); err != nil {
		return nil, err
	}
	p.takeSide(holding)
	if err := p.sumProfits(); err != nil {
		return nil, err
	}
	history.Changes = sample.Columns[0].Method
	if len(holding.Weights) == 0 {
		holding.Series = p.names()
	}
	return p, nil
}

// names lists the series held, those of a portfolio in the table's order.
func (h *Holding) names(data *Table) ([]string, error) {
	if len(h.Weights) == 0 || data == nil {
		return h.Series, nil
	}
	all := table.Names(data)
	for _, name := range slices.Sorted(maps.Keys(h.Weights)) {
		if !slices.Contains(all, name) {
			return nil, fault.Unknown("series", "weights", name, all)
		}
		if len(h.Series) > 0 && !slices.Contains(h.Series, name) {
			return nil, fault.Bad("weights", "%q has a weight but is not among {series}. Give {weights} alone, or make the two agree.", name)
		}
	}
	for _, name := range h.Series {
		if _, ok := h.Weights[name]; !ok {
			return nil, fault.Bad("weights", "%q is among {series} but has no weight. Give {weights} alone, or make the two agree.", name)
		}
	}
	// A series that is not held must not shorten the common history.
	held := slices.DeleteFunc(all, func(name string) bool { return h.Weights[name] == 0 })
	if len(held) == 0 {
		return nil, fault.Bad("weights", "Every weight is zero, so nothing is held. Give at least one series a weight.")
	}
	return held, nil
}

// checkAlike refuses to add changes that are in different units.
func checkAlike(columns []table.Column) error {
	first := columns[0]
	for _, c := range columns[1:] {
		if unitOf(c) != unitOf(first) || (c.Kind == table.Rates) != (first.Kind == table.Rates) {
			return fault.Bad("kind", "%s holds %s and %s holds %s, so their changes cannot be added. Choose series of one kind, or set {kind}.",
				first.Name, first.Kind, c.Name, c.Kind)
		}
	}
	return nil
}

// The units of changes, and so of results.
const (
	inFractions = "fraction"
	inPoints    = "points"
	inMoney     = "money"
)

func unitOf(c table.Column) string {
	switch {
	case c.Kind == table.PnL || c.Kind == table.Losses:
		return inMoney
	case c.Method == table.Absolute:
		return inPoints
	default:
		return inFractions
	}
}

// unit is what the profits are in.
func (p *position) unit() string { return unitOf(p.sample.Columns[0]) }

func (p *position) isPortfolio() bool { return len(p.sample.Columns) > 1 || p.asPortfolio }

// admit lets multivariate models take weights of which only one is not zero, as at either end of a sweep.
func (p *position) admit(holding *Holding, models []string) {
	p.asPortfolio = len(holding.Weights) > 0 && slices.ContainsFunc(models, portfolio.Has)
}

func (p *position) names() []string {
	names := make([]string, len(p.sample.Columns))
	for i, c := range p.sample.Columns {
		names[i] = c.Name
	}
	return names
}

// date is the day that a change ends on; empty for undated data.
func (p *position) date(change int) string {
	if p.sample.Dates == nil {
		return ""
	}
	return p.sample.Dates[change]
}

// takeSide signs the weights so that a loss is negative.
func (p *position) takeSide(holding *Holding) {
	first := p.sample.Columns[0]
	reversed := holding.Value < 0
	if first.Kind == table.Rates { // a bondholder loses when rates rise
		reversed = holding.DV01 > 0 || holding.DV01 == 0 && holding.Value >= 0
	}
	p.exposures = slices.Clone(p.weights)
	if reversed {
		for i := range p.exposures {
			p.exposures[i] *= -1
		}
	}
	p.short = reversed
	if slices.Max(p.weights) < 0 {
		p.short = !reversed
	}
	p.money.short = p.short
	if first.Method == table.Simple {
		p.growth = model.Compound
		if p.short {
			p.growth = model.CompoundShort
		}
	}
}

func (p *position) sumProfits() error {
	p.profits = make([]float64, p.sample.Len())
	gross := 0.0
	for i, c := range p.sample.Columns {
		linear.AddScaled(p.profits, p.exposures[i], c.Changes)
		low, high := numeric.Extremes(c.Changes)
		gross += max(p.exposures[i], -p.exposures[i]) * (high - low)
	}
	if gross > 1e100 || gross < 1e-100 {
		return fault.Bad("data", "The weighted changes span %g, which is too extreme to compute with. Rescale the data or the weights.", gross)
	}
	if low, high := numeric.Extremes(p.profits); high-low <= 1e-12*gross {
		return fault.New(fault.NoVariation, "The holdings of %s cancel exactly, so there is no risk to measure. Change a weight.", fault.List(p.names()))
	}
	return nil
}

// losesOn names the move of the series that is a loss: "fall" or "rise".
func (p *position) losesOn() string {
	if p.short != (p.sample.Columns[0].Kind == table.Losses) {
		return "rise"
	}
	return "fall"
}

// leastObservations is the shortest window that all the models can be fitted to.
func leastObservations(spec model.Spec, models []string) int {
	least := 0
	for _, name := range models {
		least = max(least, spec.FilterOf(name).MinObservations())
	}
	return least
}

// checkLength refuses a sample too short for the models, and warns of a short one.
func (p *position) checkLength(spec model.Spec, models []string) error {
	n, least := len(p.profits), leastObservations(spec, models)
	if n < least {
		err := fault.New(fault.TooFewObservations,
			"The data gives %s, and these models need at least %d. Use a longer history.", table.Count(n, "change"), least)
		if floor := leastObservations(spec, []string{model.PlainNormal}); least > floor && n >= floor {
			err.Message += " A constant or ewma volatility needs only " + strconv.Itoa(floor) + "."
			return fault.WithFix(err, "Use constant volatility", "volatility", "constant")
		}
		return err
	}
	if n < shortSample {
		p.warnings = append(p.warnings, fault.Warn("short-sample",
			"The figures rest on only %d changes. Under %d, tails and volatility are poorly known.", n, shortSample))
	}
	return nil
}

// simulation gives a settled request's simulation settings.
func (p *position) simulation(f *Forecasting) model.Simulation {
	return model.Simulation{Horizon: f.Horizon, Paths: f.Paths, Seed: f.Seed, Growth: p.growth}
}
