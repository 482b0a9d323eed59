package pipeline_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline"
)

// ogr runs a program of GDAL, and skips the test without it.
func ogr(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	text, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, text)
	}
	return string(text)
}

type locatedSite struct {
	ID       string  `col:"site_id"`
	Status   string  `col:"status"`
	Easting  float64 `col:"easting"`
	Northing float64 `col:"northing"`
	HeadM    float64 `col:"gross_head_m"`
	AreaKM2  float64 `col:"area_km2"`
	SAARMM   float64 `col:"saar_mm"`
	MeanM3S  float64 `col:"mean_flow_m3s"`
}

func TestWelshSurveyInEachVectorFormat(t *testing.T) {
	if testing.Short() {
		t.Skip("converts the Welsh data ten times")
	}
	polygons, table, dir := realFile(t, "wales/catchments.geojson"), realFile(t, "wales/sites.csv"), t.TempDir()
	convert := func(name, source string, args ...string) string {
		ogr(t, "ogr2ogr", append(args, filepath.Join(dir, name), source)...)
		return filepath.Join(dir, name)
	}
	points := func(name string, args ...string) string {
		return convert(name, table, append(args, "-oo", "X_POSSIBLE_NAMES=easting", "-oo", "Y_POSSIBLE_NAMES=northing",
			"-oo", "KEEP_GEOM_COLUMNS=NO", "-oo", "AUTODETECT_TYPE=YES", "-s_srs", "EPSG:27700")...)
	}
	run := func(sites, catchments string) (*pipeline.Result, []locatedSite) {
		s := welshSurvey(t)
		s.Inputs.Sites.Path, s.Inputs.Catchments.Path, s.Output.Exports = sites, catchments, nil
		r := runSurvey(t, s, pipeline.RunOptions{Until: "select"})
		return r, readRows[locatedSite](t, r.Dir, "sites")
	}
	base, want := run(table, polygons)
	parquet, folder := rewriteCatchments(t, polygons, dir)
	for _, c := range []struct {
		sites, catchments string
		tolerance         float64
	}{
		{points("sites.shp", "-t_srs", "EPSG:27700"), convert("polygons.shp.zip", polygons, "-dim", "XYZ"), 1e-12},
		{points("sites.gpkg", "-t_srs", "EPSG:27700"), convert("polygons.gpkg", polygons), 1e-12},
		{table, convert("polygons.csv", polygons, "-lco", "GEOMETRY=AS_WKT"), 1e-12},
		{table, parquet, 1e-12},
		{table, folder, 1e-12},
		{points("sites.geojson", "-t_srs", "EPSG:4326"), convert("4326.geojson", polygons, "-t_srs", "EPSG:4326", "-lco", "RFC7946=YES"), 0.005},
		{table, convert("3035.gpkg", polygons, "-t_srs", "EPSG:3035"), 0.005},
		{table, convert("32630.shp", polygons, "-t_srs", "EPSG:32630"), 0.005},
	} {
		r, got := run(c.sites, c.catchments)
		worst := math.Abs(r.Scenarios[0].EnergyGWh/base.Scenarios[0].EnergyGWh - 1)
		for i, w := range want {
			g := got[i]
			if g.ID != w.ID || g.HeadM != w.HeadM || math.IsNaN(g.MeanM3S) != math.IsNaN(w.MeanM3S) || !(math.Hypot(g.Easting-w.Easting, g.Northing-w.Northing) < 0.01) {
				t.Fatalf("%s: got %v, want %v", c.catchments, g, w)
			}
			if !math.IsNaN(w.MeanM3S) {
				worst = max(worst, math.Abs(g.AreaKM2/w.AreaKM2-1), math.Abs(g.SAARMM/w.SAARMM-1), math.Abs(g.MeanM3S/w.MeanM3S-1))
			}
		}
		if t.Logf("%s: largest difference %.2g", filepath.Base(c.catchments), worst); !(worst <= c.tolerance) {
			t.Errorf("%s: that is more than %g", c.catchments, c.tolerance)
		}
	}
}

// rewriteCatchments writes the two forms that Debian's ogr2ogr does not:
// GeoParquet, and a folder with a file for each catchment.
func rewriteCatchments(t *testing.T, source, dir string) (parquet, folder string) {
	type row struct {
		ID  string `col:"site_id"`
		WKB []byte `col:"geometry"`
	}
	var rows []row
	l, folder := ok(vector.Read(source, vector.Options{}))(t), filepath.Join(dir, "folder")
	ok(0, os.Mkdir(folder, 0o777))(t)
	for _, f := range l.Features {
		rows = append(rows, row{f.Properties["site_id"], wkb.MustMarshal(f.Geometry)})
		text := fmt.Sprintf(`{"type":"MultiPolygon","coordinates":%s}`, ok(json.Marshal(f.Polygons()))(t))
		ok(0, os.WriteFile(filepath.Join(folder, f.Properties["site_id"]+".geojson"), []byte(text), 0o666))(t)
	}
	w := ok(output.Create(filepath.Join(dir, "polygons"), batch.Schema[row](), output.Options{Geometry: []string{"geometry"}, CRS: l.CRS}))(t)
	ok(0, errors.Join(w.Write(batch.Encode(rows)), w.Close()))(t)
	return filepath.Join(dir, "polygons.parquet"), folder
}
