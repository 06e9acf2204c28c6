package filter

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// textbook has each model as it is published: the variance of every day and of the next, from the shocks.
var textbook = map[string]func(p Params, shocks []float64, meanSquare float64) []float64{
	GJR: func(p Params, shocks []float64, meanSquare float64) []float64 {
		variances := []float64{p[Omega] + (p[Alpha]+p[Gamma]/2+p[Beta])*meanSquare}
		for t, e := range shocks {
			variances = append(variances, p[Omega]+p[Alpha]*e*e+p[Gamma]*min(e, 0)*e+p[Beta]*variances[t])
		}
		return variances
	},
	EGARCH: func(p Params, shocks []float64, meanSquare float64) []float64 {
		variances := []float64{meanSquare}
		for t, e := range shocks {
			z := e / math.Sqrt(variances[t])
			variances = append(variances, math.Exp(p[Omega]+p[Alpha]*z+p[Gamma]*(math.Abs(z)-math.Sqrt(2/math.Pi))+p[Beta]*math.Log(variances[t])))
		}
		return variances
	},
	APARCH: func(p Params, shocks []float64, meanSquare float64) (variances []float64) {
		var news []float64
		for _, e := range shocks {
			news = append(news, math.Pow(math.Abs(e)-p[Gamma]*e, p[Delta]))
		}
		level := math.Pow(meanSquare, p[Delta]/2)
		for _, x := range append([]float64{stat.Mean(news, nil)}, news...) {
			level = p[Omega] + p[Alpha]*x + p[Beta]*level
			variances = append(variances, math.Pow(level, 2/p[Delta]))
		}
		return variances
	},
}

func byTextbook(name string, p Params, series []float64) []float64 {
	shocks := slices.Clone(series)
	floats.AddConst(-p[Mu], shocks)
	return textbook[name](p, shocks, floats.Dot(shocks, shocks)/float64(len(shocks)))
}

// truths are in the units of daily returns, so that ω has to be rescaled.
var truths = map[string]Params{
	EGARCH: {Mu: 5e-4, Omega: -0.4, Alpha: -0.08, Gamma: 0.2, Beta: 0.955, Nu: 6},
	APARCH: {Mu: 5e-4, Omega: 1e-4, Alpha: 0.05, Gamma: 0.12, Beta: 0.87, Delta: 1.3, Nu: 6},
}

func TestRunsAndWalksFollowTheTextbook(t *testing.T) {
	series := simulate(truth, Student, 120, 8)
	rapid.Check(t, func(r *rapid.T) {
		name, scale := rapid.SampledFrom([]string{GJR, EGARCH, APARCH}).Draw(r, "model"), rapid.SampledFrom([]float64{1e-4, 1, 300}).Draw(r, "scale")
		c := NewParametrisation(Spec{ConstantMean, name, 0, Student})
		f, scaled := c.Filter(inside(r, &c.box)).Times(scale), floats.ScaleTo(make([]float64, len(series)), scale, series)
		want := byTextbook(name, f.Estimates(), scaled)
		path, unscaled := f.Run(scaled), f.Times(1/scale).Run(series)
		for day, deviation := range append(slices.Clone(path.Deviations), math.Sqrt(path.Next.Variance)) {
			lawtest.Near(t, name+" variance", deviation*deviation/want[day], 1, 1e-11)
		}
		lawtest.Near(t, name+" in other units", path.Next.Variance/unscaled.Next.Variance/(scale*scale), 1, 1e-11)
		f.History(State{f.Params[Mu], want[0]}, path.Residuals)
		if !floats.EqualApprox(path.Residuals, scaled, 1e-9*scale) {
			r.Errorf("%s: a walk on the residuals does not give the series again", name)
		}
	})
}

func TestEgarchAndAparchRecoverKnownParameters(t *testing.T) {
	for name, p := range truths {
		spec := Spec{ConstantMean, name, 0, Student}
		series := history(spec, p, 1e-4, 8000, 9)
		fit, err := NewFitter(spec).Fit(series)
		if err != nil {
			t.Fatal(name, err)
		}
		plain, robust, ok := StandardErrors(spec, fit.Filter, series)
		if !ok || !fit.Forgets(fit.Run(series).Residuals) {
			t.Fatal(name, "has no standard errors, or does not forget")
		}
		for _, param := range spec.Free() {
			what := name + " " + param.String()
			lawtest.Near(t, what, fit.Estimates()[param], spec.With(p).Estimates()[param], 3*plain[param])
			lawtest.Near(t, "robust error of "+what, robust[param], plain[param], 0.25*plain[param])
		}
	}
}

func TestEgarchAndAparchReachTheTextbookMaximumWithItsErrors(t *testing.T) {
	for name, p := range truths {
		spec := Spec{Mean: ZeroMean, Volatility: name}
		series := history(spec, p, 1e-4, 1500, 10)
		fit, _ := NewFitter(spec).Fit(series)
		free, estimates := spec.Free(), fit.Estimates()
		terms := func(x []float64) (logs []float64) { // each parameter as a multiple of its estimate
			var at Params
			for i, param := range free {
				at[param] = x[i] * estimates[param]
			}
			variances := byTextbook(name, at, series)
			for day, e := range series {
				logs = append(logs, -(math.Log(2*math.Pi*variances[day])+e*e/variances[day])/2)
			}
			return logs
		}
		ones := slices.Repeat([]float64{1}, len(free))
		want, _, _ := numeric.LikelihoodErrors(terms, ones, slices.Repeat([]float64{2e-5}, len(free)))
		got, _, _ := StandardErrors(spec, fit.Filter, series)
		for i, param := range free {
			lawtest.Near(t, name+" error of "+param.String(), got[param]/math.Abs(estimates[param]), want[i], 0.01*want[i])
		}
		other, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 { return -floats.Sum(terms(x)) }}, ones, nil, &optimize.NelderMead{SimplexSize: 0.01})
		if err != nil {
			t.Fatal(name, err)
		}
		lawtest.Near(t, name+" log-likelihood", fit.LogLikelihood, -other.F, 1e-7)
	}
}

func TestAparchHoldsItsPersistenceToOneUnderItsLaw(t *testing.T) {
	for _, shock := range []Shock{Gaussian, Student} {
		f := NewParametrisation(Spec{ZeroMean, APARCH, 0, shock}).Filter([]float64{0.1, 0.03, 0.1, 1, 1.4, 1.0 / 6})
		p, l := f.Estimates(), shock.Law(&f.Params)
		news := func(z float64) float64 { return math.Pow(math.Abs(z)-p[Gamma]*z, p[Delta]) * l.Density(z) }
		mean := quad.Fixed(func(z float64) float64 { return news(z) + news(-z) }, 0, math.Inf(1), 400, nil, 0)
		lawtest.Near(t, "persistence", p[Alpha]*mean+p[Beta], 1, 1e-8)
	}
}

func TestAnEgarchThatDoesNotForgetKeepsTheMarkOfItsStart(t *testing.T) {
	spec, z := Spec{Mean: ZeroMean, Volatility: EGARCH}, simulate(Params{Omega: 1}, Gaussian, 400, 11)
	for _, p := range []Params{{Alpha: -0.1, Gamma: 0.1, Beta: 0.95}, {Alpha: -0.1, Gamma: -0.1, Beta: 0.99}} {
		series := slices.Clone(z)
		spec.With(p).History(State{Variance: 1}, series)
		gap := textbook[EGARCH](p, series, 1+1e-9)[len(z)]/textbook[EGARCH](p, series, 1)[len(z)] - 1
		if forgets := spec.With(p).Forgets(z); forgets != (math.Abs(gap) < 1e-9) || forgets != (p[Gamma] > 0) {
			t.Errorf("%v: an error of 1e-9 became %v, and Forgets is %v", p, gap, forgets)
		}
	}
}

func TestOneWildShockDoesNotBlowUpASimulatedEgarch(t *testing.T) {
	z := []float64{-500, 1}
	Spec{Volatility: EGARCH}.With(Params{Gamma: 0.2, Beta: 0.9}).History(State{Variance: 1}, z)
	lawtest.Near(t, "the shock itself", z[0], -500, 0)
	lawtest.Near(t, "the next deviation", z[1], math.Exp(0.2*(10-math.Sqrt(2/math.Pi))/2), 1e-12)
}

func TestAwkwardSeriesGiveAFiniteFitOrAnError(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		series := simulate(truth, Student, rapid.IntRange(100, 160).Draw(r, "days"), rapid.Int64Range(0, 99).Draw(r, "seed"))
		stale := rapid.IntRange(0, len(series)-2).Draw(r, "stale days")
		clear(series[rapid.IntRange(0, len(series)-stale).Draw(r, "first stale day"):][:stale])
		series[rapid.IntRange(0, len(series)-1).Draw(r, "jump day")] += rapid.SampledFrom([]float64{0, -30, 1e4}).Draw(r, "jump")
		spec := Spec{
			Mean:       rapid.SampledFrom([]string{ZeroMean, ConstantMean, AR1}).Draw(r, "mean"),
			Volatility: rapid.SampledFrom([]string{GJR, EGARCH, APARCH}).Draw(r, "model"), Shock: Shock(rapid.IntRange(0, 2).Draw(r, "shock")),
		}
		if fit, err := NewFitter(spec).Fit(series); err == nil {
			estimates, path := fit.Estimates(), fit.Run(series)
			if sum := fit.LogLikelihood + fit.Next.Mean + math.Log(fit.Next.Variance) + floats.Sum(estimates[:]) + floats.Sum(path.Residuals); !numeric.Finite(sum) {
				r.Errorf("%+v", fit)
			}
		}
	})
}
