package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Reader reads a store. It is safe for concurrent use.
type Reader struct {
	// Carried names the cells of each site's Carried field.
	Carried []string

	dir     string
	files   []file
	readers fileReaders
	spare   sync.Pool // of *reusingReader
}

type file struct {
	*os.File
	size int64
}

// fileReaders are in the order of fileNames.
type fileReaders []*ipc.FileReader

// reusingReader reads batches into memory that it uses again.
type reusingReader struct {
	readers fileReaders
	arena   arena
}

// Open opens the store of the run folder dir.
func Open(dir string) (*Reader, error) {
	r := &Reader{dir: filepath.Join(dir, Folder)}
	if err := r.open(); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) open() (err error) {
	defer r.explain(&err)
	for _, name := range fileNames {
		f, err := os.Open(filepath.Join(r.dir, name))
		if err != nil {
			return err
		}
		size, err := f.Seek(0, io.SeekEnd)
		r.files = append(r.files, file{File: f, size: size})
		if err != nil {
			return err
		}
		fr, err := ipc.NewFileReader(f)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		r.readers = append(r.readers, fr)
		if fr.NumRecords() != r.Batches() {
			return errMismatch
		}
	}
	carried, _ := r.readers[0].Schema().Metadata().GetValue(carriedKey)
	return json.Unmarshal([]byte(carried), &r.Carried)
}

// explain names the store in an error, or in a panic of the Arrow library on a damaged file.
func (r *Reader) explain(err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("%v", p)
	}
	if *err != nil {
		*err = fmt.Errorf("%s: the store is incomplete or damaged (%w); run the survey again", r.dir, *err)
	}
}

// Batches returns the number of batches.
func (r *Reader) Batches() int { return r.readers[0].NumRecords() }

// Batch reads batch i as Arrow records, for a caller that decodes only some columns.
func (r *Reader) Batch(i int, withOptions bool) (b Batch, err error) {
	defer r.explain(&err)
	return r.readers.batch(i, withOptions)
}

func (readers fileReaders) batch(i int, withOptions bool) (b Batch, err error) {
	for k, rec := range b.records() {
		if rec == &b.Options && !withOptions {
			continue
		}
		var readErr error
		*rec, readErr = readers[k].RecordAt(i)
		err = errors.Join(err, readErr)
	}
	return b, err
}

// Sites reads batch i as sites with their flows and options.
func (r *Reader) Sites(i int) (sites []site.Site, err error) {
	err = r.borrow(i, true, func(b Batch) error {
		sites, err = b.Decode()
		return err
	})
	return sites, err
}

// Rows reads some rows of batch i as sites with their flows, and no options.
func (r *Reader) Rows(i int, rows []int) (sites []site.Site, err error) {
	err = r.borrow(i, false, func(b Batch) error {
		sites, _, err = b.decodeRows(rows)
		return err
	})
	return sites, err
}

// borrow is a cheaper [Reader.Batch]: the records last only until decode returns.
func (r *Reader) borrow(i int, withOptions bool, decode func(Batch) error) (err error) {
	defer r.explain(&err)
	reader, ok := r.spare.Get().(*reusingReader)
	if !ok {
		reader = new(reusingReader)
		for _, f := range r.files {
			fr, err := ipc.NewFileReader(io.NewSectionReader(f, 0, f.size), ipc.WithAllocator(&reader.arena))
			if err != nil {
				return err
			}
			reader.readers = append(reader.readers, fr)
		}
	}
	defer r.spare.Put(reader)
	reader.arena.reset()
	b, err := reader.readers.batch(i, withOptions)
	if err != nil {
		return err
	}
	return decode(b)
}

// Close closes the files.
func (r *Reader) Close() {
	for _, f := range r.files {
		f.Close()
	}
}

// Place is a stored site's id, and where it is.
type Place struct {
	ID       string  `col:"site_id"`
	Easting  float64 `col:"easting"`
	Northing float64 `col:"northing"`
	Outline  []byte  `col:"_outline"`
}

// Places reads batch i more cheaply than [Reader.Sites].
func (r *Reader) Places(i int) (places []Place, err error) {
	err = r.borrow(i, false, func(b Batch) error {
		places, err = batch.Decode[Place](b.Sites)
		return err
	})
	return places, err
}
