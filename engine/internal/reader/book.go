package reader

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

var optionTypes = map[string]string{
	"call": instrument.Call, "calls": instrument.Call, "c": instrument.Call, "ce": instrument.Call, "calloption": instrument.Call, "europeancall": instrument.Call,
	"put": instrument.Put, "puts": instrument.Put, "p": instrument.Put, "pe": instrument.Put, "putoption": instrument.Put, "europeanput": instrument.Put,
}

var stockWords = setOf("stock stocks stk share shares equity equities commonstock etf index spot underlying s aktie accion action acao")

// Book is a file's positions, of all its portfolios.
type Book struct {
	Positions  []instrument.Position
	Portfolios []string
}

// ReadBook reads stocks and options, one a row, under headings.
func ReadBook(file InputFile, options TextOptions) (Book, Report, error) {
	return open(file, FileOptions{TextOptions: options}, (*reading).book)
}

func (r *reading) book() (Book, error) {
	l := r.findListing()
	if !l.has(quantityField) { // "amount" counts contracts where nothing else does
		l.fields[quantityField] = slices.DeleteFunc(l.fields[moneyField], func(column int) bool { return term(l.label(column)) != "amount" })
	}
	if !l.has(nameField) || !l.has(quantityField) {
		return Book{}, unreadable("A book needs a row of headings with at least underlying and quantity; for options also type, strike, expiry, " +
			"and vol or price. Add them above the positions.")
	}
	if err := r.takeRows(l); err != nil {
		return Book{}, err
	}
	var b Book
	var owners []string
	owners, b.Portfolios = r.portfoliosOf(l)
	b.Positions = make([]instrument.Position, len(l.rows))
	if err := r.fillExpiries(l, b.Positions); err != nil {
		return b, err
	}
	if err := r.fillAmounts(l, b.Positions); err != nil {
		return b, err
	}
	for i, row := range l.rows {
		b.Positions[i].Portfolio = owners[i]
		if err := r.fillPosition(l, row, &b.Positions[i]); err != nil {
			return b, err
		}
	}
	r.noteFields(l)
	return b, nil
}

func (r *reading) fillAmounts(l *listing, positions []instrument.Position) error {
	for _, f := range []field{quantityField, strikeField, volField, priceField, multiplierField, yieldField, volDaysField} {
		if !l.has(f) {
			continue
		}
		column := l.fields[f][0]
		n, err := r.amounts(l, column)
		if err != nil {
			return err
		}
		for i, x := range n.values {
			if (f == volField || f == yieldField) && strings.Contains(l.label(column)+r.cell(l.rows[i], column), "%") {
				x /= 100
				r.note("%s is in percent.", l.label(column))
			}
			if math.IsNaN(x) && f == quantityField {
				return unreadable("Row %d (%s) has no quantity. Fill it in, or delete the row.", r.line(l.rows[i]), excerpt(r.rowText(l.rows[i])))
			}
			if p := &positions[i]; !math.IsNaN(x) {
				*map[field]*float64{
					quantityField: &p.Quantity, strikeField: &p.Strike, volField: &p.Vol, priceField: &p.Price, multiplierField: &p.Multiplier, yieldField: &p.Yield,
					volDaysField: &p.VolDays,
				}[f] = x
			}
		}
	}
	return nil
}

func (r *reading) fillExpiries(l *listing, positions []instrument.Position) error {
	if !l.has(expiryField) {
		return nil
	}
	cells := dateCells{rows: l.rows, text: func(row int) string { return r.textAt(l, row, expiryField) }}
	for _, row := range l.rows {
		s := parseStamp(cells.text(row))
		for _, read := range []func(float64) (stamp, bool){compactDay, excelSerial} {
			if s.form == notDate {
				s = (&dateCode{read: read}).parse(cells.text(row))
			}
		}
		if s.form == monthOnly || s.form == shortMonth {
			s = stamp{}
		}
		cells.stamps = append(cells.stamps, s)
	}
	days, err := r.settleDays(cells, false)
	for i, day := range days {
		if text := cells.text(l.rows[i]); day != noDay {
			positions[i].Expiry = table.FormatDay(int(day))
		} else if text != "" && text != "0" {
			return unreadable("Row %d has the expiry %q, which is not a day. Write it as YYYY-MM-DD.", r.line(l.rows[i]), text)
		}
	}
	return err
}

func (r *reading) fillPosition(l *listing, row int, p *instrument.Position) (err error) {
	p.Underlying, p.VolSeries = r.textAt(l, row, nameField), r.textAt(l, row, volSeriesField)
	if p.Underlying == "" {
		return unreadable("Row %d (%s) names no underlying. Fill it in, or delete the row.", r.line(row), excerpt(r.rowText(row)))
	}
	for i, column := range l.fields[nameField] {
		if coded, ok := optionSymbol(r.cell(row, column)); ok {
			if p.Type, p.Strike, p.Expiry = coded.Type, cmp.Or(p.Strike, coded.Strike), cmp.Or(p.Expiry, coded.Expiry); i == 0 || r.cell(row, l.fields[nameField][0]) == "" {
				p.Underlying = coded.Underlying
			}
			r.note("Option symbols give the underlying, expiry, type and strike, but no multiplier: listed contracts usually cover 100 shares.")
		}
	}
	written, stock := "", false
	for _, column := range slices.Concat(l.fields[typeField], l.fields[sideField]) {
		cell := r.cell(row, column)
		if p.Type = cmp.Or(p.Type, optionTypes[fold(cell)]); !isMissing(cell) && !slices.Contains(l.fields[sideField], column) {
			written, stock = tidy(cell), stock || stockWords[fold(cell)]
		}
	}
	switch {
	case p.Type != "":
	case p.Strike == 0 && p.Expiry == "" && (stock || written == ""):
		p.Type = instrument.Stock
	case stock && p.Strike == 0:
		p.Type, p.Expiry = instrument.Stock, ""
	default:
		return unreadable("Row %d (%s) does not say whether it is a stock, a call or a put. Write one of those under type.", r.line(row), excerpt(r.rowText(row)))
	}
	p.Quantity, err = r.signed(l, row, p.Quantity)
	return err
}

// optionSymbol reads the listed options' code: root, YYMMDD, C or P, and the strike, in thousandths if it has eight digits.
func optionSymbol(symbol string) (p instrument.Position, ok bool) {
	symbol = strings.TrimLeft(symbol, "-. ")
	right := strings.LastIndexAny(symbol, "CP")
	if right < 7 || countDigits(symbol[right-6:right]) != 6 {
		return p, false
	}
	strike, how := parseNumber(symbol[right+1:], '.')
	day, ok := civilDay(2000+digitsAt(symbol, right-6, right-4), digitsAt(symbol, right-4, right-2), digitsAt(symbol, right-2, right))
	if countDigits(symbol[right+1:]) == 8 {
		strike /= 1000
	}
	return instrument.Position{
		Underlying: tidy(symbol[:right-6]), Type: optionTypes[fold(symbol[right:right+1])], Strike: strike, Expiry: table.FormatDay(int(day)),
	}, ok && how != 0
}

func (r *reading) noteFields(l *listing) {
	var used, unused []string
	read := map[int]bool{}
	for f, name := range [fieldCount]string{
		portfolioField: "portfolio", nameField: "underlying", typeField: "type", sideField: "side", quantityField: "quantity", strikeField: "strike",
		expiryField: "expiry", volField: "vol", priceField: "price", multiplierField: "multiplier", yieldField: "yield", volSeriesField: "volSeries", volDaysField: "volDays",
	} {
		for i, column := range l.fields[f] {
			if name != "" && (i == 0 || field(f) == typeField) {
				used, read[column] = append(used, l.label(column)+" as "+name), true
			}
		}
	}
	for column, label := range l.labels {
		if !read[column] && label != "" {
			unused = append(unused, label)
		}
	}
	r.note("Read %s.", strings.Join(used, ", "))
	if unused != nil {
		r.note("Not used: %s.", fault.List(unused))
	}
}
