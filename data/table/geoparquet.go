package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/headrace/headrace/data/internal/cell"
	"github.com/headrace/headrace/data/internal/columnar"
)

// A shapeColumn is a column that a Parquet file declares to be geometry.
type shapeColumn struct {
	name, encoding string
	crs            string // as text for crs.Parse; "" if unknown
}

// defaultCRS is that of GeoParquet geometry which states none.
const defaultCRS = "EPSG:4326"

// shapeColumns reads the "geo" metadata of GeoParquet 1, and failing that the
// logical types of GeoParquet 2.
func shapeColumns(f *columnar.File) ([]shapeColumn, error) {
	metadata := f.Metadata()
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			Encoding string
			CRS      json.RawMessage
		}
	}
	if text, ok := metadata["geo"]; ok {
		if err := json.Unmarshal([]byte(text), &geo); err != nil {
			return nil, fmt.Errorf("the GeoParquet metadata is damaged (%w); write the file again", err)
		}
	}
	var shapes []shapeColumn
	for _, name := range slices.Sorted(maps.Keys(geo.Columns)) {
		c := geo.Columns[name]
		s := shapeColumn{name: name, encoding: c.Encoding, crs: string(c.CRS)}
		if c.CRS == nil {
			s.crs = defaultCRS
		} else if text := ""; json.Unmarshal(c.CRS, &text) == nil { // null, or WKT before version 1
			s.crs = text
		}
		if name == geo.Primary {
			shapes = slices.Insert(shapes, 0, s)
		} else {
			shapes = append(shapes, s)
		}
	}
	for _, c := range f.Root().Columns() {
		s := shapeColumn{name: c.Name()}
		switch t := columnar.Logical(c).(type) {
		case *format.GeometryType:
			s.crs = t.CRS
		case *format.GeographyType:
			s.crs = t.CRS
		default:
			continue
		}
		if entry, ok := strings.CutPrefix(s.crs, "projjson:"); ok {
			s.crs = metadata[entry]
		} else if code, ok := strings.CutPrefix(s.crs, "srid:"); ok && code == "0" {
			s.crs = ""
		} else if ok {
			s.crs = "EPSG:" + code
		} else if s.crs == "" {
			s.crs = defaultCRS
		}
		if _, listed := geo.Columns[s.name]; !listed {
			shapes = append(shapes, s)
		}
	}
	return shapes, nil
}

// nativeGeometry spells the nested coordinate lists of GeoParquet 1.1 as WKT.
// A repetition level tells how many lists a vertex shares with the one before.
func nativeGeometry(f *columnar.File, x, y *parquet.Column, encoding string) func([]byte) ([]byte, error) {
	xs := f.Cursor(x)
	ys := f.Cursor(y)
	depth := x.MaxRepetitionLevel()
	var east, north []parquet.Value
	return func(dst []byte) ([]byte, error) {
		east = east[:0]
		north = north[:0]
		err := errors.Join(
			xs.Read(1, func(v []parquet.Value) { east = append(east, v...) }),
			ys.Read(1, func(v []parquet.Value) { north = append(north, v...) }))
		if err != nil || len(east) != len(north) || east[0].IsNull() {
			return dst, err
		}
		dst = append(dst, strings.ToUpper(encoding)+strings.Repeat("(", max(depth, 1))...)
		for i, v := range east {
			if newLists := max(depth-v.RepetitionLevel(), 0); i > 0 {
				dst = append(dst, strings.Repeat(")", newLists)+","+strings.Repeat("(", newLists)...)
			}
			if !v.IsNull() {
				dst = cell.AppendNumber(dst, v.Double(), 64)
				dst = append(dst, ' ')
				dst = cell.AppendNumber(dst, north[i].Double(), 64)
			}
		}
		return append(dst, strings.Repeat(")", max(depth, 1))...), nil
	}
}
