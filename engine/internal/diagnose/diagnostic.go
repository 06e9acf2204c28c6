// Package diagnose describes a sample and tests how well a model accounts for it.
package diagnose

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// significance is the level at which every verdict is given.
const significance = 0.05

// Diagnostic is the outcome of one test of a sample or a fit.
type Diagnostic struct {
	// Statistic is the test's statistic; null where the test cannot be made.
	Statistic *float64 `json:"statistic"`
	// P is the chance of a statistic this large if the hypothesis holds.
	P *float64 `json:"p"`
	// Rejected is true when P is under 5%.
	Rejected bool `json:"rejected"`
	// Verdict is the outcome in plain words.
	Verdict string `json:"verdict,omitempty"`
	// Reason says why the test cannot be made.
	Reason string `json:"reason,omitempty"`
}

// judge picks the verdict for a hypothesis that stands or falls.
func judge(statistic, p float64, stands, falls string) Diagnostic {
	if !numeric.Finite(statistic + p) {
		return untestable("The values vary too little for this test.")
	}
	if p < significance {
		return Diagnostic{Statistic: &statistic, P: &p, Rejected: true, Verdict: falls}
	}
	return Diagnostic{Statistic: &statistic, P: &p, Verdict: stands}
}

func untestable(format string, args ...any) Diagnostic {
	return Diagnostic{Reason: fmt.Sprintf(format, args...)}
}

func tooShort(have, need int) Diagnostic {
	return untestable("The test needs %d observations; there are %d.", need, have)
}

// chiSquareTail is P(χ² > x).
func chiSquareTail(x float64, freedom int) float64 {
	if math.IsNaN(x) {
		return x
	}
	return mathext.GammaIncRegComp(float64(freedom)/2, max(x, 0)/2)
}
