package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/headrace/headrace/pipeline/internal/site"
)

// Reader reads a store. It is safe for concurrent use.
type Reader struct {
	// Carried names the cells of each site's Carried field.
	Carried []string

	dir     string
	files   []*os.File
	readers []*ipc.FileReader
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
		r.files = append(r.files, f)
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
	for k, rec := range b.records() {
		if rec == &b.Options && !withOptions {
			continue
		}
		var readErr error
		*rec, readErr = r.readers[k].RecordAt(i)
		err = errors.Join(err, readErr)
	}
	return b, err
}

// Sites reads batch i as sites with their flows and options.
func (r *Reader) Sites(i int) (sites []site.Site, err error) {
	b, err := r.Batch(i, true)
	if err != nil {
		return nil, err
	}
	defer r.explain(&err)
	return b.Decode()
}

// Close closes the files.
func (r *Reader) Close() {
	for _, f := range r.files {
		f.Close()
	}
}
