package vector

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector/internal/decode"
)

// Options says how to read a file.
type Options struct {
	Layer  string  // a layer of a GeoPackage, or a file in a folder or archive
	CRS    crs.CRS // used where the file states none
	Points bool    // without a Layer, prefer a GeoPackage's one layer of points to its one of polygons
}

// Read reads GeoJSON, a Shapefile or a GeoPackage, zipped or not. A folder or
// archive of several such files gives one feature for each file.
func Read(path string, o Options) (*Layer, error) {
	r := reader{Options: o, budget: maxBytes}
	l, err := r.read(path)
	if pathErr := new(fs.PathError); errors.Is(err, fs.ErrNotExist) && errors.As(err, &pathErr) {
		err = fmt.Errorf("%w; check the path", pathErr.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, notice := range l.Notices {
		l.Notices[i] = path + ": " + notice
	}
	return l, nil
}

type reader struct {
	Options
	budget int64 // bytes that may yet be read into memory or unpacked
}

func (r *reader) read(path string) (*Layer, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		if strings.EqualFold(filepath.Ext(path), ".gdb") {
			return nil, errors.New("a File Geodatabase is not supported; convert it with ogr2ogr out.gpkg FOLDER.gdb")
		}
		files, err := diskFolder(path)
		if err != nil {
			return nil, err
		}
		return r.readFolder(files)
	}
	files := folder{}
	if ext := strings.ToLower(filepath.Ext(path)); ext == ".shp" || ext == ".dbf" || ext == ".shx" {
		if files, err = diskFolder(filepath.Dir(path)); err != nil {
			return nil, err
		}
		if shp, ok := files.beside(diskFile(path), ".shp"); ok && ext != ".shp" {
			path = shp.path
		}
	}
	return r.readFile(diskFile(path), files)
}

const sqliteMagic = "SQLite format 3\x00"

// readFile tells the format from the content, since extensions are often wrong.
func (r *reader) readFile(f file, files folder) (*Layer, error) {
	head, err := f.head(len(sqliteMagic))
	if err != nil {
		return nil, err
	}
	var raw *decode.Layer
	switch {
	case strings.HasPrefix(head, "PK"):
		return r.readArchive(f)
	case head == sqliteMagic:
		raw, err = r.readGeoPackage(f)
	case strings.HasPrefix(head, "\x00\x00\x27\x0a"):
		raw, err = r.readShapefile(f, files)
	default:
		raw, err = r.readGeoJSON(f, strings.HasPrefix(head, "\x1f\x8b"))
	}
	if err != nil {
		return nil, err
	}
	l, err := newLayer(f.path, raw, r.CRS)
	if err == nil && len(l.Features) == 1 && l.Features[0].ID == "" {
		l.Features[0].ID = f.stem()
	}
	return l, err
}

func (r *reader) readGeoJSON(f file, gzipped bool) (*decode.Layer, error) {
	data, err := r.load(f)
	if err == nil && gzipped {
		packed := data
		data, err = r.load(file{path: f.path, open: func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(packed)) }})
	}
	if err != nil {
		return nil, err
	}
	text, assumed := decode.Text(data)
	if start := strings.TrimLeft(text, " \t\r\n\x1e"); start == "" {
		return nil, errors.New("the file is empty; export it again")
	} else if start[0] != '{' {
		return nil, fmt.Errorf("this %s file is not GeoJSON, a Shapefile or a GeoPackage; convert it with ogr2ogr out.gpkg FILE", filepath.Ext(f.path))
	}
	raw, err := decode.GeoJSON(text)
	if err == nil && assumed {
		raw.Notices = append(raw.Notices, "the file is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	return raw, err
}

func (r *reader) readShapefile(f file, files folder) (*decode.Layer, error) {
	var s decode.Shapefile
	var cpg []byte
	var err error
	if s.Shp, err = r.load(f); err != nil {
		return nil, err
	}
	for _, part := range []struct {
		ext  string
		data *[]byte
	}{{".shx", &s.Shx}, {".dbf", &s.Dbf}, {".prj", &s.Prj}, {".cpg", &cpg}} {
		if side, ok := files.beside(f, part.ext); ok {
			if *part.data, err = r.load(side); err != nil {
				return nil, err
			}
		}
	}
	s.Encoding, _ = decode.Text(cpg)
	raw, err := s.Layer()
	if err == nil && s.Dbf == nil {
		raw.Notices = append(raw.Notices, "there is no .dbf file beside it, so the shapes have no attributes")
	}
	return raw, err
}

func (r *reader) readGeoPackage(f file) (*decode.Layer, error) {
	kind := "POLYGON"
	if r.Points {
		kind = "POINT"
	}
	if !f.packed {
		return decode.GeoPackage(f.path, r.Layer, kind)
	}
	// SQLite reads only from disk.
	temp, err := os.CreateTemp("", "headrace-*.gpkg")
	if err != nil {
		return nil, err
	}
	defer os.Remove(temp.Name())
	if err := errors.Join(r.copy(temp, f), temp.Close()); err != nil {
		return nil, err
	}
	return decode.GeoPackage(temp.Name(), r.Layer, kind)
}

type parsedCRS struct {
	text string
	crs  crs.CRS
}

// lastCRS spares a folder of thousands of files from identifying the same .prj for each.
var lastCRS atomic.Pointer[parsedCRS]

func parseCRS(text string) (crs.CRS, error) {
	if last := lastCRS.Load(); last != nil && last.text == text {
		return last.crs, nil
	}
	c, err := crs.Parse(text)
	if err == nil {
		lastCRS.Store(&parsedCRS{text: strings.Clone(text), crs: c})
	}
	return c, err
}
