package filter

var volStarts = [][2]float64{{0.08, 0.89}, {0.005, 0.99}, {0.15, 0.4}}
var ridgeStarts = []float64{0.85, -0.85}
var every1, every2 = 8, 1

// starts lists the points that a fit climbs from, for a series of unit variance.
func starts(spec Spec) []Params {
	variances := [][2]float64{{0, 0}}
	if spec.Volatility == GARCH || spec.Volatility == GJR {
		variances = volStarts
	}
	var list []Params
	for _, v := range variances {
		list = append(list, Params{Omega: 1 - v[0] - v[1], Alpha: v[0], Beta: v[1], Nu: 7, Skew: 1})
	}
	if spec.Mean == ARMA11 {
		for _, phi := range ridgeStarts {
			ridge := list[0]
			ridge[Phi], ridge[Theta] = phi, -phi
			list = append(list, ridge)
		}
	}
	return list
}

func restartEvery(spec Spec) int {
	if spec.Mean == ARMA11 {
		return every2
	}
	return every1
}
