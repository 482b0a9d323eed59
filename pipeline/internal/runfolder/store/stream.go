package store

import (
	"cmp"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/headrace/headrace/data/batch"
)

// Save writes the batch as three Arrow IPC streams, without its empty columns.
func (b Batch) Save(w io.Writer) error {
	for _, rec := range b.records() {
		filled := withoutEmptyColumns(*rec)
		stream := ipc.NewWriter(w, ipc.WithSchema(filled.Schema()))
		if err := cmp.Or(stream.Write(filled), stream.Close()); err != nil {
			return err
		}
	}
	return nil
}

// withoutEmptyColumns keeps the first column and any other that holds a value.
func withoutEmptyColumns(rec arrow.Record) arrow.Record {
	var names []string
	for i, column := range rec.Columns() {
		if i == 0 || column.NullN() < column.Len() {
			names = append(names, rec.ColumnName(i))
		}
	}
	return batch.Select(rec, names...)
}

// Load reads a batch that [Batch.Save] wrote, and no further.
func Load(r io.Reader) (b Batch, err error) {
	for _, rec := range b.records() {
		stream, err := ipc.NewReader(r)
		if err != nil {
			return b, err
		}
		if *rec, err = stream.Read(); err != nil {
			return b, err
		}
		(*rec).Retain()
		if _, err := stream.Read(); err != io.EOF {
			return b, cmp.Or(err, errMismatch)
		}
	}
	return b, nil
}
