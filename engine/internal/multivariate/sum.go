package multivariate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/dependence"
	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

// mostKurtosis is the highest excess kurtosis of a symmetric Gram-Charlier density.
const mostKurtosis = 4

// components describes residuals as restore(R^½·X), for independent Gram-Charlier variables X.
type components struct {
	restore affine
	root    linear.Matrix // of the constant correlation
	laws    []law.Hermite
	d4      []float64
	// heavier and lighter count the components whose kurtosis was clipped.
	heavier, lighter int
	tables           func() []*law.Lookup
}

func newSum(f *Fits) fitter {
	var kept estimate[*components]
	return f.stepwise(func(fitted *fit, l *correlation) error {
		c, _ := kept.refitted(f, func() (*components, error) { return f.separate(fitted.z, l), nil })
		rootOf := func(r linear.Matrix) linear.Matrix {
			if l.dcc == nil {
				return c.root
			}
			return linear.Eigen(r).Power(0.5)
		}
		root, ahead := rootOf(l.tomorrow), fitted.ahead().after(c.restore)
		fitted.hold = func(weights []float64) (holding, error) {
			loadings := root.Combine(ahead.loadings(weights))
			sum := law.HermiteSum(c.laws, loadings)
			held := ahead.hold(weights, sum, func(confidence float64) (ofVaR, ofES []float64) {
				ofVaR, ofES = sumSlopes(sum, c.d4, loadings, confidence)
				return root.Apply(ofVaR), root.Apply(ofES)
			})
			held.warnings = warnings{fitted.kurtosisWarning(weights, func() float64 {
				hermite, _ := sum.Base.(law.Hermite)
				return 24 * hermite.D(4)
			})}
			return held, nil
		}
		fitted.shocks = l.shocks(func(r linear.Matrix) dependence.Shocks { return c.shocks(rootOf(r)) })
		fitted.assetParams = func(i int) []model.Param { return model.HermiteParams(c.laws[i], 4) }
		fitted.warnings = append(fitted.warnings, model.HermiteWarnings(c.constraint()))
		return nil
	})
}

// separate whitens the re-standardised residuals by the symmetric root, and takes each component's kurtosis.
func (f *Fits) separate(residuals linear.Matrix, l *correlation) *components {
	n := len(residuals)
	c := &components{restore: affine{make([]float64, n), make([]float64, n)}}
	z := make(linear.Matrix, n)
	for i, row := range residuals {
		z[i], c.restore.means[i], c.restore.scales[i] = numeric.Standardise(row)
	}
	spectrum := linear.Eigen(l.mean)
	c.root = spectrum.Power(0.5)
	if l.daily() {
		whitenDaily(z, residuals, l.dcc)
	} else {
		z = linear.Product(spectrum.Power(-0.5), z)
	}
	for _, row := range z {
		kurtosis := excessKurtosis(row)
		if kurtosis > mostKurtosis {
			c.heavier++
		} else if kurtosis < 0 {
			c.lighter++
		}
		d4 := min(max(kurtosis, 0), mostKurtosis) / 24
		c.d4, c.laws = append(c.d4, d4), append(c.laws, law.NewHermite([]float64{4: d4}))
	}
	c.tables = sync.OnceValue(func() (tables []*law.Lookup) {
		for _, component := range c.laws {
			tables = append(tables, f.lookup(component))
		}
		return tables
	})
	return c
}

// whitenDaily multiplies each day of z by the inverse root of that day's correlation.
func whitenDaily(z, residuals linear.Matrix, dcc *dependence.DCC) {
	day := make([]float64, len(z))
	dcc.Walk(residuals, func(t int, q linear.Matrix) {
		for i, row := range z {
			day[i] = row[t]
		}
		spectrum := linear.Eigen(linear.UnitDiagonal(linear.Mirror(q.Clone())))
		along := spectrum.Vectors.Apply(day)
		for k, value := range spectrum.Values {
			along[k] /= math.Sqrt(value)
		}
		for i, x := range spectrum.Vectors.Combine(along) {
			z[i][t] = x
		}
	})
}

// kurtosisWarning compares a law's excess kurtosis with that of the portfolio's past shocks. A model that
// takes the assets' tails one at a time averages them away, where real assets have their wild days together.
func (p *panel) kurtosisWarning(weights []float64, ofLaw func() float64) warner {
	return func(float64) []fault.Warning {
		modelled, seen := ofLaw(), excessKurtosis(p.z.Combine(p.ahead().loadings(weights)))
		if chance := 3 * math.Sqrt(24/float64(p.z.Columns())); seen < 2*modelled+chance {
			return nil
		}
		return []fault.Warning{fault.Warn("thin-model", "The portfolio's past shocks have an excess kurtosis of %.1f, and this model gives it "+
			"only %.1f: it averages the holdings' fat tails away, and may understate the loss. Compare mv-t and snp.", seen, modelled)}
	}
}

func excessKurtosis(xs []float64) float64 {
	mean, deviation := numeric.MeanDeviation(xs)
	fourth := 0.0
	for _, x := range xs {
		square := (x - mean) * (x - mean)
		fourth += square * square
	}
	return fourth/(float64(len(xs))*math.Pow(deviation, 4)) - 3
}

func (c *components) constraint() string {
	switch {
	case c.heavier > 0:
		return fmt.Sprintf("In %d of the %d components the tails are fatter than a Gram-Charlier density can hold, "+
			"so their excess kurtosis was cut to 4. The far tail may be understated: compare evt.", c.heavier, len(c.laws))
	case c.lighter > 0:
		return fmt.Sprintf("In %d of the %d components the tails are thinner than a normal's, so the normal is used for them.",
			c.lighter, len(c.laws))
	default:
		return ""
	}
}

func (c *components) shocks(root linear.Matrix) dependence.Shocks {
	mix := dependence.MixedShocks(root, c.tables())
	return func(rng *rand.Rand, block *dependence.Block) {
		mix(rng, block)
		for i, row := range block.Draws {
			mean, deviation := c.restore.means[i], c.restore.scales[i]
			for path, x := range row {
				row[path] = mean + deviation*x
			}
		}
	}
}

// sumSlopes returns the derivatives of VaR and ES in each loading l. A figure is ‖l‖·g(c), where the law's series
// is Π(1 + cⱼt⁴) with cⱼ = d₄ⱼuⱼ⁴ and u = l/‖l‖. So its slope is uⱼ(g − 4Σcₖgₖ) + 4d₄ⱼuⱼ³gⱼ, writing gⱼ for ∂g/∂cⱼ.
func sumSlopes(sum law.Scaled, d4, loadings []float64, confidence float64) (ofVaR, ofES []float64) {
	const mostPowers = 40 // of t⁴; later terms are under 1e-15 for any loadings
	risk := law.RiskOf(sum.Base, confidence)
	u, c := linear.Scaled(loadings, 1/sum.Scale), make([]float64, len(d4))
	for j := range c {
		c[j] = d4[j] * u[j] * u[j] * u[j] * u[j]
	}
	// A term t⁴ᵏ⁺⁴ moves the CDF at x by −φ·He₄ₖ₊₃ and the shortfall by φ·He₄ₖ₊₂.
	x, bell := -risk.VaR, law.Normal{}.Density(risk.VaR)
	var toVaR, toES []float64
	before, he := 1.0, x
	for s := 2; s < 4*min(len(c), mostPowers); s++ {
		if before, he = he, x*he-float64(s-1)*before; s%4 == 3 {
			toVaR, toES = append(toVaR, -bell*he/sum.Base.Density(x)), append(toES, bell*before/(1-confidence))
		}
	}
	slopes := func(g float64, effects []float64) []float64 {
		inC := leaveOneOut(c, effects)
		rest := g - 4*linear.Dot(c, inC)
		for j := range inC {
			inC[j] = u[j] * (rest + 4*d4[j]*u[j]*u[j]*inC[j])
		}
		return inC
	}
	return slopes(risk.VaR, toVaR), slopes(risk.ES, toES)
}

// leaveOneOut returns, for each j, Σₖ effects[k]·(the coefficient of sᵏ in the product of 1 + cᵢs over i ≠ j).
// Dividing one factor out of the whole product would be unstable, so it joins the factors before j to those after.
func leaveOneOut(c, effects []float64) []float64 {
	after := linear.New(len(c), len(effects))
	copy(after[len(c)-1], effects)
	for j := len(c) - 1; j > 0; j-- {
		copy(after[j-1], after[j])
		linear.AddScaled(after[j-1][:len(effects)-1], c[j], after[j][1:])
	}
	before, sums := make([]float64, len(effects)), make([]float64, len(c))
	before[0] = 1
	for j := range c {
		sums[j] = linear.Dot(before, after[j])
		linear.AddScaled(before[1:], c[j], slices.Clone(before))
	}
	return sums
}
