package calculator

import "github.com/tailgauge/tailgauge/engine/internal/wire"

// LawSpec names a law and gives its parameters. The profit is location + scale·Z, with Z drawn from it.
type LawSpec struct {
	// Type is normal, student-t, skew-t, gram-charlier, gc-sum or quadratic.
	Type string `json:"type"`
	// Location shifts the law (default 0).
	Location float64 `json:"location,omitempty"`
	// Scale stretches the law (default 1).
	Scale *float64 `json:"scale,omitempty"`
	// Params gives parameters by name, as the models operation lists them; an alternative to the fields below.
	Params map[string]float64 `json:"params,omitempty"`
	// Nu is the degrees of freedom of student-t and skew-t, above 2; both have unit variance.
	Nu *float64 `json:"nu,omitempty"`
	// Skew is the asymmetry of skew-t: 1 (default) is symmetric, and less leans toward losses.
	Skew *float64 `json:"skew,omitempty"`
	// D2 is the gram-charlier weight on He₂; the variance is 1 + 2·d2.
	D2 float64 `json:"d2,omitempty"`
	// D3 is the weight on He₃: skewness/6.
	D3 float64 `json:"d3,omitempty"`
	// D4 is the weight on He₄: excess kurtosis/24.
	D4 float64 `json:"d4,omitempty"`
	// D5 is the weight on He₅.
	D5 float64 `json:"d5,omitempty"`
	// D6 is the weight on He₆.
	D6 float64 `json:"d6,omitempty"`
	// D7 is the weight on He₇.
	D7 float64 `json:"d7,omitempty"`
	// D8 is the weight on He₈.
	D8 float64 `json:"d8,omitempty"`
	// ExcessKurtoses has one entry from 0 to 4 for each independent term of a gc-sum.
	ExcessKurtoses []float64 `json:"excessKurtoses,omitempty"`
	// Weights multiply the terms of a gc-sum (default 1 each).
	Weights []float64 `json:"weights,omitempty"`
	// A is the constant of a quadratic, a + Σ(bᵢZᵢ + λᵢZᵢ²) in independent standard normals.
	A float64 `json:"a,omitempty"`
	// B holds the quadratic's linear coefficients.
	B []float64 `json:"b,omitempty"`
	// Lambda holds the quadratic's coefficients of squares.
	Lambda []float64 `json:"lambda,omitempty"`
}

// Scoring says which partial moments and performance ratios to compute.
type Scoring struct {
	// Threshold is the change that divides gains from shortfalls (default 0).
	Threshold float64 `json:"threshold,omitempty"`
	// MomentOrders are the orders of the partial moments, whole or not, from 0 to 20 (default 1, 2, 3, 4).
	MomentOrders []float64 `json:"momentOrders,omitempty"`
	// KappaOrder is the order of the Kappa ratio (default 3).
	KappaOrder float64 `json:"kappaOrder,omitempty"`
	// UpperOrder is the order of the gains in the Farinelli-Tibiletti ratio (default 1).
	UpperOrder float64 `json:"upperOrder,omitempty"`
	// LowerOrder is the order of the shortfalls in the Farinelli-Tibiletti ratio (default 2).
	LowerOrder float64 `json:"lowerOrder,omitempty"`
}

// LawRow is a law's risk at one confidence, positive for a loss.
type LawRow struct {
	// Confidence is the level.
	Confidence float64 `json:"confidence"`
	// VaR is the loss that is exceeded with probability 1 − confidence.
	VaR *float64 `json:"var"`
	// ES is the mean loss beyond the VaR.
	ES *float64 `json:"es"`
	// Expectile is the loss at the expectile of level 1 − confidence.
	Expectile *float64 `json:"expectile"`
	// NormalVaR is the VaR of the normal law with the same mean and deviation.
	NormalVaR *float64 `json:"normalVar,omitempty"`
	// NormalES is the ES of that normal law.
	NormalES *float64 `json:"normalEs,omitempty"`
	// Reason says why a figure is missing.
	Reason string `json:"reason,omitempty"`
}

// LawCurves samples a law on one grid.
type LawCurves struct {
	// X holds the profits at which the law is sampled.
	X wire.Vector `json:"x"`
	// Density is the law's density.
	Density wire.Vector `json:"density"`
	// CDF is its distribution function.
	CDF wire.Vector `json:"cdf"`
	// Normal is the density of the normal law with the same mean and deviation.
	Normal wire.Vector `json:"normal"`
}

// Performance weighs gains against shortfalls about a threshold τ. The ratios are per period, not annualised.
type Performance struct {
	// PartialMoments has one entry for each order asked for.
	PartialMoments []PartialMoment `json:"partialMoments"`
	// Sortino is (mean − τ) over the root of the second lower partial moment.
	Sortino *float64 `json:"sortino"`
	// Kappa is (mean − τ) over the m-th root of the lower partial moment of order m.
	Kappa *float64 `json:"kappa"`
	// Omega is the mean gain over the mean shortfall.
	Omega *float64 `json:"omega"`
	// FarinelliTibiletti is the root of an upper partial moment over the root of a lower one.
	FarinelliTibiletti *float64 `json:"farinelliTibiletti"`
	// Reason says why a ratio is missing.
	Reason string `json:"reason,omitempty"`
}

// PartialMoment holds both partial moments of one order m about a threshold τ.
type PartialMoment struct {
	// Order is m.
	Order float64 `json:"order"`
	// Lower is E[(τ − X)₊ᵐ].
	Lower *float64 `json:"lower"`
	// Upper is E[(X − τ)₊ᵐ].
	Upper *float64 `json:"upper"`
	// Reason says why a moment is missing.
	Reason string `json:"reason,omitempty"`
}

// Moments describes the shape of a sample or a law.
type Moments struct {
	// Mean is the average.
	Mean *float64 `json:"mean"`
	// Deviation is the standard deviation; a sample's has the divisor n − 1.
	Deviation *float64 `json:"deviation"`
	// Skewness is the third moment ratio; 0 for a symmetric law.
	Skewness *float64 `json:"skewness"`
	// Kurtosis is the fourth moment ratio; 3 for a normal law.
	Kurtosis *float64 `json:"kurtosis"`
	// Reason says why a figure is missing.
	Reason string `json:"reason,omitempty"`
}
