package reader

import "strings"

// halfDays are the marks of morning and afternoon, folded, with the hour at which each half starts.
var halfDays = func() map[string]int32 {
	starts := map[string]int32{}
	for hour, marks := range map[int32]string{
		0:  "am 오전 午前 上午 凌晨 早上 πμ oo sa vorm fm ص",
		12: "pm 오후 午後 下午 晚上 μμ os ch nachm em م",
	} {
		for mark := range strings.FieldsSeq(marks) {
			starts[mark] = hour
		}
	}
	return starts
}()

// cutClock splits "date hh:mm:ss rest". What follows the time may be a zone, but not another cell.
func cutClock(s string) (date string, seconds int32, rest string) {
	colon := strings.IndexByte(s, ':')
	if colon < 1 || colon+3 > len(s) || !isDigit(s[colon-1]) || countDigits(s[colon+1:colon+3]) < 2 {
		return s, 0, ""
	}
	start := colon - 1
	if start > 0 && isDigit(s[start-1]) {
		start--
	}
	hour, minute, second := digitsAt(s, start, colon), digitsAt(s, colon+1, colon+3), int32(0)
	if rest = s[colon+3:]; len(rest) >= 3 && rest[0] == ':' && countDigits(rest[1:3]) == 2 {
		second, rest = digitsAt(rest, 1, 3), rest[3:]
	}
	if strings.HasPrefix(rest, ".") {
		rest = strings.TrimLeft(rest[1:], "0123456789")
	}
	if strings.ContainsAny(rest, ",;|\t") || len(rest) > 1 && rest[0] == ' ' && isNumber(rest[1:]) && len(rest) != 5 && !isZone(rest[1:]) {
		return s, 0, ""
	}
	date, mark := cutHalfDay(strings.TrimRight(s[:start], "T ,_:"), rest)
	if from, marked := halfDays[mark]; marked && hour <= 12 {
		hour = hour%12 + from
	}
	return date, (hour*60+minute)*60 + second, rest
}

func isZone(s string) bool { return (s[0] == '+' || s[0] == '-') && countDigits(s) == len(s)-1 }

// cutHalfDay finds the mark of morning or afternoon, which follows the time or, in East Asia, ends the text before it.
func cutHalfDay(before, after string) (date, mark string) {
	if before != "" && before[len(before)-1] >= 0x80 {
		word := before[len(strings.TrimRightFunc(before, isWordRune)):]
		for i := range word { // 2日午後 has no space before the mark
			if _, known := halfDays[word[i:]]; known {
				return strings.TrimRight(strings.TrimSuffix(before, word[i:]), " ,"), word[i:]
			}
		}
	}
	if after == "" || after[0] == '+' || after[0] == '-' || after == "Z" {
		return before, ""
	}
	for word := range strings.FieldsSeq(after) {
		if mark += fold(word); len(mark) > 1 { // "p. m." is two words
			break
		}
	}
	return before, mark
}

var (
	// clockSigns end the hours, minutes or seconds of a time without colons.
	clockSigns = []string{".", "h", "時", "时", "시", "点", "分", "분", "秒", "초"}
	// clockLeads stand between a date and its time.
	clockLeads = setOf("at um kl klo a as alle om")
)

// withColons rewrites the time in "02/01/2024 17.30.00", "17h30" or "15時30分"; it returns nothing if there is none.
// The last such time counts, since the date may have dots too.
func withColons(s string) string {
	for start := len(s) - 4; start >= 0; start-- {
		if !isDigit(s[start]) || start > 0 && s[start-1] < 0x80 && s[start-1] != ' ' && s[start-1] != 'T' {
			continue
		}
		if clock, rest := leadingClock(s[start:]); clock != "" {
			date := strings.TrimRight(s[:start], " ")
			if space := strings.LastIndexByte(date, ' '); space > 0 && clockLeads[fold(date[space:])] {
				date = date[:space]
			}
			return date + " " + clock + rest
		}
	}
	return ""
}

// leadingClock reads hours, minutes and perhaps seconds, each followed by its sign.
func leadingClock(s string) (clock, rest string) {
	var fields []string
	for _, limit := range []int32{24, 60, 60} {
		size := len(s) - len(strings.TrimLeft(s, "0123456789"))
		if size == 0 || size > 2 || digitsAt(s, 0, size) >= limit || size == 1 && fields != nil && (len(s) == 1 || s[1] < 0x80) {
			break
		}
		fields, rest = append(fields, ("0" + s[:size])[size-1:]), s[size:]
		s = ""
		for _, sign := range clockSigns {
			if after, found := strings.CutPrefix(rest, sign); found && len(sign) > 1 {
				s, rest = strings.TrimPrefix(after, " "), after
				break
			} else if found {
				s = after
			}
		}
	}
	if len(fields) < 2 || len(fields) == 2 && len(rest) > 1 && rest[0] == '.' {
		return "", ""
	}
	return strings.Join(fields, ":"), rest
}

// timeAlone reads a cell that holds a time and no date.
func timeAlone(cell string) (seconds int32, ok bool) {
	if strings.IndexByte(cell, ':') < 0 {
		cell = withColons(cell)
	}
	date, seconds, _ := cutClock(cell)
	return seconds, cell != "" && date == ""
}

// timeOfDay orders the times of one column, which may also be digits alone.
func timeOfDay(cell string) int32 {
	if len(cell) <= 6 && countDigits(cell) == len(cell) {
		return digitsAt(cell, 0, len(cell))
	}
	seconds, _ := timeAlone(cell)
	return seconds
}
