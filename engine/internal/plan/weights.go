package plan

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// What weights count.
const (
	asFractions = "fractions"
	asPercent   = "percent"
	asMoney     = "money"
	asShares    = "shares"
)

// weigh sets the weights and the money that they stand for.
func (p *Plan) weigh(h *Holding, columns []table.Column) error {
	if err := h.check(columns[0]); err != nil {
		return err
	}
	if err := p.doubtBasisPoints(h, columns); err != nil {
		return err
	}
	p.Weights = make([]float64, len(columns))
	for i, c := range columns {
		switch {
		case len(h.Weights) > 0:
			p.Weights[i] = h.Weights[c.Name]
		case p.Unit == inMoney: // profits in money add up as they are
			p.Weights[i] = 1
		default:
			p.Weights[i] = 1 / float64(len(columns))
		}
	}
	switch h.Units {
	case asMoney, asShares:
		return p.weighHoldings(h, columns)
	case asPercent:
		linear.Scale(p.Weights, 0.01)
	default:
		if sum := floats.Sum(p.Weights); p.Unit == inFractions && math.Abs(sum) > 10 {
			p.warn("large-weights",
				"The weights add up to %g and are read as fractions of the value. If they are percentages, money or share counts, set {units}.", sum)
		}
	}
	p.priceValue(h, columns)
	return nil
}

func (h *Holding) check(first table.Column) error {
	for name, weight := range h.Weights {
		if !numeric.Finite(weight) {
			return fault.Bad("weights", "The weight of %q is not a number.", name)
		}
	}
	if len(h.Weights) > 0 {
		h.Units = cmp.Or(h.Units, asFractions)
	}
	switch {
	case !numeric.Finite(h.Value) || !numeric.Finite(h.DV01):
		return fault.Bad("value", "{value} and {dv01} must be numbers.")
	case h.DV01 != 0 && first.Kind != table.Rates:
		return fault.Bad("dv01", "{dv01} is for interest rates, and %s holds %s. Use {value}, or set {kind} to rates.", first.Name, first.Kind)
	case h.Units == "":
		return nil
	case len(h.Weights) == 0:
		return fault.Bad("units", "{units} says what the weights count, but there are no {weights}.")
	}
	return fault.OneOf("units", h.Units, asFractions, asPercent, asMoney, asShares)
}

// weighHoldings takes weights that are amounts or share counts, and so carry their own value.
func (p *Plan) weighHoldings(h *Holding, columns []table.Column) error {
	if h.Value != 0 {
		return fault.WithFix(fault.Bad("value", "Weights in %s already say what the position is worth. Leave {value} out.", h.Units),
			"Use the weights' own value", "value", nil)
	}
	if h.Units == asShares {
		p.doubtPastPrices()
	}
	amounts := make([]float64, len(p.Weights))
	for i, c := range columns {
		amounts[i] = p.Weights[i]
		if h.Units == asMoney && p.Unit == inFractions {
			continue
		}
		if c.Kind != table.Prices || h.Units == asMoney && lastLevel(c) <= 0 {
			return noPrice(h.Units, c)
		}
		if h.Units == asShares {
			amounts[i] *= lastLevel(c)
		} else {
			p.Weights[i] /= lastLevel(c)
		}
	}
	if p.Unit == inPoints { // the weights are now units held, so the profits are money
		p.Money = Money{perUnit: 1, Value: floats.Sum(amounts)}
		return nil
	}
	base, warnings := baseOf(amounts)
	p.Warnings = append(p.Warnings, warnings...)
	floats.ScaleTo(p.Weights, 1/base, amounts)
	p.Money = Money{perUnit: base, Value: base, log: columns[0].Method == table.Log}
	return nil
}

func noPrice(units string, c table.Column) error {
	return fault.Bad("units", "Weights in %s need a last price above zero, which %s (%s) does not give. Use fractions.", units, c.Name, c.Kind)
}

// baseOf is the worth that returns are taken on. A hedged or net short book has no net worth to take them on.
func baseOf(amounts []float64) (float64, []fault.Warning) {
	net, gross := floats.Sum(amounts), floats.Norm(amounts, 1)
	if net >= gross/100 {
		return net, nil
	}
	return gross, []fault.Warning{fault.Warn("gross-value",
		"The holdings net to %.2f, so percentages are of the gross exposure, %.2f. Money amounts are not affected.", net, gross)}
}

// priceValue sets the money that one unit of profit is worth, from value or dv01.
func (p *Plan) priceValue(h *Holding, columns []table.Column) {
	first, size := columns[0], math.Abs(h.Value)
	p.Money = Money{Value: h.Value}
	switch {
	case p.Unit == inMoney:
		p.Money.perUnit = 1
	case p.Unit == inFractions:
		p.Money.perUnit, p.Money.log = size, first.Method == table.Log
	case first.Kind == table.Rates:
		p.priceRates(h, first)
	default:
		p.priceUnits(size, columns)
	}
}

// doubtBasisPoints questions a rate that is too high to be in percent. Where amounts of money hang on it, it asks.
func (p *Plan) doubtBasisPoints(h *Holding, columns []table.Column) error {
	for _, c := range columns {
		if !market.MayBeBasisPoints(c) {
			continue
		}
		const doubt = "%s stands at %.6g, which is high for a rate in percent. If it is in basis points, the figures are 100 times too large."
		if h.DV01 != 0 {
			return fault.Field(fault.Ambiguous, "kind", []string{table.BasisPoints, table.PercentRates}, doubt+"[[ Set {kind} to basis-points or percent-rates.]]", c.Name, lastLevel(c))
		}
		p.Warnings = append(p.Warnings, fault.Warn("rate-units", doubt, c.Name, lastLevel(c)).WithFix("Take it as basis points", "kind", table.BasisPoints))
	}
	return nil
}

func (p *Plan) priceRates(h *Holding, first table.Column) {
	const basisPointsPerPoint = 100
	p.Money.perUnit = basisPointsPerPoint * math.Abs(h.DV01)
	if h.DV01 == 0 && h.Value != 0 {
		p.Money.reason = "A value does not say how much a rate move costs. Give a DV01, the money lost per basis point."
	}
	if h.DV01 != 0 && floats.Norm(first.Levels, math.Inf(1)) < 0.3 {
		p.warn("rate-units",
			"%s is read in percent, so that 0.01 is one basis point. If it holds fractions (0.04 for 4%%), the amounts are 100 times too small.", first.Name)
	}
}

// priceUnits handles absolute price changes, whose weights count units: the value buys so many of that basket.
func (p *Plan) priceUnits(size float64, columns []table.Column) {
	basket := 0.0
	for i, c := range columns {
		basket += p.Weights[i] * lastLevel(c)
	}
	if len(columns) > 1 {
		p.warn("weights-as-units",
			"With absolute changes the weights count units of each series, not shares of the value. For shares of the value, give amounts and set {units} to money.")
	} else {
		basket = lastLevel(columns[0])
	}
	if basket > 0 {
		p.Money.perUnit = size / basket
	} else if size != 0 {
		p.Money.reason = "The last price is not above zero, so the value gives no number of units. Give the units held as weights that count shares."
	}
}

func lastLevel(c table.Column) float64 { return c.Levels[len(c.Levels)-1] }
