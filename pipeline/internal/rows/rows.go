// Package rows reads the tables of a result folder as structs, a batch at a time.
package rows

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
)

// ErrEnough ends a Scan early, with no error and no metadata.
var ErrEnough = errors.New("enough rows")

// Scan passes each row of the table called name in dir to each, and returns the
// table's metadata. It reads only the columns that T has.
func Scan[T any](ctx context.Context, dir, name string, each func(*T) error) (map[string]string, error) {
	path := Path(dir, name)
	metadata, err := output.ScanParquet(path, Columns[T](), func(rec arrow.Record) error {
		decoded, err := batch.Decode[T](rec)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for i := range decoded {
			if err := each(&decoded[i]); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
	if err == ErrEnough {
		return nil, nil
	}
	return metadata, err
}

// Optional returns all the rows of a small table that a folder need not have.
func Optional[T any](ctx context.Context, dir, name string) (all []T, err error) {
	_, err = Scan(ctx, dir, name, func(row *T) error {
		all = append(all, *row)
		return nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return all, err
}

// Path returns the file of the table called name in dir.
func Path(dir, name string) string { return filepath.Join(dir, name+".parquet") }

// Columns returns the names of the columns that T has.
func Columns[T any]() (names []string) {
	for _, f := range batch.Schema[T]().Fields() {
		names = append(names, f.Name)
	}
	return names
}
