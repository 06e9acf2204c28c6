package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

// Inspect returns a table's step, and warns of what looks wrong in each series. It changes nothing.
func Inspect(t *Table) (step string, warnings []fault.Warning) {
	days := dayNumbers(t.Dates)
	step = StepOf(days)
	for _, s := range t.Series {
		dates, own, ownStep := t.Dates, days, step
		if slices.ContainsFunc(s.Values, math.IsNaN) {
			rows := completeRows(&Table{Series: []Series{s}})
			s.Values, dates, own = pick(s.Values, rows), pick(dates, rows), pick(days, rows)
			ownStep = StepOf(own)
		}
		warnings = append(warnings, jumps(s, dates, nil)...)
		if IsLevel(s.Kind) {
			warnings = append(warnings, stale(s, dates)...)
		}
		if s.Kind != Losses {
			warnings = append(warnings, holes(own, ownStep, s.Name)...)
		}
	}
	return step, abridge(warnings)
}

// Count writes a number with its noun, in the plural where that is needed.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Whole(n) + " " + noun + "s"
}

// Whole writes a count with commas.
func Whole(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Whole(n/1000), n%1000)
}

// Percent writes a fraction as a percentage.
func Percent(fraction float64) string {
	return strconv.FormatFloat(100*fraction, 'g', 8, 64) + "%"
}

func place(dates []string, row int) string {
	if len(dates) == 0 {
		return fmt.Sprintf("at observation %d", row+1)
	}
	return "on " + dates[row]
}

func about(series, code, format string, args ...any) fault.Warning {
	w := fault.Warn(code, format, args...)
	w.Series = series
	return w
}

// abridge keeps the first few warnings of each code and names the series of the rest, so that a wide table stays readable.
func abridge(warnings []fault.Warning) []fault.Warning {
	const shown = 5
	var kept []fault.Warning
	var codes []string
	series := map[string][]string{}
	for _, w := range warnings {
		series[w.Code] = append(series[w.Code], w.Series)
		if n := len(series[w.Code]); n <= shown {
			kept = append(kept, w)
		} else if n == shown+1 {
			codes = append(codes, w.Code)
		}
	}
	for _, code := range codes {
		kept = append(kept, fault.Warn(code, "%s: the same holds for %s.", troubles[code], fault.List(series[code][shown:])))
	}
	return kept
}

var troubles = map[string]string{"suspect-jump": "Suspect jumps", "stale-prices": "Unchanged values", "date-gap": "Holes in the dates"}

// stale warns of many unchanged values, or failing that of one long run of a price.
func stale(s Series, dates []string) []fault.Warning {
	if warnings := staleShare(s); warnings != nil || s.Kind != Prices {
		return warnings
	}
	return staleRun(s, dates)
}

func staleShare(s Series) []fault.Warning {
	const tolerated = 0.2
	unchanged, n, level := 0, len(s.Values), IsLevel(s.Kind)
	for i, x := range s.Values {
		if level && i > 0 && x == s.Values[i-1] || !level && x == 0 {
			unchanged++
		}
	}
	if level {
		n--
	}
	if n < 1 || float64(unchanged) <= tolerated*float64(n) {
		return nil
	}
	return []fault.Warning{about(s.Name, "stale-prices",
		"%s is unchanged in %.0f%% of its periods. Stale or pegged values hide risk, and the models fit them badly.", s.Name, 100*float64(unchanged)/float64(n))}
}

func staleRun(s Series, dates []string) []fault.Warning {
	const suspect = 10
	longest, end, run := 0, 0, 0
	for i, x := range s.Values {
		if i == 0 || x != s.Values[i-1] {
			run = 0
		}
		if run++; run > longest {
			longest, end = run, i
		}
	}
	if longest < suspect {
		return nil
	}
	return []fault.Warning{about(s.Name, "stale-prices", "%s stays at %g for %d rows, starting %s. Check whether it traded then.",
		s.Name, s.Values[end], longest, place(dates, end-longest+1))}
}

// jumps warns of moves that look like a split, a change of unit or a slip, rather than the market.
// Where they look like splits, it offers to undo them beside those that already are.
func jumps(s Series, dates []string, undone []Split) []fault.Warning {
	if s.Kind == Returns {
		if i := slices.IndexFunc(s.Values, func(x float64) bool { return x < -1 }); i >= 0 {
			return []fault.Warning{about(s.Name, "suspect-jump",
				"%s is %g %s, a loss of over 100%%. If the values are percentages, set {kind} to percent-returns.", s.Name, s.Values[i], place(dates, i))}
		}
	}
	if s.Kind != Prices {
		return nil
	}
	var message string
	splits := slices.Clip(undone)
	found, usual := 0, math.NaN()
	for i := 1; i < len(s.Values); i++ {
		before, after := s.Values[i-1], s.Values[i]
		if after < 1.45*before && before < 1.45*after || before <= 0 || after <= 0 {
			continue
		}
		factor := max(after/before, before/after)
		if math.IsNaN(usual) {
			usual = medianLogMove(s.Values)
		}
		if cause, ratio := jumpCause(factor, after < before, usual); cause != "" {
			if ratio > 0 && len(dates) > 0 {
				splits = append(splits, Split{s.Name, dates[i], ratio})
			}
			if found++; found == 1 {
				message = fmt.Sprintf("%s goes from %g to %g %s, which may be %s rather than a real move.", s.Name, before, after, place(dates, i), cause)
			}
		}
	}
	if found == 0 {
		return nil
	}
	if found > 1 {
		message += fmt.Sprintf(" It has %s in all.", Count(found, "such jump"))
	}
	w := about(s.Name, "suspect-jump", "%s The values are used as they are: check them, or use adjusted prices.", message)
	if added := len(splits) - len(undone); added == 1 {
		ratio := splits[len(undone)].Ratio
		w = w.WithFix(fmt.Sprintf("Undo a %.3g-for-%.3g split", max(ratio, 1), max(1/ratio, 1)), "splits", splits)
	} else if added > 1 {
		w = w.WithFix("Undo "+Count(added, "split"), "splits", splits)
	}
	return []fault.Warning{w}
}

// jumpCause names the likely cause of a move by a factor above 1, or none if the market could have made it. A split has a ratio.
func jumpCause(factor float64, fell bool, usual float64) (cause string, ratio float64) {
	near := func(ratio, within float64) bool { return math.Abs(math.Log(factor/ratio)) < within }
	whole, drift := math.Round(factor), min(0.03+2*usual, 0.15)
	switch {
	case math.Log(factor) < 8*usual && factor < 50:
		return "", 0
	case near(100, 0.3) || near(1000, 0.3):
		return "a change of unit or a misplaced decimal mark", 0
	case whole <= 50 && near(whole, drift) && fell:
		return fmt.Sprintf("a %.0f-for-1 split", whole), whole
	case whole <= 50 && near(whole, drift):
		return fmt.Sprintf("a 1-for-%.0f reverse split", whole), 1 / whole
	case fell && near(1.5, 0.03) && math.Log(factor) > 15*usual:
		return "a 3-for-2 split", 1.5
	case factor > 1.8 && math.Log(factor) > 15*usual && whole <= 50 && near(whole, 0.12): // on a day when the price moved too
		return "a split or a wrong value", map[bool]float64{true: whole, false: 1 / whole}[fell]
	case factor > 1.8 && math.Log(factor) > 15*usual:
		return "a split or a wrong value", 0
	}
	return "", 0
}

func medianLogMove(prices []float64) float64 {
	var moves []float64
	for i := 1; i < len(prices); i++ {
		if a, b := prices[i-1], prices[i]; a > 0 && b > 0 {
			moves = append(moves, max(a/b, b/a))
		}
	}
	slices.Sort(moves)
	return math.Log(moves[(len(moves)-1)/2])
}
