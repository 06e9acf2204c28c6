package headline

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// say writes the sentence.
func (h *Headline) say(e *Evidence) {
	write := func(field string, texts ...string) {
		text := strings.Join(texts, "")
		h.Sentence, h.Parts = h.Sentence+text, append(h.Parts, fault.Part{Text: text, Field: field})
	}
	if h.VaR == nil {
		write("", strings.TrimSpace("This model gives no figure here. "+h.Reason))
		return
	}
	noun, opening, on := cmp.Or(e.Step, "day"), "In ", "in "
	if e.Horizon > 1 {
		noun, opening = "case", "Over "+table.Count(e.Horizon, noun)+", in "
	} else if noun == "day" {
		opening, on = "On ", "on "
	}
	outcome, those, side := "to lose more", "those "+noun+"s", ""
	if *h.VaR < 0 {
		outcome, side = "to gain less", "a loss of "
	} else if e.Unit == "rate" {
		outcome = "the rate to " + e.LosesOn + " more"
	}
	write("", opening, odds(h.Confidence, noun), ", expect ", outcome, " than ")
	write("var", InUnit(*h.VaR, e.Unit))
	if e.Currency != "" {
		write("", " ", e.Currency)
	}
	if e.LeftOut > 0 {
		defer write("", " ", e.coverage())
	}
	if h.ES == nil {
		write("", aside(h.VaRAmount, e.Unit), ". The average of those losses cannot be given.")
		return
	}
	if h.ESConfidence != h.Confidence {
		those = "the worst " + odds(h.ESConfidence, noun)
	}
	if *h.ES < 0 {
		side = "a gain of "
	}
	write("", aside(h.VaRAmount, e.Unit), "; ", on, those, ", ", side)
	write("es", InUnit(*h.ES, e.Unit))
	write("", aside(h.ESAmount, e.Unit), " on average.")
}

func (e *Evidence) coverage() string {
	leftOut := "This leaves out " + table.Count(e.LeftOut, "position")
	switch {
	case e.Coverage <= 0:
		return leftOut + " of unknown value."
	case e.Coverage < 1:
		return leftOut + ", and covers " + instrument.Share(e.Coverage) + " of the value."
	}
	return leftOut + "."
}

// odds gives the chance of a tail in whole numbers: 99% is 1 day in 100, 97.5% is 1 in 40, and 98.5% is 15 in 1,000.
func odds(confidence float64, noun string) string {
	whole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-6*x }
	chance := 1 - confidence
	outOf := 1 / chance
	if !whole(outOf) {
		for outOf = 100; !whole(chance*outOf) && outOf < 1e9; {
			outOf *= 10
		}
	}
	return table.Count(int(math.Round(chance*outOf)), noun) + " in " + fixed(outOf, 0)
}

// aside is the amount that follows a figure which is not money itself.
func aside(amount *float64, unit string) string {
	switch {
	case amount == nil || unit == "money":
		return ""
	case unit == "rate" && *amount > 0:
		return " (a loss of " + InUnit(*amount, "money") + ")"
	default:
		return " (" + InUnit(*amount, "money") + ")"
	}
}

// InUnit writes the size of a figure, with enough digits that a small one never reads as zero.
func InUnit(x float64, unit string) string {
	x = math.Abs(x)
	significant := func(x float64, digits int) string { return fixed(x, max(digits-1-int(math.Floor(math.Log10(x))), 0)) }
	switch tiny := x < 1e-9; {
	case unit == "fraction" && (tiny || x >= 1e-4):
		return fixed(100*x, 2) + "%"
	case unit == "fraction":
		return significant(100*x, 2) + "%"
	case unit == "rate" && x < 0.01:
		return fixed(100*x, 2) + " bp"
	case unit == "rate":
		return fixed(100*x, 1) + " bp"
	case unit == "money" && (tiny || x >= 999.995):
		return fixed(x, 0)
	case unit == "money" && x >= 0.1:
		return fixed(x, 2)
	case unit == "money":
		return significant(x, 4)
	case x == 0:
		return "0 points"
	default:
		return significant(x, 4) + " points"
	}
}

// fixed writes a number that is not negative with so many decimals, and commas between its thousands.
func fixed(x float64, decimals int) string {
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	for i := len(text) - decimals - min(decimals, 1) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
