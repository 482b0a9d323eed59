package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

var errDBF = errors.New("the .dbf file is cut short or damaged; copy or export the Shapefile again")

type dbf struct {
	names         []string
	kinds         []byte
	widths        []int
	rows, rowSize int
	body          []byte
	decoder       *encoding.Decoder // nil for UTF-8
	notices       []string
}

// languageDrivers gives the code pages that a .dbf header can name. 0x57 means
// "whatever this computer uses", and so says nothing.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x58: "1252", 0x59: "1252",
	0x64: "852", 0x65: "866", 0x66: "865", 0x7c: "874", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// The layout of a dBASE header, in bytes. A descriptor for each field follows it.
const (
	dbfHeaderBytes  = 32
	dbfRowsAt       = 4
	dbfHeaderSizeAt = 8
	dbfRowSizeAt    = 10
	dbfDriverAt     = 29

	dbfFieldBytes = 32
	dbfKindAt     = 11 // after the name
	dbfWidthAt    = 16
)

func openDBF(data []byte, codePage string) (*dbf, error) {
	if len(data) < dbfHeaderBytes {
		return nil, errDBF
	}
	rows := int64(binary.LittleEndian.Uint32(data[dbfRowsAt:]))
	headerSize := int(binary.LittleEndian.Uint16(data[dbfHeaderSizeAt:]))
	rowSize := int(binary.LittleEndian.Uint16(data[dbfRowSizeAt:]))
	if headerSize < dbfHeaderBytes || rowSize == 0 || int64(headerSize)+rows*int64(rowSize) > int64(len(data)) {
		return nil, errDBF
	}
	t := &dbf{rows: int(rows), rowSize: rowSize, body: data[headerSize:][:int(rows)*rowSize]}
	var names [][]byte
	used := 1 // the mark of a deleted row
	for field := data[dbfHeaderBytes:headerSize]; len(field) >= dbfFieldBytes && field[0] != '\r'; field = field[dbfFieldBytes:] {
		name, _, _ := bytes.Cut(field[:dbfKindAt], []byte{0})
		used += int(field[dbfWidthAt])
		if used > rowSize || field[dbfWidthAt] == 0 {
			return nil, errDBF
		}
		names = append(names, name)
		t.kinds = append(t.kinds, field[dbfKindAt])
		t.widths = append(t.widths, int(field[dbfWidthAt]))
	}
	validUTF8 := utf8.Valid(t.body) && utf8.Valid(slices.Concat(names...))
	if err := t.chooseEncoding(codePage, data[dbfDriverAt], validUTF8); err != nil {
		return nil, err
	}
	for _, raw := range names {
		// Cutting names to ten letters can make two alike.
		name := t.text(raw)
		if slices.Contains(t.names, name) {
			name = fmt.Sprintf("%s_%d", name, len(t.names)+1)
		}
		t.names = append(t.names, name)
	}
	return t, nil
}

func (t *dbf) chooseEncoding(codePage string, driver byte, validUTF8 bool) error {
	codePage = strings.Trim(codePage, "\ufeff\x00 \t\r\n")
	if codePage == "" && !validUTF8 {
		codePage = languageDrivers[driver]
		if codePage == "" {
			t.decoder = charmap.Windows1252.NewDecoder()
			t.notices = []string{"the attributes are not UTF-8, so they were read as Windows-1252; if names look wrong, add a .cpg file that names the encoding"}
		}
	}
	if codePage == "" {
		return nil
	}
	e, ok := findEncoding(codePage)
	if !ok && slices.ContainsFunc(t.body, func(c byte) bool { return c >= utf8.RuneSelf }) {
		return fmt.Errorf("the encoding %.30q is not known; write a name such as UTF-8 or 1252 in the .cpg file", codePage)
	}
	if ok {
		t.decoder = e.NewDecoder()
	}
	return nil
}

func (t *dbf) text(raw []byte) string {
	raw = bytes.Trim(raw, " \x00")
	if t.decoder != nil && slices.ContainsFunc(raw, func(c byte) bool { return c >= utf8.RuneSelf }) {
		raw, _ = t.decoder.Bytes(raw) // a bad byte becomes U+FFFD, not an error
	}
	return string(raw)
}

// row returns nil for a deleted row.
func (t *dbf) row(i int) map[string]string {
	record := t.body[i*t.rowSize:]
	if record[0] == '*' {
		return nil
	}
	record = record[1:]
	row := make(map[string]string, len(t.names))
	for j, name := range t.names {
		row[name] = dbfValue(t.kinds[j], t.text(record[:t.widths[j]]))
		record = record[t.widths[j]:]
	}
	return row
}

func dbfValue(kind byte, text string) string {
	switch kind {
	case 'N', 'F':
		if strings.Trim(text, "*") == "" {
			return ""
		}
		// Padding with decimals must not turn the id 27072 into 27072.000.
		if v, err := strconv.ParseFloat(text, 64); err == nil && strings.Contains(text, ".") {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	case 'L':
		switch strings.ToUpper(text) {
		case "T", "Y":
			return "true"
		case "F", "N":
			return "false"
		}
		return ""
	case 'D':
		if strings.Trim(text, "0") == "" {
			return ""
		}
		if len(text) == 8 {
			return text[:4] + "-" + text[4:6] + "-" + text[6:]
		}
	}
	return text
}
