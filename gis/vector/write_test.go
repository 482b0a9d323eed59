package vector

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

const awkward = "=1+1'); \"ŵ\" </b>\n"

func sample(name string, c crs.CRS, shapes ...orb.Geometry) Output {
	return Output{
		Name: name, CRS: c, Type: shapes[0].GeoJSONType(),
		Fields: []Field{{`a "name"`, Text}, {"fid", Integer}, {"geom", Real}, {"viable", Boolean}},
		Rows: func(write func(orb.Geometry, []any) error) (err error) {
			for i := 0; i < len(shapes) && err == nil; i++ {
				err = write(shapes[i], []any{awkward, int64(7), []float64{2, math.NaN()}[i%2], true})
			}
			return err
		},
	}
}

var holed = orb.MultiPolygon{{
	{{26e4, 35e4}, {26e4, 351e3}, {261e3, 351e3}, {261e3, 35e4}, {26e4, 35e4}},
	{{260100, 350100}, {260300, 350100}, {260300, 350300}, {260100, 350100}},
}}

func TestGeoPackageRoundTrip(t *testing.T) {
	custom := must(crs.Parse("+proj=laea +lat_0=53 +lon_0=-4 +datum=WGS84"))
	layers := []Output{sample("intakes", custom, orb.Point{1, 2}, nil), sample(`catch "ments"`, britishGrid(), holed)}
	path := filepath.Join(t.TempDir(), "a.gpkg")
	var written [2][]byte
	for i := range written {
		if err := WriteGeoPackage(path, layers...); err != nil {
			t.Fatal(err)
		}
		written[i] = must(os.ReadFile(path))
	}
	if !bytes.Equal(written[0], written[1]) {
		t.Error("the same layers gave other bytes")
	}
	points, polygons := must(Read(path, Options{Points: true})), must(Read(path, Options{}))
	if f := points.Features; !points.CRS.Equal(custom) || f[0].Geometry != (orb.Point{1, 2}) || f[0].Properties[`a "name"`] != awkward || f[1].Properties["geom"] != "" || f[1].Problem == nil {
		t.Errorf("got %v", points)
	}
	if polygons.CRS.EPSG() != 27700 || signedArea(polygons.Features[0].Polygons()) != 980000 {
		t.Errorf("got %v", polygons)
	}
	wantFromOGR(t, path, "Layer name: intakes", "POINT (1 2)", "Lambert Azimuthal Equal Area", `ID["EPSG",27700]`, "MULTIPOLYGON (((260000 350000,",
		"geom (Real) = 2", "geom (Real) = (null)", "viable (Integer(Boolean)) = 1", "Extent: (260000.000000, 350000.000000) - (261000.000000, 351000.000000)")
}

func wantFromOGR(t *testing.T, path string, wants ...string) {
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("ogrinfo is not installed")
	}
	out, err := exec.Command("ogrinfo", "-ro", "-al", path).CombinedOutput()
	for _, want := range wants {
		if err != nil || !bytes.Contains(out, []byte(want)) || bytes.Contains(out, []byte("Warning")) {
			t.Fatalf("ogrinfo: %v; want %q and no warning in\n%s", err, want, out)
		}
	}
}

func TestGeoJSONIsInDegrees(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.geojson")
	if err := WriteGeoJSON(path, sample("catchments", britishGrid(), holed, nil)); err != nil {
		t.Fatal(err)
	}
	// The corners are from gdaltransform, anticlockwise as RFC 7946 asks.
	if text := string(must(os.ReadFile(path))); !strings.Contains(text, "[[[[-4.0890266,53.0289139],[-4.074126,53.0291748]") || strings.Contains(text, "crs") {
		t.Errorf("got %s", text)
	}
	if l := must(Read(path, Options{})); l.Features[0].Properties[`a "name"`] != awkward || len(l.Features[0].Polygons()[0]) != 2 {
		t.Errorf("got %v", l)
	}
	wantFromOGR(t, path, "Feature Count: 2", "geom (Real) = 2", `ID["EPSG",4326]`)
}

func TestFailedWritingLeavesNoFile(t *testing.T) {
	path, mixed := filepath.Join(t.TempDir(), "a"), sample("intakes", britishGrid(), orb.Point{}, holed)
	for _, write := range []func() error{
		func() error { return WriteGeoJSON(path, mixed) },
		func() error { return WriteGeoPackage(path, mixed) },
	} {
		err := write()
		if _, statErr := os.Stat(path); statErr == nil || !strings.Contains(fmt.Sprint(err), "layer intakes, feature 2") {
			t.Errorf("got %v, and for the file %v", err, statErr)
		}
	}
}
