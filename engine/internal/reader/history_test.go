package reader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// summary writes a table as "first..last name:kind[values]".
func summary(data *table.Table) string {
	var parts []string
	if n := len(data.Dates); n > 0 {
		parts = append(parts, data.Dates[0]+".."+data.Dates[n-1])
	}
	for _, s := range data.Series {
		parts = append(parts, fmt.Sprintf("%s:%s%v", s.Name, s.Kind, []float64(s.Values)))
	}
	return strings.Join(parts, " ")
}

// lines lets a test write a file on one line.
func lines(text string) string { return strings.ReplaceAll(text, " ¶ ", "\n") }

func byText(o TextOptions) FileOptions     { return FileOptions{TextOptions: o} }
func bySeries(o SeriesOptions) FileOptions { return FileOptions{SeriesOptions: o} }

var smallFiles = []struct {
	text, want string
	options    FileOptions
	warns      string
}{
	{text: "101.5 ¶ 102 ¶ 99.25", want: "file:prices[101.5 102 99.25]"},
	{text: "0,012 ¶ -0,02 ¶ 0,005", want: "file:returns[0.012 -0.02 0.005]"},
	{text: "Adj Close ¶ 1 234,5 ¶ 1 240,25", want: "Adj Close:prices[1234.5 1240.25]"},
	{text: ",0 ¶ 0,0.01 ¶ 1,-0.02 ¶ 2,0.015", want: "0:returns[0.01 -0.02 0.015]"},
	{text: "r" + strings.Repeat(" ¶ 0.15 ¶ -0.12", 20), want: "r:percent-returns", warns: "uncertain-kind"},
	{text: "d,k,v ¶ 2020-01-02,A B,1 ¶ 2020-01-02,C,5 ¶ 2020-01-03,A\u00a0B,2 ¶ 2020-01-03,C,6", want: "A B:prices[1 2] C:prices[5 6]"},
	{text: "Einheit;% p.a. ¶ ;X ¶ 2020-01-02;1,5 ¶ 2020-01-03;1,6", want: "X:rates"},
	{text: "x ¶ about 3 ¶ 1.5 ¶ 2.5", want: "x:prices[1.5 2.5]", warns: "skipped-rows"},
	{text: "a,b ¶ 10,25 ¶ 12,26", want: "a:prices[10 12] b:prices[25 26]"},
	{text: "r ¶ 1.5% ¶ (2.5%) ¶ −0.5 % ¶ +1%", want: "r:percent-returns[1.5 -2.5 -0.5 1]"},
	{text: `x ¶ "$1,200.50" ¶ ($300.25) ¶ -$4.5 ¶ 7.5-`, want: "x:pnl[1200.5 -300.25 -4.5 -7.5]"},
	{text: "x ¶ 3 ¶ 2 ¶ 5", options: bySeries(SeriesOptions{RowOrder: "newest-first"}), want: "x:prices[5 2 3]"},
	{text: "x ¶ 1.5 ¶ 2.5 ¶ about 3 ¶ 4", want: "x:prices[1.5 2.5 4]", warns: "skipped-rows"},
	{text: `d;a;b ¶ 2020-01-02;141.264;0,5% ¶ 2020-01-03;140.928;-0,2%`, want: "a:prices[141264 140928]"},
	{text: "d\ta ¶ 2020-01-02\t998 ¶ 2020-01-03\t1,002", want: "a:prices[998 1002]"},
	{text: "d;a ¶ 13.01.2020;14,384 ¶ 14.01.2020;14,235", want: "a:prices[14.384 14.235]"},
	{text: "d;a ¶ 13.01.2020;14.384 ¶ 14.01.2020;14.235", options: byText(TextOptions{Decimal: ","}), want: "a:prices[14384 14235]"},
	{text: `d,a ¶ 2020-01-02,"1,23,456.5" ¶ 2020-01-03,１２３４５７ ¶ 2020-01-06,1.23458E+05`, want: "a:prices[123456.5 123457 123458]"},
	{text: "d,a,b ¶ 2020-01-02,#N/A N/A,1 ¶ 2020-01-03,ND,. ¶ 2020-01-06,5,null ¶ 2020-01-07,6", want: "a:prices[NaN 5 6] b:prices[1 NaN NaN]"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-01-03,0 ¶ 2020-01-06,51", want: "a:prices[50 51]", warns: "dropped-dates"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-01-03,0 ¶ 2020-01-06,51", options: bySeries(SeriesOptions{Placeholders: "values"}), want: "[50 0 51]"},
	{text: "d,yield ¶ 2020-01-02,0.25 ¶ 2020-01-03,0 ¶ 2020-01-06,0.26", want: "yield:rates[0.25 0 0.26]"},
	{text: ",a ¶ 202001,-99.99 ¶ 202002,1.5 ¶ 202003,-2.5", want: "2020-02-01..2020-03-01 a:percent-returns[1.5 -2.5]"},
	{text: "date,pnl,var,es ¶ 2020-01-02,0,2,3 ¶ 2020-01-03,-1,0,3 ¶ 2020-01-06,-99.99,2,3", want: "pnl:pnl[0 -1 -99.99] var:pnl[2 0 2] es:pnl[3 3 3]"},
	{text: "date,loss ¶ 2020-01-02,1 ¶ 2020-01-02,1 ¶ 2020-01-02,7", want: "loss:losses[1 1 7]"},
	{text: "date,line,claim ¶ 2020-01-02,fire,1 ¶ 2020-01-02,theft,9 ¶ 2020-01-03,fire,7 ¶ 2020-01-03,theft,2", want: "claim:losses[1 9 7 2]"},
	{text: "date,x ¶ 2020-01-02,1 ¶ 2020-01-02,0 ¶ 2020-01-03,7", options: bySeries(SeriesOptions{Kind: "losses"}), want: "x:losses[1 0 7]"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-01-02,52 ¶ 2020-01-03,51", want: "a:prices[52 51]", warns: "duplicate-dates"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-01-02,52 ¶ 2020-01-03,51", options: bySeries(SeriesOptions{Repeats: "first"}), want: "[50 51]"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-02-30,52 ¶ 2020-03-03,51", want: "a:prices[50 51]", warns: "skipped-rows"},
	{text: "d,a ¶ 2020-01-02,50 ¶ 2020-01-03,ca. 52 ¶ 2020-01-06,51", want: "a:prices[50 51]", warns: "skipped-rows"},
	{text: "d,a ¶ 01/11/2019,5 ¶ 01/12/2019,6 ¶ 01/01/2020,7 ¶ 01/02/2020,8", want: "2019-11-01..2020-02-01"},
	{text: "d,a ¶ 01/02/2020,5 ¶ 01/03/2020,6", options: byText(TextOptions{DateOrder: "mdy"}), want: "2020-01-02..2020-01-03"},
	{text: "d,a ¶ 12/30/49,5 ¶ 1/3/50,6 ¶ 1/4/50,7", want: "1949-12-30..1950-01-04"},
	{text: "d,a ¶ 1/4/00,7 ¶ 1/3/00,5 ¶ 12/31/99,6", want: "1999-12-31..2000-01-04"},
	{text: "d,a ¶ Dec-99,5 ¶ Jan-00,6", want: "1999-12-01..2000-01-01"},
	{text: "d,a ¶ 2019Q4,5 ¶ 2020-Q1,6 ¶ Q2 2020,7", want: "2019-10-01..2020-04-01"},
	{text: "d,a ¶ 2019M12,5 ¶ 2020-01,6 ¶ 02/2020,7 ¶ März 2020,8", want: "2019-12-01..2020-03-01"},
	{text: "Year,a ¶ 2018,5 ¶ 2019,6", want: "2018-01-01..2019-01-01"},
	{text: "Date,a ¶ 1871.09,5 ¶ 1871.1,6 ¶ 1871.11,7", want: "1871-09-01..1871-11-01"},
	{text: "Date,1,5,10 ¶ 2020-01-02,1.5,1.6,1.7", want: "1:prices[1.5] 5:prices[1.6] 10:"},
	{text: "Date,1 Mo,10 Yr ¶ 01/13/2020,1.5,1.8 ¶ 01/14/2020,1.6,1.9", want: "1 Mo:rates[1.5 1.6] 10 Yr:rates"},
	{text: "Date,Open,Close ¶ 2020-01-02,1,2", options: byText(TextOptions{Columns: []string{"open", "Close"}}), want: "Open:prices[1] Close:prices[2]"},
	{text: "A ¶ ,x ¶ 202001,5 ¶ 202002,6 ¶ 202003,5 ¶ 202004,6 ¶ 202005,7 ¶  ¶ B ¶ ,x ¶ 2019,7 ¶ 2020,8",
		options: bySeries(SeriesOptions{Table: "B"}), want: "2019-01-01..2020-01-01 x:prices[7 8]"},
	{text: "Date,a ¶ 2020-01-02,1 ¶ Date,a ¶ 2020-01-03,2", want: "a:prices[1 2]"},
	{text: `Date,"a ¶ b",c ¶ 2020-01-02,1,"2 ¶ 2020-01-03,3,4`, want: "a b:prices[1 3] c:prices[NaN 4]", warns: "skipped-rows"},
	{text: "Date,Symbol,Close ¶ 2020-01-02,A,1 ¶ 2020-01-02,B,5 ¶ 2020-01-03,B,6", want: "A:prices[1 NaN] B:prices[5 6]"},
	{text: "d,a ¶ 99/12/30,5 ¶ 99/12/31,6 ¶ 100/01/03,7", want: "2010-12-30..2011-01-03 a:prices[5 6 7]"},
	{text: "d,a ¶ H31.4.25,5 ¶ H31.4.26,6 ¶ R1.5.7,7", want: "2019-04-25..2019-05-07 a:prices[5 6 7]"},
	{text: "Date,a ¶ 25630102,5 ¶ 25630103,6", want: "2020-01-02..2020-01-03 a:prices[5 6]"},
	{text: "日期,a ¶ 1090102,5 ¶ 1090103,6 ¶ 1090106,7", want: "2020-01-02..2020-01-06 a:prices[5 6 7]"},
	{text: "Date,Time,a ¶ 2020-01-02,16.00.00,6 ¶ 2020-01-02,9.30.00,5 ¶ 2020-01-03,16.00.00,7", want: "a:prices[6 7]"},
	{text: "d,a ¶ 2020. 1. 2 오후 3:30,6 ¶ 2020. 1. 2 오전 9:00,5 ¶ 2020. 1. 3 오후 3:30,7", want: "a:prices[6 7]"},
	{text: "02-Jan-2020 10.50 ¶ 03-Jan-2020 10.25 ¶ 06-Jan-2020 11.15", want: "2020-01-02..2020-01-06 file:prices[10.5 10.25 11.15]"},
	{text: "2020-01-02 10.50 ¶ 2020-01-03 10.25 ¶ 2020-01-06 11.15", want: "2020-01-02..2020-01-06 file:prices[10.5 10.25 11.15]"},
	{text: ",A,B,C ¶ Date,Trade Close,Trade Close,Mid Price ¶ 2020-01-02,1,2,3", want: "A:prices[1] B:prices[2] C:prices[3]"},
	{text: ",A,,B, ¶ Date,Trade Close,Trade Volume,Trade Close,Trade Volume ¶ 2020-01-02,1,70,2,80", want: "02 A:prices[1] B:prices[2]"},
	{text: ",X,,Y, ¶ Date,A Close,B Close,A Close,B Close ¶ 2020-01-02,1,2,3,4", want: "X A:prices[1] X B:prices[2] Y A:prices[3] Y B:prices[4]"},
	{text: "firm,d,p ¶ 17,2020-01-02,1.5 ¶ 17,2020-01-03,1.6 ¶ 4,2020-01-02,8.5 ¶ 4,2020-01-03,8.25", want: "17:prices[1.5 1.6] 4:prices[8.5 8.25]"},
	{text: "d,p,no ¶ 2020-01-02,1.5,007 ¶ 2020-01-02,8.5,012 ¶ 2020-01-03,1.6,007 ¶ 2020-01-03,8.25,012", want: "007:prices[1.5 1.6] 012:prices[8.5 8.25]"},
	{text: "d,no,p ¶ 2020-01-02,7,1.5 ¶ 2020-01-03,12,8.5", options: bySeries(SeriesOptions{KeyColumn: "no"}), want: "7:prices[1.5 NaN] 12:prices[NaN 8.5]"},
	{text: "Acme fund ¶ Year," + twelveMonths + ",YTD ¶ 2021,3%,-1%,,,,,,,,,,,2% ¶ 2020*,,,,,,,,,,,1.5%,-2%,-0.5% ¶ Average,3%,-1%,,,,,,,,,1.5%,-2%,",
		want: "2020-11-01..2021-02-01 file:percent-returns[1.5 -2 3 -1]"},
	{text: ";1;2;3;4;5;6;7;8;9;10;11;12 ¶ 2020;1,5;-2;;;;;;;;;;0,5", want: "2020-01-01..2020-12-01 file:percent-returns[1.5 -2 0.5]"},
	{text: "Year,," + twelveMonths + " ¶ 2020,Fund,1%,-2% ¶ ,Index,3%,-4% ¶ 2021,Fund,5% ¶ ,Index,6%", want: "Fund:percent-returns[1 -2 5] Index:percent-returns[3 -4 6]"},
	{text: "Date,Year," + twelveMonths + " ¶ 2020-01-02,2020,1.5,2 ¶ 2020-01-03,2020,1.75,3", want: "2020-01-02..2020-01-03 Jan:prices[1.5 1.75]"},
	{text: "Apr,Aug,Dec,Feb,Jan,Jul,Jun,Mar,May,Nov,Oct,Sep,Year ¶ %,%,% ¶ 4%,,,-2%,1%,,,,,,,,2020.0", want: "2020-01-01..2020-04-01 file:percent-returns[1 -2 4]"},
	{text: "A ¶ ," + twelveMonths + " ¶ 2020,1%,-2% ¶ B ¶ ," + twelveMonths + " ¶ 2020,3%,-4%", want: "A:percent-returns[1 -2] B:percent-returns[3 -4]"},
	{text: ",2020,2021 ¶ Jan,1%,-3% ¶ Feb,2%, ¶ Mar ¶ Apr ¶ May ¶ Jun ¶ Jul ¶ Aug ¶ Sep ¶ Oct ¶ Nov ¶ Dec,-4%, ¶ Year,-1%,-3%",
		want: "2020-01-01..2021-01-01 file:percent-returns[1 2 -4 -3]"},
	{text: "Year," + twelveMonths + " ¶ 2020,1%,2% ¶ 2021,-3%,4%", options: bySeries(SeriesOptions{DateColumn: "Year"}), want: "Jan:percent-returns[1 -3]"},
}

const twelveMonths = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"

func TestSmallFiles(t *testing.T) {
	for _, c := range smallFiles {
		data, report, err := readText(lines(c.text), c.options)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := summary(data); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", c.text, got, c.want)
		}
		if c.warns != "" && !warns(report, c.warns) {
			t.Errorf("%s: got the warnings %v, want %s", c.text, report.Warnings, c.warns)
		}
	}
}

var refusedFiles = []struct {
	text        string
	code        fault.Code
	field, says string
}{
	{" \n", fault.Unreadable, "", "empty"},
	{"Date,Close", fault.Unreadable, "", "no data"},
	{"\xd0\xcf\x11\xe0\xa1", fault.Unreadable, "", ".xls"},
	{"-9999", fault.Unreadable, "", "no data"},
	{"%PDF-1.4", fault.Unreadable, "", "PDF"},
	{"<!DOCTYPE html><html>", fault.Unreadable, "", "web page"},
	{`{"Note": "limit reached"}`, fault.Unreadable, "", "JSON"},
	{"d,a ¶ 01/02/2020,5 ¶ 01/03/2020,6", fault.Ambiguous, "dateOrder", "01/02/2020"},
	{"d,a ¶ 13/02/2020,5 ¶ 14/02/2020,5 ¶ 02/17/2020,6", fault.Ambiguous, "dateOrder", "row 4"},
	{"d,a ¶ 2020-09-01,5 ¶ 2020-10-01,5 ¶ 2020-01-13,6 ¶ 2020-01-31,6 ¶ 2020-03-02,7 ¶ 2020-02-13,7", fault.Unreadable, "", "swapped"},
	{"d;a ¶ 13.01.2020;14.384 ¶ 14.01.2020;14.235", fault.Ambiguous, "decimal", "14.384"},
	{"d\ta ¶ 2020-01-02\t1,234 ¶ 2020-01-03\t1,250", fault.Ambiguous, "decimal", "1,234"},
	{"date,close ¶ 2020-01-02,999.5 ¶ 2020-01-03,1,002.5", fault.Unreadable, "", "Row 3"},
	{"date,close ¶ 2020-01-02,99,5 ¶ 2020-01-03,98,25", fault.Unreadable, "", "Row 2"},
	{"d,a ¶ 2020-01-02,99,5 ¶ 2020-01-03,98,25", fault.Unreadable, "", "Row 2"},
	{"Date,a ¶ 2-Jan,5 ¶ 3-Jan,6 ¶ 6-Jan,7", fault.Unreadable, "", "no year"},
	{"Date,a ¶ 3 Brumaire 12,5 ¶ 2 Brumaire 12,6", fault.Unreadable, "dateColumn", "Brumaire"},
	{"d,a ¶ 2020-01-02,1 ¶ 2020-01-02,2 ¶ 2020-01-02,3 ¶ 2020-01-02,4", fault.Ambiguous, "repeats", "2020-01-02"},
	{"Year,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar ¶ 2020,1,2,3,4,5,6,7,8,9,10,11,12", fault.Unreadable, "", "January to December"},
	{strings.ReplaceAll("Year,"+twelveMonths+",YTD", ",", " ") + " ¶ 2020 1.5 2.5 4.0", fault.Unreadable, "", "matched to the months"},
	{"d,age,paid ¶ 2020-01-02,31,5 ¶ 2020-01-02,45,9 ¶ 2020-01-03,52,2 ¶ 2020-01-03,31,4 ¶ 2020-01-06,45,7 ¶ 2020-01-06,60,1 ¶ 2020-01-07,52,3 ¶ 2020-01-07,60,8",
		fault.Ambiguous, "repeats", "2020-01-02"},
	{"Underlying,Type,Qty,Strike ¶ A,call,1,100", fault.BadRequest, "book", "option"},
	{"Ticker,Weight ¶ A,0.4 ¶ B,0.6", fault.BadRequest, "weights", "holdings"},
	{"A 40% ¶ B 60%", fault.BadRequest, "weights", "names"},
	{"d" + strings.Repeat(",a", 2001) + " ¶ 2020-01-02" + strings.Repeat(",1", 2001), fault.TooLarge, "", "2001"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusedFiles {
		data, _, err := readText(lines(c.text), FileOptions{})
		if err == nil {
			t.Errorf("%s: read as %s", excerpt(c.text), summary(data))
		} else if e := fault.From(err); e.Code != c.code || e.Field != c.field || e.File != "file.csv" || !strings.Contains(e.Message, c.says) {
			t.Errorf("%s: got %+v", excerpt(c.text), *e)
		}
	}
}

func TestRowNumbersAreNotDates(t *testing.T) {
	for _, rows := range []int{3800, 9000} {
		var text strings.Builder
		for i := range rows {
			fmt.Fprintf(&text, "%d,%d.5\n", i+1, 50+i%7)
		}
		data, _, err := readText(text.String(), FileOptions{})
		if err != nil || data.Dates != nil || len(data.Series) != 1 || len(data.Series[0].Values) != rows {
			t.Errorf("%d numbered rows were misread (%v)", rows, err)
		}
	}
}

func TestEveryNoteOffersItsOwnValue(t *testing.T) {
	for name, f := range forms {
		want, report, _ := readText(f.text(), FileOptions{})
		for _, note := range report.Notes {
			var o FileOptions
			fields := map[string]*string{
				"encoding": &o.Encoding, "delimiter": &o.Delimiter, "decimal": &o.Decimal, "dateOrder": &o.DateOrder, "table": &o.Table,
				"dateColumn": &o.DateColumn, "keyColumn": &o.KeyColumn, "repeats": &o.Repeats, "kinds": &o.Kind,
			}
			if field := fields[note.Field]; field != nil {
				*field = note.Value
			} else if note.Field == "columns" {
				o.Columns = note.Names
			}
			got, _, err := readText(f.text(), o)
			if err != nil || summary(got) != summary(want) || note.Value != "" && !slices.Contains(note.Choices, note.Value) {
				t.Errorf("%s: stating the assumption %+v changed the reading (%v)", name, note, err)
			}
		}
	}
}

func TestSeveralFilesAndSheets(t *testing.T) {
	workbook := InputFile{Name: "b.xlsx", Sheets: []InputSheet{
		{"About", []byte("\"Made in\"\t2020")}, {"Daily", []byte("\"Date\"\t\"Close\"\n2020-01-03\t1.234\n2020-01-06\t\"1,5\"\n2020-01-07\t1.75")},
	}}
	text := InputFile{Name: "a.csv", Content: []byte("Date,Close\n2020-01-02,7\n2020-01-03,8")}
	data, _, err := Histories([]InputFile{text, workbook}, make([]FileOptions, 2))
	if want := "2020-01-02..2020-01-07 a:prices[7 8 NaN NaN] b:prices[NaN 1.234 1.5 1.75]"; err != nil || summary(data) != want {
		t.Errorf("got %v, %v", data, err)
	}
	if _, _, err := Histories([]InputFile{workbook}, []FileOptions{byText(TextOptions{Sheet: "daly"})}); err == nil || !strings.Contains(err.Error(), `"Daily"`) {
		t.Errorf("got %v", err)
	}
}
