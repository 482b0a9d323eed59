package output

import (
	"fmt"
	"io"
	"os"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/parquet-go/parquet-go"

	"github.com/headrace/headrace/data/internal/columnar"
)

// scanRows is the most rows in a record that is read back.
const scanRows = 16 * chunkRows

// ReadParquet returns all of a file that this package wrote, and its metadata.
func ReadParquet(path string) (records []arrow.Record, metadata map[string]string, err error) {
	metadata, err = ScanParquet(path, nil, func(rec arrow.Record) error {
		records = append(records, rec)
		return nil
	})
	return records, metadata, err
}

// ScanParquet passes the rows of a file that this package wrote to each, in
// order, and returns the file's metadata. It reads only the columns named,
// skipping any that the file lacks; nil names them all. each may keep its
// record, and its error stops the scan. A table with no rows gives one empty
// record, for its schema. Fixed-size lists come back as plain lists.
func ScanParquet(path string, columns []string, each func(arrow.Record) error) (metadata map[string]string, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	s, err := newScanner(f, columns)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for first := true; first || s.left > 0; first = false {
		rec, err := s.next()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if err := each(rec); err != nil {
			return nil, err
		}
	}
	return s.file.Metadata(), nil
}

type scanner struct {
	file    *columnar.File
	schema  *arrow.Schema
	cursors []*columnar.Cursor
	left    int64
}

func newScanner(f *os.File, columns []string) (*scanner, error) {
	size, err := f.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	file, err := columnar.Open(f, size)
	if err != nil {
		return nil, err
	}
	if columns == nil {
		for _, c := range file.Root().Columns() {
			columns = append(columns, c.Name())
		}
	}
	s := &scanner{file: file, left: file.NumRows()}
	var fields []arrow.Field
	for _, name := range columns {
		leaf := file.Root().Column(name)
		if leaf == nil {
			continue
		}
		for len(leaf.Columns()) == 1 {
			leaf = leaf.Columns()[0]
		}
		t := arrowType(leaf)
		if t == nil {
			return nil, fmt.Errorf("column %s has a type that Headrace does not write", name)
		}
		fields = append(fields, arrow.Field{Name: name, Type: t, Nullable: true})
		s.cursors = append(s.cursors, file.Cursor(leaf))
	}
	s.schema = arrow.NewSchema(fields, nil)
	return s, nil
}

func arrowType(c *parquet.Column) arrow.DataType {
	for _, leaf := range leaves {
		switch {
		case !c.Leaf() || c.Type().Kind() != leaf.parquet.Type().Kind() || c.Type().String() != leaf.parquet.Type().String():
		case c.MaxRepetitionLevel() == 0:
			return leaf.arrow
		case c.MaxRepetitionLevel() == 1 && c.MaxDefinitionLevel() == element:
			return arrow.ListOf(leaf.arrow)
		}
	}
	return nil
}

func (s *scanner) next() (arrow.Record, error) {
	rows := int(min(s.left, scanRows))
	s.left -= int64(rows)
	arrays := make([]arrow.Array, len(s.cursors))
	for i, cursor := range s.cursors {
		b := array.NewBuilder(memory.DefaultAllocator, s.schema.Field(i).Type)
		b.Reserve(rows)
		if err := cursor.Read(rows, func(values []parquet.Value) { build(b, values) }); err != nil {
			return nil, err
		}
		arrays[i] = b.NewArray()
	}
	return array.NewRecord(s.schema, arrays, int64(rows)), nil
}

func build(b array.Builder, values []parquet.Value) {
	if doubles, ok := b.(*array.Float64Builder); ok { // most values take this path
		for i := range values {
			if v := &values[i]; v.IsNull() {
				doubles.AppendNull()
			} else {
				doubles.UnsafeAppend(v.Double())
			}
		}
		return
	}
	list, ok := b.(*array.ListBuilder)
	if !ok {
		for i := range values {
			buildValue(b, &values[i])
		}
		return
	}
	for i := range values {
		v := &values[i]
		if v.RepetitionLevel() == 0 {
			list.Append(v.DefinitionLevel() > nullList)
		}
		if v.DefinitionLevel() >= nullElement {
			buildValue(list.ValueBuilder(), v)
		}
	}
}

func buildValue(b array.Builder, v *parquet.Value) {
	if v.IsNull() {
		b.AppendNull()
		return
	}
	switch b := b.(type) {
	case *array.Float64Builder:
		b.Append(v.Double())
	case *array.Float32Builder:
		b.Append(v.Float())
	case *array.Int32Builder:
		b.Append(v.Int32())
	case *array.Int64Builder:
		b.Append(v.Int64())
	case *array.Uint64Builder:
		b.Append(v.Uint64())
	case *array.BooleanBuilder:
		b.Append(v.Boolean())
	case *array.StringBuilder:
		b.BinaryBuilder.Append(v.ByteArray())
	case *array.BinaryBuilder:
		b.Append(v.ByteArray())
	}
}
