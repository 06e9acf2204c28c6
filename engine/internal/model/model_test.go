package model

import (
	"math"
	"slices"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

var (
	garch   = Spec{Filter: filter.Spec{Mean: filter.AR1, Volatility: filter.GARCH}, Order: 4, TailShare: 0.1}
	typical = filter.Params{filter.Omega: 2e-6, filter.Alpha: 0.08, filter.Beta: 0.9, filter.Nu: 7}
)

func returns(n int, seed int64) []float64 {
	rng, shock := numeric.Stream(seed), filter.Student.Law(&typical)
	series := make([]float64, n)
	for t := range series {
		series[t] = shock.Draw(rng)
	}
	garch.Filter.With(typical).History(filter.State{Variance: 1e-4}, series)
	return series
}

func TestEveryFittedModelPassesTheLawKit(t *testing.T) {
	s := NewSeries(returns(1000, 1), garch)
	for _, e := range registry {
		t.Run(e.Name, func(t *testing.T) {
			forecast := s.Forecast(e.Name)
			if forecast.Failed {
				t.Fatal(forecast.Reason)
			}
			if detail, _ := s.Detail(e.Name); math.IsNaN(detail.LogLikelihood()) {
				lawtest.CheckStepped(t, forecast.Law, 0.001)
			} else {
				lawtest.Check(t, forecast.Law)
			}
		})
	}
}

func TestScalingTheDataScalesEveryModel(t *testing.T) {
	series := returns(600, 2)
	base := NewSeries(series, garch)
	for _, factor := range []float64{1e-6, 1e6} {
		scaled := slices.Clone(series)
		for i := range scaled {
			scaled[i] *= factor
		}
		other := NewSeries(scaled, garch)
		for _, e := range registry {
			want, got := law.RiskOf(base.Forecast(e.Name).Law, 0.99), law.RiskOf(other.Forecast(e.Name).Law, 0.99)
			lawtest.Near(t, e.Name+" VaR", got.VaR/factor, want.VaR, 1e-6*want.VaR)
			lawtest.Near(t, e.Name+" ES", got.ES/factor, want.ES, 1e-6*want.ES)
		}
	}
}

func TestRollingForecastsMatchColdOnes(t *testing.T) {
	series := returns(540, 3)
	rolling := NewSeries(series, garch)
	for day := range 40 {
		rolling.Advance(day, day+500, true)
		for _, e := range registry {
			got := law.RiskOf(rolling.Forecast(e.Name).Law, 0.99).VaR
			if day%13 == 0 {
				want := law.RiskOf(NewSeries(series[day:day+500], garch).Forecast(e.Name).Law, 0.99).VaR
				lawtest.Near(t, e.Name, got, want, 0.003*want)
			}
		}
	}
}

func TestAFailedWindowKeepsTheLastParametersAndSaysSo(t *testing.T) {
	series := append(returns(200, 4), make([]float64, 200)...)
	s := NewSeries(series, garch)
	s.Advance(200, 400, true)
	if first := s.Forecast(GCLikelihood); !first.Failed || first.Law != nil || first.Reason == "" {
		t.Errorf("with no earlier fit: %+v", first)
	}
	s.Advance(0, 200, true)
	good := s.Forecast(GCLikelihood)
	s.Advance(200, 400, true)
	if kept := s.Forecast(GCLikelihood); good.Failed || !kept.Failed || kept.Law == nil || !slices.Equal(kept.Params, good.Params) {
		t.Errorf("after a good fit: %+v", kept)
	}
}

func TestWithoutARefitOnlyTheFilterMoves(t *testing.T) {
	series := returns(320, 5)
	s := NewSeries(series, garch)
	s.Advance(0, 300, true)
	before, _ := s.Detail(EVT)
	s.Advance(20, 320, false)
	after, _ := s.Detail(EVT)
	if !slices.Equal(before.Params, after.Params) || after.Fit.Next != before.Fit.Run(series[20:]).Next {
		t.Errorf("before %+v, after %+v", before.Fit, after.Fit)
	}
}

// For independent normal data, √n·d̂ₛ has the deviation 1/√s! in the limit.
func TestShapeErrorsMatchTheirAsymptoticValues(t *testing.T) {
	rng, shape := numeric.Stream(7), law.NewHermite([]float64{4: 0.01})
	series := make([]float64, 8000)
	for i := range series {
		series[i] = shape.Draw(rng)
	}
	static := Spec{Filter: filter.Spec{Mean: filter.ZeroMean, Volatility: filter.ConstantVolatility}, Order: 4, TailShare: 0.1}
	s := NewSeries(series, static)
	detail, _ := s.Detail(GCLikelihood)
	plain, _ := detail.StandardErrors()
	lawtest.Near(t, "d3", plain[1]*math.Sqrt(8000*6), 1, 0.25)
	lawtest.Near(t, "d4", plain[2]*math.Sqrt(8000*24), 1, 0.35)
	detail, _ = s.Detail(EVT)
	plain, _ = detail.StandardErrors()
	lawtest.Near(t, "xi", plain[1]*math.Sqrt(800), 1+detail.Params[1].Value, 0.25)
}
