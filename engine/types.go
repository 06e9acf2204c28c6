package engine

import (
	"github.com/tailgauge/tailgauge/engine/internal/backtest"
	"github.com/tailgauge/tailgauge/engine/internal/calculator"
	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/headline"
	"github.com/tailgauge/tailgauge/engine/internal/inspect"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/plan"
	"github.com/tailgauge/tailgauge/engine/internal/reader"
	"github.com/tailgauge/tailgauge/engine/internal/report"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/valuation"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

type (
	// Table is a set of series on common dates.
	Table = table.Table
	// Series is one column of a table.
	Series = table.Series
	// Vector is a column of numbers.
	Vector = wire.Vector
	// Curve is a line to plot.
	Curve = wire.Curve
)

type (
	// Error is a failure that a user can act on.
	Error = fault.Error
	// Fix is a ready-made change to a request.
	Fix = fault.Fix
	// Problem is one thing that keeps some positions from being modelled.
	Problem = fault.Problem
	// ProblemPosition is a position that cannot be modelled.
	ProblemPosition = fault.ProblemPosition
	// Warning qualifies a figure without withholding it.
	Warning = fault.Warning
	// MessagePart is a piece of a message, for an interface that has controls where a request has fields.
	MessagePart = fault.Part
)

type (
	// History says which rows of a table to use, and how to difference them.
	History = plan.History
	// Splits is a list of splits.
	Splits = plan.Splits
	// Split is a change in the number of a series' shares.
	Split = table.Split
	// Holding says what is held: one series, or several with weights.
	Holding = plan.Holding
	// Fitting says how models are fitted.
	Fitting = plan.Fitting
	// Forecasting says which figures to compute.
	Forecasting = plan.Forecasting
	// OptionBook says what a book holds: positions, or its own Greeks.
	OptionBook = plan.OptionBook
	// DailyGreeks names the series that record a traded book.
	DailyGreeks = plan.DailyGreeks
	// Position is one line of a book.
	Position = instrument.Position
	// Tags give a position a value under each of some headings.
	Tags = instrument.Tags
	// Greeks are the sensitivities of a book, in money.
	Greeks = instrument.Greeks
	// LawSpec names a law and gives its parameters.
	LawSpec = calculator.LawSpec
	// Scoring says which partial moments and performance ratios to compute.
	Scoring = calculator.Scoring
)

type (
	// InputFile is a text file or a workbook.
	InputFile = reader.InputFile
	// InputSheet is one sheet of a workbook.
	InputSheet = reader.InputSheet
	// TextOptions override how a file's cells are found and read.
	TextOptions = reader.TextOptions
	// SeriesOptions override how a file's cells become series.
	SeriesOptions = reader.SeriesOptions
	// FileOptions are the overrides for one file.
	FileOptions = reader.FileOptions
	// ReadNote is one assumption, and the way to change it.
	ReadNote = reader.ReadNote
	// SkippedRow is a row, or one cell of it, that was left out.
	SkippedRow = reader.SkippedRow
	// ForecastColumns names the series of a table that holds outcomes beside their forecasts.
	ForecastColumns = reader.ForecastColumns
)

type (
	// ModelInfo presents a model to users.
	ModelInfo = model.Info
	// LawInfo presents a family of laws to users.
	LawInfo = law.Info
	// LawParameter presents one parameter of a law.
	LawParameter = law.Parameter
	// LawRow is a law's risk at one confidence, positive for a loss.
	LawRow = calculator.LawRow
	// LawCurves samples a law on one grid.
	LawCurves = calculator.LawCurves
	// Moments describes the shape of a sample or a law.
	Moments = calculator.Moments
	// Performance weighs gains against shortfalls about a threshold τ.
	Performance = calculator.Performance
	// PartialMoment holds both partial moments of one order m about a threshold τ.
	PartialMoment = calculator.PartialMoment
)

type (
	// RiskRow is one model's figures at one confidence.
	RiskRow = report.RiskRow
	// Contribution is one series' share of a portfolio's figures.
	Contribution = report.Contribution
	// TermPoint is a model's figures at one horizon.
	TermPoint = report.TermPoint
	// StressedRisk is the plain historical figures of the worst stretch of the history.
	StressedRisk = report.StressedRisk
	// RiskInterval is the 95% percentile bootstrap interval of an empirical model's figures.
	RiskInterval = report.RiskInterval
	// RiskCurves is what the charts need.
	RiskCurves = report.RiskCurves
	// ModelDensity is a model's density on the grid.
	ModelDensity = report.ModelDensity
	// PortfolioRisk describes a portfolio's holdings.
	PortfolioRisk = report.PortfolioRisk
	// PortfolioRow is what a portfolio adds to a model's figures.
	PortfolioRow = report.PortfolioRow
	// Benefit is the risk that holding assets together saves.
	Benefit = report.Benefit
	// Allocation is a set of weights with its figures.
	Allocation = report.Allocation
	// WeightSweep is the risk against one series' weight.
	WeightSweep = report.WeightSweep
)

type (
	// BookRow is one model's figures at one confidence, positive for a loss.
	BookRow = report.BookRow
	// After is a book's figures with some trades.
	After = report.After
	// BookScenarios are a book's profits in the blend's scenarios.
	BookScenarios = report.BookScenarios
	// Splitting says how a book's risk is to be broken down.
	Splitting = report.Splitting
	// Breakdown says where a book's risk comes from.
	Breakdown = report.Breakdown
	// RiskGroup is some positions' figures at one confidence.
	RiskGroup = report.RiskGroup
	// RiskClass is a book's figures when only one class of factor moves.
	RiskClass = report.RiskClass
	// ScenarioDay is what one past day's shocks would do to a book.
	ScenarioDay = report.ScenarioDay
	// Loser is a position's profit in a scenario.
	Loser = report.Loser
	// RateExposure is a book's exposure to one interest rate.
	RateExposure = report.RateExposure
	// BookFactor is a series that moves a book.
	BookFactor = report.BookFactor
	// PricedPosition is a position with its defaults filled in, and its value and Greeks in money.
	PricedPosition = report.PricedPosition
	// BookCharts holds the curves that explain a book's risk.
	BookCharts = report.BookCharts
	// BookProfile is the profit over the horizon as a function of spot and volatility.
	BookProfile = valuation.BookProfile
	// ImpliedRate is the interest rate at which a call and a put come closest to their prices.
	ImpliedRate = instrument.ImpliedRate
)

type (
	// DescribeRow summarises the changes of one series.
	DescribeRow = inspect.DescribeRow
	// Diagnostics are the tests of a series' changes, or of a model's residuals.
	Diagnostics = inspect.Diagnostics
	// WorstDay is one of the largest losses of a series.
	WorstDay = inspect.WorstDay
	// Stretch is a run of consecutive changes.
	Stretch = inspect.Stretch
	// FitRow is a fitted model's risk at one confidence.
	FitRow = inspect.FitRow
	// LikelihoodRatio tests a model against a simpler one that it contains.
	LikelihoodRatio = inspect.LikelihoodRatio
	// FitCurves holds the plots of a fit.
	FitCurves = inspect.FitCurves
	// ThresholdRow is the evt forecast at one size of the tail.
	ThresholdRow = inspect.ThresholdRow
	// ComparisonRow is the fit of one mean, volatility and law.
	ComparisonRow = inspect.ComparisonRow
	// PortfolioFit has the estimates of a multivariate model beyond those that its assets share.
	PortfolioFit = inspect.PortfolioFit
	// AssetFit is one series' part in a multivariate model.
	AssetFit = inspect.AssetFit
	// CopulaTable gives a copula of two series on a grid: a row for each level of the first.
	CopulaTable = inspect.CopulaTable
	// Diagnostic is the outcome of one test of a sample or a fit.
	Diagnostic = diagnose.Diagnostic
)

type (
	// BacktestReport is the judgement of a set of forecasts.
	BacktestReport = backtest.Report
	// BacktestPlan is the extent of a backtest.
	BacktestPlan = backtest.Plan
	// BacktestRow is one model's record at one confidence.
	BacktestRow = backtest.Row
	// BacktestTests are the tests of one model at one confidence.
	BacktestTests = backtest.Tests
	// BacktestTest is the outcome of a statistical test.
	BacktestTest = backtest.Test
	// BacktestLosses are mean scores, in the units of the outcomes.
	BacktestLosses = backtest.Losses
	// BacktestYear is the record of one calendar year.
	BacktestYear = backtest.Year
	// BacktestForecasts are the tested figures.
	BacktestForecasts = backtest.Forecasts
	// BacktestLine is one model's forecasts at one confidence.
	BacktestLine = backtest.Line
	// BacktestException is a loss beyond the VaR.
	BacktestException = backtest.Exception
	// BacktestFit is how one model was fitted over the test days.
	BacktestFit = backtest.Fit
	// BacktestParameter is one parameter over the test days.
	BacktestParameter = backtest.Parameter
	// Recommendation is the model to use at one confidence.
	Recommendation = backtest.Recommendation
	// TrafficLight is a model's regulatory traffic light.
	TrafficLight = backtest.Light
)

type (
	// Question says which headline is wanted.
	Question = headline.Question
	// Evidence is what a headline is chosen from.
	Evidence = headline.Evidence
	// Headline is one model's figures, and how far to trust them.
	Headline = headline.Headline
)
