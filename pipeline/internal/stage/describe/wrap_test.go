package describe

import (
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The western hemisphere has 1,000 mm and the eastern 2,000 mm.
func TestCatchmentsWrapOntoAGlobalGrid(t *testing.T) {
	f := raster.Frame{Cols: 2, Rows: 1, West: -180, North: 0, CellWidth: 180, CellHeight: 20}
	g := raster.FromValues(f, crs.WGS84(), []float32{1000, 2000})
	for _, c := range []struct{ west, east, wantMM float64 }{
		{west: 179.7, east: -179.9, wantMM: 1750},
		{west: 179.7, east: 180.1, wantMM: 1750},
		{west: -180.3, east: -179.9, wantMM: 1750},
		{west: 356, east: 357, wantMM: 1000},
		{west: 10, east: 11, wantMM: 2000},
	} {
		ring := orb.Ring{{c.west, -17}, {c.east, -17}, {c.east, -16}, {c.west, -16}, {c.west, -17}}
		stat := envtest.Must(zonal.Mean(g, wrapOnto(orb.MultiPolygon{{ring}}, g.Bound())))(t)
		stagetest.Within(t, "rainfall", stat.Mean, c.wantMM, 1e-6)
		stagetest.Within(t, "the share with data", stat.DataShare, 1, 1e-6)
	}
}
