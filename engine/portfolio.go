package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/portfolio"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// PortfolioRisk describes a portfolio's holdings.
type PortfolioRisk struct {
	// Series names the holdings.
	Series []string `json:"series"`
	// Weights are those used, in the same order: fractions of the value, or units held under absolute changes.
	Weights Vector `json:"weights"`
	// Correlations are those of the holdings' filtered shocks for the next period, row by row; given with standAlone.
	Correlations []Vector `json:"correlations,omitempty"`
}

// PortfolioRow is what a portfolio adds to a model's figures.
type PortfolioRow struct {
	// Approximate marks contributions that borrow the shares of historical simulation.
	Approximate bool `json:"approximate,omitempty"`
	// NegativeMass is the mass of the region where an additive joint density is negative.
	NegativeMass *float64 `json:"negativeMass,omitempty"`
	// StandAlone holds each holding's figures by itself, on request.
	StandAlone []Contribution `json:"standAlone,omitempty"`
	// Diversification is the sum of the stand-alone figures less the portfolio's.
	Diversification *Benefit `json:"diversification,omitempty"`
}

// Benefit is the risk that holding assets together saves.
type Benefit struct {
	// VaR is the saving in VaR, which can be negative.
	VaR *float64 `json:"var"`
	// ES is the saving in ES.
	ES *float64 `json:"es"`
	// VaRAmount is the saving in VaR, in money.
	VaRAmount *float64 `json:"varAmount,omitempty"`
	// ESAmount is the saving in ES, in money.
	ESAmount *float64 `json:"esAmount,omitempty"`
}

func portfolioCatalogue() []model.Info { return portfolio.Catalogue() }

// simulatesOnePeriod reports whether a model simulates even at a horizon of 1.
func simulatesOnePeriod(name string) bool { return portfolio.Simulates(name, 1) }

func (f *Fitting) portfolioSpec() portfolio.Spec {
	return portfolio.Spec{Spec: f.spec(), Dynamic: f.Correlation == "dcc", Estimation: f.Estimation, Marginal: f.Marginal}
}

// checkPortfolio refuses settled settings that the portfolio's models cannot take.
func checkPortfolio(p *position, fitting *Fitting, f *Forecasting) error {
	assets, spec := len(p.weights), fitting.portfolioSpec()
	if !slices.ContainsFunc(f.Models, portfolio.Has) {
		return nil
	}
	if spec.Estimation == portfolio.Jointly {
		if assets > portfolio.MostJointAssets {
			return fault.WithFix(fault.Field(fault.TooLarge, "estimation", nil,
				"The joint fit takes at most %d series, and this portfolio has %d. Use the stepwise fit.", portfolio.MostJointAssets, assets),
				"Use the stepwise fit", "estimation", portfolio.ByMoments)
		}
		if spec.Dynamic {
			return fault.WithFix(fault.Bad("correlation", "The joint fit estimates a constant correlation, so it cannot go with dcc."),
				"Use a constant correlation", "correlation", "constant")
		}
	}
	if !slices.ContainsFunc(f.Models, func(name string) bool { return portfolio.Simulates(name, f.Horizon) }) {
		return nil
	}
	if most := portfolio.MostDynamicHorizon(assets); spec.Dynamic && f.Horizon > most {
		return fault.WithFix(fault.Field(fault.TooLarge, "horizon", nil,
			"With %d series and dcc the limit is %d periods, and {horizon} is %d.", assets, most, f.Horizon),
			"Use a constant correlation", "correlation", "constant")
	}
	return p.limitPaths(f)
}

// limitPaths cuts the default number of paths to what so many assets allow, and refuses any other number above that.
func (p *position) limitPaths(f *Forecasting) error {
	assets := len(p.weights)
	most := portfolio.MostPaths(assets, f.Horizon)
	if f.Paths <= most {
		return nil
	}
	if f.Paths != defaultPaths {
		return fault.WithFix(fault.Field(fault.TooLarge, "paths", nil, "For %d series over %s the limit is %d paths, and {paths} is %d.",
			assets, table.Count(f.Horizon, "period"), most, f.Paths), "Use fewer paths", "paths", most)
	}
	f.Paths = most
	p.warnings = append(p.warnings, fault.Warn("fewer-paths", "For %d series over %s, a simulation takes at most %d paths.",
		assets, table.Count(f.Horizon, "period"), most))
	return nil
}

// portfolioForecaster adds the multivariate models to those of the portfolio's own series.
// Where the whole position is reversed, each asset's changes are negated before they are fitted.
func portfolioForecaster(p *position, own *model.Series, fitting *Fitting, simulation model.Simulation) *portfolio.Forecaster {
	assets := make([]portfolio.Asset, len(p.weights))
	for i, column := range p.sample.Columns {
		assets[i] = portfolio.Asset{Name: column.Name, Weight: p.weights[i], Changes: column.Changes}
		if p.reversed() {
			assets[i].Changes = floats.ScaleTo(make([]float64, len(column.Changes)), -1, column.Changes)
		}
	}
	if simulation.Growth != model.Additive {
		if simulation.Growth = model.Compound; p.reversed() {
			simulation.Growth = model.CompoundShort
		}
	}
	return portfolio.New(assets, own, fitting.portfolioSpec(), simulation)
}

func (p *position) reversed() bool { return !slices.Equal(p.exposures, p.weights) }

// addHoldings completes the rows of one model, if they are a portfolio's.
func (w *riskWork) addHoldings(rows []RiskRow) {
	f, ok := w.ahead().(*portfolio.Forecaster)
	if !ok {
		return
	}
	name := rows[0].Model
	var alone [][]law.Risk
	if w.StandAlone {
		alone = f.StandAlone(name, w.Confidences)
	}
	for i := range rows {
		row := &rows[i]
		row.Approximate = row.Contributions != nil && portfolio.Borrows(name, w.Horizon)
		row.NegativeMass = wire.Figure(f.NegativeMass(name))
		if alone != nil && row.VaR != nil {
			row.addStandAlone(w.position.names(), alone, i)
		}
	}
}

// addStandAlone prices each figure at the row's own rate, as contributions are, so that the amounts add up too.
func (row *RiskRow) addStandAlone(names []string, alone [][]law.Risk, level int) {
	orNaN := func(x *float64) float64 { return *cmp.Or(x, new(math.NaN())) }
	perVaR, perES := orNaN(row.VaRAmount)/orNaN(row.VaR), orNaN(row.ESAmount)/orNaN(row.ES)
	savedVaR, savedES := -orNaN(row.VaR), -orNaN(row.ES)
	for i := range alone {
		risk := alone[i][level]
		if math.IsNaN(risk.VaR + risk.ES) {
			row.Reason = cmp.Or(row.Reason, "The model gives "+names[i]+" no figure by itself. "+risk.Reason)
		}
		savedVaR, savedES = savedVaR+risk.VaR, savedES+risk.ES
		row.StandAlone = append(row.StandAlone, Contribution{
			Series: names[i], VaR: wire.Figure(risk.VaR), ES: wire.Figure(risk.ES), VaRAmount: wire.Figure(risk.VaR * perVaR), ESAmount: wire.Figure(risk.ES * perES),
		})
	}
	row.Diversification = &Benefit{
		VaR: wire.Figure(savedVaR), ES: wire.Figure(savedES), VaRAmount: wire.Figure(savedVaR * perVaR), ESAmount: wire.Figure(savedES * perES),
	}
}

func (w *riskWork) addPortfolio(result *RiskResult) {
	result.Portfolio = &PortfolioRisk{Series: w.position.names(), Weights: w.position.weights}
	if f, ok := w.ahead().(*portfolio.Forecaster); ok && w.StandAlone {
		result.Portfolio.Correlations = vectors(f.Correlation(portfolio.Normal))
	}
}

func vectors(m linear.Matrix) (rows []Vector) {
	for _, row := range m {
		rows = append(rows, row)
	}
	return rows
}
