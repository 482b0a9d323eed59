package zonal

import (
	"cmp"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/headrace/headrace/gis/raster"
)

// expected.csv was computed with exactextract.
func TestWelshCatchmentsMatchExactextract(t *testing.T) {
	data := cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data")
	expected, err := os.ReadFile(filepath.Join(data, "wales/expected.csv"))
	if err != nil {
		t.Skipf("no real data (set HEADRACE_DATA): %v", err)
	}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(string(expected))).ReadAll()
	check(err)
	text, err := os.ReadFile(filepath.Join(data, "wales/catchments.geojson"))
	check(err)
	features, err := geojson.UnmarshalFeatureCollection(text)
	check(err)
	polygons := map[string]orb.MultiPolygon{}
	for _, f := range features.Features {
		p, ok := f.Geometry.(orb.MultiPolygon)
		if !ok {
			p = orb.MultiPolygon{f.Geometry.(orb.Polygon)}
		}
		polygons[f.Properties.MustString("site_id")] = p
	}
	open := func(name string, q raster.Quantity) *raster.Grid {
		g, err := raster.Open(filepath.Join(data, "gb", name), raster.Options{Quantity: q})
		check(err)
		t.Cleanup(func() { g.Close() })
		return g
	}
	rain, pet, soil := open("rainfall.tif", raster.WaterDepth), open("evaporation.tif", raster.WaterDepth), open("soil.tif", raster.Classes)
	if len(rows) != 501 {
		t.Fatalf("%d rows", len(rows))
	}
	for _, row := range rows[1:] {
		p := polygons[row[0]]
		saar, err := Mean(rain, p)
		check(err)
		evaporation, err := Mean(pet, p)
		check(err)
		shares, _, err := Shares(soil, p, 5)
		check(err)
		for i, got := range append([]float64{AreaM2(p, rain.CRS) / 1e6, saar.Mean, evaporation.Mean}, shares...) {
			want, err := strconv.ParseFloat(row[i+1], 64)
			check(err)
			tolerance := 1e-5
			if i < 3 {
				tolerance *= want
			}
			if !(math.Abs(got-want) <= tolerance) {
				t.Errorf("%s %s: %g, want %g", row[0], rows[0][i+1], got, want)
			}
		}
	}
}
