package output

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"golang.org/x/sync/errgroup"

	"github.com/headrace/headrace/gis/crs"
)

// Options choose the files of a table and what they say about it.
type Options struct {
	CSV       bool              // write NAME.csv as well
	NoParquet bool              // leave out NAME.parquet
	Metadata  map[string]string // for the Parquet footer

	// Geometry names the binary columns that hold WKB, the primary one first.
	// They make the Parquet file GeoParquet 1.1, and are WKT in the CSV file.
	Geometry []string
	CRS      crs.CRS // of the geometry
}

// A Writer writes one table. It is not safe for concurrent use.
type Writer struct {
	path   string
	schema *arrow.Schema
	files  []*os.File
	sinks  []sink
	rows   int64
	err    error
}

// A sink encodes records in one format.
type sink interface {
	write(arrow.Record) error
	finish() error
}

// Create starts the table at pathWithoutExt plus ".parquet" and ".csv".
// Columns may be of the types that package batch makes.
func Create(pathWithoutExt string, schema *arrow.Schema, o Options) (*Writer, error) {
	w := &Writer{path: pathWithoutExt, schema: schema}
	if err := w.open(o); err != nil {
		w.err = fmt.Errorf("%s: %w", pathWithoutExt, err)
		return nil, w.Close()
	}
	return w, nil
}

func (w *Writer) open(o Options) error {
	if o.NoParquet && !o.CSV {
		return errors.New("neither Parquet nor CSV was chosen")
	}
	if err := checkSchema(w.schema, o.Geometry); err != nil {
		return err
	}
	if !o.NoParquet {
		f, err := os.Create(w.path + ".parquet")
		if err != nil {
			return err
		}
		w.files = append(w.files, f)
		w.sinks = append(w.sinks, newParquetSink(f, w.schema, o))
	}
	if o.CSV {
		f, err := os.Create(w.path + ".csv")
		if err != nil {
			return err
		}
		w.files = append(w.files, f)
		w.sinks = append(w.sinks, newCSVSink(f, w.schema, o.Geometry))
	}
	return nil
}

// Write adds the rows of rec, which must have the table's columns in order.
// It keeps no reference to rec.
func (w *Writer) Write(rec arrow.Record) error {
	if w.err != nil {
		return w.err
	}
	err := checkRecord(rec, w.schema, w.rows)
	if err == nil {
		for _, column := range rec.Columns() {
			countNulls(column)
		}
		var g errgroup.Group
		for _, s := range w.sinks {
			g.Go(func() error { return s.write(rec) })
		}
		err = g.Wait()
	}
	w.rows += rec.NumRows()
	if err != nil {
		w.err = fmt.Errorf("%s: %w", w.path, err)
	}
	return w.err
}

// countNulls has an array count its nulls now. A slice of an array does so on
// first use and stores the count, which two sinks must not do at once.
func countNulls(a arrow.Array) {
	a.NullN()
	if list, ok := a.(interface{ ListValues() arrow.Array }); ok {
		countNulls(list.ListValues())
	}
}

// Close completes the files. If that or an earlier Write failed, it removes
// them, so that no part of a table passes for the whole. A second call only
// repeats the result of the first.
func (w *Writer) Close() error {
	for i, f := range w.files {
		var err error
		if w.err == nil {
			err = w.sinks[i].finish()
		}
		if err = errors.Join(err, f.Close()); err != nil && w.err == nil {
			w.err = fmt.Errorf("%s: %w", f.Name(), err)
		}
	}
	if w.err != nil {
		for _, f := range w.files {
			os.Remove(f.Name())
		}
	}
	w.files = nil
	return w.err
}

func checkSchema(schema *arrow.Schema, geometry []string) error {
	if schema.NumFields() == 0 {
		return errors.New("the table has no columns")
	}
	seen := map[string]bool{}
	for _, f := range schema.Fields() {
		// SQL engines ignore the case of a name.
		name := strings.ToLower(f.Name)
		if seen[name] {
			return fmt.Errorf("two columns are named %s", f.Name)
		}
		seen[name] = true
		if parquetNode(f.Type) == nil {
			return fmt.Errorf("column %s has the unsupported type %v", f.Name, f.Type)
		}
	}
	for _, name := range geometry {
		if fields, ok := schema.FieldsByName(name); !ok || fields[0].Type.ID() != arrow.BINARY {
			return fmt.Errorf("there is no binary column %s to hold geometry", name)
		}
	}
	return nil
}

// checkRecord refuses other columns than the schema's, and infinities.
func checkRecord(rec arrow.Record, schema *arrow.Schema, rowsBefore int64) error {
	if int(rec.NumCols()) != schema.NumFields() {
		return fmt.Errorf("a record has %d columns, and the table %d", rec.NumCols(), schema.NumFields())
	}
	for i, column := range rec.Columns() {
		f := schema.Field(i)
		if rec.ColumnName(i) != f.Name || !arrow.TypeEqual(column.DataType(), f.Type) {
			return fmt.Errorf("a record has column %s (%v) in place of %s (%v)", rec.ColumnName(i), column.DataType(), f.Name, f.Type)
		}
		if row := firstInfinite(column, 0, column.Len()); row >= 0 {
			return fmt.Errorf("row %d, %s: the value is infinite", rowsBefore+int64(row)+1, f.Name)
		}
	}
	return nil
}

func firstInfinite(column arrow.Array, from, to int) int {
	switch a := column.(type) {
	case *array.Float64:
		return firstInfiniteOf(a, a.Float64Values(), from, to)
	case *array.Float32:
		return firstInfiniteOf(a, a.Float32Values(), from, to)
	case array.ListLike:
		for row := from; row < to; row++ {
			if start, end := a.ValueOffsets(row); a.IsValid(row) && firstInfinite(a.ListValues(), int(start), int(end)) >= 0 {
				return row
			}
		}
	}
	return -1
}

func firstInfiniteOf[V float32 | float64](a arrow.Array, values []V, from, to int) int {
	for i, v := range values[from:to] {
		if math.Abs(float64(v)) > math.MaxFloat64 && a.IsValid(from+i) {
			return from + i
		}
	}
	return -1
}
