package pipeline_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// britishSurvey is the national example of the docs, on the real data.
func britishSurvey(t testing.TB) *configs.Survey {
	path := envtest.Must(filepath.Abs("../docs/examples/great-britain/survey.yaml"))(t)
	text := strings.ReplaceAll(string(envtest.Must(os.ReadFile(path))(t)), "../../../../shared/data/gb", envtest.RealData(t, "gb"))
	return envtest.Must(configs.Parse(path, []byte(text)))(t)
}

func skipUnlessNational(t *testing.T) {
	t.Helper()
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("surveys all of Great Britain; set HEADRACE_NATIONAL=1")
	}
}

// The figures are those of docs/evidence/great-britain.md.
func TestGreatBritain(t *testing.T) {
	skipUnlessNational(t)
	_, schemes := discoverIn(t, britishSurvey(t)) // It checks that no river is used twice.
	viable := 0
	var capacityKW float64
	for _, s := range schemes {
		if s.NPV > 0 {
			viable++
			capacityKW += s.CapacityKW
		}
	}
	if viable != 2 || math.Round(capacityKW/100) != 16 {
		t.Errorf("%d schemes of %.0f kW are viable, and the docs give 2 of 1.6 MW", viable, capacityKW)
	}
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
