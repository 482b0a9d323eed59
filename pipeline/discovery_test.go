package pipeline_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The glen is 4 km wide and 8 km long. Its river runs south along glenX, falling
// 1 in 100 but for a gorge of 1 in 5 between the two northings.
const (
	glenX                 = 302_025
	gorgeTopY, gorgeFootY = 303_025, 302_025
	glenWest, glenNorth   = 300_000, 308_000
	glenCols, glenRows    = 81, 160
	glenGorgeHeadM        = 200
)

// glenSurvey writes the glen, and further inputs and files, and loads a survey.
func glenSurvey(t testing.TB, inputs string, files map[string]string) *configs.Survey {
	t.Helper()
	dir := t.TempDir()
	write := func(name string, value func(x, y float64) float64) {
		f := raster.Frame{Cols: glenCols, Rows: glenRows, West: glenWest, North: glenNorth, CellWidth: 50, CellHeight: 50}
		values := make([]float32, f.Cols*f.Rows)
		for i := range values {
			values[i] = float32(value(glenWest+50*float64(i%f.Cols)+25, glenNorth-50*float64(i/f.Cols)-25))
		}
		envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(dir, name), raster.FromValues(f, envtest.Must(crs.FromEPSG(27700))(t), values)))
	}
	write("dem.tif", func(x, y float64) float64 {
		return 20 + 0.01*(y-300_000) + 0.19*min(max(y-gorgeFootY, 0), gorgeTopY-gorgeFootY) + 0.5*math.Abs(x-glenX)
	})
	write("rainfall.tif", func(_, _ float64) float64 { return 2400 })
	write("evaporation.tif", func(_, _ float64) float64 { return 450 })
	write("soil.tif", func(_, _ float64) float64 { return 5 })
	envtest.Files(files).Write(t, dir)
	return envtest.Must(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte(`
preset: uk-1987
crs: EPSG:27700
discover: true
inputs:
  dem: dem.tif
  rainfall: rainfall.tif
  evaporation: evaporation.tif
  soil: soil.tif
`+inputs)))(t)
}

// band is a layer of one named strip across the glen.
func band(name string, southY, northY float64) string {
	return fmt.Sprintf("name,wkt\n%s,%q\n", name, wkt.MarshalString(orb.Bound{Min: orb.Point{299_000, southY}, Max: orb.Point{305_000, northY}}.ToPolygon()))
}

type foundScheme struct {
	ID            string  `col:"site_id"`
	Scenario      string  `col:"scenario"`
	Region        string  `col:"region"`
	Easting       float64 `col:"easting"`
	Northing      float64 `col:"northing"`
	HeadM         float64 `col:"gross_head_m"`
	CapacityKW    float64 `col:"capacity_kw"`
	NPV           float64 `col:"npv"`
	TransmissionM float64 `col:"transmission_m"`
	AccessRoadM   float64 `col:"access_road_m"`
	Penalty       float64 `col:"cost_penalty"`
	Reach         string  `col:"reach_wkt"`
}

func (s foundScheme) line(t testing.TB) orb.LineString {
	return envtest.Must(wkt.UnmarshalLineString(s.Reach))(t)
}

type funnelStage struct {
	Region    string  `col:"region"`
	Stage     string  `col:"stage"`
	EnergyMWh float64 `col:"energy_mwh"`
}

// discoverIn runs a survey, and returns its schemes, greatest NPV first.
func discoverIn(t testing.TB, s *configs.Survey) (string, []foundScheme) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "result")
	runSurvey(t, s, pipeline.RunOptions{Options: pipeline.Options{OutDir: dir}, Until: "select"})
	schemes := readRows[foundScheme](t, dir, "schemes")
	if len(schemes) == 0 {
		t.Fatal("no schemes")
	}
	slices.SortFunc(schemes, func(a, b foundScheme) int { return int(b.NPV - a.NPV) })
	checkNoOverlap(t, schemes)
	return dir, schemes
}

// checkNoOverlap works from the drawn reaches alone, on cells of 50 m.
func checkNoOverlap(t testing.TB, schemes []foundScheme) {
	t.Helper()
	owners := map[orb.Point]string{}
	for _, s := range schemes {
		line := s.line(t)
		for i, to := range line[1:] {
			from := line[i]
			steps := max(math.Abs(to[0]-from[0]), math.Abs(to[1]-from[1])) / 50
			for k := 0.0; k < steps; k++ {
				cell := orb.Point{math.Round(from[0] + (to[0]-from[0])*k/steps), math.Round(from[1] + (to[1]-from[1])*k/steps)}
				if other, taken := owners[cell]; taken {
					t.Fatalf("%s and %s both deplete the river below %v", s.ID, other, cell)
				}
				owners[cell] = s.ID
			}
		}
	}
}

func TestDiscoveryFindsTheGorge(t *testing.T) {
	dir, schemes := discoverIn(t, glenSurvey(t, "", nil))
	best := schemes[0]
	if want := (orb.LineString{{glenX, gorgeTopY}, {glenX, gorgeFootY}}); !best.line(t).Equal(want) || best.HeadM != glenGorgeHeadM || best.ID != "E302025N303025" {
		t.Errorf("the best scheme is %+v", best)
	}
	stages := readRows[funnelStage](t, dir, "funnel")
	if len(stages) != 4 || !(stages[0].EnergyMWh > stages[1].EnergyMWh && stages[1].EnergyMWh > 0 && stages[2].EnergyMWh == stages[3].EnergyMWh && stages[3].EnergyMWh > 0) {
		t.Errorf("funnel: %+v", stages)
	}
	// Runoff of 1.95 m from a strip 4,050 m wide falls with the river, so the gross
	// energy is ρ g × runoff × the sum of catchment area times fall.
	var joules float64
	for y := glenNorth - 25.0; y > 300_025; y -= 50 {
		fallM := 0.5
		if y <= gorgeTopY && y > gorgeFootY {
			fallM = 10
		}
		joules += 9810 * 1.95 * 4050 * (glenNorth - y + 25) * fallM
	}
	if want := joules / 3.6e9; math.Abs(stages[0].EnergyMWh/want-1) > 0.002 {
		t.Errorf("gross energy is %.0f MWh, want %.0f", stages[0].EnergyMWh, want)
	}
	if text := string(envtest.Must(os.ReadFile(filepath.Join(dir, "manifest.json")))(t)); !strings.Contains(text, "No inputs.grid_lines") {
		t.Error("the assumption for a missing layer is not stated")
	}
}

func TestConstraintsKeepSchemesOut(t *testing.T) {
	for inputs, barred := range map[string][2]float64{
		"  exclusions: [{path: band.csv, buffer_m: 100, name: park}]": {302_400, 302_700},
		"  lakes: band.csv":   {302_550, 302_600},
		"  plants: plant.csv": {301_530, 302_520},
	} {
		dir, schemes := discoverIn(t, glenSurvey(t, inputs, map[string]string{"band.csv": band("b", 302_500, 302_600), "plant.csv": "wkt\nPOINT(302025 302025)\n"}))
		for _, s := range schemes {
			if b := s.line(t).Bound(); b.Min[1] < barred[0] && b.Max[1] > barred[0] || b.Max[1] > barred[0] && b.Max[1] < barred[1] {
				t.Errorf("%s: %s runs from %g to %g", inputs, s.ID, b.Max[1], b.Min[1])
			}
		}
		stages := readRows[funnelStage](t, dir, "funnel")
		if lake := strings.Contains(inputs, "lakes"); (stages[3].EnergyMWh < stages[2].EnergyMWh) == lake {
			t.Errorf("%s: funnel %+v", inputs, stages)
		}
	}
}

func TestLayersSetCostsRegionsAndWeirs(t *testing.T) {
	dir, schemes := discoverIn(t, glenSurvey(t, `
  penalties: [{path: north.csv, cost_factor: 1.2}]
  regions: north.csv
  grid_lines: line.csv
  roads: road.csv
  demand: mill.csv
  weirs: weirs.csv
`, map[string]string{
		"north.csv": band("North", 302_500, 309_000),
		"line.csv":  "wkt\n\"LINESTRING(302825 300000, 302825 308000)\"\n",
		"road.csv":  "wkt\n\"LINESTRING(301865 300000, 301865 308000)\"\n",
		"mill.csv":  "wkt\nPOINT(302100 300500)\n",
		"weirs.csv": "site_id,easting,northing,gross_head_m\nmill,302040,300520,5\nlost,300300,300500,4\n",
	}))
	// The line is 800 m away and the road 160 m, each times the route factor of 1.25.
	if s := schemes[0]; s.TransmissionM != 1000 || s.AccessRoadM != 200 || !(s.Penalty > 0) || s.Region != "North" {
		t.Errorf("the best scheme is %+v", s)
	}
	type row struct {
		ID       string `col:"site_id"`
		Status   string `col:"status"`
		Existing bool   `col:"existing_civils"`
		Demand   bool   `col:"on_site_demand"`
	}
	if got, want := readRows[row](t, dir, "sites")[:2], []row{{"mill", "ok", true, true}, {"lost", "failed", true, false}}; !slices.Equal(got, want) {
		t.Errorf("weirs: %+v", got)
	}
	sums := map[string]float64{}
	for _, s := range readRows[funnelStage](t, dir, "funnel") {
		if s.Region == "" {
			s.EnergyMWh = -s.EnergyMWh
		}
		sums[s.Stage] += s.EnergyMWh
	}
	for stage, sum := range sums {
		if math.Abs(sum) > 1e-6 {
			t.Errorf("the regions' %s energy is %g MWh from the total", stage, sum)
		}
	}
}

func TestListedSitesAreCheckedAgainstTheTerrain(t *testing.T) {
	s := glenSurvey(t, "  sites: sites.csv", map[string]string{"sites.csv": "site_id,easting,northing,gross_head_m,pipeline_m\n" +
		"metres,302025,303025,200,1020\nfeet,302025,303025,656,1020\naway,402025,303025,200,1020\n"})
	dir, _ := discoverIn(t, s)
	type row struct {
		Detail   string `col:"detail"`
		Warnings string `col:"warnings"`
	}
	rows := readRows[row](t, dir, "sites")
	if strings.Contains(rows[0].Warnings, "feet") || !strings.Contains(rows[1].Warnings, "the 220 m that the river falls") || !strings.Contains(rows[2].Detail, "outside the terrain model") {
		t.Errorf("%+v", rows[:3])
	}
}

func TestBadTerrainInputsStopTheRun(t *testing.T) {
	files := map[string]string{"far.asc": "ncols 2\nnrows 1\nxllcorner 400000\nyllcorner 400000\ncellsize 1000\n0.4 0.5\n", "point.csv": "name,wkt\nx,POINT(302025 302525)\n", "band.csv": strings.Replace(band("b", 0, 1), "name", "code", 1)}
	for inputs, want := range map[string]string{
		"  lakes: point.csv":                 "point.csv: has only points or lines",
		"  regions: band.csv":                "has no column region or name",
		"terrain: {max_height_m: 900}":       "dem.tif: the height at",
		"discovery: {min_catchment_km2: 99}": "no river in the terrain model drains",
		"  bfi: far.asc":                     "no river could be searched",
		"terrain: {sea_level_m: 5000}":       "dem.tif: no land",
	} {
		_, err := pipeline.Run(t.Context(), glenSurvey(t, inputs, files), pipeline.RunOptions{Options: pipeline.Options{OutDir: filepath.Join(t.TempDir(), "result")}})
		if !errors.Is(err, pipeline.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", inputs, err, want)
		}
	}
}
