// Package stress reprices what is held under stated moves of its factors: replays of the past, and shocks.
package stress

import "github.com/tailgauge/tailgauge/engine/internal/wire"

// Scenario is a replay, some shocks, or a reverse test. One with only the name of a crisis replays that crisis.
type Scenario struct {
	// Name labels its row.
	Name string `json:"name"`
	// From is the day on whose levels a replay starts.
	From string `json:"from,omitempty"`
	// To is the day on whose levels it ends.
	To string `json:"to,omitempty"`
	// Shocks move series of the data: by a fraction, or by points for a rate.
	Shocks map[string]float64 `json:"shocks,omitempty"`
	// Curves move every tenor that is held of a currency's yield curve, in points; "*" stands for all curves.
	Curves map[string]float64 `json:"curves,omitempty"`
	// Others says what the other factors do: predicted (default) by regression on the shocked ones, or unchanged.
	Others string `json:"others,omitempty"`
	// Volatility is the relative move of every assumed volatility, in place of the one that follows from the prices.
	Volatility *float64 `json:"volatility,omitempty"`
	// Reverse names a series, whose move is then sought: the smallest fall, or else rise, that loses Loss.
	Reverse string `json:"reverse,omitempty"`
	// Loss is the amount for a reverse test, in the unit of the profits.
	Loss float64 `json:"loss,omitempty"`
}

// Row is what one scenario does to the holdings.
type Row struct {
	// Name is the scenario's.
	Name string `json:"name"`
	// Label is its name for people.
	Label string `json:"label"`
	// Kind is crisis, stretch or tail for those that Tailgauge proposes; otherwise replay, shock or reverse.
	Kind string `json:"kind"`
	// From is the day on which a replay starts.
	From string `json:"from,omitempty"`
	// To is the day on which it ends.
	To string `json:"to,omitempty"`
	// Profit is negative for a loss.
	Profit *float64 `json:"profit"`
	// Share is the profit as a fraction of the value, where there is one.
	Share *float64 `json:"share,omitempty"`
	// Reason says why the profit is null.
	Reason string `json:"reason,omitempty"`
	// Approximate marks a crisis that is stood in for by its stock and yield moves.
	Approximate bool `json:"approximate,omitempty"`
	// Proxied names the factors that follow a proxy here, for lack of their own history.
	Proxied []string `json:"proxied,omitempty"`
	// Contributions are the holdings' parts of the profit.
	Contributions wire.Vector `json:"contributions,omitempty"`
	// Moves gives each factor's, and each shocked series': a fraction, or points where Factors says so.
	Moves map[string]float64 `json:"moves,omitempty"`
	Detail
}

// Detail is what a row also has where there are at most 100.
type Detail struct {
	// Explained gives each predicted factor the share of its variance that the shocked series explain.
	Explained map[string]float64 `json:"explained,omitempty"`
	// Volatilities gives each underlying's assumed relative move of a 30-day volatility.
	Volatilities map[string]float64 `json:"volatilities,omitempty"`
	// Classes give the profit when only one class of factor moves, and under interaction what is left.
	Classes []Part `json:"classes,omitempty"`
	// Groups give the profit of each group under groupBy, the worst first.
	Groups []Part `json:"groups,omitempty"`
	// Path is a replay's profit from day to day.
	Path *Path `json:"path,omitempty"`
}

// Part is a share of a scenario's profit.
type Part struct {
	// Name is the class's or the group's.
	Name string `json:"name"`
	// Profit is negative for a loss.
	Profit float64 `json:"profit"`
}

// Path is the profit of a replay that ends on each of its days.
type Path struct {
	// Dates start with the replay's first.
	Dates []string `json:"dates"`
	// Profits start at zero.
	Profits wire.Vector `json:"profits"`
	// Lowest is the least of them.
	Lowest float64 `json:"lowest"`
	// LowestOn is its date.
	LowestOn string `json:"lowestOn"`
}

// Holding is one of the things that a row's contributions belong to.
type Holding struct {
	// Label is a position's, or a series' name.
	Label string `json:"label"`
	// Line is a position's place in the request's book, from 1.
	Line int `json:"line,omitempty"`
	// Value is its worth, where that is known.
	Value *float64 `json:"value,omitempty"`
}

// Factor is a series that a scenario moves.
type Factor struct {
	// Name is the series'.
	Name string `json:"name"`
	// Class is price, exchange-rate, interest-rate or volatility.
	Class string `json:"class"`
	// InPoints says that its moves are differences, and not fractions.
	InPoints bool `json:"inPoints,omitempty"`
	// Held is false for a series that is only shocked.
	Held bool `json:"held"`
	// Curve is the currency of the yield curve that it is a point of; "*" where no currency is named.
	Curve string `json:"curve,omitempty"`
}
