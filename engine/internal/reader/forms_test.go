package reader

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// quote is one day of a simulated share.
type quote struct {
	day                    time.Time
	open, high, low, close float64
}

// quotes are sixty weekdays from 2 January 2020, to the cent, crossing 1,000.
var quotes = func() []quote {
	random, level := rand.New(rand.NewPCG(3, 4)), 1010.0
	cents := func(x float64) float64 { return math.Round(100*x) / 100 }
	var all []quote
	for day := time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC); len(all) < 60; day = day.AddDate(0, 0, 1) {
		if day.Weekday() != time.Saturday && day.Weekday() != time.Sunday {
			open := cents(level + 3*random.NormFloat64())
			level = cents(open + 10*random.NormFloat64())
			all = append(all, quote{day, open, cents(max(open, level) + 4*random.Float64()), cents(min(open, level) - 4*random.Float64()), level})
		}
	}
	return all
}()

// form is one way of saving the quotes. In row, O H L C stand for the prices and {…} for the day in Go's layout.
type form struct {
	head, row, foot string
	marks           string // the decimal mark, then any thousands mark
	newestFirst     bool
	months          string // month names to write instead of Jan, Feb, Mar
	name            string // of the series, where the file gives one
	others          int    // series besides the share
}

func (f form) number(x float64) string {
	whole, cents, _ := strings.Cut(fmt.Sprintf("%.2f", x), ".")
	if f.marks == "" {
		return whole + "." + cents
	}
	if len(whole) > 3 {
		whole = whole[:1] + f.marks[1:] + whole[1:]
	}
	return whole + f.marks[:1] + cents
}

func (f form) field(code string, i int) string {
	q := quotes[i]
	if x, ok := map[string]float64{"O": q.open, "H": q.high, "L": q.low, "C": q.close, "X": 2 * quotes[len(quotes)-1-i].close}[code]; ok {
		return f.number(x)
	}
	if n, ok := map[string]int64{
		"N": int64(i + 1), "V": int64(q.high*7919) % 90000, "unix": q.day.Unix(), "serial": q.day.Unix()/secondsPerDay + 25569,
	}[code]; ok {
		return fmt.Sprint(n)
	}
	if later, ok := strings.CutPrefix(code, "+"); ok {
		return q.day.AddDate(0, 0, 7).Format(later)
	}
	text := q.day.Format(code)
	if f.months != "" {
		text = strings.Replace(text, q.day.Format("Jan"), strings.Fields(f.months)[q.day.Month()-1], 1)
	}
	return text
}

func (f form) text() string {
	rows := make([]string, len(quotes))
	for i := range rows {
		for j, part := range strings.Split(strings.ReplaceAll(f.row, "}", "{"), "{") {
			if j%2 == 1 {
				part = f.field(part, i)
			}
			rows[i] += part
		}
	}
	if f.newestFirst {
		slices.Reverse(rows)
	}
	return strings.TrimPrefix(f.head+"\n", "\n") + strings.Join(rows, "\n") + "\n" + f.foot
}

const iso = "{2006-01-02}"

var forms = map[string]form{
	"plain":             {head: "date,acme", row: iso + ",{C}", name: "acme"},
	"no heading":        {row: iso + ",{C}", name: "file"},
	"adjusted":          {head: "Date,Open,High,Low,Close,Adj Close,Volume", row: iso + ",{O},{H},{L},{O},{C},{V}", name: "file"},
	"columns reversed":  {head: "Volume,Close,Low,High,Open,Date", row: "{V},{C},{L},{H},{O}," + iso},
	"dollars":           {head: "Date,Close/Last,Volume", row: `{01/02/2006},"${C}",{V}`, marks: ".,", newestFirst: true},
	"German":            {head: "\nACME AG (WKN: 123456 Börse: Xetra)\n\nDatum;Eröffnung;Hoch;Tief;Schluss;Währung;Volumen", row: "{02.01.2006};{O};{H};{L};{C};EUR;{V}", marks: ",."},
	"French":            {head: `"Date","Dernier","Ouv."," Plus Haut","Plus Bas","Vol.","Variation %"`, row: `"{02/01/2006}","{C}","{O}","{H}","{L}","1,5M","-0,5%"`, marks: ",."},
	"French months":     {head: "Date\tCours", row: "{2 Jan 2006}\t{C} €", marks: ",\u202f", months: "janv. févr. mars"},
	"Spanish months":    {head: "Fecha;Cierre", row: "{2 de Jan de 2006};{C}", marks: ",", months: "enero febrero marzo"},
	"Swiss":             {head: "Datum;Kurs", row: "{2.1.06};CHF {C}", marks: ".'"},
	"Brazilian":         {head: "Data;Preço", row: "{02/01/2006};R$ {C}", marks: ",."},
	"Japanese":          {head: "日付,始値,高値,安値,終値,出来高,調整後終値", row: `{2006年1月2日},"{O}","{H}","{L}","{O}",{V},"{C}"`, marks: ".,", newestFirst: true},
	"Korean":            {head: "날짜,종가,시가,고가,저가", row: "{2006- 01- 02},{C},{O},{H},{L}"},
	"unknown language":  {head: "Ngày,Lần cuối,Mở,Cao,Thấp,KL", row: "{02/01/2006},{C},{O},{H},{L},{V}", newestFirst: true},
	"angle brackets":    {head: "<TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<HIGH>;<LOW>;<CLOSE>;<VOL>", row: "SBER;D;{20060102};000000;{O};{H};{L};{C};{V}", name: "SBER"},
	"six-digit dates":   {head: "<TICKER>,<DATE>,<TIME>,<CLOSE>", row: "SBER,{060102},000000,{C}"},
	"DDMMYY":            {head: "<TICKER>,<DTYYMMDD>,<CLOSE>", row: "SBER,{020106},{C}"},
	"bare bars":         {row: "{unix},{O},{H},{L},{C},{V},{V}"},
	"bare bars, LHOC":   {row: "{unix},{L},{H},{O},{C},{V}", newestFirst: true},
	"bare klines":       {row: "{unix}000,{O},{H},{L},{C},{V},{unix}999,{X},{V},{X},{X},0"},
	"bare with time":    {row: "{2006.01.02},00:00,{O},{H},{L},{C},{V}"},
	"bare adjusted":     {row: iso + ",{O},{H},{L},{C},{C},{V}"},
	"numbered fields":   {head: "date,1. open,2. high,3. low,4. close,5. adjusted close,6. volume,7. dividend amount", row: iso + ",{O},{H},{L},{O},{C},{V},0"},
	"camel case":        {head: "date,close,high,low,open,adjClose,adjHigh,adjLow,divCash", row: iso + "T00:00:00.000Z,{O},{H},{L},{O},{C},{H},{L},0.0"},
	"fields in dollars": {head: "timestamp,open (USD),high (USD),low (USD),close (USD),volume,market cap (USD)", row: iso + ",{O},{H},{L},{C},{V},{V}", name: "file"},
	"serials":           {head: "Date\tacme", row: "{serial}\t{C}"},
	"bare serials":      {row: "{serial},{C}"},
	"zones":             {head: "t,acme", row: iso + " 23:30:00-08:00,{C}"},
	"long dates":        {head: "Date,acme", row: `"{Monday, January 2, 2006} 4:00 PM",{C}`},
	"script dates":      {head: "Date,acme", row: "{Mon Jan 02 2006} 00:00:00 GMT+0100 (CET),{C}"},
	"zone by name":      {head: "Gmt time,Open,High,Low,Close", row: "{02.01.2006} 00:00:00.000 GMT-0500,{O},{H},{L},{C}"},
	"year month day":    {head: "Year,Month,Day,acme", row: "{2006},{1},{2},{C}"},
	"date and year":     {head: "Date,Year,Month,acme", row: iso + ",{2006},{1},{C}"},
	"row numbers":       {head: ",Date,acme", row: "{N}," + iso + ",{C}"},
	"row names":         {head: `"acme" "other"`, row: `"` + iso + `" {C} {X}`, name: "acme", others: 1},
	"aligned":           {head: "            Adj Close   Volume\nDate", row: iso + "  {C}   {V}"},
	"spaced dates":      {head: "Date Close", row: "{02 Jan 06} {C}", marks: ","},
	"markdown":          {head: "```\n| Date | acme |\n|---|---:|", row: "| " + iso + " | {C} |", foot: "```", name: "acme"},
	"sep line":          {head: "sep=;\nDate;acme", row: iso + ";{C}", marks: ","},
	"wrapped rows":      {head: `"Date,""acme"""`, row: `"` + iso + `,""{C}"""`, name: "acme"},
	"units":             {head: "Date,acme\n,(points)", row: iso + ",{C} pts", foot: "Total,60000.5", name: "acme"},
	"dividend rows":     {head: "Date\tOpen\tHigh\tLow\tClose*\tAdj Close**", row: "{Jan 2, 2006}\t{O}\t{H}\t{L}\t{O}\t{C}", foot: "Feb 7, 2020\t0.77 Dividend\n*Adjusted for splits."},
	"two levels":        {head: "Ticker,ACME,ACME,B,B\nPrice,Open,Close,Open,Close\nDate,,,,", row: iso + ",{O},{C},{O},{X}", name: "ACME", others: 1},
	"one ticker":        {head: "Price,Close,High,Low,Open\nTicker,ACME,ACME,ACME,ACME\nDate,,,,", row: iso + ",{C},{H},{L},{O}", name: "ACME"},
	"merged headings":   {head: ",ACME,,B,\nDates,PX_LAST,PX_VOLUME,PX_LAST,PX_VOLUME", row: "{1/2/2006},{C},{V},{X},{V}", name: "ACME", others: 1},
	"groups above":      {head: "Group A,,,Group B,\nDate,Open,High,Low,Close", row: iso + ",{O},{H},{L},{C}"},
	"field suffixes":    {head: "Date,Close_ACME,Close_B,High_ACME,High_B", row: iso + ",{C},{X},{H},{X}", name: "ACME", others: 1},
	"many such tickers": {head: "Date,LOW,OPEN,MAX,NAV,DAY,A,B,C,D,E", row: iso + ",{C}" + strings.Repeat(",{X}", 9), name: "LOW", others: 9},
	"numbered closes":   {head: "Date,Close,Volume,Close.1,Volume.1", row: iso + ",{C},{V},{X},{V}", others: 1},
	"bars side by side": {head: "Date,Open,High,Low,Close,,Date,Open,High,Low,Close", row: iso + ",{O},{H},{L},{C},,{+2006-01-02},{X},{X},{X},{X}", others: 1},
	"tooltips": {
		head: "Date\tOpen\tHigh\tLow\tClose Before dividends.\tAdj Close After dividends.\tVolume", row: "{Jan 2, 2006}\t{O}\t{H}\t{L}\t{C}\t{C}\t{V}",
	},
	"described above": {
		head: "F11 SHARES\nTitle,Acme\nFrequency,Daily\nUnits,Index\n\nPublication date,26-Mar-2020\nSeries ID,FXACME", row: "{02-Jan-2006},{C}", name: "FXACME",
	},
	"tickers as words": {head: "Date,LOW,OPEN,MO", row: iso + ",{C},{X},{X}", name: "LOW", others: 2},
	"terminal export": {
		head: "Security,ACME US Equity\nStart Date,1/2/2020\nEnd Date,3/25/2020\nPeriod,D\nCurrency,USD\n,\nDate,PX_LAST,PX_VOLUME",
		row:  "{1/2/2006},{C},{V}", newestFirst: true, name: "ACME US Equity",
	},
	"dates for each": {
		head: "ACME US Equity,,,B Index,\nDate,PX_LAST,,Date,PX_LAST", row: "{02/01/2006},{C},,{+02/01/2006},{X}", name: "ACME US Equity", others: 1,
	},
	"statistics above": {
		head: "ACME.O\nInterval: Daily\nHistory Period: 02-Jan-2020 - 25-Mar-2020\n\nPrice,Volume,%Volume\n990.00 - 1000.00,500,5%\n\n" +
			"High,1050.5,14-Feb-2020\nLow,950.5,03-Mar-2020\n\nExchange Date,Close,Net,%Chg,Open,Low,High,Volume,Turnover - USD,Flow,,",
		row: `{02-Jan-2006},"{C}",+1.5,+0.15%,"{O}","{L}","{H}",{V},{V},{V},,`, marks: ".,", newestFirst: true,
	},
	"central bank": {
		head: `"";BBX.D.ACME;BBX.D.ACME_FLAGS` + "\n" + `"";Kurs der Acme-Aktie an der Frankfurter Börse / Tageswerte;` + "\nEinheit;EUR;\nDimension;Eins;\nStand vom;26.03.2020 16:02:11 Uhr;",
		row:  iso + ";{C};", foot: "2020-03-28;.;Kein Wert vorhanden\n\"\";Bemerkung: vorläufig;", marks: ",", name: "BBX.D.ACME",
	},
	"data portal": {head: `"DATE","TIME PERIOD","Acme (X.D.A)"`, row: `"` + iso + `","{02 Jan 2006}","{C}"`},
	"statistical": {
		head: "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,TITLE,UNIT_MULT",
		row:  "X.D.ACME,D," + iso + `,{C},A,4,"Acme, 2:15 pm (C.E.T.)",0`, name: "X.D.ACME",
	},
	"long":           {head: "date,ticker,open,close", row: iso + ",ACME,{O},{C}\n" + iso + ",B,{O},{X}", name: "ACME", others: 1},
	"long, bare":     {row: "ACME," + iso + ",{C}\nB," + iso + ",{X}", name: "ACME", others: 1},
	"long, numbered": {head: "permno,date,ticker,prc", row: "10001,{20060102},ACME,{C}\n10002,{20060102},B,{X}", name: "ACME", others: 1},
	"long, by field": {head: "date,symbol,field,value", row: iso + ",ACME,close,{C}\n" + iso + ",ACME,open,{O}\n" + iso + ",B,close,{X}\n" + iso + ",B,open,{O}", name: "ACME", others: 1},
	"hourly":         {head: "Date,Time,Close", row: iso + ",9:30,{O}\n" + iso + ",16:00,{C}"},
	"hourly, turned": {head: "time,Close", row: iso + " 16:00,{C}\n" + iso + " 09:30,{O}", newestFirst: true},
	"stacked":        {head: "Prices\nDate,acme", row: iso + ",{C}", foot: "\nVolumes\nDate,acme\n2020-01-02,5\n2020-01-03,6", name: "acme"},
}

func readText(text string, options FileOptions) (*table.Table, Report, error) {
	return Histories([]InputFile{{Name: "file.csv", Content: []byte(text)}}, []FileOptions{options})
}

func checkQuotes(t *testing.T, f form, text string) {
	t.Helper()
	data, report, err := readText(text, FileOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s := data.Series[0]
	if len(data.Series) != 1+f.others || s.Kind != table.Prices || f.name != "" && s.Name != f.name {
		t.Fatalf("got %q, of %s; notes %v", table.Names(data), s.Kind, report.Notes)
	}
	found := 0
	for i, x := range s.Values {
		if !isValue(x) {
			continue
		}
		if q := quotes[min(found, len(quotes)-1)]; data.Dates == nil || data.Dates[i] != q.day.Format(time.DateOnly) || x != q.close {
			t.Fatalf("row %d is %v, want %v; notes %v", i, x, q, report.Notes)
		}
		found++
	}
	if found != len(quotes) {
		t.Errorf("got %d values", found)
	}
}

func TestEveryFormGivesTheSameCloses(t *testing.T) {
	for name, f := range forms {
		t.Run(name, func(t *testing.T) { checkQuotes(t, f, f.text()) })
	}
}

func TestBytesAndLineEnds(t *testing.T) {
	f := form{head: "Datum\tBörse €", row: iso + "\t{C}", name: "Börse €"}
	wide := func(text string, high int) string {
		var content []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			content = append(content, byte(unit>>(8-high)), byte(unit>>high))
		}
		return string(content)
	}
	text := f.text()
	for name, saved := range map[string]string{
		"marked UTF-8": "\ufeff" + text, "UTF-16LE": wide("\ufeff"+text, 8), "unmarked UTF-16BE": wide(text, 0),
		"Windows-1252": strings.NewReplacer("ö", "\xf6", "€", "\x80").Replace(text), "one stray byte": strings.Replace(text, "ö", "\xf6", 1),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"), "doubled": strings.ReplaceAll(text, "\n", "\r\r\n"),
	} {
		t.Run(name, func(t *testing.T) { checkQuotes(t, f, saved) })
	}
}

func TestRowOrderAndOrientation(t *testing.T) {
	f := form{row: "{02/01/2006},{C}"}
	rows := strings.Fields(f.text())
	var dates, values string
	for _, row := range rows {
		dates, values = dates+","+row[:10], values+row[10:]
	}
	checkQuotes(t, form{name: "acme"}, "Name"+dates+"\nacme"+values)
	rand.New(rand.NewPCG(5, 6)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	checkQuotes(t, f, strings.Join(rows, "\n"))
}
