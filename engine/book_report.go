package engine

import (
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/book"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	// toleratedGap is the share by which a quadratic model's VaR may miss the lead's without a warning.
	toleratedGap = 0.05
	// fatKurtosis is the excess kurtosis above which Delta-Gamma-Q warns when there is nothing to compare it with.
	fatKurtosis = 1
	densityBins = 80
)

func (d *desk) report(request BookRiskRequest, outlook *book.Outlook, profits func(model string) []float64) *BookRiskResult {
	result := &BookRiskResult{
		Observations: d.Len(), AsOf: d.asOf, HistoryEnd: d.historyEnd, Horizon: d.Horizon, Step: d.sample.Step, Rate: request.Rate,
		Decay: outlook.Greeks.Theta * d.Elapsed, Greeks: outlook.Greeks,
		Factors: d.describeFactors(outlook), ImpliedRates: d.ImpliedRates(), Notes: append([]string{}, d.notes...),
	}
	warnings, laws := slices.Clone(d.warnings), map[string]law.Law{}
	for _, name := range request.Models {
		result.Models = append(result.Models, d.Info(name))
		if reason := d.Obstacle(name); reason != "" {
			for _, c := range request.Confidences {
				result.Rows = append(result.Rows, BookRow{Model: name, Confidence: c, Reason: reason})
			}
			continue
		}
		estimate := outlook.Estimate(name, profits(name))
		laws[name] = estimate.Law
		result.Rows = append(result.Rows, bookRows(name, estimate, request.Confidences)...)
		warnings = fault.Attribute(warnings, name, estimate.Warnings(slices.Max(request.Confidences))...)
	}
	result.Lead = leadAmong(laws, request.Models)
	result.addPositions(d.Legs, result.row(result.Lead, slices.Max(request.Confidences)).Contributions)
	warnings = slices.Concat(warnings, result.measureGaps(), result.doubtRate())
	if d.Len() < shortSample {
		warnings = append(warnings, fault.Warn("short-sample",
			"The history has only %d changes. Under %d, it says little about the tails of the factors.", d.Len(), shortSample))
	}
	if request.Charts {
		result.Charts = bookCharts(outlook, laws)
	}
	data := request.Data
	request.Data = nil
	if request.AsOf = d.asOf; request.Changes == "" {
		request.Changes = commonChanges(d.Factors)
	}
	result.Record = newRecord(request, data, warnings)
	return result
}

// commonChanges names the way that every price was differenced, or is empty where they differ.
func commonChanges(factors []book.Factor) string {
	name := map[bool]string{true: "simple", false: "absolute"}[factors[0].Relative]
	if slices.ContainsFunc(factors, func(f book.Factor) bool { return !f.Volatility && f.Relative != factors[0].Relative }) {
		return ""
	}
	return name
}

func (d *desk) describeFactors(outlook *book.Outlook) []BookFactor {
	factors := make([]BookFactor, len(d.Factors))
	for i, f := range d.Factors {
		bandwidth, slope, unit := outlook.Margin(i)
		z, _, deviation := numeric.Standardise(f.Changes)
		n, fourth := float64(len(z)), 0.0
		for _, x := range z {
			fourth += x * x * x * x
		}
		factors[i] = BookFactor{
			Name: f.Name, Volatility: f.Volatility, Spot: wire.Figure(f.Spot), Bandwidth: bandwidth, Slope: slope,
			Delta: outlook.Greeks.Delta[i], Gamma: outlook.Greeks.Gamma[i][i], Deviation: unit * deviation * math.Sqrt(n/(n-1)),
		}
		if deviation > 0 {
			factors[i].ExcessKurtosis = fourth/n - 3
		}
		if f.Levels != nil {
			factors[i].Last = wire.Figure(f.Levels[len(f.Changes)])
		}
	}
	return factors
}

func (r *BookRiskResult) addPositions(legs []book.Leg, contributions Vector) {
	if legs == nil {
		r.Reason = "The Greeks alone do not give the book's value."
		return
	}
	value := 0.0
	r.Positions = make([]PricedPosition, len(legs))
	for i, leg := range legs {
		q, size := leg.Quote, leg.Size
		r.Positions[i] = PricedPosition{
			Position: leg.Position, Line: leg.Line, Label: leg.Position.Label(), Implied: leg.Implied, ModelPrice: q.Price,
			Value: size * q.Price, Delta: size * q.Delta, Gamma: size*q.Gamma + 0, Vega: size*q.Vega + 0, Theta: size*q.Theta + 0, // never −0
		}
		r.Positions[i].Contribution = wire.Figure(contributions[i])
		value += size * q.Price
	}
	r.Value = &value
}

func (r *BookRiskResult) row(model string, confidence float64) BookRow {
	return r.Rows[slices.IndexFunc(r.Rows, func(row BookRow) bool { return row.Model == model && row.Confidence == confidence })]
}

func bookRows(name string, estimate book.Estimate, confidences []float64) []BookRow {
	rows := make([]BookRow, len(confidences))
	for i, parts := range estimate.Contributions(confidences) {
		c := confidences[i]
		risk := law.RiskOf(estimate.Law, c)
		rows[i] = BookRow{Model: name, Confidence: c, VaR: wire.Figure(risk.VaR), ES: wire.Figure(risk.ES), Reason: risk.Reason, Contributions: parts}
		if paths, ok := estimate.Law.(law.Simulated); ok {
			low, high := book.Interval(paths, c)
			_, esError := paths.StandardErrors(c)
			rows[i].VaRLow, rows[i].VaRHigh, rows[i].ESError = wire.Figure(low), wire.Figure(high), wire.Figure(esError)
		}
	}
	return rows
}

// leadAmong picks the model that approximates least.
func leadAmong(laws map[string]law.Law, asked []string) string {
	for _, name := range slices.Concat([]string{book.FullMC, book.PartialMC, book.Historical, book.DeltaGammaQ}, asked) {
		if laws[name] != nil && name != book.DeltaNormal {
			return name
		}
	}
	return asked[0]
}

// measureGaps compares every row with the lead's, if that is one of the fat-tailed simulations.
func (r *BookRiskResult) measureGaps() (warnings []Warning) {
	if r.Lead != book.FullMC && r.Lead != book.PartialMC {
		return r.doubtDeltaGammaQ()
	}
	leadInfo := slices.IndexFunc(r.Models, func(m ModelInfo) bool { return m.Name == r.Lead })
	each := len(r.Rows) / len(r.Models)
	leadRows := r.Rows[leadInfo*each:][:each]
	for m, info := range r.Models {
		var widest *BookRow
		for i, lead := range leadRows {
			row := &r.Rows[m*each+i]
			if m == leadInfo || row.VaR == nil || lead.VaR == nil {
				continue
			}
			row.VaRGap, row.ESGap = gapBetween(row.VaR, lead.VaR), gapBetween(row.ES, lead.ES)
			outside := lead.VaRLow != nil && *row.VaR < *lead.VaRLow || lead.VaRHigh != nil && *row.VaR > *lead.VaRHigh
			if outside && row.VaRGap != nil && math.Abs(*row.VaRGap) > toleratedGap && (widest == nil || row.Confidence > widest.Confidence) {
				widest = row
			}
		}
		if code := book.GapCode(info.Name); widest != nil && code != "" {
			side := map[bool]string{true: "above", false: "below"}[*widest.VaRGap > 0]
			w := fault.Warn(code, "The %s VaR of %q is %.0f%% %s that of %s, more than simulation error explains.",
				formatPercent(widest.Confidence), info.Label, 100*math.Abs(*widest.VaRGap), side, r.Models[leadInfo].Label)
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

func (r *BookRiskResult) doubtDeltaGammaQ() []Warning {
	fattest := r.Factors[0]
	for _, f := range r.Factors {
		if f.ExcessKurtosis > fattest.ExcessKurtosis {
			fattest = f
		}
	}
	if fattest.ExcessKurtosis <= fatKurtosis || !slices.ContainsFunc(r.Models, func(m ModelInfo) bool { return m.Name == book.DeltaGammaQ }) {
		return nil
	}
	rival := book.FullMC
	if r.Positions == nil {
		rival = book.PartialMC
	}
	return fault.Attribute(nil, book.DeltaGammaQ, fault.Warn("approximation-gap",
		"%s has fat tails (excess kurtosis %.1f), which Delta-Gamma-Q averages away, so it may understate the risk. Compare it with %s.",
		fattest.Name, fattest.ExcessKurtosis, rival))
}

// doubtRate warns where option prices point to a rate a point or more from the one used.
func (r *BookRiskResult) doubtRate() []Warning {
	for _, pair := range r.ImpliedRates {
		if math.Abs(pair.Rate-r.Rate) >= 0.01 {
			return []Warning{fault.Warn("rate-mismatch", "The %s %.10g call and put of %s imply a rate of %.4f, but %.10g is used. Set {rate} if theirs is right.",
				pair.Underlying, pair.Strike, pair.Expiry, pair.Rate, r.Rate)}
		}
	}
	return nil
}

// bookCharts draws densities as probabilities per bin: that treats simulations and closed forms alike, and keeps a pole finite.
func bookCharts(outlook *book.Outlook, laws map[string]law.Law) *BookCharts {
	charts := &BookCharts{Profit: Vector{}, Densities: map[string]Vector{}}
	low, high := math.Inf(1), math.Inf(-1)
	for _, l := range laws {
		low, high = min(low, l.Quantile(0.001)), max(high, l.Quantile(0.998))
	}
	if width := (high - low) / (densityBins - 2); width > 1e-9*math.Abs(low) {
		for bin := range densityBins {
			charts.Profit = append(charts.Profit, low+width*(float64(bin)-0.5))
		}
		for name, l := range laws {
			below := l.CDF(low - width)
			for _, centre := range charts.Profit {
				upTo := l.CDF(centre + width/2)
				charts.Densities[name], below = append(charts.Densities[name], max(upTo-below, 0)/width), upTo
			}
		}
	}
	for _, p := range outlook.Profiles() {
		profile := BookProfile{
			Factor: p.Factor, Relative: p.Relative, Moves: p.Moves, Exact: p.Exact, Quadratic: p.Quadratic,
			StressMoves: p.StressMoves, StressVols: p.StressVols,
		}
		for _, row := range p.Stress {
			profile.Stress = append(profile.Stress, row)
		}
		charts.Profiles = append(charts.Profiles, profile)
	}
	return charts
}
