package reader

import (
	"strings"
	"time"
	"unicode"
)

// stampForm is how far a written date explains itself.
type stampForm uint8

const (
	notDate    stampForm = iota
	yearFirst            // year, month, day
	monthOnly            // year, month, 1
	shortMonth           // Jan-20: a two-digit year, month, 1
	namedMonth           // day, month, year; with a two-digit year it may be the reverse
	numbered             // three numbers as written, whose order the column settles
)

// stamp is a date as written. Any zone is dropped: the written day is the trading day.
type stamp struct {
	a, b, c int32
	seconds int32
	form    stampForm
	era     era // that the year was written in; the fields hold the common year
}

func parseStamp(s string) stamp {
	if len(s) == 10 && s[4] == '-' && s[7] == '-' && countDigits(s) == 8 {
		return stamp{a: digitsAt(s, 0, 4), b: digitsAt(s, 5, 7), c: digitsAt(s, 8, 10), form: yearFirst}.fromBuddhist()
	}
	if len(s) < 5 || len(s) > 80 {
		return stamp{}
	}
	s = narrow(s)
	result := scanStamp(s)
	if result.form == notDate && len(s) > 10 && strings.IndexByte(s, ':') < 0 && strings.ContainsAny(s, " T日") {
		// A time without colons looks like a date or a number, so it is tried last, and only after a whole date.
		if timed := scanStamp(withColons(s)); timed.form != monthOnly && timed.form != shortMonth {
			return timed
		}
	}
	return result
}

// scanStamp reads a date, and a time with colons.
func scanStamp(s string) stamp {
	date, seconds, rest := cutClock(s)
	timed := len(date) < len(s)
	named, date := cutEra(date)
	var p dateParts
	if !p.scan(date) {
		return stamp{}
	}
	if year := rest[strings.LastIndexByte(rest, ' ')+1:]; p.month > 0 && p.count == 1 && len(year) == 4 {
		p.scan(year) // Thu Jan 2 16:00:00 EST 2020
	}
	if named == commonEra && p.lengths[0] == 3 && p.numbers[0] >= 100 && p.month == 0 {
		named = minguo
	}
	result := p.stamp(timed).fromBuddhist()
	if named != commonEra {
		result = p.eraStamp(named)
	}
	result.seconds = seconds
	return result
}

func digitsAt(s string, from, to int) (n int32) {
	for _, digit := range []byte(s[from:to]) {
		n = 10*n + int32(digit-'0')
	}
	return n
}

// dateParts are the numbers and the month name of a date.
type dateParts struct {
	numbers, lengths [3]int32
	count            int
	month            int32
	period           byte // q, m or y, as in 2020Q1, 2020M01 and 2020年1月
	separator        rune // the first
	commas           int
}

func (p *dateParts) scan(s string) bool {
	for s != "" {
		size := 0
		for size < len(s) && isDigit(s[size]) {
			size++
		}
		if size > 0 {
			if p.count == len(p.numbers) || size > 8 {
				return false
			}
			p.numbers[p.count], p.lengths[p.count] = digitsAt(s, 0, size), int32(size)
			p.count, s = p.count+1, s[size:]
			continue
		}
		if rest := strings.TrimLeftFunc(s, isWordRune); len(rest) < len(s) {
			if !p.takeWord(fold(s[:len(s)-len(rest)])) {
				return false
			}
			s = rest
			continue
		}
		r := []rune(s[:min(len(s), 4)])[0]
		if !strings.ContainsRune("-/., '()_\u00a0–", r) {
			return false
		}
		if p.separator == 0 {
			p.separator = r
		}
		if r == ',' {
			p.commas++
		}
		s = s[len(string(r)):]
	}
	return true
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Mn, r) }

func (p *dateParts) takeWord(word string) bool {
	switch {
	case months[word] > 0:
		p.month = months[word] // the later of two, since "mar" is also Tuesday
	case word == "q" || word == "m":
		p.period = word[0]
	case word == "年" || word == "년":
		p.period = 'y'
	case !dateFillers[word]:
		return false
	}
	return true
}

func (p *dateParts) stamp(timed bool) stamp {
	n, size := p.numbers, p.lengths
	if p.month > 0 && (p.count < 3 || p.commas == 0) {
		return p.namedStamp()
	}
	switch {
	case p.commas > 0 && p.separator != ',' || p.commas > 1:
	case p.count == 3 && size[0] == 4 && size[1] <= 2 && size[2] <= 2:
		return stamp{a: n[0], b: n[1], c: n[2], form: yearFirst}
	case p.count == 3 && size[0] <= 2 && size[1] <= 2 && (size[2] == 2 || size[2] == 4) && p.commas == 0 && p.separator != ' ':
		return stamp{a: n[0], b: n[1], c: n[2], form: numbered}
	case p.commas > 0:
	case size[0] == 8 && p.count == 1 && timed, size[0] == 8 && p.count == 2 && size[1] == 6 && p.separator != '.' && n[1] < 240000:
		return stamp{a: n[0] / 10000, b: n[0] / 100 % 100, c: n[0] % 100, form: yearFirst}
	case p.count == 2:
		return p.periodStamp()
	}
	return stamp{}
}

func (p *dateParts) namedStamp() stamp {
	n, size := p.numbers, p.lengths
	switch {
	case p.count == 1 && size[0] == 4:
		return stamp{a: n[0], b: p.month, c: 1, form: monthOnly}
	case p.count == 1 && size[0] <= 2:
		return stamp{a: n[0], b: p.month, c: 1, form: shortMonth}
	case p.count == 2 && size[0] == 4 && size[1] <= 2 && p.commas == 0:
		return stamp{a: n[0], b: p.month, c: n[1], form: yearFirst}
	case p.count == 2 && size[0] <= 2 && (size[1] == 2 || size[1] == 4):
		return stamp{a: n[0], b: p.month, c: n[1], form: namedMonth}
	}
	return stamp{}
}

// periodStamp reads a year with a month or a quarter, in either order. 2020.01 is left to be a number.
func (p *dateParts) periodStamp() stamp {
	year, period := p.numbers[0], p.numbers[1]
	if p.lengths[1] == 4 {
		year, period = period, year
	}
	if p.period == 'q' {
		period = 3*period - 2
	}
	if year < 1600 || year > 2200 || period < 1 || period > 12 || p.period == 0 && p.separator != '-' && p.separator != '/' {
		return stamp{}
	}
	return stamp{a: year, b: period, c: 1, form: monthOnly}
}

const secondsPerDay = 86400

// civilDay counts the days from 1970-01-01, if the date exists.
func civilDay(year, month, day int32) (int32, bool) {
	if year < 1600 || year > 2400 || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0, false
	}
	t := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	return int32(t.Unix() / secondsPerDay), day <= 28 || t.Day() == int(day)
}

func calendarStamp(day int64, seconds int32) stamp {
	year, month, date := time.Unix(day*secondsPerDay, 0).UTC().Date()
	return stamp{a: int32(year), b: int32(month), c: int32(date), seconds: seconds, form: yearFirst}
}

// months maps the names and short forms of the months, without accents, to their numbers.
var months = func() map[string]int32 {
	numbers := map[string]int32{}
	for i, names := range []string{
		"jan january januar janner jaen janv janvier ene enero gen gennaio janeiro januari sty styczen stycznia янв январь января oca ocak tammikuuta",
		"feb february februar febr fev fevr fevrier febrero febbraio fevereiro februari lut luty lutego фев февр февраль февраля sub subat helmikuuta",
		"mar march marz maerz mrz mars marzo marco maart mrt marts marzec marca мар март марта mart maaliskuuta",
		"apr april avr avril abr abril aprile kwi kwiecien kwietnia апр апрель апреля nis nisan huhtikuuta",
		"may mai mayo mag maggio maio mei maj maja май мая mayis toukokuuta",
		"jun june juni juin junio giu giugno junho cze czerwiec czerwca июн июнь июня haz haziran kesakuuta",
		"jul july juli juil juill juillet julio lug luglio julho lip lipiec lipca июл июль июля tem temmuz heinakuuta",
		"aug august aou aout ago agosto augustus augusti sie sierpien sierpnia авг август августа agu agustos elokuuta",
		"sep sept september septembre septiembre setiembre set settembre setembro wrz wrzesien wrzesnia сен сент сентябрь сентября eyl eylul syyskuuta",
		"oct october okt oktober octobre octubre ott ottobre out outubro paz pazdziernik pazdziernika окт октябрь октября eki ekim lokakuuta",
		"nov november novembre noviembre novembro lis listopad listopada ноя нояб ноябрь ноября kas kasim marraskuuta",
		"dec december dez dezember decembre dic diciembre dicembre dezembro des desember gru grudzien grudnia дек декабрь декабря ara aralik joulukuuta",
	} {
		for name := range strings.FieldsSeq(names) {
			numbers[name] = int32(i + 1)
		}
	}
	return numbers
}()

// dateFillers are weekdays, ordinal endings and other words that a date may carry.
var dateFillers = setOf("st nd rd th er of de del den r г z utc 月 日 월 일 火 水 木 金 土 " +
	"mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday " +
	"mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag " +
	"lun mer jeu ven sam dim lundi mardi mercredi jeudi vendredi samedi dimanche mie jue vie sab dom gio " +
	"lunes martes miercoles jueves viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica " +
	"segunda terca quarta quinta sexta feira maandag dinsdag woensdag donderdag vrijdag zaterdag zondag")
