// Package columnar reads the columns of a Parquet file in step. It turns the
// Parquet library's panics on damaged files into errors.
package columnar

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
)

// A File is an open Parquet file.
type File struct{ *parquet.File }

// Open reads the footer of a file of the given size.
func Open(r io.ReaderAt, size int64) (f *File, err error) {
	defer damaged(&err)
	if err := checkFooter(r, size); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10))
	if err != nil {
		return nil, err
	}
	if file.NumRows() < 0 {
		return nil, errors.New("its row count is negative")
	}
	probeKinds(file.Root().Columns())
	return &File{File: file}, nil
}

// probeKinds makes the library panic here, where that is recovered, if a column
// has neither fields nor a type.
func probeKinds(columns []*parquet.Column) {
	for _, c := range columns {
		if len(c.Columns()) == 0 {
			c.Type().Kind()
		}
		probeKinds(c.Columns())
	}
}

// Metadata returns the key-value pairs of the footer.
func (f *File) Metadata() map[string]string {
	pairs := map[string]string{}
	for _, kv := range f.File.Metadata().KeyValueMetadata {
		pairs[kv.Key] = kv.Value
	}
	return pairs
}

// A Cursor reads one leaf column from first row to last.
type Cursor struct {
	groups []parquet.RowGroup // still to be read
	leaf   *parquet.Column
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	buf    []parquet.Value
	unread []parquet.Value
}

// Cursor returns a cursor at the first row of a leaf column.
func (f *File) Cursor(leaf *parquet.Column) *Cursor {
	return &Cursor{groups: f.RowGroups(), leaf: leaf, buf: make([]parquet.Value, 256)}
}

// Read passes the values of the next rows to take, a few at a time. They are
// valid only during the call. A value of repetition level 0 starts a row.
func (c *Cursor) Read(rows int, take func([]parquet.Value)) (err error) {
	defer damaged(&err)
	for flat := c.leaf.MaxRepetitionLevel() == 0; rows > 0 || !flat; {
		if len(c.unread) == 0 {
			if err := c.fill(); err == io.EOF && rows == 0 {
				return nil
			} else if err != nil {
				return fmt.Errorf("column %s: %w", c.leaf.Path()[0], err)
			}
		}
		n := 0
		if flat {
			n = min(rows, len(c.unread))
			rows -= n
		}
		for ; !flat && n < len(c.unread); n++ {
			if c.unread[n].RepetitionLevel() == 0 {
				if rows == 0 {
					break
				}
				rows--
			}
		}
		take(c.unread[:n])
		c.unread = c.unread[n:]
		if len(c.unread) > 0 {
			break
		}
	}
	return nil
}

func (c *Cursor) fill() error {
	for {
		var err error
		switch {
		case c.values != nil:
			var n int
			if n, err = c.values.ReadValues(c.buf); n > 0 {
				c.unread = c.buf[:n]
				return nil
			}
			parquet.Release(c.page)
			c.page = nil
			c.values = nil
		case c.pages != nil:
			if c.page, err = c.pages.ReadPage(); err == nil {
				c.values = c.page.Values()
			} else if err == io.EOF {
				err = c.pages.Close()
				c.pages = nil
			}
		case len(c.groups) > 0:
			c.pages = c.groups[0].ColumnChunks()[c.leaf.Index()].Pages()
			c.groups = c.groups[1:]
		default:
			return io.EOF
		}
		if err != nil && err != io.EOF {
			return err
		}
	}
}

// damaged is deferred to explain an error or a panic of the library.
func damaged(err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("%v", p)
	}
	if *err != nil {
		*err = fmt.Errorf("the Parquet file is damaged or cut short (%w); copy or write it again", *err)
	}
}
