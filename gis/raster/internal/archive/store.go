// Package archive finds grid files on disk and inside zip and gzip archives,
// and gives them all one face.
package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

const (
	// MaxFiles is the most files in one input. OS Terrain 50 has 2,858.
	MaxFiles = 100_000
	// maxHandles is how many files stay open. The rest reopen for each read.
	maxHandles = 128
	// inflatedBytes bounds the decompressed archive members kept in memory.
	inflatedBytes = 128 << 20
)

var errTooMany = fmt.Errorf("more than %d files is past the limit; merge them with gdalwarp", MaxFiles)

// Entry is a file, on disk or in an archive.
type Entry struct {
	source.File
	// Name is the path to show to users. Path is that of the file on disk.
	Name, Path string
	// beside opens a file of the same folder, and returns nil if there is none.
	beside func(base string) (source.File, error)
}

// Base returns the file's own name, without any .gz.
func (e Entry) Base() string { return strings.TrimSuffix(filepath.Base(e.Name), ".gz") }

// Sidecar returns the first of the named files that lies beside e, or nil.
func (e Entry) Sidecar(bases ...string) (source.File, error) {
	for _, base := range bases {
		if f, err := e.beside(base); f != nil || err != nil {
			return f, err
		}
	}
	return nil, nil
}

// Store opens the files of one input and closes them together.
type Store struct {
	// Paths lists the files on disk that have been opened, in order.
	Paths []string

	files    map[string]*diskFile
	handles  []*os.File
	found    int
	inflated *source.Cache[*member, []byte]
}

// NewStore returns an empty Store.
func NewStore() *Store {
	return &Store{files: map[string]*diskFile{}, inflated: source.NewCache[*member, []byte](inflatedBytes)}
}

// Close releases every file.
func (s *Store) Close() error {
	var err error
	for _, f := range s.handles {
		err = errors.Join(err, f.Close())
	}
	s.handles = nil
	s.inflated.Clear()
	return err
}

// isGrid reports whether a name met in a folder or an archive is worth opening.
func isGrid(name string) bool {
	name = strings.TrimSuffix(strings.ToLower(filepath.Base(name)), ".gz")
	return !strings.HasPrefix(name, ".") &&
		slices.Contains([]string{".tif", ".tiff", ".asc", ".bil", ".hgt", ".nc", ".nc4", ".zip"}, filepath.Ext(name))
}

// Expand turns a path, a folder or a glob into the paths of grid files.
func Expand(pattern string) ([]string, error) {
	info, err := os.Stat(pattern)
	switch {
	case err == nil && info.IsDir():
		return walk(pattern)
	case err == nil:
		return []string{pattern}, nil
	case !strings.ContainsAny(pattern, "*?[") && errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: %w; correct the path", pattern, fs.ErrNotExist)
	case !strings.ContainsAny(pattern, "*?["):
		return nil, err
	}
	matches, err := filepath.Glob(pattern)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pattern, err)
	}
	if len(matches) == 0 {
		return nil, fmt.Errorf("%s: no file matches; correct the pattern", pattern)
	}
	// A loose pattern also matches sidecars.
	if slices.ContainsFunc(matches, isGrid) {
		matches = slices.DeleteFunc(matches, func(path string) bool { return !isGrid(path) })
	}
	return matches, nil
}

func walk(folder string) ([]string, error) {
	if _, err := os.Stat(filepath.Join(folder, "hdr.adf")); err == nil {
		return []string{filepath.Join(folder, "hdr.adf")}, nil
	}
	var paths []string
	// The final separator makes the walk follow a folder that is itself a link.
	err := filepath.WalkDir(folder+string(filepath.Separator), func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && isGrid(path) {
			paths = append(paths, path)
		}
		return err
	})
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("%s: the folder holds no .tif, .asc, .bil, .hgt, .nc or .zip file; name the grid itself", folder)
	}
	return paths, err
}

// Open returns the file at path or, for an archive, the grids inside it.
func (s *Store) Open(path string) ([]Entry, error) {
	f, err := s.disk(path)
	if err != nil {
		return nil, err
	}
	budget := f.size*source.DeflateRatio + 1<<20
	entries, err := s.unpack(Entry{File: f, Name: path, Path: path, beside: s.besideOnDisk(filepath.Dir(path))}, 0, &budget)
	if err == nil && len(entries) == 0 {
		err = fmt.Errorf("%s: the archive holds no .tif, .asc, .bil, .hgt or .nc file; unpack it and name the grid itself", path)
	}
	return entries, err
}

func (s *Store) besideOnDisk(folder string) func(string) (source.File, error) {
	return func(base string) (source.File, error) {
		ext := filepath.Ext(base)
		for _, name := range []string{base, strings.TrimSuffix(base, ext) + strings.ToUpper(ext)} {
			f, err := s.disk(filepath.Join(folder, name))
			if err == nil {
				return f, nil
			}
			if !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
		}
		return nil, nil
	}
}

func (s *Store) disk(path string) (*diskFile, error) {
	if f, ok := s.files[path]; ok {
		return f, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: this is not an ordinary file; name a grid file", path)
	}
	f := &diskFile{path: path, size: info.Size()}
	if len(s.handles) < maxHandles {
		if f.handle, err = os.Open(path); err != nil {
			return nil, err
		}
		s.handles = append(s.handles, f.handle)
	}
	s.files[path] = f
	s.Paths = append(s.Paths, path)
	return f, nil
}

type diskFile struct {
	path   string
	size   int64
	handle *os.File
}

func (f *diskFile) Size() int64 { return f.size }

func (f *diskFile) ReadAt(p []byte, offset int64) (int, error) {
	handle := f.handle
	if handle == nil {
		var err error
		if handle, err = os.Open(f.path); err != nil {
			return 0, err
		}
		defer handle.Close()
	}
	return handle.ReadAt(p, offset)
}
