// Package market holds the risk factors: their history, their levels on a day, and their moves from there.
// It knows nothing of positions.
package market

import (
	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// Class is a kind of risk.
type Class string

// The classes. A volatility is a series in points that moves options' volatilities.
const (
	Price        Class = "price"
	ExchangeRate Class = "exchange-rate"
	InterestRate Class = "interest-rate"
	Volatility   Class = "volatility"
)

// Need is a series that is wanted as a factor of some class.
type Need struct {
	Name  string
	Class Class
}

// Factor is a series that moves what is held.
type Factor struct {
	Name string
	// Kind is what its series holds, as package table has it.
	Kind  string
	Class Class
	// Changes are simple returns where Growth is Compound, and otherwise the moves themselves.
	Changes []float64
	Growth  Growth
	// Logs, if set, are the log changes that filtered scenarios are made of in their place.
	Logs []float64
	// Levels has one more entry than Changes; nil where only the changes count.
	Levels []float64
	// Spot is today's level; NaN where there is none, and a return is then its own move.
	Spot float64
	// Late is set where its series begins after the history does.
	Late *Late
}

// History is some factors on the dates that they all have.
type History struct {
	Factors []Factor
	// Dates are the days that the changes end on; nil for undated data.
	Dates []string
	Step  string
	// Open says which days of the week a daily history has, from Sunday; none where that does not count.
	Open [7]bool
}

// Len is the number of changes.
func (h *History) Len() int { return len(h.Factors[0].Changes) }

// Date is the day that a change ends on; empty for undated data.
func (h *History) Date(change int) string {
	if h.Dates == nil {
		return ""
	}
	return h.Dates[change]
}

// End is the last date.
func (h *History) End() string { return h.Date(h.Len() - 1) }

// Names lists the factors.
func (h *History) Names() (names []string) {
	for _, f := range h.Factors {
		names = append(names, f.Name)
	}
	return names
}

// Window returns the changes [from, to), a row for each factor. The caller must not change them.
func (h *History) Window(from, to int) linear.Matrix {
	changes := make(linear.Matrix, len(h.Factors))
	for i := range changes {
		changes[i] = h.Factors[i].Changes[from:to]
	}
	return changes
}

// Growth says how the changes of successive periods combine.
type Growth float64

// Log and absolute changes add. Simple returns compound, as Π(1 + r) − 1; a short holds
// the negated returns r of an asset that compounds, and so earns 1 − Π(1 − r). In general a weight w in one
// asset has the growth 1/w.
const (
	Additive      Growth = 0
	Compound      Growth = 1
	CompoundShort Growth = -1
)

// GrowthOf is that of changes taken by a method of package table.
func GrowthOf(method string) Growth {
	if method == table.Simple {
		return Compound
	}
	return Additive
}

// Add returns the total after one more change. A price that reaches zero stays there.
func (g Growth) Add(total, change float64) float64 {
	side := float64(g)
	if total += change + side*total*change; side*total < -1 {
		return -1 / side
	}
	return total
}

// Total combines the changes of successive periods.
func (g Growth) Total(changes []float64) float64 {
	total := changes[0]
	for _, change := range changes[1:] {
		total = g.Add(total, change)
	}
	return total
}
