package inspect

import (
	"math"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// PortfolioFit has the estimates of a multivariate model beyond those that its assets share.
type PortfolioFit struct {
	// Assets holds each series' own estimates.
	Assets []AssetFit `json:"assets"`
	// Correlations are the model's for the next period, row by row in the order of the assets.
	Correlations []wire.Vector `json:"correlations"`
	// NegativeMass is the mass of the region where an additive joint density is negative.
	NegativeMass *float64 `json:"negativeMass,omitempty"`
	// Copula tabulates the Gram-Charlier copula of two series.
	Copula *CopulaTable `json:"copula,omitempty"`
}

// AssetFit is one series' part in a multivariate model.
type AssetFit struct {
	// Series is its name.
	Series string `json:"series"`
	// Params are its filter's and its margin's estimates, by name.
	Params map[string]float64 `json:"params"`
	// StdErrors are their standard errors from the inverse Hessian, for those that have one.
	StdErrors map[string]float64 `json:"stdErrors"`
	// Observed holds, under a copula, the ranks of its newest residuals as shares between 0 and 1.
	Observed wire.Vector `json:"observed,omitempty"`
	// Simulated holds as many draws from the fitted copula.
	Simulated wire.Vector `json:"simulated,omitempty"`
}

// CopulaTable gives a copula of two series on a grid: a row for each level of the first.
type CopulaTable struct {
	// Levels are the grid's probabilities.
	Levels wire.Vector `json:"levels"`
	// Density is the copula's density, which is negative where the additive density is.
	Density []wire.Vector `json:"density"`
	// CDF is the chance that both series are below their levels.
	CDF []wire.Vector `json:"cdf"`
}

func (w *Fit) addMultivariate(result *Estimates, forecast model.Forecast) {
	report := w.Ahead.Fits().Report(w.name(), forecast)
	result.setLikelihood(report.LogLikelihood, report.Parameters, len(w.Profits))
	result.Reason, result.Portfolio = report.Reason, &PortfolioFit{Correlations: wire.Vectors(report.Correlation), NegativeMass: wire.Figure(report.NegativeMass)}
	result.Params, result.StdErrors = byName(report.Params)
	for i, name := range w.Market.Names() {
		asset := AssetFit{Series: name}
		asset.Params, asset.StdErrors = byName(report.Assets[i])
		if report.Observed != nil {
			asset.Observed, asset.Simulated = report.Observed[i], report.Simulated[i]
		}
		result.Portfolio.Assets = append(result.Portfolio.Assets, asset)
	}
	if report.Levels != nil {
		result.Portfolio.Copula = &CopulaTable{Levels: report.Levels, Density: wire.Vectors(report.Density), CDF: wire.Vectors(report.CDF)}
	}
	if simpler := report.Simpler; simpler != nil {
		test := diagnose.LikelihoodRatio(report.LogLikelihood, simpler.LogLikelihood, simpler.Freedom)
		if report.NegativeMass > 0 {
			test.Verdict = strings.TrimSpace(test.Verdict + " The test is only nominal: the density has negative mass, which inflates its likelihood.")
		}
		result.LikelihoodRatios = []LikelihoodRatio{{Against: simpler.Name, Freedom: simpler.Freedom, Diagnostic: test}}
	}
}

func byName(estimates []multivariate.Estimate) (values, errors map[string]float64) {
	values, errors = map[string]float64{}, map[string]float64{}
	for _, e := range estimates {
		values[e.Name] = e.Value
		if !math.IsNaN(e.Error) {
			errors[e.Name] = e.Error
		}
	}
	return values, errors
}
