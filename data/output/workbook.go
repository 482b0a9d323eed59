package output

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"unicode/utf16"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"github.com/headrace/headrace/data/internal/cell"
	"github.com/headrace/headrace/data/internal/xlsx"
)

// A Workbook writes an xlsx file one sheet after another. Text is stored as
// text, never as a formula or a number. A table too long for a sheet goes on in
// sheets named "NAME 2" and so on. It is not safe for concurrent use.
type Workbook struct {
	file    *os.File
	archive *zip.Writer
	err     error

	sheets    []string
	sheetRows int // the most in one sheet, with its header

	name   string // of the current table
	schema *arrow.Schema
	parts  int   // sheets that it has taken
	rows   int64 // in all of them
	row    int   // last written in the current sheet
	sheet  io.Writer
	buf    []byte
}

// CreateWorkbook starts a workbook at path, which should end in ".xlsx".
func CreateWorkbook(path string) (*Workbook, error) {
	f, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	archive := zip.NewWriter(f)
	// The default level takes twice the time for a file only a little smaller.
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 2) })
	return &Workbook{file: f, archive: archive, sheetRows: xlsx.MaxRows}, nil
}

// AddSheet ends the current table and starts another. Its name must be one
// that Excel allows, of at most 27 characters.
func (w *Workbook) AddSheet(name string, schema *arrow.Schema) error {
	switch {
	case name == "" || len([]rune(name)) > 27 || strings.ContainsAny(name, `:\/?*[]'`):
		w.fail(fmt.Errorf("%q cannot name a sheet", name))
	case schema.NumFields() > xlsx.MaxColumns:
		w.fail(fmt.Errorf("%s has more than the %d columns of a sheet", name, xlsx.MaxColumns))
	default:
		w.fail(checkSchema(schema, nil))
	}
	if w.err == nil {
		w.name = name
		w.schema = schema
		w.parts = 0
		w.rows = 0
		w.startSheet()
	}
	return w.err
}

// Write adds the rows of rec to the current table.
func (w *Workbook) Write(rec arrow.Record) error {
	if w.schema == nil {
		w.fail(errors.New("rows came before any sheet"))
		return w.err
	}
	w.fail(checkRecord(rec, w.schema, w.rows))
	columns := cellColumns(rec, nil)
	for row := 0; row < int(rec.NumRows()) && w.err == nil; row++ {
		if w.row == w.sheetRows {
			w.startSheet()
		}
		w.startRow()
		for col := range columns {
			if c := &columns[col]; !c.nulls || c.IsValid(row) {
				w.appendValue(c, row, col)
			}
		}
		w.buf = append(w.buf, "</row>"...)
		if len(w.buf) > csvBufferBytes {
			w.flush()
		}
	}
	w.rows += rec.NumRows()
	return w.err
}

// Close completes the file, or removes it if anything failed.
func (w *Workbook) Close() error {
	if w.archive == nil {
		return w.err
	}
	if len(w.sheets) == 0 {
		w.fail(errors.New("the workbook has no sheet"))
	}
	w.endSheet()
	w.writeIndex()
	w.fail(errors.Join(w.archive.Close(), w.file.Close()))
	w.archive = nil
	if w.err != nil {
		os.Remove(w.file.Name())
	}
	return w.err
}

func (w *Workbook) fail(err error) {
	if err != nil && w.err == nil {
		w.err = fmt.Errorf("%s: %w", w.file.Name(), err)
	}
}

func (w *Workbook) flush() {
	if w.err == nil {
		_, err := w.sheet.Write(w.buf)
		w.fail(err)
	}
	w.buf = w.buf[:0]
}

func (w *Workbook) appendValue(c *cellColumn, row, col int) {
	if c.text {
		w.appendText(col, c.textAt(row), textStyle)
		return
	}
	start := len(w.buf)
	if a, ok := c.Array.(*array.Boolean); ok {
		w.startCell(col, ` t="b"><v>0`)
		if a.Value(row) {
			w.buf[len(w.buf)-1] = '1'
		}
	} else if c.floats != nil {
		w.startCell(col, "><v>")
		w.buf = cell.AppendNumber(w.buf, c.floats[row], 64)
	} else {
		w.startCell(col, "><v>")
		w.buf = appendScalar(w.buf, c.Array, row)
	}
	if w.buf[len(w.buf)-1] == '>' { // NaN
		w.buf = w.buf[:start]
		return
	}
	w.buf = append(w.buf, "</v></c>"...)
}

// cutMark ends a text that was too long for a cell.
const cutMark = "… (cut short; see the Parquet or CSV file)"

func (w *Workbook) appendText(col int, text, style string) {
	if len(text) > math.MaxInt16 {
		if units := utf16.Encode([]rune(text)); len(units) > math.MaxInt16 {
			text = string(utf16.Decode(units[:math.MaxInt16-len(cutMark)])) + cutMark
		}
	}
	w.startCell(col, style)
	w.buf = append(w.buf, ` t="inlineStr"><is><t xml:space="preserve">`...)
	w.buf = append(appendXML(w.buf, text), "</t></is></c>"...)
}
