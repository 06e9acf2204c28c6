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
