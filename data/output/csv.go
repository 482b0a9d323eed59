package output

import (
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
)

const csvBufferBytes = 256 << 10

type csvSink struct {
	out      io.Writer
	geometry []string
	buf      []byte
}

func newCSVSink(out io.Writer, schema *arrow.Schema, geometry []string) *csvSink {
	s := &csvSink{out: out, geometry: geometry}
	for _, f := range schema.Fields() {
		s.buf = append(appendCSVText(s.buf, f.Name), ',')
	}
	s.buf[len(s.buf)-1] = '\n'
	return s
}

func (s *csvSink) write(rec arrow.Record) error {
	columns := cellColumns(rec, s.geometry)
	buf := s.buf
	for row := range int(rec.NumRows()) {
		start := len(buf)
		for i := range columns {
			switch c := &columns[i]; {
			case c.nulls && c.IsNull(row):
			case c.floats != nil:
				buf = appendRounded(buf, c.floats[row])
			case c.text:
				buf = appendCSVText(buf, c.textAt(row))
			default:
				buf = appendScalar(buf, c.Array, row)
			}
			buf = append(buf, ',')
		}
		buf = buf[:len(buf)-1]
		if len(buf) == start {
			buf = append(buf, `""`...) // readers skip an empty line
		}
		buf = append(buf, '\n')
		if len(buf) >= csvBufferBytes {
			if _, err := s.out.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
	}
	s.buf = buf
	return nil
}

func (s *csvSink) finish() error {
	_, err := s.out.Write(s.buf)
	return err
}

// csvSpecial marks the bytes that call for quotes. Semicolons and tabs are among
// them because a spreadsheet may split there, and so start a cell with a formula.
var csvSpecial = [256]bool{',': true, '"': true, '\n': true, '\r': true, ';': true, '\t': true}

func appendCSVText(dst []byte, text string) []byte {
	if looksLikeFormula(text) {
		text = "'" + text
	}
	for i := range len(text) {
		if csvSpecial[text[i]] {
			dst = append(dst, '"')
			dst = append(dst, strings.ReplaceAll(text, `"`, `""`)...)
			return append(dst, '"')
		}
	}
	return append(dst, text...)
}

// looksLikeFormula reports whether a spreadsheet would evaluate text. A signed
// number in a user's text column is left as it is.
func looksLikeFormula(text string) bool {
	if text == "" || text[0] > '@' { // above every character that can start a formula
		return false
	}
	text = strings.TrimLeft(text, " \t\r\n")
	if text == "" {
		return false
	}
	switch text[0] {
	case '=', '@':
		return true
	case '+', '-':
		mantissa, exponent, _ := strings.Cut(strings.ToLower(text[1:]), "e")
		oddMantissa := strings.Trim(mantissa, "0123456789.,") != "" || (mantissa == "" && text != "-")
		oddExponent := strings.Trim(strings.TrimLeft(exponent, "+-"), "0123456789") != ""
		return oddMantissa || oddExponent
	}
	return false
}
