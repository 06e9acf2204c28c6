package inspect

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/diagnose"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/filter"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	leastRefits, mostRefits = 100, 10_000
	// mostRefitChanges limits refits × changes, and refitChangesAtOnce sizes a unit by the same measure.
	mostRefitChanges   = 100_000_000
	refitChangesAtOnce = 100_000
	// mostFailedRefits is the share beyond which the refits that are left would give a slanted band.
	mostFailedRefits = 0.1
)

// Check refuses a band that cannot be made.
func (w *Fit) Check() error {
	limit := min(mostRefits, mostRefitChanges/len(w.Profits))
	switch {
	case w.Bootstrap == 0:
		return nil
	case w.Bootstrap < leastRefits:
		return fault.Bad("bootstrap", "{bootstrap} is %d. A band needs at least %d refits; 1000 is usual.", w.Bootstrap, leastRefits)
	case w.Bootstrap > limit:
		return fault.Field(fault.TooLarge, "bootstrap", nil, "{bootstrap} is %d, and for %d changes the limit is %d refits.",
			w.Bootstrap, len(w.Profits), limit)
	case !model.Has(w.name()):
		return fault.Bad("bootstrap", "{bootstrap} is for single-series models, and %s is not one. Choose one such as gc-ml.", w.name())
	case w.Spec().FilterOf(w.name()).Volatility == filter.EWMA:
		return fault.WithFix(fault.Bad("bootstrap",
			"The band is made by simulating new histories, and under ewma their volatility dies away to nothing. Use garch."),
			"Use GARCH", "volatility", filter.GARCH)
	}
	return nil
}

func (w *Fit) refitsAtOnce() int {
	return min(max(refitChangesAtOnce/len(w.Profits), 1), 50)
}

func (w *Fit) bandUnits() int { return (w.Bootstrap + w.refitsAtOnce() - 1) / w.refitsAtOnce() }

// refit does one unit of the bootstrap. For each refit that succeeds it writes VaR and ES at each confidence.
func (w *Fit) refit(unit int) []byte {
	var figures []float64
	if detail, ok := w.Ahead.Own.Detail(w.name()); ok {
		refitter := diagnose.NewRefitter(w.name(), &detail, w.Profits, w.Spec().Spec)
		for draw := unit * w.refitsAtOnce(); draw < min((unit+1)*w.refitsAtOnce(), w.Bootstrap); draw++ {
			next := refitter.Draw(numeric.Stream(w.Request.Seed, draw))
			for i := 0; next != nil && i < len(w.Request.Confidences); i++ {
				risk := law.RiskOf(next, w.Request.Confidences[i])
				if math.IsNaN(risk.ES) { // the tail has no mean
					risk.ES = math.Inf(1)
				}
				figures = append(figures, risk.VaR, risk.ES)
			}
		}
	}
	var out wire.Writer
	out.Floats(figures)
	return out.Bytes()
}

func (w *Fit) addBands(result *Estimates, parts [][]byte) {
	if w.Bootstrap == 0 || result.Performance == nil {
		return
	}
	draws := make([][]float64, 2*len(w.Request.Confidences))
	for _, part := range parts {
		for i, x := range wire.NewReader(part).Floats() {
			draws[i%len(draws)] = append(draws[i%len(draws)], x)
		}
	}
	warn := func(format string, args ...any) {
		result.Warnings = fault.Attribute(result.Warnings, w.name(), fault.Warn("incomplete-band", format, args...))
	}
	if failed := w.Bootstrap - len(draws[0]); float64(failed) > mostFailedRefits*float64(w.Bootstrap) {
		warn("The model could not be fitted to %d of the %d resampled histories, so there is no band.", failed, w.Bootstrap)
		return
	} else if failed > 0 {
		warn("The band leaves out %d of the %d resampled histories, to which the model could not be fitted.", failed, w.Bootstrap)
	}
	for i := range result.Rows {
		ofVaR, ofES := diagnose.Percentiles(draws[2*i]), diagnose.Percentiles(draws[2*i+1])
		result.Rows[i].VaRBand = []float64{ofVaR.Low, ofVaR.High}
		if numeric.Finite(ofES.High) {
			result.Rows[i].ESBand = []float64{ofES.Low, ofES.High}
		} else {
			warn("Many refits have a tail too heavy for ES to exist, so ES has no band.")
		}
	}
}
