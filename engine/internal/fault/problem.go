package fault

// Problem is one thing that keeps some positions from being modelled.
type Problem struct {
	// Kind is no-history, no-rate, no-curve or bad-terms.
	Kind string `json:"kind"`
	// Currency is the one that lacks an exchange rate or a yield curve.
	Currency string `json:"currency,omitempty"`
	// Summary says it in one line.
	Summary string `json:"summary"`
	// Share is the positions' share of the gross value, where that is known.
	Share *float64 `json:"share,omitempty"`
	// Positions are those concerned.
	Positions []ProblemPosition `json:"positions"`
}

// ProblemPosition is a position that cannot be modelled.
type ProblemPosition struct {
	// Line is its place in the book, from 1.
	Line int `json:"line"`
	// Label describes it in a few words.
	Label string `json:"label"`
	// Message says what is wrong with it.
	Message string `json:"message"`
	// Parts cut the message up, where it names request fields.
	Parts []Part `json:"parts,omitempty"`
	// Series is the name that the data lacks.
	Series string `json:"series,omitempty"`
	// Nearest is the series of the data that is most like it.
	Nearest string `json:"nearest,omitempty"`
	// Doubtful marks one that matches Nearest but for an exchange's suffix, and disagrees with it in price or currency.
	Doubtful bool `json:"doubtful,omitempty"`
}
