package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// UsualBudget is the seconds that the backtest behind an answer may take on one worker.
const UsualBudget = 5

const (
	defaultWindow = 500
	// verdictDays is the fewest forecasts that get a verdict, and the span of the regulatory light.
	verdictDays = 250
	budgetDays  = 2500
	// overrun is how far past its budget the smallest useful test may go: most machines have two workers.
	overrun = 2
	// maxForecasts bounds days × models × confidences, and with it the memory of a run.
	maxForecasts = 4_000_000
	maxSeconds   = 24 * 60 * 60
)

// Options are the choices of a request. Zero values take the defaults, but for Horizon and Confidences.
type Options struct {
	Window, Days, RefitEvery, Paths int
	// From and To are the ISO dates of the first and last day to test.
	From, To    string
	Budget      float64
	Horizon     int
	Confidences []float64
	Seed        int64
}

// Loop is a planned backtest. Its test periods do not overlap, and the last ends just before change end.
type Loop struct {
	Plan
	subject Subject
	options Options
	end     int
	grid    grid
	// refusal is why there is nothing to test, where Days is 0.
	refusal error
	pieces  map[int]*ledger
}

// NewLoop settles the extent of a backtest. Where there can be none, Days is 0 and Refusal says why.
func NewLoop(subject Subject, options Options) (*Loop, error) {
	if err := options.check(subject); err != nil {
		return nil, err
	}
	l := &Loop{subject: subject, options: options, grid: newGrid(options.Confidences), pieces: map[int]*ledger{}}
	l.Window = cmp.Or(options.Window, l.chooseWindow())
	l.RefitEvery = cmp.Or(options.RefitEvery, 1)
	l.Paths = cmp.Or(options.Paths, min(max(l.pathsForTail(100), 10_000), 100_000))

	start, end := l.span()
	l.end = end
	l.FullDays = l.wholePeriods(end - start)
	l.Days = l.wholePeriods(min(l.FullDays, cmp.Or(options.Days, l.FullDays)))
	if l.Days == 0 {
		l.Last = options.Window
		l.refuse(l.tooShort())
		return l, nil
	}
	l.Last = l.Window
	l.FullSeconds = l.seconds()
	if options.Budget > 0 {
		l.keepToBudget()
	}
	l.Seconds = l.seconds()
	return l, l.checkSize()
}

func (l *Loop) checkSize() error {
	size := l.periods() * len(l.subject.Models) * len(l.options.Confidences)
	excess := max(float64(size)/maxForecasts, l.Seconds/maxSeconds)
	if excess <= 1 {
		return nil
	}
	days := max(int(float64(l.Days)/excess), l.options.Horizon)
	return fault.WithFix(fault.Field(fault.TooLarge, "days", nil,
		"This backtest has %s forecasts and would take about %s; the limits are %s and %s. Use fewer days, models or paths.",
		table.Whole(size), duration(l.Seconds), table.Whole(maxForecasts), duration(maxSeconds)), "Test the newest "+table.Whole(days), "days", days)
}

// Refusal is the error of a backtest that has nothing to test, or nil.
func (l *Loop) Refusal() error { return l.refusal }

func (l *Loop) refuse(err *fault.Error) {
	l.Days, l.Note, l.refusal = 0, err.Message, err
	if l.options.Window == 0 {
		l.Window = min(l.Window, l.subject.Changes)
	}
}

func (o Options) check(subject Subject) error {
	for _, size := range []struct {
		field string
		value float64
	}{{"window", float64(o.Window)}, {"days", float64(o.Days)}, {"refitEvery", float64(o.RefitEvery)}, {"budget", o.Budget}} {
		if !(size.value >= 0) {
			return fault.Bad(size.field, "{%s} must be above zero; it is %g. Leave it out for the default.", size.field, size.value)
		}
	}
	if o.Window > 0 && o.Window < subject.LeastWindow {
		return fault.WithFix(fault.Field(fault.TooFewObservations, "window", nil,
			"A window of %d changes is too short for these models, which need at least %d.", o.Window, subject.LeastWindow),
			fmt.Sprintf("Use a window of %d", subject.LeastWindow), "window", subject.LeastWindow)
	}
	if o.Days > 0 && o.Days < o.Horizon {
		return fault.Bad("days", "With a horizon of %d, {days} must be at least %d; it is %d.", o.Horizon, o.Horizon, o.Days)
	}
	if o.From+o.To != "" && subject.Dates == nil {
		return fault.Bad("testFrom", "The data has no dates, so {testFrom} and {testTo} cannot be used. Use {days} instead.")
	}
	return nil
}

// chooseWindow takes, under a budget, the longest usual window that leaves 500 days to test.
func (l *Loop) chooseWindow() int {
	if l.options.Budget == 0 {
		return defaultWindow
	}
	for _, window := range []int{1000, 500} {
		if l.subject.Changes-window >= 500 {
			return window
		}
	}
	return max(250, l.subject.LeastWindow)
}

// pathsForTail is the number of paths that puts that many beyond the highest VaR, in round thousands.
func (l *Loop) pathsForTail(beyond float64) int {
	thousands := math.Round(beyond / (1 - slices.Max(l.options.Confidences)) / 1000)
	return 1000 * int(min(max(thousands, 1), 100))
}

// span returns the changes that may be tested.
func (l *Loop) span() (start, end int) {
	dates := l.subject.Dates
	start = max(l.Window, l.subject.Unknown.Before, sort.SearchStrings(dates, l.options.From))
	end = l.subject.Changes - l.subject.Unknown.After
	if to := l.options.To; to != "" {
		end = sort.Search(end, func(i int) bool { return dates[i] > to })
	}
	return start, end
}

func (l *Loop) wholePeriods(days int) int {
	return max(days, 0) / l.options.Horizon * l.options.Horizon
}

func (l *Loop) periods() int { return l.Days / l.options.Horizon }

// refitPeriods is the number of periods from one fit to the next.
func (l *Loop) refitPeriods() int { return (l.RefitEvery-1)/l.options.Horizon + 1 }

// tooShort says what would fit.
func (l *Loop) tooShort() *fault.Error {
	least, step, horizon := l.subject.LeastWindow, l.subject.Step, l.options.Horizon
	n, known := l.subject.Changes-l.subject.Unknown.After, l.subject.Unknown.Before
	if n < known+horizon && known > 0 {
		return fault.New(fault.TooFewObservations, "The data has too few outcomes to test a forecast of %s.", table.Count(horizon, step))
	}
	if first := max(l.Window, known); n >= first+horizon {
		return fault.Field(fault.TooFewObservations, "testFrom", nil,
			"Nothing can be tested between these dates. With a window of %s, tests can run from %s to %s.",
			table.Whole(l.Window), l.subject.Dates[first], l.subject.Dates[n-1])
	}
	problem := fmt.Sprintf("The history has %s changes, too few to test a window of %s.", table.Whole(n), table.Whole(l.Window))
	if n < least+horizon {
		return fault.New(fault.TooFewObservations, "%s These models need at least %d changes for one test, and %s for a verdict.",
			problem, least+horizon, table.Whole(least+verdictDays*horizon))
	}
	window := n - verdictDays*horizon
	if window < least {
		window = n / 2
	}
	window = max(window/50*50, least)
	err := fault.Field(fault.TooFewObservations, "window", nil,
		"%s A window of %s would leave %s %ss to test; the longest that fits is %s.",
		problem, table.Whole(window), table.Whole(n-window), step, table.Whole(n-horizon))
	return fault.WithFix(err, "Use a window of "+table.Whole(window), "window", window)
}

// periodSeconds is the mean cost of a test period, cold starts aside.
func (l *Loop) periodSeconds(cost model.Cost) float64 {
	return cost.Forecast + cost.Path*float64(l.Paths) + cost.Refit/float64(l.refitPeriods())
}

func (l *Loop) seconds() float64 {
	cost := l.subject.Cost(l.Window)
	return float64(l.periods())*l.periodSeconds(cost) + float64(l.Units())*cost.Start
}

// keepToBudget gives up first what changes a verdict least. It leaves alone what the request has set.
func (l *Loop) keepToBudget() {
	o, full := l.options, l.Plan
	days := func(periods int) int { return min(l.Days, periods*o.Horizon) }
	if o.Days == 0 {
		l.Days = l.wholePeriods(min(l.Days, max(budgetDays, verdictDays*o.Horizon)))
	}
	usualDays := l.Days
	for _, cut := range []struct {
		field        *int
		given, value int
	}{
		{&l.Paths, o.Paths, l.pathsForTail(50)}, {&l.RefitEvery, o.RefitEvery, 5},
		{&l.Days, o.Days, days(1500)}, {&l.Paths, o.Paths, l.pathsForTail(20)},
		{&l.RefitEvery, o.RefitEvery, 25}, {&l.Days, o.Days, days(1000)}, {&l.Days, o.Days, days(750)},
		{&l.Days, o.Days, days(500)}, {&l.RefitEvery, o.RefitEvery, 125}, {&l.Days, o.Days, days(verdictDays)},
	} {
		before, old := l.seconds(), *cut.field
		if before <= o.Budget || cut.given != 0 {
			continue
		}
		if *cut.field = cut.value; l.seconds() > 0.9*before {
			*cut.field = old
		}
	}
	if least := l.seconds(); o.Days == 0 && least > overrun*o.Budget {
		l.refuse(fault.WithFix(fault.Field(fault.TooLarge, "budget", nil,
			"Even a shortened backtest would take about %s, which is over the budget of %s. The full run takes about %s.",
			duration(least), duration(o.Budget), duration(l.FullSeconds)), "Run it anyway", "budget", math.Ceil(least)))
		return
	}
	l.Note = l.describeCuts(full, usualDays)
}

func (l *Loop) describeCuts(full Plan, usualDays int) string {
	var cuts []string
	if l.Days < full.Days {
		cuts = append(cuts, fmt.Sprintf("covers the newest %s of %s %ss", table.Whole(l.Days), table.Whole(full.Days), l.subject.Step))
	}
	if l.RefitEvery != full.RefitEvery {
		cuts = append(cuts, fmt.Sprintf("refits every %d %ss", l.RefitEvery, l.subject.Step))
	}
	if l.Paths != full.Paths {
		cuts = append(cuts, fmt.Sprintf("simulates %s paths for each forecast", table.Whole(l.Paths)))
	}
	if cuts == nil {
		return ""
	}
	opening := "To keep it quick, this"
	if len(cuts) == 1 && l.Days == usualDays && l.Days < full.Days {
		opening = "This"
	}
	return fmt.Sprintf("%s backtest %s. The full run takes about %s.", opening, series(cuts), duration(full.FullSeconds))
}
