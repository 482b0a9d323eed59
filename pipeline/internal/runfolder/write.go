package runfolder

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
)

// WriteFile creates the file name in the folder dir, with what save writes.
func WriteFile(dir, name string, save func(io.Writer) error) error {
	path := filepath.Join(dir, filepath.FromSlash(name))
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

// CopyFile copies the file at a path to the file name in the folder dir.
func CopyFile(path, dir, name string) error {
	from, err := os.Open(path)
	if err != nil {
		return err
	}
	defer from.Close()
	return WriteFile(dir, name, func(w io.Writer) error {
		_, err := io.Copy(w, from)
		return err
	})
}
