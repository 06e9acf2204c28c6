package engine

import (
	"maps"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
)

const (
	mostLawTerms = 2000
	// largestParameter keeps fourth powers, and their reciprocals, in range.
	largestParameter = 1e60
	largestNu        = 1e6
	largestSkew      = 100.0
)

// lawType is one kind of law that evaluate takes. Its builder fills in the spec's defaults.
type lawType struct {
	parameters []string
	build      func(*LawSpec) (law.Law, error)
}

var lawTypes = map[string]lawType{
	"normal":        {nil, func(*LawSpec) (law.Law, error) { return law.Normal{}, nil }},
	"student-t":     {[]string{"nu"}, (*LawSpec).studentT},
	"skew-t":        {[]string{"nu", "skew"}, (*LawSpec).skewT},
	"gram-charlier": {[]string{"d2", "d3", "d4", "d5", "d6", "d7", "d8"}, (*LawSpec).gramCharlier},
	"gc-sum":        {[]string{"excessKurtoses", "weights"}, (*LawSpec).gramCharlierSum},
	"quadratic":     {[]string{"a", "b", "lambda"}, (*LawSpec).quadratic},
}

func badLaw(format string, args ...any) *Error { return fault.Bad("law", format, args...) }

// build checks the spec, fills in its defaults and returns its law.
func (s *LawSpec) build() (law.Law, error) {
	kind, ok := lawTypes[s.Type]
	if names := slices.Sorted(maps.Keys(lawTypes)); s.Type == "" {
		return nil, badLaw("Give a {law} with a {type}, such as student-t. The types are %s.", fault.List(names))
	} else if !ok {
		return nil, fault.Unknown("law type", "law", s.Type, names)
	}
	takes, given := slices.Concat(kind.parameters, []string{"location", "scale"}), s.given()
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

// given returns the parameters that are set, by name.
func (s *LawSpec) given() map[string][]float64 {
	all := map[string][]float64{"excessKurtoses": s.ExcessKurtoses, "weights": s.Weights, "b": s.B, "lambda": s.Lambda}
	for name, value := range map[string]*float64{"scale": s.Scale, "nu": s.Nu, "skew": s.Skew} {
		if value != nil {
			all[name] = []float64{*value}
		}
	}
	for name, value := range map[string]float64{
		"location": s.Location, "a": s.A, "d2": s.D2, "d3": s.D3, "d4": s.D4, "d5": s.D5, "d6": s.D6, "d7": s.D7, "d8": s.D8,
	} {
		if value != 0 {
			all[name] = []float64{value}
		}
	}
	maps.DeleteFunc(all, func(_ string, values []float64) bool { return len(values) == 0 })
	return all
}

func (s *LawSpec) checkNu() error {
	switch {
	case s.Nu == nil:
		return badLaw("A %s law needs {nu}, its degrees of freedom. Daily returns often have 4 to 8.", s.Type)
	case *s.Nu <= 2:
		return badLaw("{nu} must be above 2, or the law has no variance to scale to 1; it is %g.", *s.Nu)
	case *s.Nu > largestNu:
		return badLaw("{nu} can be at most %g; it is %g. Use the normal law, which it all but equals.", largestNu, *s.Nu)
	}
	return nil
}

func (s *LawSpec) studentT() (law.Law, error) {
	if err := s.checkNu(); err != nil {
		return nil, err
	}
	return law.NewStudentT(*s.Nu), nil
}

func (s *LawSpec) skewT() (law.Law, error) {
	if err := s.checkNu(); err != nil {
		return nil, err
	}
	if s.Skew == nil {
		s.Skew = new(1.0)
	}
	if *s.Skew < 1/largestSkew || *s.Skew > largestSkew {
		return nil, badLaw("{skew} must be from %g to %g; it is %g. It is not the skewness: 1 is symmetric, and 0.9 leans toward losses.",
			1/largestSkew, largestSkew, *s.Skew)
	}
	return law.NewSkewT(*s.Nu, *s.Skew), nil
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
