package stress

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

const (
	predicted, unchanged = "predicted", "unchanged"
	allCurves            = "*"
	mostVolatilityRise   = 9
	mostShock            = 1e12
	// Beyond these a move is more likely to be in percent or in basis points than meant.
	largeRise, largePoints = 4, 15
)

// place finds a series among the factors, and adds one that is not held.
func (t *Tester) place(name string) (int, error) {
	series, err := t.find("scenarios", name)
	if err != nil {
		return 0, err
	}
	if i := slices.IndexFunc(t.Factors, func(f Factor) bool { return f.Name == series }); i >= 0 {
		return i, nil
	}
	levels := t.levelsOf(series)
	t.Factors = append(t.Factors, Factor{Name: series, Class: string(classOf(levels.Kind)), InPoints: !levels.Relative})
	return len(t.Factors) - 1, nil
}

// shocksOf gives a scenario's by the place of their series. A shock on one tenor overrides that on its curve.
func (t *Tester) shocksOf(s Scenario) (map[int]float64, error) {
	shocks := map[int]float64{}
	for _, code := range slices.Sorted(maps.Keys(s.Curves)) {
		found := false
		for i, f := range t.Factors {
			if f.Curve != "" && (code == allCurves || strings.EqualFold(code, f.Curve)) {
				shocks[i], found = s.Curves[code], true
			}
		}
		if !found {
			return nil, fault.Bad("", "Nothing that is held is on the yield curve %q. Shock a rate by its series instead.", code)
		}
	}
	named := map[int]string{}
	for _, name := range slices.Sorted(maps.Keys(s.Shocks)) {
		i, err := t.place(name)
		if err != nil {
			return nil, err
		}
		if named[i] != "" {
			return nil, fault.Bad("", "It shocks the series %s twice, as %q and as %q. Keep one.", t.Factors[i].Name, named[i], name)
		}
		shocks[i], named[i] = s.Shocks[name], name
	}
	for _, i := range slices.Sorted(maps.Keys(shocks)) {
		switch f, size := t.Factors[i], shocks[i]; {
		case !(math.Abs(size) < mostShock):
			return nil, fault.Bad("", "The shock on %s is not a number, or is too large to be meant. Correct it.", f.Name)
		case !f.InPoints && size < -1:
			return nil, fault.Bad("", "%s falls by %g%%, and nothing can fall by over 100%%. Give a fraction: −0.2 for a fall of 20%%.", f.Name, -100*size)
		case f.Class == string(market.ExchangeRate) && !f.InPoints && size < -0.99:
			return nil, fault.Bad("", "The exchange rate %s falls to nothing, which makes one currency worth without limit. Give a smaller fall.", f.Name)
		case !f.InPoints && size > largeRise && f.Class != string(market.Volatility):
			t.warn("large-shock", "In %q, %s rises by %g%%. A shock is a fraction: 0.2 for 20%%.", s.Name, f.Name, 100*size)
		case f.Class == string(market.InterestRate) && math.Abs(size) > largePoints:
			t.warn("large-shock", "In %q, %s moves by %g percentage points. A rate's shock is in points: 1 for 100 basis points.", s.Name, f.Name, size)
		}
	}
	return shocks, nil
}

// warn keeps the first few of each code.
func (t *Tester) warn(code, format string, args ...any) {
	if len(slices.DeleteFunc(slices.Clone(t.Warnings), func(w fault.Warning) bool { return w.Code != code })) < 3 {
		t.Warnings = append(t.Warnings, fault.Warn(code, format, args...))
	}
}

func (t *Tester) shock(s Scenario) (m move, err error) {
	shocks, err := t.shocksOf(s)
	if err != nil {
		return m, err
	}
	follow, explained, err := t.followers(slices.Sorted(maps.Keys(shocks)), s)
	if err != nil {
		return m, err
	}
	m.Kind, m.explained, m.Moves = "shock", explained, make(map[string]float64, t.count())
	for i, size := range shocks {
		m.Moves[t.Factors[i].Name] = size
	}
	var strain float64
	if m.of, strain = follow(shocks); strain > mostStrain {
		t.warn("strained-shocks", "In %q, series that move almost as one are pulled apart, so the predicted moves of the others are far larger than the shocks. "+
			"Shock fewer of them, or leave the others unchanged.", s.Name)
	}
	return m, nil
}

// following gives every factor's move from the shocks, and by how much the largest predicted one exceeds the largest shock, each in its own deviations.
type following func(shocks map[int]float64) (of []float64, strain float64)

const mostStrain = 2

func (t *Tester) followers(shocked []int, s Scenario) (following, func() map[string]float64, error) {
	stated := func(of []float64, shocks map[int]float64) []float64 {
		for i := range of {
			if size, ok := shocks[t.firsts[i]]; ok {
				of[i] = size
			}
		}
		return of
	}
	if s.Others == unchanged || len(shocked) == 0 {
		return func(shocks map[int]float64) ([]float64, float64) {
			return stated(make([]float64, t.count()), shocks), 0
		}, nil, nil
	}
	fit, err := t.regress(shocked)
	if err != nil {
		return nil, nil, err
	}
	explained := func() map[string]float64 {
		shares := map[string]float64{}
		for i, f := range t.Factors[:t.count()] {
			if !slices.Contains(shocked, t.firsts[i]) {
				shares[f.Name] = fit.explained[i]
			}
		}
		return shares
	}
	return func(shocks map[int]float64) ([]float64, float64) {
		of, strain := fit.predict(shocks)
		return stated(of, shocks), strain
	}, explained, nil
}

// reverse looks for the smallest move of one series, the others following, that loses an amount: among falls, and then among rises.
func (t *Tester) reverse(s Scenario) (m move, err error) {
	if s.Reverse == "" || !(s.Loss > 0 && s.Loss < math.Inf(1)) {
		return m, fault.Bad("", "A reverse test needs a series to move, in reverse, and a loss above zero.")
	}
	i, err := t.place(s.Reverse)
	if err != nil {
		return m, err
	}
	follow, explained, err := t.followers([]int{i}, s)
	if err != nil {
		return m, err
	}
	f := t.Factors[i]
	excess := func(sizes ...float64) []float64 {
		profits := t.profits(len(sizes), func(k int) ([]float64, *float64, market.Class) {
			of, _ := follow(map[int]float64{i: sizes[k]})
			return of, s.Volatility, ""
		})
		for k := range profits {
			profits[k] += s.Loss
		}
		return profits
	}
	m.Kind = "reverse"
	reach, words := t.reachOf(f)
	for _, end := range reach {
		const steps = 250
		sizes := make([]float64, steps+1)
		for k := range sizes {
			sizes[k] = end * float64(k*k) / (steps * steps)
		}
		if k := slices.IndexFunc(excess(sizes...), func(x float64) bool { return x <= 0 }); k >= 0 {
			size := 0.0
			if k > 0 {
				size = numeric.Root(func(size float64) float64 { return excess(size)[0] }, sizes[k-1], sizes[k], 1e-12*math.Abs(end))
			}
			m.of, _ = follow(map[int]float64{i: size})
			m.explained, m.Moves = explained, map[string]float64{f.Name: size}
			return m, nil
		}
	}
	m.Reason = fmt.Sprintf("No move of %s %s loses that much.", f.Name, words)
	return m, nil
}

// reachOf is how far a reverse test looks, down and up.
func (t *Tester) reachOf(f Factor) (reach [2]float64, words string) {
	switch levels := t.levelsOf(f.Name); {
	case !f.InPoints:
		return [2]float64{-0.99, largeRise}, "from a fall of 99% to a rise of 400%"
	case levels.Kind == table.Rates:
		return [2]float64{-largePoints, largePoints}, "of up to 15 points"
	default:
		low, high := numeric.Extremes(append([]float64{0}, levels.Values...))
		return [2]float64{low - high, cmp.Or(high-low, 1)}, "within the range of its history"
	}
}
