package decode

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// Text decodes a file that starts with an ASCII character or a byte-order mark.
// It reports whether it had to assume Windows-1252.
func Text(data []byte) (text string, assumed bool) {
	var e encoding.Encoding
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 1 && data[0] != 0 && data[1] == 0:
		e = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 1 && data[0] == 0 && data[1] != 0:
		e = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		e = charmap.Windows1252
		assumed = true
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if e != nil {
		data, _ = e.NewDecoder().Bytes(data) // a bad byte becomes U+FFFD, not an error
	}
	return string(data), assumed
}

// findEncoding understands the spellings of .cpg files: UTF-8, 1252, ANSI 1252, CP850, 88591.
func findEncoding(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(name)
	page := name
	for _, prefix := range []string{"ansi", "oem", "cp", "iso"} {
		page = strings.TrimLeft(strings.TrimPrefix(page, prefix), " -_")
	}
	if part, ok := strings.CutPrefix(page, "8859"); ok {
		name = "iso-8859-" + strings.TrimLeft(part, "-_")
	}
	others := map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}
	for _, label := range []string{name, others[page], "windows-" + page, "ibm" + page} {
		if e, err := htmlindex.Get(label); err == nil {
			return e, true
		}
		if e, err := ianaindex.IANA.Encoding(label); err == nil && e != nil {
			return e, true
		}
	}
	return nil, false
}
