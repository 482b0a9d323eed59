package store

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Folder is the store's folder inside a run folder.
const Folder = "store"

// fileNames are in the order of [Batch.records].
var fileNames = [3]string{"candidates.arrow", "options.arrow", "seasons.arrow"}

// carriedKey is the schema metadata that names the user's other columns.
const carriedKey = "carried"

// Writer writes a store, batch by batch.
type Writer struct {
	files   []*os.File
	writers []*ipc.FileWriter
}

// Create starts the store of the run folder dir.
func Create(dir string, carried []string) (*Writer, error) {
	if err := os.MkdirAll(filepath.Join(dir, Folder), 0o777); err != nil {
		return nil, err
	}
	names, err := json.Marshal(carried)
	if err != nil {
		return nil, err
	}
	metadata := arrow.NewMetadata([]string{carriedKey}, []string{string(names)})
	w := &Writer{}
	empty := Encode(nil)
	for i, rec := range empty.records() {
		f, err := os.Create(filepath.Join(dir, Folder, fileNames[i]))
		if err != nil {
			return nil, errors.Join(err, w.Close())
		}
		w.files = append(w.files, f)
		fw, err := ipc.NewFileWriter(f, ipc.WithSchema(arrow.NewSchema((*rec).Schema().Fields(), &metadata)))
		if err != nil {
			return nil, errors.Join(err, w.Close())
		}
		w.writers = append(w.writers, fw)
	}
	return w, nil
}

// Write adds a batch.
func (w *Writer) Write(b Batch) error {
	for i, rec := range b.records() {
		if err := w.writers[i].Write(*rec); err != nil {
			return err
		}
	}
	return nil
}

// Close finishes the files. Further calls do nothing.
func (w *Writer) Close() error {
	var errs []error
	for _, fw := range w.writers {
		errs = append(errs, fw.Close())
	}
	for _, f := range w.files {
		errs = append(errs, f.Close())
	}
	w.writers = nil
	w.files = nil
	return errors.Join(errs...)
}
