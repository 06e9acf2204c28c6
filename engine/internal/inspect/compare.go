package inspect

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// notCompared are the models that have no likelihood, or ignore the filter.
var notCompared = []string{model.EVT, model.Historical, model.PlainHistorical, model.PlainNormal}

// comparedFilters lists every mean with every volatility, if the request asks for the table.
func (w *Fit) comparedFilters() (filters []filter.Spec) {
	if !w.Compare {
		return nil
	}
	for _, volatility := range filter.Volatilities() {
		for _, mean := range []string{filter.ZeroMean, filter.ConstantMean, filter.AR1, filter.ARMA11} {
			spec := filter.Spec{Mean: mean, Volatility: volatility}
			if volatility == filter.EWMA {
				spec.Decay = cmp.Or(w.Request.Decay, filter.DefaultDecay)
			}
			filters = append(filters, spec)
		}
	}
	return filters
}

// compare fits, under one filter, every law that has a likelihood.
func (w *Fit) compare(under filter.Spec) ([]byte, error) {
	spec, profits := w.Spec().Spec, w.Profits
	spec.Filter = under
	series := model.NewSeries(profits, spec)
	var rows []ComparisonRow
	for _, name := range model.Names(model.Catalogue(), false) {
		if slices.Contains(notCompared, name) {
			continue
		}
		row := ComparisonRow{Mean: under.Mean, Volatility: under.Volatility, Model: name}
		if least := under.MinObservations(); len(profits) < least {
			row.Reason = fmt.Sprintf("This filter needs %d changes.", least)
		} else if detail, ok := series.Detail(name); !ok || detail.Failed {
			row.Reason = series.Forecast(name).Reason
		} else {
			row.score(&detail)
		}
		rows = append(rows, row)
	}
	return json.Marshal(rows)
}

func (r *ComparisonRow) score(detail *model.Detail) {
	logLikelihood := detail.LogLikelihood()
	r.Parameters = diagnose.Estimates(detail)
	aic, bic := diagnose.Criteria(logLikelihood, r.Parameters, len(detail.Path.Residuals))
	r.LogLikelihood, r.AIC, r.BIC = wire.Figure(logLikelihood), wire.Figure(aic), wire.Figure(bic)
	if r.AIC == nil {
		r.Reason = zeroDensity
	}
}

func rankComparison(parts [][]byte) ([]ComparisonRow, error) {
	rows, err := task.Gather[ComparisonRow](parts)
	last := new(math.Inf(1))
	numeric.SortStable(rows, func(a, b ComparisonRow) int { return cmp.Compare(*cmp.Or(a.AIC, last), *cmp.Or(b.AIC, last)) })
	return rows, err
}
