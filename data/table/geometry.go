package table

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
)

var (
	geometryNames = []string{"geometry", "geom", "wkt", "the_geom", "wkb_geometry", "geometry_wkt", "wkb", "shape"}
	geometryStart = regexp.MustCompile(`(?i)^(srid=\d+;\s*)?((multi)?(point|linestring|polygon)|geometrycollection)\s*(z|m|zm)?\s*(\(|empty)|^(\\x)?0[01][0-9a-f]{40}`)
)

// layer decodes the table's geometry, or returns nil if it has none.
func (t *Table) layer(v vector.Options) (*vector.Layer, error) {
	col, stated, err := t.geometryColumn(v.Points)
	if col < 0 || err != nil {
		return nil, err
	}
	l := &vector.Layer{Features: make([]vector.Feature, t.Len())}
	srid := ""
	for row := range l.Features {
		g, own, err := decodeGeometry(t.Text(row, col))
		switch {
		case err != nil:
			l.Features[row].Problem = t.Errorf(row, col, "%w", err)
		case own != "" && srid != "" && own != srid:
			return nil, t.Errorf(row, col, "the geometry is in %s, and that above in %s; transform them to one system", own, srid)
		case own != "":
			srid = own
			fallthrough
		default:
			l.Features[row].Geometry = g
		}
	}
	if stated == "" {
		stated = srid
	}
	if stated == "" { // as GDAL writes beside a CSV file
		prj, _ := os.ReadFile(strings.TrimSuffix(t.Path, filepath.Ext(t.Path)) + ".prj")
		stated = string(prj)
	}
	if stated != "" {
		l.CRS, err = crs.Parse(stated)
	}
	if err == nil {
		err = l.SettleCRS(v.CRS)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.Path, err)
	}
	for _, notice := range l.Notices {
		t.notef("%s", notice)
	}
	l.Notices = nil
	return l, nil
}

// geometryColumn returns -1 if there is none, and the CRS that the file states for it.
func (t *Table) geometryColumn(points bool) (col int, stated string, err error) {
	col = -1
	if t.options.Columns["geometry"] != "" {
		col = t.Column("geometry")
	}
	for _, s := range t.shapes {
		c := slices.Index(t.Columns, s.name)
		t.geometry = append(t.geometry, c)
		if c >= 0 && (col < 0 || col == c) {
			col = c
			stated = s.crs
		}
	}
	for _, name := range geometryNames {
		if c := t.Column(name); col < 0 && geometryStart.MatchString(t.firstText(c)) {
			col = c
		}
	}
	if col < 0 {
		// Beside points, lines and polygons under another name are the user's own.
		var found []string
		for c, name := range t.Columns {
			text := strings.ToUpper(t.firstText(c))
			if geometryStart.MatchString(text) && strings.Contains(text, "(") && (!points || strings.Contains(text, "POINT")) {
				col = c
				found = append(found, name)
			}
		}
		if len(found) > 1 {
			return -1, "", fmt.Errorf("%s: the columns %s all hold geometry; name one in %s", t.Path, listed(found), t.options.setting("columns.geometry"))
		}
	}
	t.geometry = append(t.geometry, col)
	return col, stated, nil
}

// firstText returns the start of a column's first value.
func (t *Table) firstText(col int) string {
	const (
		mostRows  = 10_000
		mostBytes = 100
	)
	for row := range min(t.Len(), mostRows) {
		if text := t.Text(row, col); !t.Blank(row, col) {
			return text[:min(len(text), mostBytes)]
		}
	}
	return ""
}

// decodeGeometry reads WKT or hexadecimal WKB, and the system that PostGIS adds to either.
func decodeGeometry(text string) (g orb.Geometry, system string, err error) {
	if text == "" {
		return nil, "", errors.New("the geometry is null; give it one or remove the row")
	}
	srid := "0"
	if digits := strings.TrimPrefix(text, `\x`); strings.HasPrefix(digits, "0") {
		data, hexErr := hex.DecodeString(digits)
		if hexErr != nil {
			return nil, "", errors.New("the geometry is neither WKT nor hexadecimal WKB; export it again")
		}
		// Extended WKB has a byte for the order, four for the type, and then four for any SRID.
		const (
			typeAt  = 1
			sridAt  = 5
			hasSRID = 0x20000000 // a flag in the type
		)
		var order binary.ByteOrder = binary.BigEndian
		if data[0] == 1 {
			order = binary.LittleEndian
		}
		if len(data) >= sridAt+4 && order.Uint32(data[typeAt:])&hasSRID != 0 {
			srid = fmt.Sprint(order.Uint32(data[sridAt:]))
		}
		g, err = vector.DecodeWKB(data)
	} else {
		if head, _, ok := strings.Cut(text[:min(len(text), 20)], ";"); ok && len(head) > 5 && strings.EqualFold(head[:5], "SRID=") {
			srid = head[5:]
		}
		g, err = vector.DecodeWKT(text)
	}
	if srid != "0" {
		system = "EPSG:" + srid
	}
	return g, system, err
}
