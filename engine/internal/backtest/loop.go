package backtest

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

const (
	// usualBlock is the number of periods between cold starts. It gives way only for costly subjects,
	// so that a series' forecasts under one model do not depend on which others run beside it.
	usualBlock = 125
	// A block that would take longer than slowBlock seconds is cut to about targetBlock.
	slowBlock, targetBlock = 0.6, 0.2
	// furthestBack is how many changes a cold start may go back for a fit that works.
	furthestBack = 1024
)

// block is the number of periods in a unit.
func (l *Loop) block() int {
	cost := l.subject.Cost(l.Window)
	each, size := l.periodSeconds(cost), usualBlock
	if each*usualBlock > slowBlock {
		size = min(int(max(targetBlock, 4*cost.Start)/each)+1, usualBlock)
	}
	if every := l.refitPeriods(); every <= size {
		size -= size % every
	}
	return size
}

// Units is the number of pieces of work. Unit 0 holds the newest days, so that partial results end at the present.
func (l *Loop) Units() int { return (l.periods() + l.block() - 1) / l.block() }

// startOf is the first change of a test period.
func (l *Loop) startOf(period int) int { return l.end - l.Days + period*l.options.Horizon }

// First is the oldest change that any window holds.
func (l *Loop) First() int { return max(l.startOf(0)-l.Window, 0) }

func (l *Loop) outcome(period int) float64 {
	return l.subject.Outcome(l.startOf(period), l.startOf(period+1))
}

// Run makes the forecasts of one unit with a forecaster of its own, so that its output depends on no other unit.
func (l *Loop) Run(unit int) ([]byte, error) {
	block, every := l.block(), l.refitPeriods()
	first := (l.Units() - 1 - unit) * block
	last := min(first+block, l.periods())

	fitted := l.startOf(first - first%every)
	forecaster := l.coldStart(fitted)
	piece := newLedger(l.grid, l.subject.Models, last-first)
	for period := first; period < last; period++ {
		if start := l.startOf(period); start != fitted {
			forecaster.Advance(start-l.Window, start, period%every == 0)
		}
		outcome := l.outcome(period)
		piece.outcomes[period-first] = outcome
		for _, t := range piece.tracks {
			t.record(period-first, forecaster.Forecast(t.info.Name), outcome)
		}
	}
	if unit == 0 {
		piece.warnings = l.standingWarnings(forecaster)
	}
	return piece.encode(), nil
}

// coldStart returns a forecaster fitted to the window that ends at change start. A new forecaster has no last good
// parameters, so where a fit fails it looks for them in earlier windows.
func (l *Loop) coldStart(start int) model.Forecaster {
	forecaster := l.subject.Forecaster(l.Paths)
	stranded := l.fitAll(forecaster, start)
	if stranded == 0 {
		return forecaster
	}
	primed := l.subject.Forecaster(l.Paths)
	for back := 1; back <= furthestBack && start-back >= l.Window; back *= 4 {
		if l.fitAll(primed, start-back) == 0 {
			break
		}
	}
	if l.fitAll(primed, start) < stranded {
		return primed
	}
	return forecaster
}

// fitAll fits every model to the window that ends at change end, and counts those that fail with nothing to fall back on.
func (l *Loop) fitAll(forecaster model.Forecaster, end int) (stranded int) {
	forecaster.Advance(end-l.Window, end, true)
	for _, info := range l.subject.Models {
		forecast := forecaster.Forecast(info.Name)
		stranded += indicator(forecast.Failed && forecast.Law == nil)
	}
	return stranded
}

// standingWarnings are those of the newest window that follow from the settings, and so hold for every window.
func (l *Loop) standingWarnings(forecaster model.Forecaster) (list []fault.Warning) {
	standing := []string{"short-sample", "thin-tail", "far-tail"}
	for _, info := range l.subject.Models {
		warnings := forecaster.Forecast(info.Name).Warnings
		if warnings == nil {
			continue
		}
		for _, w := range warnings(slices.Max(l.options.Confidences)) {
			if slices.Contains(standing, w.Code) {
				list = fault.Attribute(list, info.Name, w)
			}
		}
	}
	return list
}

// Add takes in the output of a unit, in any order.
func (l *Loop) Add(unit int, part []byte) {
	l.pieces[unit] = decodeLedger(l.grid, l.subject.Models, part)
}

// Report judges the newest days that are in, up to the first unit that is not. It is nil if there are none.
// Until every unit is in it has no verdicts, simulated p-values or parameters.
func (l *Loop) Report() (*Report, []fault.Warning) {
	var pieces []*ledger
	for unit := 0; l.pieces[unit] != nil; unit++ {
		pieces = append(pieces, l.pieces[unit])
	}
	if pieces == nil {
		return nil, nil
	}
	slices.Reverse(pieces)
	all := join(pieces)
	if l.subject.Dates != nil {
		for period := l.periods() - len(all.outcomes); period < l.periods(); period++ {
			all.dates = append(all.dates, l.subject.Dates[l.startOf(period+1)-1])
		}
	}
	j := judge{
		ledger: all, seed: l.options.Seed, lead: l.subject.Lead, final: len(pieces) == l.Units(),
		step: l.subject.Step, horizon: l.options.Horizon,
	}
	return j.report()
}
