package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// britishSurvey is the national example of the docs, on the real data.
func britishSurvey(t testing.TB) *configs.Survey {
	path := envtest.Must(filepath.Abs("../docs/examples/great-britain/survey.yaml"))(t)
	text := strings.ReplaceAll(string(envtest.Must(os.ReadFile(path))(t)), "../../../../shared/data/gb", envtest.RealData(t, "gb"))
	return envtest.Must(configs.Parse(path, []byte(text)))(t)
}

func TestGreatBritain(t *testing.T) {
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("surveys all of Great Britain; set HEADRACE_NATIONAL=1")
	}
	dir := os.Getenv("HEADRACE_NATIONAL_RUN") // a finished run to check instead
	if dir == "" {
		dir, _ = discoverIn(t, britishSurvey(t))
	}
	schemes := slices.DeleteFunc(readRows[foundScheme](t, dir, "schemes"), func(s foundScheme) bool { return s.Scenario != "base" })
	checkNoOverlap(t, schemes)

	var viable []orb.Geometry
	for _, s := range schemes {
		if s.NPV > 0 {
			viable = append(viable, s.line(t))
		}
	}
	index := proximity.NewIndex(viable, envtest.Must(crs.FromEPSG(27700))(t))
	shareNear := func(points []orb.Point) float64 {
		near := 0
		for _, p := range points {
			if _, m := index.Nearest(p); m <= 1500 {
				near++
			}
		}
		t.Logf("%d of %d", near, len(points))
		return float64(near) / float64(len(points))
	}
	list := envtest.Must(table.Read(envtest.RealData(t, "gb/plants.csv"), table.Options{}))(t)
	var plants []orb.Point
	for row := range list.Len() {
		plants = append(plants, orb.Point{envtest.Must(list.Number(row, list.Column("easting")))(t), envtest.Must(list.Number(row, list.Column("northing")))(t)})
	}
	atPlants, atRandom := shareNear(plants), shareNear(uplandRiverPoints(t, dir, 10_000))
	t.Logf("%d schemes, %d viable; a viable reach is within 1.5 km of %.1f%% of plants and %.1f%% of upland river points", len(schemes), len(viable), 100*atPlants, 100*atRandom)
	if math.Round(100*atPlants) != 70 || math.Round(1000*atRandom) != 59 {
		t.Error("docs/evidence/great-britain.md gives 70% of plants and 5.9% of river points")
	}
}

// uplandRiverPoints draws vertices of the rivers of 5 km² or more that start
// above 150 m, in proportion to the rivers' length.
func uplandRiverPoints(t testing.TB, dir string, n int) (points []orb.Point) {
	type link struct {
		AreaKM2  float64 `col:"area_km2"`
		LengthM  float64 `col:"length_m"`
		TopM     float64 `col:"top_height_m"`
		Geometry []byte  `col:"geometry"`
	}
	links := slices.DeleteFunc(readRows[link](t, dir, "rivers"), func(l link) bool { return l.AreaKM2 < 5 || l.TopM < 150 })
	upTo := make([]float64, len(links)+1)
	for i, l := range links {
		upTo[i+1] = upTo[i] + l.LengthM
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range n {
		i, _ := slices.BinarySearch(upTo[1:], rng.Float64()*upTo[len(links)])
		line := envtest.Must(wkb.Unmarshal(links[i].Geometry))(t).(orb.LineString)
		points = append(points, line[rng.IntN(len(line))])
	}
	return points
}

func BenchmarkGreatBritain(b *testing.B) {
	s := britishSurvey(b)
	for b.Loop() {
		runSurvey(b, s, pipeline.RunOptions{})
	}
}

// The Welsh sites are traced, and then run again with the polygons that the
// first run wrote.
func TestTracedWelshSitesEqualTheirPolygons(t *testing.T) {
	if testing.Short() {
		t.Skip("routes all of Wales")
	}
	type row struct {
		ID      string     `col:"site_id"`
		Status  string     `col:"status"`
		AreaKM2 float64    `col:"area_km2"`
		SAARMM  float64    `col:"saar_mm"`
		PETMM   float64    `col:"pet_mm"`
		Soil    [5]float64 `col:"soil_#"`
		MeanM3S float64    `col:"mean_flow_m3s"`
		Q95M3S  float64    `col:"q95_m3s"`
	}
	run := func(change func(*configs.Inputs)) (string, []row) {
		s, dir := welshSurvey(t), filepath.Join(t.TempDir(), "result")
		change(&s.Inputs)
		runSurvey(t, s, pipeline.RunOptions{Options: pipeline.Options{OutDir: dir}})
		return dir, readRows[row](t, dir, "sites")
	}
	dir, traced := run(func(in *configs.Inputs) {
		in.Catchments, in.DEM.Path = configs.Input{}, filepath.Join(envtest.RealData(t, "gb/dem"), "e[123]n0[123].tif")
	})
	_, given := run(func(in *configs.Inputs) { in.Catchments.Path = filepath.Join(dir, "gis", "catchments.parquet") })
	published := envtest.Must(table.Read(envtest.RealData(t, "wales/expected.csv"), table.Options{}))(t)
	agree := 0
	for i, r := range traced {
		if fmt.Sprint(r) != fmt.Sprint(given[i]) {
			t.Errorf("traced %+v, from its polygon %+v", r, given[i])
		}
		if math.Abs(r.AreaKM2/envtest.Must(published.Number(i, published.Column("area_km2")))(t)-1) <= 0.05 {
			agree++
		}
	}
	t.Logf("%d of %d areas are within 5%% of the independently traced catchments", agree, len(traced))
	if len(traced) != 500 || agree != 473 {
		t.Errorf("%d sites, of which %d agree; docs/evidence/terrain.md gives 473 of 500", len(traced), agree)
	}
}
