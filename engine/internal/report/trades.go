package report

import (
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// After is a book's figures with some trades.
type After struct {
	// VaR is positive for a loss.
	VaR *float64 `json:"var"`
	// ES is the mean loss beyond it.
	ES *float64 `json:"es"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
}

// BookScenarios are a book's profits in the blend's scenarios. Handed back to whatIf, they spare it repricing the book.
type BookScenarios struct {
	// Key identifies the book, the data and the settings that they belong to.
	Key string `json:"key"`
	// Dates identifies the days that they are made of.
	Dates string `json:"dates"`
	// Profits holds a list for each of the two filters.
	Profits []wire.Vector `json:"profits"`
	// InRuns says that consecutive days were drawn together.
	InRuns bool `json:"inRuns,omitempty"`
}

func datesOf(p *plan.Plan) string {
	var w wire.Writer
	for _, row := range p.Rows {
		w.Int(row)
	}
	return fmt.Sprintf("%x", crc32.ChecksumIEEE(w.Bytes()))
}

// Scenarios returns the blend's; nil if it gave none.
func (b *Book) Scenarios() *BookScenarios {
	if b.blend == nil {
		return nil
	}
	return &BookScenarios{Dates: datesOf(b.Plan), Profits: wire.Vectors(b.blend.Profits), InRuns: b.blend.InRuns}
}

// Trial is a book with some trades.
type Trial struct {
	// Request is the book's own, with the trades.
	Request  plan.Request
	Warnings []fault.Warning

	alone, whole *plan.Plan
	forecaster   *valuation.Forecaster
}

// NewTrial prices the trades alone, on the dates that they have in common with the book.
func NewTrial(r plan.Request, trades []instrument.Position) (t *Trial, err error) {
	if r.Book == nil {
		return nil, fault.Bad("trades", "Trades are added to positions, and the request has none. Give them in {book}.")
	}
	r.Trades, r.TradesAlone = trades, true
	t = &Trial{Request: r}
	if t.alone, err = plan.ForBook(r); err != nil {
		return nil, err
	}
	t.Warnings = t.alone.TradeWarnings()
	return t, nil
}

// Plan is the request's, settled.
func (t *Trial) Plan() *plan.Plan { return t.alone }

// Fits reports whether the trades can be added to a book's own scenarios: they must cost it no date.
func (t *Trial) Fits(s *BookScenarios) bool {
	return s != nil && s.Dates == datesOf(t.alone) && len(s.Profits) == 2 && len(s.Profits[0]) == len(s.Profits[1]) && len(s.Profits[0]) >= min(t.alone.Market.Len(), 100)
}

// After gives a model's figures with the trades, at each confidence. Under the blend the trades are one more column on the book's scenarios.
func (t *Trial) After(name string, s *BookScenarios) ([]After, error) {
	var forecast valuation.Valuation
	if name == valuation.Blend && t.Fits(s) {
		forecast = t.alone.Forecaster(t.alone.Simulation()).Beside([2][]float64{s.Profits[0], s.Profits[1]}, s.InRuns)
	} else {
		if err := t.priceWhole(); err != nil {
			return nil, err
		}
		forecast = t.forecaster.Value(name, t.forecaster.Portfolio)
	}
	Vet(&forecast.Forecast, nil)
	after := slices.Repeat([]After{{Reason: forecast.Reason}}, len(t.alone.Request.Confidences))
	for c := 0; forecast.Law != nil && c < len(after); c++ {
		after[c] = figuresOf(forecast.Law, t.alone.Request.Confidences[c])
	}
	return after, nil
}

func figuresOf(l law.Law, confidence float64) After {
	risk := law.RiskOf(l, confidence)
	return After{wire.Figure(risk.VaR), wire.Figure(risk.ES), risk.Reason}
}

func (t *Trial) priceWhole() (err error) {
	if t.whole == nil {
		t.Request.TradesAlone = false
		if t.whole, err = plan.ForBook(t.Request); err == nil {
			t.forecaster = t.whole.Forecaster(t.whole.Simulation())
		}
	}
	return err
}

// AddTrial gives each of a book's rows its figures with the trades.
func (b *Book) AddTrial(t *Trial) error {
	each := len(b.Request.Confidences)
	for m, info := range b.Models {
		after, err := t.After(info.Name, b.Scenarios())
		if err != nil {
			return err
		}
		for c := range after {
			b.Rows[m*each+c].After = &after[c]
		}
	}
	if datesOf(t.alone) != datesOf(b.Plan) {
		t.Warnings = append(t.Warnings, fault.Warn("trade-dates", "The trades' series lack some of the book's dates, so the figures with them rest on other days: %s to %s, against %s to %s.",
			table.Count(t.alone.Market.Len(), "change"), t.alone.Market.End(), table.Whole(b.Market.Len()), b.Market.End()))
	}
	b.Warnings = append(b.Warnings, t.Warnings...)
	return nil
}

// Rows gives the blend's figures before and after, from the scenarios alone.
func (t *Trial) Rows(s *BookScenarios) (rows []BookRow, err error) {
	after, err := t.After(valuation.Blend, s)
	before := law.Blended(law.NewEmpirical(slices.Clone(s.Profits[0])), law.NewEmpirical(slices.Clone(s.Profits[1])), 0)
	for c := range after {
		confidence := t.alone.Request.Confidences[c]
		own := figuresOf(before, confidence)
		rows = append(rows, BookRow{Model: valuation.Blend, Confidence: confidence, VaR: own.VaR, ES: own.ES, After: &after[c]})
	}
	return rows, err
}
