package calculator

import (
	"maps"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	mostLawTerms = 2000
	// largestParameter keeps fourth powers, and their reciprocals, in range.
	largestParameter = 1e60
)

func badLaw(format string, args ...any) *fault.Error { return fault.Bad("law", format, args...) }

// Build checks a spec, fills in its defaults and returns its law.
func Build(s *LawSpec) (law.Law, error) {
	var names []string
	for _, f := range families() {
		names = append(names, f.Type)
	}
	if s.Type == "" {
		return nil, badLaw("Give a {law} with a {type}, such as student-t. The types are %s.", fault.List(names))
	} else if !slices.Contains(names, s.Type) {
		return nil, fault.Unknown("law type", "law", s.Type, slices.Sorted(slices.Values(names)))
	}
	kind, params := families()[slices.Index(names, s.Type)], s.Params
	s.Params = nil
	for name, value := range params {
		s.set(name, value)
	}
	var takes []string
	for _, p := range kind.Parameters {
		takes = append(takes, p.Name)
	}
	takes, given := append(takes, "location", "scale"), s.given()
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(takes, name) {
			return nil, badLaw("A %s law has no parameter %q. It takes %s.", s.Type, name, fault.List(takes))
		}
		if len(given[name]) > mostLawTerms {
			return nil, fault.Field(fault.TooLarge, "law", nil, "{%s} has %d entries; the limit is %d.", name, len(given[name]), mostLawTerms)
		}
		if slices.ContainsFunc(given[name], func(x float64) bool { return !(math.Abs(x) <= largestParameter) }) {
			return nil, badLaw("{%s} must hold numbers no larger in size than %g.", name, largestParameter)
		}
	}
	if s.Scale == nil {
		s.Scale = new(1.0)
	}
	if *s.Scale < 1/largestParameter {
		return nil, badLaw("{scale} must be above zero (at least %g); it is %g.", 1/largestParameter, *s.Scale)
	}
	base, err := kind.build(s)
	if err != nil {
		return nil, err
	}
	return law.Scale(base, s.Location, *s.Scale), nil
}

// scalars are the fields that parameters have of their own. Those that can be left out are set only if they are given.
func (s *LawSpec) scalars() (optional map[string]**float64, plain map[string]*float64) {
	return map[string]**float64{"scale": &s.Scale, "nu": &s.Nu, "skew": &s.Skew}, map[string]*float64{
		"location": &s.Location, "a": &s.A, "d2": &s.D2, "d3": &s.D3, "d4": &s.D4, "d5": &s.D5, "d6": &s.D6, "d7": &s.D7, "d8": &s.D8,
	}
}

func (s *LawSpec) set(name string, value float64) {
	switch optional, plain := s.scalars(); {
	case optional[name] != nil:
		*optional[name] = &value
	case plain[name] != nil:
		*plain[name] = value
	case s.Params == nil:
		s.Params = map[string]float64{name: value}
	default:
		s.Params[name] = value
	}
}

// given returns the parameters that are set, by name.
func (s *LawSpec) given() map[string][]float64 {
	all := map[string][]float64{"excessKurtoses": s.ExcessKurtoses, "weights": s.Weights, "b": s.B, "lambda": s.Lambda}
	optional, plain := s.scalars()
	for name, value := range optional {
		if *value != nil {
			all[name] = []float64{**value}
		}
	}
	for name, value := range plain {
		if *value != 0 {
			all[name] = []float64{*value}
		}
	}
	for name, value := range s.Params {
		all[name] = []float64{value}
	}
	maps.DeleteFunc(all, func(_ string, values []float64) bool { return len(values) == 0 })
	return all
}

// within returns a family's parameters, if each is within its limits.
func (s *LawSpec) within(parameters []law.Parameter) (values []float64, err error) {
	for _, p := range parameters {
		if s.given()[p.Name] == nil {
			if p.Default == nil {
				return nil, badLaw("A %s law needs {%s}. %s", s.Type, p.Name, p.Hint)
			}
			s.set(p.Name, *p.Default)
		}
		value := append(s.given()[p.Name], 0)[0]
		if p.Limits != nil && (value <= p.Limits[0] || value > p.Limits[1]) {
			return nil, badLaw("{%s} must be above %.2g and at most %g; it is %g. %s", p.Name, p.Limits[0], p.Limits[1], value, p.Hint)
		}
		values = append(values, value)
	}
	return values, nil
}

// Region is the closed outline of the (d3, d4) that give a Gram-Charlier density; nil for any other law.
func Region(s *LawSpec) *wire.Curve {
	if s.Type != "gram-charlier" {
		return nil
	}
	d3, d4 := diagnose.DensityRegion(s.hermiteWeights())
	return &wire.Curve{X: d3, Y: d4}
}

func (s *LawSpec) hermiteWeights() []float64 {
	return []float64{1, 0, s.D2, s.D3, s.D4, s.D5, s.D6, s.D7, s.D8}
}

func (s *LawSpec) gramCharlier() (law.Law, error) {
	h := law.NewHermite(s.hermiteWeights())
	if h.IsDensity() {
		return h, nil
	}
	const refusal = "These weights are no density: the curve that they give is negative in places. "
	d3, d4, ok := diagnose.NearbyDensity(s.hermiteWeights())
	if !ok {
		return nil, badLaw(refusal + "The highest term must be of even order and positive, and the others small beside it.")
	}
	nearby := *s
	nearby.D3, nearby.D4 = d3, d4
	return nil, fault.WithFix(badLaw(refusal+"Close by, d3 = %g and d4 = %g give one.", d3, d4), "Move to the edge of the region", "law", nearby)
}

func (s *LawSpec) gramCharlierSum() (law.Law, error) {
	if len(s.ExcessKurtoses) == 0 {
		return nil, badLaw("A gc-sum law needs {excessKurtoses}, one for each term.")
	}
	if len(s.Weights) == 0 {
		s.Weights = slices.Repeat([]float64{1}, len(s.ExcessKurtoses))
	}
	if len(s.Weights) != len(s.ExcessKurtoses) {
		return nil, badLaw("{weights} has %d entries and {excessKurtoses} has %d. Give one of each for every term.", len(s.Weights), len(s.ExcessKurtoses))
	}
	if allNegligible(s.Weights) {
		return nil, badLaw("Every entry of {weights} is zero, so the sum has no risk to measure.")
	}
	terms := make([]law.Hermite, len(s.ExcessKurtoses))
	for i, excess := range s.ExcessKurtoses {
		if excess < 0 || excess > 4 {
			return nil, badLaw("Entry %d of {excessKurtoses} is %g. A Gram-Charlier term is a density only from 0 to 4.", i+1, excess)
		}
		terms[i] = law.NewHermite([]float64{1, 0, 0, 0, excess / 24})
	}
	return law.HermiteSum(terms, s.Weights), nil
}

func (s *LawSpec) quadratic() (law.Law, error) {
	if len(s.B) == 0 {
		s.B = make([]float64, len(s.Lambda))
	}
	if len(s.Lambda) == 0 {
		s.Lambda = make([]float64, len(s.B))
	}
	if len(s.B) != len(s.Lambda) {
		return nil, badLaw("{b} has %d entries and {lambda} has %d. Give one of each for every term.", len(s.B), len(s.Lambda))
	}
	if allNegligible(s.B) && allNegligible(s.Lambda) {
		return nil, badLaw("A quadratic law needs an entry of {b} or {lambda} that is not zero, or it has no risk to measure.")
	}
	return law.NewQuadratic(s.A, s.B, s.Lambda), nil
}

func allNegligible(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) >= 1/largestParameter })
}
