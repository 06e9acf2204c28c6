package engine

import (
	"context"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/reader"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// ReadBookRequest asks for the stocks and options in a file.
type ReadBookRequest struct {
	// Files holds the one file to read.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
}

// ReadBookResult is a book as bookRisk takes it.
type ReadBookResult struct {
	// Book holds the positions of every portfolio in the file; bookRisk asks which to use.
	Book []Position `json:"book"`
	// Portfolios names the portfolios, where the file has a column for them.
	Portfolios []string `json:"portfolios,omitempty"`
	ReadRecord
}

// ReadWeightsRequest asks for the holdings in a file.
type ReadWeightsRequest struct {
	// Files holds the one file to read.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
	// Portfolio names the portfolio to read, where the file holds several.
	Portfolio string `json:"portfolio,omitempty"`
	// Units overrides what the amounts count: fractions, percent, money or shares.
	Units string `json:"units,omitempty"`
}

// ReadWeightsResult is a portfolio as risk takes it.
type ReadWeightsResult struct {
	// Weights gives each name its amount, as written.
	Weights map[string]float64 `json:"weights"`
	// Units is what the amounts count: fractions, percent, money or shares.
	Units string `json:"units"`
	// Portfolios names all the portfolios in the file, where it names any.
	Portfolios []string `json:"portfolios,omitempty"`
	ReadRecord
}

// ReadBook reads a file of stocks and options.
func ReadBook(ctx context.Context, request ReadBookRequest) (*ReadBookResult, error) {
	return task.Perform(ctx, task.Quick(readBook), request)
}

// ReadWeights reads a file of holdings.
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
	return &ReadBookResult{Book: book.Positions, Portfolios: book.Portfolios, ReadRecord: newReadRecord(request, nil, report)}, nil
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
		Weights: held.Weights, Units: held.Units, Portfolios: held.Portfolios, ReadRecord: newReadRecord(request, nil, report),
	}, nil
}

func needsOneFile(given int) error {
	return fault.Bad("files", "Positions are read from one file, and the request has %d. Put them all in one.", given)
}
