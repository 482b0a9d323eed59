package pipeline_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// Two valleys run south to mouths of their own, and so to different shards. The
// plant stands in the western one, which is too gentle to feed it.
func TestPlantTakesARiverAcrossTheRidgeInEveryShard(t *testing.T) {
	const cols = stagetest.ValleyCols
	dem := stagetest.Grid(2*cols, stagetest.ValleyRows, stagetest.CellM, func(col, row int) float64 {
		if col < cols {
			return 10 + 0.1*float64(row) + 60*math.Abs(float64(col-cols/2))
		}
		return 300 + 4*float64(row) + stagetest.BankM(col-cols)
	})
	s := envtest.Survey(t, `
preset: uk-1987
crs: EPSG:27700
discover: true
hydrology: {method: runoff_grid}
inputs: {dem: dem.asc, runoff: runoff.asc, plants: plants.csv}
`, envtest.Files{"dem.asc": dem, "runoff.asc": stagetest.Strips(3155.76), "plants.csv": "easting,northing,capacity_kw,head_m\n300525,301025,1200,410\n"})
	whole := runSurvey(t, s, pipeline.RunOptions{})
	plant := envtest.Must(tables.Plants.Read(t.Context(), whole.Dir))(t)[0]
	stagetest.Near(t, "the intake's easting", plant.IntakeEasting, stagetest.RiverEasting+cols*stagetest.CellM)
	funnel := envtest.Must(tables.Funnel.Read(t.Context(), whole.Dir))(t)
	if economic, free := funnel[2], funnel[3]; free.EnergyMWh >= economic.EnergyMWh {
		t.Errorf("the plant takes nothing out: %+v", funnel)
	}

	dir := filepath.Join(t.TempDir(), "plan")
	planShards(t, s.File(), dir, 2)
	runShards(t, dir, 1, 0)
	merged := envtest.Must(pipeline.Merge(t.Context(), dir, pipeline.Options{}))(t)
	if differ := differingOutputs(t, merged.Dir, whole.Dir); len(differ) > 0 {
		t.Errorf("these differ: %v", differ)
	}
}
