package reader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tailgauge/tailgauge/engine/internal/instrument"
	"github.com/tailgauge/tailgauge/engine/internal/table"
)

// contract is what an option's symbol or description says of it. The root, the day and the multiplier may be missing.
type contract struct {
	root, right, expiry string
	strike, multiplier  float64
}

var (
	// cashIndices have European options.
	cashIndices = setOf("SPX XSP NDX XND NQX RUT MRUT RUI DJX VIX XEO MXEA MXEF SOX XAU OSX HGX NANOS " +
		"ESTX50 SX5E OESX DAX ODAX SMI OSMI AEX CAC40 PXA FTSE UKX IBEX MIB OMXS30 N225 HSI HHI XJO KOSPI200 NIFTY BANKNIFTY FINNIFTY SENSEX")
	// weeklyRoots are further series of options on an index.
	weeklyRoots = map[string]string{"SPXW": "SPX", "SPXQ": "SPX", "SPXPM": "SPX", "NDXP": "NDX", "RUTW": "RUT", "VIXW": "VIX"}
)

func isCashIndex(symbol string) bool {
	return strings.HasPrefix(symbol, "^") || cashIndices[strings.ToUpper(strings.TrimSuffix(strings.TrimLeft(symbol, "$."), ".X"))]
}

// parseContract reads an option's terms from its symbol, or from words in any order.
func parseContract(text string) (c contract, ok bool) {
	const shortest, longest = 8, 160
	if len(text) < shortest || len(text) > longest || countDigits(text) < 4 || strings.Contains(text, "%") { // a callable bond is no call
		return c, false
	}
	if _, inner, found := strings.Cut(text, "["); found { // the symbol and the multiplier, after a description
		words := strings.Fields(strings.TrimSuffix(inner, "]"))
		if n := len(words) - 1; n > 0 {
			c, ok = parseOptionCode(strings.Join(words[:n], " "))
			c.multiplier, _ = parseNumber(words[n], '.')
		}
	}
	if !ok {
		c, ok = parseOptionCode(text)
	}
	if !ok {
		c, ok = parseOptionWords(strings.Fields(strings.ToUpper(text)))
	}
	c.root = cmp.Or(weeklyRoots[c.root], c.root)
	return c, ok
}

// parseOptionCode reads the listed options' code: root, YYMMDD, C or P, and the strike, which is in thousandths if it is long.
func parseOptionCode(symbol string) (c contract, ok bool) {
	symbol = strings.TrimPrefix(strings.TrimLeft(symbol, "-+. "), "O:")
	right := strings.LastIndexAny(symbol, "CPcp")
	if right < 7 || countDigits(symbol[right-6:right]) != 6 {
		return c, false
	}
	written := symbol[right+1:]
	strike, how := parseNumber(written, '.')
	if len(written) >= 6 && countDigits(written) == len(written) {
		strike /= 1000
	}
	c = contract{root: tidy(symbol[:right-6]), right: optionTypes[fold(symbol[right:right+1])], strike: strike, expiry: dayOfWord(symbol[right-6 : right])}
	if strings.HasPrefix(c.root, "/") { // the future, then the option's own code
		c.root, _, _ = strings.Cut(c.root, " ")
	}
	return c, c.expiry != "" && how != 0 && isDigit(written[0])
}

// parseOptionWords reads "ACME 20JUN25 100 C", "PUT (ACME) JUN 20 25 $140 (100 SHS)", "100 20 JUN 25 185 PUT" and their like.
// It blanks each word that it takes.
func parseOptionWords(words []string) (c contract, ok bool) {
	if len(words) < 3 {
		return c, false
	}
	at := c.takeRight(words)
	if at < 0 {
		return c, false
	}
	c.expiry = takeDay(words)
	month := slices.IndexFunc(words, func(word string) bool { return word >= "A" && parseStamp(word).form == monthOnly })
	c.takeSize(words)
	for distance := 1; distance < len(words); distance++ {
		for _, i := range []int{at - distance, at + distance} {
			if i < 0 || i >= len(words) {
				continue
			}
			if x, how := parseNumber(words[i], '.'); x > 0 && (c.strike == 0 || how&currency != 0) {
				c.strike = x
			} else if x, _ := parseNumber(words[i], ','); x > 0 && c.strike == 0 {
				c.strike = x
			}
		}
	}
	switch {
	case at == 0 && strings.HasPrefix(words[1], "("):
		c.root = strings.Trim(words[1], "()")
	case at == 0 && words[1] != "" && !isNumber(words[1]) && (words[2] == "" || isNumber(words[2])):
		c.root = words[1]
	case at > 0 && len(words[1]) == 1 && words[1] >= "A": // a class of shares
		c.root = strings.TrimSpace(words[0] + " " + words[1])
	case at > 0 && !isNumber(words[0]):
		c.root = strings.TrimLeft(words[0], "-+.")
	}
	return c, c.strike > 0 && (c.expiry != "" || month > 0 || c.multiplier > 0 && c.root == "")
}

// takeRight finds call or put, spelled out or else as a letter, which may be joined to the strike.
func (c *contract) takeRight(words []string) (at int) {
	if at = slices.IndexFunc(words, func(word string) bool { return word == "CALL" || word == "PUT" }); at >= 0 {
		c.right, words[at] = strings.ToLower(words[at]), ""
		return at
	}
	for at = len(words) - 1; at > 0; at-- {
		word := words[at]
		for _, cut := range [][2]string{{word[:1], word[1:]}, {word[len(word)-1:], word[:len(word)-1]}} {
			if strike, _ := parseNumber(cut[1], '.'); (cut[0] == "C" || cut[0] == "P") && (cut[1] == "" || strike > 0) {
				c.right, c.strike, words[at] = optionTypes[fold(cut[0])], strike, ""
				return at
			}
		}
	}
	return -1
}

// takeSize finds the multiplier: "(100 SHS)" anywhere, or "100" or "1/50" at the start of a line that ends in call or put.
func (c *contract) takeSize(words []string) {
	if at := slices.Index(words, "SHS)"); at > 0 {
		c.multiplier, _ = parseNumber(strings.TrimPrefix(words[at-1], "("), '.')
		words[at-1] = ""
		return
	}
	first, second, _ := strings.Cut(words[0], "/")
	if first == "1" && second != "" {
		first = second
	}
	if size, how := parseNumber(first, '.'); how != 0 && countDigits(first) == len(first) && words[len(words)-1] == "" && isNumber(words[len(words)-2]) {
		c.multiplier, words[0] = size, ""
	}
}

// takeDay finds a date in one word, or in three around a month's name.
func takeDay(words []string) string {
	for i, word := range words {
		if day := dayOfWord(word); day != "" {
			words[i] = ""
			return day
		}
	}
	for i := 1; i+1 < len(words); i++ {
		month := months[fold(words[i])]
		if month == 0 {
			continue
		}
		dayFirst, monthFirst := isoDay(words[i+1], month, words[i-1]), ""
		if i+2 < len(words) {
			monthFirst = isoDay(words[i+2], month, words[i+1])
		}
		// In "20 JUN 25 30 PUT" the 30 is the strike, unless another follows.
		if monthFirst != "" && (dayFirst == "" || slices.ContainsFunc(words[i+3:], isNumber)) {
			clear(words[i : i+3])
			return monthFirst
		} else if dayFirst != "" {
			clear(words[i-1 : i+2])
			return dayFirst
		}
	}
	return ""
}

func isoDay(year string, month int32, day string) string {
	year, day = strings.Trim(year, "'’,"), strings.TrimSuffix(day, ",")
	if len(year) != 2 && len(year) != 4 || len(day) > 2 || countDigits(year+day) != len(year+day) {
		return ""
	}
	return futureDay(digitsAt(year, 0, len(year)), month, digitsAt(day, 0, len(day)))
}

// futureDay writes a day on which something falls due, so that a year of two digits is in this century.
func futureDay(year, month, day int32) string {
	if year < 100 {
		year += 2000
	}
	if n, ok := civilDay(year, month, day); ok && year >= 1970 && year < 2200 {
		return table.FormatDay(int(n))
	}
	return ""
}

// dayOfWord reads a date inside a security's name. With slashes those are American, unless only the day can be first.
func dayOfWord(word string) string {
	if n := len(word); (n == 6 || n == 8) && countDigits(word) == n {
		return futureDay(digitsAt(word, 0, n-4), digitsAt(word, n-4, n-2), digitsAt(word, n-2, n))
	}
	switch s := parseStamp(word); {
	case s.form == numbered && s.a <= 12 && !isDotted(word):
		return futureDay(s.fields(mdy))
	case s.form == numbered || s.form == namedMonth || s.form == yearFirst:
		return futureDay(s.fields(dmy))
	}
	return ""
}

var optionTypes = map[string]string{
	"call": instrument.Call, "calls": instrument.Call, "c": instrument.Call, "ce": instrument.Call, "calloption": instrument.Call,
	"put": instrument.Put, "puts": instrument.Put, "p": instrument.Put, "pe": instrument.Put, "putoption": instrument.Put,
	"europeancall": instrument.Call, "americancall": instrument.Call, "europeanput": instrument.Put, "americanput": instrument.Put,
}

var styles = map[string]string{
	"american": instrument.American, "a": instrument.American, "amer": instrument.American, "amerikanisch": instrument.American,
	"americancall": instrument.American, "americanput": instrument.American,
	"european": instrument.European, "e": instrument.European, "euro": instrument.European, "europaisch": instrument.European,
}
