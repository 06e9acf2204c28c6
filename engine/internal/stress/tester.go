package stress

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// docs/limits.md lists these.
const (
	mostScenarios = 2000
	mostParts     = 20_000_000
	mostDetailed  = 100
	// A reverse test searches, at about the cost of this many scenarios.
	reverseCost = 100
)

// Tester holds a plan's holdings still, and moves their factors.
type Tester struct {
	*plan.Plan
	// Factors are the plan's, and then any series that is only shocked.
	Factors  []Factor
	Warnings []fault.Warning

	held       *valuation.Portfolio
	forecaster *valuation.Forecaster
	directory  market.Directory
	levels     map[string]*table.Levels
	// scales turn each factor's move into its change, and firsts give the first factor on the same series.
	scales []float64
	firsts []int
	// recent holds series' newest moves, and slopes each one's slope on another with their correlation.
	recent map[string][]float64
	slopes map[[2]string][2]float64
	// regressions are by the series that they join to the factors.
	regressions map[string]*regression
}

// move is one scenario as the factors' moves, each in its own terms. Those are nil where the row has a reason.
type move struct {
	Row
	of         []float64
	volatility *float64
	// until, for a replay, gives its moves up to a day.
	until func(day int) []float64
	// explained, for predicted moves, gives the row's Explained, which only a detailed row has.
	explained func() map[string]float64
}

// New takes a plan in which no time passes.
func New(p *plan.Plan) *Tester {
	t := &Tester{
		Plan: p, Warnings: slices.Clone(p.Warnings), forecaster: p.Forecaster(p.Simulation()), directory: market.NewDirectory(p.Request.Data),
		levels: map[string]*table.Levels{}, regressions: map[string]*regression{}, recent: map[string][]float64{}, slopes: map[[2]string][2]float64{},
	}
	t.held = t.forecaster.Portfolio
	names := p.Market.Names()
	for i, f := range p.Market.Factors {
		factor, scale := Factor{Name: f.Name, Class: string(cmp.Or(f.Class, classOf(f.Kind))), Held: true}, 1.0
		// Volatilities, and prices under absolute changes, change by differences. Above zero they are still stressed by fractions.
		if levels := t.levelsIn(i); f.Class == market.Volatility || f.Growth == market.Additive && f.Logs == nil {
			if factor.InPoints = f.Kind != table.Prices && f.Class != market.Volatility || levels == nil || slices.Min(levels) <= 0; !factor.InPoints {
				scale = map[bool]float64{true: f.Spot, false: levels[len(levels)-1]}[p.IsBook()]
			}
		}
		t.scales, t.firsts = append(t.scales, scale), append(t.firsts, slices.Index(names, f.Name))
		if p.Offer != nil && f.Class == market.InterestRate {
			if currency, years := p.Offer.TenorOf(f.Name); years > 0 {
				factor.Curve = cmp.Or(currency, allCurves)
			}
		}
		t.Factors = append(t.Factors, factor)
	}
	return t
}

// levelsIn gives a factor's over the selected history, if it has any.
func (t *Tester) levelsIn(factor int) []float64 {
	if t.IsBook() {
		return t.Market.Factors[factor].Levels
	}
	return t.Columns[factor].Levels
}

func classOf(kind string) market.Class {
	if kind == table.Rates {
		return market.InterestRate
	}
	return market.Price
}

func (t *Tester) count() int { return len(t.Market.Factors) }

// Options say which scenarios to run.
type Options struct {
	Scenarios []Scenario
	// Proposed adds the crises, the worst stretches and the mean move beyond the VaR at Confidence.
	Proposed   bool
	Confidence float64
	// Market names the series that stands in for stocks in a crisis that the history does not reach.
	Market string
	// GroupOf numbers each holding's group among Groups; nil for none.
	Groups  []string
	GroupOf []int
}

// Run gives a row for each scenario, and apart from them those of the crises that the history does not reach.
func (t *Tester) Run(o Options) (rows, unreached []Row, err error) {
	if err := t.limit(o.Scenarios); err != nil {
		return nil, nil, err
	}
	if o.Market != "" {
		if o.Market, err = t.find("market", o.Market); err != nil {
			return nil, nil, err
		}
	}
	var moves []move
	for i, s := range o.Scenarios {
		s.Name = cmp.Or(strings.TrimSpace(s.Name), fmt.Sprint("Scenario ", i+1))
		m, err := t.settle(s, o.Market)
		if err != nil {
			failure := fault.From(err)
			failure.Field = "scenarios"
			return nil, nil, failure.Reword("Scenario %d (%s): %v", i+1, s.Name, failure)
		}
		moves = append(moves, m)
	}
	for i := 0; o.Proposed && i < len(crises); i++ {
		m, err := t.crisis(crises[i], o.Market)
		if err != nil {
			return nil, nil, err
		}
		if m.of == nil {
			unreached = append(unreached, m.Row)
		} else {
			moves = append(moves, m)
		}
	}
	if o.Proposed {
		moves = append(append(moves, t.worstStretches()...), t.tail(o.Confidence))
	}
	return t.value(moves, o), unreached, nil
}

func (t *Tester) limit(scenarios []Scenario) error {
	n, cost, most := len(scenarios), len(scenarios), mostParts/len(t.held.Sizes)
	for _, s := range scenarios {
		if s.Reverse != "" {
			cost += reverseCost - 1
		}
	}
	switch {
	case n > min(mostScenarios, most):
		return fault.Field(fault.TooLarge, "scenarios", nil, "There are %s scenarios, and the limit for these holdings is %s. Run them in several parts.",
			table.Whole(n), table.Whole(min(mostScenarios, most)))
	case cost > most:
		return fault.Field(fault.TooLarge, "scenarios", nil, "With each reverse test as %d, the scenarios count as %s, and the limit for these holdings is %s. Run them in several parts.",
			reverseCost, table.Whole(cost), table.Whole(most))
	}
	return nil
}

func (t *Tester) settle(s Scenario, stocks string) (m move, err error) {
	replays, shocks := s.From != "" || s.To != "", len(s.Shocks)+len(s.Curves) > 0
	known := slices.IndexFunc(crises, func(c crisis) bool { return c.name == s.Name })
	if err := fault.OneOf("others", cmp.Or(s.Others, predicted), predicted, unchanged); err != nil {
		return m, err
	}
	switch {
	case s.Volatility != nil && !(*s.Volatility >= -1 && *s.Volatility <= mostVolatilityRise):
		return m, fault.Bad("", "Its volatility moves by %g. Give a fraction from −1 to %d: 0.5 makes 20%% into 30%%.", *s.Volatility, mostVolatilityRise)
	case replays && (shocks || s.Reverse != "") || shocks && s.Reverse != "":
		return m, fault.Bad("", "It is more than one of a replay, shocks and a reverse test. Give each a scenario of its own.")
	case replays:
		m, err = t.replay(s.From, s.To)
	case s.Reverse != "" || s.Loss != 0:
		m, err = t.reverse(s)
	case !shocks && known >= 0:
		m, err = t.crisis(crises[known], stocks)
	default:
		m, err = t.shock(s)
	}
	m.Name, m.Label, m.volatility = s.Name, cmp.Or(m.Label, s.Name), s.Volatility
	return m, err
}

func (t *Tester) find(field, name string) (string, error) {
	if series, _ := t.directory.Find(name); series != "" {
		return series, nil
	}
	if slices.Contains(t.Market.Names(), name) { // it has only a proxy
		return name, nil
	}
	return "", fault.NoHistory("series", field, name, t.directory.Names)
}

// source turns moves into the changes that instruments take. With a class, only that one moves.
func (t *Tester) source(count int, at func(number int) (of []float64, volatility *float64, only market.Class)) scenario.Source {
	return &scenario.Given{Count: count, Assume: t.Bare(), Write: func(number int, changes, volatilities []float64) {
		of, volatility, only := at(number)
		for i, move := range of {
			if changes[i] = move * t.scales[i]; only != "" && t.Factors[i].Class != string(only) {
				changes[i] = 0
			}
			if volatilities[i] = 0; only == "" || only == market.Volatility {
				volatilities[i] = t.assumed(i, move, volatility)
			}
		}
	}}
}

// assumed is the move of the logarithm of a factor's 30-day volatility.
func (t *Tester) assumed(factor int, move float64, given *float64) float64 {
	switch {
	case t.Bare() == nil || !t.Bare()[factor]:
		return 0
	case given != nil:
		return math.Log(max(1+*given, 0.01))
	case t.Assume == nil || t.Factors[factor].InPoints:
		return 0
	}
	return t.forecaster.Filter(factor).VolatilityAfter(move)
}

// profits gives the whole portfolio's, in the result's unit.
func (t *Tester) profits(count int, at func(int) ([]float64, *float64, market.Class)) []float64 {
	profits := t.held.Under(t.source(count, at))
	for k := range profits {
		profits[k] = profits[k]*t.perUnit() + 0
	}
	return profits
}

func (t *Tester) perUnit() float64 { return cmp.Or(t.Money.PerUnit(), 1) }

// Unit is what the profits are in.
func (t *Tester) Unit() string {
	if t.Money.PerUnit() != 0 {
		return "money"
	}
	return t.Plan.Unit
}

// Holdings lists what the contributions belong to, with their whole value; NaN where that is not known.
func (t *Tester) Holdings() (holdings []Holding, value float64) {
	for i := range t.Legs {
		leg := &t.Legs[i]
		holdings, value = append(holdings, Holding{leg.Position.Label(), leg.Line, new(leg.Value())}), value+leg.Value()
	}
	if t.Legs != nil {
		return holdings, value
	}
	for i, name := range t.Market.Names() {
		if holdings = append(holdings, Holding{Label: name}); t.Plan.Unit == "fraction" && t.Money.Value != 0 {
			holdings[i].Value = new(t.Weights[i] * t.Money.Value)
		}
	}
	if t.IsBook() {
		holdings = append(holdings, Holding{Label: "Time"})
	}
	return holdings, cmp.Or(t.Money.Value, math.NaN())
}

// base is what a share is taken of; NaN where there is none, as for a hedged book.
func (t *Tester) base() float64 {
	holdings, value := t.Holdings()
	gross := 0.0
	for _, h := range holdings {
		gross += math.Abs(*cmp.Or(h.Value, new(0.0)))
	}
	switch {
	case t.Plan.Unit == "fraction":
		return t.perUnit()
	case t.Legs != nil && value < gross/10 || !numeric.Finite(value) || t.Unit() != "money":
		return math.NaN()
	}
	return math.Abs(value)
}
