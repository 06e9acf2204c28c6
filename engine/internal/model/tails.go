package model

import (
	"fmt"
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

const (
	leastExceedances = 3
	fewExceedances   = 15
	fewTailValues    = 5
)

func resampled(r *residuals) (shape, error) {
	return shape{law: r.sample(), stepped: true, warnings: ThinTail(len(r.window))}, nil
}

// ThinTail warns where too few of n observations or scenarios lie beyond the VaR.
func ThinTail(n int) func(float64) []Warning {
	return func(confidence float64) []Warning {
		if (1-confidence)*float64(n) > fewTailValues-1e-9 {
			return nil
		}
		return []Warning{fault.Warn("thin-tail",
			"At %.6g%% fewer than %d of the %d scenarios lie in the tail, so the figures rest on very few losses. "+
				"Use more of them, or a fitted model.", 100*confidence, fewTailValues, n)}
	}
}

func paretoTail(r *residuals) (shape, error) {
	k := law.Rank(r.settings.TailShare, len(r.window))
	if k < leastExceedances {
		return shape{}, undefined(fmt.Sprintf(
			"the tail holds only %d losses, and a Pareto fit needs %d: raise tailShare or use a longer history", k, leastExceedances))
	}
	sample := r.sample()
	tail, err := law.FitParetoTail(sample, k)
	if err != nil {
		return shape{}, err
	}
	return shape{
		law: tail, stepped: true,
		params:   []Param{{"xi", tail.Xi}, {"scale", tail.Scale}, {"threshold", tail.Threshold}},
		warnings: func(float64) []Warning { return paretoWarnings(tail) },
		errors:   func() ([]float64, []float64, bool) { return paretoErrors(tail, sample.Smallest(k)) },
	}, nil
}

func paretoWarnings(tail *law.ParetoTail) (warnings []Warning) {
	if tail.Xi <= law.LeastXi {
		warnings = append(warnings, fault.Warn("boundary-fit",
			"The Pareto tail's shape rests on its bound (xi = -0.5): the largest losses look capped, and the model allows none much beyond them."))
	}
	if tail.Exceedances < fewExceedances {
		warnings = append(warnings, fault.Warn("thin-tail",
			"The Pareto tail is fitted to only %d losses, so its shape is poorly known. Use a longer history.", tail.Exceedances))
	}
	return warnings
}

func paretoErrors(tail *law.ParetoTail, worst []float64) (plain, robust []float64, ok bool) {
	terms := func(x []float64) []float64 {
		xi, scale := x[0], x[1]
		logs := make([]float64, len(worst))
		for i, z := range worst {
			y := (-z - tail.Threshold) / scale
			logs[i] = -math.Log(scale) - y
			if xi != 0 {
				logs[i] = -math.Log(scale) - (1+1/xi)*math.Log1p(xi*y)
			}
		}
		return logs
	}
	plain, robust, ok = numeric.LikelihoodErrors(terms, []float64{tail.Xi, tail.Scale}, []float64{1e-4, 1e-4 * tail.Scale})
	return append(plain, math.NaN()), append(robust, math.NaN()), ok
}
