package reader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

// brief writes the terms that a position has, in a fixed order.
func brief(p instrument.Position) string {
	words := []string{p.Portfolio, fmt.Sprintf("%.10g", p.Quantity), p.Underlying, p.Type, p.Expiry, p.Style, p.Currency}
	for i, x := range []float64{p.Strike, p.Coupon, p.Price, p.Multiplier} {
		if x != 0 && (i < 3 || x != 1) {
			words = append(words, fmt.Sprintf("%c%.10g", "kc@x"[i], x))
		}
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

const markedHead = "Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Close Price,Value,Unrealized P/L ¶ "

// holdingsFiles are made up, in the layouts that brokers and funds use. Their values were multiplied out apart from the reader.
var holdingsFiles = []struct{ name, text, positions, summary, states, warnings string }{
	{
		name: "a statement in marked sections",
		text: `Statement,Header,Field Name,Field Value ¶ Statement,Data,Period,"January 1, 2024 - June 28, 2024" ¶ Statement,Data,WhenGenerated,"2024-07-02, 09:00:00 EDT" ¶ ` +
			"Account Information,Header,Field Name,Field Value ¶ Account Information,Data,Base Currency,USD ¶ " +
			"Net Asset Value,Header,Asset Class,Prior Total,Current Total ¶ Net Asset Value,Data,Dividend Accruals,0,40 ¶ Net Asset Value,Data,Total,1,19340 ¶ " +
			"Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Prior Quantity,Current Quantity,Current Price ¶ Mark-to-Market Performance Summary,Data,Stocks,ACME,0,100,50 ¶ " +
			"Cash Report,Header,Currency Summary,Currency,Total,Securities ¶ Cash Report,Data,Starting Cash,Base Currency Summary,7,7 ¶ " +
			"Cash Report,Data,Ending Cash,Base Currency Summary,2100,2100 ¶ Cash Report,Data,Ending Cash,EUR,1000,1000 ¶ Cash Report,Data,Ending Settled Cash,EUR,900,900 ¶ " +
			"Cash Report,Data,Ending Cash,USD,1000,1000 ¶ " + markedHead +
			"Open Positions,Data,Summary,Stocks,EUR,BOLT,10,1,1,200,2000,0 ¶ Open Positions,Total,,Stocks,EUR,,,,,,2000,0 ¶ Open Positions,Total,,Stocks,USD,,,,,,2200,0 ¶ " +
			"Open Positions,Data,Summary,Stocks,USD,ACME,100,1,1,50,5000,0 ¶ Open Positions,Data,Lot,Stocks,USD,ACME,100,,1,50,5000,0 ¶ " +
			"Open Positions,Total,,Stocks,USD,,,,,,5000,0 ¶ Open Positions,Total,,Stocks,USD,,,,,,7200,0 ¶ " + markedHead +
			"Open Positions,Data,Summary,Equity and Index Options,USD,C 20SEP24 55 C,-1,100,1,1,-100,0 ¶ Open Positions,Total,,Equity and Index Options,USD,,,,,,-100,0 ¶ " + markedHead +
			"Open Positions,Data,Summary,Futures,USD,MESU4,2,5,1,5500,55000,0 ¶ Open Positions,Total,,Futures,USD,,,,,,55000,0 ¶ " + markedHead +
			`Open Positions,Data,Summary,Bonds,USD,T 4 1/4 11/15/54,"10,000",1,1,101,10100,0 ¶ Open Positions,Total,,Bonds,USD,,,,,,10100,0 ¶ ` +
			"Forex Balances,Header,Asset Category,Currency,Description,Quantity,Close Price,Value in USD ¶ Forex Balances,Data,Forex,USD,EUR,1000,1.1,1100 ¶ " +
			"Transfers,Header,Asset Category,Currency,Symbol,Qty,Market Value ¶ Transfers,Data,Stocks,USD,COG,5,50",
		positions: "10 BOLT stock EUR @200; 100 ACME stock USD @50; -1 C call 2024-09-20 american USD k55 @1 x100; 2 MESU4 future USD @5500 x5; " +
			"10000 bond 2054-11-15 USD c0.0425 @101; 1000 cash EUR; 1000 cash USD",
		summary: "7 positions, 19,300 USD, matching the file's total", states: "USD map[EUR:1.1] 2024-06-28",
	},
	{
		name: "accounts under titles, with totals",
		text: `"Positions for All-Accounts as of 09:30 AM ET, 07/05/2024" ¶  ¶ Joint ...111 ¶ Symbol,Description,Qty (Quantity),Price,Mkt Val (Market Value),Cost Basis,Asset Type, ¶ ` +
			`TOT,TOTAL BOND FUND,10,$70.00,$700.00,$1,ETFs & Closed End Funds, ¶ ACME 01/17/2025 52.50 P,PUT ACME INC $52.5 EXP 01/17/25,-2,$1.10,-$220.00,$1,Option, ¶ ` +
			`SWVXX,VALUE ADVANTAGE,"1,500",$1.00,"$1,500.00",$1,Cash and Money Market, ¶ Futures Cash,--,--,--,$20.00,--,--, ¶ Positions Total,,--,--,"$2,000.00",,, ¶  ¶ ` +
			`Roth ...222 ¶ Symbol,Description,Qty (Quantity),Price,Mkt Val (Market Value),Cost Basis,Asset Type, ¶ CASH,A BANK,10,$60.00,$600.00,$1,Equity, ¶ ` +
			`PNY,PENNY CORP,400,$1.00,$400.00,$1,Equity, ¶ Positions Total,,--,--,"$1,000.00",,,`,
		positions: "Joint ...111 10 TOT stock @70; Joint ...111 -2 ACME put 2025-01-17 american k52.5 @1.1 x100; Joint ...111 1500 cash; Joint ...111 20 cash; " +
			"Roth ...222 10 CASH stock @60; Roth ...222 400 PNY stock @1",
		summary: "6 positions, 3,000, matching the file's totals", states: "map[] 2024-07-05",
	},
	{
		name: "a column for the kind of account, and a slipped amount",
		text: "Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,Cost Basis Total,Type ¶ CORE**,FDIC-INSURED DEPOSIT SWEEP,,,,$300.00,,Cash, ¶ " +
			"ACME,ACME INC,10,$50.00,+$1.00,$500.00,$400.00,Cash, ¶  -ACME250117C60,ACME JAN 17 2025 $60 CALL,-1,$0.50,+$0.01,-$50.00,$70.00,Margin, ¶ " +
			"912797AB1,UNITED STATES TREAS BILLS ZERO CPN 0.00000% 06/12/2025,1000,$98.00,$0.00,$980.00,$970.00,Cash, ¶ Pending Activity,,,,-$30.00,, ¶  ¶ " +
			`"The data, such as it is, is provided for information." ¶ "Date downloaded Jul-05-2024 9:30 a.m ET"`,
		positions: "300 cash; 10 ACME stock @50; -1 ACME call 2025-01-17 american k60 @0.5 x100; 1000 bond 2025-06-12 @98; -30 cash",
		summary:   "5 positions, 1,700, matching the file's values row by row", states: "map[] 2024-07-05",
	},
	{
		name: "accounts and classes as captions",
		text: "Account Type,Account,Beginning mkt Value,Ending mkt Value ¶ IRA,111222333,1,1100 ¶ Joint,Z44455566,1,300 ¶  ¶ " +
			"Symbol/CUSIP,Description,Quantity,Price,Beginning Value,Ending Value,Cost Basis ¶ , ¶ 111222333 ¶ Mutual Funds ¶ FUNDX,A FUND,10.00000,100.00000,990.00,1000.00,5.00 ¶ " +
			"Subtotal of Mutual Funds,,,,,1000.00,5.00,,, ¶ 111222333 ¶ Core Account ¶ QABCD,HELD AT A BANK,100.00000,1.00000,unavailable,100.00,not applicable ¶ " +
			"Subtotal of Core Account,,,,,100.00,,,, ¶ Z44455566 ¶ Stocks ¶ ACME,ACME INC,6.00000,50.00000,unavailable,300.00,1.00 ¶ Subtotal of Stocks,,,,,300.00,1.00,,,",
		positions: "111222333 10 FUNDX stock @100; 111222333 100 cash; Z44455566 6 ACME stock @50", summary: "3 positions, 1,400, matching the file's total",
	},
	{
		name: "lots by date, a filter above, and a deposit",
		text: "Symbol,Security type(s),Sort by,Sort order, ¶ ,All,Symbol,Asc, ¶  ¶ Symbol,Last Price $,Change $,Quantity,Price Paid $,Value $ ¶ " +
			"ACME,50,0,30,40,1500 ¶   01/05/2023,50,0,10,40,500 ¶   02/06/2023,50,0,20,40,1000 ¶ A BANK CD 3.85% 08/24/2026,99.5,--,2000,100,1990 ¶ " +
			"ACME Dec 20 '24 $45 Put,2.01,0,1,3,200 ¶ CASH,,,,,310, ¶ TOTAL,,,,1,4000,",
		positions: "30 ACME stock @50; 2000 bond 2026-08-24 c0.0385 @99.5; 1 ACME put 2024-12-20 american k45 @2.01 x100; 310 cash",
		summary:   "4 positions, 4,000, matching the file's total",
	},
	{
		name: "shares and options under their symbol",
		text: "Position Statement for 123 (margin) on 6/28/24 16:00:00 ¶  ¶ None ¶ Instrument,Qty,Days,Trade Price,Mark,P/L Open,BP Effect ¶ " +
			`/MES,+1,,5400,5500,$500.00,$0.00 ¶ "Micro E-mini S&P 500, Sep-24 (prev. /MESU4)",+1,84,5400,5500,$500.00, ¶ ` +
			"ACME,,,,,$9.00,$0.00 ¶ ACMECO,+100,,49,50,$100.00, ¶ 100 (Weeklys) 5 JUL 24 55 CALL,-1,7,1,.40,$60.00, ¶ BOLT,+20,,9,10,$20.00,$0.00 ¶ " +
			"SPX,,,,,$0.00,$0.00 ¶ S&P 500 INDEX,0,,.00,5460,$0.00, ¶ 100 20 SEP 24 5000 PUT,+2,84,30,30,$0.00, ¶  ¶ " +
			`Cash & Sweep Vehicle,"$1,840.00" ¶ OVERALL P/L YTD,$12.00 ¶ NET LIQUIDATING VALUE,"$13,000.00"`,
		positions: "1 /MES future @5500; 100 ACME stock @50; -1 ACME call 2024-07-05 american k55 @0.4 x100; 20 BOLT stock @10; 2 SPX put 2024-09-20 european k5000 @30 x100; 1840 cash",
		summary:   "6 positions, 13,000, matching the file's total", states: "map[] 2024-06-28",
	},
	{
		name: "a table for each class, among trades and profits",
		text: "Account Trade History ¶ ,Exec Time,Side,Qty,Pos Effect,Symbol,Price ¶ ,6/28/24 09:31:00,BUY,+50,TO OPEN,ACME,10 ¶  ¶ " +
			"Equities ¶ Symbol,Description,Qty,Trade Price,Mark,Mark Value ¶ ACME,Acme Co,+50,9,10.00,$500.00 ¶ ,OVERALL TOTALS,,,,$500.00 ¶  ¶ " +
			`Options ¶ Symbol,Option Code,Exp,Strike,Type,Qty,Trade Price,Mark,Mark Value ¶ SPX,SPXW240705P5300,5 JUL 24,5300,PUT,-2,3,2.50,($500.00) ¶ ,OVERALL TOTALS,,,,,,,($500.00) ¶  ¶ ` +
			"Profits and Losses ¶ Symbol,Description,P/L Open,Mark Value ¶ ACME,Acme Co,$50.00,$500.00",
		positions: "50 ACME stock @10; -2 SPX put 2024-07-05 european k5300 @2.5 x100", summary: "2 positions, 0, matching the file's totals",
	},
	{
		name: "a currency inside the local value",
		text: `Produkt,Symbol/ISIN,Anzahl,Schlußkurs,Wert,Wert in EUR ¶ CASH & CASH FUND & FTX CASH (USD),,,,USD 100.00,"90,00" ¶ ` +
			`ACME INC,US0000000001,10,"50,00",USD 500.00,"450,00" ¶ BOLT PLC,GB0000000002,100,"200,00",GBX 20000.00,"240,00" ¶ COG AG,DE0000000003,2,"10,00",EUR 20.00,"20,00"`,
		positions: "100 cash USD; 10 ACME INC stock USD @50; 100 BOLT PLC stock GBX @200; 2 COG AG stock EUR @10",
		summary:   "4 positions, 800 EUR, matching the file's values row by row", states: "EUR map[GBP:1.2 USD:0.9]",
	},
	{
		name: "a fund that converts its prices",
		text: `Fund Holdings as of,"Jun 28, 2024" ¶ Stock,"-" ¶ Ticker,Name,Asset Class,Market Value,Weight (%),Quantity,Price,Currency,FX Rate,Market Currency ¶ ` +
			"7203,A CARMAKER,Equity,2000.00,64.52,100.00,20.00,USD,160.00,JPY ¶ ACME,ACME INC,Equity,1000.00,32.26,20.00,50.00,USD,1.00,USD ¶ " +
			"JPY,JPY CASH,Cash,50.00,1.61,8000.00,0.63,USD,160.00,JPY ¶ XFUND,BLK CSH FND TREASURY,Money Market,50.00,1.61,50.00,1.00,USD,1.00,USD",
		positions: "100 7203 stock JPY @3200; 20 ACME stock USD @50; 8000 cash JPY; 50 cash USD",
		summary:   "4 positions, 3,100 USD, matching the file's values row by row", states: "USD map[JPY:0.00625] 2024-06-28",
	},
	{
		name:      "values in the base currency, unannounced",
		text:      "Symbol,Currency,Quantity,Price,Market Value ¶ ACME,CAD,10,50,500 ¶ BOLT,USD,10,100,1370 ¶ Total,,,,1870",
		positions: "10 ACME stock CAD @50; 10 BOLT stock USD @100", summary: "2 positions, 1,870 CAD, matching the file's total",
		states: "CAD map[USD:1.37]", warnings: "assumed-rate",
	},
	{
		name:      "pence beside pounds",
		text:      `Code,Stock,Units held,Price (pence),Value (£),Cost (£) ¶ ACME,Acme plc,"1,000",250.5,"2,505.00",9 ¶ ,Totals,,,"2,505.00",9`,
		positions: "1000 ACME stock GBp @250.5", summary: "1 position, 2,505 GBP, matching the file's total",
	},
	{
		name:      "the value under an unknown heading, and cost under a known one",
		text:      "Stock,Qty,Price,Amount,Worth today ¶ ACME,10,50,400,500 ¶ BOLT,5,20,130,100",
		positions: "10 ACME stock @50; 5 BOLT stock @20", summary: "2 positions, 600, matching the file's values row by row",
	},
	{
		name:      "pledged shares",
		text:      "Holdings as on 28-06-2024 ¶ Symbol,Quantity Available,Quantity Long Term,Quantity Pledged (Margin),Average Price,Previous Closing Price,Unrealized P&L ¶ ACME,6,6,4,40,50,100",
		positions: "10 ACME stock @50", summary: "1 position, 500, with no total in the file to check against", states: "map[] 2024-06-28",
	},
	{
		name:      "a watched symbol, and a sale",
		text:      "Symbol,Current Price,Change,Volume,Quantity,Transaction Type ¶ ACME.L,250,0,9,100,BUY ¶ ACME.L,250,0,9,40,SELL ¶ ^GSPC,5460,0,9,, ¶ BOLT,20,0,9,5,BUY",
		positions: "100 ACME.L stock GBp @250; -40 ACME.L stock GBp @250; 5 BOLT stock USD @20",
		summary:   "3 positions, with no total in the file to check against; 1 row left out", warnings: "skipped-rows",
	},
	{
		name: "sections in envelopes, with the cash in two forms",
		text: "BOF,U1,Daily,2,20240628 ¶ BOS,CRTT,Cash ¶ CurrencyPrimary,LevelOfDetail,EndingCash ¶ EUR,BaseCurrency,90 ¶ USD,Currency,100 ¶ EOS,CRTT,2,190 ¶ BOS,POST,Positions ¶ " +
			"CurrencyPrimary,FXRateToBase,Symbol,Quantity,MarkPrice,PositionValue,Weight,LevelOfDetail ¶ USD,0.9,ACME,10,50,500,0.0,SUMMARY ¶ USD,0.9,ACME,10,50,500,0.0,LOT ¶ " +
			"EOS,POST,2,1000 ¶ EOF,U1",
		positions: "10 ACME stock USD @50; 100 cash USD", summary: "2 positions, 540 EUR, matching the file's values row by row", states: "EUR map[USD:0.9]",
	},
	{
		name:      "lots that only the total gives away",
		text:      "Symbol,Quantity,Price,Value ¶ ACME,10,50,500 ¶ ACME,6,50,300 ¶ ACME,4,50,200 ¶ Total,,,500",
		positions: "10 ACME stock @50", summary: "1 position, 500, matching the file's total",
	},
	{
		name:      "equal lots that are all held",
		text:      "Symbol,Quantity,Price,Value ¶ ACME,10,50,500 ¶ ACME,10,50,500 ¶ BOLT,1,5,5 ¶ Total,,,1005",
		positions: "10 ACME stock @50; 10 ACME stock @50; 1 BOLT stock @5", summary: "3 positions, 1,005, matching the file's total",
	},
	{
		name:      "prices and values alone",
		text:      "Ticker,Price,Market Value ¶ ACME,50,500 ¶ Cash,,40",
		positions: "10 ACME stock @50; 40 cash", summary: "2 positions, 540, with no total in the file to check against",
	},
	{
		name:      "quotes in place of a price",
		text:      "Symbol,Type,Quantity,Bid,Ask,Net Liq ¶ ./ESU4 EW3Q4 240816P5000,FUTURES_OPTION,-1,10,11,-525",
		positions: "-1 /ESU4 put 2024-08-16 american k5000 @10.5 x50", summary: "1 position, -525, matching the file's values row by row",
	},
	{
		name:      "a value at odds with the stated rate",
		text:      "Symbol,,Quantity,Price,Value,FXRateToBase ¶ ACME,EUR,1,100,100,1 ¶ BOLT,usd,1,100,170,0.8",
		positions: "1 ACME stock EUR @100; 1 BOLT stock USD @100", summary: "2 positions, 180 EUR, but the file has another value for 1 of them",
		states: "EUR map[USD:0.8]", warnings: "unreconciled",
	},
	{
		name:      "several days",
		text:      "ReportDate,Symbol,Quantity,MarkPrice,PositionValue ¶ 20240627,ACME,8,49,392 ¶ 45471,ACME,10,50,500",
		positions: "10 ACME stock @50", summary: "1 position, 500, matching the file's values row by row", states: "map[] 2024-06-28", warnings: "skipped-rows",
	},
	{
		name:      "a short by its value, and bonds in thousands",
		text:      "Symbol,Type,Quantity,Price,Value ¶ ACME,Stock,10,50,-500 ¶ 91282CAB1,Bond,5,99,4950 ¶ BND,Fixed Income,10,72,720",
		positions: "-10 ACME stock @50; 5000 bond @99; 10 BND stock @72", summary: "3 positions, 5,170, matching the file's values row by row",
	},
	{
		name:      "a value that nothing explains",
		text:      "Symbol,Quantity,Price,Value ¶ ACME,10,50,500 ¶ BOLT,5,20,170",
		positions: "10 ACME stock @50; 5 BOLT stock @20", summary: "2 positions, 600, but the file has another value for 1 of them", warnings: "unreconciled",
	},
	{
		name:      "a total that nothing explains",
		text:      "Symbol,Quantity,Price,Value ¶ ACME,10,50,500 ¶ SUM,5,20,100 ¶ Total,,,900",
		positions: "10 ACME stock @50; 5 SUM stock @20", summary: "2 positions, 600, but the file has a total of 900 where they make 600", warnings: "unreconciled",
	},
	{
		name:      "contracts of no stated size",
		text:      "Symbol,Quantity ¶ ACME240920C00055000,1 ¶ /ESU4,1 ¶ ./ESU4 EW3Q4 240816P5000,-1",
		positions: "1 ACME call 2024-09-20 american k55 x100; 1 /ESU4 future; -1 /ESU4 put 2024-08-16 american k5000",
		summary:   "3 positions, with no total in the file to check against", warnings: "assumed-multiplier",
	},
	{
		name: "every type, typed",
		text: "type,underlying,quantity,currency,multiplier,coupon,expiry,strike,style ¶ cash,,-500,EUR,,,,, ¶ future,ES,2,,,,,, ¶ bond,,1000,,,4.5%,2030-05-15,, ¶ " +
			"bond,UST,2000,,,,,, ¶ dv01,DGS10,85,,,,,, ¶ put,ACME,1,,,,2025-01-17,50,American ¶ call,ACME,1,,,,2025-01-17,50, ¶ stock,EUR,7,,,,,,",
		positions: "-500 cash EUR; 2 ES future; 1000 bond 2030-05-15 c0.045; 2000 bond; 85 DGS10 dv01; 1 ACME put 2025-01-17 american k50; 1 ACME call 2025-01-17 k50; 7 EUR stock",
		summary:   "8 positions, with no total in the file to check against",
	},
	{
		name:      "no names at all",
		text:      "Type,Face,Coupon,Maturity,Price ¶ Bond,1000,4.25,15/05/2030,98 ¶ Bond,2000,0.125,15/05/2031,80",
		positions: "1000 bond 2030-05-15 c0.0425 @98; 2000 bond 2031-05-15 c0.00125 @80", summary: "2 positions, 2,580, with no total in the file to check against",
	},
}

func TestFilesOfHoldings(t *testing.T) {
	for _, c := range holdingsFiles {
		book, report, err := ReadBook(pasted(c.text), TextOptions{})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		var positions, codes []string
		for _, p := range book.Positions {
			positions = append(positions, brief(p))
		}
		for _, w := range report.Warnings {
			codes = append(codes, w.Code)
		}
		states := strings.TrimSpace(fmt.Sprintln(book.BaseCurrency, book.FXRates, book.AsOf))
		for _, pair := range [][2]string{
			{strings.Join(positions, "; "), c.positions}, {book.Summary, c.summary}, {strings.Join(slices.Compact(codes), " "), c.warnings},
			{strings.TrimSuffix(states, "map[]"), c.states},
		} {
			if got := strings.TrimSpace(pair[0]); got != pair[1] {
				t.Errorf("%s:\n got %s\nwant %s\n%v", c.name, got, pair[1], report.Warnings)
			}
		}
	}
}

func TestHoldingsAreNoHistory(t *testing.T) {
	for _, c := range holdingsFiles[:len(holdingsFiles)-1] {
		_, _, err := Histories([]InputFile{pasted(c.text)}, make([]FileOptions, 1))
		_, _, asWeights := ReadWeights(pasted(c.text), TextOptions{}, allPortfolios, "")
		if err == nil || fault.From(err).Field != "book" && (fault.From(err).Field != "weights" || asWeights != nil) {
			t.Errorf("%s: as a history %v, and as weights %v", c.name, err, asWeights)
		}
	}
}

func TestPositionsOnAnotherSheetAreWarnedOf(t *testing.T) {
	sheet := func(name, text string) InputSheet { return InputSheet{Name: name, Content: []byte(lines(text))} }
	file := InputFile{Sheets: []InputSheet{sheet("Equity", "Symbol\tQty ¶ A\t10"), sheet("Funds", "Symbol\tQty ¶ B\t20")}}
	for asked, doubted := range map[string]bool{"": true, "Funds": false} {
		if _, report, err := ReadBook(file, TextOptions{Sheet: asked}); err != nil || warns(report, "several-tables") != doubted {
			t.Errorf("sheet %q: got %v, %v", asked, report.Warnings, err)
		}
	}
}

func TestEveryFieldHasAColumn(t *testing.T) {
	got, _, err := ReadBook(pasted("name,underlying,type,quantity,coupon,expiry,frequency,spreadSeries,proxy,volSeries,volDays,strike,Sector,Bucket ¶ "+
		"Note,,bond,100,0.05,2030-01-15,1,BAA,,,,,Energy,2 ¶ Hedge,NEW,put,1,,2025-01-17,,,SPY,VIX,30,9,,"), TextOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if tags := fmt.Sprint(got.Positions[0].Tags); tags != "&map[bucket:2 sector:Energy]" {
		t.Errorf("the tags are %s", tags)
	}
	got.Positions[0].Tags = nil
	if want := []instrument.Position{
		{Name: "Note", Type: instrument.Bond, Quantity: 100, Coupon: 0.05, Expiry: "2030-01-15", Frequency: 1, SpreadSeries: "BAA"},
		{Name: "Hedge", Underlying: "NEW", Type: instrument.Put, Quantity: 1, Expiry: "2025-01-17", Proxy: "SPY", VolSeries: "VIX", VolDays: 30, Strike: 9},
	}; !slices.Equal(got.Positions, want) {
		t.Errorf("got %+v", got.Positions)
	}
}

func TestOptionsByTheirNames(t *testing.T) {
	for _, name := range []string{
		"MAR   250321P00027500", "-MAR250321P27.5", ".MAR250321P27.5", "O:MAR250321P00027500", "MAR 21MAR25 27.5 P", "MAR 03/21/2025 27.50 P",
		"MAR Mar 21 '25 $27.50 Put", "MAR MAR 21 2025 $27.5 PUT", "PUT (MAR) CENTURY 21 MAR 21 25 $27.5 (100 SHS)", "MAR 250321 P 27.50", "MAR P27.50 21MAR25",
		"MAR Mar21'25 27.5 PUT @AMEX", "MAR US 03/21/25 P27.5 Equity", "MAR $27.5 Put 3/21/2025", "MAR 21 MAR 25 27.5 PUT", "MAR MAR2025 27.5 P [MAR   250321P00027500 100]",
	} {
		c, ok := parseContract(name)
		if c.multiplier = 0; !ok || c != (contract{root: "MAR", right: instrument.Put, expiry: "2025-03-21", strike: 27.5}) {
			t.Errorf("%s: got %+v, %v", name, c, ok)
		}
	}
	for _, name := range []string{"S&P 500 COVERED CALL ETF 2025", "ACME 5% 03/21/2030 CALL 100", "TARGET 2030 FUND CL C", "US0378331005", "3M CO 1000 P"} {
		if c, ok := parseContract(name); ok {
			t.Errorf("%s was taken for %+v", name, c)
		}
	}
}

func TestWeightsWithCashAndAccounts(t *testing.T) {
	for text, want := range map[string]string{
		"Ticker,Value ¶ A,750 ¶ CASH,250":                                              "map[A:0.75] fractions 1000",
		"Ticker,Amount,Cost,Gain ¶ A,$750,$700,$50":                                    "map[A:750] money 0",
		"Ticker,Shares,Value ¶ USD,20,900 ¶ CASH,10,700":                               "map[CASH:700 USD:900] money 0",
		"Ticker,Shares,Price,Exposure ¶ A,10,5,70":                                     "map[A:70] money 0",
		"Company,Fund,Shares ¶ Acme,FA,1 ¶ Bolt,FB,2":                                  "map[FA:1 FB:2] shares 0",
		"Symbol,Qty,Price,Value ¶ A,0,5,0 ¶  ¶ Cash Balance,$50":                       "book",
		"Symbol,Quantity Pledged ¶ A,1":                                                "map[A:1] fractions 0",
		"A,60% ¶ Cash,40%":                                                             "map[A:60] percent 0",
		"EUR,0.5 ¶ GBP,0.5":                                                            "map[EUR:0.5 GBP:0.5] fractions 0",
		"Ticker,Asset Class,Weight ¶ TLT,Bond,0.5 ¶ BIL,Cash,0.5":                      "map[BIL:0.5 TLT:0.5] fractions 0",
		"Ticker,Type,Shares ¶ TLT,Bond,5 ¶ A,Growth,7":                                 "map[A:7 TLT:5] shares 0",
		"Ticker,Weight ¶ A,0.5 ¶ B.L,0.5":                                              "map[A:0.5 B.L:0.5] fractions 0",
		"Desk,Ticker,Value ¶ X,A,5 ¶ X Total,,5 ¶ Y,A,6 ¶ Y,B,1":                       "map[A:11 B:1] money 0",
		"Symbol,Shares,Price ¶ A,10,30 ¶ VMFXX,100,1":                                  "map[A:0.75] fractions 400",
		"Instrument,Qty.,Avg. cost,LTP,Invested ¶ A,10,3,5,30 ¶ B,10,4,6,40":           "map[A:10 B:10] shares 0",
		"Instrument,Qty.,LTP,Invested,Cur. val ¶ A,10,5,30,50 ¶ B,10,6,40,60":          "map[A:50 B:60] money 0",
		"Symbol,Shares,Price,Value,Weight ¶ A,10,30,300,75% ¶ B,2,50,100,25%":          "map[A:75 B:25] percent 400",
		"Symbol,Shares,Price,Value,Target Weight ¶ A,10,30,300,75% ¶ B,0,50,0,25%":     "map[A:75 B:25] percent 0",
		"Name,Type,Weight ¶ Acme Inc,Core,0.5 ¶ EUR,Currency,0.2 ¶ BIG TOTAL,Core,0.3": "map[Acme Inc:0.5 BIG TOTAL:0.3 EUR:0.2] fractions 0",
		"Symbol,Quantity ¶ ACME240920C00055000,1":                                      "book",
		"ACME240920C00055000,50% ¶ B,50%":                                              "book",
		"Symbol,Contracts,Multiplier ¶ ES,3,50":                                        "book",
		"Symbol,Shares ¶ A,3 ¶ B.L,50":                                                 "book",
		"Symbol,Shares ¶ A,3 ¶ Cash,50":                                                "book",
		"Symbol,Currency,Value ¶ A,USD,3 ¶ B,EUR,50":                                   "book",
		"Account,Symbol,Weight ¶ X,A,1 ¶ Y,B,1":                                        "portfolio",
		"Symbol,Quantity,Price,Value ¶ A,1,5,5 ¶ 91282CAB1,1000,99,990 ¶ B,1,5,5":      "book",
	} {
		w, _, err := ReadWeights(pasted(text), TextOptions{}, allPortfolios, "")
		got := fmt.Sprint(w.Weights, " ", w.Units, " ", w.Value)
		if err != nil && fault.From(err).Code == fault.BadRequest {
			got = fault.From(err).Field
		}
		if got != want {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}
