package market

import "strings"

// listings gives the currency that each exchange quotes in, and the suffixes by which Yahoo, Reuters, Stooq and
// Bloomberg mark it. A suffix after a space is Bloomberg's.
var listings = []struct{ currency, suffixes string }{
	{"USD", ".US .O .OQ .N _US _UN _UW _UQ"}, {"CAD", ".TO .V .NE _CN _CT"}, {"GBp", ".L .UK .LON _LN"},
	{"EUR", ".DE .F .XETRA _GY _GR"}, {"EUR", ".PA _FP"}, {"EUR", ".AS _NA"}, {"EUR", ".BR _BB"}, {"EUR", ".MI _IM"}, {"EUR", ".MC _SM"},
	{"EUR", ".LS _PL"}, {"EUR", ".HE _FH"}, {"EUR", ".VI _AV"}, {"EUR", ".IR _ID"}, {"EUR", ".AT _GA"},
	{"CHF", ".SW .VX _SW _SE"}, {"SEK", ".ST _SS"}, {"NOK", ".OL _NO"}, {"DKK", ".CO _DC"}, {"PLN", ".WA _PW"}, {"TRY", ".IS _TI"},
	{"JPY", ".T .JP _JP _JT"}, {"HKD", ".HK _HK"}, {"CNY", ".SS .SZ _CH"}, {"KRW", ".KS .KQ _KS"}, {"TWD", ".TW _TT"}, {"SGD", ".SI _SP"},
	{"INR", ".NS .BO .BSE _IN _IS"}, {"AUD", ".AX _AU _AT"}, {"NZD", ".NZ _NZ"}, {"THB", ".BK _TB"}, {"IDR", ".JK _IJ"}, {"MYR", ".KL _MK"},
	{"BRL", ".SA _BZ"}, {"MXN", ".MX _MM"}, {"ZAc", ".JO _SJ"}, {"ILA", ".TA _IT"},
}

// exchangeOf gives each suffix its place in listings, from 1.
var exchangeOf = func() map[string]int {
	places := map[string]int{}
	for i, listing := range listings {
		for suffix := range strings.FieldsSeq(listing.suffixes) {
			places[strings.ReplaceAll(suffix, "_", " ")] = i + 1
		}
	}
	return places
}()

// splitSymbol takes a symbol's exchange suffix off, if it has one, and writes the rest in capitals without the mark of a share class.
func splitSymbol(symbol string) (root string, exchange int) {
	root = strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(symbol)), " EQUITY")
	if at := strings.LastIndexAny(root, ". "); at > 0 && exchangeOf[root[at:]] > 0 {
		root, exchange = root[:at], exchangeOf[root[at:]]
	}
	if n := len(root); n > 2 && strings.ContainsRune(".-/_ ", rune(root[n-2])) && root[n-1] >= 'A' && root[n-1] <= 'Z' {
		root = root[:n-2] + root[n-1:]
	}
	return strings.TrimRight(root, "./"), exchange
}

// ListedIn returns the currency that a symbol's exchange suffix points to; empty where it has none.
func ListedIn(symbol string) string {
	if _, exchange := splitSymbol(symbol); exchange > 0 {
		return listings[exchange-1].currency
	}
	return ""
}
