// Package plan settles a request, once: it checks every field, fills in the defaults, and joins what is held to its history.
// Nothing changes a plan afterwards.
package plan

import (
	"cmp"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/multivariate"
	"github.com/tailgauge/tailgauge/engine/internal/scenario"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
)

const shortSample, fewStretches = 250, 10

// Request holds the parts that operations' requests are made of.
type Request struct {
	History
	Holding
	OptionBook
	Fitting
	Forecasting
	// Chosen, if set, names a model to use beside those of Forecasting.
	Chosen string
	// Trades are added to a book. With TradesAlone, the book only settles their dates and spots, and is not held.
	Trades      []instrument.Position
	TradesAlone bool
	// atOnce lets no time pass.
	atOnce bool
}

// Plan is a settled request.
type Plan struct {
	// Request has its defaults filled in.
	Request Request
	valuation.Holdings
	// Models presents those of the request, in its order.
	Models []model.Info
	// Unit is what profits are in, and Money turns them into amounts.
	Unit  string
	Money Money
	// LosesOn is the move of a series or a portfolio that is a loss: fall or rise.
	LosesOn string
	// Weights are a series' or a portfolio's, by factor: fractions of the value, or units held under absolute changes.
	Weights     []float64
	IsPortfolio bool
	// Legs are a book's positions, where they are known.
	Legs []instrument.Leg
	// Offer is what the legs were tied to, and Gap the positions that were left out.
	Offer *market.Offer
	Gap   instrument.Gap
	// Source and Selection are the data as the factors read it, and Columns a portfolio's series.
	Source    *table.Table
	Selection table.Selection
	Columns   []table.Column
	filling   market.Filling
	// Rows are those of the data that the history is made of.
	Rows     []int
	Warnings []fault.Warning
	Notes    []string

	// bare marks the factors that have options with no volatility series.
	bare []bool
	// restruck says that past days hold the same quantities, and not the same exposures.
	restruck bool
	// recorded gives the profit that the user recorded over the changes [from, to); nil where there is no such record.
	recorded func(from, to int) float64
}

// New settles a request for tomorrow's figures, of a book if it has one.
func New(r Request) (*Plan, error) {
	p, err := settle(r, false)
	if err != nil {
		return nil, err
	}
	n, least := p.Market.Len(), p.leastWindow()
	if n < least {
		err := fault.New(fault.TooFewObservations, "The data gives %s, and these models need at least %d. Use a longer history.", table.Count(n, "change"), least)
		if floor := p.Spec().FilterOf(model.PlainNormal).MinObservations(); n >= floor {
			return nil, fault.WithFix(err.Reword("%v A constant or ewma volatility needs only %d.", err, floor), "Use constant volatility", "volatility", "constant")
		}
		return nil, err
	}
	if p.On(n) == nil {
		return nil, p.missingGreeks()
	}
	p.Warnings = append(p.Warnings, p.Market.Backfilled(0)...)
	if n < shortSample {
		p.warn("short-sample", "The figures rest on only %d changes. Under %d, tails and volatility are poorly known.", n, shortSample)
	}
	if h := p.Request.Horizon; n < fewStretches*h {
		p.warn("long-horizon", "The window holds under %d separate stretches of %s, so little can check these figures. "+
			"They rest on how fast today's volatility is taken to fade: compare the models.", fewStretches, table.Count(h, p.Market.Step))
	}
	return p, p.limitTime()
}

// AtOnce settles a request for a stress test, in which no time passes. Its one model is the blend.
func AtOnce(r Request) (*Plan, error) {
	r.Models, r.atOnce = []string{valuation.Blend}, true
	p, err := settle(r, false)
	if err != nil {
		return nil, err
	}
	if p.On(p.Market.Len()) == nil {
		return nil, p.missingGreeks()
	}
	for i := range p.Warnings {
		p.Warnings[i].Models = nil
	}
	p.Warnings = append(p.Warnings, p.Market.Backfilled(0)...)
	return p, nil
}

// JoinWith joins the factors' series again, with some more.
func (p *Plan) JoinWith(more []string) (market.Joined, error) {
	selection := p.Selection
	selection.Names = slices.Concat(selection.Names, more)
	return market.Join(p.Source, selection, p.filling)
}

// Bare marks the factors that have options with no volatility series; nil for none.
func (p *Plan) Bare() []bool { return p.bare }

// ForModel is New for an operation that takes one model, and names it in the field "model".
func ForModel(name string, r Request) (*Plan, error) {
	r.Models = []string{name}
	p, err := New(r)
	if err != nil && fault.From(err).Field == "models" {
		fault.From(err).Field = "model"
	}
	return p, err
}

func settle(r Request, forBacktest bool) (p *Plan, err error) {
	p = &Plan{Request: r}
	settled := &p.Request
	if err := settled.Fitting.settle(); err != nil {
		return nil, err
	}
	if !r.HasBook() {
		if err := p.holdWeights(); err != nil {
			return nil, err
		}
	}
	if i := slices.Index(r.Models, "lead"); i >= 0 {
		settled.Models = slices.Clone(r.Models)
		settled.Models[i] = r.defaultLead()
	}
	catalogue := append(p.catalogue(forBacktest), valuation.BlendInfo)
	if err := settled.Forecasting.settle(catalogue); err != nil {
		return nil, err
	}
	if valid := model.Names(catalogue, false); r.Chosen != "" && !slices.Contains(settled.Models, r.Chosen) {
		if !slices.Contains(valid, r.Chosen) {
			return nil, unknownModel("model", r.Chosen, valid)
		}
		settled.Models = append(slices.Clip(settled.Models), r.Chosen)
	}
	for _, name := range settled.Models {
		p.Models = append(p.Models, model.Find(catalogue, name))
	}
	if r.atOnce {
		settled.Horizon = 0
	}
	if r.HasBook() {
		err = p.holdBook(forBacktest)
	}
	if err != nil {
		return nil, err
	}
	return p, p.limitMultivariate()
}

func (p *Plan) warn(code, format string, args ...any) {
	p.Warnings = append(p.Warnings, fault.Warn(code, format, args...))
}

// Spec is the settings of the models.
func (p *Plan) Spec() multivariate.Spec {
	f := &p.Request.Fitting
	return multivariate.Spec{Spec: f.spec(), Dynamic: f.Correlation == "dcc", Estimation: f.Estimation, Marginal: f.Marginal}
}

// Simulation is the request's.
func (p *Plan) Simulation() scenario.Simulation {
	return scenario.Simulation{Horizon: p.Request.Horizon, Paths: p.Request.Paths, Seed: p.Request.Seed}
}

// Forecaster returns one with no memory of earlier fits.
func (p *Plan) Forecaster(simulation scenario.Simulation) *valuation.Forecaster {
	return p.NewForecaster(p.Request.Models, p.Spec(), simulation)
}

// Cost estimates the work of the models on a window of that length.
func (p *Plan) Cost(window int) model.Cost {
	return p.Holdings.Cost(p.Request.Models, p.Spec(), window, p.Request.Horizon)
}

// leastWindow is the shortest that all the models can be fitted to.
func (p *Plan) leastWindow() int {
	least := leastBookChanges
	for _, name := range p.Request.Models {
		if name != valuation.Blend && (!p.IsBook() || multivariate.Has(name)) {
			least = max(least, p.Spec().FilterOf(name).MinObservations())
		}
	}
	return least
}

// Lead names the model to rely on until a backtest says otherwise.
func (p *Plan) Lead(confidence float64) string {
	farther := !p.IsBook() && confidence > model.FarTail && slices.Contains(p.Request.Models, model.EVT)
	switch {
	case !farther && slices.Contains(p.Request.Models, valuation.Blend):
		return valuation.Blend
	case p.IsBook():
		return p.Reference()
	default:
		return FittedLead(confidence)
	}
}

// defaultLead is the lead of the default models. The blend takes no settings, so a request that has some gets a model that does.
func (r *Request) defaultLead() string {
	highest := slices.Max(append([]float64{0}, r.Confidences...))
	if !r.HasBook() && (highest > model.FarTail || r.Fitting != Fitting{}) {
		return FittedLead(highest)
	}
	return valuation.Blend
}

// Reference names the book method asked for that approximates least.
func (p *Plan) Reference() string {
	asked := p.Request.Models
	for _, name := range slices.Concat([]string{valuation.FullMC, valuation.PartialMC, valuation.Historical, valuation.DeltaGammaQ}, asked) {
		if slices.Contains(asked, name) && name != valuation.Blend && name != valuation.DeltaNormal && (name != valuation.FullMC || p.Legs != nil) {
			return name
		}
	}
	return asked[0]
}

// FittedLead is the lead among the single-series models.
func FittedLead(confidence float64) string {
	if confidence > model.FarTail {
		return model.EVT
	}
	return model.GCLikelihood
}

// Catalogues lists the models by what they take, with labels that name a volatility filter, which it also settles.
func Catalogues(volatility string) (settled string, series, portfolio, book []model.Info, err error) {
	f := Fitting{Volatility: volatility}
	err = f.settle()
	return f.Volatility, append(f.spec().Labelled(model.Catalogue()), valuation.BlendInfo), f.spec().Labelled(multivariate.Catalogue()),
		append(valuation.Methods(true), valuation.BlendInfo), err
}

// catalogue lists the models that suit what is held, beside the blend.
func (p *Plan) catalogue(forBacktest bool) []model.Info {
	switch r := &p.Request; {
	case r.HasBook():
		list := valuation.Methods(r.Book != nil)
		for i, info := range list {
			list[i].Default = !forBacktest || r.Book != nil || info.Name != valuation.FullMC
		}
		for _, info := range r.spec().Labelled(multivariate.CatalogueBy(r.Estimation)) {
			info.Default = false
			list = append(list, info)
		}
		return list
	case p.IsPortfolio:
		return r.spec().Labelled(slices.Concat(model.Catalogue(), multivariate.CatalogueBy(r.Estimation)))
	default:
		return r.spec().Labelled(model.Catalogue())
	}
}

// unknownModel also says so when the model exists but is for something else.
func unknownModel(field, name string, valid []string) *fault.Error {
	err := fault.Unknown("model", field, name, valid)
	use := cmp.Or(
		map[bool]string{true: "an option book"}[slices.Contains(model.Names(valuation.Methods(true), false), name)],
		map[bool]string{true: "a portfolio of several series, given by {weights}"}[multivariate.Has(name)],
	)
	if use != "" {
		return err.Reword("%v %s is for "+use+".", err, name)
	}
	return err
}
