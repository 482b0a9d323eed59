package vector

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/vector/internal/decode"
)

// sound checks what the package promises of every geometry that it accepts.
func sound(t *testing.T, g orb.Geometry, problem error) {
	if (g == nil) == (problem == nil) {
		t.Fatalf("got %v with the problem %v", g, problem)
	}
	for _, part := range (Feature{Geometry: g}).Polygons() {
		for _, r := range part {
			if len(r) < 4 || !r.Closed() {
				t.Fatalf("got the ring %v", r)
			}
		}
	}
}

func soundLayer(t *testing.T, l *Layer, err error) {
	if err == nil {
		for _, f := range l.Features {
			sound(t, f.Geometry, f.Problem)
		}
	}
}

func FuzzGeoJSON(f *testing.F) {
	f.Add([]byte(fixture("source.geojson")))
	f.Add([]byte(square(0, 0, 1e-3, `"a":[{"b":"\u00e9"}]`) + `{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2,3]}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := decode.Text(data)
		if raw, err := decode.GeoJSON(text); err == nil {
			l, err := newLayer("a", raw, britishGrid())
			soundLayer(t, l, err)
		}
	})
}

func FuzzShapefile(f *testing.F) {
	f.Add([]byte(fixture("plain.shp")), []byte(fixture("plain.shx")), []byte(fixture("plain.dbf")), "1252")
	f.Add([]byte(fixture("plain.shp")), []byte{}, []byte(fixture("plain.dbf")), "")
	f.Fuzz(func(t *testing.T, shp, shx, dbf []byte, encoding string) {
		if raw, err := (decode.Shapefile{Shp: shp, Shx: shx, Dbf: dbf, Encoding: encoding}).Layer(); err == nil {
			l, err := newLayer("a", raw, britishGrid())
			soundLayer(t, l, err)
		}
	})
}

func FuzzWKB(f *testing.F) {
	f.Add(wkb.MustMarshal(orb.Collection{holed, orb.MultiPoint{{1, 2}}, orb.MultiLineString{{{1, 2}, {3, 4}}}}))
	f.Add([]byte{1, 3, 0, 0, 0, 255, 255, 255, 255})
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := DecodeWKB(data)
		sound(t, g, err)
	})
}

func FuzzWKT(f *testing.F) {
	f.Add("SRID=1;MULTIPOLYGON Z(((0 0 1,5 0 1,4 2 1,6 2 1,5 0 1,9 0 1,9 9 1,0 9 1),(1 5 0,2 5 0,2 6 0)),EMPTY)")
	f.Add("GEOMETRYCOLLECTION(MULTIPOINT((1 2),(3 4)),POLYGON((0 0,9 0,9 9,3 1,0 9,0 0),(1 1,1 2,2 1)))")
	f.Fuzz(func(t *testing.T, text string) {
		g, err := DecodeWKT(text)
		sound(t, g, err)
	})
}

// FuzzFile covers the formats that need a file: GeoPackages and archives.
func FuzzFile(f *testing.F) {
	for _, data := range []string{fixture("layers.gpkg"), fixture("curves.gpkg"), fixture("zm.zip"), gzipped(fixture("source.geojson"))} {
		f.Add([]byte(data))
	}
	path := filepath.Join(f.TempDir(), "a")
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		l, err := Read(path, Options{})
		soundLayer(t, l, err)
	})
}
