package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// The sizes that a request may set; docs/limits.md lists them.
const (
	defaultPaths    = 100_000
	leastPaths      = 100
	mostPaths       = 5_000_000
	mostHorizon     = 250
	mostPathSteps   = 250_000_000
	mostConfidences = 20
	// highestConfidence keeps 1 − confidence good to six digits.
	highestConfidence = 1 - 1e-10
)

// estimationOfMargin lets a request name the estimation by the model that it gives mgc's margins.
var estimationOfMargin = map[string]string{model.GCMoments: "moments", model.GCLikelihood: "ml"}

// settle fills in the defaults and checks every field.
func (f *Fitting) settle() error {
	f.Mean = cmp.Or(f.Mean, filter.AR1)
	f.Volatility = cmp.Or(f.Volatility, filter.GARCH)
	f.Order = cmp.Or(f.Order, 4)
	f.TailShare = cmp.Or(f.TailShare, 0.1)
	f.Correlation = cmp.Or(f.Correlation, "constant")
	f.Estimation = cmp.Or(estimationOfMargin[f.Estimation], f.Estimation, "moments")
	f.Marginal = cmp.Or(f.Marginal, model.StudentT)
	f.Quantile = cmp.Or(f.Quantile, law.Lower)
	if f.Volatility == filter.EWMA {
		f.Decay = cmp.Or(f.Decay, filter.DefaultDecay)
	}
	if err := cmp.Or(
		fault.OneOf("mean", f.Mean, filter.ZeroMean, filter.ConstantMean, filter.AR1, filter.ARMA11),
		fault.OneOf("volatility", f.Volatility, filter.Volatilities()...),
		fault.OneOf("quantile", f.Quantile, law.Lower, law.Upper, law.Interpolated),
		fault.OneOf("correlation", f.Correlation, "constant", "dcc"),
		fault.OneOf("estimation", f.Estimation, "moments", "ml", "joint"),
		fault.OneOf("marginal", f.Marginal, model.Names(model.Catalogue(), false)...),
	); err != nil {
		return err
	}
	switch {
	case f.Decay != 0 && f.Volatility != filter.EWMA:
		return fault.WithFix(fault.Bad("decay", "{decay} belongs to the ewma filter, but {volatility} is %s. Choose ewma, or leave it out.",
			f.Volatility), "Use EWMA", "volatility", filter.EWMA)
	case f.Volatility == filter.EWMA && !(f.Decay >= 0.5 && f.Decay < 1):
		return fault.Bad("decay", "{decay} is %g. It is the weight kept on the last variance, from 0.5 to under 1: 0.94 is usual.", f.Decay)
	case f.Order != 4 && f.Order != 6 && f.Order != 8:
		return fault.Field(fault.BadRequest, "order", []string{"4", "6", "8"},
			"{order} is %d. Use 4, 6 or 8: an odd order cannot be a density, and 8 is the limit.", f.Order)
	case !(f.TailShare > 0 && f.TailShare <= 0.5):
		return fault.Bad("tailShare", "{tailShare} is %g. It is a fraction above 0 and at most 0.5: 0.1 fits the worst tenth.", f.TailShare)
	}
	return nil
}

// spec is the settled request's settings for the single-series models.
func (f *Fitting) spec() model.Spec {
	return model.Spec{
		Filter: filter.Spec{Mean: f.Mean, Volatility: f.Volatility, Decay: f.Decay},
		Order:  f.Order, TailShare: f.TailShare, Quantile: f.Quantile,
	}
}

// settle fills in the defaults and checks every field; the catalogue holds the models that may be named.
func (f *Forecasting) settle(catalogue []model.Info) (err error) {
	if f.Models, err = settleModels(f.Models, catalogue); err != nil {
		return err
	}
	if f.Confidences, err = Confidences(f.Confidences); err != nil {
		return err
	}
	f.Horizon, f.Paths, f.Seed = cmp.Or(f.Horizon, 1), cmp.Or(f.Paths, defaultPaths), cmp.Or(f.Seed, 1)
	switch {
	case f.Horizon < 1:
		return fault.Bad("horizon", "{horizon} is %d. Give a number of periods from 1 to %d.", f.Horizon, mostHorizon)
	case f.Horizon > mostHorizon:
		return fault.Field(fault.TooLarge, "horizon", nil, "{horizon} is %d, and the limit is %d periods.", f.Horizon, mostHorizon)
	case f.Paths < leastPaths:
		return fault.Bad("paths", "{paths} is %d. A simulation needs at least %d; the default is %d.", f.Paths, leastPaths, defaultPaths)
	case f.Paths > mostPaths:
		return fault.Field(fault.TooLarge, "paths", nil, "{paths} is %d, and the limit is %d.", f.Paths, mostPaths)
	case f.Paths*f.Horizon > mostPathSteps:
		return fault.WithFix(fault.Field(fault.TooLarge, "paths", nil,
			"Over %d periods the limit is %d paths, and {paths} is %d.", f.Horizon, mostPathSteps/f.Horizon, f.Paths),
			"Use fewer paths", "paths", mostPathSteps/f.Horizon)
	}
	return nil
}

func settleModels(asked []string, catalogue []model.Info) ([]string, error) {
	if len(asked) == 0 {
		return model.Names(catalogue, true), nil
	}
	valid := model.Names(catalogue, false)
	var names []string
	for _, name := range asked {
		if !slices.Contains(valid, name) {
			return nil, unknownModel("models", name, valid)
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names, nil
}

// Confidences returns the default levels, or the given ones without repeats.
func Confidences(asked []float64) ([]float64, error) {
	if len(asked) == 0 {
		return []float64{0.95, 0.975, 0.99}, nil
	}
	if len(asked) > mostConfidences {
		return nil, fault.Field(fault.TooLarge, "confidences", nil, "{confidences} has %d levels, and the limit is %d.", len(asked), mostConfidences)
	}
	var levels []float64
	for i, c := range asked {
		if err := CheckConfidence("confidences", c); err != nil {
			if err.Fix != nil {
				meant := slices.Clone(asked)
				meant[i] = meantConfidence(c)
				err.Fix.Set["confidences"] = meant
			}
			return nil, err
		}
		if !slices.Contains(levels, c) {
			levels = append(levels, c)
		}
	}
	return levels, nil
}

// CheckConfidence refuses a level outside (0.5, 1), and says what was probably meant.
func CheckConfidence(field string, c float64) *fault.Error {
	if c > 0.5 && c <= highestConfidence {
		return nil
	}
	if meant := meantConfidence(c); meant > 0.5 && meant <= highestConfidence {
		return fault.WithFix(fault.Bad(field, "A confidence lies between 0.5 and 1, and %g does not. Did you mean %g?", c, meant),
			"Use "+table.Percent(meant), field, meant)
	}
	return fault.Bad(field, "A confidence lies between 0.5 and %.10f, such as 0.99, and %g does not.", highestConfidence, c)
}

// meantConfidence reads a tail probability or a percentage as the confidence that it stands for.
func meantConfidence(c float64) float64 {
	if c > 1 {
		c /= 100
	}
	return math.Round(max(c, 1-c)*1e10) / 1e10
}

// limitMultivariate refuses settings that the multivariate models cannot take.
func (p *Plan) limitMultivariate() error {
	assets, spec, f := len(p.Market.Factors), p.Spec(), &p.Request.Forecasting
	if !slices.ContainsFunc(f.Models, multivariate.Has) {
		return nil
	}
	if spec.Estimation == multivariate.Jointly {
		if assets > multivariate.MostJointAssets {
			return fault.WithFix(fault.Field(fault.TooLarge, "estimation", nil,
				"The joint fit takes at most %d series, and this portfolio has %d. Use the stepwise fit.", multivariate.MostJointAssets, assets),
				"Use the stepwise fit", "estimation", multivariate.ByMoments)
		}
		if spec.Dynamic {
			return fault.WithFix(fault.Bad("correlation", "The joint fit estimates a constant correlation, so it cannot go with dcc."),
				"Use a constant correlation", "correlation", "constant")
		}
	}
	if !slices.ContainsFunc(f.Models, func(name string) bool { return multivariate.Simulates(name, f.Horizon) }) {
		return nil
	}
	if most := multivariate.MostDynamicHorizon(assets); spec.Dynamic && f.Horizon > most {
		return fault.WithFix(fault.Field(fault.TooLarge, "horizon", nil,
			"With %d series and dcc the limit is %d periods, and {horizon} is %d.", assets, most, f.Horizon),
			"Use a constant correlation", "correlation", "constant")
	}
	return p.limitPaths(f, assets)
}

// limitPaths cuts the default number of paths to what so many assets allow, and refuses any other number above that.
func (p *Plan) limitPaths(f *Forecasting, assets int) error {
	most := multivariate.MostPaths(assets, f.Horizon)
	if f.Paths <= most {
		return nil
	}
	if f.Paths != defaultPaths {
		return fault.WithFix(fault.Field(fault.TooLarge, "paths", nil, "For %d series over %s the limit is %d paths, and {paths} is %d.",
			assets, table.Count(f.Horizon, "period"), most, f.Paths), "Use fewer paths", "paths", most)
	}
	f.Paths = most
	p.warn("fewer-paths", "For %d series over %s, a simulation takes at most %d paths.", assets, table.Count(f.Horizon, "period"), most)
	return nil
}

// limitTime refuses a book's simulation that would take one worker over an hour.
func (p *Plan) limitTime() error {
	most := 3600 / p.Cost(p.Market.Len()).Path
	if !p.IsBook() || float64(p.Request.Paths) <= most {
		return nil
	}
	fewer := int(most/1000) * 1000
	return fault.WithFix(fault.Field(fault.TooLarge, "paths", nil,
		"%d paths would take this book over an hour. The limit for it is %d.", p.Request.Paths, fewer), "Use fewer paths", "paths", fewer)
}

// Preset returns the confidences that a preset stands for, or with no preset those given.
func Preset(name string, confidences []float64) ([]float64, error) {
	if name == "" {
		return confidences, nil
	}
	pair := []float64{0.975, 0.99}
	if len(confidences) > 0 && !slices.Equal(confidences, pair) && name == "basel" {
		return nil, fault.Bad("confidences", "The basel preset sets the confidences to 0.975 and 0.99. Leave out {confidences} or {preset}.")
	}
	return pair, fault.OneOf("preset", name, "basel")
}
