package engine

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// awkwardSeries are small versions of what real histories do to a fitter.
func awkwardSeries() map[string]*Table {
	rng := numeric.Stream(1)
	peg, broken, crash := slices.Repeat([]float64{3.8}, 401), walk(400, 2), walk(400, 3)
	peg[90], peg[91] = 3.801, 3.799
	for i := range broken {
		broken[i] = 8 + (broken[i]-100)*1e-5
	}
	broken[400] *= 1.3
	floats.Scale(0.77, crash[399:])
	zeroRates, claims := make([]float64, 401), make([]float64, 400)
	for i := range claims {
		zeroRates[i] = 0.01 * float64(rng.IntN(5)/3)
		claims[i] = math.Pow(rng.Float64(), -0.8)
	}
	return map[string]*Table{
		"peg": tableOf("prices", peg), "broken peg": tableOf("prices", broken), "crash": tableOf("prices", crash),
		"zero rates": tableOf("rates", zeroRates), "claims": tableOf("losses", claims),
	}
}

func TestAwkwardSeriesGiveASoundFigureOrAReason(t *testing.T) {
	for name, data := range awkwardSeries() {
		for _, horizon := range []int{1, 5} {
			result, err := Risk(t.Context(), RiskRequest{
				History:     History{Data: data},
				Forecasting: Forecasting{Models: model.Names(model.Catalogue(), false), Horizon: horizon, Paths: 5000, Confidences: []float64{0.99}},
			})
			if err != nil {
				t.Fatal(name, err)
			}
			for _, row := range result.Rows {
				if row.VaR == nil || row.ES == nil {
					if row.Reason == "" {
						t.Errorf("%s, %s: no figure and no reason", name, row.Model)
					}
				} else if *row.ES < *row.VaR {
					t.Errorf("%s, %s: ES %v is under VaR %v", name, row.Model, *row.ES, *row.VaR)
				}
			}
		}
	}
}

func TestAbsurdFiguresAreFlagged(t *testing.T) {
	series := awkwardSeries()
	for name, request := range map[string]string{
		"peg":    `{"models":["student-t"],"confidences":[0.99]}`,
		"claims": `{"models":["student-t"],"confidences":[0.99]}`,
	} {
		if result := mustRiskOf(t, series[name], request); !warnsOf(result, "implausible-figure") {
			t.Errorf("%s: VaR %v with only %+v", name, *result.Rows[0].VaR, result.Warnings)
		}
	}
	if ordinary := mustRiskOf(t, tableOf("prices", walk(1000, 4)), `{}`); warnsOf(ordinary, "implausible-figure") {
		t.Errorf("an ordinary series: %+v", ordinary.Warnings)
	}
}
