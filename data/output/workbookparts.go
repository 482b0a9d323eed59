package output

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
)

// The parts of a workbook are those of ECMA-376, part 1, §12.3.

const (
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = schemas + "spreadsheetml/2006/main"
	linkSpace   = schemas + "officeDocument/2006/relationships"
	contentType = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// Text has the Text format, so that editing a cell does not make it a formula or a number.
	textStyle   = ` s="1"`
	headerStyle = ` s="2"`
	styles      = `<styleSheet xmlns="` + mainSpace + `">` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

func (w *Workbook) startPart(name string) {
	if w.err != nil {
		return
	}
	var err error
	// The date is fixed so that the same tables give the same file.
	w.sheet, err = w.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
	w.fail(err)
	w.buf = append(w.buf[:0], xml.Header...)
}

// startSheet writes a bold header that stays in view.
func (w *Workbook) startSheet() {
	w.endSheet()
	name := w.name
	w.parts++
	if w.parts > 1 {
		name += " " + strconv.Itoa(w.parts)
	}
	if slices.ContainsFunc(w.sheets, func(s string) bool { return strings.EqualFold(s, name) }) {
		w.fail(fmt.Errorf("two sheets are named %s", name))
	}
	w.sheets = append(w.sheets, name)
	w.row = 0
	w.startPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(w.sheets)))
	w.buf = append(w.buf, `<worksheet xmlns="`+mainSpace+`"><sheetViews><sheetView workbookViewId="0">`+
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`...)
	for i, f := range w.schema.Fields() {
		w.buf = fmt.Appendf(w.buf, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, min(max(len(f.Name)+2, 12), 40))
	}
	w.buf = append(w.buf, "</cols><sheetData>"...)
	w.startRow()
	for col, f := range w.schema.Fields() {
		w.appendText(col, f.Name, headerStyle)
	}
	w.buf = append(w.buf, "</row>"...)
}

func (w *Workbook) endSheet() {
	if len(w.sheets) > 0 {
		w.buf = append(w.buf, "</sheetData></worksheet>"...)
		w.flush()
	}
}

func (w *Workbook) startRow() {
	w.row++
	w.buf = append(strconv.AppendInt(append(w.buf, `<row r="`...), int64(w.row), 10), `">`...)
}

func (w *Workbook) startCell(col int, rest string) {
	w.buf = strconv.AppendInt(appendLetters(append(w.buf, `<c r="`...), col), int64(w.row), 10)
	w.buf = append(append(w.buf, '"'), rest...)
}

// appendLetters writes A for column 0, and AA for 26.
func appendLetters(dst []byte, col int) []byte {
	if col >= 26 {
		dst = appendLetters(dst, col/26-1)
	}
	return append(dst, byte('A'+col%26))
}

// writeIndex writes the parts that list the sheets.
func (w *Workbook) writeIndex() {
	link := func(id int, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, linkSpace, kind, target)
	}
	links := func(all string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + all + `</Relationships>`
	}
	override := func(part, kind string) string {
		return `<Override PartName="/xl/` + part + `" ContentType="` + contentType + kind + `+xml"/>`
	}
	var sheets, sheetLinks, types string
	for i, name := range w.sheets {
		part := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, appendXML(nil, name), i+1)
		sheetLinks += link(i+1, "worksheet", part)
		types += override(part, "worksheet")
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
			override("workbook.xml", "sheet.main") + override("styles.xml", "styles") + types + `</Types>`},
		{"_rels/.rels", links(link(1, "officeDocument", "xl/workbook.xml"))},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + linkSpace + `"><bookViews><workbookView/></bookViews><sheets>` + sheets + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", links(sheetLinks + link(len(w.sheets)+1, "styles", "styles.xml"))},
		{"xl/styles.xml", styles},
	} {
		w.startPart(part[0])
		w.buf = append(w.buf, part[1]...)
		w.flush()
	}
}

// appendXML escapes text. What XML cannot hold is written as _x0001_, and so is
// the underscore of text that already looks like that.
func appendXML(dst []byte, text string) []byte {
	for i, r := range text {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '"' || r == '\r':
			dst = fmt.Appendf(dst, "&#%d;", r)
		case r < ' ' && r != '\n' && r != '\t', r == 0xfffe, r == 0xffff,
			r == '_' && i+6 < len(text) && text[i+1] == 'x' && text[i+6] == '_':
			dst = fmt.Appendf(dst, "_x%04X_", r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
