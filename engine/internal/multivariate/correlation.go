package multivariate

import (
	"cmp"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
)

// correlation is the correlation of a sample, constant or dynamic.
type correlation struct {
	// mean is the constant correlation, and tomorrow that of the period ahead.
	mean, tomorrow linear.Matrix
	repaired       bool
	// dcc is nil for a constant correlation; next is its Q for the period ahead.
	dcc   *dependence.DCC
	next  linear.Matrix
	stale error
}

// correlationFitter estimates the correlation of one sample, window after window.
type correlationFitter struct {
	fitter  dependence.DCCFitter
	fitted  estimate[correlation]
	current estimate[*correlation]
}

func (k *correlationFitter) of(f *Fits, z linear.Matrix) (*correlation, error) {
	return k.current.ofWindow(f, func() (*correlation, error) {
		l, err := k.fitted.refitted(f, func() (correlation, error) { return k.fit(z, f.spec.Dynamic) })
		if !k.fitted.known {
			return nil, err
		}
		if l.stale, l.tomorrow = err, l.mean; l.dcc != nil {
			l.next = l.dcc.Next(z)
			l.tomorrow = l.dcc.Ahead(l.next, 0)
		}
		return &l, nil
	})
}

func (k *correlationFitter) fit(z linear.Matrix, dynamic bool) (l correlation, err error) {
	l.mean, l.repaired = linear.Repair(linear.Correlation(z))
	if dynamic {
		dcc, converged := k.fitter.Fit(z, l.mean, l.repaired)
		if l.dcc = &dcc; !converged {
			return l, failure("The fit of the dynamic correlation did not converge. Use a constant correlation.")
		}
	}
	return l, nil
}

// daily reports whether estimates measure each day against its own correlation, as they do where that is affordable.
func (l *correlation) daily() bool {
	return l.dcc != nil && len(l.mean) <= dependence.MostFullAssets && !l.repaired
}

func (l *correlation) spread(z linear.Matrix) dependence.Spread {
	if l.daily() {
		return l.dcc.Spread(z)
	}
	return dependence.NewSpread(z, l.mean, l.repaired)
}

// shocks returns the draws for each day ahead, given those for a correlation matrix.
func (l *correlation) shocks(of func(r linear.Matrix) dependence.Shocks) func(day int) dependence.Shocks {
	var days []dependence.Shocks
	return func(day int) dependence.Shocks {
		if days == nil {
			days = append(days, of(l.tomorrow))
		}
		for l.dcc != nil && len(days) <= day {
			days = append(days, of(l.dcc.Ahead(l.next, len(days))))
		}
		return days[min(day, len(days)-1)]
	}
}

// newFit starts the fit of a model with what the filters and the correlation give it.
func (f *Fits) newFit(p *panel, l *correlation) *fit {
	fitted := &fit{panel: p, correlation: l.tomorrow, failure: cmp.Or(p.stale, l.stale)}
	fitted.warnings = warnings{f.filterWarnings(p)}
	if len(l.mean) == 2 {
		fitted.params = append(fitted.params, model.Param{Name: "rho", Value: l.mean[0][1]})
	}
	if l.repaired {
		fitted.warnings = append(fitted.warnings, f.repairWarning(l.mean))
	}
	if l.dcc != nil {
		fitted.params = append(fitted.params, model.Param{Name: "dccAlpha", Value: l.dcc.A}, model.Param{Name: "dccBeta", Value: l.dcc.B})
		if l.dcc.OnBound() {
			fitted.warnings = append(fitted.warnings, always(fault.Warn(boundaryFit,
				"The dynamic correlation rests on a bound. With dccAlpha at 0 the data show no movement in it, and it is constant.")))
		}
	}
	return fitted
}

// stepwise returns the fitter of a model that builds on the Gaussian filters and their link.
func (f *Fits) stepwise(finish func(*fit, *correlation) error) fitter {
	return func() (*fit, error) {
		p, err := f.gaussianPanel()
		if err != nil {
			return nil, err
		}
		l, err := f.correlations.of(f, p.z)
		if err != nil {
			return nil, err
		}
		fitted := f.newFit(p, l)
		return fitted, finish(fitted, l)
	}
}
