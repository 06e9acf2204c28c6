package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

const (
	leastBookChanges = 30
	mostBookHorizon  = 20
)

// ForBook is New for an operation that takes nothing else.
func ForBook(r Request) (*Plan, error) {
	if !r.HasBook() {
		return nil, fault.Bad("book", "The request has no book. Give its positions in {book}, or its sensitivities in {greeks}.")
	}
	return New(r)
}

// holdBook checks and prices a book of positions or of Greeks, and joins it to the history of its factors.
func (p *Plan) holdBook(forBacktest bool) error {
	r := &p.Request
	if err := checkBook(r); err != nil {
		return err
	}
	hold := p.holdPositions
	if r.Book == nil {
		hold = p.holdSensitivities
	}
	if err := hold(); err != nil {
		return err
	}
	r.AsOf = cmp.Or(r.AsOf, p.Market.End())
	p.Warnings = slices.Concat(p.Warnings, instrument.Doubts(p.Legs, p.Market.Factors), instrument.DoubtRate(p.Legs, r.Rate))
	if !forBacktest {
		p.assumeVolatility()
	}
	p.Unit, p.Money = inMoney, Money{perUnit: 1}
	p.noteAssumptions()
	return nil
}

func checkBook(b *Request) error {
	forms := 0
	for _, given := range []bool{b.Book != nil, b.Greeks != nil, b.DailyGreeks != nil} {
		if given {
			forms++
		}
	}
	switch {
	case b.Series != nil || b.Weights != nil || b.Value != 0 || b.DV01 != 0:
		return fault.Bad("book", "A book says itself what is held. Leave out {series}, {weights}, {value} and {dv01}.")
	case forms > 1:
		return fault.Bad("book", "Give only one of {book}, {greeks} and {dailyGreeks}: each describes the whole book.")
	case b.Data == nil || len(b.Data.Series) == 0:
		return fault.Bad("data", "The request has no data. Give the price history of the book's underlyings.")
	case b.Horizon > mostBookHorizon:
		return fault.WithFix(fault.Field(fault.TooLarge, "horizon", nil,
			"The horizon is %d, and the limit for a book is %d: over a longer one it would not be held unchanged.", b.Horizon, mostBookHorizon),
			fmt.Sprintf("Use %d", mostBookHorizon), "horizon", mostBookHorizon)
	}
	return cmp.Or(table.CheckDate("asOf", b.AsOf), instrument.CheckRate(b.Rate))
}

// holdSensitivities takes a book that is known by its Greeks.
func (p *Plan) holdSensitivities() (err error) {
	r, series := &p.Request, market.NewDirectory(p.Request.Data)
	var wanted []string
	field := "greeks"
	if r.Greeks != nil {
		wanted, err = r.Greeks.Factors, r.Greeks.Check(field)
	} else {
		field, wanted = "dailyGreeks", r.DailyGreeks.Factors
		err = instrument.CheckShape(field, wanted, r.DailyGreeks.Delta, r.DailyGreeks.Gamma)
	}
	if err != nil {
		return err
	}
	var factors []market.Factor
	for _, name := range wanted {
		if !slices.Contains(series.Names, name) {
			return fault.NoHistory("factor", field, name, series.Names)
		}
		factors = append(factors, market.Factor{Name: name, Class: market.Price})
	}
	spots, err := instrument.Spots(r.Spots, nil, nil, series)
	if err != nil {
		return err
	}
	if err := p.join(field, factors, nil); err != nil {
		return err
	}
	if err := p.setSpots(spots, cmp.Or(r.AsOf, p.Market.End())); err != nil {
		return err
	}
	if r.DailyGreeks != nil {
		return p.readDailyGreeks()
	}
	p.holdGreeks(func(int) *instrument.Greeks { return r.Greeks })
	return nil
}

// join gives some factors their history, and starts the warnings afresh with those of its data.
func (p *Plan) join(field string, factors []market.Factor, proxies map[string]string) error {
	if len(factors) > instrument.MostFactors {
		return fault.Field(fault.TooLarge, field, nil, "The book has %d factors, and the limit is %d. Map the smallest holdings to an index.",
			len(factors), instrument.MostFactors)
	}
	p.Source, p.Selection = market.Choose(p.Request.Data, p.Request.selection(nil), factors)
	p.Selection.KeepStill, p.filling = true, market.Filling{Proxies: proxies, Backfill: p.Request.Backfill}
	for _, f := range factors {
		if f.Class == market.Price && field != "dailyGreeks" {
			p.filling.Eligible = append(p.filling.Eligible, f.Name)
		}
	}
	sample, err := p.JoinWith(nil)
	if err != nil {
		return err
	}
	if n := sample.Len(); n < leastBookChanges {
		return fault.New(fault.TooFewObservations, "The book's factors have %s in common, and it needs at least %d. Use a longer history.",
			table.Count(n, "change"), leastBookChanges)
	}
	p.Warnings, p.Rows = sample.Warnings, sample.Rows
	p.Market, err = market.OfLevels(sample, factors)
	return err
}

func (p *Plan) setSpots(spots map[string]float64, asOf string) error {
	if slices.ContainsFunc(p.Legs, func(l instrument.Leg) bool {
		_, given := spots[l.Position.Underlying]
		return !given && l.Position.Type == instrument.Stock
	}) {
		p.doubtPastPrices()
	}
	mismatches, err := p.Market.SetSpots(spots, asOf)
	p.Warnings = append(p.Warnings, mismatches...)
	return err
}

// Assumes reports whether a model moves the volatility of options that have no series for it.
func (p *Plan) Assumes(name string) bool {
	return p.Assume != nil && (name == valuation.Blend || multivariate.Has(name))
}

// TradeWarnings are those of a plan of trades alone that bear on the trades.
func (p *Plan) TradeWarnings() []fault.Warning {
	return slices.DeleteFunc(slices.Clone(p.Warnings), func(w fault.Warning) bool { return !slices.Contains(ofPositions, w.Code) })
}

var ofPositions = []string{"assumed-vol", instrument.NoVolRisk, "no-fx-risk", "no-credit-risk", "currency-doubt", "price-mismatch", "extreme-vol"}

// assumeVolatility has the blend and the multivariate models move the volatility of options that have no series for it. The warning that this risk
// is left out then concerns only the other models.
func (p *Plan) assumeVolatility() {
	r := &p.Request
	i := slices.IndexFunc(p.Warnings, func(w fault.Warning) bool { return w.Code == instrument.NoVolRisk })
	if i < 0 || r.AssumeVol != nil && !*r.AssumeVol || !slices.ContainsFunc(r.Models, func(name string) bool { return !valuation.IsMethod(name) }) {
		return
	}
	leftOut := p.Warnings[i]
	p.Assume, p.Warnings = p.bare, slices.Delete(p.Warnings, i, i+1)
	var names []string
	for factor, bare := range p.bare {
		if bare {
			names = append(names, p.Market.Factors[factor].Name)
		}
	}
	for _, name := range r.Models {
		if valuation.IsMethod(name) {
			p.Warnings = fault.Attribute(p.Warnings, name, leftOut)
		} else if names != nil {
			p.Warnings = fault.Attribute(p.Warnings, name, fault.Warn("assumed-vol", "Options on %s have no volatility series, so their volatility is taken to move "+
				"with the price as Cboe's indices do. A backtest cannot check that part. Name a series such as the VIX to use its own history.", fault.List(names)))
		}
	}
}

// holdGreeks takes the Greeks after each number of changes, which are nil where they are not known.
func (p *Plan) holdGreeks(on func(day int) *instrument.Greeks) {
	p.On = func(day int) *valuation.Portfolio {
		greeks := on(day)
		if greeks == nil {
			return nil
		}
		parts := greeks.Instruments()
		return valuation.NewPortfolio(p.Market.On(day, p.Request.Horizon), parts, slices.Repeat([]float64{1}, len(parts)))
	}
}

// noteAssumptions also settles how the prices were differenced, where that is the same for all.
func (p *Plan) noteAssumptions() {
	r, factors := &p.Request, p.Market.Factors
	if r.Horizon > 1 && slices.ContainsFunc(r.Models, valuation.IsMethod) {
		p.Notes = append(p.Notes, fmt.Sprintf("Under the normal and kernel methods, moves over %s are one period's times √%d. Historical simulation takes overlapping moves of that length.",
			table.Count(r.Horizon, p.Market.Step), r.Horizon))
	}
	if p.Market.Step == "period" && !r.atOnce {
		p.Notes = append(p.Notes, "The history has no regular dates, so each row is taken as one trading day of time decay.")
	}
	if p.Market.Years(365) == 1 && !r.atOnce {
		p.Notes = append(p.Notes, "The history has weekends, so a day is 1/365 of a year of time decay.")
	}
	if r.Changes == table.Log {
		p.Notes = append(p.Notes, "Log changes are turned into simple returns, since a book is valued at prices.")
	}
	if !slices.ContainsFunc(factors, func(f market.Factor) bool { return f.Class != market.Volatility && f.Growth != factors[0].Growth }) {
		r.Changes = cmp.Or(r.Changes, map[market.Growth]string{market.Compound: table.Simple, market.Additive: table.Absolute}[factors[0].Growth])
	}
}
