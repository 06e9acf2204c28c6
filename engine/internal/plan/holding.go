package plan

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// Select cuts and differences the named series of a history.
func Select(h History, names []string) (*table.Sample, error) {
	return table.Select(h.Data, h.selection(names))
}

func (h *History) selection(names []string) table.Selection {
	return table.Selection{Names: names, Kind: h.Kind, From: h.From, To: h.To, Last: h.Last, Changes: h.Changes, Splits: *cmp.Or(h.Splits, &Splits{})}
}

// Hold settles only what a series or a portfolio holds, for an operation that fits no model.
func Hold(history History, holding Holding) (*Plan, error) {
	p := &Plan{Request: Request{History: history, Holding: holding}}
	return p, p.holdWeights()
}

// holdWeights makes each series its own factor, with an exposure to it.
func (p *Plan) holdWeights() error {
	r := &p.Request
	matches := r.matchNames(r.Data)
	names, err := r.names(r.Data)
	if err != nil {
		return err
	}
	p.Source, p.Selection, p.filling = r.Data, r.selection(names), market.Filling{Eligible: names, Backfill: r.Backfill}
	p.Selection.KeepStill = true
	sample, err := p.JoinWith(nil)
	if err != nil {
		return err
	}
	if err := checkAlike(sample.Columns); err != nil {
		return err
	}
	first := sample.Columns[0]
	p.Notes, p.Columns, p.Rows = noteMatches(matches), sample.Columns, sample.Rows
	p.Market, p.Unit, p.Warnings = market.OfChanges(sample), UnitOf(first), sample.Warnings
	p.Selection.Names = p.Market.Names()
	// Multivariate models also take weights of which only one is not zero, as at either end of a sweep.
	p.IsPortfolio = len(sample.Columns) > 1 || len(r.Weights) > 0 && slices.ContainsFunc(r.Models, multivariate.Has)
	if err := p.weigh(&r.Holding, sample.Columns); err != nil {
		return err
	}
	if r.Changes = first.Method; len(r.Weights) == 0 {
		r.Series = p.Market.Names()
	}
	side := SideOf(r.Holding, first)
	p.Reversed, p.Money.short, p.LosesOn = side < 0, side < 0 != (slices.Max(p.Weights) < 0), "fall"
	if p.Money.short != (first.Kind == table.Losses) {
		p.LosesOn = "rise"
	}
	p.settleGrowth(first.Method, side)
	return p.expose(linear.Scaled(p.Weights, side))
}

// settleGrowth says how the holdings' own profits build up. Only a holding can fall by 100%, never the net value:
// so the profits of a geared or hedged portfolio add, and its log changes are first made money, holding by holding.
func (p *Plan) settleGrowth(method string, side float64) {
	alone := len(p.Weights) == 1
	geared := (slices.Min(p.Weights) < 0 || floats.Sum(p.Weights) > 1+1e-6) && !(alone && p.Weights[0] == -1)
	if method == table.Log && geared {
		for i := range p.Market.Factors {
			p.Market.Factors[i].ToSimple()
		}
		method, p.Money.log = table.Simple, false
		p.warn("log-as-money", "Log changes cannot be added across short or geared holdings, so each is first turned into money. The figures are simple returns.")
	}
	if p.Growth = market.GrowthOf(method); method == table.Log {
		p.LogSide = map[bool]float64{false: 1, true: -1}[p.Money.short]
	}
	switch {
	case alone:
		p.Growth /= market.Growth(side * p.Weights[0])
	case geared:
		p.Growth = market.Additive
	case p.Money.short:
		p.Growth = -p.Growth
	}
}

// doubtPastPrices warns that shares are valued on the last date chosen, where the data goes on.
func (p *Plan) doubtPastPrices() {
	if r := &p.Request; r.To != "" && r.To < r.Data.Dates[len(r.Data.Dates)-1] {
		p.Warnings = append(p.Warnings, fault.Warn("past-prices", "Shares are valued at the prices of %s, where the chosen period ends, and not at the latest ones.",
			p.Market.End()).WithFix("Use the latest prices", "to", ""))
	}
}

// SideOf is −1 where a holding of a series with a positive weight loses on a rise, and otherwise 1.
func SideOf(h Holding, c table.Column) float64 {
	reversed := h.Value < 0
	if c.Kind == table.Rates { // a bondholder loses when rates rise
		reversed = h.DV01 > 0 || h.DV01 == 0 && h.Value >= 0
	}
	if reversed {
		return -1
	}
	return 1
}

// matchNames gives the weights their series' own names, and lists the matches that rest on an exchange's suffix.
func (h *Holding) matchNames(data *table.Table) (matches []string) {
	if len(h.Weights) == 0 || data == nil {
		return nil
	}
	directory, weights := market.NewDirectory(data), map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(h.Weights)) {
		series, bySuffix := directory.Find(name)
		if weights[cmp.Or(series, name)] += h.Weights[name]; bySuffix {
			matches = append(matches, name+" as "+series)
		}
	}
	h.Weights, h.Series = weights, slices.Clone(h.Series)
	for i, name := range h.Series {
		series, _ := directory.Find(name)
		h.Series[i] = cmp.Or(series, name)
	}
	return matches
}

// names lists the series held, those of a portfolio in the table's order.
func (h *Holding) names(data *table.Table) ([]string, error) {
	if len(h.Weights) == 0 || data == nil {
		return h.Series, nil
	}
	all := table.Names(data)
	if unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(h.Weights)), func(name string) bool { return slices.Contains(all, name) }); len(unknown) > 0 {
		err := fault.NoHistory("series", "weights", unknown[0], all)
		if len(unknown) > 1 {
			err = err.Reword("%v The data also lacks %s.", err, fault.List(unknown[1:]))
		}
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(h.Weights)) {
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
		if UnitOf(c) != UnitOf(first) || (c.Kind == table.Rates) != (first.Kind == table.Rates) {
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

// UnitOf is that of a column's changes.
func UnitOf(c table.Column) string {
	switch {
	case c.Kind == table.PnL || c.Kind == table.Losses:
		return inMoney
	case c.Method == table.Absolute:
		return inPoints
	default:
		return inFractions
	}
}

// expose holds so much of each factor on every day.
func (p *Plan) expose(exposures []float64) error {
	instruments, gross := make([]instrument.Instrument, len(exposures)), 0.0
	for i, f := range p.Market.Factors {
		low, high := numeric.Extremes(f.Changes)
		instruments[i], gross = instrument.Exposure(i), gross+math.Abs(exposures[i])*(high-low)
	}
	held := valuation.NewPortfolio(p.Market.On(0, 1), instruments, exposures)
	p.On, p.Profits = func(int) *valuation.Portfolio { return held }, p.Market.Window(0, p.Market.Len()).Combine(exposures)
	if gross > 1e100 || gross < 1e-100 {
		return fault.Bad("data", "The weighted changes span %g, which is too extreme to compute with. Rescale the data or the weights.", gross)
	}
	if low, high := numeric.Extremes(p.Profits); high-low <= 1e-12*gross {
		return fault.New(fault.NoVariation, "The holdings of %s cancel exactly, so there is no risk to measure. Change a weight.", fault.List(p.Market.Names()))
	}
	return nil
}

// unheld stands for a weight of zero, which would drop its series from the sample.
const unheld = 1e-200

// ForMixes is ForModel for a search among long-only weights. The candidates are the series named, those with a weight
// of zero included; with none named, every series in the table.
func ForMixes(name string, r Request) (*Plan, error) {
	if len(r.Weights) == 0 && len(r.Series) == 0 && r.Data != nil {
		r.Series = table.Names(r.Data)
	}
	if r.Data != nil && max(len(r.Weights), len(r.Series)) < 2 {
		return nil, fault.Bad("series", "Least-risk weights need at least two series to choose between. Add another.")
	}
	r.matchNames(r.Data)
	given := r.Weights
	if r.Weights = maps.Clone(given); slices.ContainsFunc(slices.Collect(maps.Values(given)), func(weight float64) bool { return weight != 0 }) {
		for name, weight := range given {
			r.Weights[name] = cmp.Or(weight, unheld)
		}
	}
	p, err := ForModel(name, r)
	if err != nil {
		return nil, err
	}
	if p.Unit == inPoints && p.Market.Factors[0].Kind == table.Prices {
		return nil, fault.WithFix(fault.Bad("changes", "Weights that add up to 1 are shares of a value, so they need simple or log changes."),
			"Use simple changes", "changes", table.Simple)
	}
	if p.Money.short != p.Reversed { // whatever the request's weights, the mixes are long
		p.Money.short = p.Reversed
	}
	method := p.Request.Changes
	if p.LogSide == 0 && method == table.Log {
		method = table.Simple
	}
	p.Growth = market.GrowthOf(method) * map[bool]market.Growth{false: 1, true: -1}[p.Reversed]
	p.Request.Weights = given
	return p, nil
}
