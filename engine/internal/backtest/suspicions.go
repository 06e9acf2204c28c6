package backtest

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// scaleMismatch is the factor between a typical VaR and a typical outcome that suggests different units.
const scaleMismatch = 20

func shareOf(n int, holds func(i int) bool) float64 {
	count := 0
	for i := range n {
		if holds(i) {
			count++
		}
	}
	return float64(count) / float64(n)
}

// orient refuses forecasts that are written negative for a loss, or turns them round if asked to.
// A strategy that seldom loses can have a negative VaR too, but then its outcomes stay above minus the VaR.
func orient(forecasts, outcomes []float64, name string, negate bool) ([]float64, error) {
	n := len(forecasts)
	if shareOf(n, func(i int) bool { return forecasts[i] < 0 }) <= 0.5 ||
		shareOf(n, func(i int) bool { return -outcomes[i] > forecasts[i] }) <= 0.5 {
		return forecasts, nil
	}
	if !negate {
		return nil, fault.WithFix(fault.Bad("negate", "%s seems to have the opposite sign: it is mostly negative, and VaR and ES must be positive for a loss.[[ Set {negate} to turn it round.]]",
			name), "Turn the sign round", "negate", true)
	}
	turned := make([]float64, n)
	for i, x := range forecasts {
		turned[i] = 0 - x
	}
	return turned, nil
}

// suspicions looks for columns that were mixed up, or are in different units.
func suspicions(s Supplied, request Columns) (list []fault.Warning) {
	n := len(s.Outcomes)
	if slices.Min(s.Outcomes) >= 0 && n >= 30 {
		list = append(list, fault.Warn("no-losses",
			"%s is never negative. The outcome must be a profit or a return, with losses below zero: not a price or a list of losses.", request.Outcome))
	}
	if s.ES != nil {
		if below := shareOf(n, func(i int) bool { return s.ES[i] < s.VaR[i] }); below > 0 {
			list = append(list, fault.Warn("es-below-var",
				"%s is below %s in %.0f of %d rows, which cannot be at one confidence. Check that they are not swapped, or for different levels.",
				request.ES, request.VaR, below*float64(n), n))
		}
	}
	for _, name := range []string{request.VaR, request.ES} {
		if level := levelIn(name); level != 0 && math.Abs(level-s.Confidence) > 1e-9 {
			list = append(list, fault.Warn("level-mismatch",
				"The name %s suggests %s, but it is tested at %s. Test each level on its own, with the VaR and the ES of that level.",
				name, table.Percent(level), table.Percent(s.Confidence)))
		}
	}
	var outcomes, forecasts float64
	for i := range n {
		outcomes, forecasts = outcomes+math.Abs(s.Outcomes[i]), forecasts+math.Abs(s.VaR[i])
	}
	if ratio := forecasts / outcomes; outcomes > 0 && (ratio > 3*scaleMismatch || ratio < 3.0/scaleMismatch) {
		list = append(list, fault.Warn("unit-mismatch",
			"%s is %.3g times the usual size of %s, where about 3 is normal. Check that they are in the same units.", request.VaR, ratio, request.Outcome))
	}
	return list
}

// levelIn returns the confidence that a name such as "ES 97.5%" or "var99" states, or 0.
func levelIn(name string) float64 {
	runs := strings.FieldsFunc(name, func(r rune) bool { return r < '0' || r > '9' })
	for i, digits := range runs {
		if digits[0] != '9' || len(digits) < 2 || len(digits) > 3 {
			continue
		}
		if len(digits) == 2 && i+1 < len(runs) && (runs[i+1] == "5" || runs[i+1] == "9") {
			digits += runs[i+1]
		}
		level, _ := strconv.ParseFloat("0."+digits, 64)
		return level
	}
	return 0
}
