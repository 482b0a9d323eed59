package runfolder

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/parallel"
)

// File is one input or output. An output's path is relative to the folder.
type File struct {
	Setting string `json:"setting,omitempty"` // of an input, such as inputs.rainfall
	Path    string `json:"path"`
	Bytes   int64  `json:"bytes"`
	SHA256  string `json:"sha256"`

	hashed fs.FileInfo // an input as it was just before it was hashed
}

// Hash returns the size and digest of a file.
func Hash(path string) (size int64, digest string, err error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, "", err
	}
	defer f.Close()
	h := sha256.New()
	size, err = io.Copy(h, f)
	return size, hex.EncodeToString(h.Sum(nil)), err
}

// Check reports how an input, or an output in the folder dir, differs from its record.
func (f File) Check(dir string) error {
	path := filepath.FromSlash(f.Path)
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	size, digest, err := Hash(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: missing", path)
	case err != nil:
		return err
	case size != f.Bytes:
		return fmt.Errorf("%s: has %d bytes where the manifest says %d", path, size, f.Bytes)
	case digest != f.SHA256:
		return fmt.Errorf("%s: its content is not what the manifest records", path)
	}
	return nil
}

// Verify checks outputs in the folder dir, or inputs, and returns every difference.
func Verify(ctx context.Context, workers int, dir string, files []File) error {
	faults := make([]error, len(files))
	err := parallel.Each(ctx, workers, len(files), func(i int) error {
		faults[i] = files[i].Check(dir)
		return nil
	})
	return errors.Join(append(faults, err)...)
}

// ListOutputs records every file in the folder dir, and flushes each to the disk.
func (m *Manifest) ListOutputs(ctx context.Context, workers int, dir string) error {
	m.Outputs = nil
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || path == ManifestName {
			return err
		}
		info, err := d.Info()
		if err == nil {
			m.Outputs = append(m.Outputs, File{Path: path, Bytes: info.Size()})
		}
		return err
	})
	if err != nil {
		return err
	}
	return hashAndFlush(ctx, workers, dir, m.Outputs)
}

func hashAndFlush(ctx context.Context, workers int, dir string, outputs []File) error {
	// The largest go first, so that the workers finish together.
	var files []*File
	for i := range outputs {
		files = append(files, &outputs[i])
	}
	slices.SortFunc(files, func(a, b *File) int { return cmp.Compare(b.Bytes, a.Bytes) })
	// Flushing waits on the disk and hashing on the processor, so they go side by side.
	steps := []func(out *File, path string) error{
		func(_ *File, path string) error { return flush(path) },
		func(out *File, path string) (err error) {
			out.Bytes, out.SHA256, err = Hash(path)
			return err
		},
	}
	return parallel.Each(ctx, len(steps), len(steps), func(step int) error {
		return parallel.Each(ctx, workers, len(files), func(i int) error {
			return steps[step](files[i], filepath.Join(dir, filepath.FromSlash(files[i].Path)))
		})
	})
}

func flush(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
