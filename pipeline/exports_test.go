package pipeline_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline"
)

// exportedLayer reads a layer from each format, in the order GeoPackage, GeoParquet, GeoJSON.
func exportedLayer(t *testing.T, dir, name string) (layers []*vector.Layer) {
	t.Helper()
	layers = append(layers, ok(vector.Read(filepath.Join(dir, "gis", "survey.gpkg"), vector.Options{Layer: name}))(t))
	for _, ext := range []string{".parquet", ".geojson"} {
		layers = append(layers, ok(table.ReadLayer(filepath.Join(dir, "gis", name+ext), table.Options{}, vector.Options{}))(t))
	}
	return layers
}

type exportedRow struct {
	ID       string  `col:"site_id"`
	Easting  float64 `col:"easting"`
	Northing float64 `col:"northing"`
	AreaKM2  float64 `col:"area_km2"`
}

func TestExportsAgreeWithTheTables(t *testing.T) {
	dir := runSurvey(t, exampleSurvey(t, "polygons"), pipeline.RunOptions{}).Dir
	schemes, sites := readRows[exportedRow](t, dir, "schemes"), readRows[exportedRow](t, dir, "sites")
	intakes := exportedLayer(t, dir, "intakes")
	for _, l := range intakes {
		if len(l.Features) != len(schemes) || len(schemes) == 0 {
			t.Fatalf("%d intakes for %d schemes", len(l.Features), len(schemes))
		}
		back := ok(crs.NewTransform(l.CRS, intakes[0].CRS))(t)
		for i, f := range l.Features {
			p, want := ok(back.Point(f.Geometry.(orb.Point)))(t), schemes[i]
			if f.Properties["site_id"] != want.ID || !(math.Hypot(p[0]-want.Easting, p[1]-want.Northing) < 0.02) {
				t.Fatalf("in %s, got %s at %v for %v", l.CRS, f.Properties["site_id"], p, want)
			}
		}
	}
	if !intakes[2].CRS.Geographic() {
		t.Errorf("the GeoJSON is in %s", intakes[2].CRS)
	}
	for _, l := range exportedLayer(t, dir, "catchments") {
		for _, f := range l.Features {
			want := sites[slices.IndexFunc(sites, func(s exportedRow) bool { return s.ID == f.Properties["site_id"] })]
			// Degrees give true areas, and the table planar ones, which may differ by 0.1%.
			if got := zonal.AreaM2(f.Polygons(), l.CRS) / 1e6; math.Abs(got/want.AreaKM2-1) > 0.001 {
				t.Fatalf("in %s, got %g km² for %v (%v)", l.CRS, got, want, f.Problem)
			}
		}
	}
	if sheet := ok(table.Read(filepath.Join(dir, "survey.xlsx"), table.Options{Sheet: "schemes"}))(t); sheet.Len() != len(schemes) {
		t.Errorf("the workbook has %d of %d schemes", sheet.Len(), len(schemes))
	}

	t.Run("ogrinfo", func(t *testing.T) {
		wantFromTool(t, []string{"ogrinfo", "-ro", filepath.Join(dir, "gis", "survey.gpkg")},
			"intakes (Point)", "powerhouses (Point)", "reaches (Line String)", "catchments (Multi Polygon)")
	})
	t.Run("DuckDB", func(t *testing.T) {
		if exec.Command("node", "-e", "require('@duckdb/node-api')").Run() != nil {
			t.Skip("DuckDB is absent: npm install @duckdb/node-api, and set NODE_PATH")
		}
		const script = `(async () => {
  const db = await (await require('@duckdb/node-api').DuckDBInstance.create(':memory:', {autoinstall_known_extensions: 'false'})).connect();
  console.log((await db.runAndReadAll('SELECT typeof(geometry)[:8], geometry::VARCHAR FROM read_parquet($1) LIMIT 1', [process.argv[1]])).getRows()[0].join(' '));
})();`
		wantFromTool(t, []string{"node", "-e", script, filepath.Join(dir, "gis", "catchments.parquet")}, "GEOMETRY MULTIPOLYGON (((")
	})
}

func wantFromTool(t *testing.T, command []string, wants ...string) {
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skipf("%s is not installed", command[0])
	}
	text, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	for _, want := range wants {
		if err != nil || !strings.Contains(string(text), want) {
			t.Fatalf("%s: %v; want %q in\n%.2000s", command[0], err, want, text)
		}
	}
}

func TestExportsSayWhatTheyLeaveOut(t *testing.T) {
	s := exampleSurvey(t, "polygons")
	s.Output.Exports, s.Output.ExportMaxRows = []string{"geopackage"}, 12
	r := runSurvey(t, s, pipeline.RunOptions{})
	l := ok(vector.Read(filepath.Join(r.Dir, "gis", "survey.gpkg"), vector.Options{Layer: "intakes"}))(t)
	if want := 12 / len(r.Scenarios) * len(r.Scenarios); len(l.Features) != want || l.Features[0].Properties["rank"] != "1" {
		t.Errorf("got %d intakes, want the best %d", len(l.Features), want)
	}
	if !strings.Contains(strings.Join(r.Notices, "\n"), "output.export_max_rows") {
		t.Errorf("got the notices %q", r.Notices)
	}
	if files := ok(os.ReadDir(filepath.Join(r.Dir, "gis")))(t); len(files) != 1 {
		t.Errorf("got %v, want only the GeoPackage", files)
	}
}
