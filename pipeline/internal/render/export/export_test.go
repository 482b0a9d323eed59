package export_test

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/render/export"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// exportedLayer reads a layer from each format, in the order GeoPackage, GeoParquet, GeoJSON.
func exportedLayer(t *testing.T, dir, name string) (layers []*vector.Layer) {
	t.Helper()
	layers = append(layers, envtest.Must(vector.Read(filepath.Join(dir, "gis", "survey.gpkg"), vector.Options{Layer: name}))(t))
	for _, ext := range []string{".parquet", ".geojson"} {
		layers = append(layers, envtest.Must(table.ReadLayer(filepath.Join(dir, "gis", name+ext), table.Options{}, vector.Options{}))(t))
	}
	return layers
}

func run(t *testing.T, s *configs.Survey) *survey.Published {
	o := survey.Options{Machine: env.Quiet(), OutDir: filepath.Join(t.TempDir(), "result")}
	return envtest.Must(survey.Run(t.Context(), o, s, survey.Render))(t)
}

func TestExportsAgreeWithTheTables(t *testing.T) {
	dir := run(t, envtest.Example(t, "polygons")).Dir
	schemes := envtest.Must(tables.SchemePlaces.Read(t.Context(), dir))(t)
	sites := envtest.Must(tables.Sites.Read(t.Context(), dir))(t)
	intakes := exportedLayer(t, dir, "intakes")
	for _, l := range intakes {
		if len(l.Features) != len(schemes) || len(schemes) == 0 {
			t.Fatalf("%d intakes for %d schemes", len(l.Features), len(schemes))
		}
		back := envtest.Must(crs.NewTransform(l.CRS, intakes[0].CRS))(t)
		for i, f := range l.Features {
			p, want := envtest.Must(back.Point(f.Geometry.(orb.Point)))(t), schemes[i]
			if f.Properties["site_id"] != want.SiteID || !(math.Hypot(p[0]-want.Easting, p[1]-want.Northing) < 0.02) {
				t.Fatalf("in %s, got %s at %v for %v", l.CRS, f.Properties["site_id"], p, want)
			}
		}
	}
	if !intakes[2].CRS.Geographic() {
		t.Errorf("the GeoJSON is in %s", intakes[2].CRS)
	}
	for _, l := range exportedLayer(t, dir, "catchments") {
		for _, f := range l.Features {
			want := sites[slices.IndexFunc(sites, func(s site.Site) bool { return s.ID == f.Properties["site_id"] })]
			// Degrees give true areas, and the table planar ones, which may differ by 0.1%.
			if got := zonal.AreaM2(f.Polygons(), l.CRS) / 1e6; math.Abs(got/want.AreaKM2-1) > 0.001 {
				t.Fatalf("in %s, got %g km² for %g (%v)", l.CRS, got, want.AreaKM2, f.Problem)
			}
		}
	}
	if sheet := envtest.Must(table.Read(filepath.Join(dir, "survey.xlsx"), table.Options{Sheet: "schemes"}))(t); sheet.Len() != len(schemes) {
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
	s := envtest.Example(t, "polygons")
	s.Output.Exports = []string{"geopackage"}
	s.Output.ExportMaxRows = 12
	r := run(t, s)
	l := envtest.Must(vector.Read(filepath.Join(r.Dir, "gis", "survey.gpkg"), vector.Options{Layer: "intakes"}))(t)
	if want := 12 / len(r.Manifest.Summary.Scenarios) * len(r.Manifest.Summary.Scenarios); len(l.Features) != want || l.Features[0].Properties["rank"] != "1" {
		t.Errorf("got %d intakes, want the best %d", len(l.Features), want)
	}
	if !strings.Contains(strings.Join(r.Manifest.Notices, "\n"), "output.export_max_rows") {
		t.Errorf("got the notices %q", r.Manifest.Notices)
	}
	if files := envtest.Must(os.ReadDir(filepath.Join(r.Dir, "gis")))(t); len(files) != 1 {
		t.Errorf("got %v, want only the GeoPackage", files)
	}
}

func TestOutlinesAreKeptOnlyForGISFiles(t *testing.T) {
	square := orb.MultiPolygon{orb.Bound{Min: orb.Point{3e5, 3e5}, Max: orb.Point{301e3, 301e3}}.ToPolygon()}
	for exports, wanted := range map[string]bool{"[]": false, "[xlsx]": false, "[geojson]": true} {
		e := envtest.Env(t, "crs: EPSG:27700\noutput: {exports: "+exports+"}", nil)
		sites := []site.Site{site.New("a")}
		sites[0].Polygon = square
		sites[0].PolygonCRS = e.CRS
		export.KeepOutlines(e, sites)
		if kept := bytes.Equal(sites[0].Outline, wkb.MustMarshal(square)); kept != wanted {
			t.Errorf("with exports %s, the outline is kept: %v", exports, kept)
		}
	}
}
