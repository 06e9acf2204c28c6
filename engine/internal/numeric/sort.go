package numeric

import "slices"

// SortStable is slices.SortStableFunc for short lists of structs. That would be compiled anew for each type,
// at 3 KB of download apiece; this sorts their indices.
func SortStable[T any](items []T, compare func(a, b T) int) {
	before, order := slices.Clone(items), make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return compare(before[i], before[j]) })
	for place, i := range order {
		items[place] = before[i]
	}
}

// SortSmallest puts at least the count smallest values first, in order, and returns how many it did. None may be NaN.
// It is a quicksort that skips the rest, and whose partition has no branch to mispredict.
func SortSmallest(xs []float64, count int) int { return sortSmallest(xs, count, 48) }

func sortSmallest(xs []float64, count, depth int) (sorted int) {
	const few = 12
	for ; len(xs) > few; depth-- {
		kept := partition(xs, pivotFor(xs, count))
		if kept == len(xs) || depth <= 0 { // ties, or an order that defeats the pivots
			slices.Sort(xs)
			return sorted + len(xs)
		}
		if kept >= count {
			xs = xs[:kept]
			continue
		}
		sortSmallest(xs[:kept], kept, depth-1)
		xs, count, sorted = xs[kept:], count-kept, sorted+kept
	}
	insertionSort(xs)
	return sorted + len(xs)
}

// pivotFor aims just above the wanted share, or at the middle, by way of a small spread-out sample.
func pivotFor(xs []float64, count int) float64 {
	var room [9]float64
	probe := room[:min(3+2*(len(xs)/64), len(room))]
	for i := range probe {
		probe[i] = xs[(2*i+1)*(len(xs)/(2*len(probe)))]
	}
	insertionSort(probe)
	return probe[min(count/(len(xs)/len(probe))+1, len(probe)/2)]
}

//go:noinline
func partition(xs []float64, pivot float64) (kept int) {
	for i, x := range xs {
		xs[i], xs[kept] = xs[kept], x
		if x <= pivot {
			kept++
		}
	}
	return kept
}

func insertionSort(xs []float64) {
	for i, x := range xs {
		for ; i > 0 && xs[i-1] > x; i-- {
			xs[i] = xs[i-1]
		}
		xs[i] = x
	}
}
