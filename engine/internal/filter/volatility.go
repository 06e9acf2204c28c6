package filter

import "slices"

// The volatility models.
const (
	ConstantVolatility = "constant"
	EWMA               = "ewma"
	GARCH              = "garch"
	GJR                = "gjr"
	EGARCH             = "egarch"
	APARCH             = "aparch"
)

// Model is a row of the registry of volatility models.
type Model struct {
	Name string
	// Label starts the name of a model that is filtered by it, and Words names it within a sentence.
	Label, Words string
	// Simpler names a model that it contains, one step down; empty for none.
	Simpler string
	// Slowdown is roughly how many times as long as GARCH's its fits take.
	Slowdown float64

	// reacts marks a model whose response to news is fitted, and so may have several maxima.
	reacts bool
	// kinked marks one whose slope in a shock jumps at zero.
	kinked bool
	of     func(Spec) volatility
}

// Models is the registry.
var Models = []Model{
	{Name: ConstantVolatility, Words: "constant volatility", Slowdown: 1, of: func(Spec) volatility { return constant{} }},
	{Name: EWMA, Label: "EWMA", Slowdown: 1, of: func(s Spec) volatility { return ewma{decay: s.Decay} }},
	{
		Name: GARCH, Label: "GARCH", Words: "symmetric GARCH volatility", Simpler: ConstantVolatility, Slowdown: 1,
		reacts: true, of: func(Spec) volatility { return garch{} },
	},
	{
		Name: GJR, Label: "GJR-GARCH", Words: "GJR volatility, whose power is 2", Simpler: GARCH, Slowdown: 1,
		reacts: true, of: func(Spec) volatility { return gjr{} },
	},
	{
		Name: EGARCH, Label: "EGARCH", Simpler: ConstantVolatility, Slowdown: 8,
		reacts: true, kinked: true, of: func(Spec) volatility { return egarch{} },
	},
	{
		Name: APARCH, Label: "APARCH", Simpler: GJR, Slowdown: 8,
		reacts: true, kinked: true, of: func(s Spec) volatility { return aparch{fatTails: s.Shock != Gaussian} },
	},
}

// Volatilities lists the names of the models.
func Volatilities() (names []string) {
	for _, m := range Models {
		names = append(names, m.Name)
	}
	return names
}

// Model returns the row of the volatility model, which must be a known one.
func (s Spec) Model() *Model {
	return &Models[slices.IndexFunc(Models, func(m Model) bool { return m.Name == s.Volatility })]
}

func (s Spec) volatility() volatility { return s.Model().of(s) }

// volatility is what a model has to give. Bounds and starts are for a series of unit variance.
type volatility interface {
	// run fills in a trace's variances from its shocks, and returns that of the day after.
	run(t *trace) float64
	// back follows run. It carries the slopes in the variances to the shocks, and sets those in its parameters.
	back(t *trace, slopes *Params)
	// step moves each of some paths' variances on by a day, given its z. It may write in room, which is as long.
	step(p *Params, variances, z, room []float64)

	// limits lists what is estimated, with the bounds of each coordinate. The coordinate of ω is ω.
	limits() []limit
	// params turns its coordinates into its parameters, in place, and coordinates does the reverse.
	params(p *Params)
	coordinates(p *Params)
	// chain turns slopes in the parameters p into slopes in their coordinates c.
	chain(c, p, slopes *Params)

	// start returns p with the model's own nearest to a GARCH that has this α and β.
	start(p Params, alpha, beta float64) Params
	// reaction is that α again, roughly.
	reaction(p Params) float64
	// scaledOmega is ω for the series times scale. Its other parameters have no units.
	scaledOmega(p Params, scale float64) float64
	published(p Params) Params
}
