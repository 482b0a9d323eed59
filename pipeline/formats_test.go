package pipeline_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// welshOutcome runs the Welsh survey with other inputs, given as YAML with paths
// taken from dir, and returns its figures by name.
func welshOutcome(t *testing.T, dir, inputs string) map[string]float64 {
	t.Helper()
	s := envtest.Must(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte("preset: uk-1987\ncrs: EPSG:27700\ninputs: {"+inputs+"}")))(t)
	r := runSurvey(t, s, pipeline.RunOptions{Until: "select"})
	total := r.Scenarios[0]
	figures := map[string]float64{
		"failed": float64(r.Failed), "schemes": float64(total.Schemes),
		"capacity": total.CapacityMW, "energy": total.EnergyGWh, "cost": total.CapitalCost,
	}
	for _, s := range readRows[site.Site](t, r.Dir, "sites") {
		for name, x := range map[string]float64{"area": s.AreaKM2, "saar": s.SAARMM, "pet": s.PETMM, "bfi": s.BFI, "mean flow": s.MeanFlowM3S, "q95": s.Q95M3S} {
			figures[s.ID+" "+name] = site.Or(x, 0)
		}
	}
	return figures
}

// writeGeoParquet copies a layer, as the GDAL of Debian 12 cannot.
func writeGeoParquet(t *testing.T, from, to string) {
	type row struct {
		ID       string `col:"site_id"`
		Geometry []byte `col:"geometry"`
	}
	l := envtest.Must(vector.Read(from, vector.Options{}))(t)
	var rows []row
	for _, f := range l.Features {
		rows = append(rows, row{f.Properties["site_id"], envtest.Must(wkb.Marshal(f.Geometry))(t)})
	}
	w := envtest.Must(output.Create(to, batch.Schema[row](), output.Options{Geometry: []string{"geometry"}, CRS: l.CRS}))(t)
	envtest.Check(t, w.Write(batch.Encode(rows)))
	envtest.Check(t, w.Close())
}

// GDAL converts the Welsh inputs. Another format must change nothing but rounding,
// and polygons in another CRS no figure by more than 0.5%.
func TestWelshSurveyInOtherFormatsAndSystems(t *testing.T) {
	data := filepath.Dir(envtest.RealData(t, "wales"))
	if _, err := exec.LookPath("ogr2ogr"); err != nil || testing.Short() {
		t.Skip("needs GDAL's ogr2ogr and gdal_translate, and no -short")
	}
	expand := strings.NewReplacer(
		"SITES", filepath.Join(data, "wales/sites.csv"), "POLYGONS", filepath.Join(data, "wales/catchments.geojson"),
		"RAIN", filepath.Join(data, "gb/rainfall.tif"), "PET", filepath.Join(data, "gb/evaporation.tif"), "SOIL", filepath.Join(data, "gb/soil.tif"),
		"HADUK", filepath.Join(data, "formats/rainfall_hadukgrid_uk_5km_ann-30y.nc"),
	).Replace
	const grids = "rainfall: 'RAIN', evaporation: 'PET', soil: 'SOIL'"
	want := welshOutcome(t, t.TempDir(), expand("sites: 'SITES', catchments: 'POLYGONS', "+grids))

	type variant struct {
		name, inputs string
		tolerance    float64
		commands     []string
	}
	variants := []variant{
		{"GeoParquet, HadUK-Grid, NetCDF classic, VRT", "sites: 'SITES', catchments: c.parquet, rainfall: 'HADUK', evaporation: e.nc, soil: s.vrt", 1e-9, []string{
			"gdal_translate -of netCDF PET e.nc", "gdalbuildvrt s.vrt SOIL",
		}},
		{"xlsx, zipped Shapefile, ASCII, COG", "sites: s.xlsx, catchments: c.shp.zip, rainfall: r.asc, evaporation: e.tif, soil: s.asc", 1e-9, []string{
			"ogr2ogr -oo AUTODETECT_TYPE=YES s.xlsx SITES", "ogr2ogr c.shp.zip POLYGONS",
			"gdal_translate RAIN r.asc", "gdal_translate -of COG PET e.tif", "gdal_translate -projwin 200000 400000 350000 150000 SOIL s.asc",
		}},
		{"GeoPackage points, WKT, other units", "sites: s.gpkg, catchments: c.csv, rainfall: {path: r.tif, units: mm/day}, evaporation: 'PET', soil: s.nc", 1e-5, []string{
			"ogr2ogr -oo X_POSSIBLE_NAMES=easting -oo Y_POSSIBLE_NAMES=northing -oo KEEP_GEOM_COLUMNS=NO -a_srs EPSG:27700 s.gpkg SITES",
			"ogr2ogr -lco GEOMETRY=AS_WKT c.csv POLYGONS",
			"gdal_translate -ot Float64 -scale 0 365.25 0 1 RAIN r.tif", "gdal_translate -of netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE SOIL s.nc",
		}},
	}
	for code, file := range map[int]string{4326: "c.geojson", 3035: "c.gpkg", 32630: "c.shp"} {
		variants = append(variants, variant{fmt.Sprint("EPSG:", code), "sites: 'SITES', catchments: " + file + ", " + grids, 0.005, []string{
			fmt.Sprintf("ogr2ogr -t_srs EPSG:%d %s POLYGONS", code, file),
		}})
	}
	for _, v := range variants {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			writeGeoParquet(t, expand("POLYGONS"), filepath.Join(dir, "c"))
			for _, line := range v.commands {
				args := strings.Fields(line)
				for i := range args {
					args[i] = expand(args[i])
				}
				c := exec.Command(args[0], args[1:]...)
				c.Dir = dir
				if text, err := c.CombinedOutput(); err != nil {
					t.Fatalf("%s: %v\n%s", line, err, text)
				}
			}
			got, worst, at := welshOutcome(t, dir, expand(v.inputs)), 0.0, "none"
			for name, x := range want {
				if off := math.Abs(got[name]-x) / max(x, 1e-300); off > worst {
					worst, at = off, name
				}
			}
			t.Logf("largest difference: %.2g (%s)", worst, at)
			if worst > v.tolerance || len(got) != len(want) {
				t.Errorf("%s is %v, want %v", at, got[at], want[at])
			}
		})
	}
}
