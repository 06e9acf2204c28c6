package engine

import "github.com/tailgauge/tailgauge/engine/internal/model"

// fitPortfolio gives the estimates of the multivariate model w.Models[0], and its forecast for the next period.
func fitPortfolio(w *riskWork) (*FitResult, model.Forecast, error) {
	forecast := w.next().Forecast(w.Models[0])
	result := &FitResult{Params: map[string]float64{}}
	for _, param := range forecast.Params {
		result.Params[param.Name] = param.Value
	}
	return result, forecast, nil
}
