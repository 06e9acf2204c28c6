package reader

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
)

func pasted(text string) InputFile { return InputFile{Content: []byte(lines(text))} }

var books = []string{
	"underlying,type,quantity,strike,expiry,vol,price ¶ ACME,stock,100,,,,151.5 ¶ ACME,put,-2,147.5,2023-04-21,0.25,",
	"My book ¶  ¶ Type,Underlying,Holding,OptionType,ExpirationDate,Strike,CurrentPrice,Implied Vol % ¶ Stock,ACME,100,,,,151.5, ¶ Option,ACME,-2,Put ,4/21/2023,147.5,,25",
	"Basiswert;Art;Side;Anzahl;Basispreis;Verfall;IV;Kurs ¶ ACME;Aktie;Kauf;100;-;-;-;151,50 ¶ ACME;P;Verkauf;2;147,5;21.04.23;25%; ¶ Summe;;;102;;;;",
	"Symbol\tQty\tMark\tIV\tCost price\tRight\tStrike\tExpiry ¶ ACME\t100\t$151.50\t\t3 ¶ ACME\t(2)\t\t0.25\t4\tput\t147.5\t21 Apr 2023",
	"Ticker,C/P,Contracts,K,Exp,Sigma,Last ¶ ACME,,100,0,0,0,151.5 ¶ ACME,P,-2,147.5,20230421,0.25,0",
}

func TestBooks(t *testing.T) {
	want := []instrument.Position{
		{Underlying: "ACME", Type: instrument.Stock, Quantity: 100, Price: 151.5},
		{Underlying: "ACME", Type: instrument.Put, Quantity: -2, Strike: 147.5, Expiry: "2023-04-21", Vol: 0.25},
	}
	for _, text := range books {
		if got, _, err := ReadBook(pasted(text), TextOptions{}); err != nil || !reflect.DeepEqual(got.Positions, want) {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	got, _, err := ReadBook(pasted("Portfolio,Stock,Holding ¶ A ,X,1 ¶ ,Y,2 ¶ B,X,3"), TextOptions{})
	if err != nil || fmt.Sprint(got.Portfolios) != "[A B]" || got.Positions[1].Portfolio != "A" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadBooks(t *testing.T) {
	const head = "underlying,type,quantity,strike,expiry ¶ "
	for text, says := range map[string]string{
		"ACME,call,1,100,2023-04-21":               "headings",
		head + "ACME,option,1,100,2023-04-21":      "Row 2",
		head + "ACME,warrant,1,,":                  "does not say what it is",
		head + "ACME,call,one,100,2023-04-21":      `"one"`,
		head + "ACME,call,,100,2023-04-21":         "no quantity",
		head + "ACME,call,1,100,Apr 2023":          "not a day",
		head + "ACME,call,1,100,03/04/2023":        "dateOrder",
		head + "ACME,stock,1,000,,, ¶ B,stock,2,,": "Row 2",
	} {
		if got, _, err := ReadBook(pasted(text), TextOptions{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}

var weightLists = []struct{ text, portfolio, want string }{
	{"A,0.4 ¶ B,0.6", "", "map[A:0.4 B:0.6] fractions"},
	{"A 140% ¶ B -40%", "", "map[A:140 B:-40] percent"},
	{"A: 40, B: 60", "", "map[A:40 B:60] percent"},
	{"A = 0,4 ¶ B = 0,6", "", "map[A:0.4 B:0.6] fractions"},
	{"A,B,C ¶ 0.5,0.25,0.25", "", "map[A:0.5 B:0.25 C:0.25] fractions"},
	{"Name;Ticker;Stück;Kurs;Wert ¶ Acme;A;3;5,5;1.000,50 ¶ Bolt;B;4;6,5;2.000 ¶ Summe;;;;3.000,50", "", "map[A:1000.5 B:2000] money"},
	{"Symbol,Side,Shares ¶ A,long,10 ¶ B,short,5 ¶ A,long,2", "", "map[A:12 B:-5] shares"},
	{"Holding,Weight (%) ¶ A,30 ¶ B,20", "", "map[A:30 B:20] percent"},
	{"Code,Weight ¶ 7203,0.5 ¶ 6758,0.5", "", "map[6758:0.5 7203:0.5] fractions"},
	{"Portfolio,Stock,Holding ¶ X,A,58 ¶ Y,A,10 ¶ Y,B,7", "Y", "map[A:10 B:7] shares"},
	{"Portfolio,Ticker,Weight ¶ X,NA,0.5 ¶ X,X,0.5 ¶ Y,A,1", "X", "map[NA:0.5 X:0.5] fractions"},
	{"Asset,Bold,Calm ¶ A,0.9,0.2 ¶ B,0.1,0.8", "Calm", "map[A:0.2 B:0.8] fractions"},
}

func TestWeights(t *testing.T) {
	for _, c := range weightLists {
		got, _, err := ReadWeights(pasted(c.text), TextOptions{}, c.portfolio, "")
		if err != nil || fmt.Sprint(got.Weights, " ", got.Units) != c.want {
			t.Errorf("%s: got %+v, %v", c.text, got, err)
		}
		if c.portfolio == "" {
			continue
		}
		_, _, err = ReadWeights(pasted(c.text), TextOptions{}, "", "")
		if err == nil || fault.From(err).Code != fault.Ambiguous || fault.From(err).Field != "portfolio" || len(fault.From(err).Choices) != 2 {
			t.Errorf("%s: several portfolios gave %v", c.text, err)
		}
	}
	if _, _, err := ReadWeights(pasted("A,500 ¶ B,300"), TextOptions{}, "", ""); err == nil || fault.From(err).Field != "units" {
		t.Errorf("amounts of unknown units gave %v", err)
	}
}
