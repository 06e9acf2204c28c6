package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// Classes that are no type of position.
const (
	anyOption   = "option"
	unsupported = "unsupported"
)

// classWords tell a class by any word of a cell or a caption. The first to fit counts, so that an equity option is
// an option and a bond fund is a stock.
var classWords = []struct {
	class string
	words map[string]bool
}{
	{anyOption, setOf("option options opt optn fop fsfop optionen opciones aktienindexoptionen")},
	{instrument.Future, setOf("future futures fut")},
	{instrument.DV01, setOf("dv01 pv01 bpv")},
	{unsupported, setOf("swap swaps forward forwards fwd swaption")},
	{instrument.Cash, setOf("cash moneymarket mmf sweep currency currencies forex fx deposit deposits geldmarkt barmittel")},
	{instrument.Stock, setOf("stock stocks stk share shares equity equities commonstock common preferred etf etfs etp etn etc fund funds mutualfund " +
		"mf reit adr index spot underlying s crypto cryptocurrency cfd cfds aktie aktien fonds accion acciones action actions acao aandelen")},
	{instrument.Bond, setOf("bond bonds fixedincome fixed bill bills treasury treasuries note notes cd cds gilt gilts anleihe anleihen obligation obligations bono bonos")},
}

var (
	// cashWords make up the whole name of a balance, with cashFillers and a currency.
	cashWords = setOf("cash sweep pending bargeld barmittel liquiditat efectivo especes liquidites liquidita contanten kas")
	// cashFillers do not make a name cash by themselves.
	cashFillers = setOf("and other others investments investment equivalents equivalent balance balances money market fund ftx activity " +
		"vehicle vehicles futures account core position available settled uninvested total net tx in us dollar dollars alternatives")
	// moneyFundWords tell a fund at a price of 1 from a penny stock.
	moneyFundWords = setOf("cash csh money mmkt mmf sweep deposit fdic liquidity reserves govt government treasury trsy settlement")
)

var cashPhrases = strings.NewReplacer("money market", "cash", "core account", "cash")

func mentions(text string, words map[string]bool) bool {
	return slices.ContainsFunc(wordsOf(text), func(word string) bool { return words[fold(word)] })
}

func classOf(text string) string {
	if text == "" {
		return ""
	}
	words := wordsOf(cashPhrases.Replace(strings.ToLower(text)))
	for _, known := range classWords {
		if slices.ContainsFunc(words, func(word string) bool { return known.words[fold(word)] && (len(word) > 1 || len(words) == 1) }) {
			return known.class
		}
	}
	return ""
}

// namesCash knows "Cash & Cash Investments" and "USD CASH" from "Cash Converters".
func namesCash(name string) bool {
	return mentions(name, cashWords) && !slices.ContainsFunc(wordsOf(name), func(word string) bool {
		return !cashWords[fold(word)] && !cashFillers[fold(word)] && !market.IsCurrency(strings.ToUpper(word))
	})
}

// isTicker takes a short word in capitals, with or without a class or an exchange.
func isTicker(symbol string) bool {
	root, _, _ := strings.Cut(strings.TrimLeft(symbol, "/$^."), ".")
	return root != "" && len(root) <= 6 && root == strings.ToUpper(root) && !strings.Contains(symbol, " ") && !isNumber(symbol)
}

// isMoneyFundSymbol knows the American ending XX, and the stars on an account's core holding.
func isMoneyFundSymbol(symbol string) bool {
	return len(symbol) == 5 && strings.HasSuffix(symbol, "XX") || strings.HasSuffix(symbol, "**")
}

// looksLikeCash weighs names against numbers: "Cash" may be the kind of account, and CASH and USD are also tickers.
func (e *entry) looksLikeCash() bool {
	quantity, price, value := e.number[quantityField], e.number[priceField], e.number[moneyField]
	atPar := price == 1 || agree(quantity, value, 1e-4) && (orZero(price) == 0 || price == 100)
	named := slices.ContainsFunc(e.names, namesCash) || fold(e.symbol) == "usdollar"
	switch {
	case e.class == instrument.Cash && !e.inAccountOfType && agree(e.ratio(), 0.01, 0.05) && !e.dated: // quoted per 100
		return true
	case market.IsCurrency(e.symbol) && (e.class == instrument.Cash && !e.inAccountOfType || named):
		return true
	case atPar:
		return named || e.class == instrument.Cash && !e.inAccountOfType || isMoneyFundSymbol(e.symbol) || market.IsCurrency(e.symbol) ||
			slices.ContainsFunc(e.names, func(name string) bool { return mentions(name, moneyFundWords) })
	case orZero(price) != 0 && isKnown(quantity), isTicker(e.symbol) && orZero(quantity) != 0 && orZero(value) != 0 && !agree(quantity, value, 0.01):
		return false
	case e.class != "" && e.class != instrument.Cash && !e.table.exported():
		return false
	}
	return named || isMoneyFundSymbol(e.symbol) && e.class != instrument.Stock || e.symbol == e.Currency && e.symbol != "" ||
		e.class == instrument.Cash && !e.inAccountOfType && !isTicker(e.symbol) ||
		math.IsNaN(quantity) && isKnown(value) && slices.ContainsFunc(e.names, func(name string) bool { return mentions(name, moneyFundWords) })
}

// looksLikeBond tells a bond from a fund of bonds, and knows one that is not called so by its price per 100.
func (e *entry) looksLikeBond() bool {
	ratio := e.ratio()
	perHundred := ratio > 0.009 && ratio < 0.011
	hasTerms := isKnown(e.number[couponField]) || e.dated
	switch {
	case e.class == instrument.Bond:
		return hasTerms || perHundred || !isTicker(e.symbol) && !agree(ratio, 1, 0.01) || e.typed && !isKnown(ratio) || isSecurityNumber(e.symbol)
	case e.class == instrument.Stock || e.number[strikeField] > 0:
		return false
	case e.number[couponField] > 0 && e.dated:
		return true
	}
	described := slices.ContainsFunc(e.names, func(name string) bool {
		coupon, maturity := bondTerms(name)
		return isKnown(coupon) && maturity != ""
	})
	if perHundred || agree(ratio, 10, 0.05) {
		return described || hasTerms || isSecurityNumber(e.symbol) && !strings.HasPrefix(e.Currency, "GB")
	}
	return described && !isKnown(ratio) && !isTicker(e.symbol)
}

// readClass reads the cells that say what a row is. A caption above it counts where they do not.
func (r *reading) readClass(e *entry) (written string) {
	caption := e.class
	e.class = ""
	for _, column := range e.table.fields[typeField] {
		cell := r.cell(e.row, column)
		if isMissing(cell) {
			continue
		}
		e.Type, e.Style = cmp.Or(e.Type, optionTypes[fold(cell)]), cmp.Or(e.Style, styles[fold(cell)])
		class := classOf(cell)
		if e.class == "" || e.class == instrument.Cash && class != "" {
			e.class, e.typed = class, term(e.table.label(column)) == "type" && fold(cell) == class
		}
		e.onFuture = e.onFuture || class == anyOption && mentions(cell, futureOptionWords)
		written = tidy(cell)
	}
	e.Type = cmp.Or(e.Type, optionTypes[fold(r.textAt(e.table, e.row, sideField))])
	// "Stocks and options" and "Cash account" stand over stocks too, so the numbers have to bear those out.
	atPar := e.number[priceField] == 1 || math.IsNaN(e.number[quantityField]) || market.IsCurrency(e.symbol)
	if e.class == "" && (caption != anyOption || e.ratio() > 2) && (caption != instrument.Cash || atPar) {
		e.class = caption
	}
	return written
}

var futureOptionWords = setOf("future futures fop fsfop")

// identify settles an entry's type, and the terms that its names give.
func (r *reading) identify(e *entry) {
	written := r.readClass(e)
	e.takeContract()
	untyped := e.class == "" && written != "" && !e.table.exported()
	switch {
	case e.Type != "":
		e.onFuture = e.onFuture || strings.HasPrefix(e.Underlying, "/")
	case e.class == instrument.Future && !slices.ContainsFunc(e.names, namesCash), e.class == instrument.DV01:
		e.Type = e.class
	case e.class == unsupported, e.class == instrument.Cash && !e.typed && slices.ContainsFunc(e.names, isPair):
		e.Type = unsupported
	case e.looksLikeCash():
		e.Type, e.Underlying = instrument.Cash, ""
	case e.looksLikeBond():
		e.Type = instrument.Bond
	case strings.HasPrefix(e.symbol, "/") && e.class != anyOption:
		e.Type = instrument.Future
	case e.class == anyOption || untyped || e.number[strikeField] > 0 || e.dated && e.class != instrument.Stock && !e.table.exported():
		e.Type = instrument.Stock
		if e.class == anyOption || e.number[strikeField] > 0 {
			e.Type = anyOption
		}
		e.fail(unreadable("Row %d (%s) does not say what it is. Write stock, cash, future, bond, dv01, call or put under type.",
			r.line(e.row), excerpt(r.rowText(e.row))))
	default:
		e.Type = instrument.Stock
	}
}

func isPair(symbol string) bool {
	symbol = strings.ToUpper(fold(symbol))
	return len(symbol) == 6 && market.IsCurrency(symbol[:3]) && market.IsCurrency(symbol[3:])
}

// takeContract takes an option's terms from the first name that has them. A plain symbol before it is the underlying.
func (e *entry) takeContract() {
	for i, name := range e.names {
		c, ok := parseContract(name)
		if !ok {
			continue
		}
		if !e.listed {
			e.Type, e.Expiry, e.listed = c.right, c.expiry, true
			e.number[strikeField] = cmp.Or(orZero(e.number[strikeField]), c.strike)
			if i == 0 || isSecurityNumber(e.symbol) || c.root != "" && strings.Contains(e.symbol, " ") {
				e.Underlying = cmp.Or(e.parent, c.root)
			}
		}
		e.Underlying = cmp.Or(e.Underlying, c.root)
		e.number[multiplierField] = cmp.Or(orZero(e.number[multiplierField]), c.multiplier)
		if name == e.Name {
			e.Name = ""
		}
	}
}
