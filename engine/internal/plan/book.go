package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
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
	series := market.NewDirectory(r.Data)
	factors, err := p.findFactors(series)
	if err != nil {
		return err
	}
	spots, err := instrument.Spots(r.Spots, p.Legs, r.Book, series)
	if err != nil {
		return err
	}
	source, selection := market.Choose(r.Data, r.selection(nil), factors)
	if err := p.join(source, selection, factors); err != nil {
		return err
	}
	r.AsOf = cmp.Or(r.AsOf, p.Market.End())
	mismatches, err := p.Market.SetSpots(spots, r.AsOf)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(p.Legs, func(l instrument.Leg) bool {
		_, given := spots[l.Position.Underlying]
		return !given && l.Position.Type == instrument.Stock
	}) {
		p.doubtPastPrices()
	}
	switch {
	case r.DailyGreeks != nil:
		err = p.readDailyGreeks(source, selection)
	case r.Greeks != nil:
		p.holdGreeks(func(int) *instrument.Greeks { return r.Greeks })
	default:
		err = p.holdPositions()
	}
	p.Warnings = slices.Concat(p.Warnings, mismatches, instrument.Doubts(p.Legs, p.Market.Factors), instrument.DoubtRate(p.Legs, r.Rate))
	if !forBacktest {
		p.assumeVolatility()
	}
	p.Unit, p.Money = inMoney, Money{perUnit: 1}
	p.noteAssumptions()
	return err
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

func (p *Plan) findFactors(series market.Directory) (factors []market.Factor, err error) {
	field, wanted := "book", []string(nil)
	switch r := &p.Request; {
	case r.Greeks != nil:
		field, wanted, err = "greeks", r.Greeks.Factors, r.Greeks.Check("greeks")
	case r.DailyGreeks != nil:
		field, wanted = "dailyGreeks", r.DailyGreeks.Factors
		err = instrument.CheckShape(field, wanted, r.DailyGreeks.Delta, r.DailyGreeks.Gamma)
	default:
		p.Legs, err = instrument.Choose(r.Book, r.Portfolio, series)
		factors = instrument.FactorsOf(p.Legs)
	}
	if err != nil {
		return nil, err
	}
	for _, name := range wanted {
		if !slices.Contains(series.Names, name) {
			return nil, fault.NoHistory("factor", field, name, series.Names)
		}
		factors = append(factors, market.Factor{Name: name})
	}
	if len(factors) > instrument.MostFactors {
		return nil, fault.Field(fault.TooLarge, field, nil, "The book has %d factors, and the limit is %d. Map the smallest holdings to an index.",
			len(factors), instrument.MostFactors)
	}
	return factors, nil
}

func (p *Plan) join(source *table.Table, selection table.Selection, factors []market.Factor) error {
	selection.KeepStill = true
	sample, err := table.Select(source, selection)
	if err != nil {
		return err
	}
	if n := sample.Len(); n < leastBookChanges {
		return fault.New(fault.TooFewObservations, "The book's factors have %s in common, and it needs at least %d. Use a longer history.",
			table.Count(n, "change"), leastBookChanges)
	}
	p.Warnings = sample.Warnings
	p.Market, err = market.OfLevels(sample, factors)
	return err
}

func (p *Plan) holdPositions() error {
	at := instrument.Pricing{State: p.Market.On(p.Market.Len(), p.Request.Horizon), AsOf: p.Request.AsOf, Rate: p.Request.Rate}
	at.PeriodOf = func(today, later int) int { return p.Market.PeriodOf(today, later, p.Request.Horizon) }
	instruments, sizes := make([]instrument.Instrument, len(p.Legs)), make([]float64, len(p.Legs))
	for i := range p.Legs {
		if err := p.Legs[i].Price(at); err != nil {
			return err
		}
		instruments[i], sizes[i] = p.Legs[i].Instrument, p.Legs[i].Size
	}
	at.Expiries, p.bare = instrument.Needs(p.Legs, len(p.Market.Factors), p.Request.Horizon)
	today := valuation.NewPortfolio(at.State, instruments, sizes)
	p.Positions, p.On = len(p.Legs), func(day int) *valuation.Portfolio {
		if day == p.Market.Len() {
			return today
		}
		state := p.Market.On(day, p.Request.Horizon)
		state.Expiries = at.Expiries
		return today.Map(state, func(i instrument.Instrument) instrument.Instrument { return i.On(state) })
	}
	return nil
}

// assumeVolatility has the blend move the volatility of options that have no series for it. The warning that this risk
// is left out then concerns only the other models.
func (p *Plan) assumeVolatility() {
	r := &p.Request
	i := slices.IndexFunc(p.Warnings, func(w fault.Warning) bool { return w.Code == instrument.NoVolRisk })
	if i < 0 || r.AssumeVol != nil && !*r.AssumeVol || !slices.Contains(r.Models, valuation.Blend) {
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
		if name != valuation.Blend {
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
	if p.Market.Step == "period" {
		p.Notes = append(p.Notes, "The history has no regular dates, so each row is taken as one trading day of time decay.")
	}
	if p.Market.Years(365) == 1 {
		p.Notes = append(p.Notes, "The history has weekends, so a day is 1/365 of a year of time decay.")
	}
	if r.Changes == table.Log {
		p.Notes = append(p.Notes, "Log changes are turned into simple returns, since a book is valued at prices.")
	}
	if !slices.ContainsFunc(factors, func(f market.Factor) bool { return !f.Volatility && f.Growth != factors[0].Growth }) {
		r.Changes = cmp.Or(r.Changes, map[market.Growth]string{market.Compound: table.Simple, market.Additive: table.Absolute}[factors[0].Growth])
	}
}
