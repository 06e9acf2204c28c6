package engine

import (
	"context"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// ModelsRequest asks for the list of models.
type ModelsRequest struct {
	// Volatility is the filter that the labels should name (default garch).
	Volatility string `json:"volatility,omitempty"`
}

// ModelsResult lists the models by what they take.
type ModelsResult struct {
	// Series are the models of one series; they also work on a portfolio's own returns.
	Series []ModelInfo `json:"series"`
	// Portfolio are the models that start from each asset.
	Portfolio []ModelInfo `json:"portfolio"`
	// Book are the models of an option book.
	Book []ModelInfo `json:"book"`
	Record
}

// Models lists the models, with their names for people.
func Models(ctx context.Context, request ModelsRequest) (*ModelsResult, error) {
	return perform(ctx, quick(listModels), request)
}

func listModels(request ModelsRequest) (*ModelsResult, error) {
	fitting := Fitting{Volatility: request.Volatility}
	if err := fitting.settle(); err != nil {
		return nil, err
	}
	request.Volatility = fitting.Volatility
	return &ModelsResult{
		Series:    labelled(fitting.spec(), model.Catalogue()),
		Portfolio: labelled(fitting.spec(), portfolioCatalogue()),
		Book:      bookCatalogue(),
		Record:    newRecord(request, nil, nil),
	}, nil
}

// labelled returns the models with labels that name the filter.
func labelled(spec model.Spec, catalogue []model.Info) []model.Info {
	list := slices.Clone(catalogue)
	for i, info := range list {
		list[i].Label = spec.Label(info)
	}
	return list
}

// catalogue lists the models that suit the position, labelled.
func (p *position) catalogue(spec model.Spec) []model.Info {
	if p.isPortfolio() {
		return labelled(spec, slices.Concat(model.Catalogue(), portfolioCatalogue()))
	}
	return labelled(spec, model.Catalogue())
}

// infoOf finds a model that is known to be in the catalogue.
func infoOf(catalogue []model.Info, name string) model.Info {
	return catalogue[slices.IndexFunc(catalogue, func(info model.Info) bool { return info.Name == name })]
}

// unknownModel also says so when the model exists but is for something else.
func unknownModel(field, name string, valid []string) *Error {
	err := fault.Unknown("model", field, name, valid)
	switch {
	case slices.Contains(model.Names(bookCatalogue(), false), name):
		err.Message += " " + name + " is for an option book."
	case slices.Contains(model.Names(portfolioCatalogue(), false), name):
		err.Message += " " + name + " is for a portfolio of several series, given by {weights}."
	}
	return err
}

// leadModel is the model to show first until a backtest says otherwise.
func leadModel(confidence float64) string {
	if confidence > model.FarTail {
		return model.EVT
	}
	return model.GCLikelihood
}

// forecaster returns one for all the position's models, with no memory of earlier fits.
func (p *position) forecaster(fitting *Fitting, simulation model.Simulation) model.Forecaster {
	own := model.NewSeries(p.profits, fitting.spec(), simulation)
	if p.isPortfolio() {
		return portfolioForecaster(p, own, fitting, simulation)
	}
	return own
}
