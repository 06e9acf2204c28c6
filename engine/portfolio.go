package engine

import "github.com/tailgauge/tailgauge/engine/internal/model"

// PortfolioRisk describes a portfolio's holdings.
type PortfolioRisk struct {
	// Series names the holdings.
	Series []string `json:"series"`
	// Weights are those used, in the same order.
	Weights Vector `json:"weights"`
}

func portfolioCatalogue() []model.Info { return nil }

// simulatesOnePeriod reports whether a model simulates even at a horizon of 1.
func simulatesOnePeriod(string) bool { return false }

// checkPortfolio refuses settled settings that the portfolio's models cannot take.
func checkPortfolio(*position, *Fitting, *Forecasting) error { return nil }

// portfolioForecaster adds the multivariate models to those of the portfolio's own series.
func portfolioForecaster(_ *position, own *model.Series, _ *Fitting, _ model.Simulation) model.Forecaster {
	return own
}

func (w *riskWork) addPortfolio(result *RiskResult) {
	result.Portfolio = &PortfolioRisk{Series: w.position.names(), Weights: w.position.weights}
}
