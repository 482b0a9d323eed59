package vector

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// maxBytes limits what one Read loads or unpacks. A GeoPackage on disk is streamed, and does not count.
const maxBytes = 4 << 30

var errTooLarge = fmt.Errorf("the content is larger than the limit of %d GiB; convert it with ogr2ogr out.gpkg FILE, or split it by region", maxBytes>>30)

// file is a file on disk or in an archive.
type file struct {
	path   string
	packed bool
	size   uint64 // as an archive claims it
	open   func() (io.ReadCloser, error)
}

// folder holds files by their paths in lower case, since Windows users mix the cases.
type folder map[string]file

func diskFile(path string) file {
	return file{path: filepath.Clean(path), open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

func diskFolder(path string) (folder, error) {
	entries, err := os.ReadDir(path)
	files := folder{}
	for _, e := range entries {
		if !e.IsDir() {
			files.add(diskFile(filepath.Join(path, e.Name())))
		}
	}
	return files, err
}

func (files folder) add(f file) {
	if _, taken := files[strings.ToLower(f.path)]; taken {
		files[f.path+"\x00"] = f // it differs from another only in case
	} else {
		files[strings.ToLower(f.path)] = f
	}
}

// beside returns the file that has f's name and another extension.
func (files folder) beside(f file, ext string) (file, bool) {
	path := strings.TrimSuffix(f.path, filepath.Ext(f.path)) + ext
	if side, ok := files[path+"\x00"]; ok {
		return side, true
	}
	side, ok := files[strings.ToLower(path)]
	return side, ok
}

// stem returns the name without its extensions, of which a.shp.zip has two.
func (f file) stem() string {
	name := filepath.Base(f.path)
	for isLayerFile(name) || strings.HasSuffix(name, ".gz") {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return name
}

func isLayerFile(name string) bool {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".shp", ".geojson", ".json", ".gpkg", ".zip":
		return !strings.HasPrefix(name, ".") // macOS leaves ._name beside each file
	}
	return false
}

func (f file) head(n int) (string, error) {
	in, err := f.open()
	if err != nil {
		return "", err
	}
	defer in.Close()
	head, err := io.ReadAll(io.LimitReader(in, int64(n)))
	return string(head), err
}

func (r *reader) load(f file) ([]byte, error) {
	var content bytes.Buffer
	err := r.copy(&content, f)
	return content.Bytes(), err
}

func (r *reader) copy(out io.Writer, f file) error {
	in, err := f.open()
	if err != nil {
		return err
	}
	defer in.Close()
	if f.size > uint64(r.budget) {
		return errTooLarge
	}
	// Only a size on disk is trusted enough to allocate for.
	if disk, ok := in.(*os.File); ok {
		info, err := disk.Stat()
		if err != nil {
			return err
		}
		if info.Size() > r.budget {
			return errTooLarge
		}
		if buffer, ok := out.(*bytes.Buffer); ok {
			buffer.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	n, err := io.Copy(out, io.LimitReader(in, r.budget+1))
	if n > r.budget {
		r.budget = 0
		return errTooLarge
	}
	r.budget -= n
	if err != nil {
		return fmt.Errorf("%s cannot be read to its end (%w); copy or download it again", filepath.Base(f.path), err)
	}
	return nil
}

func (r *reader) readArchive(f file) (*Layer, error) {
	if f.packed {
		return nil, errors.New("an archive inside an archive is not supported; unzip the outer one")
	}
	archive, err := zip.OpenReader(f.path)
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged (%w); copy or download it again", err)
	}
	defer archive.Close()
	files := folder{}
	for _, entry := range archive.File {
		if entry.Flags&1 != 0 {
			return nil, errors.New("the archive needs a password; unzip it first")
		}
		// The path only names the file in messages: nothing is written to it.
		path := filepath.Join(f.path, filepath.FromSlash(strings.ReplaceAll(entry.Name, `\`, "/")))
		files.add(file{path: path, packed: true, size: entry.UncompressedSize64, open: entry.Open})
	}
	return r.readFolder(files)
}
