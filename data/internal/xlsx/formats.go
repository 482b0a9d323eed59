package xlsx

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/headrace/headrace/data/internal/cell"
)

// A format is what a number format adds to the meaning of a number.
type format struct {
	date   bool
	digits int // to pad to with zeros, for a format such as 000000
}

// literals matches the parts of a format code that only decorate.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|standard)`)

func (w *Workbook) readFormats(part string) error {
	custom := map[string]format{}
	inCells := false
	return w.walk(part, func(_ *xml.Decoder, e xml.StartElement) error {
		id := attr(e, "numFmtId")
		switch e.Name.Local {
		case "numFmt":
			code := attr(e, "formatCode")
			f := format{date: strings.ContainsAny(literals.ReplaceAllString(code, ""), "dmyhsDMYHS")}
			if strings.Trim(code, "0") == "" {
				f.digits = min(len(code), 30)
			}
			custom[id] = f
		case "cellXfs", "cellStyleXfs":
			inCells = e.Name.Local == "cellXfs"
		case "xf":
			f, ok := custom[id]
			if !ok {
				f.date = isBuiltInDate(id)
			}
			if inCells {
				w.formats = append(w.formats, f)
			}
		}
		return nil
	})
}

// isBuiltInDate reports whether a built-in format shows a date or a time (§18.8.30).
func isBuiltInDate(id string) bool {
	n, _ := strconv.Atoi(id)
	everywhere := (14 <= n && n <= 22) || (45 <= n && n <= 47)
	eastAsian := (27 <= n && n <= 36) || (50 <= n && n <= 58)
	return everywhere || eastAsian
}

// Day numbers in the 1900 system.
const (
	serialYear1904  = 1462 // day 0 of the 1904 system
	serialYear10000 = 2958466
)

// number spells a stored number, and reports whether it is still one.
func (w *Workbook) number(text, style string) (string, bool) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text, false
	}
	var f format
	if i, _ := strconv.Atoi(style); i >= 0 && i < len(w.formats) {
		f = w.formats[i]
	}
	if f.date && v >= 0 && v < serialYear10000 {
		return w.date(v), false
	}
	// Files hold 17 digits, so 0.1 may be stored as 0.10000000000000001.
	longFraction := len(text) > 15 && !cell.Digits(text)
	if longFraction || strings.ContainsAny(text, "eE") || strings.HasSuffix(text, ".0") {
		text = cell.FormatNumber(v, 64)
	}
	if len(text) < f.digits && cell.Digits(text) {
		text = strings.Repeat("0", f.digits-len(text)) + text
	}
	return text, true
}

func (w *Workbook) date(days float64) string {
	if days < 1 {
		return cell.Serial(days).Format(time.TimeOnly)
	}
	if w.date1904 {
		days += serialYear1904
	}
	return cell.FormatDate(cell.Serial(days))
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes the _x000D_ that stands for a character which XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}
