package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	utf8Mark = []byte("\xef\xbb\xbf")
	utf16LE  = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	utf16BE  = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
)

// IsText reports whether data is not a workbook or a Parquet file.
func IsText(data []byte) bool { return !IsZip(data) && !IsParquet(data) && !IsOldExcel(data) }

// IsParquet reports whether data starts as a Parquet file does.
func IsParquet(data []byte) bool {
	return len(data) > 4 && string(data[:4]) == "PAR1" && (data[4] < ' ' || bytes.HasSuffix(data, []byte("PAR1")))
}

// IsOldExcel reports whether data is an .xls or a password-protected workbook.
func IsOldExcel(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

// Decode returns data as UTF-8 with no byte-order mark. It goes by the encoding
// named, then by the mark, then takes valid UTF-8 as such, and last assumes
// Windows-1252 and says so in the notice. setting is what messages call the
// option that names the encoding.
func Decode(data []byte, name, setting string) (text []byte, notice string, err error) {
	enc := detectUnicode(data)
	switch {
	case name != "":
		enc = encodingNamed(name)
		if enc == nil {
			return nil, "", fmt.Errorf("%s: %q is not a known encoding; use a name such as utf-8, utf-16le or windows-1250", setting, name)
		}
	case enc != nil:
	case utf8.Valid(data):
		enc = encoding.Nop
	case mostlyUTF8(data):
		notice = fmt.Sprintf("line %d is not UTF-8, as most of the file is, so its odd characters were read as Windows-1252", firstInvalidLine(data))
		data = mendUTF8(data)
		enc = encoding.Nop
	default:
		enc = charmap.Windows1252
		notice = fmt.Sprintf("line %d is not UTF-8, so the file was read as Windows-1252; if names look wrong, set %s", firstInvalidLine(data), setting)
	}
	switch enc {
	case encoding.Nop:
	case unicode.UTF8:
		if !utf8.Valid(data) {
			return nil, "", fmt.Errorf("line %d is not valid UTF-8; correct it or set %s", firstInvalidLine(data), setting)
		}
	default:
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, "", fmt.Errorf("the text cannot be decoded (%w); set %s", err, setting)
		}
	}
	for bytes.HasPrefix(data, utf8Mark) {
		data = data[len(utf8Mark):]
	}
	// Old DOS programs end a file with Ctrl-Z, and some writers pad with zeros.
	data = bytes.TrimRight(data, "\x1a\x00")
	if i := bytes.IndexByte(data, 0); i >= 0 && notice == "" {
		return nil, "", fmt.Errorf("line %d holds a NUL character; remove it, or set %s", 1+bytes.Count(data[:i], []byte{'\n'}), setting)
	} else if i >= 0 {
		return nil, "", errors.New("this is not a text table, an xlsx workbook or a Parquet file; save it as CSV")
	}
	return data, notice, nil
}

func encodingNamed(name string) encoding.Encoding {
	name = strings.TrimSuffix(strings.ReplaceAll(strings.ToLower(name), "_", "-"), "-sig")
	if name == "utf-16" {
		return utf16LE
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if enc, err := htmlindex.Get(spelling); err == nil {
			return enc
		}
		if enc, _ := ianaindex.IANA.Encoding(spelling); enc != nil {
			return enc
		}
	}
	return nil
}

// detectUnicode returns the encoding that the first bytes prove, or nil.
func detectUnicode(data []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case bytes.HasPrefix(data, utf8Mark):
		return unicode.UTF8
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"):
		return utf16LE
	}
	// Without a mark, UTF-16 shows in the zero half of each digit and delimiter.
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/4 && zeros[0] == 0:
		return utf16LE
	case zeros[0] > len(head)/4 && zeros[1] == 0:
		return utf16BE
	}
	return nil
}

func firstInvalidLine(data []byte) int {
	n := 0
	for line := range bytes.Lines(data) {
		n++
		if !utf8.Valid(line) {
			break
		}
	}
	return n
}

// mostlyUTF8 tells UTF-8 with some stray bytes from a code page, in which
// letters seldom form valid sequences by chance.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		data = data[size:]
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
	}
	return balance >= 0
}

func mendUTF8(data []byte) []byte {
	mended := make([]byte, 0, len(data)+len(data)/16)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		mended = utf8.AppendRune(mended, r)
		data = data[size:]
	}
	return mended
}
