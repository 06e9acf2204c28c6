package diagnose

import (
	"cmp"
	"math"
	"slices"
)

// StretchLength is the year of trading days that stressed figures are taken on.
const StretchLength = 250

// Stretch is a run of consecutive profits, with its historical VaR at 99% and ES at 97.5%.
type Stretch struct {
	Start   int
	VaR, ES float64
}

// WorstStretch returns the run of the given length whose historical ES at 97.5% is highest; ok is false if there are
// too few profits. Many runs hold the same worst days: of those it takes the one that lost most on all its losing days.
func WorstStretch(profits []float64, length int) (worst Stretch, ok bool) {
	if len(profits) < length {
		return Stretch{}, false
	}
	window := sorted(profits[:length])
	worst.ES = math.Inf(-1)
	mostLost := 0.0
	for start := 0; ; start++ {
		if _, es := historical(window, 0.975); es >= worst.ES {
			if lost := totalLoss(window); es > worst.ES || lost > mostLost {
				valueAtRisk, _ := historical(window, 0.99)
				worst, mostLost = Stretch{Start: start, VaR: valueAtRisk, ES: es}, lost
			}
		}
		if start+length == len(profits) {
			return worst, true
		}
		leaving, _ := slices.BinarySearch(window, profits[start])
		window = slices.Delete(window, leaving, leaving+1)
		entering, _ := slices.BinarySearch(window, profits[start+length])
		window = slices.Insert(window, entering, profits[start+length])
	}
}

func totalLoss(ascending []float64) float64 {
	sum := 0.0
	for i := 0; i < len(ascending) && ascending[i] < 0; i++ {
		sum -= ascending[i]
	}
	return sum
}

// WorstDays returns the places of the lowest profits, lowest first.
func WorstDays(profits []float64, count int) []int {
	worst := make([]int, 0, count+1)
	for day, profit := range profits {
		if len(worst) == count && profit >= profits[worst[count-1]] {
			continue
		}
		place, _ := slices.BinarySearchFunc(worst, profit, func(other int, profit float64) int {
			return cmp.Or(cmp.Compare(profits[other], profit), -1) // of equal days the earlier comes first
		})
		worst = slices.Insert(worst, place, day)
		worst = worst[:min(len(worst), count)]
	}
	return worst
}
