package engine

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/internal/host"
)

func evaluateJSON(text string) (*EvaluateResult, error) {
	job, err := host.Operations["evaluate"].Open([]byte(text), nil)
	if err != nil {
		return nil, err
	}
	result, err := job.Result()
	if err != nil {
		return nil, err
	}
	_, err = json.Marshal(result) // which refuses a NaN
	return result.(*EvaluateResult), err
}

func mustEvaluate(t *testing.T, text string) *EvaluateResult {
	t.Helper()
	result, err := evaluateJSON(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return result
}

func TestEvaluateGivesKnownFigures(t *testing.T) {
	for spec, want := range map[string]float64{
		`"type": "normal", "location": 1, "scale": 2`:             2*2.3263479 - 1,
		`"type": "student-t", "nu": 5`:                            3.3649300 * math.Sqrt(0.6),
		`"type": "skew-t", "nu": 5`:                               3.3649300 * math.Sqrt(0.6),
		`"type": "gram-charlier"`:                                 2.3263479,
		`"type": "gc-sum", "excessKurtoses": [1.719407, 1.94666]`: 3.6165, // as published for sums of Gram-Charlier laws
		`"type": "quadratic", "a": 1, "lambda": [-1, -1]`:         -2*math.Log(0.01) - 1,
	} {
		result := mustEvaluate(t, `{"confidences": [0.99], "law": {`+spec+`}}`)
		lawtest.Near(t, spec, *result.Rows[0].VaR, want, 5e-5)
		c := result.Curves
		if c.X[0] > -*result.Rows[0].ES || c.CDF[0] > 0.001 || c.CDF[len(c.X)-1] < 0.999 {
			t.Errorf("%s: the curves run from %g to %g", spec, c.X[0], c.X[len(c.X)-1])
		}
	}
}

func TestEvaluateScoresANormalLaw(t *testing.T) {
	result := mustEvaluate(t, `{"law": {"type": "normal", "location": 3, "scale": 2}, "threshold": 3, "confidences": [0.99855]}`)
	lawtest.Near(t, "Sortino", *result.Performance.Sortino, 0, 0)
	lawtest.Near(t, "Omega", *result.Performance.Omega, 1, 1e-12)
	lawtest.Near(t, "Farinelli-Tibiletti", *result.Performance.FarinelliTibiletti, 1/math.SqrtPi, 1e-12)
	lawtest.Near(t, "fourth lower moment", *result.Performance.PartialMoments[3].Lower, 24, 1e-11)
	// A normal law's expectile at 0.145% is known to be its 1% quantile.
	lawtest.Near(t, "expectile", *result.Rows[0].Expectile, 2*2.3263-3, 2e-3)
}

func TestEvaluateWithholdsMomentsThatDoNotExist(t *testing.T) {
	result := mustEvaluate(t, `{"law": {"type": "student-t", "nu": 3}}`)
	moments, p := result.Moments, result.Performance
	if moments.Deviation == nil || moments.Skewness != nil || moments.Kurtosis != nil || !strings.Contains(moments.Reason, "order 3") {
		t.Errorf("moments %+v", moments)
	}
	if p.Sortino == nil || p.Kappa != nil || p.Reason == "" || p.PartialMoments[2].Lower != nil || p.PartialMoments[2].Reason == "" {
		t.Errorf("performance %+v", p)
	}
}

// Jondeau and Rockinger give the region as an excess kurtosis from 0 to 4, and a skewness of at most 1.0493.
func TestEvaluateOutlinesTheDensityRegion(t *testing.T) {
	region := mustEvaluate(t, `{"law": {"type": "gram-charlier", "d4": 0.05}}`).Region
	lawtest.Near(t, "least excess kurtosis", 24*slices.Min(region.Y), 0, 1e-4)
	lawtest.Near(t, "greatest excess kurtosis", 24*slices.Max(region.Y), 4, 1e-3)
	lawtest.Near(t, "greatest skewness", 6*slices.Max(region.X), 1.0493, 2e-4)
}

func TestEvaluateOffersADensityNearby(t *testing.T) {
	for _, weights := range []string{`"d4": 0.25`, `"d3": -0.1`, `"d4": -0.01`, `"d3": 5, "d4": 9`, `"d2": 0.168, "d6": 0.018, "d8": 0.0017`} {
		_, err := evaluateJSON(`{"law": {"type": "gram-charlier", ` + weights + `}}`)
		if err == nil || fault.From(err).Fix == nil {
			t.Fatalf("%s: no fix in %v", weights, err)
		}
		fixed, _ := json.Marshal(fault.From(err).Fix.Set)
		mustEvaluate(t, string(fixed))
	}
}

func TestEvaluateRefusesBadRequests(t *testing.T) {
	for request, mention := range map[string]string{
		`{}`:                             `"type"`,
		`{"law": {"type": "student"}}`:   `"student-t"`,
		`{"law": {"type": "student-t"}}`: `needs "nu"`,
		`{"law": {"type": "student-t", "nu": 2}}`:                                    "above 2",
		`{"law": {"type": "normal", "nu": 5}}`:                                       `no parameter "nu"`,
		`{"law": {"type": "normal", "scale": 0}}`:                                    "above zero",
		`{"law": {"type": "normal", "location": 1e300}}`:                             "no larger",
		`{"law": {"type": "skew-t", "nu": 5, "skew": -0.2}}`:                         "not the skewness",
		`{"law": {"type": "gram-charlier", "d4": 0.05, "d5": 0.001}}`:                "even order",
		`{"law": {"type": "gram-charlier", "d4": 0.05, "d8": -1e-12}}`:               "even order",
		`{"law": {"type": "gc-sum", "excessKurtoses": [1, 4.5]}}`:                    "Entry 2",
		`{"law": {"type": "gc-sum", "excessKurtoses": [1], "weights": [1, 2]}}`:      "2 entries",
		`{"law": {"type": "gc-sum", "excessKurtoses": [1], "weights": [0]}}`:         "zero",
		`{"law": {"type": "quadratic", "a": 1}}`:                                     "not zero",
		`{"law": {"type": "quadratic", "b": [1], "lambda": [1, 2]}}`:                 "has 2",
		`{"law": {"type": "quadratic", "b": [1` + strings.Repeat(",1", 2000) + `]}}`: "limit",
		`{"law": {"type": "normal"}, "confidences": [0.05]}`:                         "0.95",
		`{"law": {"type": "normal"}, "momentOrders": [-1]}`:                          "from 0 to 20",
	} {
		if _, err := evaluateJSON(request); err == nil || fault.From(err).Code == fault.Internal || !strings.Contains(err.Error(), mention) {
			t.Errorf("%.80s: got %v, want a mention of %s", request, err, mention)
		}
	}
}

func TestEvaluateHoldsAtTheEdgesOfItsRanges(t *testing.T) {
	for _, spec := range []string{
		`"type": "student-t", "nu": 2.0001`, `"type": "student-t", "nu": 1e6`, `"type": "skew-t", "nu": 2.1, "skew": 0.01`,
		`"type": "skew-t", "nu": 500, "skew": 100`, `"type": "gram-charlier", "d4": 0.16666666666`,
		`"type": "gc-sum", "excessKurtoses": [4, 4], "weights": [0.6, -0.8]`, `"type": "quadratic", "a": -0.5, "b": [0.7071067811865476], "lambda": [0.5]`,
	} {
		for _, scale := range []string{"1e-60", "1", "1e60"} {
			result := mustEvaluate(t, `{"confidences": [0.51, 0.999999], "momentOrders": [0, 0.3, 20], "law": {"scale": `+scale+`, `+spec+`}}`)
			lawtest.Near(t, spec+" deviation", *result.Moments.Deviation / *result.Run.Request.(EvaluateRequest).Law.Scale, 1, 1e-6)
			for _, row := range result.Rows {
				if *row.ES < *row.VaR || row.Expectile == nil {
					t.Errorf("%s: %+v", spec, row)
				}
			}
		}
	}
}
