package engine

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/law/lawtest"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/internal/host"
)

// The normal law's 99% VaR and ES, from tables.
const normalVaR, normalES = 2.3263478740408408, 2.665214220345808

func tableOf(kind string, values []float64) *Table {
	return &Table{Series: []Series{{Name: "x", Kind: kind, Values: values}}}
}

// walk returns levels from 100 whose log changes are fat-tailed, with a deviation of 1%.
func walk(n int, seed int64) []float64 {
	rng, levels := numeric.Stream(seed), []float64{100}
	for range n {
		levels = append(levels, levels[len(levels)-1]*math.Exp(0.01*law.NewStudentT(5).Draw(rng)))
	}
	return levels
}

func changesOf(levels []float64, change func(before, after float64) float64) []float64 {
	changes := make([]float64, len(levels)-1)
	for i := range changes {
		changes[i] = change(levels[i], levels[i+1])
	}
	return changes
}

// riskOf runs a JSON request, as the bridge does.
func riskOf(data *Table, request string) (*RiskResult, error) {
	job, err := host.Operations["risk"].Open([]byte(request), func(r any) error { r.(*RiskRequest).Data = data; return nil })
	if err != nil {
		return nil, err
	}
	for unit := job.Units() - 1; unit >= 0; unit-- {
		part, err := job.Run(unit)
		if err = errors.Join(err, job.Add(unit, part)); err != nil {
			return nil, err
		}
	}
	result, err := job.Result()
	return result.(*RiskResult), err
}

func mustRiskOf(t *testing.T, data *Table, request string) *RiskResult {
	t.Helper()
	result, err := riskOf(data, request)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(result); err != nil {
		t.Fatal(err)
	}
	return result
}

func warnsOf(result *RiskResult, code string) bool {
	return slices.ContainsFunc(result.Warnings, func(w Warning) bool { return w.Code == code })
}

func TestAmountsOfEveryKindAndSide(t *testing.T) {
	levels := walk(400, 1)
	last := levels[400]
	simple := changesOf(levels, func(a, b float64) float64 { return b/a - 1 })
	steps := changesOf(levels, func(a, b float64) float64 { return b - a })
	percent := floats.ScaleTo(make([]float64, 400), 100, simple)
	for _, c := range []struct {
		data          *Table
		fields        string
		changes       []float64
		side, perUnit float64
		losesOn       string
	}{
		{tableOf("prices", levels), `"value":1e6`, simple, 1, 1e6, "fall"},
		{tableOf("prices", levels), `"value":-1e6`, simple, -1, 1e6, "rise"},
		{tableOf("prices", levels), `"value":1e6,"weights":{"x":-1}`, simple, -1, 1e6, "rise"},
		{tableOf("prices", levels), `"value":5000,"changes":"absolute"`, steps, 1, 5000 / last, "fall"},
		{tableOf("prices", levels), `"weights":{"x":-30},"units":"shares"`, simple, -1, 30 * last, "rise"},
		{tableOf("returns", simple), `"value":200`, simple, 1, 200, "fall"},
		{tableOf("percent-returns", percent), `"value":200`, simple, 1, 200, "fall"},
		{tableOf("percent-rates", levels), `"dv01":85`, steps, -1, 8500, "rise"},
		{tableOf("percent-rates", levels), `"dv01":-85`, steps, 1, 8500, "fall"},
		{tableOf("pnl", steps), `"seed":1`, steps, 1, 1, "fall"},
		{tableOf("losses", steps), `"seed":1`, steps, -1, 1, "rise"},
	} {
		result := mustRiskOf(t, c.data, `{"models":["plain-normal"],"confidences":[0.99],`+c.fields+`}`)
		mean, deviation := numeric.MeanDeviation(c.changes)
		row, name := result.Rows[0], c.data.Series[0].Kind+" "+c.fields
		lawtest.Near(t, name+" VaR", *row.VaR/(normalVaR*deviation-c.side*mean), 1, 1e-10)
		lawtest.Near(t, name+" VaR amount", *row.VaRAmount/(normalVaR*deviation-c.side*mean)/c.perUnit, 1, 1e-10)
		lawtest.Near(t, name+" ES amount", *row.ESAmount/(normalES*deviation-c.side*mean)/c.perUnit, 1, 1e-10)
		if result.LosesOn != c.losesOn {
			t.Errorf("%s loses on a %s", name, result.LosesOn)
		}
	}
}

// For a lognormal, the mean of e^X below its p-quantile is e^(μ + σ²/2)·Φ(z − σ)/p.
func TestLogAmountsMatchTheLognormal(t *testing.T) {
	levels := walk(400, 2)
	mean, deviation := numeric.MeanDeviation(changesOf(levels, func(a, b float64) float64 { return math.Log(b / a) }))
	growth := math.Exp(mean+deviation*deviation/2) / 0.01
	request := `{"models":["plain-normal","student-t","plain-historical"],"confidences":[0.99],"changes":"log","value":`
	long, short := mustRiskOf(t, tableOf("prices", levels), request+`1}`), mustRiskOf(t, tableOf("prices", levels), request+`-1}`)
	lawtest.Near(t, "long VaR", *long.Rows[0].VaRAmount, 1-math.Exp(mean-normalVaR*deviation), 1e-12)
	lawtest.Near(t, "long ES", *long.Rows[0].ESAmount, 1-growth*law.Normal{}.CDF(-normalVaR-deviation), 1e-10)
	lawtest.Near(t, "short VaR", *short.Rows[0].VaRAmount, math.Exp(mean+normalVaR*deviation)-1, 1e-12)
	lawtest.Near(t, "short ES", *short.Rows[0].ESAmount, growth*law.Normal{}.CDF(-normalVaR+deviation)-1, 1e-10)
	if row := short.Rows[1]; row.ESAmount != nil || row.ES == nil || row.VaRAmount == nil || row.Reason == "" {
		t.Errorf("a short under t tails gave %+v", row)
	}
	// The same past days lose the same money, however their changes are written.
	plain := mustRiskOf(t, tableOf("prices", levels), `{"models":["plain-historical"],"confidences":[0.99],"value":-1}`)
	lawtest.Near(t, "historical ES amount", *short.Rows[2].ESAmount, *plain.Rows[0].ESAmount, 1e-12)
}

func TestWeightsInAnyUnitGiveTheSameAmounts(t *testing.T) {
	a, b := walk(300, 3), walk(300, 4)
	data := &Table{Series: []Series{{Name: "a", Kind: "prices", Values: a}, {Name: "b", Kind: "prices", Values: b}}}
	amounts := []float64{}
	for _, holding := range []Holding{
		{Weights: map[string]float64{"a": 1.5, "b": -0.5}, Value: 1000},
		{Weights: map[string]float64{"a": -1.5, "b": 0.5}, Value: -1000},
		{Weights: map[string]float64{"a": 150, "b": -50}, Value: 1000, Units: "percent"},
		{Weights: map[string]float64{"a": 1500, "b": -500}, Units: "money"},
		{Weights: map[string]float64{"a": 1500 / a[300], "b": -500 / b[300]}, Units: "shares"},
	} {
		result, err := Risk(t.Context(), RiskRequest{History: History{Data: data}, Holding: holding, Forecasting: Forecasting{Models: []string{"plain-normal"}}})
		if err != nil {
			t.Fatal(err)
		}
		amounts = append(amounts, *result.Rows[0].VaRAmount)
	}
	lawtest.Near(t, "spread of the amounts", slices.Max(amounts)-slices.Min(amounts), 0, 1e-9)
}

func TestBadRequestsNameTheCauseAndRemedy(t *testing.T) {
	good := tableOf("prices", walk(300, 5))
	for _, c := range []struct {
		data    *Table
		request string
		code    fault.Code
		words   string
	}{
		{nil, `{}`, fault.BadRequest, "data"},
		{tableOf("prices", slices.Repeat([]float64{7}, 300)), `{}`, fault.NoVariation, "x"},
		{tableOf("prices", walk(60, 5)), `{}`, fault.TooFewObservations, "100"},
		{tableOf("prices", append(walk(300, 5), -1)), `{}`, fault.NonPositivePrice, "absolute"},
		{good, `{"confidences":[0.05]}`, fault.BadRequest, "0.95"},
		{good, `{"confidences":[97.5]}`, fault.BadRequest, "0.975"},
		{good, `{"confidences":[1]}`, fault.BadRequest, "0.99"},
		{good, `{"confidences":0.99}`, fault.BadRequest, "a list"},
		{good, `{"Confidence":[0.99]}`, fault.BadRequest, `"confidences"`},
		{good, `{"models":["student"]}`, fault.BadRequest, `"student-t"`},
		{good, `{"models":["snp"]}`, fault.BadRequest, "portfolio"},
		{good, `{"volatility":"figarch"}`, fault.BadRequest, `"garch"`},
		{good, `{"weights":{"y":1}}`, fault.BadRequest, `"y"`},
		{good, `{"weights":{"x":0}}`, fault.BadRequest, "zero"},
		{good, `{"decay":0.97}`, fault.BadRequest, "ewma"},
		{good, `{"dv01":5}`, fault.BadRequest, "rates"},
		{good, `{"order":5}`, fault.BadRequest, "4, 6 or 8"},
		{good, `{"horizon":251}`, fault.TooLarge, "250"},
		{good, `{"paths":1000000000}`, fault.TooLarge, "limit"},
		{good, `{"paths":4000000,"horizon":250}`, fault.TooLarge, "limit"},
		{good, `{"horizon":1.5}`, fault.BadRequest, "whole number"},
		{good, `{"horizon":`, fault.BadRequest, "JSON"},
	} {
		_, err := riskOf(c.data, c.request)
		if got, ok := errors.AsType[*Error](err); !ok || got.Code != c.code || !strings.Contains(got.Message, c.words) {
			t.Errorf("%s: got %v, want %s with %q", c.request, err, c.code, c.words)
		}
	}
}

func TestOneModelsFailureLeavesTheOthers(t *testing.T) {
	levels := walk(300, 6)
	floats.Scale(0.6, levels[150:])
	result := mustRiskOf(t, tableOf("prices", levels), `{"models":["cornish-fisher","normal"],"volatility":"constant","confidences":[0.99]}`)
	if failed, standing := result.Rows[0], result.Rows[1]; failed.VaR != nil || failed.Reason == "" || standing.VaR == nil {
		t.Errorf("got %+v", result.Rows)
	}
}

func TestWarningsSitWithTheirModels(t *testing.T) {
	result := mustRiskOf(t, tableOf("prices", walk(200, 7)), `{"models":["gc-ml","gc-mm","historical","normal"],"confidences":[0.999]}`)
	for code, want := range map[string][]string{"short-sample": nil, "far-tail": {"gc-ml", "gc-mm"}, "thin-tail": {"historical"}} {
		i := slices.IndexFunc(result.Warnings, func(w Warning) bool { return w.Code == code })
		if i < 0 || !slices.Equal(result.Warnings[i].Models, want) {
			t.Errorf("%s: got %+v", code, result.Warnings)
		}
	}
}

func TestTheRunRecordReproducesTheResult(t *testing.T) {
	data := tableOf("prices", walk(300, 8))
	first := mustRiskOf(t, data, `{"horizon":5,"paths":2000,"volatility":"ewma","preset":"basel","termStructure":true,"curves":true}`)
	recorded, _ := json.Marshal(first.Run.Request)
	want, _ := json.Marshal(first)
	if got, _ := json.Marshal(mustRiskOf(t, data, string(recorded))); string(got) != string(want) {
		t.Errorf("the request %s gave another result", recorded)
	}
	term := first.Rows[0].Term
	if len(term) != 5 || *term[4].VaR != *first.Rows[0].VaR || first.Rows[0].VaRError == nil {
		t.Fatalf("got %+v", first.Rows[0])
	}
	lawtest.Near(t, "root scaling", *term[3].RootVaR, 2**term[0].VaR, 1e-15)
}

func TestStressedFiguresComeFromTheWorstYearWhateverTheWindow(t *testing.T) {
	returns := changesOf(walk(1000, 9), func(a, b float64) float64 { return b/a - 1 })
	floats.Scale(5, returns[100:350])
	result := mustRiskOf(t, tableOf("returns", returns), `{"stressed":true,"last":300,"models":["normal"],"confidences":[0.99]}`)
	lawtest.Near(t, "stressed VaR", *result.Stressed.Rows[0].VaR, -slices.Sorted(slices.Values(returns[100:350]))[2], 0)
	if short := mustRiskOf(t, tableOf("returns", returns[:200]), `{"stressed":true}`); short.Stressed != nil || !warnsOf(short, "no-stress-period") {
		t.Errorf("got %+v", short.Warnings)
	}
}

func TestIntervalsMarkANormalModelOfFatTails(t *testing.T) {
	result := mustRiskOf(t, tableOf("prices", walk(8000, 10)), `{"intervals":true,"models":["normal","student-t"],"confidences":[0.99]}`)
	if !result.Rows[0].ESOutside || result.Rows[1].ESOutside {
		t.Errorf("got %+v within %+v", result.Rows, result.Intervals)
	}
}
