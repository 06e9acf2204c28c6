package dependence

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// ascending returns the indices that sort standardised values. It deals them into as many buckets as there are values
// and sorts each, which in WebAssembly is many times as fast as a sort that calls a comparison.
func ascending(z []float64) []int32 {
	n := len(z)
	buckets, ends, order := make([]int32, n), make([]int32, n+2), make([]int32, n)
	for t, x := range z {
		buckets[t] = int32(float64(n) / 2 * (1 + x/(1+math.Abs(x))))
		ends[buckets[t]+1]++
	}
	for b := range n {
		ends[b+1] += ends[b]
	}
	for t, b := range buckets {
		order[ends[b]] = int32(t)
		ends[b]++
	}
	start := int32(0)
	for _, end := range ends[:n+1] {
		if end-start > 16 {
			slices.SortFunc(order[start:end], func(a, b int32) int { return cmp.Compare(z[a], z[b]) })
		}
		start = end
	}
	for i := 1; i < n; i++ {
		for j := i; j > 0 && z[order[j]] < z[order[j-1]]; j-- {
			order[j], order[j-1] = order[j-1], order[j]
		}
	}
	return order
}

// Scores returns Φ⁻¹(rank/(n + 1)) for each row of standardised residuals; ties take their mean rank.
func Scores(z linear.Matrix) linear.Matrix {
	n := z.Columns()
	atRank := func(rank float64) float64 { return law.Normal{}.Quantile(rank / float64(n+1)) }
	untied := make([]float64, n)
	for k := range untied {
		untied[k] = atRank(float64(k + 1))
	}
	scores := linear.New(len(z), n)
	for i, row := range z {
		order := ascending(row)
		for first, end := 0, 0; first < n; first = end {
			for end < n && row[order[end]] == row[order[first]] {
				end++
			}
			score := untied[first]
			if end > first+1 {
				score = atRank(float64(first+1+end) / 2)
			}
			for _, t := range order[first:end] {
				scores[i][t] = score
			}
		}
	}
	return scores
}

// kendallCorrelation returns sin(πτ/2) for each pair, which is the correlation of any elliptical copula.
// Tied pairs of days count for neither side (τ-b).
func kendallCorrelation(z linear.Matrix) linear.Matrix {
	days := z.Columns()
	orders, levels, untied := make([][]int32, len(z)), make([][]int32, len(z)), make([]float64, len(z))
	for i, row := range z {
		orders[i], levels[i] = ascending(row), make([]int32, days)
		level := 0 // the number of smaller values
		for k, t := range orders[i] {
			if row[t] > row[orders[i][level]] {
				level = k
			}
			levels[i][t] = int32(level)
			untied[i] += float64(level)
		}
	}
	r := linear.Identity(len(z))
	for i := range z {
		for j := range i {
			tau := concordance(orders[i], levels[i], levels[j]) / math.Sqrt(max(untied[i]*untied[j], 1))
			r[i][j] = math.Sin(math.Pi / 2 * tau)
			r[j][i] = r[i][j]
		}
	}
	return r
}

// concordance is the number of concordant pairs of days less the discordant ones. It walks up the first series,
// counting the levels of the second that it has passed in a Fenwick tree.
func concordance(order, first, second []int32) float64 {
	tree, equal := make([]int32, len(order)+1), make([]int32, len(order))
	passed, total := int32(0), 0
	for _, t := range order {
		for ; passed < first[t]; passed++ {
			level := second[order[passed]]
			equal[level]++
			for k := int(level) + 1; k < len(tree); k += k & -k {
				tree[k]++
			}
		}
		below := int32(0)
		for k := second[t]; k > 0; k &= k - 1 {
			below += tree[k]
		}
		total += int(2*below + equal[second[t]] - passed)
	}
	return float64(total)
}
