package reader

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// FuzzRead holds every reader to: no panic, errors meant for users, positions with finite amounts, and tables that the engine accepts.
func FuzzRead(f *testing.F) {
	for _, form := range forms {
		rows := strings.SplitAfter(form.text(), "\n")
		f.Add([]byte(strings.Join(rows[:strings.Count(form.head, "\n")+10], "")), uint8(0))
	}
	for i, c := range smallFiles {
		f.Add([]byte(lines(c.text)), uint8(i))
	}
	for _, c := range refusedFiles[:len(refusedFiles)-1] {
		f.Add([]byte(lines(c.text)), uint8(0))
	}
	for _, c := range weightLists {
		f.Add([]byte(lines(c.text)), uint8(0))
	}
	for _, text := range books {
		f.Add([]byte(lines(text)), uint8(0))
	}
	for _, c := range holdingsFiles {
		f.Add([]byte(lines(c.text)), uint8(0))
	}
	f.Fuzz(func(t *testing.T, content []byte, variant uint8) {
		file, options := InputFile{Content: content}, smallFiles[int(variant)%len(smallFiles)].options
		if variant >= 200 {
			file = InputFile{Sheets: []InputSheet{{Name: "sheet", Content: content}}}
		} else if variant >= 150 {
			options.Delimiter = delimiterNames[int(variant)%len(delimiterNames)]
		}
		book, _, bookErr := ReadBook(file, options.TextOptions)
		weights, _, weightsErr := ReadWeights(file, options.TextOptions, []string{"", allPortfolios}[variant%2], "")
		if _, err := json.Marshal(book); bookErr == nil && (err != nil || len(book.Positions) == 0) {
			t.Fatalf("the book is %+v: %v", book, err)
		}
		if _, err := json.Marshal(weights); weightsErr == nil && err != nil {
			t.Fatalf("the weights are %+v: %v", weights, err)
		}
		data, _, err := Histories([]InputFile{file}, []FileOptions{options})
		for _, err := range []error{bookErr, weightsErr, err} {
			if err != nil && fault.From(err).Code == fault.Internal {
				t.Fatal(err)
			}
		}
		if err != nil {
			return
		}
		table.Inspect(data)
		_, _, err = table.Align(data, table.Selection{Names: table.Names(data)[:1], Kind: table.Losses})
		if err != nil && !slices.ContainsFunc(data.Series[0].Values, func(x float64) bool { return math.Abs(x) > 1e100 }) {
			t.Fatalf("the engine refuses what was read: %v", err)
		}
	})
}

func TestQuickPathAgreesWithTheGeneralOne(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 50000 {
		text := []byte("-1")[random.IntN(2):]
		for range random.IntN(12) {
			text = append(text, "00123456789,,."[random.IntN(14)])
		}
		text = append(text, '5')
		for _, mark := range []byte(".,") {
			quick, quickShape := parseNumber(string(text), mark)
			if general, generalShape := parseDecorated(string(text), mark); quick != general || quickShape != generalShape {
				t.Fatalf("%s with %c: %v (%b) against %v (%b)", text, mark, quick, quickShape, general, generalShape)
			}
		}
	}
}

func TestNumbersMatchTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 50000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow(10, float64(random.IntN(16)-6)), "fe"[random.IntN(2)], random.IntN(18), 64)
		if random.IntN(2) == 0 { // up to 18 digits, as many as a float can tell apart and more
			digits := strconv.FormatInt(random.Int64N(1e18), 10)
			point := 1 + random.IntN(len(digits))
			text = digits[:point] + "." + digits[point:]
		}
		want, _ := strconv.ParseFloat(text, 64)
		point, _ := parseNumber(text, '.')
		comma, _ := parseNumber(strings.Replace(text, ".", ",", 1), ',')
		if point != want || comma != want {
			t.Fatalf("%s was read as %v and %v", text, point, comma)
		}
	}
}
