package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	// leastCommon is the number of common days that a slope needs.
	leastCommon = 30
	// mostCompared is the number of the newest days by which a proxy is picked.
	mostCompared = 1000
)

// Late is how a factor is filled in before its series begins.
type Late struct {
	Proxy string
	// Missing counts the changes before it begins.
	Missing int
	// Beta is its slope on the proxy, over Common days of the window that was last filled.
	Beta   float64
	Common int

	changes []float64 // the proxy's
}

// Filling says which series may begin after the others: those with a proxy, and with Backfill any of the Eligible.
type Filling struct {
	Proxies  map[string]string
	Eligible []string
	Backfill bool
}

// Joined is a sample of the factors' series, with the way to fill each one that begins late.
type Joined struct {
	*table.Sample
	late map[string]*Late
}

// Join is table.Select, but a series that begins late costs no dates. One with a proxy need not be in the table at all.
func Join(data *table.Table, selection table.Selection, filling Filling) (Joined, error) {
	if data == nil || len(data.Series) == 0 || len(selection.Names) == 0 {
		sample, err := table.Select(data, selection)
		return Joined{Sample: sample}, err
	}
	j := joining{Table: &table.Table{Dates: data.Dates, Series: slices.Clip(data.Series)}, Selection: selection, directory: NewDirectory(data)}
	proxies, err := j.settleProxies(filling)
	if err != nil {
		return Joined{}, err
	}
	j.startWithHoldings(filling.Eligible, proxies)
	sample, err := table.Select(j.Table, j.with(slices.Collect(maps.Keys(proxies)), proxies))
	if err != nil {
		return Joined{}, err
	}
	joined := Joined{sample, map[string]*Late{}}
	column := func(name string) table.Column {
		return sample.Columns[slices.IndexFunc(sample.Columns, func(c table.Column) bool { return c.Name == name })]
	}
	for _, name := range slices.Sorted(maps.Keys(proxies)) {
		own, proxy := column(name), column(proxies[name])
		if own.Method != proxy.Method || (own.Kind == table.Rates) != (proxy.Kind == table.Rates) {
			return Joined{}, fault.Bad("book", "%s holds %s and its proxy %s holds %s. Choose a proxy of the same kind.", name, own.Kind, proxy.Name, proxy.Kind)
		}
		if own.Missing > 0 {
			joined.late[name] = &Late{Proxy: proxy.Name, Missing: own.Missing, changes: proxy.Changes}
		}
	}
	sample.Columns = sample.Columns[:len(selection.Names)]
	for i, w := range sample.Warnings {
		if w.Code == "dropped-dates" && !filling.Backfill && slices.Contains(j.later(filling.Eligible), w.Series) && j.first(w.Series) >= sample.Rows[0]-1 {
			sample.Warnings[i] = w.WithFix("Fill in short histories", "backfill", true)
		}
	}
	return joined, nil
}

type joining struct {
	*table.Table
	table.Selection
	directory Directory
}

func (j *joining) series(name string) *table.Series { return &j.Series[j.directory.places[name]] }

// first is the row on which a series begins.
func (j *joining) first(name string) int {
	values := j.series(name).Values
	if row := slices.IndexFunc(values, func(x float64) bool { return !math.IsNaN(x) }); row >= 0 {
		return row
	}
	return len(values)
}

// startWithHoldings leaves out the rows before any price begins, so that a longer history of rates is not said to be dropped.
func (j *joining) startWithHoldings(prices []string, proxies map[string]string) {
	if len(prices) == 0 || len(prices) == len(j.Names) {
		return
	}
	earliest := len(j.Dates)
	for _, name := range prices {
		earliest = min(earliest, j.first(cmp.Or(proxies[name], name)))
	}
	if earliest < len(j.Dates) && j.From < j.Dates[earliest] && (j.To == "" || j.Dates[earliest] < j.To) && table.CheckDate("from", j.From) == nil {
		j.From = j.Dates[earliest]
	}
}

// later picks out the prices and returns that begin after the earliest of them.
func (j *joining) later(names []string) []string {
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { _, ok := j.directory.places[name]; return !ok || j.whole(name) == 0 })
	earliest := math.MaxInt
	for _, name := range names {
		earliest = min(earliest, j.first(name))
	}
	return slices.DeleteFunc(names, func(name string) bool { return j.first(name) == earliest })
}

// whole is a return of 100% in a series' units, or −1 for prices; 0 for any other kind.
func (j *joining) whole(name string) float64 {
	s := j.series(name)
	if s.Kind == "" && j.Kind == "" {
		return map[string]float64{table.Prices: -1, table.Returns: 1, table.PercentReturns: 100}[table.GuessKind(s.Values, table.Hints{Name: name})]
	}
	return map[string]float64{table.Prices: -1, table.Returns: 1, table.PercentReturns: 100}[cmp.Or(j.Kind, s.Kind)]
}

// with is the selection that lets some series begin late, and joins the proxies too.
func (j *joining) with(late []string, proxies map[string]string) table.Selection {
	s := j.Selection
	s.Late, s.Names = late, slices.Clip(s.Names)
	for _, proxy := range slices.Sorted(maps.Values(proxies)) {
		if !slices.Contains(s.Names, proxy) {
			s.Names = append(s.Names, proxy)
		}
	}
	return s
}

// settleProxies returns that of each series that begins within the chosen rows.
func (j *joining) settleProxies(filling Filling) (map[string]string, error) {
	proxies := map[string]string{}
	for name, proxy := range filling.Proxies {
		if _, ok := j.directory.places[name]; !ok {
			j.directory.places[name] = len(j.Series)
			j.Series = append(slices.Clip(j.Series), table.Series{Name: name, Kind: j.series(proxy).Kind, Values: wire.Gaps(len(j.Series[0].Values))})
		}
		proxies[name] = proxy
	}
	standsIn := slices.Collect(maps.Values(proxies))
	maps.DeleteFunc(proxies, func(name, proxy string) bool {
		return j.first(name) <= j.first(proxy) || slices.Contains(standsIn, name)
	})
	late := slices.Collect(maps.Keys(proxies))
	if filling.Backfill {
		late = append(late, slices.DeleteFunc(j.later(filling.Eligible), func(name string) bool { return proxies[name] != "" || slices.Contains(standsIn, name) })...)
	}
	if late == nil {
		return nil, nil
	}
	rows, err := table.Rows(j.Table, j.with(late, proxies))
	if err != nil {
		return nil, err
	}
	var full map[string][]float64
	for _, name := range late {
		switch {
		case j.first(name) <= rows[0]:
			delete(proxies, name)
		case proxies[name] == "":
			if full == nil {
				full = j.fullSeries(rows)
			}
			proxies[name] = j.likest(name, rows, full)
		}
	}
	maps.DeleteFunc(proxies, func(_, proxy string) bool { return proxy == "" })
	return proxies, nil
}

// returns gives a series' over the newest of some rows, with NaN where it has none.
func (j *joining) returns(name string, rows []int) []float64 {
	rows = rows[max(len(rows)-mostCompared-1, 0):]
	values, isPrice, changes := j.series(name).Values, j.whole(name) < 0, make([]float64, len(rows)-1)
	for t := range changes {
		if changes[t] = values[rows[t+1]]; isPrice {
			changes[t] = math.Log(changes[t] / values[rows[t]])
		}
	}
	return changes
}

// fullSeries gives the returns of those that could stand in without costing a date.
func (j *joining) fullSeries(rows []int) map[string][]float64 {
	full := map[string][]float64{}
	for _, s := range j.Series {
		if whole := j.whole(s.Name); whole != 0 && !slices.ContainsFunc(rows, func(row int) bool { return math.IsNaN(s.Values[row]) || whole < 0 && s.Values[row] <= 0 }) {
			full[s.Name] = j.returns(s.Name, rows)
		}
	}
	return full
}

// likest is the full series most correlated with a short one or, where its days are too few to tell, the first that is held.
func (j *joining) likest(name string, rows []int, full map[string][]float64) (best string) {
	own, highest := j.returns(name, rows), math.Inf(-1)
	from := slices.IndexFunc(own, numeric.Finite)
	for _, other := range slices.Concat(j.Names, j.directory.Names) {
		if full[other] == nil {
			continue
		}
		if best = cmp.Or(best, other); from < 0 || len(own)-from < leastCommon/3 {
			break
		}
		if r := stat.Correlation(own[from:], full[other][from:], nil); r > highest {
			best, highest = other, r
		}
	}
	return best
}

// Refill fills the late factors within the changes [from, to), from those changes alone.
func (h *History) Refill(from, to int) {
	for i := range h.Factors {
		if f := &h.Factors[i]; f.Late != nil && from < f.Late.Missing {
			f.refill(from, to, max(to-f.Late.Missing, 0))
		}
	}
}

// FollowProxies has each late factor move as its proxy did, which is what a window with no common days expects.
func (h *History) FollowProxies() {
	for i := range h.Factors {
		if f := &h.Factors[i]; f.Late != nil {
			f.refill(0, h.Len(), 0)
		}
	}
}

// refill writes β × the proxy's change plus a residual. The residuals repeat in order, the last on the last missing day.
func (f *Factor) refill(from, to, common int) {
	late, own := f.Late, f.Changes
	if f.Logs != nil {
		own = f.Logs
	}
	late.Beta, late.Common = 1, common
	residuals := []float64{0}
	if x, y := late.changes[late.Missing:][:common], own[late.Missing:][:common]; common >= leastCommon {
		if intercept, slope := stat.LinearRegression(x, y, nil, false); numeric.Finite(slope) {
			late.Beta, residuals = slope, make([]float64, common)
			for t := range residuals {
				residuals[t] = y[t] - intercept - slope*x[t]
			}
		}
	}
	for t := from; t < min(to, late.Missing); t++ {
		own[t] = late.Beta*late.changes[t] + residuals[len(residuals)-1-(late.Missing-1-t)%len(residuals)]
		if f.Logs != nil && f.Growth == Compound {
			f.Changes[t] = math.Expm1(own[t])
		}
	}
}

// Refillable returns a history that can be refilled without changing this one; nil if none of its factors is late.
func (h *History) Refillable() *History {
	if !slices.ContainsFunc(h.Factors, func(f Factor) bool { return f.Late != nil }) {
		return nil
	}
	own := *h
	own.Factors = slices.Clone(h.Factors)
	for i := range own.Factors {
		if f := &own.Factors[i]; f.Late != nil {
			f.Late, f.Changes, f.Logs = new(*f.Late), slices.Clone(f.Changes), slices.Clone(f.Logs)
			if f.Logs != nil && f.Growth != Compound {
				f.Changes = f.Logs
			}
		}
	}
	return &own
}

// Backfilled warns of the factors that are filled in, from some change on.
func (h *History) Backfilled(from int) []fault.Warning {
	var filled, barely []string
	for _, f := range h.Factors {
		switch l := f.Late; {
		case l == nil || l.Missing <= from:
		case h.Len()-l.Missing < leastCommon:
			filled, barely = append(filled, f.Name+" follows "+l.Proxy), append(barely, f.Name)
		default:
			filled = append(filled, fmt.Sprintf("%s follows %s for its first %s", f.Name, l.Proxy, table.Count(l.Missing-from, "change")))
		}
	}
	if filled == nil {
		return nil
	}
	text := "Short histories are filled in from proxies: " + fault.List(filled) + "."
	if barely != nil {
		text += fmt.Sprintf(" With under %d changes of its own, %s moves one for one, and its specific risk is left out.", leastCommon, fault.List(barely))
	}
	return []fault.Warning{fault.Warn("backfilled", "%s", text)}
}
