package reader

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

func warns(report Report, code string) bool {
	return slices.ContainsFunc(report.Warnings, func(w fault.Warning) bool { return w.Code == code })
}

// daily writes a row for each day of the quotes.
func daily(heading string, cells func(i int) string) string {
	text := heading
	for i, q := range quotes {
		text += "\n" + q.day.Format("2006-01-02") + "," + cells(i)
	}
	return text
}

func TestASpikeDoesNotTurnFractionsIntoPercent(t *testing.T) {
	random, level := rand.New(rand.NewPCG(1, 2)), 3.0
	var returns, prices []float64
	for i := range quotes {
		x := 0.045*random.NormFloat64() + map[int]float64{30: 2.1, 31: -1.9}[i]
		level *= math.Exp(x)
		returns, prices = append(returns, x), append(prices, level)
	}
	for _, c := range []struct {
		heading, kind string
		cells         func(i int) string
		doubted       bool
	}{
		{"Date,gas", table.Returns, func(i int) string { return fmt.Sprint(returns[i]) }, true},
		{"Date,log gas", table.Returns, func(i int) string { return fmt.Sprint(0.8 * returns[i]) }, false},
		{"Date,gas,spot", table.Returns, func(i int) string { return fmt.Sprint(returns[i], ",", prices[i]) }, false},
		{"Date,gas,a,b", table.Returns, func(i int) string { return fmt.Sprint(returns[i], ",", returns[i]/9, ",", returns[i]/8) }, false},
		{"Date,gas", table.PercentReturns, func(i int) string { return fmt.Sprint(20 * returns[i]) }, false},
		{"Date,bills,fund", table.PercentReturns, func(i int) string { return fmt.Sprint(returns[i], ",", 50*math.Pow(prices[i], 0.01)) }, false},
	} {
		data, report, err := readText(daily(c.heading, c.cells), FileOptions{})
		if err != nil || data.Series[0].Kind != c.kind || warns(report, "uncertain-kind") != c.doubted {
			t.Errorf("%s: got %v, %v; want %s", c.heading, report, err, c.kind)
		}
	}
}

func TestASmallLevelUnderABareCodeIsDoubted(t *testing.T) {
	for heading, doubted := range map[string]bool{
		"observation_date,QXH0A3HY": true, "DATE,QBAA": true, "Date,QBAA10Y": true, "observation_date,QBAA,BIG,LARGE": true,
		"observation_date,DEXUSEU": false, "Date,Close": false, "Date,F": false, "Date,PETR4": false, "Date,0005.HK": false, "DATE,EURUSD": false,
	} {
		text := daily(heading, func(i int) string {
			return fmt.Sprintf("%.2f", quotes[i].close/250) + strings.Repeat(fmt.Sprint(",", quotes[i].close), strings.Count(heading, ",")-1)
		})
		data, report, err := readText(text, FileOptions{})
		if err != nil || data.Series[0].Kind != table.Prices || warns(report, "uncertain-kind") != doubted {
			t.Errorf("%s: got %v, %v", heading, report, err)
		}
		if _, report, _ := readText(text, bySeries(SeriesOptions{Kind: table.Rates})); warns(report, "uncertain-kind") {
			t.Errorf("%s: a stated kind is still doubted", heading)
		}
	}
}

func TestAHoldingWithAnErrorIsNotDropped(t *testing.T) {
	for _, text := range []string{
		"Name,Value ¶ Bolt,5 ¶ Acme,#REF! ¶ Cog,7", "Acme,#N/A ¶ Bolt,0.5 ¶ Cog,0.5", "Titel;Wert ¶ Acme;#WERT! ¶ Bolt;1,5",
		"#Name;#Shares ¶ Acme;#NV ¶ Bolt;1", "Acme,Bolt,Cog ¶ #DIV/0!,0.5,0.5", "Name,Shares ¶ Acme,#### ¶ Bolt,3",
	} {
		got, _, err := ReadWeights(pasted(text), TextOptions{}, "", "")
		if err == nil || fault.From(err).Code != fault.Unreadable || !strings.Contains(err.Error(), "(Acme) has the error") {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}
