package market

import (
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

func named(names ...string) *table.Table {
	data := &table.Table{}
	for _, name := range names {
		data.Series = append(data.Series, table.Series{Name: name, Values: []float64{1.25}})
	}
	return data
}

func TestNamesMatchWhereOnlyOneSeriesCouldBeMeant(t *testing.T) {
	d := NewDirectory(named("BRK-B", "BRK-A", "AZN.L", "SAP", "RIO.L", "RIO.AX", "ab", "AB", "BP.L", "aapl.us", "GLD (1)", "MC.PA(2)", "X (1)", "X (2)"))
	for name, want := range map[string]string{
		"brk.b": "BRK-B", "BRKB": "BRK-B", "BRK/A": "BRK-A", "BRK": "", " sap ": "SAP", "AZN LN Equity": "AZN.L", "Ab": "", "ab": "ab",
		"AZN": "AZN.L by suffix", "SAP.DE": "SAP by suffix", "AZN.ST": "", "RIO": "", "BP.": "BP.L by suffix", "AAPL": "aapl.us by suffix", "": "",
		"GLD": "GLD (1)", "MC": "MC.PA(2) by suffix", "X": "", "SAP (2)": "",
	} {
		if got, bySuffix := d.Find(name); got+map[bool]string{true: " by suffix"}[bySuffix] != want {
			t.Errorf("%q finds %q (%v), want %q", name, got, bySuffix, want)
		}
	}
}

func TestNamesOfExchangeRatesAndTenors(t *testing.T) {
	for name, want := range map[string]string{
		"EURUSD=X": "EURUSD", "EUR/USD": "EURUSD", "usd_per_eur": "EURUSD", "DEXUSEU": "EURUSD", "DEXJPUS": "USDJPY", "JPY=X": "USDJPY", "GBPCHF Curncy": "GBPCHF",
		"RXI$US_N.B.UK": "GBPUSD", "RXI_N.B.JA": "USDJPY", "EXR.D.USD.EUR.SP00.A": "EURUSD", "SPYGLD": "", "USD": "", "RXI": "", "": "", "USDUSD": "",
	} {
		if unit, in := pairIn(name); unit+in != want {
			t.Errorf("%q is %s%s, want %q", name, unit, in, want)
		}
	}
	for name, want := range map[string]float64{"DGS10": 10, "DGS3MO": 0.25, "y10": 10, "m6": 0.5, "10 Yr": 10, "1.5 Month": 0.125, "RIFLGFCY05_N.B": 5, "SP500": 0, "T10Y2Y": 0, "7203": 0} {
		if got, _ := tenorIn(name); got != want {
			t.Errorf("%q is %g years, want %g", name, got, want)
		}
	}
}

func TestBareCurrenciesAreTheECBsOnlyAsATable(t *testing.T) {
	for want, data := range map[bool]*table.Table{true: named("USD", "JPY", "GBP"), false: named("USD", "SPY", "QQQ")} {
		offer, _ := NewOffer(data, Terms{Base: "EUR"})
		if route, ok := offer.Route("USD"); ok != want || ok && offer.LastRate(route) != 0.8 {
			t.Errorf("%v gives %v", table.Names(data), route)
		}
	}
}
