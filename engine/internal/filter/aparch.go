package filter

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// aparch is the model of Ding, Granger and Engle:
//
//	σᵟ′ = ω + α(|ε| − γε)ᵟ + βσᵟ,   σ₁ᵟ = ω + α·mean((|ε| − γε)ᵟ) + β·mean(ε²)^(δ/2)
//
// Stock indices often have γ = 1, where the likelihood is not smooth in γ. So the news is written as in GJR,
// (α + γ·[ε < 0])|ε|ᵟ, and only the published α and γ are those above. Times E|z|ᵟ, these break GJR's stick.
type aparch struct{ fatTails bool }

func (aparch) limits() []limit {
	return []limit{
		omegaLimit, stickLimit(Alpha, "gains add no volatility"), stickLimit(Gamma, "losses add no volatility"), betaLimit,
		{Delta, 0.5, 4, "delta = 0.5", "delta = 4"},
	}
}

// moment is E|z|ᵟ, under the symmetric t where the tails are fat. It is NaN from δ = ν on, which turns a search back.
func (a aparch) moment(p *Params) float64 {
	delta, nu := p[Delta], p[Nu]
	normal := math.Exp2(delta/2) * math.Gamma((delta+1)/2) / math.SqrtPi
	if !a.fatTails {
		return normal
	}
	if delta >= nu {
		return math.NaN()
	}
	return normal * math.Pow(nu/2-1, delta/2) * (math.Gamma((nu-delta)/2) / math.Gamma(nu/2))
}

func (a aparch) params(p *Params) {
	gjr{}.params(p)
	moment := a.moment(p)
	p[Alpha], p[Gamma] = p[Alpha]/moment, p[Gamma]/moment
}

func (a aparch) coordinates(p *Params) {
	moment := a.moment(p)
	p[Alpha], p[Gamma] = p[Alpha]*moment, p[Gamma]*moment
	gjr{}.coordinates(p)
}

func (a aparch) chain(c, p, slopes *Params) {
	delta, nu := p[Delta], p[Nu]
	byLogMoment := -slopes[Alpha]*p[Alpha] - slopes[Gamma]*p[Gamma]
	slopes[Delta] += byLogMoment * (math.Ln2 + mathext.Digamma((delta+1)/2)) / 2
	if a.fatTails && delta < nu {
		rest := mathext.Digamma((nu - delta) / 2)
		slopes[Delta] += byLogMoment * (math.Log(nu/2-1) - rest) / 2
		slopes[Nu] += byLogMoment * (delta/(nu-2) + rest - mathext.Digamma(nu/2)) / 2
	}
	moment := a.moment(p)
	slopes[Alpha], slopes[Gamma] = slopes[Alpha]/moment, slopes[Gamma]/moment
	gjr{}.chain(c, p, slopes)
}

func (a aparch) start(p Params, alpha, beta float64) Params {
	p = quadratic{}.start(p, alpha, beta)
	p[Delta] = 1.5
	p[Alpha] /= a.moment(&p)
	return p
}

func (a aparch) reaction(p Params) float64 { return quadratic{}.reaction(p) * a.moment(&p) }

func (aparch) scaledOmega(p Params, scale float64) float64 {
	return p[Omega] * math.Pow(scale, p[Delta])
}

func (aparch) published(p Params) Params {
	gain, loss := math.Pow(p[Alpha], 1/p[Delta]), math.Pow(p[Alpha]+p[Gamma], 1/p[Delta])
	p[Alpha], p[Gamma] = math.Pow((loss+gain)/2, p[Delta]), 0
	if loss != gain {
		p[Gamma] = (loss - gain) / (loss + gain)
	}
	return p
}

// raise writes each x to a power, by way of the logarithms, which take the place of the xs.
func raise(powers, xs []float64, power float64) {
	vector.Logs(xs)
	copy(powers, xs)
	linear.Scale(powers, power)
	vector.Exps(powers)
}

// weight is that of |ε|ᵟ in the news.
func weight(alpha, gamma, e float64) float64 { return alpha + gamma*(0.5-math.Copysign(0.5, e)) }

// powerRows are log|ε| and |ε|ᵟ, and log σᵟ and σᵟ.
func powerRows(t *trace) (logSizes, sizes, logLevels, levels []float64) {
	return t.row(0, 4), t.row(1, 4), t.row(2, 4), t.row(3, 4)
}

// kink returns the |ε| under which |ε|ᵟ is rounded, and its power. From δ = 2 on it is smooth as it is.
func kink(t *trace) (width, height float64) {
	if width = t.rounding * t.meanSize; t.params[Delta] >= 2 {
		return 0, 0
	}
	return width, math.Pow(width, t.params[Delta])
}

func (aparch) run(t *trace) float64 {
	p := &t.params
	omega, alpha, gamma, beta, delta := p[Omega], p[Alpha], p[Gamma], p[Beta], p[Delta]
	logSizes, sizes, logLevels, levels := powerRows(t)
	for day, e := range t.shocks {
		logSizes[day] = math.Abs(e)
	}
	raise(sizes, logSizes, delta)
	width, height := kink(t)
	total := 0.0
	for day, e := range t.shocks {
		if math.Abs(e) < width {
			share, _ := rounded(math.Abs(e)/width, delta)
			sizes[day] = height * share
		}
		levels[day] = weight(alpha, gamma, e) * sizes[day]
		total += levels[day]
	}
	level := omega + total/float64(len(levels)) + beta*math.Pow(t.meanSquare, delta/2)
	for day, news := range levels {
		levels[day], level = level, omega+news+beta*level
	}
	copy(logLevels, levels)
	raise(t.variances, logLevels, 2/delta)
	return math.Pow(level, 2/delta)
}

func (aparch) back(t *trace, slopes *Params) {
	p, n := &t.params, float64(len(t.shocks))
	alpha, gamma, beta, delta := p[Alpha], p[Gamma], p[Beta], p[Delta]
	logSizes, sizes, logLevels, levels := powerRows(t)
	var later, byOmega, byAlpha, byGamma, byBeta, byDelta float64 // later is the slope in the next day's σᵟ
	byNews := t.byVariance
	for day := len(levels) - 1; day >= 0; day-- {
		byLog := t.byVariance[day] * t.variances[day] * (2 / delta)
		byOmega, byBeta, byDelta = byOmega+later, byBeta+later*levels[day], byDelta-byLog*logLevels[day]
		byNews[day], later = later, byLog/levels[day]+beta*later
	}
	viaFirst := later * math.Pow(t.meanSquare, delta/2)
	byDelta = byDelta/delta + viaFirst*beta*math.Log(t.meanSquare)/2
	linear.AddScaled(t.byShock, viaFirst*beta*delta/(t.meanSquare*n), t.shocks)
	width, height := kink(t)
	for day, e := range t.shocks {
		slope := byNews[day] + later/n
		byAlpha, byGamma = byAlpha+slope*sizes[day], byGamma+slope*sizes[day]*weight(0, 1, e)
		slope *= weight(alpha, gamma, e)
		switch {
		case math.Abs(e) < width:
			u := math.Abs(e) / width
			_, rise := rounded(u, delta)
			t.byShock[day] += slope * math.Copysign(height/width*rise, e)
			byDelta += slope * (sizes[day]*math.Log(width) + height*u*u*(u-1))
		case e != 0:
			t.byShock[day] += slope * delta * sizes[day] / e
			byDelta += slope * sizes[day] * logSizes[day]
		}
	}
	slopes[Omega], slopes[Alpha], slopes[Gamma], slopes[Beta], slopes[Delta] = byOmega+later, byAlpha, byGamma, byBeta+viaFirst, byDelta
}

func (aparch) step(p *Params, variances, z, sizes []float64) {
	omega, alpha, gamma, beta, delta := p[Omega], p[Alpha], p[Gamma], p[Beta], p[Delta]
	z, sizes = z[:len(variances)], sizes[:len(variances)]
	for path, z := range z {
		sizes[path] = math.Abs(z)
	}
	raise(sizes, sizes, delta)
	raise(variances, variances, delta/2)
	for path, z := range z {
		variances[path] = omega + (weight(alpha, gamma, z)*sizes[path]+beta)*variances[path]
	}
	raise(variances, variances, 2/delta)
}
