package tables

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
)

// ErrEnough ends a scan early, with no error.
var ErrEnough = errors.New("enough rows")

// Read returns all the rows of a small table in the folder dir.
func (t Table[Row]) Read(ctx context.Context, dir string) ([]Row, error) {
	var rows []Row
	err := t.Scan(ctx, dir, func(row *Row) error {
		rows = append(rows, *row)
		return nil
	})
	return rows, err
}

// ReadIfPresent is Read for a table that a folder need not have.
func (t Table[Row]) ReadIfPresent(ctx context.Context, dir string) ([]Row, error) {
	rows, err := t.Read(ctx, dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return rows, err
}

// Scan passes each row to each, in order. It reads only the columns of Row, and
// refuses a file that lacks one of them.
func (t Table[Row]) Scan(ctx context.Context, dir string, each func(*Row) error) error {
	return t.scan(ctx, dir, t.columns(), func(rec arrow.Record) error {
		rows, err := batch.Decode[Row](rec)
		if err != nil {
			return fmt.Errorf("%s: %w", t.Path(dir), err)
		}
		for i := range rows {
			if err := each(&rows[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// ScanRecords is Scan for a caller that takes batches of rows as they are, with
// any further columns of the file. A table with no rows gives one empty record.
func (t Table[Row]) ScanRecords(ctx context.Context, dir string, each func(arrow.Record) error) error {
	return t.scan(ctx, dir, nil, each)
}

func (t Table[Row]) scan(ctx context.Context, dir string, columns []string, each func(arrow.Record) error) error {
	path := t.Path(dir)
	needed := t.columns()
	_, err := output.ScanParquet(path, columns, func(rec arrow.Record) error {
		for _, column := range needed {
			if !rec.Schema().HasField(column) {
				return fmt.Errorf("%s: has no column %s, so it is not as headrace wrote it; run the survey again", path, column)
			}
		}
		if err := each(rec); err != nil {
			return err
		}
		return ctx.Err()
	})
	if errors.Is(err, ErrEnough) {
		return nil
	}
	return err
}
