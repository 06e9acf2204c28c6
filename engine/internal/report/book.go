package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	// toleratedGap is the share by which a quadratic model's VaR may miss the reference's without a warning.
	toleratedGap = 0.05
	// fatKurtosis is the excess kurtosis above which Delta-Gamma-Q warns when there is nothing to compare it with.
	fatKurtosis = 1
	densityBins = 80
)

// Book is the report on a book.
type Book struct {
	*plan.Plan
	// Reference is the method that the gaps are measured to.
	Lead, Reference string
	Rows            []BookRow
	Greeks          instrument.Greeks
	Factors         []BookFactor
	Positions       []PricedPosition
	Breakdown
	// Value is nil, with a Reason, when only Greeks are known.
	Value    *float64
	Reason   string
	Warnings []fault.Warning

	forecaster *valuation.Forecaster
	laws       map[string]law.Law
	blend      *valuation.Sample
}

// NewBook applies the plan's models.
func NewBook(r *Risk, splitting Splitting) *Book {
	p, f := r.Plan, r.Ahead
	deepest := slices.Max(p.Request.Confidences)
	b := &Book{
		Plan: p, Lead: p.Lead(deepest), Reference: p.Reference(), Greeks: f.Portfolio.Greeks(p.Market.Names()), Warnings: slices.Clone(p.Warnings),
		forecaster: f, laws: map[string]law.Law{},
	}
	for _, info := range p.Models {
		m := r.Model(info)
		for _, row := range m.Rows {
			b.Rows = append(b.Rows, bookRow(row, m.law))
		}
		if info.Name == valuation.Blend {
			b.blend = m.valuation.Sample
		}
		if info.Name == cmp.Or(splitting.Model, b.Lead) {
			b.addPositions(m.Rows[slices.Index(p.Request.Confidences, deepest)].Contributions)
			b.breakDown(splitting, m.valuation, m.Rows)
		}
		if b.Warnings = fault.Attribute(b.Warnings, info.Name, m.Warnings...); m.law != nil {
			b.laws[info.Name] = m.law
		}
	}
	if b.Value == nil {
		b.Reason = "The Greeks alone do not give the book's value."
	}
	b.Factors = b.describeFactors()
	b.Warnings = append(b.Warnings, b.measureGaps()...)
	return b
}

func bookRow(figures RiskRow, l law.Law) BookRow {
	row := BookRow{Model: figures.Model, Confidence: figures.Confidence, VaR: figures.VaR, ES: figures.ES, ESError: figures.ESError, Reason: figures.Reason}
	for _, part := range figures.Contributions {
		row.Contributions = append(row.Contributions, orNaN(part.ES))
	}
	if paths, ok := l.(law.Simulated); ok {
		low, high := paths.Interval(row.Confidence)
		row.VaRLow, row.VaRHigh = wire.Figure(low), wire.Figure(high)
	}
	return row
}

func (b *Book) addPositions(contributions []Contribution) {
	value := 0.0
	for i := range b.Legs {
		leg := &b.Legs[i]
		q, size := leg.Quote, leg.Size*leg.Rate
		priced := PricedPosition{
			Position: leg.Position, Line: leg.Line, Label: leg.Position.Label(), Implied: leg.Implied, ModelPrice: q.Price, Value: leg.Value(),
			Delta: size*q.Delta + 0, Gamma: size*q.Gamma + 0, Vega: size*q.Vega + 0, Theta: size*q.Theta + 0, // never −0
		}
		b.describeTies(&priced, leg)
		if contributions != nil {
			priced.Contribution = contributions[i].ES
		}
		value += priced.Value
		b.Positions, b.Value = append(b.Positions, priced), &value
	}
}

func (b *Book) describeTies(priced *PricedPosition, leg *instrument.Leg) {
	priced.Series = strings.Join(leg.Series(), ", ")
	if leg.Rate != 1 {
		priced.FXRate = leg.Rate
	}
	if yield, spread, ok := leg.Yield(); ok {
		priced.BondYield, priced.Spread = &yield, &spread
	}
	for _, i := range leg.Factors() {
		if f := b.forecaster.Market.Factors[i]; f.Late != nil && f.Name == leg.Position.Underlying {
			priced.Proxy, priced.Beta = f.Late.Proxy, new(f.Late.Beta)
		}
	}
}

func (b *Book) describeFactors() []BookFactor {
	factors := make([]BookFactor, len(b.Market.Factors))
	for i, f := range b.Market.Factors {
		bandwidth, slope := b.forecaster.Window().Margin(i)
		unit := b.forecaster.Portfolio.Units[i]
		shape := diagnose.Summarise(f.Changes)
		factors[i] = BookFactor{
			Name: f.Name, Class: string(f.Class), Volatility: f.Class == market.Volatility, Spot: wire.Figure(f.Spot), Bandwidth: unit * bandwidth, Slope: unit * slope,
			Delta: b.Greeks.Delta[i], Gamma: b.Greeks.Gamma[i][i], Deviation: unit * shape.Deviation,
		}
		if shape.Deviation > 0 {
			factors[i].ExcessKurtosis = shape.Kurtosis - 3
		}
		if f.Levels != nil {
			factors[i].Last = wire.Figure(f.Levels[len(f.Changes)])
		}
	}
	return factors
}

// measureGaps compares every row with the reference's, if that is one of the fat-tailed simulations.
func (b *Book) measureGaps() (warnings []fault.Warning) {
	if b.Reference != valuation.FullMC && b.Reference != valuation.PartialMC {
		return b.doubtDeltaGammaQ()
	}
	leadInfo := slices.IndexFunc(b.Models, func(m model.Info) bool { return m.Name == b.Reference })
	each := len(b.Rows) / len(b.Models)
	leadRows := b.Rows[leadInfo*each:][:each]
	for m, info := range b.Models {
		var widest *BookRow
		for i, lead := range leadRows {
			row := &b.Rows[m*each+i]
			if m == leadInfo || row.VaR == nil || lead.VaR == nil {
				continue
			}
			row.VaRGap, row.ESGap = gapBetween(row.VaR, lead.VaR), gapBetween(row.ES, lead.ES)
			outside := lead.VaRLow != nil && *row.VaR < *lead.VaRLow || lead.VaRHigh != nil && *row.VaR > *lead.VaRHigh
			if outside && row.VaRGap != nil && math.Abs(*row.VaRGap) > toleratedGap && (widest == nil || row.Confidence > widest.Confidence) {
				widest = row
			}
		}
		if code := valuation.GapCode(info.Name); widest != nil && code != "" {
			side := map[bool]string{true: "above", false: "below"}[*widest.VaRGap > 0]
			w := fault.Warn(code, "The %s VaR of %q is %.0f%% %s that of %s, more than simulation error explains.",
				table.Percent(widest.Confidence), info.Label, 100*math.Abs(*widest.VaRGap), side, b.Models[leadInfo].Label)
			warnings = fault.Attribute(warnings, info.Name, w)
		}
	}
	return warnings
}

func gapBetween(own, lead *float64) *float64 {
	if own == nil || lead == nil {
		return nil
	}
	return wire.Figure((*own - *lead) / math.Abs(*lead))
}

func (b *Book) doubtDeltaGammaQ() []fault.Warning {
	fattest := b.Factors[0]
	for _, f := range b.Factors {
		if f.ExcessKurtosis > fattest.ExcessKurtosis {
			fattest = f
		}
	}
	if fattest.ExcessKurtosis <= fatKurtosis || !slices.ContainsFunc(b.Models, func(m model.Info) bool { return m.Name == valuation.DeltaGammaQ }) {
		return nil
	}
	rival := valuation.FullMC
	if b.Positions == nil {
		rival = valuation.PartialMC
	}
	return fault.Attribute(nil, valuation.DeltaGammaQ, fault.Warn("approximation-gap",
		"%s has fat tails (excess kurtosis %.1f), which Delta-Gamma-Q averages away, so it may understate the risk. Compare it with %s.",
		fattest.Name, fattest.ExcessKurtosis, rival))
}

// Charts draws densities as probabilities per bin: that treats simulations and closed forms alike, and keeps a pole finite.
func (b *Book) Charts() *BookCharts {
	charts := &BookCharts{Profit: wire.Vector{}, Densities: map[string]wire.Vector{}, Profiles: b.forecaster.Profiles(b.Greeks)}
	low, high := math.Inf(1), math.Inf(-1)
	for _, l := range b.laws {
		low, high = min(low, l.Quantile(0.001)), max(high, l.Quantile(0.998))
	}
	if width := (high - low) / (densityBins - 2); width > 1e-9*math.Abs(low) {
		for bin := range densityBins {
			charts.Profit = append(charts.Profit, low+width*(float64(bin)-0.5))
		}
		for name, l := range b.laws {
			below := l.CDF(low - width)
			for _, centre := range charts.Profit {
				upTo := l.CDF(centre + width/2)
				charts.Densities[name], below = append(charts.Densities[name], max(upTo-below, 0)/width), upTo
			}
		}
	}
	return charts
}
