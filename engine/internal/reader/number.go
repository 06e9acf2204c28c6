package reader

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// shape says how a number was written; zero means that it is none.
type shape uint8

const (
	valid    shape = 1 << iota
	decisive       // only this decimal mark can read it
	twoFaced       // the other mark reads it as another number, as with 1.234
	percent
	currency
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func isNumber(s string) bool {
	if _, how := parseNumber(s, '.'); how != 0 {
		return true
	}
	_, how := parseNumber(s, ',')
	return how != 0
}

// parseNumber reads a number with the given decimal mark. Nearly all that files hold are digits with that mark and
// perhaps the other between thousands; those take one pass, at a third of the cost of strconv in WebAssembly.
func parseNumber(s string, mark byte) (float64, shape) {
	const mostDigits = 18
	start, point, group, groups := 0, len(s), 0, 0
	if s != "" && s[0] == '-' {
		start = 1
	}
	var mantissa uint64
	for i := start; i < len(s); i++ {
		if digit := s[i] - '0'; digit < 10 {
			mantissa = mantissa*10 + uint64(digit)
		} else if s[i] == mark && point == len(s) {
			point = i
		} else if s[i] == otherMark(mark) && point == len(s) && (groups == 0 && i > start && i <= start+3 && s[start] != '0' || groups > 0 && i == group+4) {
			group, groups = i, groups+1
		} else {
			return parseDecorated(s, mark)
		}
	}
	decimals := max(len(s)-point-1, 0)
	digits, how := point-start-groups+decimals, valid
	switch {
	case digits == 0:
		return 0, 0
	case digits > mostDigits || groups > 0 && point != group+4:
		return parseDecorated(s, mark)
	case groups == 1 && point == len(s), groups == 0 && decimals == 3 && point > start && point <= start+3 && s[start] != '0':
		how |= twoFaced
	case groups > 0 || point < len(s):
		how |= decisive
	}
	x := float64(int64(mantissa)) / powersOfTen[decimals]
	if mantissa >= 1<<53 {
		var sure bool
		if x, sure = exactQuotient(int64(mantissa), powersOfTen[decimals]); !sure {
			return parseDecorated(s, mark)
		}
	}
	if start == 1 {
		x = -x
	}
	return x, how
}

// exactQuotient rounds m/p correctly for an m too long for a float, by adding back the remainder of the division,
// which Dekker's product gives exactly. It is not sure where the result lies almost halfway between two floats.
// The conversions keep compilers from fusing the products.
func exactQuotient(m int64, p float64) (x float64, sure bool) {
	const splitter = 1<<27 + 1
	rounded := float64(m)
	q := rounded / p
	qBig, pBig := float64(splitter*q), float64(splitter*p)
	qHigh, pHigh := qBig-(qBig-q), pBig-(pBig-p)
	qLow, pLow, product := q-qHigh, p-pHigh, float64(q*p)
	lost := float64(qHigh*pHigh) - product + float64(qHigh*pLow) + float64(qLow*pHigh) + float64(qLow*pLow)
	correction := (rounded - product - lost + float64(m-int64(rounded))) / p
	x = q + float64(correction*(1+1e-9))
	return x, x == q+float64(correction*(1-1e-9))
}

// parseDecorated reads signs, currencies, percents, exponents and thousands marks.
func parseDecorated(s string, mark byte) (float64, shape) {
	const longest = 64
	if len(s) > longest {
		return 0, 0
	}
	s = narrow(s)
	first := 0
	for first < len(s) && !isDigit(s[first]) {
		first++
	}
	if first == len(s) {
		return 0, 0
	}
	if first > 0 && s[first-1] == mark && (first == 1 || s[first-2] < 'A') {
		first--
	}
	last := len(s)
	for !isDigit(s[last-1]) {
		last--
	}
	if last == len(s)-1 && s[last] == mark {
		last++
	}
	var d decoration
	if !d.read(s[:first], false) || !d.read(s[last:], true) || d.signs > 1 || d.brackets != 0 {
		return 0, 0
	}
	body, exponent := s[first:last], d.exponent
	if e := max(strings.IndexByte(body, 'e'), strings.IndexByte(body, 'E')); e >= 0 {
		body, exponent = body[:e], body[e:]
	}
	var buffer [longest + 8]byte
	plain, how := ungroup(buffer[:0], body, mark)
	if how == 0 {
		return 0, 0
	}
	if how&twoFaced != 0 && exponent != d.exponent {
		if how = valid | decisive; strings.IndexByte(body, mark) < 0 {
			return 0, 0
		}
	}
	x, err := strconv.ParseFloat(string(append(plain, exponent...)), 64)
	if err != nil {
		return 0, 0
	}
	if d.negative {
		x = -x
	}
	return x, how | d.how
}

// narrow turns full-width digits and signs into ASCII.
func narrow(s string) string {
	if strings.IndexByte(s, 0xef) < 0 {
		return s
	}
	return strings.Map(func(r rune) rune {
		if r > 0xff00 && r < 0xff5f {
			return r - 0xfee0
		}
		return r
	}, s)
}

// decoration is what stands before and after a number's digits.
type decoration struct {
	how             shape
	negative        bool
	signs, brackets int
	exponent        string
}

var (
	magnitudes    = map[string]string{"K": "e3", "k": "e3", "M": "e6", "B": "e9", "万": "e4", "亿": "e8", "億": "e8"}
	currencyWords = setOf("USD EUR GBP GBp GBX JPY CHF CAD AUD NZD CNY RMB HKD SGD SEK NOK DKK PLN CZK HUF RUB TRY TL INR BRL MXN ZAR KRW " +
		"USDT kr Kr zł Kč Ft lei Rs Rp Fr руб 円 元 원")
)

func (d *decoration) read(s string, after bool) bool {
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case strings.ContainsRune("-−–‐‑‒(", r):
			d.negative, d.signs = true, d.signs+1
			if r == '(' {
				d.brackets++
			}
		case r == ')' && after:
			d.brackets--
		case r == '+' && !after:
			d.signs++
		case r == '%':
			d.how |= percent
		case unicode.Is(unicode.Sc, r):
			d.how |= currency
		case unicode.IsLetter(r):
			if size = d.readWord(s, after); size == 0 {
				return false
			}
		case !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r):
			return false
		}
		s = s[size:]
	}
	return true
}

// readWord takes a currency or a magnitude, and returns its length; zero for any other word.
func (d *decoration) readWord(s string, after bool) int {
	rest := strings.TrimLeftFunc(s, unicode.IsLetter)
	word := s[:len(s)-len(rest)]
	switch {
	case currencyWords[word] || len(word) <= 3 && strings.HasPrefix(rest, "$"):
		d.how |= currency
		return len(s) - len(strings.TrimPrefix(rest, "."))
	case after && magnitudes[word] != "":
		d.exponent = magnitudes[word]
		return len(word)
	}
	return 0
}

// ungroup appends a number's digits without thousands marks. Groups have three digits, or in India two before the last.
func ungroup(plain []byte, body string, mark byte) ([]byte, shape) {
	whole, fraction, hasMark := strings.Cut(body, string(mark))
	if countDigits(fraction) != len(fraction) {
		return nil, 0
	}
	groups, run, separator := 0, 0, rune(0)
	for _, r := range whole {
		if r >= '0' && r <= '9' {
			plain, run = append(plain, byte(r)), run+1
			continue
		}
		known := r == rune(otherMark(mark)) || strings.ContainsRune("'’ \u00a0\u202f\u2009", r)
		if !known || run == 0 || run > 3 || whole[0] == '0' || groups > 0 && (r != separator || run == 1 || run == 2 && r != ',') {
			return nil, 0
		}
		groups, run, separator = groups+1, 0, r
	}
	how, byOther := valid, separator == rune(otherMark(mark))
	switch {
	case groups > 0 && run != 3 || len(body) == 0:
		return nil, 0
	case groups == 1 && byOther && !hasMark, groups == 0 && len(fraction) == 3 && run > 0 && run <= 3 && whole[0] != '0':
		how |= twoFaced
	case hasMark || byOther:
		how |= decisive
	}
	return append(append(plain, '.'), fraction...), how
}

// isAmount also takes a number with a unit after it.
func isAmount(s string) bool { return isNumber(s) || isNumber(withoutUnit(s)) }

// withoutUnit drops a word that follows a number and a space.
func withoutUnit(s string) string {
	rest := strings.TrimRightFunc(strings.TrimSuffix(s, "."), func(r rune) bool { return unicode.IsLetter(r) || r == '/' })
	if bare := trim(rest); len(bare) < len(rest) {
		return bare
	}
	return s
}

var missingWords = setOf("na n/a n.a. n.a nan nat null none nil nd n/d n.d. nc n.c. missing <na> (na) k.a. s/d n.v. \\n ? x .. ... undefined")

// isErrorCode knows what a spreadsheet shows where a formula failed: #N/A, #REF!, ####.
func isErrorCode(s string) bool {
	return len(s) > 1 && s[0] == '#' && (s[1] < 'a' && s[1] > '9' || s[1] == '#') || strings.HasPrefix(s, "$$ER")
}

// standsForNumber also takes an error code that no heading such as #Shares could be.
func standsForNumber(s string) bool {
	return isNumber(s) || isErrorCode(s) && (strings.ContainsAny(s[1:], "/!?#") || s == "#NV")
}

// isMissing knows the spellings of "no value", and spreadsheets' error codes.
func isMissing(s string) bool {
	if s == "" || isErrorCode(s) {
		return true
	}
	return len(s) <= 12 && !isDigit(s[0]) && (strings.Trim(s, "-–—−.:$€%* ") == "" || missingWords[strings.ToLower(s)])
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
