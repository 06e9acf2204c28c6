package engine

import (
	"context"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/book"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	bookUnitSeconds = 0.08
	mostBookSeconds = 3600
)

// BookRisk returns the value, Greeks, VaR and ES of a book of stocks and European options, or of a desk's own Greeks.
func BookRisk(ctx context.Context, request BookRiskRequest) (*BookRiskResult, error) {
	return perform(ctx, planBookRisk, request)
}

func bookCatalogue() []ModelInfo { return book.Catalogue(true) }

// planBookRisk makes each unit a run of paths. Only their profits travel and are kept.
func planBookRisk(request BookRiskRequest) (none task[BookRiskResult], err error) {
	if err := request.settle(bookCatalogue()); err != nil {
		return none, err
	}
	d, err := openDesk(request.History, request.OptionBook, request.Horizon)
	if err != nil {
		return none, err
	}
	today := d.Today()
	if today == nil {
		return none, d.missingGreeks()
	}
	outlook := today.Outlook(0, d.Len(), request.Seed)
	simulated, paths := d.Simulated(request.Models), request.Paths
	_, _, pathSeconds := d.Cost(simulated, d.Len())
	if most := mostBookSeconds / pathSeconds; float64(paths) > most {
		fewer := int(most/1000) * 1000
		return none, fault.WithFix(fault.Field(fault.TooLarge, "paths", nil,
			"%d paths would take this book over an hour. The limit for it is %d.", paths, fewer), "Use fewer paths", "paths", fewer)
	}
	profits := linear.New(len(simulated), 0)
	t := task[BookRiskResult]{result: func() (*BookRiskResult, error) {
		return d.report(request, outlook, func(name string) []float64 {
			if i := slices.Index(simulated, name); i >= 0 {
				return profits[i]
			}
			return nil
		}), nil
	}}
	if len(simulated) == 0 {
		return t, nil
	}
	size := int(math.Ceil(bookUnitSeconds / pathSeconds))
	t.units = (paths + size - 1) / size
	t.run = func(unit int) ([]byte, error) {
		var w wire.Writer
		for _, row := range outlook.Profits(simulated, unit*size, min((unit+1)*size, paths)) {
			w.Floats(row)
		}
		return w.Bytes(), nil
	}
	t.add = func(unit int, part []byte) {
		if profits.Columns() == 0 {
			profits = linear.New(len(simulated), paths)
		}
		r := wire.NewReader(part)
		for _, row := range profits {
			copy(row[unit*size:], r.Floats())
		}
	}
	return t, nil
}
