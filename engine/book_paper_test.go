package engine

import (
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

// paperBook is that of section 5 of Date and Bustreo: 50 stocks, and a one-year call on each, in, at or out of the money.
// The paper gives only the ranges of its parameters, so they are drawn here.
func paperBook() BookRiskRequest {
	rng := numeric.Stream(7)
	request := BookRiskRequest{History: History{Data: bookHistory(50, 1000, 7)}, OptionBook: OptionBook{Rate: 0.05}}
	for _, series := range request.Data.Series {
		spot := 12 + 111*rng.Float64()
		for t := range series.Values {
			series.Values[t] *= spot / 100
		}
		request.Book = append(request.Book,
			Position{Underlying: series.Name, Type: "stock", Quantity: 1},
			Position{Underlying: series.Name, Type: "call", Quantity: 1, Strike: spot * (0.7 + 0.6*rng.Float64()), Expiry: "2025-06-28", Vol: 0.24})
	}
	return request
}

// shortGammaBook sells a one-month strangle, 5% out of the money, on one t(4) stock.
func shortGammaBook() BookRiskRequest {
	return BookRiskRequest{History: History{Data: bookHistory(1, 1000, 7)}, OptionBook: OptionBook{Rate: 0.05, Book: []Position{
		{Underlying: "s0", Type: "put", Quantity: -100, Strike: 95, Expiry: "2024-07-28", Vol: 0.24},
		{Underlying: "s0", Type: "call", Quantity: -100, Strike: 105, Expiry: "2024-07-28", Vol: 0.24},
	}}}
}

// gapsOf logs the table of docs/options.md.
func gapsOf(t *testing.T, request BookRiskRequest) *BookRiskResult {
	t.Helper()
	request.Confidences, request.Models = []float64{0.95, 0.99}, model.Names(valuation.Methods(true), false)
	result := must(t, BookRisk, request)
	for i, info := range result.Models {
		low, high := result.Rows[2*i], result.Rows[2*i+1]
		if info.Name == result.Lead {
			t.Logf("| `%s` | %.1f (%.1f to %.1f) | %.1f | %.1f (%.1f to %.1f) | %.1f |", info.Name,
				*low.VaR, *low.VaRLow, *low.VaRHigh, *low.ES, *high.VaR, *high.VaRLow, *high.VaRHigh, *high.ES)
		} else {
			t.Logf("| `%s` | %+.1f%% | %+.1f%% | %+.1f%% | %+.1f%% |", info.Name, 100**low.VaRGap, 100**low.ESGap, 100**high.VaRGap, 100**high.ESGap)
		}
	}
	return result
}

// As in the paper's Tables 3 and 4, partial Monte Carlo follows full Monte Carlo, and so does Delta-Gamma-Q at 95%.
// Further out Delta-Gamma-Q stays with the normal law, as Stein's identity says it must, and falls short.
func TestThePapersExperiment(t *testing.T) {
	result := gapsOf(t, paperBook())
	for _, c := range []float64{0.95, 0.99} {
		lawtest.Near(t, "partial-mc's VaR gap", *result.row("partial-mc", c).VaRGap, 0, 0.002)
		lawtest.Near(t, "partial-mc's ES gap", *result.row("partial-mc", c).ESGap, 0, 0.002)
		lawtest.Near(t, "delta-gamma-q over the normal", *result.row("delta-gamma-q", c).ES / *result.row("delta-gamma-normal", c).ES, 1, 0.02)
	}
	lawtest.Near(t, "delta-gamma-q's gap at 95%", *result.row("delta-gamma-q", 0.95).VaRGap, 0, 0.03)
	if far := result.row("delta-gamma-q", 0.99); *far.VaR > *result.row("full-mc", 0.99).VaRLow || *far.ESGap > *far.VaRGap {
		t.Errorf("at 99%% its gaps are %g in VaR and %g in ES", *far.VaRGap, *far.ESGap)
	}
}

func TestDeltaGammaQUnderstatesShortGamma(t *testing.T) {
	request := shortGammaBook()
	result := gapsOf(t, request)
	if gap := *result.row("delta-gamma-q", 0.99).VaRGap; gap > -0.18 || !result.warns("approximation-gap") {
		t.Errorf("the gap is %g, with the warnings %v", gap, result.Warnings)
	}
	request.Models = []string{"delta-gamma-q"}
	if !must(t, BookRisk, request).warns("approximation-gap") {
		t.Error("asked for alone, it does not warn of fat tails")
	}
}

func BenchmarkPaperBook(b *testing.B) {
	for _, model := range []string{"full-mc", "delta-gamma-q"} {
		request := paperBook()
		request.Models = []string{model}
		b.Run(model, func(b *testing.B) {
			for b.Loop() {
				if _, err := BookRisk(b.Context(), request); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
