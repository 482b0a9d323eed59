package table

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
)

// The triangle is half of a square of 100 m.
const triangle = `POLYGON ((300000 300000,300100 300000,300100 300100,300000 300000))`

func TestLayersFromEveryKindOfFile(t *testing.T) {
	const grid = "EPSG:27700 007=5000 W2=problem"
	withPRJ := save(t, "c.csv", "site_id,WKT\n007,\""+triangle+"\"\nW2,\n")
	national, _ := crs.FromEPSG(27700)
	if err := os.WriteFile(strings.TrimSuffix(withPRJ, "csv")+"prj", []byte(national.WKT()), 0o644); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"testdata/geoparquet1.parquet":           "EPSG:4326 a=0",
		"testdata/geoparquet2.parquet":           grid,
		"testdata/geometry-type.parquet":         grid,
		save(t, "native", string(nativeFile(t))): "EPSG:4326 a=33.5 b=problem", // 32 - 0.5 + 2
		withPRJ:                                  grid,
		save(t, "c.txt", "site_id\toutline\n007\tSRID=27700;"+triangle+"\nW2\tPOLYGON ((1\n"): grid,
		// PostGIS's dump of SRID=27700;POINT(1 2).
		save(t, "c.csv", "site_id,geom\na,0101000020346C0000000000000000F03F0000000000000040\n"):                          "EPSG:27700 a=0",
		save(t, "c", `{"type":"Feature","properties":{"site_id":"a"},"geometry":{"type":"Point","coordinates":[-4,53]}}`): "EPSG:4326 a=0",
		save(t, "c.csv", "site_id,wkt\na,\""+triangle+"\"\n"):                                                             "set crs",
		save(t, "c.csv", "site_id,shape\na,round\n"):                                                                      "none of the columns",
		save(t, "c.csv", "site_id,a,b\na,POINT (1 2),POINT (3 4)\n"):                                                      "name one in columns.geometry",
		save(t, "c.tsv", "site_id\twkt\na\tSRID=27700;POINT (1 2)\nb\tSRID=4326;POINT (1 2)\n"):                           "row 3, wkt: the geometry is in EPSG:4326",
	} {
		l, err := ReadLayer(path, Options{Known: siteColumns}, vector.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint("EPSG:", l.CRS.EPSG())
			for _, f := range l.Features {
				if got += " " + f.Properties["site_id"]; f.Problem != nil {
					got += "=problem"
				} else {
					got += fmt.Sprint("=", planar.Area(f.Geometry))
				}
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func TestOnlyPointsLocateSites(t *testing.T) {
	path := save(t, "s.csv", "site_id,reach,place\na,\"LINESTRING (1 2,3 4)\",POINT (-4 53)\n")
	table, l, err := ReadFeatures(path, Options{Known: siteColumns}, vector.Options{Points: true})
	if err != nil || fmt.Sprint(l.Features[0].Geometry, table.Others()) != "[-4 53] [1]" {
		t.Errorf("got %+v, %v", l, err)
	}
}

func TestFeatureIDsFillTheKeyColumn(t *testing.T) {
	path := save(t, "s.geojson", `{"type":"FeatureCollection","features":[{"type":"Feature","id":"007","geometry":null},{"type":"Feature","geometry":null}]}`)
	table, _, err := ReadFeatures(path, Options{Known: siteColumns}, vector.Options{})
	if err != nil || table.Len() != 2 || table.Text(0, table.Column("site_id")) != "007" {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestSitesSavedByGDALReadAsTheCleanFile(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("GDAL's ogr2ogr is not installed")
	}
	source := save(t, "sites.csv", strings.NewReplacer("surveyed\n", "surveyed,WKT\n", "\n", ",POINT (300000 300000)\n").Replace(cleanSites))
	for _, name := range []string{"s.shp", "s.gpkg", "s.geojson", "s.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		out, err := exec.Command("ogr2ogr", "-a_srs", "EPSG:27700", "-oo", "AUTODETECT_TYPE=YES", path, source).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		national, _ := crs.FromEPSG(27700)
		table, l, err := ReadFeatures(path, Options{Known: siteColumns}, vector.Options{Points: true, CRS: national})
		if got, err := describe(table, err); err != nil || got != cleanResult || fmt.Sprint(l.Features[1].Geometry) != "[300000 300000]" {
			t.Errorf("%s: got\n%s%v", name, got, err)
		}
	}
}
