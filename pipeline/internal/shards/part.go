package shards

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
)

// WriteFile creates the file name in the folder dir, with what save writes.
func WriteFile(dir, name string, save func(io.Writer) error) error {
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(f, 1<<20)
	return cmp.Or(save(w), w.Flush(), f.Close())
}

// ReadPart loads a file of the plan folder.
func ReadPart[T any](p *Plan, name string, load func(io.Reader) (T, error)) (value T, err error) {
	f, err := p.Open(name)
	if err != nil {
		return value, err
	}
	defer f.Close()
	return load(bufio.NewReaderSize(f, 1<<20))
}
