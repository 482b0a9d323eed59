package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/source"
	"github.com/headrace/headrace/gis/vector"
)

// ReadLayer reads features from any supported file: a table with a geometry
// column (GeoParquet, WKT or hexadecimal WKB), or whatever [vector.Read] reads.
// The properties of a table's features are under the names of [Options.Columns]
// as well as their own.
func ReadLayer(path string, o Options, v vector.Options) (*vector.Layer, error) {
	if !isTable(path) {
		return vector.Read(path, v)
	}
	t, l, err := ReadFeatures(path, o, v)
	if err != nil {
		return nil, err
	}
	if l == nil {
		return nil, fmt.Errorf("%s: none of the columns %s holds geometry; add WKT in a column named geometry, or name one in %s",
			path, listed(t.Columns), o.setting("columns.geometry"))
	}
	t.fillProperties(l)
	l.Notices = t.Notices
	return l, nil
}

// ReadFeatures reads any file that [Read] or [ReadLayer] does, as a table of
// attributes and a layer with a feature for each of its rows. The layer is nil
// if there is no geometry. Take attributes and notices from the table.
//
// Where a vector file lacks the first of [Options.Known], the ids of its
// features fill that column.
func ReadFeatures(path string, o Options, v vector.Options) (*Table, *vector.Layer, error) {
	if isTable(path) {
		if len(o.Known) > 0 {
			o.Known = append(slices.Clone(o.Known), "geometry")
		}
		t, err := Read(path, o)
		if err != nil {
			return nil, nil, err
		}
		l, err := t.layer(v)
		if err != nil {
			return nil, nil, err
		}
		return t, l, nil
	}
	l, err := vector.Read(path, v)
	if err != nil {
		return nil, nil, err
	}
	t := newTable(path, o)
	t.Notices = l.Notices
	l.Notices = nil
	if err := t.takeProperties(l); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	t.noteMisspellings()
	return t, l, nil
}

// takeProperties makes a row of each feature.
func (t *Table) takeProperties(l *vector.Layer) error {
	o := &t.options
	names := slices.Clone(l.Columns)
	addID := len(o.Known) > 0 && o.Columns[o.Known[0]] == "" &&
		!slices.ContainsFunc(names, func(name string) bool { return key(name) == key(o.Known[0]) }) &&
		slices.ContainsFunc(l.Features, func(f vector.Feature) bool { return f.ID != "" })
	if addID {
		names = append(names, o.Known[0])
	}
	if len(names) > maxColumns || len(names)*len(l.Features) > maxCells {
		return errTooManyCells
	}
	t.grid = &grid{keepEmpty: true}
	for i, f := range l.Features {
		for col, name := range names {
			text := f.Properties[name]
			if col == len(l.Columns) {
				text = f.ID
			}
			t.grid.text = append(t.grid.text, strings.TrimSpace(text)...)
			t.grid.endCell(false)
		}
		if err := t.grid.endRow(i + 1); err != nil {
			return err
		}
	}
	if err := t.takeNames(names); err != nil {
		return err
	}
	t.matchShortenedNames()
	return nil
}

const shapefileNameLength = 10

// matchShortenedNames undoes the Shapefile's limit of ten characters to a name.
func (t *Table) matchShortenedNames() {
	for _, col := range t.Others() {
		name := strings.ToLower(t.Columns[col])
		full := slices.DeleteFunc(slices.Clone(t.options.Known), func(k string) bool { return !strings.HasPrefix(k, name) })
		if len(name) == shapefileNameLength && len(full) == 1 && t.Column(full[0]) < 0 {
			t.index[key(full[0])] = col
			t.notef("column %s was read as %s, cut to the ten characters of a Shapefile", t.Columns[col], full[0])
		}
	}
}

func (t *Table) fillProperties(l *vector.Layer) {
	var cols []int
	for col, name := range t.Columns {
		if !slices.Contains(t.geometry, col) {
			l.Columns = append(l.Columns, name)
			cols = append(cols, col)
		}
	}
	for _, name := range t.options.Known {
		if col := t.Column(name); col >= 0 && !slices.Contains(t.geometry, col) && key(name) != key(t.Columns[col]) {
			l.Columns = append(l.Columns, name)
			cols = append(cols, col)
		}
	}
	for row := range l.Features {
		properties := map[string]string{}
		for i, col := range cols {
			// A copy lets the table go, with all its text of geometry.
			if text := t.Text(row, col); text != "" {
				properties[l.Columns[i]] = strings.Clone(text)
			}
		}
		l.Features[row].Properties = properties
	}
}

var (
	tableExtensions  = []string{".csv", ".tsv", ".txt", ".parquet", ".geoparquet", ".xlsx", ".xlsm", ".xls", ".ods"}
	vectorExtensions = []string{".geojson", ".json", ".geojsonl", ".shp", ".shx", ".dbf", ".prj", ".gpkg", ".kml", ".kmz", ".gml", ".gpx", ".fgb", ".mif", ".dxf"}
)

// isTable goes by the extension where that is telling, and else by the content.
func isTable(path string) bool {
	ext := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	if slices.Contains(tableExtensions, ext) || slices.Contains(vectorExtensions, ext) {
		return slices.Contains(tableExtensions, ext)
	}
	if archive, err := zip.OpenReader(path); err == nil {
		defer archive.Close()
		holds := func(extensions ...string) bool {
			return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return slices.Contains(extensions, strings.ToLower(filepath.Ext(f.Name))) })
		}
		return !holds(vectorExtensions...) && (holds(tableExtensions...) || holds(".rels"))
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head := make([]byte, 64)
	n, _ := io.ReadFull(f, head)
	// White space, the record separator of GeoJSON sequences, and byte-order marks.
	head = bytes.TrimLeft(head[:n], " \t\r\n\x00\x1e\xef\xbb\xbf\xff\xfe")
	return len(head) > 0 && head[0] != '{' && !bytes.HasPrefix(head, []byte("SQLite")) && !source.IsZip(head)
}
