package multivariate

import (
	"cmp"
	"math/rand/v2"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
)

// ranking is what the copulas share.
type ranking struct {
	scores       estimate[linear.Matrix]
	gaussian     estimate[dependence.Copula]
	tables       estimate[func() []*law.Lookup]
	correlations correlationFitter
}

// copulaFitter fits a copula to normal scores, given their Gaussian one.
type copulaFitter func(scores linear.Matrix, gaussian dependence.Copula) (dependence.Copula, error)

func newGaussianCopula(f *Fits) fitter {
	return f.copula(0, func(_ linear.Matrix, gaussian dependence.Copula) (dependence.Copula, error) { return gaussian, nil })
}

func newStudentCopula(f *Fits) fitter {
	nu := 8.0
	return f.copula(1, func(scores linear.Matrix, gaussian dependence.Copula) (dependence.Copula, error) {
		c := dependence.FitStudent(scores, gaussian, nu)
		nu = c.Nu
		return c, nil
	})
}

func newGramCharlierCopula(f *Fits) fitter {
	var fitter dependence.GramCharlierFitter
	return f.copula(2*len(f.names), func(scores linear.Matrix, gaussian dependence.Copula) (dependence.Copula, error) {
		c, converged := fitter.Fit(scores, gaussian)
		if !converged {
			return c, failure("The fit of the Gram-Charlier copula did not converge. Use copula-t.")
		}
		return c, nil
	})
}

// copula returns the fitter of a copula with that many parameters beyond its correlations.
func (f *Fits) copula(extra int, fitCopula copulaFitter) fitter {
	var kept estimate[*dependence.Copula]
	return func() (*fit, error) {
		p, err := f.marginal.ofWindow(f, func() (*panel, error) { return f.panelOf(f.spec.Marginal) })
		if err != nil {
			return nil, err
		}
		scores := func() linear.Matrix {
			scores, _ := f.ranks.scores.ofWindow(f, func() (linear.Matrix, error) { return dependence.Scores(p.z), nil })
			return scores
		}
		gaussian, _ := f.ranks.gaussian.refitted(f, func() (dependence.Copula, error) { return dependence.FitGaussian(scores()), nil })
		c, stale := kept.refitted(f, func() (*dependence.Copula, error) {
			c, err := fitCopula(scores(), gaussian)
			return &c, err
		})
		if !kept.known {
			return nil, stale
		}
		l := &correlation{mean: c.R, tomorrow: c.R, repaired: c.Repaired}
		if f.spec.Dynamic {
			if l, err = f.ranks.correlations.of(f, scores()); err != nil {
				return nil, err
			}
		}
		fitted := f.newCopulaFit(p, l, c)
		fitted.failure = cmp.Or(fitted.failure, stale)
		fitted.describe = func(r *Report) { f.describeCopula(r, c, scores(), gaussian.LogLikelihood, extra) }
		return fitted, nil
	}
}

func (f *Fits) newCopulaFit(p *panel, l *correlation, c *dependence.Copula) *fit {
	fitted := f.newFit(p, l)
	fitted.sources = p.laws
	fitted.warnings = append(fitted.warnings, f.marginWarnings(p.model))
	if l.dcc == nil && p.stale == nil {
		fitted.drawnAs = c
	}
	switch {
	case c.Nu > 0:
		fitted.addNu(c.Nu)
	case c.Margins != nil:
		f.addMargins(fitted, c.Shape, "copula", 3, 4)
	}
	if c.Bound && c.Nu == 0 {
		fitted.warnings = append(fitted.warnings, always(fault.Warn(boundaryFit,
			"The Gram-Charlier copula rests on a bound: its density must stay positive, which under strong correlation "+
				"leaves it at or near the Gaussian copula.")))
	}
	tables, _ := f.ranks.tables.refitted(f, func() (func() []*law.Lookup, error) {
		return sync.OnceValue(func() (tables []*law.Lookup) {
			for _, margin := range p.laws {
				tables = append(tables, f.lookup(margin))
			}
			return tables
		}), nil
	})
	fitted.shocks = l.shocks(func(r linear.Matrix) dependence.Shocks {
		shape := c.Shape
		shape.R = r
		return withMargins(shape.Scores(), tables())
	})
	return fitted
}

func withMargins(scores dependence.Shocks, margins []*law.Lookup) dependence.Shocks {
	return func(rng *rand.Rand, block *dependence.Block) {
		scores(rng, block)
		for i, row := range block.Draws {
			margins[i].AtScores(row)
		}
	}
}
