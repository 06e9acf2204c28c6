package market

import (
	"math"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
)

func TestGrowthCompoundsLongsAndShorts(t *testing.T) {
	lawtest.Near(t, "long", Compound.Total([]float64{0.1, -0.2}), 1.1*0.8-1, 1e-15)
	lawtest.Near(t, "short", CompoundShort.Total([]float64{-0.1, 0.2}), 1-1.1*0.8, 1e-15)
	lawtest.Near(t, "ruin is final", Compound.Total([]float64{-0.5, -1.5, 0.3}), -1, 0)
}

func TestLogRatiosMatchTheLibrary(t *testing.T) {
	var xs []float64
	for x := -5.0; x < 5; x += 0.000137 {
		xs = append(xs, math.Exp(x))
	}
	got := make([]float64, len(xs))
	logRatios(got, xs, 1.1)
	for i, x := range xs {
		lawtest.Near(t, "log", got[i], math.Log(x/1.1), 1e-15)
	}
}

func TestPeriodsMakeUpAYear(t *testing.T) {
	for step, periods := range map[string]int{"day": 252, "period": 252, "week": 52, "month": 12, "quarter": 4, "year": 1} {
		if years := (&History{Step: step}).Years(periods); years != 1 {
			t.Errorf("%d of %q are %g years", periods, step, years)
		}
	}
}
