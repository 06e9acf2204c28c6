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

// Data.
type (
	Table  = table.Table
	Series = table.Series
	Vector = wire.Vector
	Curve  = wire.Curve
)

// Messages.
type (
	Error       = fault.Error
	Fix         = fault.Fix
	Warning     = fault.Warning
	MessagePart = fault.Part
)

// The parts of requests.
type (
	History     = plan.History
	Holding     = plan.Holding
	Fitting     = plan.Fitting
	Forecasting = plan.Forecasting
	OptionBook  = plan.OptionBook
	DailyGreeks = plan.DailyGreeks
	Position    = instrument.Position
	Greeks      = instrument.Greeks
	LawSpec     = calculator.LawSpec
	Scoring     = calculator.Scoring
)

// Reading.
type (
	InputFile       = reader.InputFile
	InputSheet      = reader.InputSheet
	TextOptions     = reader.TextOptions
	SeriesOptions   = reader.SeriesOptions
	FileOptions     = reader.FileOptions
	ReadNote        = reader.ReadNote
	SkippedRow      = reader.SkippedRow
	ForecastColumns = reader.ForecastColumns
)

// Models and laws.
type (
	ModelInfo     = model.Info
	LawInfo       = law.Info
	LawParameter  = law.Parameter
	LawRow        = calculator.LawRow
	LawCurves     = calculator.LawCurves
	Moments       = calculator.Moments
	Performance   = calculator.Performance
	PartialMoment = calculator.PartialMoment
)

// Risk.
type (
	RiskRow       = report.RiskRow
	Contribution  = report.Contribution
	TermPoint     = report.TermPoint
	StressedRisk  = report.StressedRisk
	RiskInterval  = report.RiskInterval
	RiskCurves    = report.RiskCurves
	ModelDensity  = report.ModelDensity
	PortfolioRisk = report.PortfolioRisk
	PortfolioRow  = report.PortfolioRow
	Benefit       = report.Benefit
	Allocation    = report.Allocation
	WeightSweep   = report.WeightSweep
)

// Books.
type (
	BookRow        = report.BookRow
	BookFactor     = report.BookFactor
	PricedPosition = report.PricedPosition
	BookCharts     = report.BookCharts
	BookProfile    = valuation.BookProfile
	ImpliedRate    = instrument.ImpliedRate
)

// Descriptions and fits.
type (
	DescribeRow     = inspect.DescribeRow
	Diagnostics     = inspect.Diagnostics
	WorstDay        = inspect.WorstDay
	Stretch         = inspect.Stretch
	FitRow          = inspect.FitRow
	LikelihoodRatio = inspect.LikelihoodRatio
	FitCurves       = inspect.FitCurves
	ThresholdRow    = inspect.ThresholdRow
	ComparisonRow   = inspect.ComparisonRow
	PortfolioFit    = inspect.PortfolioFit
	AssetFit        = inspect.AssetFit
	CopulaTable     = inspect.CopulaTable
	Diagnostic      = diagnose.Diagnostic
)

// Backtests.
type (
	BacktestReport    = backtest.Report
	BacktestPlan      = backtest.Plan
	BacktestRow       = backtest.Row
	BacktestTests     = backtest.Tests
	BacktestTest      = backtest.Test
	BacktestLosses    = backtest.Losses
	BacktestYear      = backtest.Year
	BacktestForecasts = backtest.Forecasts
	BacktestLine      = backtest.Line
	BacktestException = backtest.Exception
	BacktestFit       = backtest.Fit
	BacktestParameter = backtest.Parameter
	Recommendation    = backtest.Recommendation
	TrafficLight      = backtest.Light
)

// Answers.
type (
	Question = headline.Question
	Evidence = headline.Evidence
	Headline = headline.Headline
)
