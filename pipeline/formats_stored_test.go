package pipeline_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Each folder of testdata/formats was written by the first release of that
// format version, from the synthetic island, and is never changed.
func TestStoredFormatsStillOpen(t *testing.T) {
	for version := 1; version <= manifest.FormatVersion; version++ {
		dir := filepath.Join("testdata", "formats", strconv.Itoa(version))
		t.Run("run folder "+strconv.Itoa(version), func(t *testing.T) { checkStoredRun(t, filepath.Join(dir, "run")) })
		t.Run("survey and model "+strconv.Itoa(version), func(t *testing.T) { checkStoredSurvey(t, dir) })
	}
}

// The stored tables are the expected values. Money may be corrected later, so
// only the schemes and their sizes must come back.
func checkStoredRun(t *testing.T, run string) {
	ok(pipeline.Verify(t.Context(), run, pipeline.VerifyOptions{}))(t)
	again := ok(runScenarioText(t, run, "scenarios: [{name: dearer, tariff: {price_per_mwh: 200}}]", pipeline.Options{OutDir: t.TempDir()}))(t)
	base := ok(pipeline.Diff(run, again.Dir))(t).Scenarios[0]
	if len(base.Gained)+len(base.Lost) > 0 || base.Unchanged+len(base.Changed) == 0 {
		t.Errorf("%d schemes gained, %d lost, %d the same", len(base.Gained), len(base.Lost), base.Unchanged)
	}
	for _, c := range base.Changed {
		if math.Abs(c.B.EnergyMWh/c.A.EnergyMWh-1) > 1e-6 || math.Abs(c.B.CapacityKW/c.A.CapacityKW-1) > 1e-6 {
			t.Errorf("%s was %+v, and is now %+v", c.SiteID, c.A, c.B)
		}
	}
}

func checkStoredSurvey(t *testing.T, stored string) {
	dir := filepath.Dir(exampleSurvey(t, "discovery").File())
	for _, name := range []string{"survey.yaml", "model.json", "sites.csv"} {
		ok(0, os.WriteFile(filepath.Join(dir, name), ok(os.ReadFile(filepath.Join(stored, name)))(t), 0o666))(t)
	}
	s := ok(ok(configs.Load(filepath.Join(dir, "survey.yaml")))(t).With("discover: false"))(t)
	// The first site gives its own catchment, so its flows rest on the model file alone.
	was := readRows[site.Site](t, filepath.Join(stored, "run"), "sites")[0]
	now := readRows[site.Site](t, runSurvey(t, s, pipeline.RunOptions{Until: "flows"}).Dir, "sites")[0]
	if !(math.Abs(now.MeanFlowM3S/was.MeanFlowM3S-1) < 1e-6 && math.Abs(now.Q95M3S/was.Q95M3S-1) < 1e-6) {
		t.Errorf("the model gave %v and %v m³/s, and now gives %v and %v", was.MeanFlowM3S, was.Q95M3S, now.MeanFlowM3S, now.Q95M3S)
	}
}
