package backtest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// series joins phrases as "a, b and c".
func series(phrases []string) string {
	last := len(phrases) - 1
	if last == 0 {
		return phrases[0]
	}
	return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}

func duration(seconds float64) string {
	switch {
	case seconds < 90:
		return table.Count(int(math.Ceil(seconds)), "second")
	case seconds < 90*60:
		return table.Count(int(math.Round(seconds/60)), "minute")
	default:
		return table.Count(int(math.Round(seconds/3600)), "hour")
	}
}

func pValue(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return fmt.Sprintf("p = %.3f", p)
}

// span names a number of test periods.
func (j judge) span(periods int) string {
	if j.horizon > 1 {
		noun := "period"
		if j.step == noun { // undated rows are periods themselves
			noun = "span"
		}
		return table.Count(periods, noun) + " of " + table.Count(j.horizon, j.step)
	}
	return table.Count(periods, j.step)
}

func (j judge) record(row Row) string {
	times := map[int]string{0: "never", 1: "once", 2: "twice"}[row.Exceptions]
	beyond := "exceeded the VaR " + times
	switch {
	case row.Exceptions == 0:
		beyond = "never exceeded the VaR"
	case times == "":
		beyond += table.Whole(row.Exceptions) + " times"
	}
	return fmt.Sprintf("Losses %s in %s, against %s expected.", beyond, j.span(row.Days), roughly(row.Expected))
}

func roughly(x float64) string {
	if x < 1 {
		return strconv.FormatFloat(x, 'g', 2, 64)
	}
	return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 1, 64), ".0")
}

// summary gives the verdict, then whatever the other tests hold against a model that passed.
func (j judge) summary(row Row) string {
	sentences := []string{j.record(row)}
	t, often := row.Tests, float64(row.Exceptions) > row.Expected
	switch row.Verdict {
	case "":
		if j.final {
			sentences = append(sentences, "That is too short a record for a verdict.")
		}
	case tooMany:
		sentences = append(sentences, "That is too often: the VaR understates the risk.")
	case tooFew:
		sentences = append(sentences, "That is too seldom: the VaR overstates the risk.")
	case clustered:
		sentences = append(sentences, "The exceptions came in clusters: the VaR is slow to follow the market.")
		if often && rejects(t.Kupiec) {
			sentences = append(sentences, "There were also too many.")
		}
	case pass:
		if j.overlap > 0 {
			sentences = append(sentences, "That is within what chance allows for outcomes that overlap.")
			break
		}
		sentences = append(sentences, passing(row, often))
		if i := slices.IndexFunc(row.Years, func(y Year) bool { return y.Zone == "red" }); i >= 0 && len(row.Years) > 1 {
			sentences = append(sentences, fmt.Sprintf("But %d of them came in %s, a year in the red zone.", row.Years[i].Exceptions, row.Years[i].Year))
		}
	}
	switch {
	case j.overlap > 0:
	case row.ESVerdict == tooLow:
		sentences = append(sentences, fmt.Sprintf("The ES is too low: the exceptions averaged %s%% more.", roughly(*t.Z1.Statistic*100)))
	case row.Verdict != "" && rejects(t.Z1) && *t.Z1.Statistic > 0:
		sentences = append(sentences, fmt.Sprintf("The exceptions averaged %s%% more than the ES.", roughly(*t.Z1.Statistic*100)))
	case row.Verdict == pass && rejects(t.Z2):
		sentences = append(sentences, "Taking their number and size together, the ES looks too low.")
	}
	return strings.Join(sentences, " ")
}

func passing(row Row, often bool) string {
	switch t := row.Tests; {
	case rejects(t.Kupiec) && often:
		return "It passes narrowly: the count alone is too high."
	case rejects(t.Kupiec):
		return "It passes narrowly: the count alone is too low."
	case rejects(t.Independence):
		return "It passes narrowly: there are signs of clustering."
	case row.Zone != "green":
		return "That is on the high side, but could be chance."
	default:
		return "That is within what chance allows."
	}
}

// downfall says why a default cannot be recommended.
func downfall(row Row) string {
	switch row.Verdict {
	case tooMany:
		return fmt.Sprintf("was rejected for too many exceptions, %d against %s expected", row.Exceptions, roughly(row.Expected))
	case tooFew:
		return fmt.Sprintf("was rejected for too few exceptions, %d against %s expected", row.Exceptions, roughly(row.Expected))
	case clustered:
		return "was rejected because its exceptions came in clusters"
	case pass:
		if row.ESVerdict == tooLow {
			return fmt.Sprintf("was rejected for its ES, which the exceptions passed by %s%% on average", roughly(*row.Tests.Z1.Statistic*100))
		}
		fallthrough
	default:
		return "lacks too many forecasts to be judged"
	}
}
