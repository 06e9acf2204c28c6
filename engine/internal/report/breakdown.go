package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const worstDays, largestLosers = 10, 3

// Splitting says how a book's risk is to be broken down.
type Splitting struct {
	// Model names the model to break the risk down under (default the lead).
	Model string `json:"model,omitempty"`
	// GroupBy sorts the positions into groups: by a tag, or by currency, type, portfolio or underlying.
	GroupBy string `json:"groupBy,omitempty"`
	// Breakdown adds the classes, the worst days and each position's esWithout (default on under blend and historical, where it costs least).
	Breakdown *bool `json:"breakdown,omitempty"`
}

// Breakdown says where a book's risk comes from, under one model and on one set of scenarios.
type Breakdown struct {
	// Groups hold each group's figures at each confidence, the largest contribution first.
	Groups []RiskGroup `json:"groups,omitempty"`
	// Classes hold the figures when only one class of factor moves, and no time passes.
	Classes []RiskClass `json:"classes,omitempty"`
	// WorstDays are the past days that would cost most at today's volatility, under the blend's GJR filter.
	WorstDays []ScenarioDay `json:"worstDays,omitempty"`
	// DV01 is the money lost per basis point of rise in each interest rate.
	DV01 []RateExposure `json:"dv01,omitempty"`
}

// RiskGroup is some positions' figures at one confidence.
type RiskGroup struct {
	// Name is what the positions share.
	Name string `json:"name"`
	// Confidence is the level.
	Confidence float64 `json:"confidence"`
	// Value is the sum of their values.
	Value float64 `json:"value"`
	// Contribution is their part of the book's ES.
	Contribution *float64 `json:"contribution"`
	// VaR is that of the group alone.
	VaR *float64 `json:"var"`
	// ES is that of the group alone.
	ES *float64 `json:"es"`
}

// RiskClass is a book's figures at one confidence when only one class of factor moves.
type RiskClass struct {
	// Name is price, exchange-rate, interest-rate or volatility.
	Name string `json:"name"`
	// Confidence is the level.
	Confidence float64 `json:"confidence"`
	// VaR is positive for a loss.
	VaR *float64 `json:"var"`
	// ES is the mean loss beyond it.
	ES *float64 `json:"es"`
}

// ScenarioDay is what one past day's shocks would do to a book.
type ScenarioDay struct {
	// Date is absent for undated data.
	Date string `json:"date,omitempty"`
	// Row is the change's place in the history, from 1.
	Row int `json:"row"`
	// Profit is negative for a loss.
	Profit float64 `json:"profit"`
	// Losers are the positions that lose most.
	Losers []Loser `json:"losers"`
}

// Loser is a position's profit in a scenario.
type Loser struct {
	// Line is its place in the request's book, from 1.
	Line int `json:"line"`
	// Label describes it in a few words.
	Label string `json:"label"`
	// Profit is negative for a loss.
	Profit float64 `json:"profit"`
}

// RateExposure is a book's exposure to one interest rate.
type RateExposure struct {
	// Series is the rate's.
	Series string `json:"series"`
	// Currency is that of its curve, if it is on one.
	Currency string `json:"currency,omitempty"`
	// Years is its tenor on that curve.
	Years float64 `json:"years,omitempty"`
	// DV01 is the money lost per basis point of rise.
	DV01 float64 `json:"dv01"`
}

// breakDown takes a model's valuation and rows.
func (b *Book) breakDown(s Splitting, v valuation.Valuation, rows []RiskRow) {
	name, confidences := rows[0].Model, b.Request.Confidences
	whole := *cmp.Or(s.Breakdown, new(name == valuation.Blend || name == valuation.Historical))
	b.addDV01()
	if v.Law == nil || b.Legs == nil || !whole && s.GroupBy == "" {
		return
	}
	names, groupOf, _ := b.Plan.Groups(s.GroupBy)
	for i, g := range groupOf {
		b.Positions[i].Group = names[g]
	}
	parts := b.forecaster.Parts(name, v, confidences, whole, groupOf)
	for i, risk := range parts.Without {
		b.Positions[i].ESWithout = wire.Figure(risk.ES + 0*orNaN(rows[slices.Index(confidences, slices.Max(confidences))].ES))
	}
	for c, row := range rows {
		groups, sums := make([]RiskGroup, len(names)), make([]float64, len(names))
		for i, g := range groupOf {
			if groups[g].Value += b.Positions[i].Value; row.Contributions == nil {
				sums[g] = math.NaN()
			} else {
				sums[g] += orNaN(row.Contributions[i].ES)
			}
		}
		for g := range groups {
			groups[g].Name, groups[g].Confidence, groups[g].Contribution = names[g], row.Confidence, wire.Figure(sums[g])
			if parts.Groups != nil {
				groups[g].VaR, groups[g].ES = wire.Figure(parts.Groups[g][c].VaR), wire.Figure(parts.Groups[g][c].ES)
			}
		}
		numeric.SortStable(groups, func(a, b RiskGroup) int { return cmp.Compare(orNaN(b.Contribution), orNaN(a.Contribution)) })
		b.Breakdown.Groups = append(b.Breakdown.Groups, groups...)
	}
	if whole {
		b.addClasses(name, v)
	}
	if whole && (s.Breakdown != nil || slices.Contains(b.Request.Models, valuation.Blend)) {
		b.addWorstDays()
	}
}

func (b *Book) addClasses(name string, v valuation.Valuation) {
	for _, class := range []market.Class{market.Price, market.ExchangeRate, market.InterestRate, market.Volatility} {
		var moved []int
		for i := range b.Legs {
			leg := &b.Legs[i]
			assumed := class == market.Volatility && b.Assumes(name) && instrument.HasVolatility(leg.Instrument)
			if assumed || slices.ContainsFunc(leg.Factors(), func(factor int) bool { return b.Market.Factors[factor].Class == class }) {
				moved = append(moved, i)
			}
		}
		if moved == nil {
			continue
		}
		for c, risk := range b.forecaster.ClassRisk(name, v, b.Request.Confidences, class, moved) {
			b.Classes = append(b.Classes, RiskClass{string(class), b.Request.Confidences[c], wire.Figure(risk.VaR), wire.Figure(risk.ES)})
		}
	}
}

func (b *Book) addWorstDays() {
	for _, day := range b.forecaster.WorstDays(worstDays) {
		worst := ScenarioDay{Date: b.Market.Date(day.Change), Row: day.Change + 1, Profit: floats.Sum(day.Profits), Losers: []Loser{}}
		for range largestLosers {
			if i := floats.MinIdx(day.Profits); day.Profits[i] < 0 {
				worst.Losers, day.Profits[i] = append(worst.Losers, Loser{b.Positions[i].Line, b.Positions[i].Label, day.Profits[i]}), 0
			}
		}
		b.WorstDays = append(b.WorstDays, worst)
	}
}

func (b *Book) addDV01() {
	for i, f := range b.Market.Factors {
		if f.Class == market.InterestRate && b.Offer != nil {
			currency, years := b.Offer.TenorOf(f.Name)
			b.DV01 = append(b.DV01, RateExposure{f.Name, currency, years, 0 - b.Greeks.Delta[i]*instrument.BasisPoint})
		}
	}
	numeric.SortStable(b.DV01, func(a, b RateExposure) int {
		return cmp.Or(cmp.Compare(a.Currency, b.Currency), cmp.Compare(cmp.Or(a.Years, math.Inf(1)), cmp.Or(b.Years, math.Inf(1))))
	})
}
