package multivariate

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// scatterCells bounds the size of a copula's scatter plots, over all assets.
const scatterCells = 100_000

// Estimate is a parameter with its standard error, which is NaN where there is none.
type Estimate struct {
	model.Param
	Error float64
}

// Simpler is a model that the fitted one contains.
type Simpler struct {
	Name          string
	LogLikelihood float64
	Freedom       int
}

// Report is the inside of a multivariate model's fit. A number that does not exist is NaN.
type Report struct {
	// Params are those that the assets share; Assets holds each one's own.
	Params []Estimate
	Assets [][]Estimate
	// Correlation is that of the period ahead.
	Correlation   linear.Matrix
	LogLikelihood float64
	Parameters    int
	// Reason says why the likelihood or the errors are missing.
	Reason       string
	Simpler      *Simpler
	NegativeMass float64
	// Observed and Simulated hold, for a copula, each asset's ranks as shares: the newest days, and as many draws.
	Observed, Simulated linear.Matrix
	// Density and CDF tabulate a Gram-Charlier copula of two assets, a row for each level of the first.
	Levels       []float64
	Density, CDF linear.Matrix
}

func (r *Report) against(name string, logLikelihood float64, freedom int) {
	r.Simpler = &Simpler{name, logLikelihood, freedom}
}

// Report describes a multivariate model whose forecast has a law.
func (f *Fits) Report(name string, forecast model.Forecast) *Report {
	fitted, _ := f.fitOf(entryOf(name))
	n := len(f.names)
	r := &Report{
		Params: withoutErrors(forecast.Params), Correlation: f.Correlation(name), LogLikelihood: math.NaN(), NegativeMass: math.NaN(),
		Parameters: n*len(f.spec.FilterOf(fitted.model).Free()) + dependence.Pairs(n) + len(fitted.params),
	}
	if n == 2 {
		r.Parameters-- // rho is among the pairs
	}
	for i, asset := range f.assets {
		detail, _ := asset.Detail(fitted.model)
		own := withoutErrors(detail.Params)
		if f.spec.Estimation != Jointly || entryOf(name).joint == nil {
			errors, _ := detail.StandardErrors()
			for k := range own {
				own[k].Error = errors[k]
			}
		}
		if fitted.assetParams != nil {
			own = append(own, withoutErrors(fitted.assetParams(i))...)
		}
		r.Assets = append(r.Assets, own)
	}
	if fitted.negativeMass != nil {
		r.NegativeMass = fitted.negativeMass()
	}
	if fitted.describe != nil {
		fitted.describe(r)
	} else {
		r.Reason = "This model is estimated one component at a time, so it has no maximised joint likelihood."
	}
	r.Assets = inGivenOrder(f, r.Assets)
	return r
}

func withoutErrors(params []model.Param) (named []Estimate) {
	for _, p := range params {
		named = append(named, Estimate{p, math.NaN()})
	}
	return named
}

// Correlation returns a multivariate model's correlation matrix for the period ahead; nil if it has no fit.
func (f *Fits) Correlation(name string) linear.Matrix {
	fitted, err := f.fitOf(entryOf(name))
	if err != nil {
		return nil
	}
	rows := inGivenOrder(f, fitted.correlation)
	for i, row := range rows {
		rows[i] = inGivenOrder(f, row)
	}
	return rows
}

// NegativeMass returns that of a model's joint density; NaN where it cannot be negative, or has no fit.
func (f *Fits) NegativeMass(name string) float64 {
	if e := entryOf(name); e != nil {
		if fitted, err := f.fitOf(e); err == nil && fitted.negativeMass != nil {
			return fitted.negativeMass()
		}
	}
	return math.NaN()
}

func (f *Fits) describeCopula(r *Report, c *dependence.Copula, scores linear.Matrix, gaussian float64, extra int) {
	n := len(scores)
	r.LogLikelihood, r.Parameters = c.LogLikelihood, dependence.Pairs(n)+extra
	switch {
	case c.Repaired:
		r.Reason = singularReason
	case extra > 0:
		r.against("the Gaussian copula", gaussian, extra)
	}
	days := min(scores.Columns(), scatterCells/n, 2500)
	block := dependence.NewBlock(n, days)
	c.Scores()(numeric.Stream(f.simulation.Seed), block)
	r.Observed, r.Simulated = inGivenOrder(f, uniforms(scores, days)), inGivenOrder(f, uniforms(block.Draws, days))
	if n == 2 && c.Margins != nil {
		f.tabulate(r, c.Shape)
	}
}

// uniforms maps the last days of each row of normal scores to the unit interval.
func uniforms(scores linear.Matrix, days int) linear.Matrix {
	shares := linear.New(len(scores), days)
	for i, row := range scores {
		for t, score := range row[len(row)-days:] {
			shares[i][t] = law.Normal{}.CDF(score)
		}
	}
	return shares
}

func (f *Fits) tabulate(r *Report, shape dependence.Shape) {
	r.Levels = []float64{0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99}
	r.Density, r.CDF = linear.New(len(r.Levels), len(r.Levels)), linear.New(len(r.Levels), len(r.Levels))
	for i, u := range r.Levels {
		for j, v := range r.Levels {
			at := f.inOwnOrder([]float64{u, v})
			r.Density[i][j], r.CDF[i][j] = shape.CopulaDensity(at), shape.CopulaCDF(at[0], at[1])
		}
	}
}
