package decode

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	_ "modernc.org/sqlite" // registers the driver
)

// OpenSQLite opens a database, whatever characters its path holds.
func OpenSQLite(path, options string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // a Windows drive
	}
	return sql.Open("sqlite", (&url.URL{Scheme: "file", Path: path, RawQuery: options}).String())
}

// QuoteName quotes an SQL identifier.
func QuoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

type gpkgTable struct {
	name, column, kind    string
	authority, definition string
	srs, code             int
}

// GeoPackage reads the layer with the given name. Without a name it reads the
// only layer, or the only one whose geometry type contains kind.
func GeoPackage(path, name, kind string) (*Layer, error) {
	// Immutable needs no lock and no write access, but would miss the edits
	// that a GIS still holds in the write-ahead log.
	// Mapping the first 256 MiB spares a system call and a copy for each page.
	options := "mode=ro&immutable=1&_pragma=mmap_size(268435456)"
	if log, err := os.Stat(path + "-wal"); err == nil && log.Size() > 0 {
		options = "mode=ro"
	}
	db, err := OpenSQLite(path, options)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	tables, err := gpkgTables(db)
	if err != nil {
		return nil, fmt.Errorf("this is not a sound GeoPackage (%w); convert it with ogr2ogr out.gpkg FILE", err)
	}
	t, err := chooseTable(tables, name, kind)
	if err != nil {
		return nil, err
	}
	layer, err := t.read(db)
	if err != nil {
		return nil, fmt.Errorf("layer %q cannot be read (%w); export it again with ogr2ogr out.gpkg FILE", t.name, err)
	}
	if t.srs > 0 && strings.EqualFold(t.authority, "EPSG") {
		layer.CRS = append(layer.CRS, fmt.Sprintf("EPSG:%d", t.code))
	}
	if t.srs > 0 && t.definition != "undefined" && !strings.Contains(t.definition, `["Undefined SRS"`) {
		layer.CRS = append(layer.CRS, t.definition)
	}
	if t.srs > 0 && t.definition == "undefined" { // WKT 1 could not express it
		var wkt2 string
		if db.QueryRow(`select definition_12_063 from gpkg_spatial_ref_sys where srs_id = ?`, t.srs).Scan(&wkt2) == nil {
			layer.CRS = append(layer.CRS, wkt2)
		}
	}
	return layer, nil
}

func gpkgTables(db *sql.DB) (tables []gpkgTable, err error) {
	rows, err := db.Query(`select table_name, column_name, upper(geometry_type_name), srs_id, coalesce(organization, ''),
		coalesce(organization_coordsys_id, 0), coalesce(definition, 'undefined')
		from gpkg_geometry_columns left join gpkg_spatial_ref_sys using (srs_id) limit 100000`)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var t gpkgTable
		if err := rows.Scan(&t.name, &t.column, &t.kind, &t.srs, &t.authority, &t.code, &t.definition); err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, rows.Err()
}

func chooseTable(tables []gpkgTable, name, kind string) (gpkgTable, error) {
	if len(tables) == 0 {
		return gpkgTable{}, errors.New("the GeoPackage has no vector layer; check that it is the right file")
	}
	var names []string
	var fitting []gpkgTable
	for _, t := range tables {
		names = append(names, t.name)
		// A layer of any geometry might be the one that is meant.
		ofKind := strings.Contains(strings.Replace(t.kind, "SURFACE", "POLYGON", 1), kind) || strings.HasPrefix(t.kind, "GEOM")
		if strings.EqualFold(t.name, name) || (name == "" && (ofKind || len(tables) == 1)) {
			fitting = append(fitting, t)
		}
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	return gpkgTable{}, NoLayer(name, names)
}

// NoLayer is the error for a choice of layer that is missing or wrong.
func NoLayer(name string, names []string) error {
	names = slices.Sorted(slices.Values(names))
	if len(names) > 20 {
		names = append(names[:20], "...")
	}
	if name == "" {
		return fmt.Errorf("there are several layers; set layer to one of %s", strings.Join(names, ", "))
	}
	return fmt.Errorf("there is no layer %q; set layer to one of %s", name, strings.Join(names, ", "))
}

func (t gpkgTable) columns(db *sql.DB) (names []string, err error) {
	rows, err := db.Query(`select name from pragma_table_info(?) where name <> ? collate nocase and upper(type) <> 'BLOB'
		and not (pk and lower(name) in ('fid', 'ogc_fid'))`, t.name, t.column)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var name string
		if err := rows.Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, rows.Err()
}

func (t gpkgTable) read(db *sql.DB) (*Layer, error) {
	columns, err := t.columns(db)
	if err != nil {
		return nil, err
	}
	var blob sql.RawBytes // this driver makes a new slice for each row, so it need not be copied again
	values := make([]any, len(columns))
	query := "select t." + QuoteName(t.column)
	targets := []any{&blob}
	for i, name := range columns {
		// The plus hides the declared type, so that the driver leaves dates as typed.
		query += ", +t." + QuoteName(name)
		targets = append(targets, &values[i])
	}
	rows, err := db.Query(query + " from " + QuoteName(t.name) + " t")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	layer := &Layer{Columns: columns}
	for rows.Next() {
		if len(layer.Features) == MaxFeatures {
			return nil, errFeatures
		}
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		f := Feature{Properties: make(map[string]string, len(columns))}
		for i, name := range columns {
			f.Properties[name] = sqlText(values[i])
		}
		f.Geometry, f.Problem = gpkgGeometry(blob)
		layer.Features = append(layer.Features, f)
	}
	return layer, rows.Err()
}

func sqlText(value any) string {
	switch v := value.(type) {
	case string:
		return strings.ToValidUTF8(v, "\ufffd")
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return ""
}

// gpkgGeometry reads WKB behind the GeoPackage header and its optional envelope.
// The geometry takes over the memory of blob.
func gpkgGeometry(blob []byte) (orb.Geometry, error) {
	if len(blob) == 0 {
		return nil, nil
	}
	const headerBytes = 8
	if len(blob) < headerBytes || string(blob[:2]) != "GP" {
		return nil, errShort
	}
	envelopeBytes := [...]int{0, 32, 48, 48, 64} // none, XY, XYZ, XYM and XYZM
	envelope := int(blob[3]>>1) & 7
	if envelope >= len(envelopeBytes) {
		return nil, errShort
	}
	start := headerBytes + envelopeBytes[envelope]
	if start >= len(blob) {
		return nil, errShort
	}
	return (&wkb{data: blob[start:], owned: blob}).read()
}
