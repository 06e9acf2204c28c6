package reader

import (
	"strings"
	"unicode"
)

var unaccented = func() map[rune]rune {
	letters := map[rune]rune{}
	for group := range strings.FieldsSeq("aáàâäãåąă cçćč dďđ eéèêëęě gğ iíìîïı lł nñńň oóòôöõøő rř sśšşș tťț uúùûüůű yý zźżž") {
		for _, r := range group[1:] {
			letters[r] = rune(group[0])
		}
	}
	return letters
}()

// fold drops case and accents, and everything but letters and digits: "Adj. Close" and "adj_close" are both "adjclose".
func fold(s string) string {
	return strings.Map(func(r rune) rune {
		if r = unicode.ToLower(r); r >= 0x80 && unaccented[r] != 0 {
			return unaccented[r]
		} else if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, s)
}

// term is a heading folded, without a remark in brackets or a number that tells repeats apart ("Date.1", "4. close").
func term(label string) string {
	if open := strings.IndexAny(label, "([（"); open > 0 {
		label = label[:open]
	}
	return strings.Trim(fold(label), "0123456789")
}

// role is what a column is to its asset. Those from anyValue on can stand for the asset, the later the better.
type role uint8

const (
	unknownRole role = iota
	identifier
	sideFigure // volume, change, dividends and the like
	barPart    // open, high or low
	anyValue
	price
	last
	closing
	adjusted
)

var roles = func() map[string]role {
	known := map[string]role{}
	for r, words := range map[role]string{
		identifier: "id permno permco gvkey iid cusip ncusip sedol isin wkn secid code stkcd siccd shrcd exchcd per row rownumber obs unnamed " +
			"year month day week weekday quarter hour time 股票代码 代码 コード 銘柄コード 종목코드",
		sideFigure: "volume vol volumen wolumen volumes volym omsetning umsatz stucke stuck hacim объем объём tickvol tickvolume realvolume " +
			"pxvolume totalvolume adjvolume turnover trades numtrades tradecount nooftrades count openint openinterest oi marketcap mktcap shrout " +
			"change chg netchange changepct pctchange changepercent net var variation variacion variacao variazione veranderung zmiana fark изм " +
			"dividend dividends dividendamount divcash split splits stocksplits splitfactor splitcoefficient capitalgains vwap bid ask " +
			"dnshrtrd dnvaltrd dsmvosd dsmvtll cshtrd ajexdi trfd cfacpr cfacshr bidlo askhi prevclose previousclose preclose priorclose prevcloseprice closeprevious vortag openingprevious " +
			"成交量 成交额 成交金额 交易量 涨跌额 涨跌幅 换手率 前收盘 出来高 売買高 前日比 変化率 거래량 변동",
		barPart: "open high low prcod prchd prcld opnprc hiprc loprc openprc pxopen pxhigh pxlow openprice highprice lowprice priceopen pricehigh pricelow opening openingprice adjopen adjhigh adjlow " +
			"eroffn eroffnung erster hoch tief apertura abertura maximo minimo maxima minima max min massimo minimo ouv ouverture plushaut plusbas haut bas " +
			"otwarcie najwyzszy najnizszy hoog laag acilis yuksek dusuk откр открытие макс мин максимум минимум " +
			"开盘 开盘价 最高 最高价 最低 最低价 開盤 開盤價 最高價 最低價 始値 高値 安値 시가 고가 저가",
		anyValue: "value obsvalue level indexlevel indexvalue wert valor valeur valore значение",
		price: "price prices prc px mid pxmid midprice nav kurs preis cours prix precio preco prezzo cotacao cotizacion koers prijs cena fiyat " +
			"priceorbidaskaverage цена курс 价格 单位净值 価格 基準価額",
		last: "last pxlast lastprice ltp lasttradedprice settle settlement settlementprice pxsettle zuletzt letzter ultimo dernier laatste ostatnio " +
			"senaste siste sidste viimeisin simdi terakhir последняя",
		closing: "close closing closelast closeprice priceclose closingprice pxclose officialclose prccd clsprc schluss schlusskurs cierre preciodecierre " +
			"fechamento cloture coursdecloture chiusura slot slotkoers zamkniecie kurszamkniecia kapanis stangning slutkurs закрытие закр " +
			"收盘 收盘价 收盤 收盤價 收市 終値 종가",
		adjusted: "adjclose adjusted adjustedclose closeadj closeadjusted adjcloseprice adjustedcloseprice adjustedclosingprice adjprice adjustedprice adjprcwd " +
			"adjschluss adjschlusskurs cierreajustado fechamentoajustado clotureajustee chiusuraaggiustata 調整後終値 終値調整値 复权收盘价 수정종가",
	} {
		for word := range strings.FieldsSeq(words) {
			known[word] = r
		}
	}
	return known
}()

// splitLabel finds a role at either end of a heading; the rest names the asset, as in "AAPL.Close" and "Close_AAPL".
func splitLabel(label string) (r role, asset string) {
	const longest = 120
	if r := roles[term(label)]; r != unknownRole && !endsInName(label) || len(label) > longest {
		return r, ""
	}
	matched, previous := 0, ' '
	for i, letter := range label {
		if i > 0 && (!isWordRune(previous) || !isWordRune(letter)) {
			for _, parts := range [][2]string{{label[:i], label[i:]}, {label[i:], label[:i]}} {
				if word := fold(parts[0]); roles[word] > identifier && len(word) > matched {
					r, asset, matched = roles[word], parts[1], len(word)
				}
			}
		}
		previous = letter
	}
	return r, strings.Trim(asset, ` _.-:,|/'"()[]`)
}

// endsInName tells "Close_7203" and "Close (AAPL)" from "Close.1" and "Close (USD)".
func endsInName(label string) bool {
	if open := strings.IndexByte(label, '('); open > 0 {
		remark := strings.Trim(label[open:], "() ")
		return !currencyWords[remark] && remark == strings.ToUpper(remark) && len(fold(remark)) > 0 && remark[0] < 0x80
	}
	return len(label)-len(strings.TrimRight(label, "0123456789")) > 3
}

var (
	dateWords = setOf("date dates datetime time timestamp day month year period timeperiod dt caldt trddt unix epoch " +
		"datum tag monat jahr zeit zeitraum fecha dia mes periodo data jour mois annee dato paivamaara tarih tanggal дата " +
		"日期 交易日期 时间 日付 日時 年月日 날짜 일자")
	clockWords = setOf("time zeit uhrzeit hora heure ora czas время 时间 時刻")
	// sideDateStems mark dates that are not the day of the observation.
	sideDateStems = []string{"fetch", "updat", "creat", "load", "retriev", "modif", "expir", "matur", "settle", "record", "realtime", "export", "ingest", "scrap"}
	nameWords     = setOf("ticker tickers symbol symbols tic ric name security instrument asset stock series seriesid key code secid tscode " +
		"pair coin fund company variable indicator underlying mnemonic tenor maturity currency titel wertpapier nombre nome 名称 股票代码 銘柄")
	totalWords = setOf("total totals grandtotal subtotal sum summe gesamt totale totaal suma soma somme average mean avg median count std " +
		"mittelwert durchschnitt promedio moyenne итого 合计 合計")
)

// isDateWord knows the headings of date columns, also as part of "observation_date" or "Open time".
func isDateWord(label string) bool {
	t := term(label)
	return dateWords[t] || len(t) < 24 && (strings.HasSuffix(t, "date") && !strings.HasSuffix(t, "update") || strings.HasPrefix(t, "date") ||
		strings.HasSuffix(t, "datum") || strings.HasPrefix(t, "time") || strings.HasSuffix(t, "time") || strings.HasSuffix(t, "timestamp"))
}

func isSideDate(label string) bool {
	t := term(label)
	for _, stem := range sideDateStems {
		if strings.Contains(t, stem) {
			return true
		}
	}
	return false
}

// tidy makes a name of a cell: one line, single spaces, and no tie to the file's bytes.
func tidy(s string) string {
	return strings.Clone(strings.Join(strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " "))
}
