package calculator

import (
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// family is one kind of law that can be evaluated. Its builder fills in the spec's defaults.
type family struct {
	law.Info
	build func(*LawSpec) (law.Law, error)
}

func parameter(name, label, hint string, least, most, step float64, example ...float64) law.Parameter {
	return law.Parameter{Name: name, Label: label, Hint: hint, Slider: []float64{least, most, step}, Example: example, Rare: label == name && len(example) == 1}
}

// families lists the laws of the models' registry, and then those whose parameters limit each other.
func families() (list []family) {
	for _, f := range model.Families() {
		list = append(list, family{f.Info, func(s *LawSpec) (law.Law, error) {
			values, err := s.within(f.Parameters)
			if err != nil {
				return nil, err
			}
			return f.New(values), nil
		}})
	}
	const finer = "A finer bend. The highest term must be even and positive."
	return append(list,
		family{law.Info{Type: "gram-charlier", Label: "Gram-Charlier", Summary: "A bell curve bent by Hermite polynomials.", Parameters: []law.Parameter{
			parameter("d3", "Skewness term, d3", "The skewness divided by 6.", -0.2, 0.2, 0.002, -0.05),
			parameter("d4", "Kurtosis term, d4", "The excess kurtosis divided by 24.", 0, 0.2, 0.002, 0.05),
			parameter("d2", "d2", "Bends the spread: the variance is 1 + 2 × d2.", -0.3, 0.5, 0.005, 0),
			parameter("d5", "d5", finer, -0.02, 0.02, 0.0002, 0), parameter("d6", "d6", finer, 0, 0.03, 0.0002, 0),
			parameter("d7", "d7", finer, -0.002, 0.002, 0.00002, 0), parameter("d8", "d8", finer, 0, 0.003, 0.00002, 0),
		}}, (*LawSpec).gramCharlier},
		family{law.Info{
			Type: "gc-sum", Label: "Sum of Gram-Charlier laws", Summary: "Independent symmetric terms of unit variance, each times its weight.",
			Parameters: []law.Parameter{
				parameter("excessKurtoses", "Excess kurtosis", "0 for a normal term, and at most 4.", 0, 4, 0.05, 2, 2),
				parameter("weights", "Weight", "How much of the term is held; negative for a short.", -2, 2, 0.05, 1, 1),
			},
		}, (*LawSpec).gramCharlierSum},
		family{law.Info{
			Type: "quadratic", Label: "Quadratic (delta-gamma)", Summary: "a + Σ(b × Z + lambda × Z²), in independent standard normal factors Z.",
			Parameters: []law.Parameter{
				parameter("a", "Constant, a", "The profit if nothing moves, such as time decay.", -2, 2, 0.05, 0),
				parameter("b", "b", "The profit per deviation of the factor: its delta.", -2, 2, 0.05, 1, 0.5),
				parameter("lambda", "lambda", "Half the factor’s gamma. Negative for sold options.", -1, 1, 0.02, -0.2, 0.1),
			},
		}, (*LawSpec).quadratic},
	)
}

// Laws presents the families.
func Laws() (list []law.Info) {
	for _, f := range families() {
		list = append(list, f.Info)
	}
	return list
}
