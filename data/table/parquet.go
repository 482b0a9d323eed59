package table

import (
	"bytes"
	"errors"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/headrace/headrace/data/internal/columnar"
	"github.com/headrace/headrace/data/internal/source"
)

// A parquetColumn appends the text of its next row to dst.
type parquetColumn struct {
	next func(dst []byte) ([]byte, error)
	// typed says that the file stores numbers, not their text.
	typed bool
}

func (t *Table) parseParquet(data []byte) error {
	f, err := columnar.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	if size, err := f.UnpackedBytes(data, source.MaxBytes); err != nil {
		return err
	} else if size > source.MaxBytes {
		return source.ErrTooLarge
	}
	if t.shapes, err = shapeColumns(f); err != nil {
		return err
	}
	var columns []parquetColumn
	var names []string
	for _, c := range f.Root().Columns() {
		if reader, ok := t.parquetColumn(f, c); ok {
			columns = append(columns, reader)
			names = append(names, c.Name())
		} else if c.Name() != "bbox" && !strings.HasSuffix(c.Name(), "_bbox") { // GeoParquet's index
			t.notef("column %s has fields of its own, and was left out", quote(c.Name()))
		}
	}
	switch {
	case len(columns) == 0:
		return errors.New("the table has no plain columns")
	case len(columns) > maxColumns || f.NumRows() > maxRows || f.NumRows()*int64(len(columns)) > maxCells:
		return errTooManyCells
	}
	g := &grid{}
	for row := range int(f.NumRows()) {
		for _, c := range columns {
			start := len(g.text)
			if g.text, err = c.next(g.text); err != nil {
				return err
			}
			if g.full() {
				return source.ErrTooLarge
			}
			if !c.typed {
				g.text = append(g.text[:start], trim(g.text[start:])...)
			}
			g.endCell(c.typed)
		}
		if err := g.endRow(row + 1); err != nil {
			return err
		}
	}
	t.grid = g
	return t.takeNames(names)
}

// parquetColumn reads a plain column, a list (joined by semicolons) or native geometry.
func (t *Table) parquetColumn(f *columnar.File, c *parquet.Column) (parquetColumn, bool) {
	leaf := c
	for len(leaf.Columns()) == 1 {
		leaf = leaf.Columns()[0]
	}
	if !leaf.Leaf() {
		for _, s := range t.shapes {
			if x, y := leaf.Column("x"), leaf.Column("y"); s.name == c.Name() && x != nil && y != nil && x.Leaf() && y.Leaf() {
				return parquetColumn{next: nativeGeometry(f, x, y, s.encoding)}, true
			}
		}
		return parquetColumn{}, false
	}
	cursor := f.Cursor(leaf)
	logical := columnar.Logical(leaf)
	var text []byte
	take := func(values []parquet.Value) {
		for _, v := range values {
			if len(text) > source.MaxBytes {
				return
			}
			if v.RepetitionLevel() > 0 {
				text = append(text, ';')
			}
			text = columnar.AppendText(text, v, logical)
		}
	}
	_, decimal := logical.(*format.DecimalType)
	return parquetColumn{
		typed: decimal || leaf.Type().Kind() < parquet.ByteArray,
		next: func(dst []byte) ([]byte, error) {
			text = dst
			err := cursor.Read(1, take)
			return text, err
		},
	}, true
}
