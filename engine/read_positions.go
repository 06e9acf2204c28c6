package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/reader"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

type (
	// Reconciliation holds the positions that were read against the file's own figures.
	Reconciliation = reader.Reconciliation
	// Discrepancy is an amount in a file that its positions do not explain.
	Discrepancy = reader.Discrepancy
)

// ReadBookRequest asks for the positions in a table, or in a broker's file of holdings.
type ReadBookRequest struct {
	// Files holds the one file to read.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
}

// ReadBookResult is a book as bookRisk takes it.
type ReadBookResult struct {
	// Book holds the positions of every portfolio in the file; bookRisk asks which to use.
	Book []Position `json:"book"`
	// Portfolios names the portfolios or accounts, where the file has any.
	Portfolios []string `json:"portfolios,omitempty"`
	// BaseCurrency is the currency that the file reports in, where it shows one.
	BaseCurrency string `json:"baseCurrency,omitempty"`
	// FXRates gives that currency's units per unit of each other one held, where the file shows them.
	FXRates map[string]float64 `json:"fxRates,omitempty"`
	// AsOf is the day of the positions, where the file states it.
	AsOf string `json:"asOf,omitempty"`
	// Reconciliation holds the positions against the file's own values and totals.
	Reconciliation Reconciliation `json:"reconciliation"`
	// Summary says that in a line, such as "23 positions, 412,380, matching the file's total".
	Summary string `json:"summary"`
	ReadRecord
}

// ReadWeightsRequest asks for the holdings in a file.
type ReadWeightsRequest struct {
	// Files holds the one file to read.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
	// Portfolio names the portfolio to read, where the file holds several; "*" sums them all.
	Portfolio string `json:"portfolio,omitempty"`
	// Units overrides what the amounts count: fractions, percent, money or shares.
	Units string `json:"units,omitempty"`
}

// ReadWeightsResult is a portfolio as risk takes it.
type ReadWeightsResult struct {
	// Weights gives each name its amount, as written. Beside cash, money becomes fractions of the value.
	Weights map[string]float64 `json:"weights"`
	// Units is what the amounts count: fractions, percent, money or shares.
	Units string `json:"units"`
	// Value is the worth of the whole, cash included, where the weights are shares of it and the file shows it.
	Value float64 `json:"value,omitempty"`
	// Portfolios names all the portfolios in the file, where it names any.
	Portfolios []string `json:"portfolios,omitempty"`
	ReadRecord
}

// ReadBook reads a table of positions, or a broker's file of holdings.
func ReadBook(ctx context.Context, request ReadBookRequest) (*ReadBookResult, error) {
	return task.Perform(ctx, task.Quick(readBook), request)
}

// ReadWeights reads a file of stocks and cash in one currency.
func ReadWeights(ctx context.Context, request ReadWeightsRequest) (*ReadWeightsResult, error) {
	return task.Perform(ctx, task.Quick(readWeights), request)
}

func readBook(request ReadBookRequest) (*ReadBookResult, error) {
	if len(request.Files) != 1 {
		return nil, needsOneFile(len(request.Files))
	}
	book, report, err := reader.ReadBook(request.Files[0], request.TextOptions)
	if err != nil {
		return nil, err
	}
	request.Files = nil
	return &ReadBookResult{
		Book: book.Positions, Portfolios: book.Portfolios, BaseCurrency: book.BaseCurrency, FXRates: book.FXRates, AsOf: book.AsOf,
		Reconciliation: book.Reconciliation, Summary: book.Summary, ReadRecord: newReadRecord(request, nil, report),
	}, nil
}

func readWeights(request ReadWeightsRequest) (*ReadWeightsResult, error) {
	if len(request.Files) != 1 {
		return nil, needsOneFile(len(request.Files))
	}
	held, report, err := reader.ReadWeights(request.Files[0], request.TextOptions, request.Portfolio, request.Units)
	if err != nil {
		return nil, err
	}
	request.Files = nil
	return &ReadWeightsResult{
		Weights: held.Weights, Units: held.Units, Value: held.Value, Portfolios: held.Portfolios, ReadRecord: newReadRecord(request, nil, report),
	}, nil
}

func needsOneFile(given int) error {
	return fault.Bad("files", "Positions are read from one file, and the request has %d. Put them all in one.", given)
}
