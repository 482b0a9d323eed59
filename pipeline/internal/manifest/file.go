package manifest

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/pool"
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
	switch size, digest, err := Hash(path); {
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

// Verify checks every output in the folder dir, and returns every difference.
func (m *Manifest) Verify(ctx context.Context, workers int, dir string) error {
	faults := make([]error, len(m.Outputs))
	err := pool.Each(ctx, workers, len(faults), func(i int) error {
		faults[i] = m.Outputs[i].Check(dir)
		return nil
	})
	return errors.Join(append(faults, err)...)
}

// ListOutputs records every file in the folder dir, and flushes each to the disk.
func (m *Manifest) ListOutputs(ctx context.Context, workers int, dir string) error {
	m.Outputs = nil
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && path != Name {
			m.Outputs = append(m.Outputs, File{Path: path})
		}
		return err
	})
	if err != nil {
		return err
	}
	return pool.Each(ctx, workers, len(m.Outputs), func(i int) (err error) {
		out := &m.Outputs[i]
		path := filepath.Join(dir, filepath.FromSlash(out.Path))
		if out.Bytes, out.SHA256, err = Hash(path); err != nil {
			return err
		}
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(f.Sync(), f.Close())
	})
}
