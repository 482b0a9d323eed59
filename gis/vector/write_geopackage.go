package vector

import (
	"bytes"
	"cmp"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector/internal/decode"
)

// gpkgSchema holds the tables that GeoPackage 1.2 requires.
const gpkgSchema = `
pragma application_id = 0x47504B47;
pragma user_version = 10200;
create table gpkg_spatial_ref_sys (
	srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
	organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
create table gpkg_contents (
	table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
	last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
create table gpkg_geometry_columns (
	table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
	srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
	PRIMARY KEY (table_name, column_name));
insert into gpkg_spatial_ref_sys values
	('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', null), ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', null);`

// WriteGeoPackage writes layers to a GeoPackage, in place of any file at path.
// The same layers give the same bytes. On failure it leaves no file.
func WriteGeoPackage(path string, layers ...Output) error {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	db, err := decode.OpenSQLite(path, "_pragma=page_size(16384)&_pragma=journal_mode(off)&_pragma=synchronous(off)")
	if err != nil {
		return err
	}
	if err = errors.Join(fillGeoPackage(db, layers), db.Close()); err != nil {
		os.Remove(path)
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func fillGeoPackage(db *sql.DB, layers []Output) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if _, err := tx.Exec(gpkgSchema); err != nil {
		return err
	}
	if _, err := addSystem(tx, crs.WGS84(), 0); err != nil {
		return err
	}
	for i, o := range layers {
		const firstPrivateID = 100000
		srs, err := addSystem(tx, o.CRS, firstPrivateID+i)
		if err == nil {
			err = addLayer(tx, &o, srs)
		}
		if err != nil {
			return err
		}
	}
	return tx.Commit()
}

// addSystem returns the id of c, which is privateID if it has no EPSG code.
func addSystem(tx *sql.Tx, c crs.CRS, privateID int) (id int, err error) {
	if !c.Known() {
		return -1, nil
	}
	id = cmp.Or(c.EPSG(), privateID)
	authority := "EPSG"
	if c.EPSG() == 0 {
		authority = "NONE"
	}
	_, err = tx.Exec(`insert or ignore into gpkg_spatial_ref_sys values (?, ?, ?, ?, ?, null)`, c.Name(), id, authority, id, c.WKT())
	return id, err
}

func addLayer(tx *sql.Tx, o *Output, srs int) error {
	free := func(name string) string {
		for slices.ContainsFunc(o.Fields, func(f Field) bool { return strings.EqualFold(f.Name, name) }) {
			name += "_"
		}
		return name
	}
	table := decode.QuoteName(o.Name)
	geom := free("geom")
	kind := strings.ToUpper(o.Type)
	columns := free("fid") + " INTEGER PRIMARY KEY NOT NULL, " + geom + " " + decode.QuoteName(kind)
	for _, f := range o.Fields {
		columns += ", " + decode.QuoteName(f.Name) + " " + map[Kind]string{Text: "TEXT", Real: "REAL", Integer: "INTEGER", Boolean: "BOOLEAN"}[f.Kind]
	}
	if _, err := tx.Exec("create table " + table + " (" + columns + ")"); err != nil {
		return err
	}
	insert, err := tx.Prepare("insert into " + table + " values (null, ?" + strings.Repeat(", ?", len(o.Fields)) + ")")
	if err != nil {
		return err
	}
	defer insert.Close()
	var extent *orb.Bound
	var blob bytes.Buffer
	var row []any
	encoder := wkb.NewEncoder(&blob)
	err = o.each(func(g orb.Geometry, values []any) error {
		row = append(append(row[:0], nil), values...)
		if g != nil {
			b := g.Bound()
			if extent == nil {
				extent = new(b)
			}
			*extent = extent.Union(b)
			blob.Reset()
			blob.Write(appendBlobHeader(blob.AvailableBuffer(), srs, b))
			if err := encoder.Encode(g); err != nil {
				return err
			}
			row[0] = blob.Bytes()
		}
		_, err := insert.Exec(row...)
		return err
	})
	if err != nil {
		return err
	}
	corners := make([]any, 4)
	if extent != nil {
		corners = []any{extent.Min[0], extent.Min[1], extent.Max[0], extent.Max[1]}
	}
	// A real time of change would make equal results differ.
	_, err = tx.Exec(`insert into gpkg_contents values (?, 'features', ?, '', '1970-01-01T00:00:00.000Z', ?, ?, ?, ?, ?)`,
		slices.Concat([]any{o.Name, o.Name}, corners, []any{srs})...)
	if err == nil {
		_, err = tx.Exec(`insert into gpkg_geometry_columns values (?, ?, ?, ?, 0, 0)`, o.Name, geom, kind, srs)
	}
	return err
}

// appendBlobHeader adds the header of a geometry, with an envelope unless it is a point.
func appendBlobHeader(b []byte, srs int, bound orb.Bound) []byte {
	const (
		littleEndian = 1
		hasEnvelope  = 2
	)
	if bound.Min == bound.Max {
		return binary.LittleEndian.AppendUint32(append(b, 'G', 'P', 0, littleEndian), uint32(srs))
	}
	b = binary.LittleEndian.AppendUint32(append(b, 'G', 'P', 0, littleEndian|hasEnvelope), uint32(srs))
	b, _ = binary.Append(b, binary.LittleEndian, []float64{bound.Min[0], bound.Max[0], bound.Min[1], bound.Max[1]})
	return b
}
