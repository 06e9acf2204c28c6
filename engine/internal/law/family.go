package law

// Family is a law with named parameters, which can be evaluated with no data.
type Family struct {
	Info
	// New takes the parameters in their order, each within its limits.
	New func(values []float64) Law
}

// Info presents a family of laws to users.
type Info struct {
	// Type identifies it in requests.
	Type string `json:"type"`
	// Label is its name for people.
	Label string `json:"label"`
	// Summary explains it in one line.
	Summary string `json:"summary"`
	// Parameters are those that it takes beside location and scale.
	Parameters []Parameter `json:"parameters,omitempty"`
}

// Parameter presents one parameter of a law.
type Parameter struct {
	// Name identifies it in requests.
	Name string `json:"name"`
	// Label is its name for people.
	Label string `json:"label"`
	// Hint says what it does.
	Hint string `json:"hint"`
	// Slider holds the least and the most of its usual values, and a step between them.
	Slider []float64 `json:"slider"`
	// Example is a value to start from; several for a parameter that has one for each term of a sum.
	Example []float64 `json:"example"`
	// Rare marks one that is seldom needed.
	Rare bool `json:"rare,omitempty"`
	// Default stands in where it is not given. With none, a parameter that has Limits is required.
	Default *float64 `json:"default,omitempty"`
	// Limits, if there are any, are a value that it must exceed and one that it may not.
	Limits []float64 `json:"limits,omitempty"`
}

var freedom = Parameter{
	Name: "nu", Label: "Degrees of freedom, nu", Hint: "The lower, the fatter the tails: at 2 the law has no variance. Daily returns often have 4 to 8.",
	Slider: []float64{2.1, 30, 0.1}, Example: []float64{5}, Limits: []float64{2, 1e6},
}

// The families of the laws that are fitted jointly with a filter.
var (
	NormalFamily   = &Family{Info{"normal", "Normal", "The bell curve.", nil}, func([]float64) Law { return Normal{} }}
	StudentTFamily = &Family{
		Info{"student-t", "Student t", "Symmetric, with fat tails and unit variance.", []Parameter{freedom}},
		func(v []float64) Law { return NewStudentT(v[0]) },
	}
	SkewTFamily = &Family{
		Info{"skew-t", "Skewed t", "Fernández and Steel’s law, with zero mean and unit variance.", []Parameter{freedom, {
			Name: "skew", Label: "Skew", Hint: "It is not the skewness: 1 is symmetric, and less leans toward losses.",
			Slider: []float64{0.4, 2.5, 0.01}, Example: []float64{0.85}, Default: new(1.0), Limits: []float64{0.00999, 100},
		}}},
		func(v []float64) Law { return NewSkewT(v[0], v[1]) },
	}
)
