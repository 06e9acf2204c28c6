package diagnose

// LikelihoodRatio tests a model against a simpler one that it contains: twice the gain in log-likelihood is χ²(freedom).
func LikelihoodRatio(full, simpler float64, freedom int) Diagnostic {
	statistic := max(2*(full-simpler), 0)
	return judge(statistic, chiSquareTail(statistic, freedom),
		"The simpler model fits about as well.", "The fit is clearly better than the simpler model's.")
}
