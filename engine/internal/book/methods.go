package book

import (
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// The methods that other code has to name.
const (
	DeltaNormal = "delta-normal"
	DeltaGammaQ = "delta-gamma-q"
	PartialMC   = "partial-mc"
	FullMC      = "full-mc"
	Historical  = "historical"
)

// A method is a law of the factors' moves and a way to value the book under them.
type method struct {
	name, label, summary string
	source               source
	valuation            valuation
}

type source int

const (
	normalMoves  source = iota // normal, with the sample covariance, in closed form
	slopeMoves                 // normal, with the mean slopes and the scores' correlation, in closed form
	normalDraws                // as normalMoves, by simulation
	kernelDraws                // kernel margins joined by a Gaussian copula, by simulation
	historyMoves               // the moves that happened
)

type valuation int

const (
	byDelta valuation = iota
	byGreeks
	byRepricing
)

var methods = []method{
	{DeltaNormal, "Delta-normal", "Normal moves and deltas alone: it sees no curvature and no time decay.", normalMoves, byDelta},
	{"delta-gamma-normal", "Delta-gamma, normal", "Normal moves through delta, gamma and theta, by Fourier inversion.", normalMoves, byGreeks},
	{"delta-gamma-normal-mc", "Delta-gamma, normal, simulated", "The same law as delta-gamma, normal, by simulation.", normalDraws, byGreeks},
	{DeltaGammaQ, "Delta-Gamma-Q", "Each factor is mapped to a normal one by its mean slope: quick, but fat tails are lost.", slopeMoves, byGreeks},
	{PartialMC, "Partial Monte Carlo", "Fat-tailed moves drawn from kernel estimates, through delta, gamma and theta.", kernelDraws, byGreeks},
	{FullMC, "Full Monte Carlo", "Fat-tailed moves drawn from kernel estimates, with every position repriced.", kernelDraws, byRepricing},
	{Historical, "Historical simulation", "Every position repriced under each move in the history.", historyMoves, byRepricing},
}

func methodNamed(name string) method {
	return methods[slices.IndexFunc(methods, func(m method) bool { return m.name == name })]
}

// Catalogue presents the methods, for a book of positions or for one known only by its Greeks.
func Catalogue(positions bool) []model.Info {
	var catalogue []model.Info
	for _, m := range methods {
		if m.name == Historical && !positions {
			m.label, m.summary = "Historical, by the Greeks", "Each move in the history, through delta, gamma and theta."
		}
		catalogue = append(catalogue, model.Info{Name: m.name, Label: m.label, Summary: m.summary, Default: true})
	}
	return catalogue
}

// Info presents a method as it applies to this book.
func (b *Book) Info(name string) model.Info {
	catalogue := Catalogue(b.Legs != nil)
	return catalogue[slices.IndexFunc(catalogue, func(info model.Info) bool { return info.Name == name })]
}

// Lead names the most exact simulation that the book allows.
func (b *Book) Lead() string {
	if b.Legs == nil {
		return PartialMC
	}
	return FullMC
}

// Obstacle says why a method cannot be applied to the book; it is empty if it can.
func (b *Book) Obstacle(name string) string {
	if name == FullMC && b.Legs == nil {
		return "Repricing needs the positions, and only Greeks were given. Partial Monte Carlo takes the same draws."
	}
	return ""
}

// Simulated picks out the methods that draw paths and can be applied to the book.
func (b *Book) Simulated(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !methodNamed(name).source.drawn() || b.Obstacle(name) != ""
	})
}

// GapCode is the warning that a method earns by straying from the lead; none for one that reprices.
func GapCode(name string) string {
	return map[valuation]string{byDelta: "linear-gap", byGreeks: "approximation-gap"}[methodNamed(name).valuation]
}

func (s source) drawn() bool { return s == normalDraws || s == kernelDraws }
