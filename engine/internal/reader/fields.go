package reader

import (
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/market"
)

// field is what a column of a positions file holds.
type field int

const (
	portfolioField field = iota
	nameField
	descriptionField
	typeField
	sideField
	quantityField
	pledgedField // held as well, but counted apart
	weightField
	moneyField
	baseMoneyField
	notionalField
	currencyField
	homeCurrencyField // that of the market, in a file whose prices are converted
	baseCurrencyField
	fxField
	strikeField
	expiryField
	volField
	priceField
	bidField
	askField
	spotField
	multiplierField
	yieldField
	volSeriesField
	volDaysField
	styleField
	couponField
	frequencyField
	spreadSeriesField
	proxyField
	levelField // whether a row is a position or one of its lots
	asOfField
	fieldCount
)

const (
	descriptionWords = "securityname description securitydescription investmentname instrumentname stockname holdingname productname " +
		"companyname company fundname schemename product produkt producto produit prodotto produto bezeichnung naam nombre nome nom libelle " +
		"descripcion beschreibung omschrijving 名称"
	// vagueMoneyWords may head a cost or an exposure as well as a value.
	vagueMoneyWords = "exposure notional amount invested investment betrag importe montant"
)

// fieldWords are the headings of each field, the likeliest first.
var fieldWords = [fieldCount]string{
	portfolioField: "portfolio portfolioname portfolioid book strategy account accountname accountnumber accountnamenumber accountid clientaccountid " +
		"accountno fundaccountnumber planname desk depot cartera portefeuille carteira",
	nameField: "underlying underlyingsymbol underlyingticker underlier basiswert subyacente sousjacent ticker symbol tickersymbol stockticker " +
		"holdingticker holdingsticker issuerticker emittententicker stocksymbol tradingsymbol symbolcusip simbolo symbole symbool 代码 series stock asset " +
		"instrument financialinstrument financialinstrumentdescription security code stockcode epic ric optioncode optionsymbol name contract fund " +
		descriptionWords + " symbolisin symboolisin simboloisin tickerisin codeisin isin titel wertpapier aktie activo ativo actif titre cusip",
	descriptionField: "name " + descriptionWords,
	typeField: "optiontype putcall callput cp pc cpflag right opttype type kind instrumenttype securitytype sectype assettype assetclass " +
		"assetcategory producttype investmenttype typ art tipo anlageklasse vermogenswertkategorie",
	sideField: "side buysell longshort ls direction bs action transactiontype",
	quantityField: "quantity qty shares sharesheld numberofshares noofshares sharequantity quantityavailable currentquantity netqty netquantity " +
		"totalquantity sharespar sharesparvalue contracts units unitsheld lots holding holdings position pos size number parvalue facevalue face par " +
		"nominal nominale anzahl stuck stucke stuckzahl menge bestand cantidad quantidade quantite quantita aantal antal mnozstvi pocet ilosc 持有数量 数量",
	pledgedField: "quantitypledged quantitydiscrepant",
	weightField: "weight weights weighting weightings wt w allocation targetweight portfolioweight weightpct pct percent percentage ofportfolio " +
		"ofnetassets percentofnetassets percentofaccount ofaccount ofacct percentofnav ofnav ofassets percentofassets offund offunds share gewicht gewichtung anteil peso poids ponderacion",
	moneyField: "marketvalue mv mktvalue mktval marketval currentvalue curval currentval presentvalue positionvalue endingvalue closingvalue " +
		"closevalue markvalue netliq totalvalue holdingvalue localvalue value lokalewaarde waarde lokalerwert kurswert wert marktwert valorlocal valor " +
		"valeurlocale valeur valorelocale controvalore valore hodnota lokalnawartosc wartosc varde marknadsvarde 市值 " + vagueMoneyWords,
	baseMoneyField:    "positionvalueinbase valueinbase marketvalueinbase basevalue basemarketvalue",
	notionalField:     "notionalvalue notionalamount notional",
	currencyField:     "currency currencyprimary ccy curr currencycode localcurrency pricecurrency wahrung valuta devise divisa moneda moeda waluta mena 币种",
	homeCurrencyField: "marketcurrency marktwahrung",
	baseCurrencyField: "basecurrency",
	fxField:           "fxratetobase ratetobase fxrate exchangerate wechselkurs devisenkurs",
	strikeField:       "strike strikeprice k exerciseprice basispreis ausubungspreis preciodeejercicio prixdexercice",
	expiryField: "expiry expirydate expiration expirationdate exp expdate expires maturity maturitydate exdate verfall verfallstag falligkeit " +
		"vencimiento vencimento echeance scadenza",
	volField: "vol impliedvol impliedvolatility iv ivol implvol volatility sigma volatilitat volatilidad volatilite",
	priceField: "currentprice marketprice mktprice mark markprice mid midprice price optionprice premium lastprice last ltp lasttradedprice " +
		"shareprice closeprice closingprice close closing previousclosingprice cleanprice nav preis kurs aktuellerkurs schlusskurs schluss koers " +
		"slotkoers precio preciode precioactual prix cours cloture prezzo ultimo preco uzaviraci 现价",
	bidField:          "bid bidprice",
	askField:          "ask askprice",
	spotField:         "underlyinglastprice underlyingprice",
	multiplierField:   "multiplier mult contractsize contractmultiplier lotsize pointvalue multiplikator",
	yieldField:        "yield dividendyield divyield dividend div q",
	volSeriesField:    "volseries volatilityseries volindex volfactor",
	volDaysField:      "voldays",
	styleField:        "style exercisestyle optionstyle exercise",
	couponField:       "coupon couponrate cpn kupon",
	frequencyField:    "frequency couponfrequency freq",
	spreadSeriesField: "spreadseries",
	proxyField:        "proxy",
	levelField:        "datadiscriminator levelofdetail",
	asOfField:         "asof asofdate reportdate valuationdate positiondate holdingsdate date",
}

// sense is one meaning of a heading, and its place among that field's headings.
type sense struct {
	field field
	rank  int
}

var senses = func() map[string][]sense {
	all := map[string][]sense{}
	for f, words := range fieldWords {
		for rank, word := range strings.Fields(words) {
			all[word] = append(all[word], sense{field(f), rank})
		}
	}
	return all
}()

var (
	vagueMoney = setOf(vagueMoneyWords)
	// figureStems mark what brokers work out for a position. Those columns are neither its terms nor fit to be tags.
	figureStems = strings.Fields("gain loss cost change chg chng profit unreali realiz pnl paid average avg purchase commission beginning " +
		"delta gamma theta vega volume limit tradeprice bpeffect marginreq accru return einstand gewinn")
	figureWords = setOf("pl plopen plday plytd pldiff days dte open high low bid ask time invested")
	// ledgerWords head columns that only a list of transactions has.
	ledgerWords = setOf("proceeds commfee feescomm exectime timeplaced poseffect settlementdate settledate netamount principalamount " +
		"rundate paydate priorquantity xferprice transcode tradeid ibcommission orderid")
	prepositions = setOf("in en em v w i")
)

func isFigure(label string) bool {
	word := fold(label)
	return figureWords[word] || slices.ContainsFunc(figureStems, func(stem string) bool { return strings.Contains(word, stem) })
}

// wordsOf cuts a text at everything but letters and digits.
func wordsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !isWordRune(r) && (r < '0' || r > '9') })
}

// currencyIn finds a currency's code among a text's words.
func currencyIn(text string) string {
	for _, word := range wordsOf(text) {
		if len(word) == 3 && market.IsCurrency(word) {
			return word
		}
	}
	return ""
}

// headingTerm is a heading's term without its currency, as in "Value in EUR". A remark such as "(cost)" voids it.
func headingTerm(label string) string {
	if _, remark, found := strings.Cut(label, "("); found && isFigure(remark) {
		return ""
	}
	word := term(label)
	if senses[word] != nil {
		return word
	}
	if code := currencyIn(label); code != "" {
		return term(strings.Join(slices.DeleteFunc(wordsOf(label), func(word string) bool { return word == code || prepositions[strings.ToLower(word)] }), " "))
	}
	return word
}
