package reader

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

const maxFileBytes = 100 << 20

var encodings = []string{
	"utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251", "windows-1254", "gbk", "big5", "shift_jis", "euc-kr",
}

// view reads bytes as text without a copy, which would double the memory of a large file.
// Whatever outlives the reading is cloned.
func view(content []byte) string { return unsafe.String(unsafe.SliceData(content), len(content)) }

func (r *reading) loadText(file InputFile) error {
	// Decoding may have tripled a file that was within the limit.
	if size := len(file.Content); size > maxFileBytes && file.DecodedFrom == "" || size > 3*maxFileBytes {
		return fault.New(fault.TooLarge, "It has %d MB, and the limit is 100 MB. Keep fewer columns or rows.", size>>20)
	}
	if err := refuseByMagic(file.Content); err != nil {
		return err
	}
	text, encoding, err := decode(file, strings.ToLower(r.Encoding))
	if err != nil {
		return err
	}
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x00\x1a")
	if err := refuseByText(text); err != nil {
		return err
	}
	r.choice("encoding", encoding, encodings, "Read the text as %s.", strings.ToUpper(encoding))
	return r.splitText(text)
}

func (r *reading) loadSheet(sheet InputSheet) (err error) {
	if len(sheet.Content) > 3*maxFileBytes {
		return fault.New(fault.TooLarge, "The sheet %q is over the limit of 300 MB. Keep fewer columns or rows.", sheet.Name)
	}
	if r.grid, err = split(strings.ToValidUTF8(view(sheet.Content), "?"), '\t'); err != nil {
		return err
	}
	if r.height() == 0 {
		return unreadable("The sheet %q is empty. Choose another, or export the data again.", sheet.Name)
	}
	r.typed = true
	if lines, ok := r.unwrapped(); ok {
		return r.splitText(lines)
	}
	return nil
}

func decode(file InputFile, asked string) (text, encoding string, err error) {
	content := file.Content
	if file.DecodedFrom != "" {
		return strings.ToValidUTF8(view(content), "?"), file.DecodedFrom, nil
	}
	switch encoding = cmp.Or(wideEncoding(content), asked); encoding {
	case "utf-16le", "utf-16":
		return fromUTF16(content, binary.LittleEndian), "utf-16le", nil
	case "utf-16be":
		return fromUTF16(content, binary.BigEndian), encoding, nil
	case "windows-1252", "cp1252", "latin1", "iso-8859-1":
		return fromWestern(bytes.TrimPrefix(content, []byte("\ufeff")), false), "windows-1252", nil
	case "", "utf-8", "utf8":
		if utf8.Valid(content) {
			return view(content), "utf-8", nil
		}
		return fromWestern(content, true), cmp.Or(encoding, "windows-1252"), nil
	}
	return "", "", fault.Field(fault.BadRequest, "encoding", encodings[:4],
		"The Go package decodes UTF-8, UTF-16 and Windows-1252, not %q. Convert the content to UTF-8 first.", asked)
}

// wideEncoding knows UTF-16 by its mark, or by the zero in every other byte of digits and delimiters.
func wideEncoding(content []byte) string {
	var zeros [2]int
	head := content[:min(len(content), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}) || zeros[1] > len(head)/4 && zeros[0] < len(head)/16:
		return "utf-16le"
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}) || zeros[0] > len(head)/4 && zeros[1] < len(head)/16:
		return "utf-16be"
	}
	return ""
}

func fromUTF16(content []byte, order binary.ByteOrder) string {
	text := make([]byte, 0, len(content)/2)
	for ; len(content) >= 2; content = content[2:] {
		r := rune(order.Uint16(content))
		if utf16.IsSurrogate(r) && len(content) >= 4 {
			content = content[2:]
			r = utf16.DecodeRune(r, rune(order.Uint16(content)))
		}
		text = utf8.AppendRune(text, r)
	}
	return view(text)
}

// fromWestern decodes Windows-1252. With mixed, whatever is valid UTF-8 stays, as in a file edited in two programs.
func fromWestern(content []byte, mixed bool) string {
	from0x80 := []rune("€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ")
	text := make([]byte, 0, len(content)+len(content)/16)
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if size == 1 || !mixed {
			if r, size = rune(content[0]), 1; r >= 0x80 && r < 0xa0 {
				r = from0x80[r-0x80]
			}
		}
		text, content = utf8.AppendRune(text, r), content[size:]
	}
	return view(text)
}

func refuseByMagic(content []byte) error {
	for _, known := range [][2]string{
		{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), which the Go package does not unpack. Pass its sheets, or save it as CSV"},
		{"%PDF", "a PDF. Download the data as CSV or .xlsx, or copy its table and paste that"},
		{"PK\x03\x04", "a workbook or a zip archive, which the Go package does not unpack. Pass its sheets, or save it as CSV"},
		{"\x1f\x8b", "a gzip archive. Unpack it first"},
		{"\x89PNG", "a picture. Download the data as CSV or .xlsx"},
		{"\xff\xd8\xff", "a picture. Download the data as CSV or .xlsx"},
		{"PAR1", "a Parquet file. Export it as CSV"},
		{"\xff\xfe\x00\x00", "UTF-32 text. Save it as UTF-8"},
	} {
		if bytes.HasPrefix(content, []byte(known[0])) {
			return unreadable("This is %s.", known[1])
		}
	}
	return nil
}

func refuseByText(text string) error {
	text = strings.TrimSpace(text)
	head := strings.ToLower(text[:min(len(text), 2048)])
	holds := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(head, part) })
	}
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' || b > '\r' && b < 0x1b {
			controls++
		}
	}
	switch {
	case head == "":
		return unreadable("The file is empty. Export or download it again.")
	case head[0] == '<' && holds("<!doctype html", "<html", "<table", "<body", "<head>", "<div"):
		return unreadable("This is a web page, not a table of data: the download may have led to a login or error page. " +
			"Download the data as CSV, or copy the table from the page and paste it.")
	case strings.HasPrefix(head, "<?xml"):
		return unreadable("This is XML. Download the data as CSV, or open the file in a spreadsheet and save it as .xlsx.")
	case strings.HasPrefix(head, `{\rtf`):
		return unreadable("This is a rich text document. Save it as plain text.")
	case head[0] == '{' || head[0] == '[' && holds("[[", "[{", `":`):
		return unreadable("This is JSON, and no table was taken from it. It begins %s. Download the data again, or as CSV.", excerpt(tidy(text[:min(len(text), 400)])))
	case strings.HasPrefix(head, "version https://git-lfs"):
		return unreadable("This is a Git LFS pointer, not the data itself. Fetch the real file with git lfs pull.")
	case controls > len(head)/20+2:
		return unreadable("This is a binary file, not text. Export the data as CSV or .xlsx.")
	}
	return nil
}
