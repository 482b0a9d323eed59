package decode

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/paulmach/orb"
)

const (
	shpMagic      = 9994
	shpHeaderSize = 100
	shpLengthAt   = 24 // the length of the file, in the header
	shpBoxBytes   = 32 // the bounding box of a shape
)

// Shape types. The same shape with heights, or with measures, has one of the last two added.
const (
	shapeNull       = 0
	shapePoint      = 1
	shapeLine       = 3
	shapePolygon    = 5
	shapeMultiPoint = 8
	shapeZ          = 10
	shapeM          = 20
)

// Shapefile holds the files of one Shapefile. All but Shp may be nil.
type Shapefile struct {
	Shp, Shx, Dbf, Prj []byte
	Encoding           string // the content of the .cpg file
}

// Layer reads the shapes and their attributes.
func (s Shapefile) Layer() (*Layer, error) {
	records, err := s.records()
	if err != nil {
		return nil, err
	}
	layer := &Layer{}
	if prj, _ := Text(s.Prj); len(prj) > 2 {
		layer.CRS = []string{prj}
	}
	var table *dbf
	if s.Dbf != nil {
		if table, err = openDBF(s.Dbf, s.Encoding); err != nil {
			return nil, err
		}
		if table.rows != len(records) {
			return nil, fmt.Errorf("there are %d shapes but the .dbf file has %d rows; export the Shapefile again", len(records), table.rows)
		}
		layer.Columns = table.names
		layer.Notices = table.notices
	}
	for i, record := range records {
		var f Feature
		if table != nil {
			f.Properties = table.row(i)
			if f.Properties == nil {
				continue
			}
		}
		f.Geometry, f.Problem = shape(record)
		layer.Features = append(layer.Features, f)
	}
	return layer, nil
}

// records follows the index where there is one, since editors leave dead records in the main file.
func (s Shapefile) records() (records [][]byte, err error) {
	if len(s.Shp) < shpHeaderSize || binary.BigEndian.Uint32(s.Shp) != shpMagic {
		return nil, errors.New("this is not a Shapefile; export it again")
	}
	// The file gives lengths and offsets in words of two bytes.
	inBytes := func(b []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(b)) }
	size := int64(len(s.Shp))
	used := int64(shpHeaderSize)
	indexed := len(s.Shx) >= shpHeaderSize
	for i := 0; ; i++ {
		at := used
		if entry := shpHeaderSize + 8*i; indexed && entry+8 <= len(s.Shx) {
			at = inBytes(s.Shx[entry:])
		} else if indexed || at >= inBytes(s.Shp[shpLengthAt:]) {
			return records, nil
		}
		if i == MaxFeatures {
			return nil, errFeatures
		}
		end := at + 8
		if end <= size {
			end += inBytes(s.Shp[at+4:])
		}
		used += end - at
		if at < shpHeaderSize || end > size || used > size {
			return nil, fmt.Errorf("feature %d: the file is cut short or damaged; copy or export it again", i+1)
		}
		records = append(records, s.Shp[at+8:end])
	}
}

// shape reads one record. Heights and measures follow the plane coordinates, so they need no skipping.
func shape(record []byte) (orb.Geometry, error) {
	w := wkb{data: record, order: binary.LittleEndian}
	kind := w.order.Uint32(w.take(4))
	var g orb.Geometry
	switch kind {
	case shapeNull:
	case shapePoint, shapePoint + shapeZ, shapePoint + shapeM:
		g = points(w.take(pointBytes), pointBytes, w.order)[0]
	case shapeMultiPoint, shapeMultiPoint + shapeZ, shapeMultiPoint + shapeM:
		w.take(shpBoxBytes)
		g = orb.MultiPoint(w.path(pointBytes))
	case shapeLine, shapeLine + shapeZ, shapeLine + shapeM:
		g = orb.MultiLineString(shapeParts[orb.LineString](&w))
	case shapePolygon, shapePolygon + shapeZ, shapePolygon + shapeM:
		g = orb.Polygon(shapeParts[orb.Ring](&w))
	default:
		return nil, fmt.Errorf("shape type %d is not supported; convert the file with ogr2ogr -nlt MULTIPOLYGON out.gpkg FILE", kind)
	}
	if w.err != nil {
		return nil, w.err
	}
	return g, nil
}

func shapeParts[T ~[]orb.Point](w *wkb) (parts []T) {
	w.take(shpBoxBytes)
	count := w.count(4)
	vertices := w.count(pointBytes)
	if count*4+vertices*pointBytes > len(w.data) {
		w.fail(errShort)
		return nil
	}
	starts := w.take(4 * count)
	for i := range count {
		start := int64(w.order.Uint32(starts[4*i:]))
		end := int64(vertices)
		if i+1 < count {
			end = int64(w.order.Uint32(starts[4*i+4:]))
		}
		if start > end || end > int64(vertices) || (i == 0 && start != 0) {
			w.fail(errShort)
			return nil
		}
		if end-start > MaxVertices {
			w.fail(errVertices)
			return nil
		}
		parts = append(parts, points(w.data[pointBytes*start:pointBytes*end], pointBytes, w.order))
	}
	return parts
}
