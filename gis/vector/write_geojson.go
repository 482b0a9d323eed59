package vector

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// WriteGeoJSON writes a layer as RFC 7946 GeoJSON, in longitude and latitude on
// WGS 84, to a centimetre. On failure it leaves no file.
func WriteGeoJSON(path string, o Output) error {
	t, err := crs.NewTransform(o.CRS, crs.WGS84())
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(f, 1<<16)
	keys := make([][]byte, len(o.Fields))
	for i, field := range o.Fields {
		keys[i] = append(appendJSON(nil, field.Name), ':')
	}
	b := append(appendJSON([]byte(`{"type":"FeatureCollection","name":`), o.Name), `,"features":[`...)
	separator := "\n"
	err = o.each(func(g orb.Geometry, values []any) error {
		g, err := t.Geometry(g)
		if err != nil {
			return err
		}
		b = append(append(b, separator...), `{"type":"Feature","properties":`...)
		b = appendList(b, '{', '}', len(values), func(b []byte, i int) []byte { return appendJSON(append(b, keys[i]...), values[i]) })
		b = append(b, `,"geometry":`...)
		if g == nil {
			b = append(b, "null}"...)
		} else {
			b = append(appendCoordinates(append(append(append(b, `{"type":"`...), o.Type...), `","coordinates":`...), g), "}}"...)
		}
		_, err = w.Write(b)
		b = b[:0]
		separator = ",\n"
		return err
	})
	_, _ = w.Write(append(b, "\n]}\n"...)) // Flush reports a failure
	if err = errors.Join(err, w.Flush(), f.Close()); err != nil {
		os.Remove(path)
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func appendJSON(b []byte, value any) []byte {
	switch v := value.(type) {
	case nil:
		return append(b, "null"...)
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1e15 { // or a GIS takes the column for integers
			return append(strconv.AppendInt(b, int64(v), 10), ".0"...)
		}
		return strconv.AppendFloat(b, v, 'g', -1, 64)
	}
	text, _ := json.Marshal(value) // a string, integer or bool cannot fail
	return append(b, text...)
}

func appendList(b []byte, open, end byte, n int, item func(b []byte, i int) []byte) []byte {
	b = append(b, open)
	for i := range n {
		if i > 0 {
			b = append(b, ',')
		}
		b = item(b, i)
	}
	return append(b, end)
}

func appendCoordinates(b []byte, g orb.Geometry) []byte {
	switch g := g.(type) {
	case orb.Point:
		return appendPosition(b, g)
	case orb.MultiPoint:
		return appendCoordinates(b, orb.LineString(g))
	case orb.LineString:
		return appendList(b, '[', ']', len(g), func(b []byte, i int) []byte { return appendPosition(b, g[i]) })
	case orb.MultiLineString:
		return appendList(b, '[', ']', len(g), func(b []byte, i int) []byte { return appendCoordinates(b, g[i]) })
	case orb.Polygon:
		return appendList(b, '[', ']', len(g), func(b []byte, i int) []byte {
			ring := g[i]
			if len(ring) > 0 && (ring.Orientation() == orb.CW) == (i == 0) { // RFC 7946, §3.1.6
				ring = ring.Clone()
				ring.Reverse()
			}
			return appendCoordinates(b, orb.LineString(ring))
		})
	case orb.MultiPolygon:
		return appendList(b, '[', ']', len(g), func(b []byte, i int) []byte { return appendCoordinates(b, g[i]) })
	}
	return append(b, "[]"...)
}

func appendPosition(b []byte, p orb.Point) []byte {
	if p[0] > 180 { // climate data counts to 360
		p[0] -= 360
	}
	b = strconv.AppendFloat(append(b, '['), math.Round(p[0]*1e7)/1e7, 'f', -1, 64)
	b = strconv.AppendFloat(append(b, ','), math.Round(p[1]*1e7)/1e7, 'f', -1, 64)
	return append(b, ']')
}
