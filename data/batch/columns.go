package batch

import (
	"fmt"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// Beside joins the columns of records that have the same number of rows,
// without copying. Nil records are skipped, and of two columns with one name
// the first is kept. It panics if the row counts differ.
func Beside(recs ...arrow.Record) arrow.Record {
	var (
		fields []arrow.Field
		arrays []arrow.Array
	)
	rows := int64(-1)
	seen := map[string]bool{}
	for _, rec := range recs {
		if rec == nil {
			continue
		}
		if rows >= 0 && rec.NumRows() != rows {
			panic(fmt.Sprintf("batch: cannot put %d rows beside %d", rec.NumRows(), rows))
		}
		rows = rec.NumRows()
		for i, f := range rec.Schema().Fields() {
			if !seen[f.Name] {
				seen[f.Name] = true
				fields = append(fields, f)
				arrays = append(arrays, rec.Column(i))
			}
		}
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, max(rows, 0))
}

// Select returns the named columns of rec in the order given, without copying.
// It panics if one is absent.
func Select(rec arrow.Record, names ...string) arrow.Record {
	fields := make([]arrow.Field, len(names))
	arrays := make([]arrow.Array, len(names))
	for i, name := range names {
		found := rec.Schema().FieldIndices(name)
		if len(found) == 0 {
			panic("batch: no column named " + name)
		}
		fields[i] = rec.Schema().Field(found[0])
		arrays[i] = rec.Column(found[0])
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, rec.NumRows())
}
